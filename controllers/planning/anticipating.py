"""A planner that reads the driver, in front of the guard and the paper's safety filter."""

from math import inf

import numpy as np

from controllers.decision import Decision, Plan
from controllers.guarded import Ruling, SceneGuard
from controllers.paper.algorithm import algorithm_1
from controllers.paper.clf import Cost, nominal_cost
from controllers.paper.qp import CbfClfQp
from controllers.planning.blocking import Standoff
from controllers.planning.candidates import TIMES, travelled, within_reach
from controllers.planning.courtesy import politeness
from controllers.planning.forecast import Forecaster
from controllers.planning.gaps import Choice, Preferences, choose
from controllers.planning.nominal import GENTLE, YIELDING, Intent, NominalControls
from controllers.planning.reading import DriverReader, Prediction, follows_traffic
from controllers.roles import HUMAN, MERGER, PARTNER
from controllers.scene import Scene
from controllers.settings import ControlSettings
from controllers.vehicle import INSTANT

_FIRST_LOOK = 0.2  # [s] for which C only watches, to measure H's acceleration
_SIGHT = 220.0  # [m]
_DISLODGED = 0.8  # [m] from the target lane's centre, C has to plan its way in again


class Anticipating:
    """Plans every period, asks the guard every hold, and filters the nominal controls anew at every event."""

    has_guard = True

    def __init__(self, settings: ControlSettings) -> None:
        self._settings, tuning, self._guard = settings, settings.anticipating, SceneGuard(settings, settings.guard.hold)
        self._rooms = self._guard.guard.rooms
        self._calm, self._evading = (
            CbfClfQp(settings, grip, None) for grip in (tuning.planned_lateral_accel, tuning.max_lateral_accel)
        )
        self._reader, self._forecaster = DriverReader(), Forecaster(settings.road.lane_width)
        self._nominal = NominalControls(settings, self._rooms, self._guard.guard.reach)
        self._intent, self._plan = Intent(Choice("none")), Plan("none", ())
        self._standoff = Standoff(settings)
        self._next_plan = self._next_nominal = -inf  # [s]
        self._began: float | None = None  # [s] when C began to look for a way in
        self._rested = False
        self._cost: Cost = []
        self._ruling = Ruling({}, ())

    def control(self, scene: Scene) -> Decision:
        settings = self._settings
        if scene.t >= self._next_plan - INSTANT:
            period = settings.anticipating.period
            self._next_plan = (int(scene.t / period + 1e-6) + 1) * period
            self._replan(scene)
        if scene.t >= self._next_nominal - INSTANT:
            self._next_nominal = min(scene.t + settings.guard.hold, self._next_plan)
            nominal = self._nominal.controls(scene, self._intent, self._next_nominal)
            self._cost, self._ruling = nominal_cost(settings, scene, nominal), self._guard.ruling(scene, nominal)
        decision = algorithm_1(self._calm, scene, self._cost, self._next_nominal, self._ruling.allowed)
        if decision.status != "feasible":  # Only to keep a barrier may the filter steer harder than a plan does.
            decision = algorithm_1(self._evading, scene, self._cost, self._next_nominal, self._ruling.allowed)
        if self._ruling.objections or decision.status != "feasible":
            decision = self._ruling.clip(decision)
        return decision._replace(plan=self._plan)

    def _replan(self, scene: Scene) -> None:
        settings, was = self._settings, self._intent
        if HUMAN in scene.cars:
            self._reader.observe(scene)
        if self._began is None:
            self._began = scene.t
        near_enough = _DISLODGED if was.choice.gap == "merged" else settings.manoeuvre.tolerance
        if scene.merger.y >= settings.road.lane_width - near_enough:
            choice, self._began = Choice("merged", crossing=True), scene.t - _FIRST_LOOK
        else:
            choice = self._choose(scene, scene.t - self._began)
        standoff = self._standoff
        standoff.update(scene, choice)
        self._intent = Intent(
            choice,
            scene.t,
            standoff.blocked,
            standoff.standing_by,
            standoff.hanging_back,
            standoff.making_room,
            standoff.yielding,
        )
        self._plan = Plan("ahead-of-1" if standoff.making_room else choice.gap, choice.path)

    def _choose(self, scene: Scene, waited: float) -> Choice:
        settings, vehicle = self._settings, self._settings.vehicle
        car, bodies = scene.body(MERGER, vehicle), scene.around(MERGER, vehicle, _SIGHT)
        others = self._forecaster.forecast(scene.t, car, bodies, self._predictions(scene))
        if waited < _FIRST_LOOK - INSTANT and HUMAN in scene.cars:
            return Choice("none")
        intent = self._intent
        self._rested = intent.choice.gap == "none" and waited > 1.0 and not self._rested
        if self._rested:  # With no gap in sight, every other look is enough.
            return intent.choice
        previous = Choice("none") if intent.choice.gap == "merged" else intent.choice
        wanted = Preferences(
            politeness=politeness(settings.road.lane_width, car, others.bodies, waited),
            warning=settings.anticipating.warning - waited,
            slowest=self._standoff.slowest,
            inviting=HUMAN if self._reader.giving_way and not follows_traffic(scene) else None,
            shunned=HUMAN if intent.blocked and not self._apart(scene) else None,
        )
        last = intent.accel_at(scene.t + TIMES) if intent.planned else np.zeros_like(TIMES)
        last = within_reach(last, self._nominal.pedals[MERGER].accel, settings.anticipating.max_jerk)
        return choose(settings, self._rooms, scene, others, previous, last, wanted)

    def _predictions(self, scene: Scene) -> dict[str, Prediction]:
        """H is predicted from how it has driven. CAV 1, if ahead of H, slows to make room or moves on."""
        known, lane = {}, self._settings.road.lane_width
        if HUMAN in scene.cars:
            human = self._reader.predict(scene, TIMES)
            # A driver who hugs the outer edge may come back at any time, so the room beside them is no gap.
            known[HUMAN] = (
                human._replace(y=np.clip(human.y, 0.0, lane)) if -lane < 2 * scene.human.y < 3 * lane else human
            )
        if HUMAN in known and PARTNER in scene.cars and scene.human.x < scene.partner.x:
            partner, cav = scene.partner, self._settings.cav
            accel = -0.7 * YIELDING if self._intent.making_room else GENTLE if partner.x > scene.merger.x else 0.0
            slowest = min(partner.v, self._intent.yielding)
            speed = np.clip(partner.v + accel * TIMES, slowest, max(partner.v, cav.desired_speed))
            known[PARTNER] = Prediction(travelled(partner.x, speed), np.full_like(speed, partner.y), speed, 0.0 * speed)
            if self._intent.making_room:  # H cannot pass CAV 1.
                human, behind = known[HUMAN], known[PARTNER].x - 2 * self._settings.vehicle.length
                known[HUMAN] = human._replace(
                    x=np.minimum(human.x, behind), v=np.where(human.x < behind, human.v, speed)
                )
        return known

    def _apart(self, scene: Scene) -> bool:
        """Tell whether C could come in next to H as they are now."""
        settings = self._settings
        merger, human = scene.body(MERGER, settings.vehicle), scene.body(HUMAN, settings.vehicle)
        room = max(self._rooms.ahead(merger, human), self._rooms.behind(merger, human))
        ellipse = settings.safety.between(MERGER, HUMAN).headway * merger.v
        return room > 0.0 and abs(human.x - merger.x) > ellipse + settings.anticipating.gap_margin
