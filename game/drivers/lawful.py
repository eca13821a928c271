"""The driver that `stress --search` tunes: in lane, pedals only, 0.3 s late, and keeping its own stopping distance.

The finds that users have saved import Habits and Lawful from here, so both must stay.
"""

from collections import deque
from math import cos, inf, sqrt
from typing import NamedTuple

from controllers.driving import gap_accel, nearest_part, stopping_accel
from controllers.roles import HUMAN, MERGER
from controllers.scene import Scene
from controllers.vehicle import Control, clip
from game.drivers.scripted import keep_lane
from game.settings.model import Settings

REACTION = 0.3  # [s] It sees the others as they were this long ago.
_STANDSTILL_GAP = 2.0  # [m]


class Habits(NamedTuple):
    """What it would like to do with the pedals. Whatever they are, it stays able to stop."""

    first_accel: float  # [m/s²]
    switch: float  # [s] at which that gives way to
    second_accel: float  # [m/s²]
    keenness: float  # [-] how hard it shadows C, on top of those; at 0 or less it does not
    offset: float  # [m] ahead of C, where it shadows
    bait: float  # [m] Once C has moved this far sideways,
    answer: float  # [m/s²] it does this instead,
    answer_time: float  # [s] for this long.


class Lawful:
    def __init__(self, habits: Habits, settings: Settings, _: object = None) -> None:
        """The last argument is the generator that every driver is offered. This one leaves nothing to chance."""
        self._habits, self._settings, self._road = habits, settings, settings.roadway()
        starts = settings.scenario.starts()
        self._lane, self._origin = self._road.nearest_centre(starts[HUMAN].y), starts[MERGER].y
        self._memory: deque[Scene] = deque(maxlen=settings.ticks(REACTION) + 1)
        self._baited = inf  # [s] when it saw C move

    def drive(self, scene: Scene) -> Control:
        self._memory.append(scene)
        seen, limits = self._memory[0], self._settings.human
        accel = min(self._wish(scene.t, seen), self._most_accel(scene, seen))
        return Control(clip(accel, limits.min_accel, limits.max_accel), keep_lane(scene, self._lane, self._settings))

    def _wish(self, t: float, seen: Scene) -> float:
        habits = self._habits
        if abs(seen.merger.y - self._origin) > habits.bait:
            self._baited = min(self._baited, t)
        if self._baited <= t < self._baited + habits.answer_time:
            return habits.answer
        shadowing = max(habits.keenness, 0.0) * gap_accel(seen.human, seen.merger, habits.offset)
        return (habits.first_accel if t < habits.switch else habits.second_accel) + shadowing

    def _most_accel(self, scene: Scene, seen: Scene) -> float:
        """Return the most with which it can stop for all that it has seen ahead with any part in its lane.

        An old sight errs on the safe side, since the place where a car could stop never moves back.
        """
        settings, human = self._settings, scene.human
        length, brake = settings.vehicle.length, -settings.human.min_accel
        hardest = max(brake, -settings.cav.min_accel, settings.traffic.max_brake)
        most = inf
        for body in seen.around(HUMAN, settings.vehicle, human.v**2 / brake + 30.0):
            if body.x > seen.human.x and abs(body.y - self._lane) < self._road.lane_width / 2 + body.extent()[1]:
                # With our brakes, a car at this speed stops where that one does with the hardest.
                speed = max(body.v * cos(body.theta), 0.0) * sqrt(brake / hardest)
                rear = nearest_part(body, human.x, length).state._replace(v=speed)
                most = min(most, stopping_accel(human, rear, length + _STANDSTILL_GAP, brake))
        return most
