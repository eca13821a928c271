"""Puts the guard under a controller, or under any one car of a scene."""

from math import inf

from controllers.decision import Decision, Intervention
from controllers.guard.allowed import Allowed
from controllers.guard.guard import Guard
from controllers.paper.barrier_qp import BarrierQp, Intervals
from controllers.paper.objective import nearest_objective
from controllers.paper.safety_filter import robust_decision
from controllers.scene import ROLE_NAMES, Scene, road_of
from controllers.settings import ControlSettings
from controllers.vehicle import Control

_INSTANT = 1e-9  # [s]
_FREE = ((-inf, inf), (-inf, inf))


class RoleGuard:
    """The guard for one car. Its limits last a hold, and are worked out sooner only for a wish that they refuse."""

    def __init__(self, settings: ControlSettings, role: str, look_every: float, *, exact: bool = False) -> None:
        """It must be asked at least every look_every seconds."""
        self._settings, self._role, self._guard = settings, role, Guard(settings, exact=exact)
        self._hold = max(settings.guard.hold, look_every)
        self._lasts = self._hold - look_every  # [s] for which limits still cover the time to the next look
        self._since, self._wish = -inf, Control(inf, inf)
        self._allowed: Allowed | None = None

    def allowed(self, scene: Scene, wish: Control) -> Allowed:
        allowed = self._allowed
        stale = not 0.0 <= scene.t - self._since <= self._lasts + _INSTANT
        if allowed is None or stale or (wish != self._wish and not allowed.holds(wish)):
            vehicle, edges = self._settings.vehicle, road_of(scene, self._settings).edges
            me = scene.body(self._role, vehicle)
            others = scene.around(self._role, vehicle, self._guard.reach_at(me.v))
            self._allowed = allowed = self._guard.limits(me, others, wish, edges=edges, hold=self._hold)
            self._since, self._wish = scene.t, wish
        return allowed

    def interventions(self, wish: Control) -> tuple[Intervention, ...]:
        """Say which room, if any, refuses a wish, going by the latest limits."""
        reason = self._allowed.reason(wish) if self._allowed else None
        return (Intervention(ROLE_NAMES[self._role], *reason),) if reason else ()


class CavGuard:
    """The guard for C and CAV 1."""

    def __init__(self, settings: ControlSettings, look_every: float) -> None:
        self._guards = {role: RoleGuard(settings, role, look_every) for role in ("merger", "partner")}
        self._qp = BarrierQp(settings, settings.cav.max_lateral_accel, None)

    def limits(self, scene: Scene, merger: Control, partner: Control) -> tuple[Intervals, tuple[Intervention, ...]]:
        """Return the interval for each of the four controls, and what the guard has against the wishes."""
        intervals: list[tuple[float, float]] = []
        objections: tuple[Intervention, ...] = ()
        for (role, guard), wish in zip(self._guards.items(), (merger, partner), strict=True):
            if role in scene.absent:
                intervals += _FREE
            else:
                allowed = guard.allowed(scene, wish)
                intervals += allowed.accel, allowed.steer
                objections += guard.interventions(wish)
        return intervals, objections

    def objects(self, scene: Scene, decision: Decision) -> bool:
        """Tell whether a decision that is in force must be made again: the guard refuses it, or changed it before."""
        return bool(decision.guarded or self.limits(scene, decision.merger, decision.partner)[1])

    def apply(self, scene: Scene, decision: Decision) -> Decision:
        """Return a decision as it is if the guard allows it, and otherwise the nearest that it does.

        Changing a robust QP's answer would void its promise, so that QP is solved again within the guard's limits.
        If the ellipses then leave no answer, they give way, and the status says so.
        """
        intervals, objections = self.limits(scene, decision.merger, decision.partner)
        if not objections:
            return decision
        if decision.bounds and decision.status == "feasible":
            objective = nearest_objective(self._qp.settings, scene, decision.merger, decision.partner)
            decision = robust_decision(self._qp, scene, objective, decision.until, intervals)._replace(
                plan=decision.plan
            )
        return within(decision, intervals, objections)


def within(decision: Decision, intervals: Intervals, objections: tuple[Intervention, ...]) -> Decision:
    """Clip a decision to the guard's limits, which the fallback rule does not know."""
    wished = (*decision.merger, *decision.partner)
    z = [min(max(value, low), high) for value, (low, high) in zip(wished, intervals, strict=True)]
    return decision._replace(merger=Control(*z[:2]), partner=Control(*z[2:]), guarded=objections)
