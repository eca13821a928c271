"""The motions that the planner chooses among: along the road and across it, each on one grid of times."""

from functools import lru_cache
from math import inf, sin, sqrt, tan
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
MAX_HEADING = 0.62  # [rad] when pulling out at a walk
NIMBLE = 5.5  # [m/s] Below it the heading, and not the grip, limits how fast C moves sideways.

# A manoeuvre along the road goes for a share of the hardest braking (negative) or of the most acceleration until one
# time [s], and for _UNDOING the other way until a second: to drop back and match the lane's speed again, say.
_SHARES = (-0.8, -0.55, -0.38, -0.24, -0.12, 0.0, 0.25, 0.55, 0.97)
_PHASES = ((1.2, 1.2), (2.4, 2.4), (5.0, 5.0), (0.8, 3.4), (1.6, 4.6), (2.6, 6.2))
_UNDOING = 2.2  # [m/s²]
_SHARE, _FIRST, _SECOND = np.array([(share, *each) for each in _PHASES for share in _SHARES]).T[..., None]
# The last plan is tried again, and so is this share of the way from it to each of these manoeuvres.
_NUDGE, _TOWARDS = 0.15, [18, 23, 26, 37, 44]
_CLOSING_UP = 2.2  # [m/s²] One more speeds up like this, as far as the room to the car ahead allows.
_ROOM_GAIN, _SPARE = 5.0, 0.4  # [1/s, m] with which it uses that room
# A change of lane begins at one of these steps, and is brisk, or eases in. The first two begin now; the last, never.
_CHANGES = [(0, False), (0, True), *((step, True) for step in (2, 4, 6, 8))]
_CHANGES += [(step, False) for step in (1, 2, 3, 4, 6, 8, 10, 12, 14, 17, 20, 23, 26, LAST)]
_STARTS, _EASING = (np.array(each) for each in zip(*_CHANGES, strict=True))
_EASED = 0.45  # of the sideways speed that a brisk change could reach
_FALLING_BACK = 12.0  # [m/s] Below it, a candidate may well change lane at less than NIMBLE.


class Along(NamedTuple):
    """One row for each way to work the pedals. All begin where the pedals are now, and keep to the limit on jerk."""

    accel: Array  # [m/s²]
    x: Array  # [m]
    v: Array  # [m/s]
    energy: Array  # [m²/s³] so far


class Across(NamedTuple):
    """The axes are the motion along the road (of length 1 if it does not matter), the change of lane and the time."""

    start: Array  # [s] Until then C heads for its own lane's centre.
    sideways: Array  # [m/s] the most sideways speed
    y: Array  # [m]
    arrival: NDArray[np.intp]  # the step at which it arrives, or LAST


def travelled(x: float | Array, speeds: Array) -> Array:
    """Return the positions that follow from speeds at TIMES, by the trapezoid rule."""
    positions: Array = x + STEP * (np.cumsum(speeds, axis=-1) - 0.5 * (speeds + speeds[..., :1]))
    return positions


def within_reach(accels: Array, now: float, jerk: float) -> Array:
    """Return the nearest accelerations to these that a pedal can get to from where it is."""
    return np.clip(accels, now - jerk * TIMES, now + jerk * TIMES)


def along(
    settings: ControlSettings, rooms: Rooms, car: Body, last: Array, fastest: float, leader: Body | None
) -> Along:
    """last is what remains of the last plan's accelerations. Its first is the present one."""
    cav, jerk, now, top = settings.cav, settings.anticipating.max_jerk, float(last[0]), max(car.v, fastest)
    accel = np.full((len(_SHARE), 1), now)
    first = _SHARE * np.where(_SHARE < 0, -cav.min_accel, cav.max_accel)
    second = np.clip(-np.sign(_SHARE + 1e-9) * _UNDOING, cav.min_accel, cav.max_accel)
    for aim, since, until in ((first, 0.0, _FIRST), (second, _FIRST, _SECOND), (0.0, _SECOND, TIMES[-1])):
        most = jerk * np.maximum(np.minimum(TIMES, until) - since, 0.0)
        accel = accel + np.minimum(np.maximum(aim - accel[:, -1:], -most), most)
    rows = [accel, last, last + _NUDGE * (accel[_TOWARDS] - last)]
    if leader:
        rows.append(_closing_up(rooms, car, leader, now, min(_CLOSING_UP, cav.max_accel), jerk))
    accel = np.vstack(rows)
    # What a row would gain below rest, or above the top speed, is lost.
    v = travelled(car.v, accel)
    v -= np.minimum.accumulate(np.minimum(v, 0.0), axis=1)
    v -= np.maximum.accumulate(np.maximum(v - top, 0.0), axis=1)
    gains = np.diff(v, prepend=car.v)
    return Along(accel, travelled(car.x, np.maximum(v, 0.0)), v, np.cumsum(gains * gains, axis=1) / (2 * STEP))


