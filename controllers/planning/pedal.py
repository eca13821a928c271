"""A CAV's pedal, which moves smoothly. It comes before the guard and the safety filter, so it delays neither."""

from math import sqrt

from controllers.vehicle import clip

_LAG = 0.3  # [s] with which it follows a law of driving. Without one, it would pass on every tremor of the others.
_EASING_OFF = 0.75  # of the limit on jerk
_URGENT = 5.0  # [m/s²] Braking this hard for what is ahead does not wait for comfort.


class Pedal:
    """Each method moves it for a duration [s] at a speed v [m/s], and returns the acceleration."""

    def __init__(self, max_jerk: float) -> None:
        self._max_jerk = max_jerk  # [m/s³]
        self.accel = 0.0  # [m/s²]

    def follow(self, wanted: float, v: float, duration: float) -> float:
        """Move towards an acceleration as fast as the limit on jerk allows, which keeps up with any plan."""
        most = self._max_jerk * duration
        self.accel += clip(wanted - self.accel, -most, most)
        # The brakes come off as the car comes to rest: u² ≤ 2·j·v, with v taken halfway through the duration.
        jerk = _EASING_OFF * self._max_jerk
        half = 0.5 * jerk * duration
        self.accel = max(self.accel, half - sqrt(half * half + 2.0 * jerk * max(v, 0.0)))
        return self.accel

    def ease(self, wanted: float, most: float, v: float, duration: float) -> float:
        """Move gently towards an acceleration, or towards the most that the car ahead leaves."""
        if most <= -_URGENT:
            self.accel = min(self.accel, most)
        return self.follow(self.accel + (min(wanted, most) - self.accel) * min(duration / _LAG, 1.0), v, duration)
