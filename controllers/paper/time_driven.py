"""The paper's two baselines: the QP (20) on a fixed clock, with no margins and so no guarantee."""

from controllers.decision import Decision
from controllers.paper.cbf import cbf_constraints
from controllers.paper.clf import clf_cost
from controllers.paper.neighbours import neighbourhood
from controllers.paper.qp import CbfClfQp
from controllers.paper.state_sets import at_instant
from controllers.roles import HUMAN
from controllers.scene import Scene
from controllers.settings import ControlSettings
from controllers.vehicle import COAST, VehicleState, rate


class TimeDrivenKnown:
    """The paper's Case 1: at each sample it knows the HDV's true rates."""

    def __init__(self, settings: ControlSettings) -> None:
        self._settings = settings
        self._qp = CbfClfQp(settings, settings.cav.max_lateral_accel, settings.cav.min_speed)

    def control(self, scene: Scene) -> Decision:
        settings = self._settings
        cars, pairs = neighbourhood(settings, scene)
        points = at_instant(cars, self._human_rate(scene))
        constraints = cbf_constraints(settings.safety, pairs, points)
        answer = self._qp.solve(scene, clf_cost(settings, scene), constraints, points)
        return answer.decision(scene.t + settings.time_driven.period)

    def _human_rate(self, scene: Scene) -> VehicleState:
        return scene.human_rate


class TimeDriven(TimeDrivenKnown):
    """The paper's Case 2: it sees only the HDV's sampled states, and takes the rates from their differences."""

    _previous: Scene | None = None

    def _human_rate(self, scene: Scene) -> VehicleState:
        if HUMAN not in scene.cars:
            return scene.human_rate
        previous, self._previous = self._previous, scene
        if previous is None or previous.t >= scene.t:
            return rate(scene.human, COAST, self._settings.vehicle.wheelbase)
        pairs = zip(scene.human, previous.human, strict=True)
        return VehicleState(*((now - then) / (scene.t - previous.t) for now, then in pairs))
