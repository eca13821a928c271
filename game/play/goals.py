"""A challenge's goal: one measure to score by, what else must hold, and the three medals."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Annotated, Literal, NamedTuple

import msgspec

from controllers.roles import CAVS, HUMAN
from controllers.settings import FrozenMap, Range
from controllers.vehicle import clip
from game.errors import InputError, shown, suggestion
from game.play.figures import MEASURES, Figures, Measure
from game.settings.model import Settings
from game.settings.schema import build
from game.sim.frame import Frame, Result

Medal = Literal["bronze", "silver", "gold"]
MEDALS: tuple[Medal, ...] = ("bronze", "silver", "gold")

Dare = Literal["closeness", "breach", "infeasible"]  # what a goal may ask for that the screen would else warn of

Number = Annotated[float, Range(-1e6, 1e6)]


class _Need(NamedTuple):
    words: str
    holds: Callable[[Frame, Figures], bool | None]  # None while it is still open


def _whole(frame: Frame, _: Figures) -> bool:
    return min(*frame.lowest, frame.lowest_traffic) >= 0.0


def _untouched(frame: Frame, _: Figures) -> bool:
    return not any({*CAVS, HUMAN} & {*each.cars} for each in frame.contacts)


NEEDS = {
    "merged": _Need("let C in", lambda frame, _: None if frame.t_f is None else True),
    "merged-ahead": _Need("let C in ahead of you", lambda frame, _: frame.side and frame.side == "ahead"),
    "merged-behind": _Need("make C merge behind you", lambda frame, _: frame.side and frame.side == "behind"),
    "get-in": _Need("get in", lambda frame, _: None if frame.t_f is None else True),
    "ellipses-whole": _Need("keep every ellipse whole", _whole),
    "no-contact": _Need("avoid contact", _untouched),
    "keep-lane": _Need("stay in your lane", lambda _, figures: figures.kept_lane),
    "end-in-lane": _Need("finish in the lane where you began", lambda _, figures: figures.in_lane or None),
}


@dataclass(frozen=True, slots=True)
class Goal:
    """More is better if gold is above bronze, and less if it is below."""

    measure: str
    bronze: Number
    silver: Number
    gold: Number
    needs: tuple[str, ...] = ("no-contact",)
    at_least: FrozenMap[Number] = field(default_factory=FrozenMap)  # by measure
    at_most: FrozenMap[Number] = field(default_factory=FrozenMap)

    def check(self, source: str) -> None:
        named = [("measure", [self.measure]), ("at_least", list(self.at_least)), ("at_most", list(self.at_most))]
        for key, words, known in [*((*each, list(MEASURES)) for each in named), ("needs", self.needs, list(NEEDS))]:
            for word in words:
                if word not in known:
                    raise InputError(f"{source}: goal.{key}: {shown(word)} is unknown; {suggestion(word, known)}")
        if not (self.bronze < self.silver < self.gold or self.bronze > self.silver > self.gold):
            raise InputError(f"{source}: goal.silver: expected a number between bronze and gold, found {self.silver:g}")
        if {"merged-ahead", "merged-behind"} <= set(self.needs):
            raise InputError(f"{source}: goal.needs: C cannot merge both ahead and behind")
        for name, least in self.at_least.items():
            if least > self.at_most.get(name, least):
                raise InputError(f"{source}: goal.at_least.{name}: expected no more than goal.at_most.{name}")

    @property
    def scored(self) -> Measure:
        return MEASURES[self.measure]

    @property
    def dares(self) -> frozenset[Dare]:
        more = self.gold > self.bronze
        dares: list[Dare] = []
        if "margin" in self.measure and not more:
            dares = ["closeness", "breach"] if self.gold < 0.0 else ["closeness"]
        elif more and self.measure == "infeasible_time":
            dares = ["closeness", "breach", "infeasible"]
        elif more and self.measure.startswith("guardian"):
            dares = ["closeness", "breach"]
        return frozenset(dare for dare in dares if dare != "breach" or "ellipses-whole" not in self.needs)

    def beats(self, score: float, other: float) -> bool:
        return score > other if self.gold > self.bronze else score < other

    def medal_for(self, score: float) -> Medal | None:
        return next((medal for medal in reversed(MEDALS) if not self.beats(getattr(self, medal), score)), None)

    def share(self, score: float) -> float:
        """Return a score's place on a meter that has bronze at a third and gold at its end."""
        return clip(1.0 - (2 / 3) * (self.gold - score) / (self.gold - self.bronze), 0.0, 1.0)

    def threshold_text(self, medal: Medal) -> str:
        return f"{'≥' if self.gold > self.bronze else '≤'} {self.scored.text(getattr(self, medal))}"

    def conditions(self) -> list[str]:
        """Return, in words, all that must hold for any medal."""
        bounds = (("≥", self.at_least), ("≤", self.at_most))
        return [NEEDS[name].words for name in self.needs] + [
            f"{MEASURES[name].label} {sign} {MEASURES[name].text(bound)}"
            for sign, each in bounds
            for name, bound in each.items()
        ]

    def judged(self, settings: Settings, frames: Sequence[Frame], result: Result) -> Result:
        """Return the result with its score and medal. A round that was stopped has neither."""
        if result.outcome == "interrupted":
            return msgspec.structs.replace(result, score=None, medal=None)
        attempt = Attempt(self, settings, frames)
        medal = None if attempt.unmet() else self.medal_for(attempt.score)
        return msgspec.structs.replace(result, score=attempt.score, medal=medal)


