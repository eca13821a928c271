"""The menu."""

from game.ui import theme
from game.ui.canvas import WIDTH, Box, Canvas
from game.ui.drawing.preview import draw_start
from game.ui.screen import MUTE, Command
from game.ui.screens.options import OptionsScreen, Row

_STRIP = Box(0, 86, WIDTH, 190)
_THE_PAPERS = ("event-triggered", "time-driven", "time-driven-known")
_PREMISE = "You drive the red car. The green ones are automated, and C must get into your lane."


class MenuScreen(OptionsScreen):
    def rows(self) -> list[Row]:
        choices = self.choices
        settings, controllers = choices.spec.settings, self.controller_row("controller")
        description = settings.scenario.description
        if choices.controller in _THE_PAPERS and settings.scenario.merger.v < settings.cav.min_speed:
            too_slow = f"Its QP has no answer below {settings.cav.min_speed:g} m/s, as here. Try anticipating."
            controllers = controllers._replace(description=f"⚠ {too_slow}")
        scenarios = Row("Scenario", choices.scenarios, choices.scenario, self.chooser("scenario"), description)
        return [self.role_row(), controllers, scenarios, self.guard_row(), self.constants_row()]

    def commands(self) -> list[Command]:
        return [
            *super().commands(),
            Command("sound on" if self.app.sound.muted else "sound off", (MUTE, "pad-x"), self.app.toggle_mute),
            Command("full screen", ("f11", "pad-y"), self.app.toggle_full_screen),
            Command("quit", ("escape",), self.app.quit),
        ]

    def draw(self, canvas: Canvas) -> None:
        width = canvas.text("safemerge", (40, 54), 44, bold=True)
        canvas.text(_PREMISE, (72 + width, 62), 17, theme.MUTED)
        draw_start(canvas, _STRIP, self.choices.spec.settings)
        self.draw_options(canvas)
