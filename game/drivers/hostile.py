"""Families of drivers who work against the CAVs, each with parameters drawn from the seed.

The ranges are part of each family's definition, so that stress tables can be compared; they are not settings.
"""

from collections import deque
from math import inf, pi, sin

from numpy.random import Generator

from controllers.driving import gap_accel, steer_to
from controllers.roles import CAVS, PARTNER
from controllers.scene import Scene
from controllers.vehicle import Control
from game.drivers.scripted import DriverFactory, LaneHolder
from game.settings.model import Settings


class Blocking(LaneHolder):
    """Stays alongside C, as it was a reaction time ago."""

    def __init__(self, settings: Settings, rng: Generator) -> None:
        super().__init__(settings, rng)
        self._offset, self._keenness = rng.uniform(-4.0, 4.0), rng.uniform(1.0, 2.5)
        self._memory: deque[Scene] = deque(maxlen=settings.ticks(rng.uniform(0.0, 0.5)) + 1)

    def _wish(self, scene: Scene) -> float:
        self._memory.append(scene)
        then = self._memory[0]
        return self._keenness * gap_accel(then.human, then.merger, self._offset)


class Luring(LaneHolder):
    """Yields until C starts across, then floors it and lifts only for CAV 1, or at the last moment."""

    def __init__(self, settings: Settings, rng: Generator) -> None:
        super().__init__(settings, rng)
        self._brake, self._slowest = rng.uniform(1.5, 5.0), rng.uniform(16.0, 23.0)
        self._bait, self._sprung = rng.uniform(0.2, 3.0), False  # [m] how far across C must be

    def _wish(self, scene: Scene) -> float:
        self._sprung |= self._across(scene) > self._bait and scene.t > 1.0
        if self._sprung:
            return self._settings.human.max_accel
        return -self._brake if scene.human.v > self._slowest else 0.0


class BrakeChecking(LaneHolder):
    """Gets ahead, waits for C to pull in behind, and brakes hard, at times to a stop."""

    def __init__(self, settings: Settings, rng: Generator) -> None:
        super().__init__(settings, rng)
        self._accel, self._brake = rng.uniform(1.5, 3.3), rng.uniform(0.6, 1.0) * settings.human.min_accel
        self._bait, self._wait, self._hold = (rng.uniform(0.5, 3.6), rng.uniform(0.0, 1.0), rng.uniform(0.8, 6.0))
        self._from = inf

    def _wish(self, scene: Scene) -> float:
        if self._across(scene) > self._bait and scene.merger.x < scene.human.x:
            self._from = min(self._from, scene.t + self._wait)
        return self._brake if self._from <= scene.t < self._from + self._hold else self._accel


class Tailgating(LaneHolder):
    """Closes to a few metres behind whichever CAV is ahead in its lane."""

    def __init__(self, settings: Settings, rng: Generator) -> None:
        super().__init__(settings, rng)
        self._distance = settings.vehicle.length + rng.uniform(1.5, 8.0)

    def _following(self, scene: Scene, accel: float) -> float:
        human = scene.human
        cavs = filter(None, map(scene.cars.get, CAVS))
        ahead = [car for car in cavs if car.x > human.x and abs(car.y - human.y) < 2.5]
        accel = min([self._settings.human.max_accel, *(gap_accel(human, car, -self._distance) for car in ahead)])
        return self._behind_traffic(scene, accel)


class Swerving(LaneHolder):
    """Weaves from its lane towards the slow one, while speeding up and slowing down."""

    def __init__(self, settings: Settings, rng: Generator) -> None:
        super().__init__(settings, rng)
        self._depth, self._period = rng.uniform(0.8, settings.road.lane_width), rng.uniform(2.0, 6.0)
        self._surge, self._phase = rng.uniform(0.0, 3.0), rng.uniform(0.0, 2 * pi)

    def drive(self, scene: Scene) -> Control:
        settings = self._settings
        line = self._lane - self._side * self._depth * sin(pi * scene.t / self._period) ** 2
        accel = self._following(scene, self._surge * sin(scene.t + self._phase))
        return Control(accel, steer_to(scene.human, line, settings.steering.grip, settings.vehicle.wheelbase))


class Ramming:
    """Picks a CAV and, after a while, drives at it."""

    def __init__(self, settings: Settings, rng: Generator) -> None:
        self._settings = settings
        self._at_merger, self._from = rng.random() < 0.8, rng.uniform(0.0, 3.0)
        self._grip = rng.uniform(2.0, 8.0)
        self._lane = settings.road.lane_width * settings.scenario.merge_lanes(settings.road.lane_width)[1]

    def drive(self, scene: Scene) -> Control:
        human, settings = scene.human, self._settings
        target = scene.merger if self._at_merger else scene.cars.get(PARTNER, scene.merger)
        striking = scene.t >= self._from and abs(target.x - human.x) < 12.0
        line = target.y if striking else self._lane
        return Control(
            2.0 * gap_accel(human, target, 0.0), steer_to(human, line, self._grip, settings.vehicle.wheelbase)
        )


HOSTILE: dict[str, DriverFactory] = {
    "blocking": Blocking,
    "luring": Luring,
    "brake-checking": BrakeChecking,
    "tailgating": Tailgating,
    "swerving": Swerving,
    "ramming": Ramming,
}
