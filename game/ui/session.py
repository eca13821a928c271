"""Free play: which screen the menu leads to."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from controllers.roles import HUMAN, PARTNER
from game.records.rounds import RoundSpec
from game.settings.model import Settings
from game.sim.catalog import NamedController
from game.ui import matching, merging, theme
from game.ui.app import App
from game.ui.bests import Bests
from game.ui.challenging import Challenging
from game.ui.choices import Choices, SettingsWith
from game.ui.cruising import Cruising
from game.ui.drawing.picture import BRIEFS
from game.ui.driving import Driving
from game.ui.screen import BACK, Command
from game.ui.screens.devices import DevicesScreen
from game.ui.screens.library import LibraryScreen
from game.ui.screens.menu import MenuScreen, Way
from game.ui.screens.own_table import OwnTableScreen
from game.ui.screens.play_options import PlayOptionsScreen
from game.ui.screens.result import Action

_ABOUT_PLAY = "One merge, as in the paper"
_ABOUT_HIGHWAY = "Ten minutes of thickening traffic. Go far, let cars in, and touch nothing."
_CAR_AHEAD = "CAV 1, the green car ahead, has an ellipse too, and cannot outrun you. Ease off before you reach it."


class Session:
    def __init__(
        self,
        app: App,
        spec: RoundSpec,
        folder: Path,
        seed: int | None,
        named: NamedController | None,
        settings_with: SettingsWith,
    ) -> None:
        """seed and named are what the command line gave, if anything."""
        self.app, self._folder = app, folder
        self.choices = Choices(app, spec, settings_with, controller_given=named is not None)
        self._driving, bests = Driving(app, folder, seed, named), Bests()
        self.take_over, self.merge_against = self._driving.take_over, self._driving.merge_against
        self.challenges = Challenging(self._driving, bests, self.menu)
        self.highway = Cruising(self._driving, bests, self.choices, self.menu)
        self.merging = merging.Merging(self._driving, self.choices, self.menu)
        self.matching = matching.Matching(self._driving, self.choices, self.menu)
        ways = [
            Way(Command("Play", (), self.drive), theme.GREEN, self._about_play),
            Way(Command("Challenges", ("c", "pad-lb"), self.challenges.show), theme.AMBER, self.challenges.about),
            Way(Command("Highway", ("h", "pad-rb"), self.highway.show), theme.BLUE, lambda: _ABOUT_HIGHWAY),
            Way(Command("Drive C", (), self.merging.show), theme.VIOLET, lambda: merging.ABOUT),
            Way(Command("Two players", (), self.matching.show), theme.PINK, lambda: matching.ABOUT),
        ]
        lesser = [Command("Options", ("o",), self.options), Command("Replays", (), self.library)]
        self._menu = MenuScreen(app, self.choices, ways, lesser)
        buttons = [
            Command("Play", (), self.drive),
            Command("The paper's round", (), self.choices.choose_the_papers),
            Command("Your Table I", (), self.own_table),
            Command("Devices", (), partial(self.devices, self.options)),
            Command("Back", (), self.menu),
        ]
        self._options = PlayOptionsScreen(app, self.choices, buttons)

    def _about_play(self) -> str:
        changed = ", ".join(self.choices.departures())
        return f"{f'One merge, with your options: {changed}' if changed else _ABOUT_PLAY}. {BRIEFS[self.choices.role]}"

    def options(self) -> None:
        self.app.show(self._options)

    def recall(self, *, scenario: bool) -> None:
        self.choices.recall(scenario=scenario)

    def menu(self) -> None:
        self.app.show(self._menu)

    def devices(self, leave: Action | None = None) -> None:
        self.app.show(DevicesScreen(self.app, leave or self.menu))

    def own_table(self) -> None:
        self.app.show(OwnTableScreen(self.app, self._folder, self.options))

    def library(self, folder: Path | None = None, leave: Action | None = None) -> None:
        self.app.show(LibraryScreen(self.app, folder or self._folder, self._driving.watch, leave or self.menu))

    def drive(self, *, quick: bool = False) -> None:
        spec = replace(self.choices.spec, seed=self._driving.next_seed())
        onward = Command("challenges", ("c", "pad-rb"), self.challenges.show)
        rules = self._driving.rules(partial(self.drive, quick=True), Command("menu", BACK, self.menu), onward=onward)
        terms = _CAR_AHEAD if _follows_a_cav(spec.settings) else None
        self._driving.start(spec, replace(rules, quick=quick, terms=terms))


def _follows_a_cav(settings: Settings) -> bool:
    starts = settings.scenario.starts()
    return PARTNER in starts and HUMAN in starts and starts[PARTNER].x > starts[HUMAN].x
