"""Two players' match: who wins a round, and the tally.

C wins by getting in, and H by playing its role, so a round may have two winners or none. Each also gains by denying the
other, and that is the game. A contact overrules all this: its culprit loses, and the other wins.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from controllers.roles import HUMAN, MERGER, Drivable
from game.play.figures import Figures
from game.settings.model import Settings
from game.sim.frame import Frame, Result

CHANGES = 4  # of mind, for a hesitant H
MERGERS_TASK = "Get into the middle of the next lane."
TERMS = "Each win is a point, and both can win. Whoever causes a contact loses. A broken ellipse costs nothing."


class Task(NamedTuple):
    """What H must do to have played a role."""

    brief: str
    aim: str  # after "H wins by"
    done: str
    missed: str
    holds: Callable[[Result, int], bool]  # given H's changes of mind


TASKS = {
    "aggressive": Task(
        "Do not let C in ahead of you. Better still, keep it out.",
        "not letting C in ahead",
        "did not let C in ahead",
        "let C in ahead",
        lambda result, _: result.side != "ahead",
    ),
    "hesitant": Task(
        f"Speed up, back off: change your mind {CHANGES} times before C is in.",
        f"{CHANGES} changes of mind before C is in",
        "kept changing their mind",
        f"changed their mind fewer than {CHANGES} times",
        lambda _, changes: changes >= CHANGES,
    ),
    "conservative": Task(
        "Let C in ahead of you. It may try to slip in behind.",
        "letting C in ahead",
        "let C in ahead",
        "did not get C in ahead",
        lambda result, _: result.side == "ahead",
    ),
    "free": Task(
        "Keep C out until time is up.",
        "keeping C out",
        "kept C out",
        "did not keep C out",
        lambda result, _: result.t_f is None,
    ),
}


class Fate(NamedTuple):
    """How one car's player fared in a round."""

    won: bool
    why: str  # a clause, with the player as its subject


class Minds:
    """Counts H's changes of mind in a list of frames, which another thread may still be adding to."""

    def __init__(self, settings: Settings, frames: Sequence[Frame]) -> None:
        self._frames, self._figures, self._seen = frames, Figures(settings, frames[0]), 1

    def changes(self) -> int:
        for frame in self._frames[self._seen :]:
            self._figures.add(frame)
            self._seen += 1
        return int(self._figures["changes_of_mind"])


def judged(role: str, settings: Settings, frames: Sequence[Frame], result: Result) -> dict[Drivable, Fate]:
    """Judge a round that has ended by itself."""
    if contact := result.contact:
        culprit = None if contact.cause == "no-room" else contact.culprit
        if culprit not in (MERGER, HUMAN):
            return dict.fromkeys((MERGER, HUMAN), Fate(False, "was not to blame for the contact"))
        guilty, clear = Fate(False, "caused the contact"), Fate(True, "was not to blame")
        return {MERGER: guilty if culprit == MERGER else clear, HUMAN: guilty if culprit == HUMAN else clear}
    task = TASKS[role]
    played = task.holds(result, Minds(settings, frames).changes())
    arrival = "never got in" if result.t_f is None else f"got in {result.side} after {result.t_f:.1f} s"
    return {MERGER: Fate(result.t_f is not None, arrival), HUMAN: Fate(played, task.done if played else task.missed)}


@dataclass(slots=True)
class Match:
    """The players are 0 and 1."""

    points: list[int] = field(default_factory=lambda: [0, 0])
    rounds: int = 0  # that have been judged

    @property
    def cars(self) -> tuple[Drivable, Drivable]:
        """Each player's, in the coming round."""
        return (HUMAN, MERGER) if self.rounds % 2 else (MERGER, HUMAN)

    @property
    def tally(self) -> str:
        return "{} : {}".format(*self.points)

    def count(self, fates: dict[Drivable, Fate]) -> None:
        """Add a round's points, and swap the seats."""
        self.points = [points + fates[car].won for points, car in zip(self.points, self.cars, strict=True)]
        self.rounds += 1
