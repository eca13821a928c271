"""Reads recorded traffic: our own layout, NGSIM's, highD's, SUMO's, or any table that hints explain."""

import math
from collections import defaultdict
from collections.abc import Iterator
from os import PathLike
from pathlib import Path

import numpy as np

from game.drivers.recordings.axes import OFF_COURSE, courses, headings, off_axis, positions, road_axis, sizes, turned
from game.drivers.recordings.cells import Array
from game.drivers.recordings.hints import NO_HINTS, Hints
from game.drivers.recordings.lanes import infer_lanes
from game.drivers.recordings.recording import Carriageway, Recording, Track, real_lane_changes
from game.drivers.recordings.samples import Samples, naming
from game.drivers.recordings.sources import MANY_CARS
from game.drivers.recordings.speeds import settle_speed
from game.errors import InputError, one_line

_WANTED = ("t", "frame", "id", "site", "x", "y", "v", "vx", "vy", "theta", "length", "width", "lane")
_WIDEST_ROAD = 60.0  # [m]
_CAR_WIDTHS = (1.0, 4.0)  # [m] between which the median must lie
_TOP_SPEED = 70.0  # [m/s] of the median car
_STRAIGHT = 0.3  # [m/s] sideways, below which a car is keeping its lane
_Cars = dict[str, slice]


def read_traffic(path: str | PathLike[str], hints: Hints = NO_HINTS) -> Recording:
    """Raises InputError, with the flags that would help, for a file that is unclear."""
    with naming(path := Path(path)):
        samples = Samples(path, MANY_CARS, hints, _WANTED, ("t", "id", "x", "y"))
        _pass_over(samples, hints.start)
        cars = _sorted_without_repeats(samples)
        _check_units(samples, cars)
        ways = tuple(_Rows(samples).carriageways(cars))
        found = {name: (way, track) for way in ways for name, track in way.tracks.items()}
        if not found:
            raise InputError("no car in it has two rows, along a straight road")
        if hints.car is not None and str(hints.car) not in found:
            raise samples.no_such_car(hints.car, list(found))
    car = None if hints.car is None else found[str(hints.car)]
    changes = [change for each in ([car] if car else found.values()) for change in real_lane_changes(*each)]
    changes.sort(key=lambda change: (ways.index(change.carriageway), change.crossing))
    if len(found) < len(cars):
        samples.remarks.append(f"cars left out, that cross the road or have one row: {len(cars) - len(found):,}")
    if "length" not in samples.raw or "width" not in samples.raw:
        samples.remarks.append("where it gives no size, cars are {:g} m by {:g} m".format(*samples.layout.size))
    roads = ", ".join(f"{way.lanes.number} × {way.lanes.width:.2f} m" for way in ways[:6]) + ", …" * (len(ways) > 6)
    whose = f" of car {hints.car}" if car else ""
    facts = [
        samples.described(("t", "id", "x", "y", "v")),
        *samples.remarks,
        f"from {hints.start:g} s; cars: {len(found):,}; lanes: {roads}; real lane changes{whose}: {len(changes):,}",
    ]
    return Recording(ways, tuple(changes), car, one_line("; ".join(facts)))


def _pass_over(samples: Samples, start: float) -> None:
    t = samples["t"]
    if start and start >= t.max():
        raise InputError(
            f"--start {start:g} is past its end: it counts from the first row, and that lasts {t.max():g} s"
        )
    samples.keep(t >= start - 1e-6)


def _sorted_without_repeats(samples: Samples) -> _Cars:
    """NGSIM's published table holds some rows twice. Two places at one time are another matter."""
    cars = samples.sort_into_cars()
    repeats = np.append(False, np.diff(samples.raw["t"]) == 0)
    repeats[[rows.start for rows in cars.values()]] = False
    if not repeats.any():
        return cars
    if (apart := repeats[1:] & (np.hypot(np.diff(samples["x"]), np.diff(samples["y"])) > 1)).any():
        row = int(np.argmax(apart))
        raise samples.chosen.refusal(
            f"lines {samples.lines[row]} and {samples.lines[row + 1]} put one car in two places at once; "
            "name the column of the cars, or one that tells recordings apart, with --columns id=NAME,site=NAME"
        )
    samples.remarks.append(f"rows skipped for a repeated time: {np.count_nonzero(repeats):,}")
    samples.keep(~repeats)
    return samples.sort_into_cars()


def _check_units(samples: Samples, cars: _Cars) -> None:
    ask = "give the units, as in --units x=ft,v=ft/s,t=ms or --units x=m,v=m/s,t=s"
    width = float(np.median(sizes(samples)[1]))
    if not _CAR_WIDTHS[0] <= width <= _CAR_WIDTHS[1] and not samples.columns["width"].stated:
        raise samples.chosen.refusal(f"cars {width:.1f} m wide are implausible; {ask}")
    if "v" not in samples.raw:
        samples.remarks.append("speeds are taken from the positions")
    elif not settle_speed(samples, list(cars.values())):
        raise samples.chosen.refusal(f"its speeds do not fit its positions and times; {ask}, or --rate")


