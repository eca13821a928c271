"""The constraints that involve a single control: actuators, grip, the speed range and the road's edges.

The last two are barriers, with v and y taken at their worst over the car's intervals:

    −k (v − v_min) ≤ u ≤ k (v_max − v)
    −k (y + l/2) ≤ v sin θ + v cos θ · φ ≤ k (3l/2 − y)
"""

from math import inf
from typing import NamedTuple

from controllers.paper.intervals import Reach
from controllers.settings import ControlSettings


class Limit(NamedTuple):
    """The range left to one control, and what sets each end. It is empty if low > high."""

    low: float
    high: float
    low_name: str
    high_name: str

    def above(self, low: float, name: str) -> "Limit":
        return Limit(low, self.high, name, self.high_name) if low > self.low else self

    def below(self, high: float, name: str) -> "Limit":
        return Limit(self.low, high, self.low_name, name) if high < self.high else self


def accel_limit(settings: ControlSettings, car: Reach, min_speed: float | None) -> Limit:
    """Return the accelerations allowed. With no min_speed the car may brake to a stop."""
    cav, gain = settings.cav, settings.safety.gain
    limit = Limit(cav.min_accel, cav.max_accel, "brakes", "engine")
    if min_speed is not None:
        limit = limit.above(-gain * (car.v - car.v_radius - min_speed), "min-speed")
    return limit.below(gain * (cav.max_speed - car.v - car.v_radius), "max-speed")


def steer_limit(settings: ControlSettings, car: Reach, max_lateral_accel: float | None) -> Limit:
    """Return the steering angles allowed."""
    most, name = settings.cav.max_steer, "steering"
    fastest = car.v + car.v_radius
    if max_lateral_accel is not None:
        grip = max_lateral_accel * settings.vehicle.wheelbase
        if grip < most * fastest * fastest:
            most, name = grip / (fastest * fastest), "grip"
    limit = Limit(-most, most, name, name)

    gain, lane = settings.safety.gain, settings.road.lane_width
    right = gain * (car.y - car.y_radius + 0.5 * lane) + car.across - car.across_radius
    left = gain * (1.5 * lane - car.y - car.y_radius) - car.across - car.across_radius
    weakest, strongest = car.along - car.along_radius, abs(car.along) + car.along_radius
    if right >= strongest * most <= left:
        return limit
    if weakest <= 0.0:  # At a standstill even the sign of steering's effect is unsure.
        room = min(right, left)
        reach = room / strongest if room >= 0.0 else -inf
        return limit.above(-reach, "road").below(reach, "road")
    limit = limit.above(-right / (strongest if right >= 0.0 else weakest), "road")
    return limit.below(left / (strongest if left >= 0.0 else weakest), "road")
