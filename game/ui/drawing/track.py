"""What the screen derives from a round's frames, worked out once a tick so that a frame's cost never grows."""

from collections.abc import Sequence
from math import cos, floor
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from controllers.decision import Intervention
from controllers.paper.ellipses import BARRIER_NAMES
from controllers.roles import HUMAN, MERGER, PARTNER
from controllers.vehicle import VehicleState, clip
from game.settings.model import Settings
from game.sim.frame import Contact, Frame
from game.ui.drawing.poses import JUMP, MOST_SHIFT, Pose, steadied, unsteadied
from game.ui.drawing.veil import NO_VEIL, Veil, Veiled

EVENT_ROWS = ("error", "rate", "box", "timer")
CURVE_NAMES = (*BARRIER_NAMES, "T")  # The last is the lowest barrier with traffic.

_CAMERA_RATE, _STEADYING_RATE = 2.0, 5.0  # [1/s]
_MOST_TURN = 0.04  # [rad]
_DRIVEN = (MERGER, HUMAN)  # the cars that a person may drive, and that may tremble


class _Steadied(NamedTuple):
    camera: float
    x: float  # of the car that it follows
    theta: float
    merger_accel: float
    partner_accel: float


class Moment(NamedTuple):
    """What is drawn at one instant."""

    tick: int
    frame: Frame  # with the time and the cars' states interpolated and steadied
    camera: float  # [m] the x at the middle of the top view
    poses: dict[str, Pose]  # of those of C and H that are there


def followed(frame: Frame) -> VehicleState:
    """Return the car that the camera follows."""
    return frame.human or frame.merger


