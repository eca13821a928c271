"""The gaps that `anticipating` keeps along the road, so that its safety filter seldom has to act.
The fallback rule shares the distance for stopping.

They also hold where an ellipse is smaller than a car, and where the barrier would tell a car that is
being caught from behind to brake.
"""

from math import sqrt

from controllers.driving import approach_speed, gap_accel, stopping_accel
from controllers.settings import ControlSettings
from controllers.vehicle import VehicleState

_SPEED_GAIN = 3.0  # [1/s]
_CLOSING_ACCEL = 2.0  # [m/s²]


def pulling_away(settings: ControlSettings, car: VehicleState, behind: VehicleState) -> float:
    """Return the least acceleration that keeps a car clear even if the one behind floors it.

    If both speed up at A to the top speed V, the gap grows by ((V − v_behind)² − (V − v)²) / 2A,
    and must then still exceed the ellipse at V.
    """
    cav = settings.cav
    needed = settings.safety.headway * cav.max_speed + 3 * settings.anticipating.gap_margin
    spare = max(0.0, cav.max_speed - behind.v) ** 2 + 2 * cav.max_accel * (car.x - behind.x - needed)
    return _SPEED_GAIN * (cav.max_speed - sqrt(max(0.0, spare)) - car.v)


def keeping_ahead(settings: ControlSettings, car: VehicleState, behind: VehicleState) -> float:
    """Return the least acceleration that keeps a car clear if the one behind merely holds its speed."""
    spare = car.x - behind.x - _ellipse(settings, car) - settings.anticipating.gap_margin
    closing = sqrt(settings.cav.max_accel * spare + 1.0) - 1.0 if spare > 0.0 else spare
    return _SPEED_GAIN * (behind.v - closing - car.v)


def following(settings: ControlSettings, car: VehicleState, ahead: VehicleState) -> float:
    """Return the most acceleration that settles a car just outside its ellipse behind another."""
    return gap_accel(car, ahead, -_ellipse(settings, car) - 1.5 * settings.anticipating.gap_margin)


def closing_up(settings: ControlSettings, car: VehicleState, steady: VehicleState) -> float:
    """Return the acceleration that brings a car to the same gap as `following`, soon, behind one like U."""
    spare = steady.x - car.x - _ellipse(settings, car) - 1.5 * settings.anticipating.gap_margin
    return _SPEED_GAIN * (steady.v + approach_speed(spare, _CLOSING_ACCEL, 1.0) - car.v)


def able_to_stop(settings: ControlSettings, car: VehicleState, ahead: VehicleState) -> float:
    """Return the most acceleration that keeps the bodies apart however hard the car ahead brakes."""
    return stopping_accel(car, ahead, shortest_gap(settings), -settings.cav.min_accel)


def able_to_match(settings: ControlSettings, car: VehicleState, steady: VehicleState) -> float:
    """Return the most acceleration that keeps the bodies apart if the car ahead never brakes, as U does not."""
    return able_to_stop(settings, car._replace(v=max(car.v - steady.v, 0.0)), steady._replace(v=0.0))


def shortest_gap(settings: ControlSettings) -> float:
    """Return the distance between centres at a standstill [m]."""
    return settings.vehicle.length + settings.fallback.standstill_gap


def _ellipse(settings: ControlSettings, car: VehicleState) -> float:
    return max(settings.safety.headway * car.v, shortest_gap(settings))
