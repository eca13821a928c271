"""The parameters that a controller may know. configs/default.yaml gives each one's value, unit and meaning."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from decimal import Decimal
from functools import cached_property
from numbers import Real
from typing import Annotated, TypeVar

from controllers.roles import PAIRS
from controllers.vehicle import Control, clip

T = TypeVar("T")


class FrozenMap(dict[str, T]):
    """A mapping inside frozen settings, which must be hashable."""

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))


@dataclass(frozen=True, slots=True)
class Range:
    """The values that a number may take, both ends included."""

    low: float
    high: float


Speed = Annotated[float, Range(0, 100)]
Accel = Annotated[float, Range(0.1, 50)]
Brake = Annotated[float, Range(-50, -0.1)]
Angle = Annotated[float, Range(0.01, 1.5)]
Distance = Annotated[float, Range(0, 200)]
Duration = Annotated[float, Range(0.001, 60)]
Weight = Annotated[float, Range(1e-4, 1e6)]
Threshold = Annotated[float, Range(1e-4, 10)]
Headway = Annotated[float, Range(0.05, 5)]
Clearance = Annotated[float, Range(0.01, 1)]
Gain = Annotated[float, Range(0.01, 100)]


@dataclass(frozen=True, slots=True)
class _Section:
    def __post_init__(self) -> None:
        """Make a real number of any type a plain float, since the QP needs all its digits."""
        for each in fields(self):
            value = getattr(self, each.name)
            if type(value) not in (float, int, bool) and isinstance(value, Real | Decimal):
                object.__setattr__(self, each.name, float(value))


@dataclass(frozen=True, slots=True)
class Road(_Section):
    lane_width: Annotated[float, Range(2.5, 6)]
    shoulder: Annotated[float, Range(0.5, 3)]

    def nearer_lane(self, y: float) -> float:
        """Return the centre of the lane that holds y."""
        return self.lane_width if y > 0.5 * self.lane_width else 0.0


@dataclass(frozen=True, slots=True)
class Vehicle(_Section):
    wheelbase: Annotated[float, Range(1, 10)]
    length: Annotated[float, Range(2, 12)]
    width: Annotated[float, Range(1, 2.5)]


class Actuators:
    """The limits (5) that any car's settings have."""

    __slots__ = ()
    max_speed: float
    min_accel: float
    max_accel: float
    max_steer: float

    def clip(self, control: tuple[float, float]) -> Control:
        accel, steer = control
        return Control(clip(accel, self.min_accel, self.max_accel), clip(steer, -self.max_steer, self.max_steer))


@dataclass(frozen=True, slots=True)
class Cav(_Section, Actuators):
    min_speed: Speed
    max_speed: Speed
    desired_speed: Speed
    min_accel: Brake
    max_accel: Accel
    max_steer: Angle
    max_lateral_accel: Annotated[float, Range(0.5, 1000)] | None


@dataclass(frozen=True, slots=True)
class PairSafety(_Section):
    """What differs for one pair's CBF. None leaves a constant as it is for all."""

    headway: Headway | None = None
    clearance: Clearance | None = None
    gain: Gain | None = None


Pairs = FrozenMap[PairSafety]  # by the names in PAIRS


@dataclass(frozen=True)
class Safety(_Section):
    """The constants of the CBFs. Those with the traffic, the speed range and the road's edges use the first three."""

    headway: Headway
    clearance: Clearance
    gain: Gain  # of the linear class-K function
    pairs: Pairs = field(default_factory=Pairs)

    def __post_init__(self) -> None:
        """List all four pairs, in order, so that settings that mean the same are equal."""
        super().__post_init__()
        pairs = FrozenMap(dict.fromkeys(PAIRS, PairSafety()))
        for name, own in self.pairs.items():
            if name not in PAIRS:
                raise ValueError(f"safety.pairs: no pair is called {name!r}; expected one of {', '.join(PAIRS)}")
            pairs[name] = PairSafety(**own) if isinstance(own, Mapping) else own
        object.__setattr__(self, "pairs", pairs)

    def between(self, one: str, other: str) -> "Safety":
        """Return the constants in force between two cars, named as "C" or "T4" are, in either order."""
        return self._by_cars.get((one, other), self)

    @cached_property
    def of_pairs(self) -> tuple["Safety", ...]:
        """The constants in force for each of PAIRS, in that order."""
        return tuple(
            Safety(
                self.headway if own.headway is None else own.headway,
                self.clearance if own.clearance is None else own.clearance,
                self.gain if own.gain is None else own.gain,
            )
            for own in self.pairs.values()
        )

    @cached_property
    def _by_cars(self) -> dict[tuple[str, str], "Safety"]:
        both = zip(PAIRS.values(), self.of_pairs, strict=True)
        return {cars: own for (one, other), own in both for cars in ((one, other), (other, one))}


