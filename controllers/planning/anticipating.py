"""A planner that reads the driver, in front of the paper's safety filter."""

import numpy as np

from controllers.decision import Decision, Plan
from controllers.driving import BRISK_SETTLING_RATE, steer_to
from controllers.paper.safety_filter import SafetyFilter
from controllers.planning import spacing
from controllers.planning.candidates import TIMES, travelled
from controllers.planning.planner import Choice, choose
from controllers.planning.reading import DriverReader, Prediction
from controllers.scene import Scene
from controllers.settings import ControlSettings
from controllers.traffic import clear_line, others_than, shares_line, soon_at
from controllers.vehicle import Control, VehicleState, clip

_GENTLE = 1.5  # [m/s²] for getting back to the desired speed
_MAKING_ROOM = 4.0  # [m/s²] CAV 1's braking
_CATCHING_UP = 2.5  # [m/s²] C's acceleration meanwhile
_MIRRORED = 3  # changes of mind, after which C stops trying one side of H and then the other
_GOING_BY = 4.0  # [m/s] faster or slower than C, H is not blocking it
_DISLODGED = 0.8  # [m] from the fast lane's centre, C has to plan its way in again


class Anticipating:
    """Plans at a fixed period, and filters the plan's controls anew at every event."""

    def __init__(self, settings: ControlSettings) -> None:
        self._settings = settings
        self._filter = SafetyFilter(settings, max_lateral_accel=settings.anticipating.max_lateral_accel, may_stop=True)
        self._reader = DriverReader()
        self._choice = Choice("none", 0.0, crossing=False)
        self._plan = Plan("none", ())
        self._plans = 0
        self._making_room = False
        self._changes_of_mind = 0  # how often it has given up a gap next to H
        self._out_since = 0.0  # [s] since when C has been kept waiting

    def control(self, scene: Scene) -> Decision:
        period = self._settings.anticipating.period
        if scene.t >= self._plans * period - 1e-9:
            self._plans = int(scene.t / period + 1e-6) + 1
            self._replan(scene)
        hold = self._plans * period - scene.t
        decision = self._filter.filter(scene, self._merger(scene), self._partner(scene), hold=hold)
        return decision._replace(plan=self._plan)

    def _replan(self, scene: Scene) -> None:
        settings, choice = self._settings, self._choice
        self._reader.observe(scene)
        off_centre = settings.road.lane_width - scene.merger.y
        if off_centre <= (_DISLODGED if choice.gap == "merged" else settings.manoeuvre.tolerance):
            self._choice, self._making_room = Choice("merged", 0.0, crossing=True), False
            self._out_since, self._changes_of_mind = scene.t, 0
        elif self._reader.ready:
            if not self._shadowed(scene):
                self._making_room, self._out_since, self._changes_of_mind = False, scene.t, 0
            waited = scene.t - self._out_since > settings.anticipating.patience
            mirrored = self._changes_of_mind >= _MIRRORED
            self._making_room |= (waited or mirrored) and not choice.crossing
            previous = choice._replace(gap="none") if choice.gap == "merged" else choice
            human, partner = self._reader.predict(scene, TIMES), self._partner_ahead(scene)
            self._choice = choose(
                settings, scene, human, partner, previous, making_room=self._making_room, mirrored=mirrored
            )
            self._changes_of_mind += previous.gap in ("ahead", "behind") and self._choice.gap != previous.gap
        gap = "ahead-of-1" if self._making_room and self._choice.gap == "none" else self._choice.gap
        self._plan = Plan(gap, self._choice.path)

    def _shadowed(self, scene: Scene) -> bool:
        """Tell whether H may be keeping pace with C. If it is passing or dropping back by choice, a gap will open."""
        faster = scene.human.v - scene.merger.v
        boxed_in = self._making_room and scene.partner.x - scene.human.x < 2.0 * scene.merger.v
        return faster < _GOING_BY and (faster > -_GOING_BY or boxed_in)

    def _partner_ahead(self, scene: Scene) -> Prediction:
        """Predict CAV 1, which cooperates: it slows to make room, or moves on if C is behind it."""
        cav, partner = self._settings.cav, scene.partner
        accel = -0.7 * _MAKING_ROOM if self._making_room else _GENTLE if partner.x > scene.merger.x else 0.0
        speed = np.clip(partner.v + accel * TIMES, min(partner.v, cav.min_speed), max(partner.v, cav.max_speed - 1))
        return Prediction(travelled(partner.x, speed), np.full_like(speed, partner.y), speed, 0.0 * speed)

    def _merger(self, scene: Scene) -> Control:
        settings, choice, car = self._settings, self._choice, scene.merger
        others = others_than(scene, car)
        line = clear_line(settings, car, settings.road.lane_width if choice.crossing else 0.0, others)
        planned = choice.gap not in ("none", "merged")
        accel = choice.accel if planned or not self._reader.ready else self._cruising(car, settings.cav.desired_speed)
        in_line = [other for other in others if shares_line(settings, other, car.y, soon_at(car))]
        if self._making_room and not planned:
            accel = min(2.0 * (settings.cav.desired_speed - car.v), _CATCHING_UP)
        if choice.gap == "merged":
            accel = max([accel, *(spacing.pulling_away(settings, car, each) for each in self._chasing(scene, car))])
        for other in in_line:
            if other.x > car.x:
                if not planned:
                    hurrying = self._making_room and other is scene.slow
                    accel = min(accel, (spacing.closing_up if hurrying else spacing.following)(settings, car, other))
                if other is not scene.slow:
                    accel = min(accel, spacing.able_to_stop(settings, car, other))
                elif not choice.crossing:
                    accel = min(accel, spacing.able_to_match(settings, car, other))
        return self._control(car, accel, line)

    def _partner(self, scene: Scene) -> Control:
        settings, car, gap = self._settings, scene.partner, self._choice.gap
        cav, others = settings.cav, others_than(scene, car)
        line = clear_line(settings, car, settings.road.lane_width, others)
        if self._making_room and gap in ("none", "ahead-of-1"):
            accel = max(-_MAKING_ROOM, 2.0 * (cav.min_speed - car.v))
            accel = max([accel, *(spacing.keeping_ahead(settings, car, each) for each in self._chasing(scene, car))])
        else:
            # Until C is sure of a gap, CAV 1 does not outrun both cars, so that the last resort stays in reach.
            waiting = not self._choice.crossing and scene.human.x < car.x
            speed = max(scene.human.v, scene.merger.v, cav.min_speed) if waiting else cav.desired_speed
            accel = clip(2.0 * (min(speed, cav.desired_speed) - car.v), -2 * _GENTLE, _GENTLE)
            behind = self._chasing(scene, car) + [scene.merger] * (scene.merger.x < car.x and gap != "ahead-of-1")
            accel = max([accel, *(spacing.pulling_away(settings, car, each) for each in behind)])
        for other in others:
            if other.x > car.x and shares_line(settings, other, car.y, soon_at(car)):
                accel = min(accel, spacing.following(settings, car, other), spacing.able_to_stop(settings, car, other))
        return self._control(car, accel, line)

    def _chasing(self, scene: Scene, car: VehicleState) -> list[VehicleState]:
        """Return H if it is behind a car and in line with it."""
        human = scene.human
        return [human] if human.x < car.x and shares_line(self._settings, human, car.y, car.y) else []

    @staticmethod
    def _cruising(car: VehicleState, speed: float) -> float:
        return clip(speed - car.v, -_GENTLE, _GENTLE)

    def _control(self, car: VehicleState, accel: float, line: float) -> Control:
        settings = self._settings
        # The speed may rise by a box before the next event, and the lateral acceleration with it.
        faster = car._replace(v=car.v + settings.events.state_box.v)
        grip = settings.anticipating.planned_lateral_accel
        steer = steer_to(faster, line, grip, settings.vehicle.wheelbase, BRISK_SETTLING_RATE)
        return Control(clip(accel, settings.cav.min_accel if car.v > 0.0 else 0.0, settings.cav.max_accel), steer)
