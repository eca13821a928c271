"""The paper's two baselines: the same QP on a fixed clock, with no margins and so no guarantee."""

from controllers.decision import Decision
from controllers.paper.barrier_qp import BarrierQp
from controllers.paper.intervals import at_instant
from controllers.paper.neighbours import neighbourhood
from controllers.paper.objective import lyapunov_objective
from controllers.scene import Scene
from controllers.settings import ControlSettings
from controllers.vehicle import COAST, VehicleState, rate


class TimeDrivenKnown:
    """Case 1: at each sample it knows H's true rates."""

    def __init__(self, settings: ControlSettings) -> None:
        self._qp = BarrierQp(settings, settings.cav.max_lateral_accel, settings.cav.min_speed)

    def control(self, scene: Scene) -> Decision:
        settings = self._qp.settings
        cars, pairs = neighbourhood(settings, scene)
        decision = self._qp.decide(
            scene, pairs, at_instant(cars, scene.human_rate), lyapunov_objective(settings, scene)
        )
        return decision._replace(until=scene.t + settings.time_driven.period)


class TimeDriven:
    """Case 2: it sees only H's sampled states, and takes the rates from their differences."""

    def __init__(self, settings: ControlSettings) -> None:
        self._sampled = TimeDrivenKnown(settings)
        self._wheelbase = settings.vehicle.wheelbase
        self._previous: Scene | None = None

    def control(self, scene: Scene) -> Decision:
        previous, self._previous = self._previous, scene
        if previous is None or previous.t >= scene.t:
            guess = rate(scene.human, COAST, self._wheelbase)
        else:
            pairs = zip(scene.human, previous.human, strict=True)
            guess = VehicleState(*((now - then) / (scene.t - previous.t) for now, then in pairs))
        return self._sampled.control(scene._replace(human_rate=guess))
