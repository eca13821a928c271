"""What each car's position and velocity can be before the next event, as intervals: centre ± radius."""

from dataclasses import dataclass
from math import cos, sin

from controllers.settings import Events
from controllers.vehicle import VehicleState


@dataclass(slots=True)
class Reach:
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
    if human := reaches.get("H"):
        # H is its model, which stays in the box, plus the error. The model's rate starts as the measured one.
        human.along, human.across = human_rate.x, human_rate.y
        human.x_radius += w.x
        human.y_radius += w.y
        human.along_radius += nu.x
        human.across_radius += nu.y
        human.v_radius += w.v
    return reaches


def at_instant(cars: dict[str, VehicleState], human_rate: VehicleState) -> Reaches:
    """Return intervals of no width: what a time-driven controller assumes."""
    reaches = {name: _within_box(car, 0.0, 0.0, 0.0, 0.0) for name, car in cars.items()}
    if human := reaches.get("H"):
        human.along, human.across = human_rate.x, human_rate.y
    return reaches
