"""The counts of QPs, and the figures that are sampled ten times a second. They need only frames, as a log has."""

from math import cos
from typing import Any

from controllers.bodies import Body
from controllers.road import Roadway
from controllers.roles import MERGER
from game.drivers.moves import PERIOD
from game.settings.model import Settings
from game.sim.frame import Frame

_SIGHT = 150.0  # [m]
_AFTERMATH = 3.0  # [s] after t_f, for which the follower's braking counts


class Measures:
    """Give it every frame, in order. Over several merges, each figure is the worst of them."""

    def __init__(self, settings: Settings, road: Roadway, target: float) -> None:
        """target [m] is the centre of the lane that C wants."""
        self._vehicle, self._road, self._target = settings.vehicle, road, target
        self._every = max(settings.ticks(PERIOD), 1)
        self._tick, self._ticks = settings.simulation.tick, 0
        self._speeds: dict[str, float] = {}  # at the last sample
        self._accel: float | None = None  # C's, up to then
        self._guarded_ticks = self._solves = self._infeasible = self._event_limit_ticks = 0
        self._braking: float | None = None
        self._earlier_braking: float | None = None
        self._arrived = False
        self.min_ttc: float | None = None  # [s] between C and any body in line with it, ahead or behind
        self.peak_jerk: float | None = None  # [m/s³] C's, along the road

    def figures(self) -> dict[str, Any]:
        """Return them under the names that a Result gives them."""
        return {
            "qp_solves": self._solves,
            "qp_infeasible": self._infeasible,
            "event_limit_ticks": self._event_limit_ticks,
            "guard_time": round(self._guarded_ticks * self._tick, 9),
            "min_ttc": self.min_ttc,
            "peak_jerk": self.peak_jerk,
            "imposed_braking": self.imposed_braking,
        }

    @property
    def imposed_braking(self) -> float | None:
        """The hardest that the car behind C braked [m/s²], from when C crossed the line until 3 s after t_f."""
        found = (self._earlier_braking, self._braking if self._arrived else None)
        return max((each for each in found if each is not None), default=None)

    def add(self, frame: Frame) -> None:
        if frame.handover and frame.target is not None:
            self._earlier_braking, self._target = self.imposed_braking, frame.target
            self._speeds, self._accel, self._braking = {}, None, None
        for _, _, status in frame.events:
            if status == "event-limit":
                self._event_limit_ticks += 1
            else:
                self._solves += 1
                self._infeasible += status != "feasible"
        self._guarded_ticks += bool(frame.guarded)
        self._arrived = frame.t_f is not None
        self._ticks += 1
        if (self._ticks - 1) % self._every:
            return
        merger, *others = frame.bodies(self._vehicle, near=(frame.merger.x, _SIGHT))
        self._add_closing(merger, others + self._road.barriers_near(merger.x, _SIGHT))
        elapsed = self._every * self._tick
        if MERGER in self._speeds:
            accel = (merger.v - self._speeds[MERGER]) / elapsed
            if self._accel is not None:
                self.peak_jerk = max(self.peak_jerk or 0.0, abs(accel - self._accel) / elapsed)
            self._accel = accel
        half_lane = self._road.lane_width / 2
        if frame.t_f is None and abs(merger.y - self._target) > half_lane:
            self._braking = None
        elif frame.t_f is None or frame.t <= frame.t_f + _AFTERMATH:
            behind = [each for each in others if each.x < merger.x and abs(each.y - self._target) < half_lane]
            if behind and (follower := max(behind)).name in self._speeds:
                self._braking = max(self._braking or 0.0, (self._speeds[follower.name] - follower.v) / elapsed)
        self._speeds = {each.name: each.v for each in (merger, *others)}

    def _add_closing(self, merger: Body, others: list[Body]) -> None:
        for other in others:
            if abs(other.y - merger.y) < (other.width + merger.width) / 2:
                gap = max(abs(other.x - merger.x) - (other.length + merger.length) / 2, 0.0)
                faster = merger.v * cos(merger.theta) - other.v * cos(other.theta)
                closing = faster if other.x > merger.x else -faster
                if closing > 0.01 and (self.min_ttc is None or gap / closing < self.min_ttc):
                    self.min_ttc = gap / closing
