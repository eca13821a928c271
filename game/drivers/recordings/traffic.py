"""Reads recorded traffic: our own layout, NGSIM's, highD's, SUMO's, or any table that hints explain."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import compress, count, takewhile
from os import PathLike
from pathlib import Path
from typing import NamedTuple

import numpy as np

from game.drivers.recordings import axes
from game.drivers.recordings.axes import OFF_COURSE, STILL, TWO_LANES, rate, turned
from game.drivers.recordings.cells import Array, Indices
from game.drivers.recordings.hints import NO_HINTS, Hints
from game.drivers.recordings.lanes import Lanes, infer_lanes
from game.drivers.recordings.layouts import EXPORTED, NGSIM, SUMO
from game.drivers.recordings.recording import Carriageway, Recording, Track, real_lane_changes
from game.drivers.recordings.samples import MIXED_PERIODS, Samples, naming
from game.drivers.recordings.scale import ASK_UNITS, check_lanes, check_sizes, project_degrees
from game.drivers.recordings.sources import MANY_CARS
from game.drivers.recordings.speeds import settle_speed
from game.errors import InputError, one_line

_WANTED = ("t", "frame", "id", "site", "x", "y", "v", "vx", "vy", "theta", "length", "width", "lane")
_WIDEST_ROAD = 60.0  # [m]
_TOP_SPEED = 70.0  # [m/s] of the median car
_STRAIGHT = 0.3  # [m/s] sideways, below which a car is keeping its lane
_MOMENT = 1.0  # [s]
_QUEUE = 3  # cars that stand where the next lane would be, and so make one
_Cars = dict[str, slice]


def read_traffic(path: str | PathLike[str], hints: Hints = NO_HINTS) -> Recording:
    """Raises InputError, with the flags that would help, for a file that is unclear."""
    with naming(path := Path(path)):
        samples = Samples(path, MANY_CARS, hints, _WANTED, ("t", "id", "x", "y"))
        _pass_over(samples, hints.start)
        project_degrees(samples)
        check_sizes(samples)
        cars = _sorted_without_repeats(samples)
        _check_speeds(samples, cars)
        rows = _Rows(samples)
        ways = tuple(rows.carriageways(cars))
        _check_one_period(samples, cars)
        found = {name: (way, track) for way in ways for name, track in way.tracks.items()}
        if not found:
            raise InputError("no car in it has two rows, along a straight road")
        car = None if hints.car is None else found[samples.car_called(hints.car, list(found))]
    changes = [change for each in ([car] if car else found.values()) for change in real_lane_changes(*each)]
    changes.sort(key=lambda change: (ways.index(change.carriageway), change.crossing))
    counts = {
        "cars left out, that cross the road or have one row": len(cars) - len(found) - rows.parked,
        "cars left out, that are parked beside the road": rows.parked,
        "cars that enter or leave the road, to park or by a ramp, where no lane change is counted": sum(
            _uses_a_ramp(*each) for each in found.values()
        ),
    }
    samples.remarks += [f"{what}: {number:,}" for what, number in counts.items() if number]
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


def _uses_a_ramp(way: Carriageway, track: Track) -> bool:
    """Whether it comes from or goes to a place that is no lane, or one in which no car stays."""
    if way.lanes.beside(track.y).any() or (np.abs(np.diff(track.lane)) > 1).any():
        return True
    ends = {int(track.lane[0]), int(track.lane[-1])}
    if len(ends) < 2 or any(real_lane_changes(way, track)):
        return False
    outer = ends & {0, way.lanes.number - 1}
    return any(all((other.lane != lane).any() for other in way.tracks.values()) for lane in outer)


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
        if "rounded" in samples.raw:
            raise InputError(MIXED_PERIODS)
        row = int(np.argmax(apart))
        raise samples.chosen.refusal(
            f"lines {samples.lines[row]} and {samples.lines[row + 1]} put one car in two places at once; "
            "name the column of the cars, or one that tells recordings apart, with --columns id=NAME,site=NAME"
        )
    samples.remarks.append(f"rows skipped for a repeated time: {np.count_nonzero(repeats):,}")
    samples.keep(~repeats)
    return samples.sort_into_cars()


def _check_one_period(samples: Samples, cars: _Cars) -> None:
    """NGSIM's frames and ids begin again in each period, so without its clock they would all be on the road at once."""
    raw = samples.raw
    if samples.layout is not NGSIM or "frame" in raw:
        return
    # No two cars fit into one such cell.
    cells = np.column_stack([raw["site"], raw["t"], samples["x"] // 3, samples["y"] // 1.5])
    if len(np.unique(cells, axis=0)) < 0.995 * len(cells):
        raise InputError(f"its cars run through each other; either it needs --units x=m,v=m/s, or {MIXED_PERIODS}")
    if "rounded" in raw:
        ids = {(raw["site"][rows.start], raw["id"][rows.start]) for rows in cars.values()}
        frames, with_clock = (
            np.unique(np.column_stack([*cells.T[:2], *more]), axis=0) for more in ([], [raw["rounded"]])
        )
        if len(ids) < 0.9 * len(cars) or len(with_clock) > len(frames):
            raise InputError(MIXED_PERIODS)


def _check_speeds(samples: Samples, cars: _Cars) -> None:
    if "v" not in samples.raw:
        samples.remarks.append("speeds are taken from the positions")
    elif not settle_speed(samples, list(cars.values())):
        raise samples.chosen.refusal(f"its speeds do not fit its positions and times; {ASK_UNITS}, or --rate")


class _Motion(NamedTuple):
    t: Array
    x: Array
    y: Array
    theta: Array
    v: Array


class _Rows:
    """All rows in SI units, on the file's own axes, from which each carriageway takes its cars."""

    def __init__(self, samples: Samples) -> None:
        self._samples, self._t = samples, samples["t"]
        self._x, self._y = axes.positions(samples)
        self._length, self._width = axes.sizes(samples)
        self._theta = axes.headings(samples)
        self._v = samples["v"] if "v" in samples.raw else None
        self._standing: set[str] = set()
        self.parked = 0  # cars that were left out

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
        tracks = list(cars.values())
        moves = axes.moves_of(self._t, self._x, self._y, tracks)
        axis = axes.road_axis(self._samples, self._x, self._y, tracks, moves)
        places = {name: turned(self._x[rows], self._y[rows], axis) for name, rows in cars.items()}
        # In a jam, a lane change turns a car far off course, but takes it only a little way.
        strays = np.array([np.ptp(y) > TWO_LANES for _, y in places.values()])[moves.car.astype(int)]
        off_course = np.abs(axes.off_axis(moves.course, axis)) > OFF_COURSE
        most_cars = len(np.unique(moves.car[off_course])) > len(cars) / 2 and off_course.mean() > 0.5
        if most_cars or (off_course & strays).sum() > 0.25 * len(strays):
            raise InputError("its cars do not follow one straight road; keep an extract of one")
        if axes.bends(moves, axis):
            raise InputError("its road bends; keep an extract of one straight road")
        least = min(2.0, max(STILL, max(abs(x[-1] - x[0]) for x, _ in places.values()) / 3))
        ways: dict[bool, _Cars] = {True: {}, False: {}}
        across, standing = {name: y[0] for name, (_, y) in places.items()}, []
        for name, (x, y) in places.items():
            if np.ptp(y) >= max(TWO_LANES, math.tan(OFF_COURSE) * abs(x[-1] - x[0])):
                continue
            if abs(x[-1] - x[0]) < least:
                standing.append(name)
            else:
                ways[bool(x[-1] > x[0])][name] = cars[name]
        # One that is seen only for a moment covers little ground too.
        self._standing.update(name for name in standing if np.ptp(self._t[cars[name]]) > _MOMENT)
        sides = {way: np.array([across[name] for name in names]) for way, names in ways.items() if names}
        for name in standing:
            distances = {way: np.abs(side - across[name]).min() for way, side in sides.items()}
            ways[min(distances, key=distances.__getitem__, default=True)][name] = cars[name]
        return [(axis if forward else axis + math.pi, along) for forward, along in ways.items() if along]

    def _carriageway(self, cars: _Cars, direction: float, began: float) -> Carriageway:
        motions = {name: self._motion(rows, direction, began) for name, rows in cars.items()}
        if np.median([motion.v.mean() for motion in motions.values()]) > _TOP_SPEED:
            raise self._samples.chosen.refusal("its cars move implausibly fast; give --units x=ft,t=ms, or --rate")
        for name in self._parked(cars, motions):
            del motions[name]
            self.parked += 1
        lanes, lane = self._lanes(cars, motions)
        each_lane = np.split(lane, np.cumsum([len(motion.t) for motion in motions.values()])[:-1])
        tracks = {
            name: Track(
                name, *motion, own, *(float(np.median(size[cars[name]])) for size in (self._length, self._width))
            )
            for (name, motion), own in zip(motions.items(), each_lane, strict=True)
        }
        return Carriageway(lanes, tracks, max(float(track.t[-1]) for track in tracks.values()))

    def _parked(self, cars: _Cars, motions: dict[str, _Motion]) -> list[str]:
        """Return those that stand beside the lanes in which others drive. SUMO parks its cars where a lane would be."""
        driving = {name: motion for name, motion in motions.items() if name not in self._standing}
        if len(driving) in (0, len(motions)):
            return []
        lanes, _ = self._lanes(cars, driving)
        names = [name for name in motions if name not in driving]
        y = np.array([np.median(motions[name].y) for name in names])
        place, parked = (y - lanes.right) / lanes.width, lanes.beside(y)
        if tuple(self._samples.chosen.names[: len(EXPORTED)]) == EXPORTED:
            parked &= np.abs(place - place.round()) > 0.05  # Ours may be stalled in a lane that all others have left.
        for lanes_out in (-place, place - lanes.number + 1) if self._samples.layout is not SUMO else ():
            queues = (np.abs(lanes_out - step) < 0.25 for step in count(1))
            for queue in takewhile(lambda each: each.sum() >= _QUEUE, queues):
                parked &= ~queue
        return [*compress(names, parked)]

    def _lanes(self, cars: _Cars, motions: dict[str, _Motion]) -> tuple[Lanes, Indices]:
        """Return the lanes, and that of each row. A ramp makes no lane, nor does a place where a car stops a while."""
        kept = []
        for name, (t, x, y, _, _) in motions.items():
            forward = rate(t, x)
            under_way = (forward > min(_STRAIGHT, forward.mean() / 2)) | (name in self._standing)
            kept.append(y[under_way & (np.abs(rate(t, y)) < _STRAIGHT)])
        y, straight = np.concatenate([motion.y for motion in motions.values()]), np.concatenate(kept)
        if (spread := np.ptp(straight if len(straight) else y)) > _WIDEST_ROAD:
            cause = f"its cars spread over {spread:.0f} m sideways, so this is not one straight road"
            raise self._samples.chosen.refusal(f"{cause}; keep an extract of one, or see --columns and --units")
        check_lanes(self._samples, straight)
        recorded = self._samples.raw.get("lane")
        labels = None if recorded is None else np.concatenate([recorded[cars[name]] for name in motions])
        return infer_lanes(y, labels, straight)

    def _motion(self, rows: slice, direction: float, began: float) -> _Motion:
        """What the file lacks is taken from the positions."""
        t = np.round(self._t[rows] - began, 6)
        x, y = turned(self._x[rows], self._y[rows], direction)
        forward, sideways = rate(t, x), rate(t, y)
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
        return _Motion(t, x, y, theta, v)
