"""Drives a case of UN R157's tests, under the bare guard or with a controller in C."""

from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from functools import cache
from itertools import count
from typing import NamedTuple

from r157_cases import DURATION, KMH, LANE, LENGTH, WIDTH, CutIn, Leader

from controllers import Body, Control, Guard
from controllers.bodies import touching
from controllers.vehicle import advance
from game import load_settings
from game.drivers.moves import Move, Moves
from game.records.rounds import RecordedTraffic, Round, RoundSpec
from game.settings.model import Settings
from game.sim.catalog import find_controller

Case = CutIn | Leader
Drive = Iterator[tuple[float, Body, float]]  # the time, our car, and its last acceleration

_HOLD, _LOOKS = 0.05, 5  # [s], and the looks for a contact in each hold
_SETTLING, _EAGER = 60.0, 2.0  # [s] for which our car closes up to a leader, wanting to go so much faster [m/s]
_CARS = {"vehicle.length": LENGTH, "vehicle.width": WIDTH, "cav.max_speed": 40, "cav.min_speed": 0}


@dataclass(frozen=True)
class Cruising:
    """Cruise control that never steers, under the guard or with nothing."""

    guarded: bool = True
    foresight: bool = True
    delay: float = 0.0  # [s] the age of what it sees
    told: bool = True  # whether the guard allows for that

    def drive(self, case: Case, wanted: float) -> Drive:
        guard, me = _guard(self), Body(0.0, 0.0, 0.0, case.speed * KMH, LENGTH, WIDTH)
        for step in count():
            t, control = step * _HOLD, Control(min(wanted - me.v, 2.0), 0.0)
            if self.guarded:
                control = guard.filter(me, [case.other(t - self.delay)], control, hold=_HOLD)
            other = case.other(t)
            looks = _LOOKS if abs(other.x - me.x) < 2 * LENGTH and other.y < LANE - 0.5 else 1
            for look in range(1, looks + 1):
                me = Body(*advance(me.state, control, _HOLD / looks, guard.rooms.wheelbase), LENGTH, WIDTH)
                yield t + look * _HOLD / looks, me, control.accel


@cache
def _guard(car: Cruising) -> Guard:
    told = {"guard.foresight": car.foresight, "guard.delay": car.delay * car.told}
    return Guard(load_settings(overrides=_CARS | told).for_controller())


@dataclass(frozen=True)
class Controlled:
    """A controller drives C, which is in its target lane already, on a road of two. It is free to steer."""

    controller: str

    def drive(self, case: Case, wanted: float) -> Drive:
        settings = _settings(case.speed * KMH, wanted)
        traffic = RecordedTraffic("R157", lambda: _Scripted(case))
        spec = RoundSpec(settings, 0, find_controller(self.controller), traffic=traffic)
        with closing(Round(spec, keep_frames=False)) as running:
            while not running.finished:
                frame = running.step()
                me = _mirrored(frame.roles(settings.vehicle)[0])
                # The game's contact ends the round, so it must count here too.
                yield frame.t, case.other(frame.t) if frame.contacts else me, frame.merger_control.accel


@cache
def _settings(speed: float, wanted: float) -> Settings:
    start = {"merger": {"x": 0, "y": LANE, "v": speed}, "human": "absent", "partner": "absent", "slow": "absent"}
    changes = {"scenario": start, "road.lane_width": LANE, "cav.desired_speed": wanted}
    return load_settings(overrides=_CARS | changes | {"manoeuvre.run_on": _SETTLING})


def _mirrored(body: Body) -> Body:
    """Turn a case's frame into the road's, where C has the left lane, or back."""
    return body._replace(y=LANE - body.y, theta=-body.theta)


class _Scripted(NamedTuple):
    """The other car, as a source of traffic."""

    case: Case

    def plan(self, t: float, until: float, roles: Sequence[Move]) -> Moves:
        now, later = _mirrored(self.case.other(t)), self.case.other(until)
        return Moves(t, [Move(*now, (later.v - now.v) / (until - t), reacts=False)])


Car = Cruising | Controlled


class Outcome(NamedTuple):
    crashed: bool  # with the other sliding across unturned, as the reference's cars do
    clipped: bool  # that, or with its body turned to its heading, which is how the guard sees it
    hardest: float  # [m/s²] of braking


def outcome(car: Car, case: Case, *, whole: bool = False) -> Outcome:
    """Drive until the case is decided, or for its whole 35 s."""
    if isinstance(case, Leader):
        case = case._replace(gap=steady_gap(car, case.speed))
    hardest, clipped = 0.0, False
    for t, me, accel in car.drive(case, case.speed * KMH):
        other, hardest = case.other(t), max(hardest, -accel)
        if abs(other.x - me.x) < LENGTH + WIDTH:
            if touching(me, other._replace(theta=0.0)):
                return Outcome(True, True, hardest)
            clipped = clipped or touching(me, other)
        if t >= DURATION or (not whole and case.decided(t, me, other)):
            break
    return Outcome(False, clipped, hardest)


@cache
def steady_gap(car: Car, speed: int) -> float:
    """Return the gap to which the car closes up, behind a leader who holds this speed [m]."""
    case, gap = Leader(speed, 0.0, 10.0 + 1.5 * speed * KMH), 0.0
    for t, me, _ in car.drive(case, speed * KMH + _EAGER):
        gap = case.other(t).x - me.x - LENGTH
        if t >= _SETTLING:
            break
    return gap
