"""A screen of rows of options above a row of buttons, as free play's options and the highway's are."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from game.ui import theme
from game.ui.canvas import WIDTH, Box, Canvas
from game.ui.choices import Choices
from game.ui.drawing.picture import BRIEFS
from game.ui.screen import BACK, CONFIRM, Command, Host, Screen

_CONTROLLERS = {
    "event-triggered": "The paper's. Safe while its QP is feasible, but greedy: can you stall it?",
    "anticipating": "Reads how you drive and plans its gap, with the guard beneath it.",
    "time-driven": "A baseline with no guarantee. Can you push b_CH below zero?",
    "time-driven-known": "The same baseline, but told your true rates. Still no guarantee.",
    "idm": "A baseline that drives as the traffic does, and knows nothing of ellipses.",
}
_GUARDS = {
    "off": ((False, False), "None is added, though a controller may have its own."),
    "guard": ((True, False), "The guard keeps the automated cars' bodies clear, whatever their controller asks."),
    "guardian": (
        (False, True),
        "The guardian brakes and steers for you if it must. On the highway, that is unpaid.",
    ),
    "both": ((True, True), "The guard is under the automated cars, and the guardian under you."),
}
_LEFT, _SPAN, _AT_ONCE = 210, 1042, 6
_PITCH, _ALL_ROWS, _BUTTONS_Y = 72, 320, 606


class Row(NamedTuple):
    name: str
    options: list[str]
    chosen: str
    choose: Callable[[str], None]
    description: str


class OptionsScreen(Screen):
    """Confirming on an option presses the first button."""

    way = ""  # what comes before the names of its choices

    def __init__(self, app: Host, choices: Choices, buttons: list[Command]) -> None:
        """The last button leaves."""
        super().__init__(app)
        self.choices, self.buttons = choices, buttons
        self._row = self._column = 0

    def rows(self) -> list[Row]:
        raise NotImplementedError

    def chooser(self, name: str) -> Callable[[str], None]:
        return lambda option: self.choices.choose(**{self.way + name: option})

    def role_row(self) -> Row:
        chosen = getattr(self.choices, f"{self.way}role")
        return Row("Role", list(BRIEFS), chosen, self.chooser("role"), BRIEFS[chosen])

    def controller_row(self) -> Row:
        chosen = getattr(self.choices, f"{self.way}controller")
        described = _CONTROLLERS.get(chosen, "Your own.")
        return Row("Controller", list(self.choices.controllers), chosen, self.chooser("controller"), described)

    def guard_row(self) -> Row:
        names = f"{self.way}guard", f"{self.way}guardian"

        def choose(option: str) -> None:
            self.choices.choose(**dict(zip(names, _GUARDS[option][0], strict=True)))

        now = tuple(getattr(self.choices, name) for name in names)
        chosen = next(name for name, (on, _) in _GUARDS.items() if on == now)
        return Row("Guard", list(_GUARDS), chosen, choose, _GUARDS[chosen][1])

    def _move(self, step: int) -> None:
        self._row, self._column = (self._row + step) % (len(self.rows()) + 1), 0

    def _change(self, index: int, step: int) -> None:
        rows, self._row = self.rows(), index
        if index == len(rows):
            self._column = (self._column + step) % len(self.buttons)
        else:
            row = rows[index]
            self._pick(index, row.options[(row.options.index(row.chosen) + step) % len(row.options)])

    def _pick(self, index: int, option: str) -> None:
        self._row, self._column = index, 0
        self.rows()[index].choose(option)

    def commands(self) -> list[Command]:
        button = self.buttons[self._column]
        return [
            Command("choose", (), None, "↑ ↓ ← →"),
            Command("", ("up",), partial(self._move, -1)),
            Command("", ("down", "tab"), partial(self._move, 1)),
            Command("", ("left", "wheel-up"), partial(self._change, self._row, -1)),
            Command("", ("right", "wheel-down"), partial(self._change, self._row, 1)),
            Command(button.label[0].lower() + button.label[1:], (*CONFIRM, "pad-start"), button.action),
            Command("menu", BACK, self.buttons[-1].action),
        ]

    def draw_options(self, canvas: Canvas) -> None:
        rows, x = self.rows(), 40.0
        height = min(_PITCH, _ALL_ROWS / len(rows))
        for index, row in enumerate(rows):
            self._draw_row(canvas, index, row, _BUTTONS_Y - 10 - height * (len(rows) - index), height)
        for place, button in enumerate(self.buttons):
            box = Box(x, _BUTTONS_Y, 170 if place else 226, 52)
            if self._row == len(rows) and place == self._column:
                canvas.fill(Box(box.x - 3, box.y - 3, box.width + 6, box.height + 6), theme.TEXT, 12)
            if button.action:
                self.button(canvas, box, button.label, button.action, main=not place)
            x = box.right + 10

    def _draw_row(self, canvas: Canvas, index: int, row: Row, top: float, height: float) -> None:
        active = index == self._row
        if active:
            canvas.fill(Box(24, top + (_PITCH - height) / 2, WIDTH - 48, height - 2), theme.PANEL, 12)
            canvas.text("▶", (40, top + 25), 14, theme.AMBER)
        canvas.text(row.name, (64, top + 25), 19, theme.TEXT if active else theme.MUTED)
        options, left, span = row.options, _LEFT, _SPAN
        if len(options) > _AT_ONCE:  # It turns by pages, so that nothing moves from under the mouse.
            place = options.index(row.chosen)
            canvas.text(f"{place + 1} of {len(options)}", (64, top + 54), 13, theme.MUTED)
            first = place - place % _AT_ONCE
            following = options[first + _AT_ONCE] if first + _AT_ONCE < len(options) else options[0]
            for x, arrow, option in ((left, "‹", options[first - 1]), (left + span - 46, "›", following)):
                self.button(canvas, Box(x, top + 8, 34, 34), arrow, partial(self._pick, index, option))
            options, left, span = options[first : first + _AT_ONCE], left + 46, span - 92
        pitch = min(206, span / min(len(row.options), _AT_ONCE))
        for place, option in enumerate(options):
            box, chosen = Box(left + pitch * place, top + 8, pitch - 12, 34), option == row.chosen
            hovered = self.clickable(box, partial(self._pick, index, option))
            canvas.fill(box, theme.TEXT if chosen else theme.mix(theme.RAISED, theme.TEXT, 0.15 * hovered), 9)
            ink = theme.BACKGROUND if chosen else theme.TEXT
            canvas.text(option, box.centre, 15, ink, "centre", bold=chosen, within=box.width - 8)
        canvas.text(row.description, (_LEFT + 2, top + 55), 14, theme.TEXT if active else theme.MUTED, within=1020)
