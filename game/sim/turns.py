"""Lets the window's thread run exactly when it is due, however busy the controller thread is.

Python would not. The solver lets go of the interpreter's lock for a few microseconds at every event, too briefly for
a sleeping thread to take it, and each time that restarts the waiting thread's timeout.
"""

import threading
from math import inf
from time import perf_counter, sleep

_LONGEST_WAIT = 0.02  # [s] A window that hangs, as while it is dragged, must not stop the round.


class Turns:
    def __init__(self) -> None:
        self._wanted_at = inf
        self._resting = threading.Event()

    def rest(self, duration: float) -> None:
        """Sleep, in the window's thread."""
        self._wanted_at = perf_counter() + duration
        self._resting.set()
        sleep(duration)

    def give_way(self, *_: object) -> None:
        """Call this often in the controller thread. Once the window is due, it waits until that rests again."""
        if perf_counter() >= self._wanted_at:
            self._wanted_at = inf
            self._resting.clear()
            self._resting.wait(_LONGEST_WAIT)
