"""What the guard's foresight costs: braking for a neighbour who only wanders, and overruling real drivers."""

from collections.abc import Iterator
from itertools import product
from math import atan2, cos, hypot, sin, tau
from pathlib import Path

import numpy as np
from r157_cases import CUT_INS, KMH, LANE, LENGTH, WIDTH

from controllers import Body, Guard
from game.drivers.moves import PERIOD
from game.drivers.recordings.playback import excerpt, is_there, move_of
from game.drivers.recordings.traffic import read_traffic

_WANDER = 0.25  # [m] to either side of its lane's centre
_NOTICED = 0.1  # [m/s²] less than a driver's own acceleration is overruling it


def wandering(guard: Guard, period: float, phases: int = 8) -> Iterator[bool]:
    """Tell whether the car brakes as it passes a neighbour who weaves with this period [s].

    There is an answer for each pair of speeds in the cut-in grids, and each phase.
    """
    pairs = sorted({case[:2] for grid in CUT_INS.values() for case in grid})
    for (ours, others), shift in product(pairs, range(phases)):
        v, along, braked = ours * KMH, others * KMH, False
        for t in np.arange(-8.0, 3.0, 0.1).tolist():  # The two are level at 0.
            phase = tau * (t / period + shift / phases)
            y, across = LANE + _WANDER * sin(phase), _WANDER * tau / period * cos(phase)
            other = Body(along * t, y, atan2(across, along), hypot(along, across), LENGTH, WIDTH)
            if braked := guard.filter(Body(v * t, 0.0, 0.0, v, LENGTH, WIDTH), [other], (0.0, 0.0)).accel < 0.0:
                break
        yield braked


def overruled(guard: Guard, path: Path) -> Iterator[bool]:
    """Tell, for each car of a recording and each 0.1 s, whether the guard allows it less acceleration than it had.

    The cars are as the game plays them back. What is beyond the guard's own car is first brought within its limits.
    """
    for way in read_traffic(path).carriageways:
        tracks = [excerpt(track, 0.0, way.duration) for track in way.tracks.values()]
        for t in np.arange(0.0, way.duration, PERIOD).tolist():
            moves = [move_of(track, t, t + PERIOD) for track in tracks if is_there(track, t)]
            bodies = [move.after(0.0) for move in moves]
            for move, me in zip(moves, bodies, strict=True):
                wish = guard.rooms.cav.clip((move.accel, 0.0))
                yield guard.filter(me, [each for each in bodies if each is not me], wish).accel < wish.accel - _NOTICED
