"""The measures that a challenge's goal may name. They come from frames alone, so a log gives the same."""

from typing import NamedTuple

from controllers.roles import HUMAN
from game.settings.model import Settings
from game.sim.frame import Frame

_CHANGE_OF_MIND = 1.0  # [m/s] by which H's speed must turn back for that to count


class Measure(NamedTuple):
    label: str
    unit: str = ""
    digits: int = 1  # to which it is rounded before it is judged, so that what is shown is what counts

    def text(self, value: float) -> str:
        return f"{value:.{self.digits}f} {self.unit}".strip().replace("-", "−")


MEASURES = {
    "merge_time": Measure("merge time", "s", 2),
    "mean_speed": Measure("your mean speed", "m/s", 2),
    "lowest_speed": Measure("your lowest speed", "m/s"),
    "changes_of_mind": Measure("changes of mind", digits=0),
    "merger_lowest_speed": Measure("C's lowest speed", "m/s"),
    "energy": Measure("C's energy"),
    "lowest_margin": Measure("lowest b_CH"),
    "qp_solves": Measure("QPs solved", digits=0),
    "infeasible_time": Measure("time with no safe control", "s", 2),
    "guard_time": Measure("time the guard acted", "s", 2),
    "guardian_time": Measure("time the guardian acted", "s", 2),
}


class Figures:
    """Give it every frame of a round that has an H, in order. docs/challenges.md defines each figure."""

    def __init__(self, settings: Settings, start: Frame) -> None:
        assert start.human
        self._tick, self._start_x = settings.simulation.tick, start.human.x
        self._trend, self._turning_speed = 0, start.human.v  # 1 while speeding up; the farthest that it has gone
        self.values = dict.fromkeys(MEASURES, 0.0) | {
            "mean_speed": start.human.v,
            "lowest_speed": start.human.v,
            "merger_lowest_speed": start.merger.v,
            "lowest_margin": start.lowest.merger_human,
        }

    def __getitem__(self, name: str) -> float:
        value, digits = self.values[name], MEASURES[name].digits
        # Rounding must not hide that a barrier is below zero.
        return min(round(value, digits), -(10.0**-digits)) if value < 0.0 else round(value, digits)

    def add(self, frame: Frame) -> None:
        assert frame.human
        values, tick = self.values, self._tick
        values["merge_time"] = frame.t if frame.t_f is None else frame.t_f
        values["mean_speed"] = (frame.human.x - self._start_x) / frame.t
        values["lowest_speed"] = min(values["lowest_speed"], frame.human.v)
        values["merger_lowest_speed"] = min(values["merger_lowest_speed"], frame.merger.v)
        values["energy"] = frame.energy
        values["lowest_margin"] = frame.lowest.merger_human
        values["qp_solves"] += sum(event.status != "event-limit" for event in frame.events)
        values["infeasible_time"] += tick * (not frame.feasible)
        values["guard_time"] += tick * any(each.car != HUMAN for each in frame.guarded)
        values["guardian_time"] += tick * any(each.car == HUMAN for each in frame.guarded)
        if frame.t_f is None:
            self._add_speed(frame.human.v)

    def _add_speed(self, speed: float) -> None:
        change = speed - self._turning_speed
        if change * self._trend > 0.0:
            self._turning_speed = speed
        elif abs(change) >= _CHANGE_OF_MIND:
            self.values["changes_of_mind"] += bool(self._trend)
            self._trend, self._turning_speed = (1 if change > 0.0 else -1), speed