def logged_goal(challenge: dict[str, object], source: str) -> Goal:
    """Return the goal in a log's header."""
    goal = build(Goal, challenge.get("goal"), f"{source}: line 1: challenge: goal")
    goal.check(f"{source}: line 1: challenge")
    return goal


class Attempt:
    """Follows a list of frames, which another thread may still be adding to, and reads each once."""

    def __init__(self, goal: Goal, settings: Settings, frames: Sequence[Frame]) -> None:
        self.goal, self._frames, self._seen = goal, frames, 1
        self._figures = Figures(settings, frames[0])
        self._catch_up()

    def _catch_up(self) -> None:
        for frame in self._frames[self._seen :]:
            self._figures.add(frame)
            self._seen += 1

    @property
    def score(self) -> float:
        return self._figures[self.goal.measure]

    def unmet(self, *, over: bool = True) -> list[str]:
        """Return the conditions that do not hold. Until the round is over, those that still may are left out."""
        states = zip(self.goal.conditions(), self._states(), strict=True)
        return [words for words, holds in states if holds is False or (over and holds is None)]

    def excuse(self) -> str:
        """Return, as a clause, the first condition that a finished round missed. If there is none, nothing."""
        goal = self.goal
        clauses = [f"you did not {NEEDS[name].words}" for name in goal.needs] + [
            f"{MEASURES[name].told(self._figures[name])}, and the {limit} allowed is {MEASURES[name].text(bound)}"
            for limit, bounds in (("least", goal.at_least), ("most", goal.at_most))
            for name, bound in bounds.items()
        ]
        return next((clause for clause, holds in zip(clauses, self._states(), strict=True) if not holds), "")

    def lost(self) -> list[str]:
        """Return the conditions that have been missed for good, by the newest frame."""
        self._catch_up()
        return self.unmet(over=False)

    def _states(self) -> Iterator[bool | None]:
        goal, figures = self.goal, self._figures
        yield from (NEEDS[name].holds(self._frames[self._seen - 1], figures) for name in goal.needs)
        for name, least in goal.at_least.items():
            yield figures[name] >= least or (False if "lowest" in name else None)
        for name, most in goal.at_most.items():
            yield figures[name] <= most or (None if "lowest" in name or name == "mean_speed" else False)

    def progress(self) -> tuple[str, float]:
        """Return a line for the driver, and how near gold the score is, from 0 to 1."""
        if lost := self.lost():
            return f"✖ Missed: {lost[0]}", 0.0
        goal, score = self.goal, self.score
        medal = goal.medal_for(score)
        aim = MEDALS[min(MEDALS.index(medal) + 1, 2)] if medal else MEDALS[0]
        wanted, share = f"{aim} {goal.threshold_text(aim)}", goal.share(score)
        if medal == "gold" and (still_open := self.unmet()):  # A full meter would say that gold is won.
            wanted, share = f"now {still_open[0]}", 0.9
        return f"{goal.scored.label} {goal.scored.text(score)}  ·  {wanted}", share
