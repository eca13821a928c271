"""What every kind of play shares: a drive leads to its card, the card to a replay, and a replay to a take-over."""

import secrets
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from controllers.roles import HUMAN, MERGER
from game.errors import InputError
from game.records.reader import read_log
from game.records.rivals import rematch
from game.records.rounds import RoundSpec, Takeover
from game.records.verify import controller_for
from game.sim.catalog import NamedController
from game.ui.drawing.picture import MERGERS_BRIEF, with_side
from game.ui.input.hands import Pair
from game.ui.screen import BACK, Command, Host, Screen
from game.ui.screens.banners import Comparison
from game.ui.screens.drive import Driven, DriveScreen, Rules
from game.ui.screens.joining import JoiningScreen
from game.ui.screens.pair_drive import PairDriveScreen, Seating
from game.ui.screens.replay import ReplayScreen, Why
from game.ui.screens.result import Action, ResultScreen
from game.ui.screens.result_details import Standing


class Driving:
    def __init__(self, app: Host, folder: Path, seed: int | None, named: NamedController | None) -> None:
        """seed and named are what the command line gave, if anything. With no seed each round draws one."""
        self.app, self.folder, self._seed, self.named = app, folder, seed, named

    def next_seed(self) -> int:
        if self._seed is None:
            return secrets.randbelow(1_000_000)
        self._seed += 1
        return self._seed - 1

    def rules(
        self,
        again: Action,
        leave: Command,
        judge: Callable[[Driven], Standing | None] | None = None,
        onward: Command | None = None,
    ) -> Rules:
        """Return the rules of a round that ends in a card. judge is asked once, however it ends.

        onward is the next step that the card offers, unless the judge has another.
        """

        def done(driven: Driven) -> None:
            def replay(why: Why | None) -> None:
                if driven.log:
                    self.watch(driven.log, card, why)

            standing = judge(driven) if judge else None
            banner = standing.banner if standing else None
            if driven.spec.people == (MERGER,) and driven.result and not driven.error:
                banner = Comparison(driven.spec, driven.result)
            card = ResultScreen(
                self.app, driven, again, replay if driven.log else None, leave, standing, onward, banner
            )
            self.app.show(card)

        assert leave.action
        return Rules(done, leave.action, leave.label, again, left=judge)

    def start(self, spec: RoundSpec, rules: Rules, seating: Seating | None = None) -> None:
        app, spec = self.app, replace(spec, device=self.app.devices.latest, out=self.folder)
        app.show(PairDriveScreen(app, spec, rules, seating) if seating else DriveScreen(app, spec, rules))

    def drive_c(self, spec: RoundSpec, again: Action, leave: Command, *, quick: bool = False) -> None:
        terms = None
        if spec.driver and HUMAN in spec.settings.scenario.starts():
            recorded = spec.driver.kind in ("log", "recording")
            terms = (
                "H, in red, repeats a recorded drive, and cannot react to you."
                if recorded
                else f"H, in red: {spec.driver.label}."
            )
        self.start(
            spec,
            replace(self.rules(again, leave), quick=quick, brief=with_side(MERGERS_BRIEF, spec.settings), terms=terms),
        )

    def watch(self, path: Path, back: Screen, why: Why | None = None) -> None:
        try:
            log = read_log(path)
        except InputError as error:
            self.app.toast(str(error).replace(str(path), path.name))
        else:
            self.app.show(
                ReplayScreen(self.app, log, partial(self.app.show, back), self.take_over, why, self.merge_against)
            )

    def merge_against(self, replay: ReplayScreen, *, quick: bool = False) -> None:
        """Drive C from the start of a replay's round, against its H."""
        again, back = (
            partial(self.merge_against, replay, quick=True),
            Command("back", BACK, partial(self.app.show, replay)),
        )
        self.drive_c(rematch(replay.log), again, back, quick=quick)

    def take_over(self, replay: ReplayScreen, pair: Pair | None = None, *, quick: bool = False) -> None:
        """Take H; or C, if a person drove it; or, with a second player, both."""
        log, named = replay.log, self.named
        header, back = log.header, Command("back", BACK, partial(self.app.show, replay))
        if len(header.people) == 2 and not pair:
            self.app.show(JoiningScreen(self.app, partial(self.take_over, replay), partial(self.app.show, replay)))
            return
        if log.frames[0].human is None and not header.person_in_c:
            self.app.toast("This round has no H to take over")
            return
        try:
            controller = controller_for(log, named if named and named.label == log.header.controller else None)
        except InputError as error:
            self.app.toast(str(error).replace(log.path.name, "This round"))
            return
        spec = RoundSpec(log.settings, header.seed, controller, None, header.role)
        spec = replace(rematch(log) if header.person_in_c and not pair else spec, takeover=Takeover(log, replay.tick))
        rules = self.rules(partial(self.take_over, replay, pair, quick=True), back)
        brief = with_side(MERGERS_BRIEF, spec.settings) if spec.people == (MERGER,) else None
        self.start(spec, replace(rules, ghost=replay.track, brief=brief, quick=quick), Seating(pair) if pair else None)
