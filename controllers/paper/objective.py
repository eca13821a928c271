"""What a QP minimises: Σ weight_i (z_i − target_i)² + Σ p_j δ_j², with z = (u_C, φ_C, u_1, φ_1)."""

from math import cos, sin
from typing import NamedTuple

from controllers.paper.conditions import Four
from controllers.scene import Scene
from controllers.settings import ControlSettings
from controllers.vehicle import Control


class Goal(NamedTuple):
    """A soft Lyapunov condition on the control of the same index: gain·z + offset ≤ δ."""

    gain: float  # L_g V
    offset: float  # L_f V + m·V
    weight: float  # p


class Objective(NamedTuple):
    weights: Four
    targets: Four
    goals: tuple[Goal, ...]  # one for each control, or none


def lyapunov_objective(settings: ControlSettings, scene: Scene) -> Objective:
    """Return the paper's: least effort, while V = (v − v_d)² and V = (y − l)² decay for both CAVs."""
    qp, speed, lane = settings.qp, settings.cav.desired_speed, settings.road.lane_width
    weight, rate = qp.goal_weight, qp.goal_rate
    _, y_c, theta_c, v_c = scene.merger
    _, y_1, theta_1, v_1 = scene.partner
    fast_c, fast_1, off_c, off_1 = v_c - speed, v_1 - speed, y_c - lane, y_1 - lane
    goals = (
        Goal(2.0 * fast_c, rate.merger_speed * fast_c * fast_c, weight.merger_speed),
        Goal(
            2.0 * off_c * v_c * cos(theta_c),
            off_c * (2.0 * v_c * sin(theta_c) + rate.merger_lane * off_c),
            weight.merger_lane,
        ),
        Goal(2.0 * fast_1, rate.partner_speed * fast_1 * fast_1, weight.partner_speed),
        Goal(
            2.0 * off_1 * v_1 * cos(theta_1),
            off_1 * (2.0 * v_1 * sin(theta_1) + rate.partner_lane * off_1),
            weight.partner_lane,
        ),
    )
    effort_c, effort_1 = qp.merger_effort, qp.partner_effort
    return Objective((effort_c, effort_c, effort_1, effort_1), (0.0, 0.0, 0.0, 0.0), goals)


def nearest_objective(settings: ControlSettings, scene: Scene, merger: Control, partner: Control) -> Objective:
    """Return the distance to wished-for controls, with steering measured as the sideways m/s² it makes."""
    wheelbase = settings.vehicle.wheelbase
    # Below 5 m/s steering would become free, and the cost ill-conditioned.
    steer_c, steer_1 = ((max(car.v, 5.0) ** 2 / wheelbase) ** 2 for car in (scene.merger, scene.partner))
    return Objective((1.0, steer_c, 1.0, steer_1), (*merger, *partner), ())
