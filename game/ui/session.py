"""Free play: which screen leads to which."""

import secrets
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from game.errors import InputError
from game.records.reader import read_log
from game.records.rounds import RoundSpec, Takeover
from game.records.verify import controller_for
from game.sim.catalog import NamedController
from game.ui.app import App
from game.ui.choices import Choices
from game.ui.drawing.track import Track
from game.ui.screen import BACK, Command, Screen
from game.ui.screens.devices import DevicesScreen
from game.ui.screens.drive import Driven, DriveScreen, Rules
from game.ui.screens.library import LibraryScreen
from game.ui.screens.menu import MenuScreen
from game.ui.screens.own_table import OwnTableScreen
from game.ui.screens.replay import ReplayScreen
from game.ui.screens.result import ResultScreen

Action = Callable[[], object]


class Session:
    def __init__(
        self, app: App, spec: RoundSpec, folder: Path, seed: int | None, named: NamedController | None
    ) -> None:
        """seed and named are what the command line gave, if anything. With no seed each round draws one."""
        self.app, self._folder, self._seed, self._named = app, folder, seed, named
        self.choices = Choices(app, replace(spec, out=folder))
        buttons: list[tuple[str, Action]] = [
            ("Drive", self.drive),
            ("Replays", self.library),
            ("Your Table I", self.own_table),
            ("Devices", self.devices),
            ("Quit", app.quit),
        ]
        self._menu = MenuScreen(app, self.choices, buttons)

    def recall(self, *, scenario: bool) -> None:
        """Take up the choices last made in the menu, wherever the command line made none."""
        self.choices.recall(controller=self._named is None, scenario=scenario)

    def menu(self) -> None:
        self.app.show(self._menu)

    def devices(self, leave: Action | None = None) -> None:
        self.app.show(DevicesScreen(self.app, leave or self.menu))

    def own_table(self) -> None:
        self.app.show(OwnTableScreen(self.app, self._folder, self.menu))

    def library(self, folder: Path | None = None, leave: Action | None = None) -> None:
        self.app.show(LibraryScreen(self.app, folder or self._folder, self._watch, leave or self.menu))

    def drive(self, *, quick: bool = False) -> None:
        seed = secrets.randbelow(1_000_000) if self._seed is None else self._seed
        self._seed = None if self._seed is None else seed + 1
        self._start(
            replace(self.choices.spec, seed=seed),
            partial(self.drive, quick=True),
            Command("menu", BACK, self.menu),
            None,
            quick,
        )

    def _start(self, spec: RoundSpec, again: Action, leave: Command, ghost: Track | None, quick: bool) -> None:
        def done(driven: Driven) -> None:
            def replay() -> None:
                if driven.log:
                    self._watch(driven.log, card)

            card = ResultScreen(self.app, driven, again, replay if driven.log else None, leave)
            self.app.show(card)

        rules = Rules(done, leave.action or self.menu, leave.label, again, ghost=ghost, quick=quick)
        self.app.show(DriveScreen(self.app, replace(spec, device=self.app.devices.latest), rules))

    def _watch(self, path: Path, back: Screen) -> None:
        try:
            log = read_log(path)
        except InputError as error:
            self.app.toast(str(error).replace(str(path), path.name))
        else:
            self.app.show(ReplayScreen(self.app, log, partial(self.app.show, back), self.take_over))

    def take_over(self, replay: ReplayScreen, *, quick: bool = False) -> None:
        log, named = replay.log, self._named
        try:
            controller = controller_for(log, named if named and named.label == log.header.controller else None)
        except InputError as error:
            self.app.toast(str(error).replace(log.path.name, "This round"))
            return
        header, takeover = log.header, Takeover(log, replay.tick)
        spec = RoundSpec(log.settings, header.seed, controller, None, header.role, out=self._folder, takeover=takeover)
        back = Command("back", BACK, partial(self.app.show, replay))
        self._start(spec, partial(self.take_over, replay, quick=True), back, replay.track, quick)
