"""What each car's position and velocity can be before the next event, as intervals: centre ± radius."""

from math import cos, sin
from typing import NamedTuple

from controllers.settings import Events
from controllers.vehicle import VehicleState


class Reach(NamedTuple):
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


Reaches = dict[str, Reach]  # by the car's name


def _within_box(car: VehicleState, s_x: float, s_y: float, s_theta: float, s_v: float) -> Reach:
    x, y, theta, v = car
    cosine, sine = cos(theta), sin(theta)
    # By Taylor's theorem, since no derivative of sin or cos exceeds 1.
    bend = 0.5 * s_theta * s_theta
    fastest = abs(v) + s_v
    along_radius = fastest * (abs(sine) * s_theta + bend) + s_v * abs(cosine)
    across_radius = fastest * (abs(cosine) * s_theta + bend) + s_v * abs(sine)
    return Reach(x, s_x, y, s_y, v * cosine, along_radius, v * sine, across_radius, v, s_v)


def between_events(events: Events, cars: dict[str, VehicleState], human_rate: VehicleState) -> Reaches:
    """Return intervals that hold for as long as the bounds of controllers.paper.events do."""
    s, w, nu = events.state_box, events.error_bound, events.rate_bound
    reaches = {name: _within_box(car, s.x, s.y, s.theta, s.v) for name, car in cars.items()}
    if model := reaches.get("H"):
        # H is its model, which stays in the box, plus the error. The model's rate starts as the measured one.
        reaches["H"] = Reach(
            x=model.x,
            x_radius=s.x + w.x,
            y=model.y,
            y_radius=s.y + w.y,
            along=human_rate.x,
            along_radius=model.along_radius + nu.x,
            across=human_rate.y,
            across_radius=model.across_radius + nu.y,
            v=model.v,
            v_radius=s.v + w.v,
        )
    return reaches


def at_instant(cars: dict[str, VehicleState], human_rate: VehicleState) -> Reaches:
    """Return intervals of no width: what a time-driven controller assumes."""
    reaches = {name: _within_box(car, 0.0, 0.0, 0.0, 0.0) for name, car in cars.items()}
    if "H" in reaches:
        reaches["H"] = reaches["H"]._replace(along=human_rate.x, across=human_rate.y)
    return reaches
