"""The score of an endless run, from its frames alone:

    score = distance [m] + Σ over the merges near the player (50 if C arrived  +  250 · fit)

fit is how well the driving in that merge suited the role, from 0 to 1.
"""

from controllers.planning.reading import Reading
from controllers.roles import HUMAN
from game.drivers.moves import PERIOD
from game.settings.model import Settings
from game.sim.frame import Frame, Run

MERGE_POINTS, ROLE_POINTS = 50, 250

_NEAR = 100.0  # [m] between C and H, when a merge is settled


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
    """Return the part of a score that merges earned."""
    return round(score) - int(distance)


class Score:
    def __init__(self, settings: Settings, role: str) -> None:
        self._role, self._finish = role, settings.manoeuvre.time_limit
        self._every, self._ticks = max(settings.ticks(PERIOD), 1), 0
        self._start = settings.scenario.starts()[HUMAN].x
        self._distance, self._points, self._merges, self._tries = 0.0, 0, 0, 1
        self._unsettled: Frame | None = None  # the latest frame of a merge that has yet to be paid for
        self._run = Run(0.0, 0.0, 0, 1)

    def after(self, frame: Frame, crashed: bool) -> Run:
        """Return the standing after the next frame. A merge whose C has crashed earns nothing."""
        if frame.handover:
            self._settle()
            self._tries += 1
        if frame.handover or self._unsettled or not self._ticks:
            self._unsettled = None if crashed else frame
        if frame.t_f is not None:
            self._settle()
        if frame.human:
            self._distance = max(self._distance, frame.human.x - self._start)
        # It is brought up to date ten times a second and at the end, which keeps the log small.
        if self._ticks % self._every == 0 or frame.contacts or frame.t >= self._finish - 1e-9:
            distance = round(self._distance, 1)
            self._run = Run(float(int(distance) + self._points), distance, self._merges, self._tries)
        self._ticks += 1
        return self._run

    def _settle(self) -> None:
        frame, self._unsettled = self._unsettled, None
        if frame and frame.human:
            arrived = frame.t_f is not None
            self._merges += arrived
            if abs(frame.merger.x - frame.human.x) <= _NEAR:
                self._points += MERGE_POINTS * arrived + round(ROLE_POINTS * fit(self._role, frame))
