"""The QP's cost (20), and the CLF constraints (19) whose slacks it prices:

    minimise Σ α_i (z_i − nominal_i)² + Σ p_j δ_j²    subject to    L_g V_j · z + L_f V_j + m_j V_j ≤ δ_j

z is (u_C, φ_C, u_1, φ_1), or its first two if there is no CAV 1. The paper's nominal controls are zero, and its cost
is linear in the slacks δ.
"""

from collections.abc import Mapping
from math import cos, sin

from msgspec import Struct

from controllers.roles import CAVS, PARTNER
from controllers.scene import Scene
from controllers.settings import ControlSettings
from controllers.vehicle import Control, VehicleState


class ClfConstraint(Struct):
    """A control Lyapunov function's soft constraint on one control: gain·z + offset ≤ δ."""

    gain: float  # L_g V
    offset: float  # L_f V + m·V
    weight: float  # p, the price of its slack


class CostTerm(Struct):
    """One control's part of the cost."""

    weight: float  # α
    nominal: float = 0.0
    clf: ClfConstraint | None = None


Cost = list[CostTerm]  # in the order of z


def clf_cost(settings: ControlSettings, scene: Scene) -> Cost:
    """Return the paper's cost: least effort, while V = (v − v_d)² and V = (y − l)² decay for each CAV."""
    qp, weight, rate = settings.qp, settings.qp.goal_weight, settings.qp.goal_rate
    speed, lane, merger = settings.cav.desired_speed, settings.road.lane_width, scene.merger
    cost = [
        CostTerm(qp.merger_effort, 0.0, speed_clf(merger, speed, rate.merger_speed, weight.merger_speed)),
        CostTerm(qp.merger_effort, 0.0, lane_clf(merger, lane, rate.merger_lane, weight.merger_lane)),
    ]
    if partner := scene.cars.get(PARTNER):
        cost += [
            CostTerm(qp.partner_effort, 0.0, speed_clf(partner, speed, rate.partner_speed, weight.partner_speed)),
            CostTerm(qp.partner_effort, 0.0, lane_clf(partner, lane, rate.partner_lane, weight.partner_lane)),
        ]
    return cost


def speed_clf(car: VehicleState, speed: float, rate: float, weight: float) -> ClfConstraint:
    """(19a) and (19b): 2 (v − v_d) u + m (v − v_d)² ≤ δ"""
    excess = car.v - speed
    return ClfConstraint(2.0 * excess, rate * excess * excess, weight)


def lane_clf(car: VehicleState, lane: float, rate: float, weight: float) -> ClfConstraint:
    """(19c) and (19d): 2 (y − l) (v sin θ + v cos θ · φ) + m (y − l)² ≤ δ"""
    _, y, theta, v = car
    off = y - lane
    return ClfConstraint(2.0 * off * v * cos(theta), off * (2.0 * v * sin(theta) + rate * off), weight)


def nominal_cost(settings: ControlSettings, scene: Scene, nominal: Mapping[str, Control]) -> Cost:
    """Return a safety filter's cost: the distance to nominal controls, with steering as the sideways m/s² it makes."""
    cost: Cost = []
    for name in CAVS:
        if car := scene.cars.get(name):
            # Below 5 m/s steering would become free, and the cost ill-conditioned.
            sideways = max(car.v, 5.0) ** 2 / settings.vehicle.wheelbase
            cost += CostTerm(1.0, nominal[name].accel), CostTerm(sideways**2, nominal[name].steer)
    return cost
