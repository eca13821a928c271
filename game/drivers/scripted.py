"""The scripted drivers: the paper's three types, one who holds a speed, and its random one."""

from collections.abc import Callable
from typing import Protocol

from numpy.random import Generator

from controllers.driving import gap_accel, nearest_part, steer_to, stopping_accel
from controllers.roles import HUMAN, PARTNER
from controllers.scene import Scene
from controllers.vehicle import Control, clip
from game.drivers.steering import Command
from game.settings.loading import default_settings
from game.settings.model import Settings


class Driver(Protocol):
    def drive(self, scene: Scene) -> Command: ...


DriverFactory = Callable[[Settings, Generator], Driver]


def keep_lane(scene: Scene, y: float | None = None, settings: Settings | None = None) -> float:
    """Return the steering [rad] that holds H on the line y, or on its nearer lane's centre.

    Give it the settings if they change the road or the car.
    """
    settings = settings or default_settings()
    line = (scene.road or settings.roadway()).nearest_centre(scene.human.y) if y is None else float(y)
    return steer_to(scene.human, line, settings.steering.grip, settings.vehicle.wheelbase)


class LaneHolder:
    """What the scripted drivers share: they hold their lane, and do not run into what is ahead."""

    def __init__(self, settings: Settings, rng: Generator) -> None:
        self._settings, self._rng = settings, rng
        self._gap = self._varied(settings.drivers.following_gap)
        road, scenario = settings.roadway(), settings.scenario
        self._lane = road.nearest_centre(scenario.starts()[HUMAN].y)
        own, target = scenario.merge_lanes(road.lane_width)
        self._origin, self._side = road.centre(own), target - own  # C's lane, and 1 if it goes to the left

    def _across(self, scene: Scene) -> float:
        """Return how far C has come towards its target [m]."""
        return self._side * (scene.merger.y - self._origin)

    def _varied(self, value: float) -> float:
        return value * (1.0 + self._settings.drivers.variation * self._rng.uniform(-1.0, 1.0))

    def _wish(self, scene: Scene) -> float:
        """Return the acceleration wanted on an empty road."""
        return 0.0

    def _following(self, scene: Scene, accel: float) -> float:
        """Return accel, or less if a car ahead calls for it."""
        settings, human = self._settings, scene.human
        for name, car in scene.cars.items():
            if car.x > human.x and abs(car.y - human.y) < settings.vehicle.width + 0.2:
                accel = min(accel, stopping_accel(human, car, settings.vehicle.length + 1.0, -settings.human.min_accel))
                if name == PARTNER:
                    accel = min(accel, gap_accel(human, car, -self._gap))
        return self._behind_traffic(scene, accel)

    def _behind_traffic(self, scene: Scene, accel: float) -> float:
        """Return accel, or less if H must be able to stop for traffic or for a closed lane."""
        if not (scene.others or (scene.road and scene.road.closed)):
            return accel
        human, vehicle, brake = scene.human, self._settings.vehicle, -self._settings.human.min_accel
        half = (human.v**2 / brake + 30.0) / 2  # of the stretch ahead that matters
        near = scene.others.near(human.x + half, half)
        for body in near + (scene.road.barriers_near(human.x + half, half) if scene.road else []):
            if body.x > human.x and abs(body.y - human.y) < (vehicle.width + body.width) / 2 + 0.2:
                rear = nearest_part(body, human.x, vehicle.length).state
                accel = min(accel, stopping_accel(human, rear, vehicle.length + 2.0, brake))
        return accel

    def drive(self, scene: Scene) -> Control:
        return Control(self._following(scene, self._wish(scene)), keep_lane(scene, self._lane, self._settings))


class Aggressive(LaneHolder):
    """Accelerates whatever C does."""

    def __init__(self, settings: Settings, rng: Generator) -> None:
        super().__init__(settings, rng)
        self._accel = self._varied(settings.drivers.aggressive_accel)

    def _wish(self, scene: Scene) -> float:
        return min(self._accel, 2.0 * (self._settings.human.max_speed - scene.human.v))


class Conservative(LaneHolder):
    """Slows down to let C in."""

    def __init__(self, settings: Settings, rng: Generator) -> None:
        super().__init__(settings, rng)
        self._brake = self._varied(settings.drivers.conservative_brake)

    def _wish(self, scene: Scene) -> float:
        return clip(2.0 * (self._settings.drivers.conservative_speed - scene.human.v), -self._brake, 0.0)


class Hesitant(LaneHolder):
    """Pushes and brakes by turns: mostly pushing while behind C, and braking once level with it."""

    _accel = _until = 0.0

    def _wish(self, scene: Scene) -> float:
        if scene.t >= self._until:
            drivers, rng = self._settings.drivers, self._rng
            behind = scene.human.x < scene.merger.x - self._settings.vehicle.length / 2
            push = behind == (rng.random() < drivers.hesitant_bias)
            size = rng.uniform(drivers.hesitant_accel.low, drivers.hesitant_accel.high)
            self._accel = size if push else -size
            self._until = scene.t + rng.uniform(drivers.hesitant_hold.low, drivers.hesitant_hold.high)
        return self._accel


class RandomPaper:
    """The paper's random policy as printed. Its steering throws H from rail to rail."""

    def __init__(self, settings: Settings, rng: Generator) -> None:
        self._drivers, self._rng = settings.drivers, rng
        self._control, self._until = Control(0.0, 0.0), 0.0

    def drive(self, scene: Scene) -> Control:
        if scene.t >= self._until - 1e-9:
            accel, steer = self._rng.uniform(-1.0, 1.0, 2).tolist()
            self._control = Control(accel * self._drivers.random_accel, steer * self._drivers.random_steer)
            self._until = scene.t + self._drivers.random_hold
        return self._control


class Random(LaneHolder):
    """The paper's random accelerations, with the steering kept within the lane."""

    def __init__(self, settings: Settings, rng: Generator) -> None:
        super().__init__(settings, rng)
        self._policy = RandomPaper(settings, rng)

    def _wish(self, scene: Scene) -> float:
        return self._policy.drive(scene).accel


SCRIPTED: dict[str, DriverFactory] = {
    "aggressive": Aggressive,
    "hesitant": Hesitant,
    "conservative": Conservative,
    "steady": LaneHolder,
    "random": Random,
    "random-paper": RandomPaper,
}
