"""Drive C: a person makes the merge, against any driver for H."""

from dataclasses import replace
from functools import partial

from game.records.drivers import find_driver
from game.records.rounds import RoundSpec, role_of
from game.sim.catalog import PERSON_IN_C
from game.ui.choices import Choices
from game.ui.driving import Driving
from game.ui.preferences import MERGERS
from game.ui.screen import BACK, Command
from game.ui.screens.result import Action
from game.ui.screens.side_options import MergerOptionsScreen

ABOUT = "Change seats, and make the merge yourself. Can you beat the controllers?"


class Merging:
    def __init__(self, driving: Driving, choices: Choices, leave: Action) -> None:
        self._driving, self._choices, self._leave = driving, choices, leave

    def show(self) -> None:
        buttons = [Command("Drive", (), self._drive_chosen), Command("Back", (), self._leave)]
        self._driving.app.show(MergerOptionsScreen(self._driving.app, self._choices, buttons))

    def _drive_chosen(self) -> None:
        driver = find_driver(self._choices.merger_opponent)
        self.drive(RoundSpec(self._choices.settings_for(MERGERS), 0, PERSON_IN_C, driver, role_of(driver)))

    def drive(self, spec: RoundSpec, *, quick: bool = False) -> None:
        """A log's inputs make the same drive only with its seed, so against a log the seed is kept."""
        seed = spec.seed if spec.driver and spec.driver.kind == "log" else self._driving.next_seed()
        again, leave = partial(self.drive, spec, quick=True), Command("back", BACK, self.show)
        self._driving.drive_c(replace(spec, seed=seed), again, leave, quick=quick)
