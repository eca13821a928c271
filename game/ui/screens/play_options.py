"""The options of free play, behind the menu."""

from game.settings.loading import TABLE_ONE
from game.ui.canvas import WIDTH, Box, Canvas
from game.ui.choices import DEFAULT
from game.ui.drawing.preview import draw_start
from game.ui.screens.options import OptionsScreen, Row
from game.ui.widgets import title

_STRIP = Box(0, 86, WIDTH, 190)
_THE_PAPERS = ("event-triggered", "time-driven", "time-driven-known")
_CONSTANTS = {
    DEFAULT: "Our own gains and weights, where the paper gives none. --config and --set lie over either choice.",
    TABLE_ONE: "Gains and weights that come near the paper's Table I. C keeps farther from you.",
}


class PlayOptionsScreen(OptionsScreen):
    def rows(self) -> list[Row]:
        choices = self.choices
        settings, controllers = choices.spec.settings, self.controller_row()
        description = settings.scenario.description
        if choices.controller in _THE_PAPERS and settings.scenario.merger.v < settings.cav.min_speed:
            too_slow = f"Its QP has no answer below {settings.cav.min_speed:g} m/s, as here. Try anticipating."
            controllers = controllers._replace(description=f"⚠ {too_slow}")
        scenarios = Row("Scenario", choices.scenarios, choices.scenario, self.chooser("scenario"), description)
        chosen = choices.constants
        constants = Row("Constants", choices.all_constants, chosen, self.chooser("constants"), _CONSTANTS[chosen])
        return [self.role_row(), controllers, scenarios, self.guard_row(), constants]

    def draw(self, canvas: Canvas) -> None:
        title(canvas, "Options", "for Play. Challenges fix their own, and the highway's are on its screen")
        draw_start(canvas, _STRIP, self.choices.spec.settings)
        self.draw_options(canvas)
