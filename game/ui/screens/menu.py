"""The menu."""

from collections.abc import Callable
from functools import partial
from time import perf_counter
from typing import NamedTuple

from controllers.paper.ellipses import barriers
from controllers.vehicle import COAST
from game.sim.frame import Frame
from game.sim.start import written_scene
from game.ui import theme
from game.ui.canvas import WIDTH, Box, Canvas
from game.ui.choices import Choices
from game.ui.drawing import cars, overlays
from game.ui.drawing.road import View, draw_road
from game.ui.drawing.scene import BRIEFS
from game.ui.screen import CONFIRM, MUTE, Command, Host, Screen

_CONTROLLERS = {
    "event-triggered": "The paper's. Safe while its QP is feasible, but greedy: can you stall it?",
    "anticipating": "Reads how you drive and plans its gap, behind the same safety filter.",
    "time-driven": "A baseline with no guarantee. Can you push b_CH below zero?",
    "time-driven-known": "The same baseline, but told your true rates. Still no guarantee.",
}
_STRIP = Box(0, 104, WIDTH, 196)
_PREMISE = "You drive the red car. The green ones are automated, and C must get into your lane."


class _Row(NamedTuple):
    name: str
    options: list[str]
    chosen: str
    choose: Callable[[str], None]
    description: str


class MenuScreen(Screen):
    """Three rows of options and one of buttons. Confirming on an option starts the drive."""

    def __init__(self, app: Host, choices: Choices, buttons: list[tuple[str, Callable[[], object]]]) -> None:
        super().__init__(app)
        self._choices, self._buttons = choices, buttons
        self._row = self._column = 0

    def _rows(self) -> list[_Row]:
        choices = self._choices
        spec, label = choices.spec, choices.spec.controller.label
        return [
            _Row("Role", list(BRIEFS), spec.role, choices.choose_role, BRIEFS[spec.role]),
            _Row(
                "Controller",
                list(choices.controllers),
                label,
                choices.choose_controller,
                _CONTROLLERS.get(label, "Your own."),
            ),
            _Row(
                "Scenario",
                list(choices.scenarios),
                choices.scenario,
                choices.choose_scenario,
                spec.settings.scenario.description,
            ),
        ]

    def _move(self, step: int) -> None:
        self._row, self._column = (self._row + step) % 4, 0

    def _change(self, step: int) -> None:
        if self._row == 3:
            self._column = (self._column + step) % len(self._buttons)
        else:
            row = self._rows()[self._row]
            row.choose(row.options[(row.options.index(row.chosen) + step) % len(row.options)])

    def _pick(self, row: int, option: str) -> None:
        self._row, self._column = row, 0
        self._rows()[row].choose(option)

    def commands(self) -> list[Command]:
        label, action = self._buttons[self._column]
        return [
            Command("choose", (), None, "↑ ↓ ← →"),
            Command("", ("up",), partial(self._move, -1)),
            Command("", ("down", "tab"), partial(self._move, 1)),
            Command("", ("left",), partial(self._change, -1)),
            Command("", ("right",), partial(self._change, 1)),
            Command(label[0].lower() + label[1:], (*CONFIRM, "pad-start"), action),
            Command("sound on" if self.app.sound.muted else "sound off", (MUTE, "pad-x"), self.app.toggle_mute),
            Command("full screen", ("f11", "pad-y"), self.app.toggle_full_screen),
            Command("quit", ("escape",), self.app.quit),
        ]

    def draw(self, canvas: Canvas) -> None:
        width = canvas.text("safemerge", (40, 54), 44, bold=True)
        canvas.text(_PREMISE, (72 + width, 62), 17, theme.MUTED)
        self._draw_start(canvas)
        for index, row in enumerate(self._rows()):
            self._draw_row(canvas, index, row)
        for place, (label, action) in enumerate(self._buttons):
            box = Box(210 + 206 * place, 606, 194, 48)
            if self._row == 3 and place == self._column:
                canvas.fill(Box(box.x - 3, box.y - 3, box.width + 6, box.height + 6), theme.TEXT, 12)
            self.button(canvas, box, label, action, main=not place)

    def _draw_row(self, canvas: Canvas, index: int, row: _Row) -> None:
        top, active = 316 + 94 * index, index == self._row
        if active:
            canvas.fill(Box(24, top, WIDTH - 48, 88), theme.PANEL, 12)
            canvas.text("▶", (40, top + 30), 14, theme.AMBER)
        canvas.text(row.name, (64, top + 30), 19, theme.TEXT if active else theme.MUTED)
        pitch = min(206, 1030 / len(row.options))
        for place, option in enumerate(row.options):
            box, chosen = Box(210 + pitch * place, top + 11, pitch - 12, 38), option == row.chosen
            hovered = self.clickable(box, partial(self._pick, index, option))
            canvas.fill(box, theme.TEXT if chosen else theme.mix(theme.RAISED, theme.TEXT, 0.15 * hovered), 9)
            ink = theme.BACKGROUND if chosen else theme.TEXT
            canvas.text(option, box.centre, 16, ink, "centre", bold=chosen, within=box.width - 10)
        canvas.text(row.description, (212, top + 68), 15, theme.TEXT if active else theme.MUTED, within=1020)

    def _draw_start(self, canvas: Canvas) -> None:
        """Show the chosen scenario's start, on a moving road."""
        settings = self._choices.spec.settings
        scene = written_scene(settings)
        margins = barriers(settings.safety, scene)
        four = scene.merger, scene.partner, scene.human, scene.slow
        frame = Frame(perf_counter(), *four, COAST, COAST, COAST, margins, margins, 0.0)
        view = View(_STRIP, settings.road, min(scene.human.x, scene.merger.x) + 30.0)
        with canvas.clipped(_STRIP):
            draw_road(canvas, view._replace(camera=12.0 * frame.t))
            overlays.draw_ellipses(canvas, view, settings.safety, frame)
            cars.draw_cars(canvas, view, settings.vehicle, frame)
            overlays.draw_tag(canvas, view, frame, with_margin=False)
