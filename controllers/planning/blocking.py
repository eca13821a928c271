"""Tells a driver who blocks C from one who is merely beside it, and says what CAV 1 can do about it.

A blocker keeps pace with C, and answers its moves, so that the arrival which C foresees keeps slipping.
"""

from collections import deque
from math import inf

from controllers.planning.gaps import Choice
from controllers.planning.reading import follows_traffic
from controllers.roles import HUMAN, MERGER, PARTNER
from controllers.scene import Scene
from controllers.settings import ControlSettings
from controllers.vehicle import INSTANT, clip

_SETTLING = 2.5  # [s] from now, at which H is judged to be beside C or not
_NEAR = 30.0  # [m] from C, H may yet block it
_MATCHED, _ANSWERED = 2.5, 3.0  # [m/s] A blocker's speed is within the first of C's, and has varied by the second.
_SLIPPED = 2.0  # [s] later than was once foreseen, an arrival is no longer believed in,
_HOLDING, _WOBBLE = 1.0, 0.4  # [s] unless it has moved by no more than the second during the first,
_IMMINENT = 2.5  # [s] or is this near.
_TRY_AGAIN = 20.0  # [s] with no help, after which H gets a fresh start
_HELPING, _CLEAR = 30.0, 10.0  # [s, m] CAV 1 makes room only if C can be this far past it in this time.
_OVERTAKING = 9.0  # [m/s] below the speed that C could keep, and no further, either CAV slows on H's account
SLOW_ENOUGH = 15.0  # [m/s] CAV 1 may always slow to this.


def _keeps_pace(scene: Scene) -> bool:
    """Tell whether H is beside C at about its speed, or is heading for that."""
    human, merger = scene.human, scene.merger
    return abs(human.x - merger.x + _SETTLING * (human.v - merger.v)) < 10.0 + 0.3 * merger.v


class Standoff:
    """C's patience wears while H keeps pace with it, and recovers while H does not."""

    def __init__(self, settings: ControlSettings) -> None:
        self._settings = settings
        self._arrivals: deque[float] = deque(maxlen=max(round(_HOLDING / settings.anticipating.period), 2))  # [s]
        self._fastest = 0.0  # [m/s] C's, so far
        self.slowest = 0.0  # [m/s] to which C slows to get behind H
        self.yielding = 0.0  # [m/s] to which CAV 1 slows
        self.standing_by = False  # CAV 1 may yet be needed.
        self.hanging_back = False  # C's lane is too slow for it to make up what CAV 1 would gain before H is there.
        self.making_room = False
        self._start_afresh()

    def _start_afresh(self) -> None:
        self.blocked = False
        self._worn = self._helpless = 0.0  # [s]
        self._promised = inf  # [s] the soonest arrival that any plan has foreseen
        self._least, self._most = inf, -inf  # [m/s] H's speeds by choice

    def update(self, scene: Scene, choice: Choice) -> None:
        """Call it once a period, with that period's choice."""
        self._arrivals.append(choice.arrives)
        if choice.gap == "merged" or HUMAN not in scene.cars:
            self.blocked = self.standing_by = self.hanging_back = self.making_room = False
            self._worn = 0.0
            return
        tuning, merger, human = self._settings.anticipating, scene.merger, scene.human
        speed, self._fastest = self._lane_speed(scene), max(self._fastest, merger.v)
        self.slowest = min(speed - _OVERTAKING, self._fastest)
        self.yielding = clip(speed - _OVERTAKING, 0.0, SLOW_ENOUGH)
        helped = self._can_help(scene, speed)
        near = abs(human.x - merger.x) < _NEAR
        # A blocker who lags for a moment, or is held back by CAV 1, has not given up.
        still_there = self.making_room and (near or scene.partner.x - human.x < 20.0 + merger.v)
        keeping_pace = still_there or _keeps_pace(scene)
        self._helpless += tuning.period * (self.blocked and not helped)
        if self._worn <= 0.0 or self._helpless > _TRY_AGAIN:
            self._start_afresh()
        self._worn = clip(self._worn + (tuning.period if keeping_pace else -tuning.period), 0.0, tuning.patience)
        self._promised = min(self._promised, choice.arrives)
        if not follows_traffic(scene):
            self._least, self._most = min(self._least, human.v), max(self._most, human.v)
        if self._worn >= tuning.patience - INSTANT and abs(human.v - merger.v) < _MATCHED and not choice.crossing:
            # With no help, having no gap at all is no reason to act otherwise.
            self.blocked |= helped if choice.arrives == inf else self._slips(scene.t, choice.arrives)
        self.standing_by = helped and not choice.crossing and (keeping_pace or near)
        self.hanging_back = helped and not choice.crossing and speed < SLOW_ENOUGH and human.x < merger.x
        self.making_room = self.blocked and helped and (choice.gap == "ahead-of-1" or not choice.crossing)

    def _slips(self, t: float, arrives: float) -> bool:
        believable = max(self._promised + _SLIPPED, min(self._arrivals) + _WOBBLE, t + _IMMINENT)
        return arrives > believable and self._most - self._least > _ANSWERED

    def _lane_speed(self, scene: Scene) -> float:
        """Return the mean speed that C's own lane allows it for the next _HELPING seconds."""
        settings, x = self._settings, scene.merger.x
        speeds = [settings.cav.desired_speed]
        for body in scene.around(MERGER, settings.vehicle, 0.5 * _HELPING * settings.cav.desired_speed):
            if body.x > x and abs(body.y) < settings.road.lane_width / 2:
                speeds.append(body.v + (body.x - body.length / 2 - x) / _HELPING)
        return min(speeds)

    def _can_help(self, scene: Scene, speed: float) -> bool:
        """Tell whether CAV 1 is ahead of H in the target lane, and C can get past it in time at that speed."""
        lane, partner = self._settings.road.lane_width, scene.cars.get(PARTNER)
        if not (partner and scene.human.x < partner.x and abs(partner.y - lane) < lane / 2):
            return False
        return (speed - self.yielding) * _HELPING > partner.x - scene.merger.x + _CLEAR
