"""The cars' states and controls, and the bicycle model (4) that the CAVs obey.

    ẋ = v cos θ − v sin θ · φ        θ̇ = v φ / L_w
    ẏ = v sin θ + v cos θ · φ        v̇ = u

x runs along the road, y to the left from the centre of the slow lane, and L_w is the wheelbase.
"""

from math import cos, sin
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

Numbers = TypeVar("Numbers", float, NDArray[np.float64])  # one, or many at once


class VehicleState(NamedTuple):
    """Where a car is and how it moves; also used for the time derivative of those four."""

    x: float  # [m]
    y: float  # [m]
    theta: float  # [rad] heading, left positive
    v: float  # [m/s]


class Control(NamedTuple):
    """What a car is told to do."""

    accel: float  # [m/s²] u
    steer: float  # [rad] φ, left positive


COAST = Control(0.0, 0.0)
INSTANT = 1e-9  # [s] Two times this near are the same.


def clip(value: float, low: float, high: float) -> float:
    """Return the point of [low, high] nearest to value."""
    return low if value < low else high if value > high else value


def rate(car: VehicleState, control: Control, wheelbase: float) -> VehicleState:
    """Return the time derivative of a car's state."""
    along, across = car.v * cos(car.theta), car.v * sin(car.theta)
    steer = control.steer
    return VehicleState(along - across * steer, across + along * steer, car.v * steer / wheelbase, control.accel)


def stopping_distance(v: Numbers, brake: float, down_to: Numbers | float = 0.0) -> Numbers:
    """Return how far a car goes while it brakes from one speed to another [m]."""
    distance: Numbers = (v * v - down_to * down_to) / (2 * brake)
    return distance


def travel(v: float, accel: float, duration: float) -> tuple[float, float]:
    """Return the distance driven under a steady acceleration, and the speed then. A car stops, never reverses."""
    speed = v + accel * duration
    if speed < 0.0:
        speed, duration = 0.0, -v / accel
    return 0.5 * (v + speed) * duration, speed


def arc(distance: float, steer: float, wheelbase: float) -> tuple[float, float]:
    """Return the chord of the arc that a steady steering drives, and half of the angle that it turns through."""
    half_turn = 0.5 * distance * steer / wheelbase
    return distance * sin(half_turn) / half_turn if half_turn else distance, half_turn


def advance(car: VehicleState, control: Control, duration: float, wheelbase: float) -> VehicleState:
    """Return the exact state after holding a control: an arc of a circle."""
    x, y, theta, v = car
    accel, steer = control
    distance, speed = travel(v, accel, duration)
    chord, half_turn = arc(distance, steer, wheelbase)
    along, across = chord * cos(theta + half_turn), chord * sin(theta + half_turn)
    return VehicleState(x + along - across * steer, y + across + along * steer, theta + 2 * half_turn, speed)


def lateral_accel(v: float, steer: float, wheelbase: float) -> float:
    """Return v²φ/L_w [m/s²]."""
    return v * v * steer / wheelbase
