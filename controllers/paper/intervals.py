"""What each car's position and velocity can be before the next event, as intervals: centre ± radius."""

from math import cos, sin
from typing import NamedTuple

from controllers.scene import Scene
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


class Reaches(NamedTuple):
    merger: Reach
    partner: Reach
    human: Reach
    slow: Reach


def _within_box(car: VehicleState, s_x: float, s_y: float, s_theta: float, s_v: float) -> Reach:
    x, y, theta, v = car
    cosine, sine = cos(theta), sin(theta)
    # By Taylor's theorem, since no derivative of sin or cos exceeds 1.
    bend = 0.5 * s_theta * s_theta
    fastest = abs(v) + s_v
    along_radius = fastest * (abs(sine) * s_theta + bend) + s_v * abs(cosine)
    across_radius = fastest * (abs(cosine) * s_theta + bend) + s_v * abs(sine)
    return Reach(x, s_x, y, s_y, v * cosine, along_radius, v * sine, across_radius, v, s_v)


def between_events(events: Events, scene: Scene) -> Reaches:
    """Return intervals that hold for as long as the bounds of controllers.paper.events do."""
    s, w, nu = events.state_box, events.error_bound, events.rate_bound
    s_x, s_y, s_theta, s_v = s.x, s.y, s.theta, s.v
    # H is its model, which stays in the box, plus the error. The model's rate starts as the measured one.
    model, measured = _within_box(scene.human, s_x, s_y, s_theta, s_v), scene.human_rate
    # fmt: off
    human = Reach(
        model.x, s_x + w.x, model.y, s_y + w.y,
        measured.x, model.along_radius + nu.x, measured.y, model.across_radius + nu.y,
        model.v, s_v + w.v,
    )
    # fmt: on
    return Reaches(
        _within_box(scene.merger, s_x, s_y, s_theta, s_v),
        _within_box(scene.partner, s_x, s_y, s_theta, s_v),
        human,
        _within_box(scene.slow, s_x, s_y, s_theta, s_v),
    )


def at_instant(scene: Scene) -> Reaches:
    """Return intervals of no width: what a time-driven controller assumes."""
    merger, partner, human, slow = (_within_box(car, 0.0, 0.0, 0.0, 0.0) for car in scene[1:5])
    human = human._replace(along=scene.human_rate.x, across=scene.human_rate.y)
    return Reaches(merger, partner, human, slow)
