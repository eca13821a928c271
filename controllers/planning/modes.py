"""What `anticipating` is doing, and every way in which that changes."""

from enum import Enum, auto
from typing import NamedTuple

from controllers.planning.gaps import Choice


class Mode(Enum):
    SEEKING = auto()  # No gap is in sight. C keeps behind whatever is ahead, and waits for one.
    LINING_UP = auto()  # C speeds up or slows down for the gap that it has chosen.
    CROSSING = auto()  # C heads for the target lane.
    MAKING_ROOM = auto()  # H closes every gap, so CAV 1 slows down in front of H, and C passes both.
    PASSING = auto()  # C heads for the target lane, ahead of CAV 1.
    MERGED = auto()  # C cruises in the target lane.

    @property
    def crosses(self) -> bool:
        return self in (Mode.CROSSING, Mode.PASSING, Mode.MERGED)

    @property
    def needs_room(self) -> bool:
        """Whether CAV 1 is slowing for C."""
        return self in (Mode.MAKING_ROOM, Mode.PASSING)


class Signs(NamedTuple):
    """All that a change of mode depends on."""

    choice: Choice
    blocked: bool  # H has kept pace with C for longer than C's patience, and CAV 1 is placed to help
    released: bool  # H has let go, or CAV 1 can no longer help


def next_mode(mode: Mode, signs: Signs) -> Mode:
    choice = signs.choice
    if choice.gap == "merged":
        return Mode.MERGED
    if choice.crossing:
        return Mode.PASSING if mode.needs_room and choice.gap == "ahead-of-1" else Mode.CROSSING
    if (mode.needs_room and not signs.released) or signs.blocked:
        return Mode.MAKING_ROOM
    return Mode.SEEKING if choice.gap == "none" else Mode.LINING_UP
