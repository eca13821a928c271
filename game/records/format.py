"""The log: a header line, one line a tick, and a summary. docs/logs.md describes each field.

A round of the paper's four cars on two lanes is version 1. Any other is version 2, or 3 if a person drives C.
"""

from math import inf
from typing import Any

import msgspec

from controllers.decision import Intervention, Plan
from controllers.paper.ellipses import Barriers
from controllers.planning.reading import Reading
from controllers.roles import HUMAN, MERGER, PARTNER, SLOW, Drivable
from controllers.vehicle import Control, VehicleState
from game.drivers.moves import Moves
from game.drivers.steering import DeviceInput
from game.records.packed import PackedMoves, StoredCar
from game.sim.frame import Contact, Event, Frame, Handover, Result, Run, Side, finite

FORMAT = "safemerge-log"
VERSION = 3
SUFFIXES = (".jsonl", ".jsonl.gz")
SCRIPTED = "scripted"  # the device of a round that no person drove


_FourBarriers = tuple[float | None, float | None, float | None, float | None]  # JSON has null for infinity.


def drivable(*, merger: bool, human: bool) -> tuple[Drivable, ...]:
    cars: dict[Drivable, bool] = {MERGER: merger, HUMAN: human}
    return tuple(car for car, chosen in cars.items() if chosen)


class Parent(msgspec.Struct, frozen=True):
    """The log that a round took over from."""

    log: str  # its file name
    tick: int  # the last that the two share
    followed: bool = False  # whether the CAVs were put where it has them, an earlier revision having driven them


class StudyStep(msgspec.Struct, frozen=True, kw_only=True):
    """A round's place in a study."""

    name: str
    study_id: str
    participant: str
    step: int  # from 1, in the participant's own order
    block: int  # from 1; 0 for practice
    repeat: int  # from 1
    practice: bool
    in_h: str | None = msgspec.field(name="in_H", default=None)  # For a pair, who had each seat.
    in_c: str | None = msgspec.field(name="in_C", default=None)


class Header(msgspec.Struct, frozen=True, kw_only=True, tag="header"):
    format: str = FORMAT
    version: int = 1
    created: str
    seed: int
    controller: str
    driver: str | None  # None if a person drove
    role: str
    device: str
    outside_guarantee: bool
    versions: dict[str, str]
    parent: Parent | None = None
    study: StudyStep | None = None
    driver_kind: str | None = None  # "script", "recording", "log" or "plug-in"; None for a person, and before 0.2
    revision: int = 1  # of the controller
    traffic: str | None = None  # the file of recorded traffic, whose every move is then in the log
    challenge: dict[str, Any] | None = None
    referee: int = 1  # the revision of the rule for blame
    guard: int = 1  # the revision of the guard, whether or not the round had one
    merger_device: str | None = None  # as `device` is for H; None if a controller drove C
    view: str | None = None  # the one that the round began in; None with no window and no protocol, and before 0.3
    scoring: int = 1  # the revision of the rule for an endless run's score
    settings: dict[str, Any]

    @property
    def scripted(self) -> bool:
        """Whether no person drove H."""
        return self.driver is not None or self.device == SCRIPTED

    @property
    def person_in_c(self) -> bool:
        """Whether a person drove C, or a script in a person's place."""
        return self.merger_device is not None

    @property
    def people(self) -> tuple[Drivable, ...]:
        """The names of the cars that people drove."""
        return drivable(merger=self.merger_device not in (None, SCRIPTED), human=not self.scripted)

    @property
    def drivers(self) -> tuple[str, str]:
        """Who drove C, and who H, in a word or two each."""
        in_c = "stand-in" if self.merger_device == SCRIPTED else f"person, {self.merger_device}"
        return in_c if self.person_in_c else self.controller, self.driver or self.device


