"""The options of the two ways to play that put a person in C."""

from controllers.roles import HUMAN, MERGER
from game.play.match import TASKS, TERMS, Match
from game.settings.model import Settings
from game.ui.canvas import WIDTH, Box, Canvas
from game.ui.choices import OPPONENTS, Choices
from game.ui.drawing.preview import draw_start
from game.ui.drawing.voice import Voice
from game.ui.preferences import MERGERS, PAIRS
from game.ui.screen import Command, Host
from game.ui.screens.options import OptionsScreen, Row
from game.ui.widgets import title

_STRIP = Box(0, 96, WIDTH, 250)
_GUARDED = {"off": "Nothing stands between you and your car.", "guard": "It brakes and steers for you if it must."}
_BOTH_GUARDED = {
    "off": "Nothing stands between a driver and their car.",
    "guard": "C is guarded: it is braked and steered if it must be.",
    "guardian": "H is guarded: it is braked and steered if it must be.",
    "both": "Both cars are guarded.",
}


def start_words(settings: Settings) -> str:
    """A scenario's own description speaks to H."""
    starts = settings.scenario.starts()
    if settings.scenario.draw or settings.scenario.spread.x or HUMAN not in starts:
        return "Each seed draws its own start." if HUMAN in starts else "There is no H."
    merger, human = starts[MERGER], starts[HUMAN]
    where = (
        f"{abs(lead):.0f} m {'ahead' if lead > 0 else 'behind'}" if (lead := human.x - merger.x) else "level with it"
    )
    return f"C starts at {3.6 * merger.v:.0f} km/h. H is {where}, at {3.6 * human.v:.0f} km/h."


def _scenario_row(screen: OptionsScreen) -> Row:
    choices = screen.choices
    chosen, words = getattr(choices, f"{screen.way}scenario"), start_words(choices.settings_for(screen.way))
    return Row("Scenario", choices.scenarios, chosen, screen.chooser("scenario"), words)


class MergerOptionsScreen(OptionsScreen):
    way = MERGERS

    def rows(self) -> list[Row]:
        choices, guard = self.choices, "guard" if self.choices.merger_guard else "off"
        driver = choices.merger_opponent
        return [
            Row("H is", list(OPPONENTS), driver, self.chooser("opponent"), OPPONENTS[driver]),
            _scenario_row(self),
            Row("Guard", list(_GUARDED), guard, lambda on: choices.choose(merger_guard=on != "off"), _GUARDED[guard]),
        ]

    def draw(self, canvas: Canvas) -> None:
        title(canvas, "Drive C", "Make the merge yourself, and see how the controllers do from the same start")
        draw_start(canvas, _STRIP, self.choices.settings_for(self.way), Voice(MERGER, True))
        self.draw_options(canvas)


class PairOptionsScreen(OptionsScreen):
    way = PAIRS

    def __init__(self, app: Host, choices: Choices, buttons: list[Command], match: Match) -> None:
        super().__init__(app, choices, buttons)
        self._match = match

    def rows(self) -> list[Row]:
        role, guard = self.role_row(), self.guard_row()
        return [
            role._replace(name="H's role", description=f"C wins by getting in, and H by {TASKS[role.chosen].aim}."),
            _scenario_row(self),
            guard._replace(description=_BOTH_GUARDED[guard.chosen]),
        ]

    def draw(self, canvas: Canvas) -> None:
        title(canvas, "Two players" + f"   {self._match.tally}" * bool(self._match.rounds), TERMS)
        draw_start(canvas, _STRIP, self.choices.settings_for(self.way), Voice(None, True))
        self.draw_options(canvas)
