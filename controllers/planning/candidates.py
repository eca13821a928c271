"""The motions that the planner chooses among: along the road and across it, each on one grid of times."""

from math import sin
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from controllers.driving import BRAKING_SHARE, BRISK_SETTLING_RATE, MAX_HEADING
from controllers.settings import ControlSettings
from controllers.vehicle import VehicleState

Array = NDArray[np.float64]

STEP = 0.15  # [s]
TIMES: Array = STEP * np.arange(51, dtype=np.float64)

# Shares of the hardest braking (negative) and of the most acceleration, and how long each is held [s].
_SHARES = (-0.85, -0.65, -0.5, -0.42, -0.35, -0.28, -0.21, -0.14, -0.07, 0, 0.15, 0.3, 0.45, 0.6, 0.8, 0.97)
_HOLDS = (0.9, 1.8, 2.7, 4.2)
_SHARE, _HOLD = (grid.ravel() for grid in np.meshgrid(_SHARES, _HOLDS))
# The steps at which the change of lane may begin. The last never comes.
_STARTS = np.array([*range(16), *range(16, 34, 2), len(TIMES)])


class Along(NamedTuple):
    """One row for each way to speed up or slow down, and then hold the speed."""

    accel: Array  # [m/s²] to begin with
    x: Array  # [m]
    v: Array  # [m/s]
    energy: Array  # [m²/s³] so far


class Across(NamedTuple):
    """One row for each time at which to start for the fast lane. Until then C heads for the slow one."""

    start: Array  # [s]
    y: Array  # [m]
    arrival: NDArray[np.intp]  # the step at which it arrives, or the last


def travelled(x: float, speeds: Array) -> Array:
    """Return the positions that follow from speeds at TIMES, by the trapezoid rule."""
    positions: Array = x + STEP * (np.cumsum(speeds, axis=-1) - 0.5 * (speeds + speeds[..., :1]))
    return positions


def along(settings: ControlSettings, car: VehicleState) -> Along:
    cav = settings.cav
    accel = _SHARE * np.where(_SHARE < 0, -cav.min_accel, cav.max_accel)
    slowest, fastest = min(car.v, cav.min_speed), max(car.v, cav.max_speed - 2 * settings.events.state_box.v)
    v = np.clip(car.v + accel[:, None] * np.minimum(TIMES, _HOLD[:, None]), slowest, fastest)
    return Along((v[:, 1] - car.v) / STEP, travelled(car.x, v), v, 0.5 * accel[:, None] * (v - car.v))


def across(settings: ControlSettings, car: VehicleState) -> Across:
    """Follow driving.steer_to with a point mass, for all starts at once."""
    lane, grip = settings.road.lane_width, settings.anticipating.planned_lateral_accel
    knee = BRAKING_SHARE * grip / BRISK_SETTLING_RATE
    quickest = MAX_HEADING * max(car.v, 1.0)
    targets = lane * (np.arange(len(TIMES))[:, None] >= _STARTS)
    y = np.full((len(TIMES), len(_STARTS)), car.y)
    speed = np.full(len(_STARTS), car.v * sin(car.theta))
    for step in range(len(TIMES) - 1):
        distance = targets[step] - y[step] - 0.5 * STEP * speed
        size = np.minimum(np.sqrt(2 * BRAKING_SHARE * grip * np.abs(distance) + knee * knee) - knee, quickest)
        speed = np.maximum(np.minimum(np.copysign(size, distance), speed + grip * STEP), speed - grip * STEP)
        # Steering moves the car sideways at once, before its heading follows: about half a step sooner.
        y[step + 1] = y[step] + STEP * speed
    there = (y >= lane - settings.manoeuvre.tolerance) & (targets > 0)
    there[-1] = True
    return Across(STEP * _STARTS, y.T, there.argmax(axis=0))
