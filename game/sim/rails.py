"""The guard rails. A rail stops a car's sideways motion and turns it along the road."""

from math import pi, sin

from controllers.vehicle import VehicleState
from game.settings.model import Settings


def rail_limits(settings: Settings) -> tuple[float, float]:
    """Return the lowest and highest y of a car's centre: where its side meets a rail."""
    (right, left), room = settings.roadway().edges, settings.road.shoulder - settings.vehicle.width / 2
    return right - room, left + room


def against_rail(car: VehicleState, y: float, side: float) -> VehicleState:
    """Return a car at the rail on one side (+1 left, −1 right), no longer pointing into it."""
    theta = pi * round(car.theta / pi) if side * sin(car.theta) > 0.0 else car.theta
    return VehicleState(car.x, y, theta, car.v)


def within_rails(car: VehicleState, low: float, high: float) -> VehicleState:
    if car.y > high:
        return against_rail(car, high, 1.0)
    return against_rail(car, low, -1.0) if car.y < low else car
