"""The score of an endless run, from its frames alone:

    score = metres driven unaided + Σ over the merges near the player: part · (50 if C arrived  +  250 · fit)

fit is how well the driving in that merge suited the role, and part is how far the player took part in it, both from
0 to 1. Unaided means that the guardian was changing nothing.
"""

from controllers.planning.reading import Reading
from controllers.roles import HUMAN
from game.drivers.moves import PERIOD
from game.settings.model import Settings
from game.sim.frame import Frame, Run

REVISION = 2  # The first paid for every metre, and for every merge in full. Its logs are still verified by that rule.
MERGE_POINTS, ROLE_POINTS = 50, 250

_NEAR = 100.0  # [m] between C and H, when a merge is settled
_UNDER_WAY = 15.0  # [m/s] A slower H is paid in proportion: it is an obstacle more than a party to the merge.


def fit(role: str, frame: Frame) -> float:
    """Return how far the reading has moved from a third, which says nothing, towards certainty in the role.

    A car at its top speed cannot be seen to push, so being ahead of C fits `aggressive` in full.
    """
    if role not in Reading._fields or not (frame.reading and frame.human):
        return 0.0
    if role == "aggressive" and frame.human.x > frame.merger.x:
        return 1.0
    likelihood: float = getattr(frame.reading, role)
    return max(1.5 * likelihood - 0.5, 0.0)


def merge_points(score: float, distance: float) -> int:
    """Return what merges earned, less the metres that the guardian drove."""
    return round(score) - int(distance)


class Score:
    def __init__(self, settings: Settings, role: str, revision: int = REVISION) -> None:
        self._role, self._finish, self._pays_all = role, settings.manoeuvre.time_limit, revision == 1
        self._every, self._ticks = max(settings.ticks(PERIOD), 1), 0
        self._start = settings.scenario.starts()[HUMAN].x
        self._distance, self._points, self._merges, self._tries = 0.0, 0, 0, 1
        self._aided_distance = 0.0  # [m]
        self._merge_ticks = self._aided_ticks = 0  # of the present merge
        self._unsettled: Frame | None = None  # the latest frame of a merge that has yet to be paid for
        self._run = Run(0.0, 0.0, 0, 1)

    def after(self, frame: Frame, crashed: bool) -> Run:
        """Return the standing after the next frame. A merge whose C has crashed earns nothing."""
        if frame.handover:
            self._settle()
            self._tries += 1
            self._merge_ticks = self._aided_ticks = 0
        aided = frame.human_wish is not None and not self._pays_all
        self._merge_ticks += 1
        self._aided_ticks += aided
        if frame.handover or self._unsettled or not self._ticks:
            self._unsettled = None if crashed else frame
        if frame.t_f is not None:
            self._settle()
        if frame.human and (distance := frame.human.x - self._start) > self._distance:
            self._aided_distance += aided * (distance - self._distance)
            self._distance = distance
        # It is brought up to date ten times a second and at the end, which keeps the log small.
        if self._ticks % self._every == 0 or frame.contacts or frame.t >= self._finish - 1e-9:
            distance = round(self._distance, 1)
            score = int(distance) - int(self._aided_distance) + self._points
            self._run = Run(float(score), distance, self._merges, self._tries)
        self._ticks += 1
        return self._run

    def _settle(self) -> None:
        frame, self._unsettled = self._unsettled, None
        if frame and frame.human:
            arrived = frame.t_f is not None
            self._merges += arrived
            if abs(frame.merger.x - frame.human.x) <= _NEAR:
                worth = MERGE_POINTS * arrived + round(ROLE_POINTS * fit(self._role, frame))
                self._points += round(worth * self._part(frame.human.v))

    def _part(self, speed: float) -> float:
        if self._pays_all:
            return 1.0
        return min(speed / _UNDER_WAY, 1.0) * (1.0 - self._aided_ticks / self._merge_ticks)
