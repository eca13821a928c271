"""What the screen derives from a round's frames, worked out once a tick so that a frame's cost never grows."""

from math import cos, floor
from typing import NamedTuple

import numpy as np

from controllers.barriers import Barriers
from controllers.vehicle import VehicleState, clip
from game.settings.model import Settings
from game.sim.frame import Frame

EVENT_ROWS = ("error", "rate", "box", "timer")

_CAMERA_RATE = 2.0  # [1/s]
_STEADYING_RATE, _STEADYING_MOST = 5.0, 0.25  # [1/s], [m]


class Moment(NamedTuple):
    """What is drawn at one instant."""

    tick: int
    frame: Frame  # with the cars' states interpolated
    camera: float  # [m] the x at the middle of the screen


class Track:
    """Follows a list of frames, which another thread may still be adding to.

    The disturbance σ₁ makes H's x tremble by some 10 cm. So the camera follows H's speed, not its position,
    and H itself is drawn steadied, never more than 25 cm from where it is.
    """

    def __init__(self, settings: Settings, frames: list[Frame]) -> None:
        self.settings, self.frames = settings, frames
        self._tick = settings.simulation.tick
        self._cameras: list[float] = []
        self._steadied: list[float] = []
        self.barriers = np.empty((2048, 4))  # at the end of each tick, or a new low within it
        self.events = np.zeros((2048, len(EVENT_ROWS)), dtype=np.int32)  # counts so far, by cause
        self.unsound = np.zeros(2048, dtype=np.int32)  # ticks so far with an infeasible QP

    @property
    def duration(self) -> float:
        return self.frames[-1].t

    def at(self, t: float) -> Moment:
        count = len(self.frames)
        while len(self._cameras) < count:
            self._add(len(self._cameras))
        place = clip(t / self._tick, 0.0, count - 1)
        first = floor(place + 1e-6)
        last = min(first + 1, count - 1)
        share = max(place - first, 0.0)
        before, after = self.frames[first], self.frames[last]
        merger, partner, human, slow = (
            VehicleState(*(a + share * (b - a) for a, b in zip(one, other, strict=True)))
            for one, other in zip(before[1:5], after[1:5], strict=True)
        )
        camera, x = (each[first] + share * (each[last] - each[first]) for each in (self._cameras, self._steadied))
        frame = before._replace(merger=merger, partner=partner, human=human._replace(x=x), slow=slow)
        return Moment(first, frame, camera)

    def recent(self, tick: int, seconds: float) -> int:
        """Return the tick that many seconds before another, or the first."""
        return max(tick - self.settings.ticks(seconds), 0)

    def lowest_lately(self, tick: int, seconds: float) -> Barriers:
        return Barriers(*self.barriers[self.recent(tick, seconds) : tick + 1].min(axis=0).tolist())

    def unsound_lately(self, tick: int, seconds: float) -> bool:
        return bool(self.unsound[tick] > self.unsound[self.recent(tick, seconds)])

    def _add(self, tick: int) -> None:
        if tick == len(self.barriers):
            self.barriers = np.concatenate([self.barriers] * 2)
            self.events = np.concatenate([self.events] * 2)
            self.unsound = np.concatenate([self.unsound] * 2)
        frame, previous = self.frames[tick], self.frames[max(tick - 1, 0)]
        lows = zip(frame.barriers, frame.lowest, previous.lowest, strict=True)
        self.barriers[tick] = [low if low < earlier else now for now, low, earlier in lows]
        causes: list[str] = [event.cause for event in frame.events]
        self.events[tick] = [causes.count(cause) for cause in EVENT_ROWS]
        self.unsound[tick] = not frame.feasible

        human = frame.human
        wanted = human.x + clip(0.5 * (frame.merger.x - human.x) + 12.0, -22.0, 26.0)
        camera, steadied = wanted, human.x
        if tick:
            self.events[tick] += self.events[tick - 1]
            self.unsound[tick] += self.unsound[tick - 1]
            moved = human.v * cos(human.theta) * self._tick
            camera, steadied = self._cameras[-1] + moved, self._steadied[-1] + moved
            camera += _CAMERA_RATE * self._tick * (wanted - camera)
            steadied += _STEADYING_RATE * self._tick * (human.x - steadied)
        self._cameras.append(camera)
        self._steadied.append(clip(steadied, human.x - _STEADYING_MOST, human.x + _STEADYING_MOST))
