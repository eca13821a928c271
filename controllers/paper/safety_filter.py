"""The event-triggered robust QP: the one piece of code that the barriers' guarantee rests on."""

from collections.abc import Sequence
from math import inf

from controllers.decision import Decision
from controllers.paper.barrier_qp import BarrierQp, Intervals
from controllers.paper.events import Bounds
from controllers.paper.intervals import between_events
from controllers.paper.neighbours import LOOK_AGAIN, neighbourhood
from controllers.paper.objective import Objective, nearest_objective
from controllers.scene import Scene
from controllers.settings import ControlSettings
from controllers.vehicle import Control


def robust_decision(
    qp: BarrierQp, scene: Scene, objective: Objective, until: float | None = None, guard: Intervals = ()
) -> Decision:
    """Solve the QP over all that can happen before the next event, and state the bounds that define it."""
    settings = qp.settings
    cars, pairs = neighbourhood(settings, scene)
    answer = qp.decide(scene, pairs, between_events(settings.events, cars, scene.human_rate), objective, guard)
    if scene.others or (scene.road and scene.road.closed):
        until = min(scene.t + LOOK_AGAIN, inf if until is None else until)
    return Decision(
        answer.merger,
        answer.partner,
        until=until,
        bounds=Bounds(settings, scene, cars, answer.merger, answer.partner),
        status=answer.status,
        held_by=answer.held_by,
        fallback=answer.fallback,
    )


class SafetyFilter:
    """Changes any policy's controls as little as it takes to keep all barriers at or above zero."""

    def __init__(
        self, settings: ControlSettings, *, max_lateral_accel: float | None = None, may_stop: bool = False
    ) -> None:
        """max_lateral_accel [m/s²] replaces cav.max_lateral_accel; may_stop lifts cav.min_speed."""
        self._qp = BarrierQp(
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
        wishes = (Control(*map(float, wish)) for wish in (merger, partner))
        return robust_decision(
            self._qp, scene, nearest_objective(self._qp.settings, scene, *wishes), scene.t + float(hold)
        )
