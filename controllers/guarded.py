"""Puts the guard under the cars of a scene, whoever drives them: a controller, a script or a person."""

from collections.abc import Mapping
from typing import NamedTuple

from controllers.decision import Decision, Intervention
from controllers.guard.allowed import Allowed
from controllers.guard.guard import Guard
from controllers.paper.algorithm import algorithm_1
from controllers.paper.clf import nominal_cost
from controllers.paper.qp import CbfClfQp
from controllers.roles import ROLES
from controllers.scene import Scene, road_of
from controllers.settings import ControlSettings
from controllers.vehicle import INSTANT, Control


class Ruling(NamedTuple):
    """What the guard says to some cars' nominal controls."""

    allowed: dict[str, Allowed]  # by the car's name
    objections: tuple[Intervention, ...]  # one for each nominal control that it refuses

    def clip(self, decision: Decision) -> Decision:
        """Bring a decision within these limits, which the fallback rule does not know."""
        nominal = decision.controls
        controls = {ROLES[name]: allowed.clip(nominal[name]) for name, allowed in self.allowed.items()}
        return decision._replace(**controls, guarded=self.objections)


class _Held(NamedTuple):
    allowed: Allowed
    since: float  # [s]
    nominal: Control


class SceneGuard:
    """A car's limits last a hold, and are worked out sooner only for a nominal control that they refuse."""

    def __init__(
        self, settings: ControlSettings, look_every: float, *, exact: bool = False, foresight: bool = True
    ) -> None:
        """It must be asked at least every look_every seconds. With `exact`, the scenes are true, not measured."""
        self._settings, self.guard = settings, Guard(settings, exact=exact, foresight=foresight)
        self.hold = max(settings.guard.hold, look_every)  # [s]
        self._lasts = self.hold - look_every  # [s] for which limits still cover the time to the next look
        self._qp = CbfClfQp(settings, settings.cav.max_lateral_accel, None)
        self._held: dict[str, _Held] = {}

    def ruling(self, scene: Scene, nominal: Mapping[str, Control]) -> Ruling:
        """Rule on each car that has a nominal control, and is in the scene."""
        allowed = {name: self._allowed(scene, name, each) for name, each in nominal.items() if name in scene.cars}
        reasons = ((name, each.reason(nominal[name])) for name, each in allowed.items())
        return Ruling(allowed, tuple(Intervention(name, *reason) for name, reason in reasons if reason))

    def filter(self, scene: Scene, decision: Decision) -> Decision:
        """Return a controller's decision as it is if the guard allows it, and otherwise the nearest that it does.

        Changing a robust QP's answer would void its promise, so that QP is solved again within the guard's limits.
        If the ellipses then leave no answer, they give way, and the status says so.
        """
        ruling = self.ruling(scene, decision.controls)
        if not ruling.objections:
            return decision
        if decision.bounds and decision.status == "feasible":
            cost = nominal_cost(self._settings, scene, decision.controls)
            decision = algorithm_1(self._qp, scene, cost, decision.until, ruling.allowed)._replace(plan=decision.plan)
        return ruling.clip(decision)

    def _allowed(self, scene: Scene, name: str, nominal: Control) -> Allowed:
        held = self._held.get(name)
        fresh = held and 0.0 <= scene.t - held.since <= self._lasts + INSTANT
        if held and fresh and (nominal == held.nominal or held.allowed.holds(nominal)):
            return held.allowed
        vehicle, edges = self._settings.vehicle, road_of(scene, self._settings).edges
        me = scene.body(name, vehicle)
        others = scene.around(name, vehicle, self.guard.reach_at(me.v))
        allowed = self.guard.limits(me, others, nominal, edges, self.hold)
        self._held[name] = _Held(allowed, scene.t, nominal)
        return allowed
