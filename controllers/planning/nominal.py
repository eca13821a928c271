"""Each CAV's nominal control, before the guard and the filter."""

from math import inf
from typing import Any, NamedTuple

import numpy as np

from controllers.bodies import Body
from controllers.driving import BRISK_SETTLING_RATE, approach_speed, steer_to
from controllers.guard.rooms import Rooms
from controllers.planning.blocking import SLOW_ENOUGH
from controllers.planning.candidates import MAX_HEADING, TIMES
from controllers.planning.following import following, in_line, keeping_ahead, pulling_away
from controllers.planning.gaps import Choice
from controllers.planning.pedal import Pedal
from controllers.road import BARRIER
from controllers.roles import CAVS, HUMAN, MERGER, PARTNER
from controllers.scene import Scene, road_of
from controllers.settings import ControlSettings
from controllers.vehicle import COAST, Control, clip, stopping_distance

GENTLE = 1.5  # [m/s²] for getting back to the desired speed
YIELDING = 4.5  # [m/s²] CAV 1's braking while it makes room
_EASING_OFF = 2.0  # [m/s²] and while it only hangs back
_CATCHING_UP = 2.5  # [m/s²] C's acceleration while CAV 1 makes room
_DRIFT = 2.5  # [m/s]
_LONGEST_RUN_UP = 40.0  # [m]
_SIDE_ROOM = 0.7  # [m] that a CAV keeps to a car alongside
_ALONGSIDE = (0.2, 1.0)  # [s] from now, between which a car counts as alongside


class Intent(NamedTuple):
    """All that the planner has decided."""

    choice: Choice
    since: float = 0.0  # [s]
    blocked: bool = False  # H closes every gap next to it.
    standing_by: bool = False  # CAV 1 may be needed, so it does not outrun C and H.
    hanging_back: bool = False  # It eases off to C's speed while H is still coming up.
    making_room: bool = False  # It slows down in front of H, for C to pass both.
    yielding: float = 0.0  # [m/s] the least speed to which CAV 1 slows for C

    @property
    def planned(self) -> bool:
        """Whether C has a plan for its pedals, which it has from when it sees a gap until it is in it."""
        return self.choice.gap not in ("none", "merged")

    def accel_at(self, t: Any) -> Any:
        return np.interp(t - self.since, TIMES, self.choice.accels)


