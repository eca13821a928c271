"""A car's place and motion with the tremor taken out, for a camera that rides with it."""

from typing import NamedTuple

from controllers.vehicle import Control, VehicleState, clip

MOST_SHIFT = 0.25  # [m] between where a car is and where it is drawn
JUMP = 2.5  # [m] in one tick: the role has passed to another car

_FOLLOWING, _TURNING, _TRAILING, _LEANING = 3.5, 3.5, 5.0, 3.0  # [1/s]


class Pose(NamedTuple):
    x: float  # [m]
    y: float  # [m]
    heading: float  # [rad]
    trailing_y: float  # [m] It lags, so that a car is seen to move across the picture.
    accel: float = 0.0  # [m/s²]
    drift: float = 0.0  # [m/s] of y
    rough_heading: float = 0.0  # These two are smoothed once, on the way to being smoothed twice.
    rough_accel: float = 0.0


def unsteadied(x: float, y: float, theta: float) -> Pose:
    return Pose(x, y, theta, y, rough_heading=theta)


def steadied(last: Pose, car: VehicleState, control: Control, tick: float) -> Pose:
    """Return the pose one tick on. y has a filter of second order, which does not lag in a change of lane."""
    if abs(car.x - last.x) > JUMP + car.v * tick or abs(car.y - last.y) > JUMP:
        return unsteadied(car.x, car.y, car.theta)
    _, y, heading, trailing, accel, drift, rough_heading, rough_accel = last
    error, turning, leaning = car.y - y, _TURNING * tick, _LEANING * tick
    y = clip(y + (drift + 1.6 * _FOLLOWING * error) * tick, car.y - MOST_SHIFT, car.y + MOST_SHIFT)
    return Pose(
        car.x,
        y,
        heading + turning * (rough_heading - heading),
        trailing + _TRAILING * tick * (y - trailing),
        accel + leaning * (rough_accel - accel),
        drift + _FOLLOWING**2 * error * tick,
        rough_heading + turning * (car.theta - rough_heading),
        rough_accel + leaning * (control.accel * (car.v > 0.1) - rough_accel),
    )
