"""Which cars are in one another's way, going by their bodies and not by the ellipses."""

from math import sin

from controllers.scene import Scene
from controllers.settings import ControlSettings
from controllers.vehicle import VehicleState, clip

_LOOK_AHEAD = 0.7  # [s] a car that is moving across counts as already there
_ALONGSIDE = (0.2, 1.0)  # [s] from now, between which a sideways move would meet another car


def others_than(scene: Scene, car: VehicleState) -> list[VehicleState]:
    return [other for other in scene[1:5] if other is not car]


def soon_at(car: VehicleState) -> float:
    """Return the y that a car is about to reach."""
    return car.y + _LOOK_AHEAD * car.v * sin(car.theta)


def shares_line(settings: ControlSettings, other: VehicleState, y: float, target: float) -> bool:
    """Tell whether another car is in the way, or about to be, of one that moves from y to target."""
    room, soon = settings.vehicle.width + 0.5, soon_at(other)
    return min(other.y, soon) - room < max(y, target) and min(y, target) < max(other.y, soon) + room


def clear_line(settings: ControlSettings, car: VehicleState, target: float, others: list[VehicleState]) -> float:
    """Return the line nearest to the target that keeps a car off those alongside.

    It gives way as far as a lane's centre. Squeezed from both sides, it stays where it is.
    """
    length, room = settings.vehicle.length + 1.0, settings.vehicle.width + 0.7
    low, high = min(car.y, 0.0), max(car.y, settings.road.lane_width)
    rightmost, leftmost = low, high
    for other in others:
        first, last = (other.x - car.x + (other.v - car.v) * t for t in _ALONGSIDE)
        level = min(first, last) < length and max(first, last) > -length
        if level and other.y - car.y > settings.vehicle.width:
            high = min(high, max(rightmost, min(other.y, soon_at(other)) - room))
        elif level and car.y - other.y > settings.vehicle.width:
            low = max(low, min(leftmost, max(other.y, soon_at(other)) + room))
    return clip(target, low, high) if low <= high else clip(car.y, high, low)
