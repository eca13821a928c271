"""Playing challenges: the list, a drive beside the best one's ghost, and how it stood."""

from dataclasses import replace
from functools import partial

from controllers.roles import Drivable
from game.play.challenges import Challenge, bundled_challenges
from game.play.goals import MEDALS, Attempt, Goal
from game.records.rounds import Round, challenge_round
from game.records.wording import cause_words
from game.sim.frame import Result
from game.ui import theme
from game.ui.bests import Bests, best_from
from game.ui.driving import Driving
from game.ui.screen import BACK, Command
from game.ui.screens.challenges import ChallengesScreen
from game.ui.screens.drive import Driven, Progress, Rules
from game.ui.screens.result import Action
from game.ui.screens.result_details import Remark, Standing


def with_challenge(rules: Rules, challenge: Challenge) -> Rules:
    """Return the rules with the challenge's words, and its progress on show."""
    goal = challenge.goal

    def progress(running: Round) -> Progress:
        return Attempt(goal, running.settings, running.frames).progress

    terms = "  ·  ".join([f"Gold: {goal.scored.label} {goal.threshold_text('gold')}", *goal.conditions()])
    medals = tuple((medal, goal.share(getattr(goal, medal))) for medal in MEDALS)
    rules = replace(rules, title=challenge.title, brief=challenge.brief, terms=terms)
    return replace(rules, progress=progress, medals=medals, dares=goal.dares)


def shortfall(goal: Goal, score: float) -> str:
    """Return how far a score is from the next medal, or nothing if it has gold."""
    for medal in MEDALS:
        if goal.beats(threshold := getattr(goal, medal), score):
            gap = goal.scored.text(abs(threshold - score))
            return f"{'a hair' if gap == goal.scored.text(0.0) else gap} from {medal}"
    return ""


def _sentence(attempt: Attempt, result: Result, you: Drivable | None) -> str:
    goal, verdict = attempt.goal, (result.medal or "no medal").capitalize()
    if excuse := attempt.excuse():
        why = result.contact and "no-contact" in goal.needs and cause_words(result.contact, you)
        return f"{verdict}. {why}" if why else f"{verdict}: {excuse}."
    short = shortfall(goal, attempt.score)
    return f"{verdict}: {goal.scored.told(attempt.score)}{f', {short}' if short else ''}."


class Challenging:
    def __init__(self, driving: Driving, bests: Bests, leave: Action) -> None:
        self._driving, self._bests, self._leave = driving, bests, leave
        self._listed: list[Challenge] = []

    def _all(self) -> list[Challenge]:
        self._listed = self._listed or bundled_challenges()
        return self._listed

    def about(self) -> str:
        """Return its words in the menu."""
        medals = [each.goal.medal_for(best.score) for each in self._all() if (best := self._bests.of(each))]
        won = (
            f"You have {medals.count('gold')} of {len(self._all())} golds."
            if any(medals)
            else "Each has a gold to win."
        )
        return f"Short tests of skill against the automated cars. {won}"

    def begin_with(self, challenge: Challenge) -> None:
        """Drive the one that the command line named. If it is the user's own, it heads the list."""
        if challenge not in self._all():
            self._listed.insert(0, challenge)
        self.drive(challenge)

    def show(self, chosen: Challenge | None = None) -> None:
        app = self._driving.app
        app.show(ChallengesScreen(app, self._all(), self._bests, chosen, self.drive, self._leave))

    def drive(self, challenge: Challenge, *, quick: bool = False) -> None:
        named = self._driving.named
        spec = challenge_round(
            challenge, named if named and named.label == challenge.controller and not challenge.driver else None
        )
        again, leave = partial(self.drive, challenge, quick=True), Command("list", BACK, partial(self.show, challenge))
        rules = with_challenge(self._driving.rules(again, leave, partial(self._judge, challenge)), challenge)
        self._driving.start(spec, replace(rules, quick=quick, ghost=self._bests.ghost(challenge)))

    def _judge(self, challenge: Challenge, driven: Driven) -> Standing | None:
        result, track, goal = driven.result, driven.track, challenge.goal
        if not (result and track) or result.score is None or driven.error:
            return None
        attempt, before = Attempt(goal, track.settings, track.frames), self._bests.of(challenge)
        unmet, note = attempt.unmet(), None
        if not unmet and self._bests.offer(challenge, best_from(driven.spec, result, driven.log), driven.log, track):
            was = f"It was {goal.scored.text(before.score)}." if before else "It will drive beside you as a ghost."
            note = f"★ A new best. {was}", theme.GREEN
            self._driving.app.save(self._bests.save)
        elif before:
            note = f"Your best: {goal.scored.text(before.score)}", theme.MUTED
        lines: list[Remark] = [("   ".join(f"{each} {goal.threshold_text(each)}" for each in MEDALS), theme.TEXT)]
        lines += [
            (f"✖ Missed: {each}", theme.RED) if each in unmet else (f"✔ {each}", theme.MUTED)
            for each in goal.conditions()
        ]
        following = self._all()[self._all().index(challenge) + 1 :]
        onward = Command("next", ("n", "pad-rb"), partial(self.show, following[0])) if following else None
        step = f"Try this: {challenge.hint}" if challenge.hint else ""
        if result.medal == "gold":
            step = f"Next: {following[0].title}." if following else "That was the last challenge. Next: the highway."
        return Standing(
            _sentence(attempt, result, driven.picture.voice.you),
            theme.GREEN if result.medal else theme.AMBER,
            goal.scored.label,
            goal.scored.text(result.score),
            lines,
            note,
            step,
            result.medal or "",
            challenge.lesson,
            onward,
        )
