"""The constraints that involve a single control: the actuators and the speed range (5), grip, and the road (6).

Those on speed and on the road are CBF constraints, with v and y taken at their worst over the car's state set:

    −k (v − v_min) ≤ u ≤ k (v_max − v)
    −k (y − y_right) ≤ v sin θ + v cos θ · φ ≤ k (y_left − y)

The paper has no closed lanes. Here one beside a car is an edge, and a car must be able to stop for one ahead.
"""

from math import inf

from msgspec import Struct

from controllers.driving import stopping_accel
from controllers.paper.state_sets import StateSet
from controllers.road import Roadway
from controllers.settings import ControlSettings
from controllers.vehicle import VehicleState

_BESIDE = 1.5  # [s] ahead, from which a closed lane counts as an edge
_CLEARANCE = 0.2  # [m] between a car's side and a closed lane


class ControlRange(Struct):
    """The range left to one control, and what sets each end. It is empty if low > high."""

    low: float
    high: float
    low_name: str
    high_name: str

    def above(self, low: float, name: str) -> "ControlRange":
        return ControlRange(low, self.high, name, self.high_name) if low > self.low else self

    def below(self, high: float, name: str) -> "ControlRange":
        return ControlRange(self.low, high, self.low_name, name) if high < self.high else self

    def within(self, ends: tuple[float, float], name: str) -> "ControlRange":
        return self.above(ends[0], name).below(ends[1], name)


def accel_range(settings: ControlSettings, car: StateSet, min_speed: float | None) -> ControlRange:
    """Return the accelerations allowed. With no min_speed the car may brake to a stop."""
    cav, gain = settings.cav, settings.safety.gain
    limit = ControlRange(cav.min_accel, cav.max_accel, "brakes", "engine")
    if min_speed is not None:
        limit = limit.above(-gain * (car.v - car.v_radius - min_speed), "min-speed")
    return limit.below(gain * (cav.max_speed - car.v - car.v_radius), "max-speed")


def steer_range(
    settings: ControlSettings, car: StateSet, max_lateral_accel: float | None, edges: tuple[float, float]
) -> ControlRange:
    """Return the steering angles allowed. edges are the lowest and highest y for the car's centre."""
    most, name = settings.cav.max_steer, "steering"
    fastest = car.v + car.v_radius
    if max_lateral_accel is not None:
        grip = max_lateral_accel * settings.vehicle.wheelbase
        if grip < most * fastest * fastest:
            most, name = grip / (fastest * fastest), "grip"
    limit = ControlRange(-most, most, name, name)

    gain, (lowest, highest) = settings.safety.gain, edges
    right = gain * (car.y - car.y_radius - lowest) + car.across - car.across_radius
    left = gain * (highest - car.y - car.y_radius) - car.across - car.across_radius
    weakest, strongest = car.along - car.along_radius, abs(car.along) + car.along_radius
    if right >= strongest * most <= left:
        return limit
    if weakest <= 0.0:  # At a standstill even the sign of steering's effect is unsure.
        room = min(right, left)
        reach = room / strongest if room >= 0.0 else -inf
        return limit.within((-reach, reach), "road")
    limit = limit.above(-right / (strongest if right >= 0.0 else weakest), "road")
    return limit.below(left / (strongest if left >= 0.0 else weakest), "road")


def control_ranges(
    settings: ControlSettings, road: Roadway, car: StateSet, min_speed: float | None, max_lateral_accel: float | None
) -> tuple[ControlRange, ControlRange]:
    """Return the accelerations and the steering angles allowed to a CAV."""
    accel, (lowest, highest) = accel_range(settings, car, min_speed), road.edges
    for barrier in road.barriers:
        vehicle = settings.vehicle
        gap = barrier.x - barrier.length / 2 - car.x - vehicle.length / 2
        aside = (barrier.width + vehicle.width) / 2
        if gap < -barrier.length - vehicle.length:
            continue
        if abs(car.y - barrier.y) < aside:
            me, end = VehicleState(0.0, 0.0, 0.0, car.v), VehicleState(gap, 0.0, 0.0, 0.0)
            most = stopping_accel(me, end, settings.fallback.standstill_gap, -settings.cav.min_accel)
            accel = accel.below(most, "lane-end")
        elif gap < _BESIDE * car.v + vehicle.length and barrier.y < car.y:
            lowest = max(lowest, barrier.y + aside + _CLEARANCE)
        elif gap < _BESIDE * car.v + vehicle.length:
            highest = min(highest, barrier.y - aside - _CLEARANCE)
    return accel, steer_range(settings, car, max_lateral_accel, (lowest, highest))
