"""The immutable snapshots that a round produces: one Frame a tick, and a Result."""

from math import inf
from typing import Literal, NamedTuple

import msgspec

from controllers.bodies import Body
from controllers.decision import Intervention, Plan
from controllers.paper.ellipses import BARRIER_NAMES, Barriers
from controllers.planning.reading import Reading
from controllers.roles import ROLES
from controllers.settings import Vehicle
from controllers.vehicle import Control, VehicleState
from game.drivers.moves import Moves
from game.drivers.steering import DeviceInput
from game.sim.pace import Pause
from game.sim.referee import Blame

Cause = Literal["start", "error", "rate", "box", "timer"]
Status = Literal["feasible", "infeasible", "solver-error", "event-limit"]
Side = Literal["ahead", "behind"]
Outcome = Literal["ahead", "behind", "merged", "aborted", "interrupted", "collision", "finished"]


class Event(NamedTuple):
    """One QP, or the moment at which the limit on events in a tick was reached."""

    t: float  # [s]
    cause: Cause
    status: Status


class Contact(msgspec.Struct, frozen=True):
    """What follows blame is None where no referee was asked: for two cars that react to nothing, and in old logs."""

    t: float  # [s]
    cars: tuple[str, str]
    blame: Blame
    culprit: str | None = None
    cause: str | None = None
    reaction: float | None = None  # [s] the longest with which the follower could have stayed clear
    hazard: str | None = None  # what it had to react to. Both are None unless one ran into the back of the other.


class Run(NamedTuple):
    """How an endless run stands."""

    score: float
    distance: float  # [m] that H has come
    merges: int  # in which C has arrived
    tries: int  # begun, the present one included


class Handover(NamedTuple):
    """The role of C passing to another car, which begins a new merge."""

    former: VehicleState  # the car that was C until now
    became: str  # its name in the traffic, from now on
    was: str  # the new C's name in the traffic, until now


class Frame(NamedTuple):
    """The cars at time t, and what happened in the tick that ended then. All is in the road's frame.

    A role that is absent is None, and a barrier with it is infinite.
    """

    t: float  # [s]
    merger: VehicleState
    partner: VehicleState | None
    human: VehicleState | None
    slow: VehicleState | None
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
    traffic: Moves | None = None  # those in force from t on
    traffic_barrier: float = inf  # the lowest between a CAV and any other car
    lowest_traffic: float = inf  # so far
    guarded: tuple[Intervention, ...] = ()
    human_wish: Control | None = None  # what H's driver asked for, if the guardian changed it
    contacts: tuple[Contact, ...] = ()  # that began in this tick
    target: float | None = None  # [m] the y that C wants. Every frame of a round or of a log has it.
    run: Run | None = None  # of an endless scenario
    handover: Handover | None = None  # in the first frame of each merge after the first
    merger_input: DeviceInput | None = None  # These two are as device_input and human_wish, for a person in C.
    merger_wish: Control | None = None

    def roles(self, vehicle: Vehicle) -> list[Body]:
        """Return those of C, 1, H and U that are present, in that order."""
        cars = zip(ROLES, (self.merger, self.partner, self.human, self.slow), strict=True)
        return [Body(*car, vehicle.length, vehicle.width, name) for name, car in cars if car]

    def bodies(self, vehicle: Vehicle, near: tuple[float, float] | None = None) -> list[Body]:
        """Return the roles and then the traffic: all of it, or at least that within near = (x, reach)."""
        if (moves := self.traffic) is None:
            return self.roles(vehicle)
        cars = moves.candidates(self.t, *near) if near else moves.cars
        return self.roles(vehicle) + [car.after(self.t - moves.since) for car in cars]


def finite(barrier: float) -> float | None:
    return None if barrier == inf else barrier


def by_pair(values: Barriers) -> dict[str, float | None]:
    return dict(zip(BARRIER_NAMES, map(finite, values), strict=True))


# The keys of a Result that tell of the window and the person at it. No episode knows them, so none can check them.
AT_THE_WINDOW = ("devices", "views", "pauses", "slowest_pace", "detail_shed")


class Result(msgspec.Struct, frozen=True, kw_only=True):
    """How a round went. docs/logs.md explains each field."""

    outcome: Outcome
    t_f: float | None
    energy: float
    min_b: dict[str, float | None]
    min_b_manoeuvre: dict[str, float | None]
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
    traffic_contacts: int = 0
    score: float | None = None  # of a challenge, or of an endless run
    medal: Literal["bronze", "silver", "gold"] | None = None
    distance: float | None = None  # These three are of an endless run.
    merges: int | None = None
    merges_tried: int | None = None
    devices: tuple[str, ...] = ()
    views: tuple[str, ...] = ()
    pauses: tuple[Pause, ...] | None = None  # These two are None if it was not run in real time, and before 0.3.
    slowest_pace: float | None = None
    detail_shed: int | None = None  # None if it was not drawn, and before 0.3

    def with_run(self, run: Run | None) -> "Result":
        """Return it with the figures of an endless run, if it is of one."""
        if run is None:
            return self
        return msgspec.structs.replace(
            self, score=run.score, distance=run.distance, merges=run.merges, merges_tried=run.tries
        )

    @property
    def infeasible(self) -> bool:
        """Whether any QP had no answer, or the limit on events was reached, which counts the same."""
        return bool(self.qp_infeasible or self.event_limit_ticks)

    @property
    def lowest_barrier(self) -> float:
        """The lowest of all, traffic included; infinite if there is none."""
        return min((value for value in (*self.min_b.values(), self.min_b_traffic) if value is not None), default=inf)

    @property
    def violated(self) -> bool:
        """Whether any barrier went below zero."""
        return self.lowest_barrier < 0.0