class Track:
    """Follows a list of frames, which another thread may still be adding to.

    The disturbances make H tremble by some 10 cm and 2°, and the CAVs answer each tremor with their pedals.
    So the camera follows H's speed, not its position; H is drawn steadied, never more than 25 cm from where
    it is; and the CAVs' accelerations are averaged over 0.2 s, or their brake lights would strobe.

    An endless run drops its old frames, so nothing here looks back at one by more than a few seconds.
    """

    def __init__(self, settings: Settings, frames: Sequence[Frame], veil: Veil = NO_VEIL) -> None:
        self.settings, self.roadway, self.veil = settings, settings.roadway(), veil
        self.frames = frames if veil == NO_VEIL else Veiled(frames, veil)
        self._tick, self._known = settings.simulation.tick, 0
        # Among traffic, the camera never gives up the view ahead for a C that has dropped back.
        self._least_lead = -22.0 if settings.scenario.is_the_papers_kind else 6.0  # [m]
        self._steadied = np.empty((2048, len(_Steadied._fields)))
        self._poses = np.zeros((2048, len(_DRIVEN), len(Pose._fields)))
        self._latest: list[Pose | None] = [None] * len(_DRIVEN)
        self.barriers = np.empty((2048, len(CURVE_NAMES)))  # at the end of each tick, or a new low within it
        self.events = np.zeros((2048, len(EVENT_ROWS)), dtype=np.int32)  # counts so far, by cause
        self.unsound = np.zeros(2048, dtype=np.int32)  # ticks so far with an infeasible QP
        self.guarded = np.zeros(2048, dtype=np.int32)  # ticks so far in which the guard acted
        self._touched = np.zeros(2048, dtype=np.int32)  # ticks so far in which a contact began

    @property
    def duration(self) -> float:
        return self.frames[-1].t

    def at(self, t: float) -> Moment:
        count = len(self.frames)
        place = clip(t / self._tick, 0.0, count - 1)
        first = floor(place + 1e-6)
        last = min(first + 1, count - 1)
        while self._known <= last:
            self._add(self._known)
            self._known += 1
        share = max(place - first, 0.0)
        before, after = self.frames[first], self.frames[last]
        merger, partner, human, slow = map(_car_between, before[1:5], after[1:5], [share] * 4)
        steady = _Steadied(*_between(self._steadied[first].tolist(), self._steadied[last].tolist(), share))
        rows = (self._poses[first] + share * (self._poses[last] - self._poses[first])).tolist()
        if merger is before.merger:  # It jumps, or has not moved.
            rows[0] = self._poses[first, 0].tolist()
        poses = {name: Pose(*row) for name, row, car in zip(_DRIVEN, rows, (merger, human), strict=True) if car}
        frame = before._replace(
            t=before.t + share * self._tick,
            merger=merger or before.merger,
            partner=partner,
            human=human and human._replace(x=steady.x, y=poses[HUMAN].y, theta=steady.theta),
            slow=slow,
            merger_control=before.merger_control._replace(accel=steady.merger_accel),
            partner_control=before.partner_control._replace(accel=steady.partner_accel),
        )
        return Moment(first, frame, steady.camera, poses)

    def recent(self, tick: int, seconds: float) -> int:
        """Return the tick that many seconds before another, or the first."""
        return max(tick - self.settings.ticks(seconds), 0)

    def lowest_lately(self, tick: int, seconds: float) -> list[float]:
        """Return a value for each of CURVE_NAMES."""
        lows: list[float] = self.barriers[self.recent(tick, seconds) : tick + 1].min(axis=0).tolist()
        return lows

    def unsound_lately(self, tick: int, seconds: float) -> bool:
        return bool(self.unsound[tick] > self.unsound[self.recent(tick, seconds)])

    def guarded_lately(self, tick: int, seconds: float) -> list[Intervention]:
        """Return the latest for each car that has been guarded."""
        frames = self._counted(self.guarded, tick, seconds)
        latest = {each.car: each for frame in frames for each in frame.guarded}
        return [latest[car] for car in (HUMAN, MERGER, PARTNER) if car in latest]

    def contacts_lately(self, tick: int, seconds: float) -> list[Contact]:
        return [contact for frame in self._counted(self._touched, tick, seconds) for contact in frame.contacts]

    def _counted(self, counts: NDArray[np.int32], tick: int, seconds: float) -> Sequence[Frame]:
        since = self.recent(tick, seconds)
        return self.frames[since + 1 : tick + 1] if counts[tick] > counts[since] else []

    def _add(self, tick: int) -> None:
        if tick == len(self.barriers):
            for name in ("_steadied", "_poses", "barriers", "events", "unsound", "guarded", "_touched"):
                setattr(self, name, np.concatenate([getattr(self, name)] * 2))
        frame, previous = self.frames[tick], self.frames[max(tick - 1, 0)]
        lows = zip(curves(frame), _lowest(frame), _lowest(previous), strict=True)
        self.barriers[tick] = [low if low < earlier else now for now, low, earlier in lows]
        causes: list[str] = [event.cause for event in frame.events]
        self.events[tick] = [causes.count(cause) for cause in EVENT_ROWS]
        self.unsound[tick], self.guarded[tick] = not frame.feasible, bool(frame.guarded)
        self._touched[tick] = bool(frame.contacts)
        if tick:
            for counts in (self.events, self.unsound, self.guarded, self._touched):
                counts[tick] += counts[tick - 1]
        self._steadied[tick] = self._steady(tick, frame)
        for place, (car, control) in enumerate(
            ((frame.merger, frame.merger_control), (frame.human, frame.human_control))
        ):
            if car:
                last = self._latest[place]
                pose = steadied(last, car, control, self._tick) if last else unsteadied(*car[:3])
                self._poses[tick, place] = self._latest[place] = pose

    def _steady(self, tick: int, frame: Frame) -> _Steadied:
        car = followed(frame)
        camera = car.x + clip(0.5 * (frame.merger.x - car.x) + 12.0, self._least_lead, 26.0)
        now = _Steadied(camera, car.x, car.theta, frame.merger_control.accel, frame.partner_control.accel)
        if not tick:
            return now
        last, moved = _Steadied(*self._steadied[tick - 1].tolist()), car.v * cos(car.theta) * self._tick
        last = last._replace(camera=last.camera + moved, x=last.x + moved)
        _, x, theta, merger_accel, partner_accel = _between(last, now, _STEADYING_RATE * self._tick)
        return _Steadied(
            last.camera + _CAMERA_RATE * self._tick * (camera - last.camera),
            clip(x, car.x - MOST_SHIFT, car.x + MOST_SHIFT),
            clip(theta, car.theta - _MOST_TURN, car.theta + _MOST_TURN),
            merger_accel,
            partner_accel,
        )


def curves(frame: Frame) -> tuple[float, ...]:
    """Return a value for each of CURVE_NAMES."""
    return (*frame.barriers, frame.traffic_barrier)


def _lowest(frame: Frame) -> tuple[float, ...]:
    return (*frame.lowest, frame.lowest_traffic)


def _car_between(first: VehicleState | None, second: VehicleState | None, share: float) -> VehicleState | None:
    """A role that passes to another car jumps there."""
    if first is None or second is None or abs(second.x - first.x) > JUMP or abs(second.y - first.y) > JUMP:
        return first
    return VehicleState(*_between(first, second, share))


def _between(first: Sequence[float], second: Sequence[float], share: float) -> list[float]:
    return [a + share * (b - a) for a, b in zip(first, second, strict=True)]
