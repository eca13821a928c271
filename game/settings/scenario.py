"""A scenario: the road, who is on it at the start, and what each seed draws. docs/settings.md explains each key."""

from dataclasses import dataclass, field, replace
from typing import Annotated, Any, Literal, Self

from controllers.bodies import LONGEST, Body
from controllers.road import FAR, Closure, Roadway
from controllers.roles import HUMAN, MERGER, PARTNER, ROLES, SLOW
from controllers.settings import Distance, FrozenMap, Range, Speed, Vehicle
from game.errors import InputError
from game.settings.schema import UNWRITTEN

MAX_LANES, MAX_CARS, MAX_CLOSURES = 6, 1000, 100

Place = Annotated[float, Range(-FAR, FAR)]
Offset = Annotated[float, Range(-10, 40)]
Heading = Annotated[float, Range(-0.5, 0.5)]
Lane = Annotated[int, Range(-100, 100)]  # Whether it exists is checked against the road, with a better message.
Number = Annotated[float, Range(-FAR, FAR)]


@dataclass(frozen=True, slots=True)
class Start:
    """Where a car begins. Unless y is given, loading puts it on its lane's centre, whatever the lanes' width."""

    x: Place
    y: Offset = 0.0
    theta: Heading = 0.0
    v: Speed = 0.0
    lane: Lane | None = field(default=None, compare=False, metadata=UNWRITTEN)  # None: the usual one for its role
    _y_given: bool = field(default=False, compare=False, repr=False, metadata=UNWRITTEN)

    @staticmethod
    def _completed(written: dict[str, Any]) -> dict[str, Any]:
        """Let whichever of lane and y was written last decide."""
        if written.get("lane") is not None:
            if "y" in written:
                raise InputError("give lane or y, not both")
            return written | {"_y_given": False}
        return written | {"lane": None, "_y_given": True} if "y" in written else written

    def lane_on(self, road: Roadway, usual: int = 0) -> int:
        return road.lane_at(self.y) if self._y_given else usual if self.lane is None else self.lane

    def placed(self, road: Roadway, usual: int = 0) -> Self:
        return self if self._y_given else replace(self, y=road.centre(self.lane_on(road, usual)))


@dataclass(frozen=True, slots=True)
class Car(Start):
    """A car or truck of the traffic."""

    length: Annotated[float, Range(1, LONGEST)] | None = None  # None: vehicle.length
    width: Annotated[float, Range(0.5, 3.5)] | None = None
    driver: Literal["idm", "steady"] = "idm"
    desired_speed: Speed | None = None  # of an idm driver. None: traffic.desired_speed, varied by seed
    # A steady driver reacts to nothing. It holds accel until its speed reaches either end, and moves to to_lane.
    accel: Annotated[float, Range(-20, 20)] = 0.0
    min_speed: Speed = 0.0
    max_speed: Speed = 100.0
    to_lane: Lane | None = None

    def body(self, number: int, usual: Vehicle) -> Body:
        """Return it as the car T1, T2, … of that number."""
        length, width = self.length or usual.length, self.width or usual.width
        return Body(self.x, self.y, self.theta, self.v, length, width, f"T{number}")


@dataclass(frozen=True, slots=True)
class Closed:
    lane: Lane
    from_: Place = -FAR
    to: Place = FAR


@dataclass(frozen=True, slots=True)
class Spread:
    x: Distance
    v: Speed


@dataclass(frozen=True, slots=True)
class Draw:
    """A number that each seed draws anew, uniformly."""

    low: Number
    high: Number
    chance: Annotated[float, Range(0, 1)] = 1.0  # that it is drawn at all, and not left as written


@dataclass(frozen=True, slots=True)
class Scenario:
    name: str
    description: str
    merger: Start
    partner: Start | Literal["absent"]
    human: Start | Literal["absent"]
    slow: Start | Literal["absent"]
    spread: Spread
    lanes: Annotated[int, Range(1, MAX_LANES)] = 2
    target_lane: Lane = 1
    closed: tuple[Closed, ...] = ()
    cars: tuple[Car, ...] = ()
    density: Annotated[float, Range(0, 140)] = 0.0  # [1/km] in each lane
    draw: FrozenMap[Draw] = field(default_factory=FrozenMap)  # by dotted key, such as merger.v or cars.2.x
    endless: bool = False  # one merge after another, until manoeuvre.time_limit
    # Laid over the other settings when the scenario is loaded, and from then on part of those.
    settings: dict[str, object] = field(default_factory=dict, compare=False, metadata=UNWRITTEN)

    def starts(self) -> dict[str, Start]:
        """Return the start of each role that is present, by the car's name."""
        return {name: start for name, role in ROLES.items() if (start := getattr(self, role)) != "absent"}

    def road(self, lane_width: float) -> Roadway:
        return Roadway(self.lanes, lane_width, tuple(Closure(each.lane, each.from_, each.to) for each in self.closed))

    def merge_lanes(self, lane_width: float) -> tuple[int, int]:
        """Return the lane that C leaves, and its target. On a road of one lane, C is where it wants to be."""
        if self.lanes == 1:
            return -1, 0
        own, target = self.road(lane_width).lane_at(self.merger.y), self.target_lane
        if own == target:  # C begins past the line.
            right_of_centre = self.merger.y <= target * lane_width
            own = target - 1 if (right_of_centre and target > 0) or target == self.lanes - 1 else target + 1
        return own, target

    def placed(self, lane_width: float) -> "Scenario":
        """Return it with every y worked out. Unless told otherwise, U is in C's lane, and CAV 1 and H in its target."""
        road = self.road(lane_width)
        own, target = self.merger.lane_on(road), self.target_lane if self.lanes > 1 else 0
        usual = {MERGER: 0, PARTNER: target, HUMAN: target, SLOW: 0 if own == target else own}
        starts: dict[str, Any] = {ROLES[name]: at.placed(road, usual[name]) for name, at in self.starts().items()}
        return replace(self, **starts, cars=tuple(car.placed(road) for car in self.cars))

    def bodies(self, vehicle: Vehicle) -> list[Body]:
        """Return every car as written: the roles, and then the traffic."""
        roles = [
            Body(start.x, start.y, start.theta, start.v, vehicle.length, vehicle.width, name)
            for name, start in self.starts().items()
        ]
        return roles + [car.body(number, vehicle) for number, car in enumerate(self.cars, 1)]

    @property
    def has_traffic(self) -> bool:
        return bool(self.cars or self.density)

    @property
    def is_the_papers_kind(self) -> bool:
        """Whether it has the paper's four cars and no others, on two open lanes."""
        plain_road = (self.lanes, self.target_lane, self.closed) == (2, 1, ())
        return plain_road and len(self.starts()) == len(ROLES) and not self.has_traffic
