"""A driver who follows a recorded drive, and cannot react to the other cars."""

from bisect import bisect_right

from numpy.random import Generator

from controllers.driving import steer_for_speed
from controllers.scene import Scene
from controllers.vehicle import Control
from game.drivers.recordings.drive import Drive
from game.settings.model import Settings

# [s] Aiming this far ahead follows the recording closely, without passing on the noise of single samples.
_SPEED_PREVIEW, _LINE_PREVIEW = 0.15, 0.3


class RecordedDriver:
    """Tracks the recording's speed and sideways offset. After the last row it holds both."""

    def __init__(self, drive: Drive, settings: Settings, _: Generator) -> None:
        self._drive, self._settings = drive, settings
        self._first_y: float | None = None

    def _at(self, values: list[float], t: float) -> float:
        times = self._drive.t
        after = bisect_right(times, t)
        if after == len(times):
            return values[-1]
        share = (t - times[after - 1]) / (times[after] - times[after - 1])
        return values[after - 1] + share * (values[after] - values[after - 1])

    def drive(self, scene: Scene) -> Control:
        settings, human = self._settings, scene.human
        accel = (self._at(self._drive.v, scene.t + _SPEED_PREVIEW) - human.v) / _SPEED_PREVIEW
        if self._first_y is None:
            self._first_y = human.y
        line = self._first_y + self._at(self._drive.y, scene.t + _LINE_PREVIEW)
        sideways = (line - human.y) / _LINE_PREVIEW
        return Control(accel, steer_for_speed(human, sideways, settings.steering.grip, settings.vehicle.wheelbase))
