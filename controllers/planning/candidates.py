"""The motions that the planner chooses among: along the road and across it, each on one grid of times."""

from functools import lru_cache
from math import sin
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from controllers.bodies import Body
from controllers.driving import BRAKING_SHARE, BRISK_SETTLING_RATE, approach_speed
from controllers.guard.rooms import Rooms
from controllers.settings import ControlSettings
from controllers.vehicle import VehicleState, clip

Array = NDArray[np.float64]

STEP = 0.2  # [s]
TIMES: Array = STEP * np.arange(38, dtype=np.float64)
LAST = len(TIMES) - 1
MAX_HEADING = 0.55  # [rad] when pulling out at a walk
NIMBLE = 5.5  # [m/s] Below it the heading, and not the grip, limits how fast C moves sideways.

# Shares of the hardest braking (negative) and of the most acceleration. Each is held for a time [s], and then
# undone at _UNDOING for another: to drop back and match the lane's speed again, or to get ahead and ease off.
_SHARES = (-0.8, -0.58, -0.44, -0.33, -0.23, -0.14, -0.07, 0.0, 0.2, 0.42, 0.68, 0.97)
_PHASES = ((1.0, 0.0), (2.2, 0.0), (5.0, 0.0), (1.0, 1.6), (2.4, 3.0))
_UNDOING = 1.8  # [m/s²]
_SHARE, _HOLD, _UNDO = np.array([(share, *each) for each in _PHASES for share in _SHARES]).T[..., None]
_CLOSING_UP = (0.0, 1.0, 2.2)  # [m/s²] Three more speed up like this, as far as the room to the car ahead allows.
_ROOM_GAIN, _SPARE = 4.0, 0.6  # [1/s, m] with which they use that room
# The steps at which the change of lane may begin. The last never comes.
_STARTS = np.array([*range(9), *range(9, 17, 2), *range(17, 27, 3), LAST])
_FALLING_BACK = 12.0  # [m/s] Below it, a candidate may well change lane at less than NIMBLE.


class Along(NamedTuple):
    """One row for each way to speed up or slow down, and then hold the speed or take some back."""

    accel: Array  # [m/s²] to begin with
    x: Array  # [m]
    v: Array  # [m/s]
    energy: Array  # [m²/s³] so far


class Across(NamedTuple):
    """The axes are the motion along the road, the start and the time. The first has length 1 if it does not matter."""

    start: Array  # [s] Until then C heads for its own lane's centre.
    y: Array  # [m]
    arrival: NDArray[np.intp]  # the step at which it arrives, or LAST


def travelled(x: float | Array, speeds: Array) -> Array:
    """Return the positions that follow from speeds at TIMES, by the trapezoid rule."""
    positions: Array = x + STEP * (np.cumsum(speeds, axis=-1) - 0.5 * (speeds + speeds[..., :1]))
    return positions


def along(settings: ControlSettings, rooms: Rooms, car: Body, fastest: float, leader: Body | None) -> Along:
    cav = settings.cav
    accel, top = _SHARE * np.where(_SHARE < 0, -cav.min_accel, cav.max_accel), max(car.v, fastest)
    v = np.clip(car.v + accel * np.minimum(TIMES, _HOLD), 0.0, top)
    v = np.clip(v - np.sign(_SHARE + 1e-9) * _UNDOING * np.clip(TIMES - _HOLD, 0.0, _UNDO), 0.0, top)
    if leader:
        v = np.vstack([v, *(_closing_up(rooms, car, leader, min(most, cav.max_accel), top) for most in _CLOSING_UP)])
    gains = np.diff(v, prepend=car.v)
    return Along(gains[:, 1] / STEP, travelled(car.x, v), v, np.cumsum(gains * gains, axis=1) / (2 * STEP))


def _closing_up(rooms: Rooms, car: Body, leader: Body, most: float, top: float) -> list[float]:
    """Return the speeds that get C as far forward as the guard would let it, behind a car that keeps its own."""
    speeds, gap = [car.v], leader.x - car.x - (leader.length + car.length) / 2 - _SPARE
    for _ in range(LAST):
        v = speeds[-1]
        room = gap - rooms.gap_ahead(v, leader.v)
        accel = _ROOM_GAIN * room + leader.v - v
        accel /= rooms.guard.own_reaction + _ROOM_GAIN * STEP / 2 + v / rooms.brake
        speeds.append(clip(v + STEP * clip(accel, -rooms.brake, most), 0.0, top))
        gap += STEP * (leader.v - 0.5 * (v + speeds[-1]))
    return speeds


def across(settings: ControlSettings, car: VehicleState, motions: Along) -> Across:
    lane, grip = settings.road.lane_width, settings.anticipating.planned_lateral_accel
    sideways = max(car.v, NIMBLE) * sin(car.theta)
    onwards, back = (np.array(_sideways_move(car.y, sideways, line, grip)) for line in (lane, 0.0))
    # A slow car makes the same move over the same distance, so its clock runs slow.
    steps = np.arange(len(TIMES))[None, :]
    if car.v < _FALLING_BACK:
        steps = np.rint(travelled(0.0, np.minimum(motions.v / NIMBLE, 1.0)) / STEP).astype(np.intp)
    begun = steps[:, _STARTS, None]
    moved = np.maximum(steps[:, None, :] - begun, 0)
    waiting = back[np.minimum(steps[:, None, :], begun)]
    y = waiting + (lane - waiting) * _from_rest(lane, grip)[moved]
    y[:, 0] = onwards[steps]
    there = y >= lane - settings.manoeuvre.tolerance
    there[:, -1], there[..., LAST] = False, True
    return Across(TIMES[_STARTS], y, there.argmax(axis=-1))


def _sideways_move(y: float, speed: float, line: float, grip: float) -> list[float]:
    """Follow driving.steer_to with a point mass."""
    path = [y]
    while len(path) < len(TIMES) and abs(line - y) + abs(speed) > 0.02:
        wanted = approach_speed(line - y - 0.5 * STEP * speed, BRAKING_SHARE * grip, BRISK_SETTLING_RATE)
        speed = clip(wanted, speed - grip * STEP, speed + grip * STEP)
        # Steering moves the car sideways at once, before its heading follows: about half a step sooner.
        y += STEP * speed
        path.append(y)
    return path + [y] * (len(TIMES) - len(path))


@lru_cache(maxsize=8)
def _from_rest(lane: float, grip: float) -> Array:
    """Return the share of a whole change of lane that is done after each step."""
    return np.array([y / lane for y in _sideways_move(0.0, 0.0, lane, grip)])
