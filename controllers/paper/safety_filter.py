"""The event-triggered robust QP: the one piece of code that the guarantee rests on."""

from collections.abc import Sequence

from controllers.decision import Decision
from controllers.paper.barrier_qp import BarrierQp
from controllers.paper.estimator import HumanModel
from controllers.paper.events import Bounds
from controllers.paper.intervals import between_events
from controllers.paper.objective import Objective, nearest_objective
from controllers.scene import Scene
from controllers.settings import ControlSettings
from controllers.vehicle import Control


def robust_decision(qp: BarrierQp, scene: Scene, objective: Objective, until: float | None = None) -> Decision:
    """Solve the QP over all that can happen before the next event, and state the bounds that define it."""
    settings = qp.settings
    merger, partner, _, _, status, held_by, fallback, _ = qp.decide(
        scene, between_events(settings.events, scene), objective
    )
    bounds = Bounds(settings, scene, HumanModel.synchronised(scene), merger, partner)
    return Decision(merger, partner, until, bounds, status, held_by, fallback)


class SafetyFilter:
    """Changes any policy's controls as little as it takes to keep all four barriers at or above zero."""

    def __init__(
        self, settings: ControlSettings, *, max_lateral_accel: float | None = None, may_stop: bool = False
    ) -> None:
        """max_lateral_accel [m/s²] replaces cav.max_lateral_accel; may_stop lifts cav.min_speed."""
        self._qp = BarrierQp(
            settings,
            settings.cav.max_lateral_accel if max_lateral_accel is None else max_lateral_accel,
            None if may_stop else settings.cav.min_speed,
        )

    def filter(
        self, scene: Scene, merger: Sequence[float], partner: Sequence[float], *, hold: float = 0.05
    ) -> Decision:
        """Return the safe controls nearest to two (accel, steer) pairs.

        They hold until the next event, or for `hold` seconds if that is sooner.
        """
        objective = nearest_objective(self._qp.settings, scene, Control(*merger), Control(*partner))
        return robust_decision(self._qp, scene, objective, scene.t + hold)