def _rate(t: Array, values: Array) -> Array:
    """Return the rate of change over the second around each row, which evens out the noise of tracking."""
    before, after = np.maximum(t - 0.5, t[0]), np.minimum(t + 0.5, t[-1])
    rate: Array = (np.interp(after, t, values) - np.interp(before, t, values)) / (after - before)
    return rate


class _Rows:
    """All rows in SI units, on the file's own axes, from which each carriageway takes its cars."""

    def __init__(self, samples: Samples) -> None:
        self._samples, self._t = samples, samples["t"]
        self._x, self._y = positions(samples)
        self._length, self._width = sizes(samples)
        self._theta = headings(samples)
        self._v = samples["v"] if "v" in samples.raw else None

    def carriageways(self, cars: _Cars) -> Iterator[Carriageway]:
        raw = self._samples.raw
        recordings: dict[tuple[float, float], _Cars] = defaultdict(dict)
        for name, rows in cars.items():
            if rows.stop - rows.start > 1:
                recordings[raw["site"][rows][0], raw["period"][rows][0]][name] = rows
        for together in recordings.values():
            began = min(self._t[rows][0] for rows in together.values())
            for direction, along in self._directions(together):
                yield self._carriageway(along, direction, began)

    def _directions(self, cars: _Cars) -> list[tuple[float, _Cars]]:
        """Part the cars by the way in which they travel. One that stands goes with those that pass nearest to it."""
        moves = courses(self._t, self._x, self._y, cars.values())
        axis = road_axis(self._samples, moves)
        if len(moves) and np.mean(np.abs(off_axis(moves, axis)) > OFF_COURSE) > 0.25:
            raise InputError("its cars do not follow one straight road; keep an extract of one")
        ways: dict[bool, _Cars] = {True: {}, False: {}}
        across, standing = {}, []
        for name, rows in cars.items():
            x, y = turned(self._x[rows], self._y[rows], axis)
            across[name] = y[0]
            if math.hypot(x[-1] - x[0], y[-1] - y[0]) < 2:
                standing.append(name)
            elif np.ptp(y) < max(2 * 3.7, math.tan(OFF_COURSE) * abs(x[-1] - x[0])):
                ways[bool(x[-1] > x[0])][name] = rows
        sides = {way: np.array([across[name] for name in names]) for way, names in ways.items() if names}
        for name in standing:
            distances = {way: np.abs(side - across[name]).min() for way, side in sides.items()}
            ways[min(distances, key=distances.__getitem__, default=True)][name] = cars[name]
        return [(axis if forward else axis + math.pi, along) for forward, along in ways.items() if along]

    def _carriageway(self, cars: _Cars, direction: float, began: float) -> Carriageway:
        motions = [self._motion(rows, direction, began) for rows in cars.values()]
        y = np.concatenate([motion[2] for motion in motions])
        if np.ptp(y) > _WIDEST_ROAD:
            cause = f"its cars spread over {np.ptp(y):.0f} m sideways, so this is not one straight road"
            raise self._samples.chosen.refusal(f"{cause}; keep an extract of one, or see --columns and --units")
        if np.median([motion[4].mean() for motion in motions]) > _TOP_SPEED:
            raise self._samples.chosen.refusal("its cars move implausibly fast; give --units x=ft,t=ms, or --rate")
        straight = np.concatenate([across[np.abs(_rate(t, across)) < _STRAIGHT] for t, _, across, _, _ in motions])
        recorded = self._samples.raw.get("lane")
        labels = None if recorded is None else np.concatenate([recorded[rows] for rows in cars.values()])
        lanes, lane = infer_lanes(y, labels, straight)
        each_lane = np.split(lane, np.cumsum([len(motion[0]) for motion in motions])[:-1])
        tracks = {
            name: Track(name, *motion, own, float(np.median(self._length[rows])), float(np.median(self._width[rows])))
            for (name, rows), motion, own in zip(cars.items(), motions, each_lane, strict=True)
        }
        return Carriageway(lanes, tracks, max(float(track.t[-1]) for track in tracks.values()))

    def _motion(self, rows: slice, direction: float, began: float) -> tuple[Array, Array, Array, Array, Array]:
        """Return t, x, y, θ and v. What the file lacks is taken from the positions."""
        t = np.round(self._t[rows] - began, 6)
        x, y = turned(self._x[rows], self._y[rows], direction)
        forward, sideways = _rate(t, x), _rate(t, y)
        # At a crawl, noise would turn the car sideways.
        theta, v = np.arctan2(sideways, np.maximum(forward, 5.0)), np.hypot(forward, sideways)
        facing = np.zeros(len(t))
        if self._theta is not None:
            recorded = (self._theta[rows] - direction + math.pi) % math.tau - math.pi
            if np.median(np.abs(recorded)) < OFF_COURSE:  # If not, it is measured in some other way, or has gaps.
                theta = facing = recorded
        if self._v is not None:
            v = np.where(np.isnan(self._v[rows]), v, np.abs(self._v[rows]))
        if self._samples.layout.position == "front":
            x, y = x - self._length[rows] / 2 * np.cos(facing), y - self._length[rows] / 2 * np.sin(facing)
        return t, x, y, theta, v
