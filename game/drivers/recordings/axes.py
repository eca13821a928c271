"""From a file's axes to the road's: x along the direction of travel, and y to its left."""

import math
from collections.abc import Iterable

import numpy as np

from game.drivers.recordings.cells import Array
from game.drivers.recordings.layouts import PLAIN, SUMO
from game.drivers.recordings.samples import Samples

_CHORD = 5.0  # [m] A shorter move shows more noise than direction.
OFF_COURSE = math.radians(20)  # No lane change turns a car this far for long.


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


def courses(t: Array, x: Array, y: Array, cars: Iterable[slice]) -> Array:
    """Return the directions [rad] in which the cars moved, over each two seconds."""
    found = []
    for car in cars:
        marks = np.linspace(t[car][0], t[car][-1], 2 + min(int((t[car][-1] - t[car][0]) / 2), car.stop - car.start))
        dx, dy = (np.diff(np.interp(marks, t[car], values[car])) for values in (x, y))
        found.append(np.arctan2(dy, dx)[np.hypot(dx, dy) > _CHORD])
    return np.concatenate(found)


def off_axis(angles: Array, axis: float) -> Array:
    """Return each angle from a line that has no forward end, from −π/2 to π/2."""
    return (angles - axis + math.pi / 2) % math.pi - math.pi / 2


def road_axis(samples: Samples, moves: Array) -> float:
    """Return the angle of the road's line. Medians are used, since most cars keep their lane most of the time."""
    if not len(moves):
        return 0.0
    rough = float(np.angle(np.exp(2j * moves).sum())) / 2
    axis = rough + float(np.median(off_axis(moves, rough)))
    if samples.layout is SUMO and (recorded := headings(samples)) is not None:
        correction = float(np.nanmedian(off_axis(recorded, axis)))
        if abs(correction) < math.radians(5):
            return axis + correction
    # These layouts say that x runs along the road. On a map it does so only by chance.
    is_ours = samples.layout is PLAIN and [samples.columns[name].name.lower() for name in "txy"] == [*"txy"]
    along_x = is_ours or samples.layout.y_rightward
    return 0.0 if abs(axis) < math.radians(5 if along_x else 0.2) else axis


def turned(x: Array, y: Array, direction: float) -> tuple[Array, Array]:
    """Return the coordinates along and to the left of a direction."""
    cos, sin = round(math.cos(direction), 15), round(math.sin(direction), 15)
    return x * cos + y * sin, y * cos - x * sin
