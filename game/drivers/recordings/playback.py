"""Cuts a stretch out of a recorded car's track, and tells where the car is at any instant of it."""

from dataclasses import replace

import numpy as np

from game.drivers.moves import Move
from game.drivers.recordings.cells import Array
from game.drivers.recordings.recording import Track

SMOOTHING = 0.5  # [s] over which speed and heading are averaged. Positions never are.
_ROUNDING = 1e-6  # [s]


def excerpt(track: Track, start: float, end: float, origin: tuple[float, float] = (0.0, 0.0)) -> Track:
    """Return the part from start to end, with time counted from start, and x and y from origin."""
    first, last = np.searchsorted(track.t, (start - SMOOTHING, end + SMOOTHING)).tolist()
    rows = slice(max(first - 1, 0), last + 1)
    t = track.t[rows] - start
    x, y = track.x[rows] - origin[0], track.y[rows] - origin[1]
    theta, v = _smoothed(t, track.theta[rows]), _smoothed(t, track.v[rows])
    return replace(track, t=t, x=x, y=y, theta=theta, v=v, lane=track.lane[rows])


def _smoothed(t: Array, values: Array) -> Array:
    """Return the mean around each row. The window narrows at the ends, so that a steady change stays as it is."""
    half = np.minimum(SMOOTHING / 2, np.minimum(t - t[0], t[-1] - t)) + _ROUNDING
    first, last = np.searchsorted(t, t - half), np.searchsorted(t, t + half)
    sums = np.append(0.0, np.cumsum(values))
    means: Array = (sums[last] - sums[first]) / (last - first)
    return means


def is_there(track: Track, t: float) -> bool:
    return bool(track.t[0] - _ROUNDING <= t <= track.t[-1] + _ROUNDING)


def move_of(track: Track, t: float, until: float) -> Move:
    """Return its move from t. The T before its id keeps it apart from C, 1, H, U and a barrier."""
    x, y, theta, v = (float(np.interp(t, track.t, values)) for values in (track.x, track.y, track.theta, track.v))
    accel = (float(np.interp(until, track.t, track.v)) - v) / (until - t)
    return Move(x, y, theta, max(v, 0.0), track.length, track.width, f"T{track.id}", accel, reacts=False)