@dataclass(frozen=True, slots=True)
class PerGoal(_Section):
    merger_speed: Weight
    partner_speed: Weight
    merger_lane: Weight
    partner_lane: Weight


@dataclass(frozen=True, slots=True)
class Qp(_Section):
    solver: str
    merger_effort: Weight
    partner_effort: Weight
    goal_weight: PerGoal
    goal_rate: PerGoal


@dataclass(frozen=True, slots=True)
class PerState(_Section):
    x: Threshold
    y: Threshold
    theta: Threshold
    v: Threshold


@dataclass(frozen=True, slots=True)
class Events:
    state_box: PerState
    error_bound: PerState
    rate_bound: PerState
    travelling: bool
    max_per_tick: Annotated[int, Range(1, 2000)]


@dataclass(frozen=True, slots=True)
class Fallback(_Section):
    max_lateral_accel: Accel
    standstill_gap: Distance


@dataclass(frozen=True, slots=True)
class Manoeuvre(_Section):
    time_limit: Annotated[float, Range(0.1, 600)]
    tolerance: Annotated[float, Range(0.01, 1)]
    run_on: Annotated[float, Range(0, 600)]


@dataclass(frozen=True, slots=True)
class TimeDriven(_Section):
    period: Duration


@dataclass(frozen=True, slots=True)
class Anticipating(_Section):
    period: Annotated[float, Range(0.02, 0.5)]
    planned_lateral_accel: Accel
    max_lateral_accel: Accel
    gap_margin: Distance
    time_cost: Weight
    switch_cost: Annotated[float, Range(0, 1000)]
    patience: Duration
    max_jerk: Annotated[float, Range(0.5, 1000)] = 4.5
    warning: Annotated[float, Range(0, 60)] = 0.0
    follower_headway: Annotated[float, Range(0, 5)] = 0.0


@dataclass(frozen=True, slots=True)
class GuardSettings(_Section):
    """The defaults stand here too, so that Guard() needs no file. A test keeps the two the same."""

    enabled: bool = False
    guardian: bool = False
    foresight: bool = True
    hold: Annotated[float, Range(0.001, 0.5)] = 0.05
    rate: Annotated[float, Range(0.1, 100)] = 5.0
    grip: Accel = 8.0
    side_margin: Annotated[float, Range(0, 2)] = 0.25
    gap_margin: Distance = 1.0
    brake_share: Annotated[float, Range(0.1, 1)] = 0.95
    own_reaction: Annotated[float, Range(0, 5)] = 0.1
    others_reaction: Annotated[float, Range(0, 5)] = 0.5
    others_brake: Accel = 7.7
    others_accel: Annotated[float, Range(0, 50)] = 4.0
    others_drift: Annotated[float, Range(0, 10)] = 2.0
    noise: Annotated[float, Range(0, 10)] | None = None
    delay: Annotated[float, Range(0, 5)] | None = None
    deviations: Annotated[float, Range(0, 10)] = 3.0


@dataclass(frozen=True, slots=True)
class ControlSettings:
    """What a controller is built from: the sections of configs/default.yaml from `road` to `guard`.

    It holds nothing about the human or the disturbances.
    """

    road: Road
    vehicle: Vehicle
    cav: Cav
    safety: Safety
    qp: Qp
    events: Events
    fallback: Fallback
    manoeuvre: Manoeuvre
    time_driven: TimeDriven
    anticipating: Anticipating
    guard: GuardSettings = GuardSettings()
