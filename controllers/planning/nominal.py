"""Each CAV's nominal control in each mode, before the guard and the filter."""

from math import inf

from controllers.bodies import Body
from controllers.driving import BRISK_SETTLING_RATE, approach_speed, steer_to
from controllers.guard.rooms import Rooms
from controllers.planning.candidates import MAX_HEADING
from controllers.planning.following import following, in_line, keeping_ahead, pulling_away
from controllers.planning.gaps import Choice
from controllers.planning.modes import Mode
from controllers.road import BARRIER
from controllers.roles import HUMAN, MERGER, PARTNER
from controllers.scene import Scene, road_of
from controllers.settings import ControlSettings
from controllers.vehicle import COAST, Control, clip, stopping_distance

GENTLE = 1.5  # [m/s²] for getting back to the desired speed
YIELDING = 4.5  # [m/s²] CAV 1's braking while it makes room
_CRAWL, _WALK = 5.0, 1.0  # [m/s] down to which it does so: the second if C is slow too
_OVERTAKING = 8.0  # [m/s] faster than CAV 1, C soon gets by
_CATCHING_UP = 2.5  # [m/s²] C's acceleration meanwhile
_DRIFT = 2.5  # [m/s]
_LONGEST_RUN_UP = 40.0  # [m]
_SIDE_ROOM = 0.7  # [m] that a CAV keeps to a car alongside
_ALONGSIDE = (0.2, 1.0)  # [s] from now, between which a car counts as alongside


def crawl(merger_speed: float) -> float:
    """Return the speed to which CAV 1 slows to make room. If C all but stands, it leads H on past it instead."""
    return _CRAWL if merger_speed < 3 * _WALK else clip(merger_speed - _OVERTAKING, _WALK, _CRAWL)


class NominalControls:
    def __init__(self, settings: ControlSettings, rooms: Rooms, reach: float) -> None:
        self._settings, self._rooms, self._reach = settings, rooms, reach

    def merger(self, scene: Scene, mode: Mode, choice: Choice) -> Control:
        settings = self._settings
        car, others = scene.body(MERGER, settings.vehicle), scene.around(MERGER, settings.vehicle, self._reach)
        in_path = self._in_path(car, others)
        if choice.gap not in ("none", "merged"):
            accel = choice.accel
        else:
            accel = clip(settings.cav.desired_speed - car.v, -GENTLE, GENTLE)
            if mode is Mode.MAKING_ROOM:
                accel = min(2.0 * (settings.cav.desired_speed - car.v), _CATCHING_UP)
            elif mode is Mode.MERGED:
                accel = max([accel, *self._escapes(car, in_path)])
            else:
                accel = min(accel, self._seeking(car, others, in_path))
            accel = min([accel, *self._behind(car, in_path, to_pull_out=mode is not Mode.MERGED)])
        return self._control(car, accel, settings.road.lane_width if mode.crosses else 0.0, others)

    def partner(self, scene: Scene, mode: Mode, choice: Choice) -> Control:
        if PARTNER not in scene.cars:
            return COAST
        settings, cav, merger = self._settings, self._settings.cav, scene.body(MERGER, self._settings.vehicle)
        car, others = scene.body(PARTNER, settings.vehicle), scene.around(PARTNER, settings.vehicle, self._reach)
        in_path = self._in_path(car, others)
        if mode.needs_room:
            followers = [other for other in in_path if other.x < car.x]
            slowing = max(-YIELDING, 2.0 * (crawl(merger.v) - car.v))
            accel = max([slowing, *(keeping_ahead(settings, car, each) for each in followers)])
        elif mode is not Mode.MERGED and choice.gap == "ahead-of-1":
            accel = max([clip(merger.v - 2.0 - car.v, -GENTLE, 0.0), *self._escapes(car, in_path, keeping=True)])
        else:
            # Until C is sure of a gap, CAV 1 does not outrun both cars, so that the last resort stays in reach.
            speed, human = cav.desired_speed, scene.cars.get(HUMAN)
            if human and not mode.crosses and human.x < car.x and abs(human.x - merger.x) < 30.0:
                speed = max(human.v, merger.v, _CRAWL)
            accel = clip(2.0 * (min(speed, cav.desired_speed) - car.v), -2 * GENTLE, GENTLE)
            accel = max([accel, *self._escapes(car, in_path)])
            if merger.x < car.x and mode is not Mode.MERGED and choice.gap != "none":
                accel = max(accel, pulling_away(settings, car, merger))
        accel = min([accel, *self._behind(car, in_path, to_pull_out=False)])
        return self._control(car, accel, road_of(scene, settings).nearest_centre(car.y), others)

    def _in_path(self, car: Body, others: list[Body]) -> list[Body]:
        lane = self._settings.road.lane_width
        return [
            each for each in others if (each.theta or abs(each.y - car.y) < lane) and in_line(self._rooms, car, each)
        ]

    def _behind(self, car: Body, in_path: list[Body], *, to_pull_out: bool) -> list[float]:
        ahead = sorted((other for other in in_path if other.x > car.x), key=lambda other: other.x - other.length / 2)
        # What stands matters however many cars are before it, since they may swerve round it.
        heeded = ahead[:1] + [other for other in ahead[1:] if other.v < 1.0]
        return [following(self._settings, self._rooms, car, other, to_pull_out=to_pull_out) for other in heeded]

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
        return max(2.0 * (speed - car.v), -GENTLE)

    def _control(self, car: Body, accel: float, line: float, others: list[Body]) -> Control:
        settings, cav = self._settings, self._settings.cav
        # The speed may rise before the next nominal control, and the lateral acceleration with it.
        faster = car.state._replace(v=car.v + settings.events.state_box.v + cav.max_accel * settings.guard.hold)
        grip = settings.anticipating.planned_lateral_accel
        line = self._giving_way(car, line, others)
        steer = steer_to(faster, line, grip, settings.vehicle.wheelbase, BRISK_SETTLING_RATE, MAX_HEADING)
        accel = min(accel, 2.0 * (cav.max_speed - 2 * settings.events.state_box.v - car.v))
        return cav.clip((accel if car.v > 0.0 else max(accel, 0.0), steer))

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
