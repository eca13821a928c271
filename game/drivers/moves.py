"""How the traffic moves. Every source of traffic plans a short period at a time, and hands back Moves.

Within a period each car holds an acceleration and a curvature, so its state is known exactly at any instant:

    ẋ = v cos θ        ẏ = v sin θ        θ̇ = κ v        v̇ = u, until it stops
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from math import cos, sin
from operator import attrgetter
from typing import NamedTuple, Protocol

from controllers.bodies import Body
from controllers.vehicle import arc, travel

PERIOD = 0.1  # [s] between plans, to the nearest whole number of ticks


class Move(NamedTuple):
    """A body at the start of a period, and what it does during it."""

    x: float  # [m]
    y: float  # [m]
    theta: float  # [rad]
    v: float  # [m/s]
    length: float  # [m]
    width: float  # [m]
    name: str
    accel: float = 0.0  # [m/s²] u
    curvature: float = 0.0  # [1/m] κ, left positive
    signal: int = 0  # its indicator: 1 left, −1 right
    reacts: bool = True  # False if it drives on whatever happens

    def after(self, elapsed: float) -> Body:
        x, y, theta, v, length, width, name, accel, curvature, _, _ = self
        distance, speed = travel(v, accel, elapsed)
        if not (theta or curvature):  # Most cars drive straight along their lanes.
            return Body(x + distance, y, 0.0, speed, length, width, name)
        chord, half_turn = arc(distance, curvature, 1.0)
        heading = theta + half_turn
        return Body(x + chord * cos(heading), y + chord * sin(heading), heading + half_turn, speed, length, width, name)


class Moves:
    """All the traffic during one period, in order along the road. It never changes."""

    __slots__ = ("_by_name", "_fastest", "_longest", "_places", "cars", "since")

    def __init__(self, since: float, cars: Iterable[Move]) -> None:
        self.since = since  # [s]
        self.cars = sorted(cars, key=attrgetter("x"))
        self._places = [car.x for car in self.cars]
        self._by_name = {car.name: car for car in self.cars}
        self._longest = max((car.length for car in self.cars), default=0.0)
        self._fastest = max((car.v + abs(car.accel) for car in self.cars), default=0.0)

    def named(self, name: str) -> Move | None:
        return self._by_name.get(name)

    def at(self, t: float) -> list[Body]:
        return [car.after(t - self.since) for car in self.cars]

    def candidates(self, t: float, x: float, reach: float) -> list[Move]:
        """Return all those of which any part is within reach of x at time t, and perhaps a few more."""
        reach += self._longest / 2 + self._fastest * abs(t - self.since)
        return self.cars[bisect_left(self._places, x - reach) : bisect_right(self._places, x + reach)]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Moves) and (self.since, self.cars) == (other.since, other.cars)

    def __hash__(self) -> int:
        return hash(self.since)


class TrafficSource(Protocol):
    """Simulated traffic, or a recording. Asked the same things, it gives the same answers."""

    def plan(self, t: float, until: float, roles: Sequence[Move]) -> Moves:
        """Return the moves from t, which begin where the last ones ended. roles are C, 1, H and U, where present."""
