"""What a QP minimises: Σ weight_i (z_i − target_i)² + Σ p_j δ_j², with z = (u_C, φ_C, u_1, φ_1)."""

from dataclasses import dataclass
from math import cos, sin

from controllers.scene import Scene
from controllers.settings import ControlSettings
from controllers.vehicle import Control, VehicleState


@dataclass(slots=True)
class Goal:
    """A soft Lyapunov condition on one control: gain·z + offset ≤ δ."""

    gain: float  # L_g V
    offset: float  # L_f V + m·V
    weight: float  # p


@dataclass(slots=True)
class Cost:
    """One control's part of the objective."""

    weight: float
    target: float = 0.0
    goal: Goal | None = None


Objective = list[Cost]  # in the order of z


def lyapunov_objective(settings: ControlSettings, scene: Scene) -> Objective:
    """Return the paper's: least effort, while V = (v − v_d)² and V = (y − l)² decay for both CAVs."""
    qp, weight, rate = settings.qp, settings.qp.goal_weight, settings.qp.goal_rate
    speed, lane = settings.cav.desired_speed, settings.road.lane_width
    return [
        Cost(qp.merger_effort, 0.0, _speed_goal(scene.merger, speed, rate.merger_speed, weight.merger_speed)),
        Cost(qp.merger_effort, 0.0, _lane_goal(scene.merger, lane, rate.merger_lane, weight.merger_lane)),
        Cost(qp.partner_effort, 0.0, _speed_goal(scene.partner, speed, rate.partner_speed, weight.partner_speed)),
        Cost(qp.partner_effort, 0.0, _lane_goal(scene.partner, lane, rate.partner_lane, weight.partner_lane)),
    ]


def _speed_goal(car: VehicleState, speed: float, rate: float, weight: float) -> Goal:
    """V̇ + m·V = 2 (v − v_d) u + m (v − v_d)²"""
    excess = car.v - speed
    return Goal(2.0 * excess, rate * excess * excess, weight)


def _lane_goal(car: VehicleState, lane: float, rate: float, weight: float) -> Goal:
    """V̇ + m·V = 2 (y − l) (v sin θ + v cos θ · φ) + m (y − l)²"""
    _, y, theta, v = car
    off = y - lane
    return Goal(2.0 * off * v * cos(theta), off * (2.0 * v * sin(theta) + rate * off), weight)


def nearest_objective(settings: ControlSettings, scene: Scene, merger: Control, partner: Control) -> Objective:
    """Return the distance to wished-for controls, with steering measured as the sideways m/s² it makes."""
    objective: Objective = []
    for car, wish in ((scene.merger, merger), (scene.partner, partner)):
        # Below 5 m/s steering would become free, and the cost ill-conditioned.
        sideways = max(car.v, 5.0) ** 2 / settings.vehicle.wheelbase
        objective += Cost(1.0, wish.accel), Cost(sideways**2, wish.steer)
    return objective
