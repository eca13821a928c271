"""What `anticipating` is doing, and every way in which that changes."""

from enum import Enum, auto
from typing import NamedTuple

from controllers.planning.gaps import Choice


class Mode(Enum):
    SEEKING = auto()  # No gap is in sight. C keeps behind whatever is ahead, and waits for one.
    LINING_UP = auto()  # C speeds up or slows down for the gap that it has chosen.
    CROSSING = auto()  # C heads for the target lane.
    MAKING_ROOM = auto()  # H closes every gap, so CAV 1 slows down in front of H, and C passes both.
    WAITING_OUT = auto()  # H closes every gap, and no CAV 1 can help. C drives on until H lets go.
    PASSING = auto()  # C heads for the target lane, ahead of CAV 1.
    MERGED = auto()  # C cruises in the target lane.

    @property
    def crosses(self) -> bool:
        return self in (Mode.CROSSING, Mode.PASSING, Mode.MERGED)

    @property
    def needs_room(self) -> bool:
        """Whether CAV 1 is slowing for C."""
        return self in (Mode.MAKING_ROOM, Mode.PASSING)

    @property
    def shuns_the_driver(self) -> bool:
        """Whether a gap next to H counts only once it is really there."""
        return self.needs_room or self is Mode.WAITING_OUT


class Signs(NamedTuple):
    """All that a change of mode depends on."""

    choice: Choice
    shadowed: bool  # H is keeping pace with C
    blocked: bool  # It has for longer than C's patience, and the gap is not coming.
    mirrored: bool  # Its gaps have moved away again and again.
    can_be_helped: bool  # CAV 1 is placed to make room.


def next_mode(mode: Mode, signs: Signs) -> Mode:
    choice = signs.choice
    if choice.gap == "merged":
        return Mode.MERGED
    if choice.crossing:
        return Mode.PASSING if mode.needs_room and choice.gap == "ahead-of-1" else Mode.CROSSING
    if signs.shadowed and signs.can_be_helped and (signs.blocked or mode.shuns_the_driver):
        return Mode.MAKING_ROOM
    if signs.shadowed and (signs.mirrored or mode is Mode.WAITING_OUT):
        return Mode.WAITING_OUT
    return Mode.SEEKING if choice.gap == "none" else Mode.LINING_UP