class Tick(msgspec.Struct, omit_defaults=True, tag="tick", gc=False):
    t: float
    merger: VehicleState = msgspec.field(name=MERGER)
    partner: VehicleState | None = msgspec.field(name=PARTNER)
    human: VehicleState | None = msgspec.field(name=HUMAN)
    slow: VehicleState | None = msgspec.field(name=SLOW)
    merger_control: Control = msgspec.field(name="u_C")
    partner_control: Control = msgspec.field(name="u_1")
    human_control: Control = msgspec.field(name="u_H")
    barriers: _FourBarriers = msgspec.field(name="b")
    lowest: _FourBarriers = msgspec.field(name="min_b")
    energy: float
    device_input: DeviceInput | None = msgspec.field(name="input", default=None)
    estimate: VehicleState | None = None
    events: tuple[Event, ...] = ()
    feasible: bool = True
    fallback: str | None = None
    held_by: str | None = None
    t_f: float | None = None
    side: Side | None = None
    reading: Reading | None = None  # These two are written only when they change.
    plan: Plan | None = None
    cars: list[StoredCar] | None = None  # written each time that the traffic has planned
    traffic_barrier: float | None = msgspec.field(name="b_traffic", default=None)
    lowest_traffic: float | None = msgspec.field(name="min_b_traffic", default=None)
    guarded: tuple[Intervention, ...] = msgspec.field(name="guard", default=())
    human_wish: Control | None = msgspec.field(name="wish_H", default=None)
    contacts: tuple[Contact, ...] = ()
    target: float | None = None  # These three are of an endless run. It is written when a merge begins,
    run: Run | None = None  # and this when it changes.
    handover: Handover | None = None
    merger_input: DeviceInput | None = msgspec.field(name="input_C", default=None)
    merger_wish: Control | None = msgspec.field(name="wish_C", default=None)


class Summary(Result, frozen=True, kw_only=True, tag="summary"):
    pass


def stored_traffic(moves: Moves | None) -> list[StoredCar]:
    """Return the traffic as a log holds it: to a millimetre, and angles to match."""
    if not (moves and moves.cars):
        return []
    x, y, theta, v, length, width, names, accel, curvature, signals, _ = zip(*moves.cars, strict=True)
    digits = ((x, 3), (y, 3), (theta, 4), (v, 3), (length, 3), (width, 3), (accel, 3), (curvature, 5))
    return list(
        zip(names, *([round(each, places) for each in column] for column, places in digits), signals, strict=True)
    )


def to_tick(frame: Frame, previous: Frame | None) -> Tick:
    fields: dict[str, Any] = frame._asdict()
    moves = fields.pop("traffic")
    if moves and not (previous and previous.traffic is moves):
        fields["cars"] = stored_traffic(moves)
    if previous and previous.reading == frame.reading:
        fields["reading"] = None
    if previous and previous.plan == frame.plan:
        fields["plan"] = None
    if previous and previous.run == frame.run:
        fields["run"] = None
    if not frame.run or (previous and not frame.handover):
        fields["target"] = None
    fields["traffic_barrier"], fields["lowest_traffic"] = finite(frame.traffic_barrier), finite(frame.lowest_traffic)
    return Tick(**fields)


def to_frame(tick: Tick, previous: Frame | None) -> Frame:
    fields = msgspec.structs.asdict(tick)
    if (cars := fields.pop("cars")) is not None:
        fields["traffic"] = PackedMoves(tick.t, cars)
    if previous:
        fields["reading"], fields["run"] = tick.reading or previous.reading, tick.run or previous.run
        fields["plan"] = tick.plan or (None if tick.handover else previous.plan)
        fields["target"] = previous.target if tick.target is None else tick.target
        fields.setdefault("traffic", previous.traffic)
    for name in ("barriers", "lowest"):
        values = fields[name]
        fields[name] = Barriers._make(map(_or_infinite, values) if None in values else values)
    for name in ("traffic_barrier", "lowest_traffic"):
        fields[name] = _or_infinite(fields[name])
    return Frame(**fields)


def _or_infinite(barrier: float | None) -> float:
    return inf if barrier is None else barrier
