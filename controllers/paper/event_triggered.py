"""The controller of Li, Cassandras and Xiao: Case 3 of their paper."""

from controllers.decision import Decision
from controllers.paper.barrier_qp import BarrierQp
from controllers.paper.objective import lyapunov_objective
from controllers.paper.safety_filter import robust_decision
from controllers.scene import Scene
from controllers.settings import ControlSettings


class EventTriggered:
    """Pulls C towards the fast lane as hard as the robust barriers allow, anew at every event."""

    def __init__(self, settings: ControlSettings) -> None:
        self._qp = BarrierQp(settings, settings.cav.max_lateral_accel, settings.cav.min_speed)

    def control(self, scene: Scene) -> Decision:
        return robust_decision(self._qp, scene, lyapunov_objective(self._qp.settings, scene))
