"""Finds contacts between the cars' bodies, and says whose doing each was."""

from itertools import combinations
from math import cos, hypot, inf, sin
from typing import Literal

import msgspec

from controllers.scene import Scene
from controllers.settings import Vehicle
from controllers.vehicle import VehicleState
from game.settings.model import Settings

Blame = Literal["cavs", "forced", "human"]

CAR_NAMES = ("C", "1", "H", "U")
_MERGER, _PARTNER, _HUMAN, _SLOW = range(4)
_PAIRS = tuple(combinations(range(4), 2))
_SETTLED = 1.0  # [s] in its lane, after which H's back is the CAV's to avoid
_RECENT = 2.0  # [s] for which a change of lane explains a contact
_FARTHER = 0.2  # [m] more than the disturbances move a car that holds a line


class Contact(msgspec.Struct, frozen=True):
    t: float  # [s]
    cars: tuple[str, str]
    blame: Blame  # "forced" would count against the CAVs, had H not just moved over on them


def touching(vehicle: Vehicle, one: VehicleState, other: VehicleState) -> bool:
    """Tell whether two rotated rectangles overlap: no side of either separates them."""
    dx, dy = other.x - one.x, other.y - one.y
    between = other.theta - one.theta
    aligned, crossed = abs(cos(between)), abs(sin(between))
    length = 0.5 * (vehicle.length * (1.0 + aligned) + vehicle.width * crossed)
    width = 0.5 * (vehicle.width * (1.0 + aligned) + vehicle.length * crossed)
    return all(
        abs(dx * cos(theta) + dy * sin(theta)) <= length and abs(dy * cos(theta) - dx * sin(theta)) <= width
        for theta in (one.theta, other.theta)
    )


class Referee:
    """Watches every tick, since blame depends on the seconds before a contact."""

    def __init__(self, settings: Settings, start: Scene) -> None:
        self._vehicle = vehicle = settings.vehicle
        self._line = settings.road.lane_width / 2
        self._reach = hypot(vehicle.length, vehicle.width)
        self._in_fast_lane = [car.y > self._line for car in start[1:4]]
        self._crossed = [-inf] * 3  # [s] when the centre of C, 1 and H last crossed the lane line
        self._human_home = self._in_fast_lane[_HUMAN]  # the last lane that held all of H's body
        self._human_astray = -inf  # [s] when H's body was last over the line
        self._excursion = -inf  # [m] how far it has gone since then, as ±y
        self._moved_on = [-inf] * 2  # [s] when H last moved out of its lane towards C, and towards 1

    def watch(self, scene: Scene) -> Contact | None:
        t, cars, line = scene.t, scene[1:5], self._line
        for index in (_MERGER, _PARTNER, _HUMAN):
            if (cars[index].y > line) != self._in_fast_lane[index]:
                self._in_fast_lane[index] = not self._in_fast_lane[index]
                self._crossed[index] = t
        self._watch_human(scene)
        for first, second in _PAIRS:
            one, other = cars[first], cars[second]
            if abs(one.x - other.x) < self._reach and touching(self._vehicle, one, other):
                return Contact(t, (CAR_NAMES[first], CAR_NAMES[second]), self._blame(scene, first, second))
        return None

    def _watch_human(self, scene: Scene) -> None:
        human = scene.human
        if abs(human.y - self._line) >= self._vehicle.width / 2:
            self._human_home, self._excursion = human.y > self._line, -inf
            return
        self._human_astray = scene.t
        away = -1.0 if self._human_home else 1.0
        # Only while H is on its way out. One that rides the line is not leaving its lane again and again.
        if away * human.y > self._excursion + _FARTHER:
            self._excursion = away * human.y
            for index, cav in enumerate((scene.merger, scene.partner)):
                if away * (cav.y - human.y) > 0.0:
                    self._moved_on[index] = scene.t

    def _blame(self, scene: Scene, first: int, second: int) -> Blame:
        if first == _HUMAN:
            return "human"
        t = scene.t
        if second == _HUMAN:
            from_behind = scene.human.x - scene[1:5][first].x > self._vehicle.length / 2
            rear_ended = from_behind and cos(scene.human.theta) > 0.0 and t - self._crossed[_HUMAN] > _SETTLED
            cut_in = t - self._crossed[first] <= _RECENT < t - self._human_astray
            if not (rear_ended or cut_in):
                return "human"
        cavs = [index for index in (first, second) if index in (_MERGER, _PARTNER)]
        return "forced" if any(t - self._moved_on[index] <= _RECENT for index in cavs) else "cavs"
