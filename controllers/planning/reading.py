"""Reads the driver from observed motion alone: what kind they are, and where they will be.

The evidence is the speed that H has gained (G) and shed (S) by choice. Braking for a car close ahead is
not by choice, and neither is making that speed up again. The three kinds get the scores

    aggressive: G − S        conservative: S − G        hesitant: 3·min(G, S)

which are divided by G + S + 3 m/s, so that little evidence says little, and go through a softmax.
The probabilities say how well the motion fits each description. They are not calibrated on people.
"""

from collections import deque
from math import exp, sqrt
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from controllers.scene import Scene

Array = NDArray[np.float64]

_SAMPLE = 0.1  # [s]
_WINDOW = 4  # samples over which acceleration is measured
_NOISE = 0.4  # [m/s²] less than this is not a pedal
_CLOSE_HEADWAY = 1.0  # [s] with two seconds of closing speed added
_FOLLOWING = 3.0  # [s] behind a slower car, H may be braking for that one
_DELIBERATE, _SHED = 1.2, 3.5  # [m/s², m/s]
_KEPT, _GOES_ON = 0.7, 0.8  # [-, s] Braking ends at this share of the speed that it began at, or after this long.
_SHARPNESS = 5.0
_TOP_SPEED = 36.0  # [m/s] assumed for a car that has not been seen going faster


class Reading(NamedTuple):
    """Probabilities that sum to 1."""

    aggressive: float  # that H pushes on
    hesitant: float  # that it pushes and brakes by turns
    conservative: float  # that it gives way

    def verdict(self) -> tuple[str, float] | None:
        """Return the likeliest kind and its probability, or None if no kind is more likely than not."""
        probability, kind = max(zip(self, self._fields, strict=True))
        return (kind, probability) if probability > 0.5 else None


class Prediction(NamedTuple):
    """H's motion at the times asked for."""

    x: Array  # [m]
    y: Array  # [m]
    v: Array  # [m/s]
    spread: Array  # [m] one standard deviation of x


class DriverReader:
    """Tells from H's motion which of the paper's three kinds its driver is."""

    def __init__(self) -> None:
        self.reading = Reading(1 / 3, 1 / 3, 1 / 3)  # as it stands
        self.accel = 0.0  # [m/s²] H's, smoothed
        self._sideways = 0.0  # [m/s] likewise
        self._samples: deque[tuple[float, float, float]] = deque(maxlen=_WINDOW)
        self._gained = self._shed = self._owed = 0.0
        self._fickleness = 0.5  # [m²/s⁴] the variance of the acceleration about its recent mean
        self._usual_accel: float | None = None
        self._cruised = 0.0  # [m/s] H's speed when it was last not braking

    @property
    def ready(self) -> bool:
        """Whether it has seen enough to measure an acceleration."""
        return self._usual_accel is not None

    @property
    def giving_way(self) -> bool:
        """Whether H is braking for all to see, or has shed a good deal of speed by choice."""
        return self.accel < -_DELIBERATE or self._shed - self._gained > _SHED

    def observe(self, scene: Scene) -> None:
        """Call it as often as you like; it samples at 10 Hz."""
        samples = self._samples
        if samples and scene.t < samples[-1][0] + _SAMPLE - 1e-9:
            return
        samples.append((scene.t, scene.human.v, scene.human.y))
        if len(samples) < 3:
            return
        self.accel = (scene.human.v - samples[0][1]) / (scene.t - samples[0][0])
        self._sideways = (scene.human.y - samples[0][2]) / (scene.t - samples[0][0])
        if self._usual_accel is None or self.accel > -_NOISE:
            self._cruised = samples[0][1]
        if self._usual_accel is None:
            self._usual_accel = self.accel
        surprise = self.accel - self._usual_accel
        self._usual_accel += 0.15 * surprise
        self._fickleness += 0.06 * (surprise * surprise - self._fickleness)
        if abs(self.accel) > _NOISE:
            self._weigh(self.accel * (scene.t - samples[-2][0]), _crowded(scene))

    def _weigh(self, change: float, crowded: bool) -> None:
        if change > 0.0:
            made_up = min(change, self._owed)
            self._owed -= made_up
            self._gained += change - made_up
        elif crowded:
            self._owed -= change
        else:
            self._shed -= change
        gained, shed = self._gained, self._shed
        scale = _SHARPNESS / (gained + shed + 3.0)
        odds = [exp(scale * score) for score in (gained - shed, 3.0 * min(gained, shed), shed - gained)]
        self.reading = Reading(*(each / sum(odds) for each in odds))

    def predict(self, scene: Scene, times: Array) -> Prediction:
        """Predict H at evenly spaced times from now, starting at 0.

        Its acceleration fades: within a second if it is hesitant, over many if it is of one mind. Braking ends
        short of a stop, unless it is seen to go on.
        """
        times = np.asarray(times, dtype=float)
        human, hesitant = scene.human, self.reading.hesitant
        persistence = 0.8 + 50.0 * (1.0 - hesitant) ** 3  # [s]
        gain = self.accel * persistence * (1.0 - np.exp(-times / persistence))
        slowest = min(_KEPT * self._cruised, human.v + _GOES_ON * min(self.accel, 0.0))
        speed = np.clip(human.v + gain, max(slowest, 0.0), max(_TOP_SPEED, human.v))
        position = human.x + (np.cumsum(speed) - 0.5 * (speed + speed[0])) * times[1]
        # A surprise in the acceleration lasts about a second, and the speed that it adds then stays.
        spread = sqrt(self._fickleness + 0.04) * (times - 1.0 + np.exp(-times))
        # A sideways move is taken to last about a second more.
        return Prediction(position, human.y + self._sideways * (1.0 - np.exp(-times)), speed, spread)


def follows_traffic(scene: Scene) -> bool:
    """Tell whether the traffic ahead of H explains its braking, which then says nothing about C."""
    human = scene.human
    half = 0.5 * _FOLLOWING * human.v
    return any(
        car.x > human.x and abs(car.y - human.y) < car.width and car.v < human.v + 1.0
        for car in scene.others.near(human.x + half, half)
    )


def _crowded(scene: Scene) -> bool:
    """Tell whether H has a car close ahead in its own line."""
    human = scene.human
    return any(
        abs(car.y - human.y) < 2.0
        and 0.0 < car.x - human.x < _CLOSE_HEADWAY * human.v + 2.0 * max(0.0, human.v - car.v)
        for car in (*scene.cars.values(), *(body.state for body in scene.others.near(human.x + 40.0, 40.0)))
    )
