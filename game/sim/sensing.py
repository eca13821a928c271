"""H as the CAVs measure it when the settings add noise or delay. Both are outside the guarantee."""

from collections import deque

from controllers.scene import Scene
from controllers.vehicle import VehicleState
from game.drivers.streams import Stream, generator
from game.settings.model import Settings
from game.sim.human import Leg


class Sensor:
    def __init__(self, settings: Settings, seed: int, start: VehicleState) -> None:
        self._sensing = settings.sensing
        self._rng = generator(seed, Stream.SENSING)
        self._ticks_per_draw = settings.ticks(settings.disturbance.hold)
        self._noise = [0.0] * 5
        # Before the round began, H is taken to have driven straight on at its starting speed.
        cruise = Leg(0.0, 0.0, start, 0.0, 0.0, 0.0)
        late = settings.ticks(settings.sensing.delay)
        self._ticks = deque([[cruise]] * late, maxlen=late + 1)

    def record(self, tick: int, legs: list[Leg]) -> None:
        """Take in H's true motion for the coming tick."""
        self._ticks.append(legs)
        if tick % self._ticks_per_draw == 0:
            self._noise = self._rng.normal(0.0, self._sensing.noise, 5).tolist()

    def measure(self, scene: Scene) -> Scene:
        """Return the scene with H as it is measured."""
        then, legs = scene.t - self._sensing.delay, self._ticks[0]
        leg = next((leg for leg in legs if then < leg.until), legs[-1])
        (x, y, theta, v), (along, across, turn, accel) = leg.at(then)
        off_x, off_y, off_v, off_along, off_across = self._noise
        human = VehicleState(x + off_x, y + off_y, theta, max(0.0, v + off_v))
        return scene._replace(human=human, human_rate=VehicleState(along + off_along, across + off_across, turn, accel))
