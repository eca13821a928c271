"""From a file's axes to the road's: x along the direction of travel, and y to its left."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from game.drivers.recordings.cells import Array
from game.drivers.recordings.lanes import misfit
from game.drivers.recordings.layouts import PLAIN, SUMO
from game.drivers.recordings.samples import Samples
from game.errors import InputError

OFF_COURSE = math.radians(20)  # No lane change turns a car this far for long.
TWO_LANES = 7.4  # [m]
STILL = 0.3  # [m] A car that covers less has not moved.
_CHORD = 5.0  # [m] A shorter move shows more noise than direction, and counts only where all cars creep.
_FAR = 30.0  # [m] Where a car goes further, not all creep.
_SLIGHT = math.radians(5)


class Moves(NamedTuple):
    """The cars' tracks, cut into chords of about two seconds, or longer for a slow car."""

    course: Array  # [rad]
    x: Array  # [m] of its start
    y: Array  # [m]
    car: Array  # its place among the cars


def positions(samples: Samples) -> tuple[Array, Array]:
    """Return x and y, with y to the left of x. A box's corner becomes its centre."""
    x, y = samples["x"], samples["y"]
    if samples.layout.position == "corner":
        length, width = sizes(samples)
        x, y = x + length / 2, y + width / 2
    return x, -y if samples.layout.y_rightward else y


def sizes(samples: Samples) -> tuple[Array, Array]:
    length, width = (
        np.where(samples[name] > 0, samples[name], usual) if name in samples.raw else np.full(len(samples.lines), usual)
        for name, usual in zip(("length", "width"), samples.layout.size, strict=True)
    )
    return length, width


def headings(samples: Samples) -> Array | None:
    """Return the recorded headings [rad], anticlockwise from x. SUMO's run clockwise from y, as on a compass."""
    if "theta" not in samples.raw:
        return None
    return math.pi / 2 - samples["theta"] if samples.layout is SUMO else samples["theta"]


def rate(t: Array, values: Array) -> Array:
    """Return the rate of change over the second around each row, which evens out the noise of tracking."""
    before, after = np.maximum(t - 0.5, t[0]), np.minimum(t + 0.5, t[-1])
    change: Array = (np.interp(after, t, values) - np.interp(before, t, values)) / (after - before)
    return change


def moves_of(t: Array, x: Array, y: Array, cars: Sequence[slice]) -> Moves:
    travels = np.array([math.hypot(np.ptp(x[car]), np.ptp(y[car])) for car in cars])
    creeping = STILL < travels.max() < _FAR
    chord = min(_CHORD, float(np.median(travels[travels > STILL])) / 6) if creeping else _CHORD
    found = []
    for place, (car, travel) in enumerate(zip(cars, travels, strict=True)):
        count = min((t[car][-1] - t[car][0]) / 2, car.stop - car.start, travel / chord / 1.5)
        marks = np.linspace(t[car][0], t[car][-1], 2 + int(count))
        east, north = (np.interp(marks, t[car], values[car]) for values in (x, y))
        dx, dy = np.diff(east), np.diff(north)
        moved = (np.hypot(dx, dy) > chord) & (travel > STILL)
        found.append(np.array([np.arctan2(dy, dx), east[:-1], north[:-1], np.full(len(dx), place)])[:, moved])
    return Moves(*np.concatenate(found, axis=1))


def off_axis(angles: Array, axis: float) -> Array:
    """Return each angle from a line that has no forward end, from −π/2 to π/2."""
    return (angles - axis + math.pi / 2) % math.pi - math.pi / 2


def road_axis(samples: Samples, x: Array, y: Array, cars: Sequence[slice], moves: Moves) -> float:
    """Return the angle of the road's line. Medians are used, since most cars keep their lane most of the time."""
    recorded = headings(samples)
    if recorded is not None:
        recorded = np.concatenate([recorded[car][~np.isnan(recorded[car])] for car in cars])
    has_headings = recorded is not None and len(recorded) > 0
    # Where all stand, one short move may as well be across the road as along it.
    movers = [cars[int(place)] for place in np.unique(moves.car)]
    few = len(movers) < 2 and len(cars) > len(movers)
    if not movers or (few and math.hypot(np.ptp(x[movers[0]]), np.ptp(y[movers[0]])) < TWO_LANES):
        if recorded is not None and has_headings:
            axis = _median_axis(recorded)
            return axis + math.pi * bool(np.cos(recorded - axis).mean() < 0)
        across = np.array([y[car][0] for car in cars])
        in_line = np.ptp(across) < min(np.ptp(x) / 2, 4 * TWO_LANES) and misfit(across)[0] < 0.05
        if len(cars) > 1 and not samples.layout.y_rightward and not in_line:
            raise InputError(
                "its cars hardly move, so the road's direction cannot be told; add their headings, as theta"
            )
        return 0.0
    axis = _median_axis(moves.course)
    if samples.layout is SUMO and recorded is not None and has_headings:
        correction = float(np.median(off_axis(recorded, axis)))
        if abs(correction) < _SLIGHT:
            return axis + correction
    # The whole track of a car that keeps its lane shows the direction more finely than its chords do.
    tracks = [turned(x[car] - x[car].mean(), y[car] - y[car].mean(), axis) for car in movers]
    slopes = [along @ across / (along @ along) for along, across in tracks if across.std() < min(0.5, along.std() / 5)]
    rough, axis = axis, axis + (math.atan(np.median(slopes)) if len(slopes) > 2 else 0.0)
    # These layouts say that x runs along the road, which holds unless the cars agree that it does not.
    is_ours = samples.layout is PLAIN and [samples.columns[name].name.lower() for name in "txy"] == [*"txy"]
    courses = np.arctan(slopes) + rough if len(slopes) > 7 else off_axis(moves.course, 0.0)
    alike = len(slopes) > 2 and np.ptp(slopes) < abs(axis)
    agreed = alike or (len(movers) > 1 and np.mean(courses * axis > 0) > 0.8)
    drift = abs(axis) * np.ptp(moves.x)
    along_x = (is_ours or samples.layout.y_rightward) and not (agreed and drift > 0.5)
    return 0.0 if abs(axis) < _SLIGHT and (along_x or abs(axis) * np.ptp(x) < 0.1) else axis


def _median_axis(angles: Array) -> float:
    rough = float(np.angle(np.exp(2j * angles).sum())) / 2
    return rough + float(np.median(off_axis(angles, rough)))


def bends(moves: Moves, axis: float) -> bool:
    """Whether, in the first or the last third of the road, the cars drift sideways together."""
    along, off = turned(moves.x, moves.y, axis)[0], off_axis(moves.course, axis)
    if len(np.unique(moves.car)) < 3:
        return False
    third, drifts = np.ptp(along) / 3, []
    for part in (along <= along.min() + third, along >= along.max() - third):
        low, high = np.quantile(off[part], (0.2, 0.8))
        together = low * high > 0 and len(np.unique(moves.car[part])) > 2
        drifts.append(third * float(np.median(off[part])) * together)
    first, last = map(float, drifts)
    return max(abs(first), abs(last)) > TWO_LANES or (first * last < 0 and min(abs(first), abs(last)) > 1.5)


def turned(x: Array, y: Array, direction: float) -> tuple[Array, Array]:
    """Return the coordinates along and to the left of a direction."""
    cos, sin = round(math.cos(direction), 15), round(math.sin(direction), 15)
    return x * cos + y * sin, y * cos - x * sin
