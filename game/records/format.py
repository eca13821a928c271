"""Version 1 of the log: a header line, one line a tick, and a summary. docs/logs.md describes each field."""

from typing import Any

import msgspec

from controllers.decision import Plan
from controllers.paper.ellipses import Barriers
from controllers.planning.reading import Reading
from controllers.vehicle import Control, VehicleState
from game.drivers.steering import DeviceInput
from game.sim.frame import Event, Frame, Result, Side

FORMAT = "safemerge-log"
VERSION = 1
SUFFIXES = (".jsonl", ".jsonl.gz")
SCRIPTED = "scripted"  # the device of a round that no person drove


class Parent(msgspec.Struct, frozen=True):
    """The log that a round took over from."""

    log: str  # its file name
    tick: int  # the last that the two share


class StudyStep(msgspec.Struct, frozen=True, kw_only=True):
    """A round's place in a study."""

    name: str
    study_id: str
    participant: str
    step: int  # from 1, in the participant's own order
    block: int  # from 1; 0 for practice
    repeat: int  # from 1
    practice: bool


class Header(msgspec.Struct, frozen=True, kw_only=True, tag="header"):
    format: str = FORMAT
    version: int = VERSION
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
    referee: int = 1  # the revision of the rule for blame
    settings: dict[str, Any]

    @property
    def scripted(self) -> bool:
        return self.driver is not None


class Tick(msgspec.Struct, omit_defaults=True, tag="tick", gc=False):
    t: float
    merger: VehicleState = msgspec.field(name="C")
    partner: VehicleState = msgspec.field(name="1")
    human: VehicleState = msgspec.field(name="H")
    slow: VehicleState = msgspec.field(name="U")
    merger_control: Control = msgspec.field(name="u_C")
    partner_control: Control = msgspec.field(name="u_1")
    human_control: Control = msgspec.field(name="u_H")
    barriers: Barriers = msgspec.field(name="b")
    lowest: Barriers = msgspec.field(name="min_b")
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


class Summary(Result, frozen=True, kw_only=True, tag="summary"):
    pass


def to_tick(frame: Frame, previous: Frame | None) -> Tick:
    tick = Tick(*frame)
    if previous and previous.reading == frame.reading:
        tick.reading = None
    if previous and previous.plan == frame.plan:
        tick.plan = None
    return tick


def to_frame(tick: Tick, previous: Frame | None) -> Frame:
    if previous:
        tick.reading, tick.plan = tick.reading or previous.reading, tick.plan or previous.plan
    return Frame._make(msgspec.structs.astuple(tick))
