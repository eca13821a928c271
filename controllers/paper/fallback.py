"""The rule that drives a CAV when the QP has no answer for it. It needs no solver.

Its priorities are the actuators' limits, the road, other cars, and last the speed range.
"""

from math import sin

from controllers.bodies import Body
from controllers.driving import gap_accel, nearest_part, steer_to, stopping_accel
from controllers.scene import Scene, road_of
from controllers.settings import ControlSettings
from controllers.vehicle import Control, VehicleState, clip

_SIGHT = 200.0  # [m]
_LOOK_AHEAD = 0.7  # [s] a car that is moving across counts as already there
_ALONGSIDE = (0.2, 1.0)  # [s] from now, between which a sideways move would meet another car


def rule(settings: ControlSettings, scene: Scene, name: str) -> Control:
    """Hold the nearest lane's centre, pull away from what is behind, and brake for what is ahead."""
    cav, vehicle = settings.cav, settings.vehicle
    car = scene.cars[name]
    others = [nearest_part(other, car.x, vehicle.length) for other in scene.around(name, vehicle, _SIGHT)]
    lane = _clear_line(settings, car, road_of(scene, settings).nearest_centre(car.y), others)
    shortest = vehicle.length + settings.fallback.standstill_gap
    in_line = [
        (other.state, shortest + settings.safety.between(name, other.name).headway * car.v)
        for other in others
        if _in_the_way(other, vehicle.width, car.y, lane)
    ]

    accel = 0.5 * (cav.desired_speed - car.v)
    for other, wanted in in_line:
        if other.x <= car.x:
            accel = max(accel, gap_accel(car, other, wanted))
    accel = min(accel, settings.safety.gain * (cav.max_speed - car.v))
    for other, wanted in in_line:
        if other.x > car.x:
            accel = min(accel, gap_accel(car, other, -wanted), stopping_accel(car, other, shortest, -cav.min_accel))

    # The speed may rise a little before the next decision, and the lateral acceleration with it.
    grip = 0.97 * settings.fallback.max_lateral_accel
    steer = steer_to(car._replace(v=car.v + settings.events.state_box.v), lane, grip, vehicle.wheelbase)
    return cav.clip((accel, steer))


def _soon_at(car: Body) -> float:
    """Return the y that a car is about to reach."""
    return car.y + _LOOK_AHEAD * car.v * sin(car.theta)


def _in_the_way(other: Body, width: float, y: float, target: float) -> bool:
    """Tell whether another car is in the way, or about to be, of one that moves from y to target."""
    room, soon = (width + other.width) / 2 + 0.5, _soon_at(other)
    return min(other.y, soon) - room < max(y, target) and min(y, target) < max(other.y, soon) + room


def _clear_line(settings: ControlSettings, car: VehicleState, target: float, others: list[Body]) -> float:
    """Return the line nearest to the target that keeps a car off those alongside.

    It gives way as far as the centre of either lane of the merge. Squeezed from both sides, it stays where it is.
    """
    length = settings.vehicle.length + 1.0
    low, high = min(car.y, 0.0), max(car.y, settings.road.lane_width)
    rightmost, leftmost = low, high
    for other in others:
        width = (settings.vehicle.width + other.width) / 2
        first, last = (other.x - car.x + (other.v - car.v) * t for t in _ALONGSIDE)
        level, room = min(first, last) < length and max(first, last) > -length, width + 0.7
        if level and other.y - car.y > width:
            high = min(high, max(rightmost, min(other.y, _soon_at(other)) - room))
        elif level and car.y - other.y > width:
            low = max(low, min(leftmost, max(other.y, _soon_at(other)) + room))
    return clip(target, low, high) if low <= high else clip(car.y, high, low)
