"""The rule that drives a CAV when the QP has no answer for it. It needs no solver.

Its priorities are the actuators' limits, the road, other cars, and last the speed range.
"""

from math import sin

from controllers.driving import gap_accel, steer_to, stopping_accel
from controllers.settings import ControlSettings
from controllers.vehicle import Control, Scene, VehicleState, clip

_LOOK_AHEAD = 0.7  # [s] a car that is moving across counts as already there


def shares_line(settings: ControlSettings, other: VehicleState, y: float, target: float) -> bool:
    """Tell whether another car is in the way, or about to be, of one that moves from y to target."""
    room = settings.vehicle.width + 0.5
    soon = other.y + _LOOK_AHEAD * other.v * sin(other.theta)
    return min(other.y, soon) - room < max(y, target) and min(y, target) < max(other.y, soon) + room


def _refuge(settings: ControlSettings, car: VehicleState, others: list[VehicleState]) -> float:
    """Return the nearer lane's centre, unless getting there means moving towards a car alongside."""
    lane = settings.road.nearer_lane(car.y)
    for other in others:
        ahead = other.x - car.x
        closing = max(0.0, (car.v - other.v) * (1 if ahead > 0 else -1))
        alongside = abs(ahead) < settings.vehicle.length + 1.0 + closing
        towards = (lane - car.y) * (other.y - car.y) > 0 and abs(other.y - car.y) > settings.vehicle.width
        if alongside and towards and shares_line(settings, other, lane, lane):
            return car.y
    return lane


def rule(settings: ControlSettings, scene: Scene, car: VehicleState) -> Control:
    """Hold the nearer lane centre, pull away from what is behind, and brake for what is ahead."""
    cav, vehicle = settings.cav, settings.vehicle
    others = [other for other in scene[1:5] if other is not car]
    lane = _refuge(settings, car, others)
    in_line = [other for other in others if shares_line(settings, other, car.y, lane)]
    shortest = vehicle.length + settings.fallback.standstill_gap
    wanted = shortest + settings.safety.headway * car.v

    accel = 0.5 * (cav.desired_speed - car.v)
    for other in in_line:
        if other.x <= car.x:
            accel = max(accel, gap_accel(car, other, wanted))
    accel = min(accel, settings.safety.gain * (cav.max_speed - car.v))
    for other in in_line:
        if other.x > car.x:
            accel = min(
                accel, gap_accel(car, other, -wanted), stopping_accel(car, other, shortest, -cav.min_accel)
            )

    # The speed may rise a little before the next decision, and the lateral acceleration with it.
    grip = 0.97 * settings.fallback.max_lateral_accel
    steer = steer_to(car._replace(v=car.v + settings.events.state_box.v), lane, grip, vehicle.wheelbase)
    return Control(clip(accel, cav.min_accel, cav.max_accel), clip(steer, -cav.max_steer, cav.max_steer))
