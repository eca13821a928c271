"""The pedal of a CAV that has no plan to follow. It keeps the guard's rooms and the ellipses, so neither has to act."""

from math import cos, sin, sqrt
from typing import Any

import numpy as np

from controllers.bodies import Body
from controllers.driving import approach_speed
from controllers.guard.rooms import Rooms
from controllers.road import BARRIER
from controllers.settings import ControlSettings

_PULL_OUT = 12.0  # [m] behind something that stands, from which a car steers round it with ease
_ROLLING = 7.0  # [m/s] Behind a car this fast, no more than the room is needed for that.
_COMFORTABLE = 2.5  # [m/s²] of braking
_SPEED_GAIN, _ROOM_GAIN = 2.0, 1.0  # [1/s]
_QUEUING = 2.0  # [m] at which a driver stops behind another. A car need not creep on to give it more.
_LOOK_AHEAD = 0.7  # [s] a car that is moving across counts as already there


def pull_out_distance(speed_ahead: Any) -> Any:
    """Return the gap to keep to a slow body, so as to be able to steer out from behind it [m]."""
    return _PULL_OUT * np.maximum(1.0 - speed_ahead / _ROLLING, 0.0)


def in_line(rooms: Rooms, car: Body, other: Body) -> bool:
    """Tell whether another body is in a car's path, or about to be."""
    soon = other.y + _LOOK_AHEAD * other.v * sin(other.theta)
    room = (car.width + other.width) / 2 + rooms.guard.side_margin + rooms.side_doubt(other) + 0.1
    return min(other.y, soon) - room < car.y < max(other.y, soon) + room


def _headway(settings: ControlSettings, car: Body, other: Body) -> float:
    return settings.safety.between(car.name, other.name).headway


def following(settings: ControlSettings, rooms: Rooms, car: Body, ahead: Body, *, to_pull_out: bool) -> float:
    """Return the most acceleration that settles a car behind another body, just outside its room and its ellipse."""
    bodies, speed = (car.length + ahead.length) / 2, ahead.v * cos(ahead.theta)
    gap, margin = ahead.x - car.x - bodies, settings.anticipating.gap_margin
    least = rooms.gap_ahead(0.0, 0.0) + 0.5 * margin
    if to_pull_out:
        least = max(least, float(pull_out_distance(speed)))
    arriving = _SPEED_GAIN * (speed + approach_speed(max(gap - least, -1.0), _COMFORTABLE, 1.0) - car.v)
    ellipse = 0.0 if ahead.name == BARRIER else _headway(settings, car, ahead) * car.v - bodies + margin
    spare = gap - max(rooms.gap_ahead(car.v, speed), ellipse) - 0.5 * margin
    # The room shrinks by about v/β for each m/s gained. One that is lost is won back gently.
    keeping = (_ROOM_GAIN * spare + speed - car.v) / (0.4 + car.v / rooms.brake)
    return min(arriving, max(keeping, -_COMFORTABLE + 0.5 * min(speed - car.v, 0.0)))


def pulling_away(settings: ControlSettings, car: Body, behind: Body) -> float:
    """Return the least acceleration that keeps a car's ellipse clear even if the one behind floors it.

    If both speed up at A to the top speed V, the gap grows by ((V − v_behind)² − (V − v)²) / 2A,
    and must then still exceed the ellipse at V.
    """
    cav = settings.cav
    needed = _headway(settings, car, behind) * cav.max_speed + 3 * settings.anticipating.gap_margin
    spare = max(0.0, cav.max_speed - behind.v) ** 2 + 2 * cav.max_accel * (car.x - behind.x - needed)
    return _SPEED_GAIN * (cav.max_speed - sqrt(max(0.0, spare)) - car.v)


def keeping_ahead(settings: ControlSettings, car: Body, behind: Body) -> float:
    """Return the least acceleration that keeps a car's ellipse clear if the one behind slows only gently."""
    ellipse = _headway(settings, car, behind) * car.v + settings.anticipating.gap_margin
    spare = car.x - behind.x - max(ellipse, (car.length + behind.length) / 2 + _QUEUING)
    closing = sqrt(2 * _COMFORTABLE * spare + 1.0) - 1.0 if spare > 0.0 else spare
    return _SPEED_GAIN * (behind.v - closing - car.v)