def _closing_up(rooms: Rooms, car: Body, leader: Body, accel: float, most: float, jerk: float) -> Array:
    """Return the accelerations that get C as far forward as the guard would let it, behind a car of steady speed."""
    accels, v, gap = [accel], car.v, leader.x - car.x - (leader.length + car.length) / 2 - _SPARE
    for _ in range(LAST):
        headway = rooms.guard.own_reaction + max(v, NIMBLE) / rooms.brake  # [s] The room shrinks by this for each m/s.
        room = gap - rooms.gap_ahead(v, leader.v) + 0.5 * STEP * (leader.v - v - headway * accel)
        wanted = (approach_speed(room, headway * jerk, _ROOM_GAIN) + leader.v - v) / headway
        accel += clip(clip(wanted, -rooms.brake, most) - accel, -jerk * STEP, jerk * STEP)
        v = max(v + 0.5 * STEP * (accel + accels[-1]), 0.0)
        gap += STEP * (leader.v - v + 0.5 * STEP * accel)
        accels.append(accel)
    return np.array(accels)


def across(settings: ControlSettings, car: VehicleState, motions: Along) -> Across:
    lane, grip = settings.road.lane_width, settings.anticipating.planned_lateral_accel
    sideways, (paces, shares) = car.v * sin(car.theta), _from_rest(lane, grip)
    waited = np.minimum(np.arange(len(TIMES)), _STARTS[:, None])
    back = np.array(_sideways_move(car.y, sideways, 0.0, grip, inf))
    y = back[waited] + (lane - back[waited]) * shares
    y[:2] = [_sideways_move(car.y, sideways, lane, grip, pace) for pace in paces[:2].tolist()]
    y = y[None]
    if car.v < _FALLING_BACK:  # A slow car gets only so far sideways for each metre that it drives.
        swerved = tan(MAX_HEADING) * (motions.x - car.x)
        waiting = np.clip(back, car.y - swerved, car.y + swerved)[:, waited]
        y = np.clip(y, car.y - swerved[:, None], waiting + swerved[:, None] - swerved[:, waited])
    there = y >= lane - settings.manoeuvre.tolerance
    there[:, -1], there[..., LAST] = False, True
    return Across(TIMES[_STARTS], paces, y, there.argmax(axis=-1))


def _sideways_move(y: float, speed: float, line: float, grip: float, pace: float) -> list[float]:
    """Follow driving.steer_to with a point mass."""
    path = [y]
    while len(path) < len(TIMES) and abs(line - y) + abs(speed) > 0.02:
        wanted = approach_speed(line - y - 0.5 * STEP * speed, BRAKING_SHARE * grip, BRISK_SETTLING_RATE)
        speed = clip(clip(wanted, -pace, pace), speed - grip * STEP, speed + grip * STEP)
        # Steering moves the car sideways at once, before its heading follows: about half a step sooner.
        y += STEP * speed
        path.append(y)
    return path + [y] * (len(TIMES) - len(path))


@lru_cache(maxsize=8)
def _from_rest(lane: float, grip: float) -> tuple[Array, Array]:
    """Return each change of lane's pace, and the share of it that is done at each time."""
    paces = sqrt(grip * lane) * np.where(_EASING, _EASED, 1.0)
    paths = [
        [0.0] * start + _sideways_move(0.0, 0.0, lane, grip, pace) for start, pace in zip(_STARTS, paces, strict=True)
    ]
    return paces, np.array([path[: len(TIMES)] for path in paths]) / lane
