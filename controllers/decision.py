"""What a controller hands back: the controls, how long they hold, and how its QP went."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, Protocol

from controllers.guard.allowed import Room
from controllers.paper.events import Bounds
from controllers.roles import MERGER, PARTNER
from controllers.scene import Scene
from controllers.unpacking import Unpackable
from controllers.vehicle import Control

QpStatus = Literal["feasible", "infeasible", "solver-error"]
Gap = Literal["behind", "ahead", "ahead-of-1", "traffic", "none", "merged"]
Waypoint = tuple[float, float, float]  # [s, m, m] t, x, y


class Plan(NamedTuple):
    """What a planning controller means to do, for the screen and the log."""

    gap: Gap  # "behind" or "ahead" of H, "ahead-of-1", in "traffic", "none" in sight, or "merged"
    path: tuple[Waypoint, ...]  # where C means to be, as (t, x, y)


class Intervention(NamedTuple):
    """The guard changed a control."""

    car: str  # its name
    room: Room  # the one that was closing
    other: str  # the name of the body that it is a room to; empty for the road's edge and the car's conduct


@dataclass(frozen=True)
class Decision(Unpackable):
    """Controls that hold until a time or until a bound is reached, whichever comes first.

    With neither, they hold until the next tick. It unpacks into all but `guarded`.
    """

    merger: Control  # C's
    partner: Control  # CAV 1's, which is ignored if it is absent
    until: float | None = None  # [s] when to call the controller again
    bounds: Bounds | None = None  # the triggering events, just before any of which it is called again
    status: QpStatus | None = None  # "feasible", "infeasible" or "solver-error"; None if no QP was solved
    held_by: str | None = None  # the constraint that holds C back, going by the multipliers
    fallback: str | None = None  # the cars that drive by the fallback rule: one's name, or "both"
    plan: Plan | None = None  # to be drawn and logged
    guarded: tuple[Intervention, ...] = ()  # where the guard changed a control

    _fields = ("merger", "partner", "until", "bounds", "status", "held_by", "fallback", "plan")
    _keywords = ("guarded",)

    @property
    def controls(self) -> dict[str, Control]:
        """The two controls, by the cars' names."""
        return {MERGER: self.merger, PARTNER: self.partner}


class Controller(Protocol):
    """Drives both CAVs for one round. It is built from a ControlSettings."""

    def control(self, scene: Scene) -> Decision | Sequence[Sequence[float]]:
        """Return a Decision, or just ((accel_C, steer_C), (accel_1, steer_1))."""
