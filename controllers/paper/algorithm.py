"""The paper's Algorithm 1: the event-triggered CBF-CLF-QP. The barriers' guarantee rests on this one function."""

from collections.abc import Sequence
from math import inf

from controllers.decision import Decision
from controllers.paper.cbf import cbf_constraints
from controllers.paper.clf import Cost, clf_cost, nominal_cost
from controllers.paper.events import Bounds
from controllers.paper.hdv_model import HdvModel
from controllers.paper.neighbours import LOOK_AGAIN, neighbourhood
from controllers.paper.qp import CbfClfQp, GuardLimits
from controllers.paper.state_sets import state_sets
from controllers.roles import HUMAN, MERGER, PARTNER
from controllers.scene import Scene
from controllers.settings import ControlSettings
from controllers.vehicle import Control


def algorithm_1(
    qp: CbfClfQp, scene: Scene, cost: Cost, until: float | None = None, guard: GuardLimits | None = None
) -> Decision:
    """Go once round the outer loop of Algorithm 1, from the event t_k to the trigger for t_(k+1).

    The inner loop is the world's: game/sim/stepper.py applies the controls, watches for C's arrival, and calls this
    again at the next event, or at the time `until` if that is sooner.
    """
    settings = qp.settings

    # Measure the cars at t_k. In traffic, that includes those near enough to need a barrier.
    cars, pairs = neighbourhood(settings, scene)

    # Reset the HDV's adaptive model to the measurement, so that e = ė = 0: (32).
    model = HdvModel.synchronised(scene) if HUMAN in cars else None

    # Bound every state until the next event: (21) to (23).
    sets = state_sets(settings.events, cars, scene.human_rate)

    # Evaluate each pair's CBF constraint at its worst over those sets: (25) to (29).
    constraints = cbf_constraints(settings.safety, pairs, sets)

    # Solve the QP (30) for u*_C and u*_1. If it has no answer, a fallback rule drives, and the status says so.
    answer = qp.solve(scene, cost, constraints, sets, guard)

    # Apply them until one of those bounds is reached, which is the next event: (31).
    trigger = Bounds(settings, scene, cars, answer.merger, answer.partner, model)
    if scene.others or (scene.road and scene.road.closed):
        until = min(scene.t + LOOK_AGAIN, inf if until is None else until)
    return answer.decision(until, trigger)


class EventTriggered:
    """The paper's Case 3. Its CLFs pull C towards the fast lane as hard as the robust CBF constraints allow."""

    def __init__(self, settings: ControlSettings) -> None:
        self._qp = CbfClfQp(settings, settings.cav.max_lateral_accel, settings.cav.min_speed)

    def control(self, scene: Scene) -> Decision:
        return algorithm_1(self._qp, scene, clf_cost(self._qp.settings, scene))


class SafetyFilter:
    """A CBF-QP: it changes any policy's nominal controls as little as it takes to keep all barriers at or above 0."""

    def __init__(
        self, settings: ControlSettings, *, max_lateral_accel: float | None = None, may_stop: bool = False
    ) -> None:
        """max_lateral_accel [m/s²] replaces cav.max_lateral_accel; may_stop lifts cav.min_speed."""
        self._qp = CbfClfQp(
            settings,
            settings.cav.max_lateral_accel if max_lateral_accel is None else float(max_lateral_accel),
            None if may_stop else settings.cav.min_speed,
        )

    def filter(
        self, scene: Scene, merger: Sequence[float], partner: Sequence[float], *, hold: float = 0.05
    ) -> Decision:
        """Return the safe controls nearest to two (accel, steer) pairs.

        They hold until the next event, or for `hold` seconds if that is sooner.
        """
        nominal = {MERGER: Control(*map(float, merger)), PARTNER: Control(*map(float, partner))}
        return algorithm_1(self._qp, scene, nominal_cost(self._qp.settings, scene, nominal), scene.t + float(hold))
