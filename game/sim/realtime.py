"""The background controller thread: it steps a round, paced by the clock. It never calls pygame.

Each tick is computed as its time begins, so the screen can interpolate towards it with no delay.
A slow machine slows the game; it never skips a tick or applies a stale control.
"""

import threading
from collections.abc import Callable
from time import perf_counter, sleep
from typing import Generic, Protocol, TypeVar

from game.drivers.steering import HANDS_OFF, DeviceInput
from game.errors import described
from game.sim.frame import Frame
from game.sim.pace import Pace

_MAX_DEBT = 0.1  # [s] Further behind the clock than this, the game slows instead of hurrying.
_STALL = 1.0  # [s] in one tick
_NOTICE = 1.5  # [s] for which `slowed` stays true


class Steppable(Protocol):
    pace: Pace

    @property
    def finished(self) -> bool: ...

    def step(self, device_input: DeviceInput, merger_input: DeviceInput) -> Frame: ...

    def close(self, error: str | None = None) -> object: ...


R = TypeVar("R", bound=Steppable)


class RealTime(Generic[R]):
    """Starts paused. The main thread sets H's `input` and C's `merger_input`, and reads everything else."""

    def __init__(self, build: Callable[[], R], tick: float) -> None:
        """build runs in the thread too, since it may import a solver or re-run half a round."""
        self.input = self.merger_input = HANDS_OFF
        self.round: R | None = None
        self.error: str | None = None
        self._build, self._tick = build, tick
        self._paused, self._stopping = True, False
        self._wake = threading.Event()
        self._busy_since: float | None = None
        self._slowed_until = self._latest_due = 0.0
        self._thread = threading.Thread(target=self._run, name="controller", daemon=True)
        self._thread.start()

    @property
    def ended(self) -> bool:
        return not self._thread.is_alive()

    @property
    def stalled(self) -> bool:
        since = self._busy_since
        return since is not None and perf_counter() - since > _STALL

    @property
    def slowed(self) -> bool:
        return perf_counter() < self._slowed_until

    def lead(self) -> float:
        """Return how far the newest frame is ahead of the clock [s]: at most a tick."""
        return min(max(self._latest_due - perf_counter(), 0.0), self._tick)

    def set_paused(self, paused: bool) -> None:
        self._paused = paused
        self._wake.set()

    def stop(self) -> None:
        """End the round and close its log, even if the thread is stuck."""
        self._stopping = True
        self._wake.set()
        self._thread.join(0.0 if self.stalled else _STALL)
        if self._thread.is_alive() and self.round:
            if self._busy_since is not None:
                self.error = "the controller stalled"
            self.round.close(self.error)

    def _run(self) -> None:
        try:
            self.round = self._build()
            self._pace(self.round)
        except Exception as error:  # Whatever it is, the window must show it and the log must be closed.
            self.error = described(error)
        finally:
            self._busy_since = None
            if self.round:
                self.round.close(self.error)

    def _pace(self, running: R) -> None:
        due: float | None = None
        while not (self._stopping or running.finished):
            now = perf_counter()
            if self._paused:
                due = None
                self._wake.wait()
                self._wake.clear()
                running.pace.waited(perf_counter() - now)
            elif due is not None and now < due:
                sleep(due - now)
            else:
                if due is not None and now - due > _MAX_DEBT:
                    due, self._slowed_until = None, now + _NOTICE
                self._busy_since = now
                running.pace.ticked(now, running.step(self.input, self.merger_input).t)
                self._busy_since = None
                due = self._latest_due = (now if due is None else due) + self._tick
