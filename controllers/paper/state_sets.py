"""The state sets S_i of (22) and (23): where each car can be, and how it can move, before the next event.

Each is kept as intervals, centre ± radius. The HDV's is widened by the bounds (21) on its model's error.
"""

from math import cos, sin

from msgspec import Struct

from controllers.roles import HUMAN
from controllers.scene import Cars
from controllers.settings import Events
from controllers.vehicle import VehicleState


class StateSet(Struct):
    """Intervals for one car. A CAV's steering adds (−across, along)·φ to the velocity given here."""

    x: float  # [m]
    x_radius: float
    y: float  # [m]
    y_radius: float
    along: float  # [m/s] v cos θ, or H's whole ẋ
    along_radius: float
    across: float  # [m/s] v sin θ, or H's whole ẏ
    across_radius: float
    v: float  # [m/s]
    v_radius: float


StateSets = dict[str, StateSet]  # by the car's name


def _within_box(car: VehicleState, s_x: float, s_y: float, s_theta: float, s_v: float) -> StateSet:
    x, y, theta, v = car
    cosine, sine = cos(theta), sin(theta)
    # By Taylor's theorem, since no derivative of sin or cos exceeds 1.
    bend = 0.5 * s_theta * s_theta
    fastest = abs(v) + s_v
    along_radius = fastest * (abs(sine) * s_theta + bend) + s_v * abs(cosine)
    across_radius = fastest * (abs(cosine) * s_theta + bend) + s_v * abs(sine)
    return StateSet(x, s_x, y, s_y, v * cosine, along_radius, v * sine, across_radius, v, s_v)


def state_sets(events: Events, cars: Cars, human_rate: VehicleState) -> StateSets:
    """Return sets that hold for as long as no event of events.py occurs."""
    s, w, nu = events.state_box, events.error_bound, events.rate_bound
    sets = {name: _within_box(car, s.x, s.y, s.theta, s.v) for name, car in cars.items()}
    if human := sets.get(HUMAN):
        # H is its model, which stays in the box, plus the error. The model's rate starts as the measured one.
        human.along, human.across = human_rate.x, human_rate.y
        human.x_radius += w.x
        human.y_radius += w.y
        human.along_radius += nu.x
        human.across_radius += nu.y
        human.v_radius += w.v
    return sets


def at_instant(cars: Cars, human_rate: VehicleState) -> StateSets:
    """Return sets of one point: what a time-driven controller assumes."""
    sets = {name: _within_box(car, 0.0, 0.0, 0.0, 0.0) for name, car in cars.items()}
    if human := sets.get(HUMAN):
        human.along, human.across = human_rate.x, human_rate.y
    return sets
