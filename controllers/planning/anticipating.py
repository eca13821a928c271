"""A planner that reads the driver, in front of the guard and the paper's safety filter."""

from collections import deque
from math import inf

import numpy as np

from controllers.decision import Decision, Plan
from controllers.guarded import Ruling, SceneGuard
from controllers.paper.algorithm import algorithm_1
from controllers.paper.clf import Cost, nominal_cost
from controllers.paper.qp import CbfClfQp
from controllers.planning.candidates import TIMES, travelled
from controllers.planning.forecast import Forecaster
from controllers.planning.gaps import Choice, Preferences, choose
from controllers.planning.modes import Mode, Signs, next_mode
from controllers.planning.nominal import GENTLE, YIELDING, NominalControls, crawl
from controllers.planning.reading import DriverReader, Prediction
from controllers.roles import HUMAN, MERGER, PARTNER
from controllers.scene import Scene
from controllers.settings import ControlSettings
from controllers.vehicle import INSTANT

_FIRST_LOOK = 0.2  # [s] for which C only watches, to measure H's acceleration
_SIGHT = 220.0  # [m]
_DISLODGED = 0.8  # [m] from the target lane's centre, C has to plan its way in again
_GOING_BY = 4.0  # [m/s] faster or slower than C, H is not blocking it
_SLIPPED = 2.4  # [s] later than was once foreseen, an arrival is no longer believed in
_IMMINENT = 2.5  # [s] An arrival this soon is still worth waiting for.
_HOLDING, _WOBBLE = 1.5, 0.5  # [s] For the first, an arrival that holds has moved by no more than the second.
_MIRRORED = 3.2  # [s] later than was foreseen, H is answering each move of C
_TRY_AGAIN = 20.0  # [s] after which H gets a fresh start
_FOLLOWING = 3.0  # [s] behind a slower car, H may be braking for that one
_WITHIN_HELP = 150.0  # [m] ahead of C, CAV 1 can still make room
_POLITENESS, _LEAST_POLITENESS, _IMPATIENCE = 14.0, 3.0, 0.8  # [s, s, s/s] see Preferences; it wears off with waiting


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
        self._mode, self._choice, self._plan = Mode.SEEKING, Choice("none"), Plan("none", ())
        self._next_plan = self._next_nominal = -inf  # [s]
        self._began: float | None = None  # [s] when C began to look for a way in
        self._free_at = 0.0  # [s] when H was last not keeping pace with C
        self._promised = inf  # [s] the soonest arrival that any plan has foreseen since then
        self._arrivals: deque[float] = deque(maxlen=max(round(_HOLDING / tuning.period), 2))  # [s] the last foreseen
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
            nominal = {
                MERGER: self._nominal.merger(scene, self._mode, self._choice),
                PARTNER: self._nominal.partner(scene, self._mode, self._choice),
            }
            self._cost, self._ruling = nominal_cost(settings, scene, nominal), self._guard.ruling(scene, nominal)
        decision = algorithm_1(self._calm, scene, self._cost, self._next_nominal, self._ruling.allowed)
        if decision.status != "feasible":  # Only to keep a barrier may the filter steer harder than a plan does.
            decision = algorithm_1(self._evading, scene, self._cost, self._next_nominal, self._ruling.allowed)
        if self._ruling.objections or decision.status != "feasible":
            decision = self._ruling.clip(decision)
        return decision._replace(plan=self._plan)

    def _replan(self, scene: Scene) -> None:
        settings, mode = self._settings, self._mode
        if HUMAN in scene.cars:
            self._reader.observe(scene)
        if self._began is None:
            self._began = self._free_at = scene.t
        off_centre = abs(settings.road.lane_width - scene.merger.y)
        if off_centre <= (_DISLODGED if mode is Mode.MERGED else settings.manoeuvre.tolerance) or (
            scene.merger.y > settings.road.lane_width
        ):
            self._choice, self._began = Choice("merged", crossing=True), scene.t - _FIRST_LOOK
        else:
            self._choice = self._choose(scene, scene.t - self._began)
        shadowed = self._choice.gap != "merged" and self._shadowed(scene) and scene.t < self._free_at + _TRY_AGAIN
        if not shadowed:
            self._free_at, self._promised = scene.t, inf
        # A gap that H is closing keeps moving into the future.
        self._promised = min(self._promised, self._choice.arrives)
        slipped = self._choice.arrives == inf or self._choice.arrives - self._promised > _SLIPPED
        imminent = self._choice.arrives - scene.t <= _IMMINENT
        impatient = scene.t - self._free_at >= settings.anticipating.patience - INSTANT
        self._arrivals.append(self._choice.arrives)
        holding = self._choice.arrives - min(self._arrivals) <= _WOBBLE  # An arrival that stays put is believed again.
        blocked = impatient and slipped and not (imminent or holding)
        mirrored = impatient and not holding and self._promised + _MIRRORED < self._choice.arrives < inf
        signs = Signs(self._choice, shadowed, blocked, mirrored, can_be_helped=self._can_help(scene))
        self._mode = next_mode(mode, signs)
        gap = "ahead-of-1" if self._mode is Mode.MAKING_ROOM else self._choice.gap
        self._plan = Plan(gap, self._choice.path)

    def _choose(self, scene: Scene, waited: float) -> Choice:
        settings, vehicle = self._settings, self._settings.vehicle
        bodies = scene.around(MERGER, vehicle, _SIGHT)
        others = self._forecaster.forecast(scene.t, scene.body(MERGER, vehicle), bodies, self._predictions(scene))
        if waited < _FIRST_LOOK - INSTANT and HUMAN in scene.cars:
            return Choice("none")
        self._rested = self._choice.gap == "none" and waited > 1.0 and not self._rested
        if self._rested:  # With no gap in sight, every other look is enough.
            return self._choice
        previous = Choice("none") if self._mode is Mode.MERGED else self._choice
        politeness = max(_POLITENESS - _IMPATIENCE * waited, _LEAST_POLITENESS)
        wanted = Preferences(
            politeness=politeness,
            inviting=HUMAN if self._reader.giving_way and not _follows_traffic(scene) else None,
            shunned=HUMAN if self._mode.shuns_the_driver and not self._apart(scene) else None,
        )
        return choose(settings, self._rooms, scene, others, previous, wanted)

    def _predictions(self, scene: Scene) -> dict[str, Prediction]:
        """H is predicted from how it has driven. CAV 1 cooperates: it slows to make room, or moves on."""
        known, lane = {}, self._settings.road.lane_width
        if HUMAN in scene.cars:
            human = self._reader.predict(scene, TIMES)
            # A driver who hugs the outer edge may come back at any time, so the room beside them is no gap.
            known[HUMAN] = (
                human._replace(y=np.clip(human.y, 0.0, lane)) if -lane < 2 * scene.human.y < 3 * lane else human
            )
        if PARTNER in scene.cars:
            partner, cav = scene.partner, self._settings.cav
            accel = -0.7 * YIELDING if self._mode.needs_room else GENTLE if partner.x > scene.merger.x else 0.0
            slowest = min(partner.v, crawl(scene.merger.v))
            speed = np.clip(partner.v + accel * TIMES, slowest, max(partner.v, cav.desired_speed))
            known[PARTNER] = Prediction(travelled(partner.x, speed), np.full_like(speed, partner.y), speed, 0.0 * speed)
            if self._mode.needs_room and HUMAN in known:  # H cannot pass CAV 1.
                human, behind = known[HUMAN], known[PARTNER].x - 2 * self._settings.vehicle.length
                known[HUMAN] = human._replace(
                    x=np.minimum(human.x, behind), v=np.where(human.x < behind, human.v, speed)
                )
        return known

    def _can_help(self, scene: Scene) -> bool:
        """Tell whether CAV 1 is ahead of H in the target lane, and near enough."""
        lane, human, partner = self._settings.road.lane_width, scene.cars.get(HUMAN), scene.cars.get(PARTNER)
        if not (human and partner):
            return False
        return abs(partner.y - lane) < lane / 2 and human.x < partner.x < scene.merger.x + _WITHIN_HELP

    def _apart(self, scene: Scene) -> bool:
        """Tell whether C could come in next to H as they are now."""
        settings = self._settings
        merger, human = scene.body(MERGER, settings.vehicle), scene.body(HUMAN, settings.vehicle)
        room = max(self._rooms.ahead(merger, human), self._rooms.behind(merger, human))
        ellipse = settings.safety.between(MERGER, HUMAN).headway * merger.v
        return room > 0.0 and abs(human.x - merger.x) > ellipse + settings.anticipating.gap_margin

    def _shadowed(self, scene: Scene) -> bool:
        """Tell whether H may be keeping pace with C. If it is passing or dropping back by choice, a gap will open."""
        human, merger = scene.cars.get(HUMAN), scene.merger
        if not human:
            return False
        if self._mode.needs_room and scene.partner.x - human.x < 20.0 + merger.v:
            return True  # CAV 1 is what holds it back.
        lead, faster = human.x - merger.x, human.v - merger.v
        leaving = abs(faster) > _GOING_BY and lead * faster > 0.0 and abs(lead) > 0.4 * merger.v
        return not (leaving or abs(lead) > 10.0 + merger.v)


def _follows_traffic(scene: Scene) -> bool:
    """Tell whether the traffic ahead of H explains its braking, which is then no invitation."""
    human = scene.human
    half = 0.5 * _FOLLOWING * human.v
    return any(
        car.x > human.x and abs(car.y - human.y) < car.width and car.v < human.v + 1.0
        for car in scene.others.near(human.x + half, half)
    )
