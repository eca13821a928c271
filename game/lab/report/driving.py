"""The measures of a driver, for any car by its name. docs/studies.md defines each."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import cos
from typing import NamedTuple

import numpy as np

from controllers.roles import HUMAN, ROLES
from controllers.vehicle import VehicleState
from game.drivers.moves import PERIOD
from game.settings.model import Settings
from game.sim.frame import Frame

_BRAKING = -1.0  # [m/s²]
_SIGHT = 250.0  # [m]
_STILL = 0.01  # [m/s] Any slower, and a time to reach something is not worked out.


class Driving(NamedTuple):
    mean_speed: float
    peak_speed: float
    brake_onset: float | None
    min_headway: float | None
    min_ttc: float | None
    lane_sd: float


LABELS = (
    *("mean speed [m/s]", "peak speed [m/s]", "brake onset [s]"),
    *("least headway [s]", "least time to collision [s]", "SD of lane position [m]"),
)


def driving_of(car: str, settings: Settings, frames: Sequence[Frame]) -> Driving | None:
    """Return the measures of H or of C over a whole round; None if that car is absent."""
    states: list[VehicleState] = [getattr(frame, ROLES[car]) for frame in frames]
    if states[0] is None:
        return None
    road, speeds = settings.roadway(), np.array([state.v for state in states])
    headways, closings = [], []
    for gap, speed, closing in _ahead_in_line(car, settings, frames):
        headways += [gap / speed] if speed > _STILL else []
        closings += [gap / closing] if closing > _STILL else []
    # A frame holds the control of the tick that ended with it, which was asked for when the one before it ended.
    onsets = (before.t for before, frame in pairwise(frames) if _asked(car, frame) <= _BRAKING)
    return Driving(
        mean_speed=float(np.mean(speeds[1:] + speeds[:-1]) / 2 if len(speeds) > 1 else speeds[0]),
        peak_speed=float(speeds.max()),
        brake_onset=next(onsets, None),
        min_headway=min(headways, default=None),
        min_ttc=min(closings, default=None),
        lane_sd=float(np.std([state.y - road.nearest_centre(state.y) for state in states])),
    )


def _asked(car: str, frame: Frame) -> float:
    """Return the nominal acceleration: the driver's own, whatever a guard made of it."""
    if car == HUMAN:
        return (frame.human_wish or frame.human_control).accel
    return (frame.merger_wish or frame.merger_control).accel


def _ahead_in_line(car: str, settings: Settings, frames: Sequence[Frame]) -> Iterator[tuple[float, float, float]]:
    """Yield the gap to each body ahead in line, the car's speed, and how fast it closes: every 0.1 s, and last."""
    road = settings.roadway()
    for frame in (*frames[:: max(settings.ticks(PERIOD), 1)], frames[-1]):
        x = getattr(frame, ROLES[car]).x
        bodies = frame.bodies(settings.vehicle, near=(x, _SIGHT)) + road.barriers_near(x, _SIGHT)
        own = next(body for body in bodies if body.name == car)
        nose, speed = own.x + own.length / 2, own.v * cos(own.theta)
        for other in bodies:
            gap = other.x - other.length / 2 - nose
            in_line = other is not own and abs(other.y - own.y) < (other.width + own.width) / 2
            if in_line and -other.length < gap <= _SIGHT:
                yield max(gap, 0.0), speed, speed - other.v * cos(other.theta)
