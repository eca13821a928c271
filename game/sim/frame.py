"""The immutable snapshots that a round produces: one Frame a tick, and a Result."""

from typing import Literal, NamedTuple

import msgspec

from controllers.decision import Plan
from controllers.paper.ellipses import Barriers
from controllers.planning.reading import Reading
from controllers.vehicle import Control, VehicleState
from game.drivers.steering import DeviceInput
from game.sim.contacts import Contact

Cause = Literal["start", "error", "rate", "box", "timer"]
Status = Literal["feasible", "infeasible", "solver-error", "event-limit"]
Side = Literal["ahead", "behind"]
Outcome = Literal["ahead", "behind", "aborted", "interrupted", "collision"]


class Event(NamedTuple):
    """One QP, or the moment at which the limit on events in a tick was reached."""

    t: float  # [s]
    cause: Cause
    status: Status


class Frame(NamedTuple):
    """The cars at time t, and what happened in the tick that ended then."""

    t: float  # [s]
    merger: VehicleState
    partner: VehicleState
    human: VehicleState
    slow: VehicleState
    merger_control: Control  # the last in force
    partner_control: Control
    human_control: Control  # the steering layer's output, or the driver's own
    barriers: Barriers
    lowest: Barriers  # so far, over every integration step
    energy: float  # [m²/s³] so far; it stops at t_f
    device_input: DeviceInput | None = None  # the steering layer's input
    estimate: VehicleState | None = None  # the adaptive model's H
    events: tuple[Event, ...] = ()
    feasible: bool = True  # False if any QP in force during the tick was not
    fallback: str | None = None
    held_by: str | None = None
    t_f: float | None = None  # [s] once C has arrived
    side: Side | None = None  # of H, at t_f
    reading: Reading | None = None
    plan: Plan | None = None


class Result(msgspec.Struct, frozen=True, kw_only=True):
    """How a round went. docs/logs.md explains each field."""

    outcome: Outcome
    t_f: float | None
    energy: float
    min_b: dict[str, float]
    min_b_manoeuvre: dict[str, float]
    qp_solves: int
    qp_infeasible: int
    peak_lateral_accel: float
    duration: float
    side: Side | None = None
    contact: Contact | None = None
    event_limit_ticks: int = 0
    violation_while_feasible: bool = False
    outside_guarantee: bool = False
    reading: dict[str, float] | None = None
    error: str | None = None
    min_b_traffic: float | None = None
    guard_time: float = 0.0
    min_ttc: float | None = None
    peak_jerk: float | None = None
    imposed_braking: float | None = None
    devices: tuple[str, ...] = ()

    @property
    def infeasible(self) -> bool:
        """Whether any QP had no answer, or the limit on events was reached, which counts the same."""
        return bool(self.qp_infeasible or self.event_limit_ticks)

    @property
    def violated(self) -> bool:
        """Whether any barrier went below zero."""
        return min(self.min_b.values()) < 0.0
