"""What the screen derives from a round's frames, worked out once a tick so that a frame's cost never grows."""

from collections.abc import Sequence
from math import cos, floor
from typing import NamedTuple

import numpy as np

from controllers.paper.ellipses import Barriers
from controllers.vehicle import VehicleState, clip
from game.settings.model import Settings
from game.sim.frame import Frame

EVENT_ROWS = ("error", "rate", "box", "timer")

_CAMERA_RATE, _STEADYING_RATE = 2.0, 5.0  # [1/s]
_MOST_SHIFT, _MOST_TURN = 0.25, 0.04  # [m], [rad]


class _Steadied(NamedTuple):
    camera: float
    human_x: float
    human_theta: float
    merger_accel: float
    partner_accel: float


class Moment(NamedTuple):
    """What is drawn at one instant."""

    tick: int
    frame: Frame  # with the cars' states interpolated and steadied
    camera: float  # [m] the x at the middle of the screen


class Track:
    """Follows a list of frames, which another thread may still be adding to.

    The disturbances make H tremble by some 10 cm and 2°, and the CAVs answer each tremor with their pedals.
    So the camera follows H's speed, not its position; H is drawn steadied, never more than 25 cm from where
    it is; and the CAVs' accelerations are averaged over 0.2 s, or their brake lights would strobe.
    """

    def __init__(self, settings: Settings, frames: list[Frame]) -> None:
        self.settings, self.frames = settings, frames
        self._tick = settings.simulation.tick
        self._steadied: list[_Steadied] = []
        self.barriers = np.empty((2048, 4))  # at the end of each tick, or a new low within it
        self.events = np.zeros((2048, len(EVENT_ROWS)), dtype=np.int32)  # counts so far, by cause
        self.unsound = np.zeros(2048, dtype=np.int32)  # ticks so far with an infeasible QP

    @property
    def duration(self) -> float:
        return self.frames[-1].t

    def at(self, t: float) -> Moment:
        count = len(self.frames)
        while len(self._steadied) < count:
            self._add(len(self._steadied))
        place = clip(t / self._tick, 0.0, count - 1)
        first = floor(place + 1e-6)
        last = min(first + 1, count - 1)
        share = max(place - first, 0.0)
        before, after = self.frames[first], self.frames[last]
        merger, partner, human, slow = (
            VehicleState(*_between(one, other, share)) for one, other in zip(before[1:5], after[1:5], strict=True)
        )
        steady = _Steadied(*_between(self._steadied[first], self._steadied[last], share))
        frame = before._replace(
            merger=merger,
            partner=partner,
            human=human._replace(x=steady.human_x, theta=steady.human_theta),
            slow=slow,
            merger_control=before.merger_control._replace(accel=steady.merger_accel),
            partner_control=before.partner_control._replace(accel=steady.partner_accel),
        )
        return Moment(first, frame, steady.camera)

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
        if tick:
            self.events[tick] += self.events[tick - 1]
            self.unsound[tick] += self.unsound[tick - 1]
        self._steadied.append(self._steady(frame))

    def _steady(self, frame: Frame) -> _Steadied:
        human = frame.human
        camera = human.x + clip(0.5 * (frame.merger.x - human.x) + 12.0, -22.0, 26.0)
        now = _Steadied(camera, human.x, human.theta, frame.merger_control.accel, frame.partner_control.accel)
        if not self._steadied:
            return now
        last, moved = self._steadied[-1], human.v * cos(human.theta) * self._tick
        last = last._replace(camera=last.camera + moved, human_x=last.human_x + moved)
        _, x, theta, merger_accel, partner_accel = _between(last, now, _STEADYING_RATE * self._tick)
        return _Steadied(
            last.camera + _CAMERA_RATE * self._tick * (camera - last.camera),
            clip(x, human.x - _MOST_SHIFT, human.x + _MOST_SHIFT),
            clip(theta, human.theta - _MOST_TURN, human.theta + _MOST_TURN),
            merger_accel,
            partner_accel,
        )


def _between(first: Sequence[float], second: Sequence[float], share: float) -> list[float]:
    return [a + share * (b - a) for a, b in zip(first, second, strict=True)]
