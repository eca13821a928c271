"""The measures that a challenge's goal may name. They come from frames alone, so a log gives the same."""

from typing import NamedTuple

from controllers.road import BARRIER
from controllers.roles import HUMAN
from game.settings.model import Settings
from game.sim.frame import Frame

_CHANGE_OF_MIND = 1.0  # [m/s] by which H's speed must turn back for that to count


class Measure(NamedTuple):
    label: str
    clause: str  # for a sentence, with {} for the value
    unit: str = ""
    digits: int = 1  # to which it is rounded before it is judged, so that what is shown is what counts

    def text(self, value: float) -> str:
        return f"{value:.{self.digits}f} {self.unit}".strip().replace("-", "−")

    def told(self, value: float) -> str:
        return self.clause.format(self.text(value)).replace(" 1 times", " once")


MEASURES = {
    "merge_time": Measure("merge time", "C waited {}", "s", 2),
    "mean_speed": Measure("your mean speed", "you averaged {}", "m/s", 2),
    "lowest_speed": Measure("your lowest speed", "your lowest speed was {}", "m/s"),
    "level_time": Measure("time level with C", "you were level with C for {}", "s"),
    "changes_of_mind": Measure("changes of mind", "you changed your mind {} times", digits=0),
    "merger_lowest_speed": Measure("C's lowest speed", "C's lowest speed was {}", "m/s"),
    "energy": Measure("C's energy", "C's energy came to {}"),
    "lowest_margin": Measure("lowest b_CH", "C's safety margin fell to {}"),
    "lowest_margin_in_merge": Measure("lowest b_CH before C is in", "C's safety margin fell to {} as it merged"),
    "qp_solves": Measure("QPs solved", "C had to think {} times", digits=0),
    "infeasible_time": Measure("time with no safe control", "the automated cars had no safe move for {}", "s", 2),
    "guard_time": Measure("time the guard acted", "the guard stepped in for {}", "s", 2),
    "guardian_time": Measure("time the guardian acted", "the guardian stepped in for {}", "s", 2),
    "guardian_cars": Measure("cars the guardian kept you from", "the guardian kept you from {} of the cars", digits=0),
    "own_time": Measure("your time", "you took {}", "s", 2),
    "own_energy": Measure("your energy", "your energy came to {}"),
    "own_lowest_margin": Measure("your lowest margin", "your safety margin fell to {}", digits=0),
    "own_lowest_speed": Measure("your lowest speed", "your lowest speed was {}", "m/s"),
}
# These are worded for a player in C.
_SAME_AS = {
    "own_lowest_speed": "merger_lowest_speed",
    "own_time": "merge_time",
    "own_energy": "energy",
    "own_lowest_margin": "lowest_margin",
}


class Figures:
    """Give it every frame of a round that has an H, in order. docs/challenges.md defines each figure."""

    def __init__(self, settings: Settings, start: Frame) -> None:
        assert start.human
        self._tick, self._start_x = settings.simulation.tick, start.human.x
        self._trend, self._turning_speed = 0, start.human.v  # 1 while speeding up; the farthest that it has gone
        self._road, self._length = settings.roadway(), settings.vehicle.length
        self._lane = self._road.lane_at(start.human.y)
        self._kept_from: set[str] = set()
        self.in_lane = self.kept_lane = True  # whether H's centre is in the lane in which it began; and always was
        self.values = dict.fromkeys(MEASURES, 0.0) | {
            "mean_speed": start.human.v,
            "lowest_speed": start.human.v,
            "merger_lowest_speed": start.merger.v,
            "lowest_margin": start.lowest.merger_human,
            "lowest_margin_in_merge": start.lowest.merger_human,
        }

    def __getitem__(self, name: str) -> float:
        value, digits = self.values[_SAME_AS.get(name, name)], MEASURES[name].digits
        # Rounding must not hide that a barrier is below zero.
        return min(round(value, digits), -(10.0**-digits)) if value < 0.0 else round(value, digits)

    def add(self, frame: Frame) -> None:
        assert frame.human
        values, tick = self.values, self._tick
        values["merge_time"] = frame.t if frame.t_f is None else frame.t_f
        values["mean_speed"] = (frame.human.x - self._start_x) / frame.t
        values["lowest_speed"] = min(values["lowest_speed"], frame.human.v)
        values["merger_lowest_speed"] = min(values["merger_lowest_speed"], frame.merger.v)
        values["level_time"] += tick * (abs(frame.human.x - frame.merger.x) < self._length)
        values["energy"] = frame.energy
        values["lowest_margin"] = frame.lowest.merger_human
        values["qp_solves"] += sum(event.status != "event-limit" for event in frame.events)
        values["infeasible_time"] += tick * (not frame.feasible)
        values["guard_time"] += tick * any(each.car != HUMAN for each in frame.guarded)
        values["guardian_time"] += tick * any(each.car == HUMAN for each in frame.guarded)
        self._kept_from.update(each.other for each in frame.guarded if each.car == HUMAN)
        values["guardian_cars"] = len(self._kept_from - {"", BARRIER})
        self.in_lane = self._road.lane_at(frame.human.y) == self._lane
        self.kept_lane &= self.in_lane
        if frame.t_f is None:
            values["lowest_margin_in_merge"] = frame.lowest.merger_human
            self._add_speed(frame.human.v)

    def _add_speed(self, speed: float) -> None:
        change = speed - self._turning_speed
        if change * self._trend > 0.0:
            self._turning_speed = speed
        elif abs(change) >= _CHANGE_OF_MIND:
            self.values["changes_of_mind"] += bool(self._trend)
            self._trend, self._turning_speed = (1 if change > 0.0 else -1), speed
