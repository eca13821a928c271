"""What a study hides is taken out of the frames, so that no picture, warning, sound or rumble can tell of it."""

from collections.abc import Sequence
from math import inf
from typing import Any, NamedTuple

from controllers.paper.ellipses import Barriers
from game.sim.frame import Frame

_TELLTALES = frozenset(("plan", "events", "status"))  # overlays that differ from one controller to the next


class Veil(NamedTuple):
    """Each flag is true for what is hidden. The cars, and their contacts, never are."""

    ellipses: bool = False  # where they are. They are not in the frames, so whoever works them out must ask.
    margin: bool = False  # b_CH, or with no H the lowest barrier
    other_barriers: bool = False
    controller: bool = False  # its QPs, its plan and its guard
    outcome: bool = False  # whether C has arrived
    own: tuple[str, ...] = ()  # the cars that people drive, whose guard they may still be told of

    def over(self, frame: Frame) -> Frame:
        hidden: dict[str, Any] = {}
        if self.margin or (self.other_barriers and frame.human):
            for name, (c_h, *_) in (("barriers", frame.barriers), ("lowest", frame.lowest)):
                hidden[name] = Barriers(inf if self.margin else c_h, inf, inf, inf)
            hidden |= {"traffic_barrier": inf, "lowest_traffic": inf}
        if self.controller:
            hidden |= dict.fromkeys(("estimate", "fallback", "held_by", "reading", "plan"))
            guarded = tuple(each for each in frame.guarded if each.car in self.own)
            hidden |= {"events": (), "feasible": True, "guarded": guarded}
        if self.outcome and frame.t_f is not None and not frame.run:
            hidden |= dict.fromkeys(("t_f", "side", "target"))  # With a target and no t_f, C would signal again.
        return frame._replace(**hidden)


NO_VEIL = Veil()


def shown_overlays(overlays: Sequence[str], *, blind: bool) -> frozenset[str]:
    return frozenset(overlays) - (_TELLTALES if blind else frozenset())


def veil_for(shown: frozenset[str], *, blind: bool, outcome_shown: bool, own: tuple[str, ...]) -> Veil:
    """An ellipse tells of its barrier by its colour, so a barrier is hidden only if the ellipses are too."""
    barriers = not shown & {"ellipses", "barriers"}
    return Veil("ellipses" not in shown, barriers and "margin" not in shown, barriers, blind, not outcome_shown, own)


class Veiled(Sequence[Frame]):
    """A list of frames, which may still be growing, as it is seen through a veil."""

    def __init__(self, frames: Sequence[Frame], veil: Veil) -> None:
        self._frames, self._veil = frames, veil

    def __len__(self) -> int:
        return len(self._frames)

    def __getitem__(self, index: Any) -> Any:
        found = self._frames[index]
        return [*map(self._veil.over, found)] if isinstance(index, slice) else self._veil.over(found)
