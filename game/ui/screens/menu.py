"""The menu: the ways to play, and the way to all else."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from game.ui import theme
from game.ui.canvas import HEIGHT, WIDTH, Box, Canvas
from game.ui.choices import Choices
from game.ui.drawing.preview import draw_start
from game.ui.screen import BACK, CONFIRM, MUTE, Command, Host, Screen

_PREMISE = "You drive the red car. The green ones are automated, and C must get into your lane."
_STRIP = Box(0, 104, WIDTH, 230)
_WAYS, _LESSER, _GAP = Box(40, 364, WIDTH - 80, 196), Box(40, 590, 170, 48), 16
_QUESTION = Box(420, 270, 440, 170)


class Way(NamedTuple):
    """A way to play. The menu has room for five."""

    command: Command  # Its presses work wherever the choice rests.
    colour: theme.Colour
    words: Callable[[], str]  # a sentence or two


class MenuScreen(Screen):
    """It always opens on the first way, so that this is one key off."""

    def __init__(self, app: Host, choices: Choices, ways: list[Way], lesser: list[Command]) -> None:
        super().__init__(app)
        self._choices, self._ways = choices, ways
        self._rows = [way.command for way in ways], [*lesser, Command("Quit", (), app.quit)]
        self.enter()

    def enter(self) -> None:
        self._row = self._column = 0
        self.asking = False  # whether to quit

    def _move(self, down: int, right: int) -> None:
        self._row = (self._row + down) % len(self._rows)
        self._column = 0 if down else (self._column + right) % len(self._rows[self._row])

    def _ask(self, asking: bool) -> None:
        self.asking = asking

    def commands(self) -> list[Command]:
        if self.asking:
            return [
                Command("quit", ("return", "pad-a"), self.app.quit),
                Command("stay", BACK, partial(self._ask, False)),
            ]
        spoken = [[each._replace(label=each.label[0].lower() + each.label[1:]) for each in row] for row in self._rows]
        return [
            Command("choose", (), None, "↑ ↓ ← →"),
            Command("", ("up", "down", "tab"), partial(self._move, 1, 0)),
            Command("", ("left", "wheel-up"), partial(self._move, 0, -1)),
            Command("", ("right", "wheel-down"), partial(self._move, 0, 1)),
            spoken[self._row][self._column]._replace(presses=(*CONFIRM, "pad-start")),
            *(each for row in spoken for each in row if each.presses),
            Command("sound on" if self.app.sound.muted else "sound off", (MUTE, "pad-x"), self.app.toggle_mute),
            Command("full screen", ("f11", "pad-y"), self.app.toggle_full_screen),
            Command("quit", ("escape",), partial(self._ask, True)),
        ]

    def draw(self, canvas: Canvas) -> None:
        width = canvas.text("safemerge", (40, 54), 44, bold=True)
        canvas.text(_PREMISE, (72 + width, 62), 17, theme.MUTED)
        draw_start(canvas, _STRIP, self._choices.spec.settings)
        pitch = (_WAYS.width + _GAP) / len(self._ways)
        for place, way in enumerate(self._ways):
            box = _WAYS._replace(x=_WAYS.x + pitch * place, width=pitch - _GAP)
            self._mark(canvas, box, (0, place))
            self._draw_way(canvas, box, way)
        for place, (label, _, action, *_) in enumerate(self._rows[1]):
            self._mark(canvas, box := _LESSER._replace(x=_LESSER.x + (_LESSER.width + _GAP) * place), (1, place))
            if action:
                self.button(canvas, box, label, action)
        if self.asking:
            self._draw_question(canvas)

    def _mark(self, canvas: Canvas, box: Box, place: tuple[int, int]) -> None:
        if place == (self._row, self._column):
            canvas.fill(box.inset(-4), theme.TEXT, 14)

    def _draw_way(self, canvas: Canvas, box: Box, way: Way) -> None:
        label, _, action, *_ = way.command
        hovered = bool(action and self.clickable(box, action))
        canvas.fill(box, theme.mix(way.colour, theme.TEXT, 0.15 * hovered), 11)
        left, room, wide = box.x + 22, box.width - 44, box.width > 300
        canvas.text(label, (left, box.y + 46), 38 if wide else 27, theme.BACKGROUND, bold=True, within=room)
        with canvas.clipped(box):
            canvas.paragraph(way.words(), (left, box.y + 96), room, 18 if wide else 15, theme.BACKGROUND)

    def _draw_question(self, canvas: Canvas) -> None:
        box, stay = _QUESTION, partial(self._ask, False)
        canvas.dim(sheet := Box(0, 0, WIDTH, HEIGHT))
        self.clickable(sheet, stay)
        canvas.fill(box, theme.PANEL, 14)
        canvas.text("Quit safemerge?", (box.centre[0], box.y + 50), 28, align="centre", bold=True)
        self.button(canvas, Box(box.x + 40, box.bottom - 74, 172, 46), "Quit", self.app.quit, main=True)
        self.button(canvas, Box(box.right - 212, box.bottom - 74, 172, 46), "Stay", stay)
