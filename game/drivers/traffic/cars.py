"""The cars and their drivers, as a table with a row for each field and a column for each car."""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from controllers.bodies import Body
from controllers.idm import Style, Values
from controllers.road import Roadway
from game.drivers.moves import Move
from game.settings import scenario
from game.settings.model import Traffic

Floats: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.intp]
Flags: TypeAlias = NDArray[np.bool_]

TRUCK_LENGTH = 7.5  # [m] Anything longer is driven as a truck.
_TRUCK_SPEED, _TRUCK_ACCEL = 0.85, 0.7  # as shares of a car's


class Cars(NamedTuple):
    """One car if the fields are floats, and many if they are the rows of a table."""

    x: Values  # [m]
    y: Values  # [m]
    theta: Values  # [rad]
    v: Values  # [m/s]
    length: Values  # [m]
    width: Values  # [m]
    desired_speed: Values  # [m/s] A steady driver's is the speed at which its push ends.
    headway: Values  # [s]
    standstill_gap: Values  # [m]
    accel: Values  # [m/s²] the most that it chooses
    brake: Values  # [m/s²] the comfortable one
    line: Values  # [m] the y that it steers for
    number: Values = 0.0  # 1 for T1; 0 for a body that is not ours to drive
    reacts: Values = 1.0  # 1 or 0, as are the next three
    courteous: Values = 0.0
    generated: Values = 0.0  # Only these ever vanish.
    changing: Values = 0.0
    signal: Values = 0.0  # 1 left, −1 right
    since: Values = -np.inf  # [s] when it began to signal, or ended its last change of lane
    push: Values = 0.0  # [m/s²] the acceleration of a steady driver, or of a role

    @property
    def style(self) -> Style:
        return Style(self.desired_speed, self.headway, self.standstill_gap, self.accel, self.brake)

    def body(self) -> Body:
        return Body(self.x, self.y, self.theta, self.v, self.length, self.width, name_of(self.number))


def name_of(number: float) -> str:
    return f"T{int(number)}"


def as_table(cars: Sequence[Cars]) -> Floats:
    return np.array([tuple(car) for car in cars], dtype=float).reshape(-1, len(Cars._fields)).T


def usual_style(traffic: Traffic) -> Style:
    return Style(
        traffic.desired_speed, traffic.headway, traffic.standstill_gap, traffic.accel, traffic.comfortable_brake
    )


def drawn_style(traffic: Traffic, rng: Generator, length: float) -> Style:
    """Return the style of one driver, of a vehicle of this length."""
    speed, headway, accel, brake = (1.0 + traffic.variation * rng.uniform(-1.0, 1.0, 4)).tolist()
    if length > TRUCK_LENGTH:
        speed, accel = speed * _TRUCK_SPEED, accel * _TRUCK_ACCEL
    factors = (speed, headway, 1.0, accel, brake)
    return Style(*(usual * factor for usual, factor in zip(usual_style(traffic), factors, strict=True)))


def with_driver(body: Body, traffic: Traffic, road: Roadway, rng: Generator) -> Cars:
    """Return a body with a newly drawn IDM driver, who steers for the nearest lane's centre."""
    style = drawn_style(traffic, rng, body.length)
    courteous = float(rng.random() < traffic.courtesy)
    return Cars(*body[:6], *style, line=road.nearest_centre(body.y), courteous=courteous)


def as_written(car: scenario.Car, driven: Cars, road: Roadway) -> Cars:
    """Return a driven car with what the scenario says of its driver."""
    if car.driver == "idm":
        return driven if car.desired_speed is None else driven._replace(desired_speed=car.desired_speed)
    last_speed = max(car.max_speed, car.v) if car.accel > 0 else min(car.min_speed, car.v) if car.accel else car.v
    line = car.y if car.to_lane is None else road.centre(car.to_lane)
    side = float(np.sign(road.lane_at(line) - road.lane_at(car.y)))
    return driven._replace(
        reacts=0.0, courteous=0.0, desired_speed=last_speed, push=car.accel, line=line, signal=side, changing=abs(side)
    )


def as_seen(role: Move, traffic: Traffic) -> Cars:
    """Return a role as the traffic imagines it: a usual driver, who is content with its speed."""
    style = usual_style(traffic)[1:]
    return Cars(*role[:6], role.v, *style, line=role.y, reacts=role.reacts, signal=role.signal, push=role.accel)
