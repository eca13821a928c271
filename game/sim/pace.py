"""How a round kept up with the clock: its pauses, and its slowest second. Neither can change a result."""

from collections import deque
from typing import NamedTuple

_WINDOW = 1.0  # [s]


class Pause(NamedTuple):
    t: float  # [s] of the round
    seconds: float  # [s] of real time, with the countdown that follows it


class Pace:
    """Tell it of every tick and every wait. A round that is not run in real time tells it nothing."""

    def __init__(self) -> None:
        self._pauses: list[Pause] = []
        self._ticks: deque[tuple[float, float]] = deque()  # the real time, less pauses, and the round's, of late
        self._began: float | None = None  # [s] the last tick; None if there has been a wait since
        self._most_lost = 0.0  # [s] in one window

    @property
    def pauses(self) -> tuple[Pause, ...] | None:
        return tuple(Pause(t, round(seconds, 3)) for t, seconds in self._pauses) if self._ticks else None

    @property
    def slowest(self) -> float | None:
        """The least of the round's time that passed in any second of real time, as a share of it."""
        return round(max(1.0 - self._most_lost / _WINDOW, 0.0), 3) if self._ticks else None

    def waited(self, seconds: float) -> None:
        """A wait before the first tick is no pause."""
        if self._began is not None:
            self._pauses.append(Pause(self._ticks[-1][1], 0.0))
            self._began = None
        if self._pauses:
            self._pauses[-1] = Pause(self._pauses[-1].t, self._pauses[-1].seconds + seconds)

    def ticked(self, began: float, t: float) -> None:
        """began [s] is the time on the clock at which the tick that ends at t was begun."""
        ticks = self._ticks
        real, before = ticks[-1] if ticks else (t, t)
        real += t - before if self._began is None else began - self._began
        self._began = began
        ticks.append((real, t))
        start = max(real - _WINDOW, ticks[0][0])
        while len(ticks) > 2 and ticks[1][0] <= start:
            ticks.popleft()
        if len(ticks) > 1 and ticks[1][0] > ticks[0][0]:
            (first, first_t), (second, second_t) = ticks[0], ticks[1]
            then = first_t + (second_t - first_t) * (start - first) / (second - first)
            self._most_lost = max(self._most_lost, (real - start) - (t - then))
