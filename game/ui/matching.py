"""Two players: they take their devices, and then drive round after round, swapping seats."""

from dataclasses import replace
from functools import partial

from controllers.roles import HUMAN, MERGER
from game.play.match import CHANGES, MERGERS_TASK, TASKS, TERMS, Match, Minds, judged
from game.records.rounds import Round, RoundSpec
from game.records.wording import cause_words, contact_words
from game.sim.catalog import PERSON_IN_C
from game.ui import theme
from game.ui.choices import Choices
from game.ui.drawing.cast import ROLE_COLOURS
from game.ui.driving import Driving
from game.ui.input.hands import Pair
from game.ui.preferences import PAIRS
from game.ui.screen import BACK, Command
from game.ui.screens.banners import Scoreboard
from game.ui.screens.drive import Driven, Progress
from game.ui.screens.joining import JoiningScreen
from game.ui.screens.pair_drive import Seating
from game.ui.screens.result import Action
from game.ui.screens.result_details import Standing
from game.ui.screens.side_options import PairOptionsScreen

ABOUT = "One drives C and one H, on one keyboard or with pads. Swap seats each round."

_SEATS = {MERGER: "begins in C, the green car", HUMAN: "begins in H, the red car"}


def _hesitation(running: Round) -> Progress:
    minds = Minds(running.settings, running.frames)

    def progress() -> tuple[str, float]:
        changes = min(minds.changes(), CHANGES)
        return f"H: speed up, back off. {changes} of {CHANGES} changes of mind", changes / CHANGES

    return progress


class Matching:
    def __init__(self, driving: Driving, choices: Choices, leave: Action) -> None:
        self._driving, self._choices, self._leave = driving, choices, leave
        self.match, self._seed = Match(), 0

    def show(self) -> None:
        app, clear = self._driving.app, [Command("Clear the tally", (), self._clear)] * bool(self.match.rounds)
        buttons = [Command("Play", (), self._join_chosen), *clear, Command("Back", (), self._leave)]
        app.show(PairOptionsScreen(app, self._choices, buttons, self.match))

    def _clear(self) -> None:
        self.match = Match()
        self.show()

    def _join_chosen(self) -> None:
        settings = self._choices.settings_for(PAIRS)
        if HUMAN in settings.scenario.starts():
            self.join(RoundSpec(settings, 0, PERSON_IN_C, role=self._choices.pair_role))
        else:
            self._driving.app.toast("This scenario has no H for the second player")

    def join(self, spec: RoundSpec) -> None:
        app, (first, second) = self._driving.app, self.match.cars
        terms = f"C wins by getting in. H is {spec.role}, and wins by {TASKS[spec.role].aim}.\n{TERMS}"
        seats = _SEATS[first], _SEATS[second]
        app.show(JoiningScreen(app, partial(self.drive, spec), self.show, seats=seats, terms=terms))

    def drive(self, spec: RoundSpec, pair: Pair) -> None:
        """Both players meet each seed from both seats. There is no restart, with which a loser could void a round."""
        match, task = self.match, TASKS[spec.role]
        if not match.rounds % 2:
            self._seed = self._driving.next_seed()
        rules = self._driving.rules(
            partial(self.drive, spec, pair), Command("back", BACK, self.show), partial(self._judge, pair)
        )
        rules = replace(
            rules,
            restart=None,
            title=f"{pair.names[0]}  {match.tally}  {pair.names[1]}",
            caption=f"round {match.rounds + 1}  ·  {match.tally}",
            brief=task.brief,
            terms=TERMS,
            progress=_hesitation if spec.role == "hesitant" else None,
        )
        seating = Seating(pair, match.cars.index(MERGER), MERGERS_TASK, f"C wins by getting in, and H by {task.aim}.")
        self._driving.start(replace(spec, seed=self._seed), rules, seating)

    def _judge(self, pair: Pair, driven: Driven) -> Standing | None:
        result, track, match = driven.result, driven.track, self.match
        if not (result and track) or result.outcome == "interrupted":
            return None
        fates, cars = judged(driven.spec.role, track.settings, track.frames, result), match.cars
        match.count(fates)
        driven.picture.title, driven.picture.caption = f"Round {match.rounds}", ""  # They have the tally as it was.
        winners = [name for name, car in zip(pair.names, cars, strict=True) if fates[car].won]
        sentence = f"{winners[0]} wins." if len(winners) == 1 else "A point each." if winners else "Nobody wins."
        if contact := result.contact:
            sentence += f" {cause_words(contact, None) or contact_words(contact)}"
        return Standing(
            sentence,
            ROLE_COLOURS[cars[pair.names.index(winners[0])]] if len(winners) == 1 else theme.TEXT,
            f"after round {match.rounds}",
            match.tally,
            [(f"{name} {fates[car].why}", theme.TEXT) for name, car in zip(pair.names, cars, strict=True)],
            step=f"Next: {pair.names[0]} drives {match.cars[0]}, and {pair.names[1]} drives {match.cars[1]}.",
            again="swap seats",
            banner=Scoreboard(pair.names, cars, fates, match.tally),
        )