class NominalControls:
    def __init__(self, settings: ControlSettings, rooms: Rooms, reach: float) -> None:
        self._settings, self._rooms, self._reach = settings, rooms, reach
        self.pedals = {name: Pedal(settings.anticipating.max_jerk) for name in CAVS}

    def controls(self, scene: Scene, intent: Intent, until: float) -> dict[str, Control]:
        """Return the controls to hold until that time."""
        partner = self._partner(scene, intent, until) if PARTNER in scene.cars else COAST
        return {MERGER: self._merger(scene, intent, until), PARTNER: partner}

    def _merger(self, scene: Scene, intent: Intent, until: float) -> Control:
        settings, merged = self._settings, intent.choice.gap == "merged"
        car, others = scene.body(MERGER, settings.vehicle), scene.around(MERGER, settings.vehicle, self._reach)
        pedal = self.pedals[MERGER]
        if intent.planned:
            accel = pedal.follow(self._lawful(car, float(intent.accel_at(until))), car.v, until - scene.t)
        else:
            in_path = self._in_path(car, others)
            accel = clip(settings.cav.desired_speed - car.v, -GENTLE, _CATCHING_UP if intent.blocked else GENTLE)
            if merged:
                accel = max([accel, *self._escapes(car, in_path)])
            elif not intent.choice.accels:  # C has yet to take its first look.
                accel = 0.0
            elif not intent.blocked:
                accel = min(accel, self._seeking(car, others, in_path))
            most = self._behind(car, in_path, to_pull_out=not merged)
            accel = pedal.ease(self._lawful(car, accel), most, car.v, until - scene.t)
        if intent.choice.crossing:
            return self._control(car, accel, settings.road.lane_width, others, intent.choice.sideways)
        return self._control(car, accel, 0.0, others)

    def _partner(self, scene: Scene, intent: Intent, until: float) -> Control:
        settings, cav, merger = self._settings, self._settings.cav, scene.body(MERGER, self._settings.vehicle)
        car, others = scene.body(PARTNER, settings.vehicle), scene.around(PARTNER, settings.vehicle, self._reach)
        in_path, choice = self._in_path(car, others), intent.choice
        if intent.making_room:
            slowing = clip(2.0 * (intent.yielding - car.v), -YIELDING, GENTLE)
            accel = max([slowing, *self._escapes(car, in_path, keeping=True)])
        elif choice.gap == "ahead-of-1":
            accel = max([clip(merger.v - 2.0 - car.v, -GENTLE, 0.0), *self._escapes(car, in_path, keeping=True)])
        else:
            speed = max(scene.human.v, merger.v, intent.yielding) if intent.standing_by else inf
            accel = clip(2.0 * (min(speed, cav.desired_speed) - car.v), -YIELDING, GENTLE)
            if intent.hanging_back:
                accel = min(accel, max(max(merger.v, SLOW_ENOUGH) - car.v, -_EASING_OFF))
            accel = max([accel, *self._escapes(car, in_path)])
            if merger.x < car.x and intent.planned:
                accel = max(accel, pulling_away(settings, car, merger))
        most = self._behind(car, in_path, to_pull_out=False)
        accel = self.pedals[PARTNER].ease(self._lawful(car, accel), most, car.v, until - scene.t)
        return self._control(car, accel, road_of(scene, settings).nearest_centre(car.y), others)

    def _lawful(self, car: Body, accel: float) -> float:
        """Return the nearest acceleration that the car can give, and that eases it up to its top speed."""
        cav = self._settings.cav
        to_top = cav.max_speed - 2 * self._settings.events.state_box.v - car.v
        return clip(min(accel, to_top), cav.min_accel, cav.max_accel)

    def _in_path(self, car: Body, others: list[Body]) -> list[Body]:
        lane = self._settings.road.lane_width
        return [
            each for each in others if (each.theta or abs(each.y - car.y) < lane) and in_line(self._rooms, car, each)
        ]

    def _behind(self, car: Body, in_path: list[Body], *, to_pull_out: bool) -> float:
        """Return the most acceleration with which a car settles behind what is ahead."""
        ahead = sorted((other for other in in_path if other.x > car.x), key=lambda other: other.x - other.length / 2)
        # What stands matters however many cars are before it, since they may swerve round it.
        heeded = ahead[:1] + [other for other in ahead[1:] if other.v < 1.0]
        limits = (following(self._settings, self._rooms, car, other, to_pull_out=to_pull_out) for other in heeded)
        return max(min(limits, default=inf), self._settings.cav.min_accel)

    def _escapes(self, car: Body, in_path: list[Body], *, keeping: bool = False) -> list[float]:
        """Return the least accelerations that keep followers out of a car's ellipse. Only H is expected to floor it."""
        return [
            (pulling_away if other.name == HUMAN and not keeping else keeping_ahead)(self._settings, car, other)
            for other in in_path
            if other.x < car.x and other.name != BARRIER
        ]

    def _seeking(self, car: Body, others: list[Body], in_path: list[Body]) -> float:
        """In traffic with no gap, let the target lane go slowly by, until a driver makes room or a gap comes.

        Behind something slower than that lane, hang back far enough to get up to its speed.
        """
        lane = self._settings.road.lane_width
        beside = [other for other in others if abs(other.y - lane) < lane / 2 and other.name != BARRIER]
        if all(other.name in (HUMAN, PARTNER) for other in beside):
            return inf
        speed = inf
        if ahead := min((other for other in beside if 0.0 < other.x - car.x < 20.0 + car.v), default=None):
            speed = max(ahead.v - _DRIFT, 0.4 * ahead.v) if ahead.v > 1.0 else _DRIFT  # A lane that stands, C goes by.
        flow = min(beside, key=lambda other: abs(other.x - car.x)).v
        for leader in (other for other in in_path if other.x > car.x and other.v < flow):
            run_up = min(stopping_distance(flow, _CATCHING_UP, leader.v), _LONGEST_RUN_UP)
            spare = self._rooms.ahead(car._replace(v=leader.v), leader) - run_up
            speed = min(speed, max(leader.v + max(approach_speed(spare, GENTLE, 0.5), -_DRIFT), 0.0))
        return max(speed - car.v, -GENTLE)

    def _control(self, car: Body, accel: float, line: float, others: list[Body], sideways: float = inf) -> Control:
        settings, cav = self._settings, self._settings.cav
        # The speed may rise before the next nominal control, and the lateral acceleration with it.
        faster = car.state._replace(v=car.v + settings.events.state_box.v + cav.max_accel * settings.guard.hold)
        grip = settings.anticipating.planned_lateral_accel
        line = self._giving_way(car, line, others)
        heading = min(MAX_HEADING, sideways / faster.v)
        steer = steer_to(faster, line, grip, settings.vehicle.wheelbase, BRISK_SETTLING_RATE, heading)
        return cav.clip((accel, steer))

    def _giving_way(self, car: Body, line: float, others: list[Body]) -> float:
        """Return the nearest line that keeps a car off those alongside. It gives way by up to a quarter of a lane."""
        lane = self._settings.road.lane_width
        rightmost, leftmost = min(car.y, line, lane * round(car.y / lane)), max(car.y, line, lane * round(car.y / lane))
        low, high = rightmost - lane / 4, leftmost + lane / 4
        for other in others:
            if abs(other.y - car.y) < 1.5 * lane:
                first, last = (other.x - car.x + (other.v - car.v) * t for t in _ALONGSIDE)
                length, width = (car.length + other.length) / 2, (car.width + other.width) / 2
                if min(first, last) < length and max(first, last) > -length and abs(other.y - car.y) > width:
                    if other.y > car.y:
                        high = min(high, max(rightmost - lane / 4, other.y - width - _SIDE_ROOM))
                    else:
                        low = max(low, min(leftmost + lane / 4, other.y + width + _SIDE_ROOM))
        return clip(line, low, high) if low <= high else 0.5 * (low + high)
