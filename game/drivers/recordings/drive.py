"""One car's drive, from any table that holds its time and speed."""

import math
from decimal import Decimal
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np

from game.drivers.recordings.axes import moves_of, positions, rate, road_axis, turned
from game.drivers.recordings.cells import Array
from game.drivers.recordings.hints import NO_HINTS, Hints
from game.drivers.recordings.layouts import NGSIM, PLAIN, SUMO
from game.drivers.recordings.samples import MIXED_PERIODS, Samples, naming
from game.drivers.recordings.scale import check_lanes, check_sizes, project_degrees
from game.drivers.recordings.sources import MANY_CARS, ONE_CAR
from game.drivers.recordings.speeds import settle_speed
from game.errors import InputError, one_line, shown

_WANTED = ("t", "frame", "id", "site", "v", "vx", "vy", "x", "y", "a", "distance", "lat", "lon")
_FOR_UNITS = ("length", "width", "lane")
_STEPS = (1.5e-4, 20.0)  # [s] between rows, where t has no unit. A second is 1.2e-5 of a spreadsheet's days.
_IMPLAUSIBLE_OFFSET = 40.0  # [m]
_ONE_LANE, _FOUR_LANES = 5.5, 16.0  # [m] at their widest
_SWERVE = 2.5  # [m/s] sideways, beyond a brisk lane change
_ASLANT = 0.005  # [rad] beyond which a car is moving sideways


class Drive(NamedTuple):
    t: list[float]  # [s] from 0
    v: list[float]  # [m/s]
    y: list[float]  # [m] from where the drive began, left positive
    start: float = 0.0  # [s] how much of the file was passed over
    reading: str = ""  # one line on what was read and assumed


def read_drive(path: Path, hints: Hints = NO_HINTS) -> Drive:
    """Raises InputError, with the flags that would help, for a file that is unclear."""
    with naming(path):
        samples = Samples(path, ONE_CAR if hints.car is None else MANY_CARS, hints, _WANTED + _FOR_UNITS, ("t", "v"))
        # Beside a drive, a lone 'length' or 'width' may be of anything.
        has_sizes = samples.layout is NGSIM or {"length", "width"} <= samples.raw.keys()
        assumed = not samples.columns["v"].stated or (samples.layout is NGSIM and "y" in samples.raw)
        if has_sizes and assumed and not any(samples.columns[name].stated for name in "xy" if name in samples.raw):
            check_sizes(samples)
            if "y" in samples.raw and "lane" not in samples.raw and len(samples.labels.get("id", ())) > 2:
                check_lanes(samples, samples["y"][np.abs(samples["y"]) < _IMPLAUSIBLE_OFFSET])
        if samples.layout is SUMO:
            project_degrees(samples)
        car = _keep_one_car(samples, hints)
        _check_times(samples)
        if (reversing := samples["v"] < -0.5).any():
            raise InputError(f"line {samples.lines[reversing][0]}: the speed is negative, and H cannot reverse")
        settle_speed(samples, [slice(0, len(samples.lines))])
        t = _exactly(samples.raw["t"], samples.factor("t"), samples.raw["t"][0])
        v, y = _exactly(samples.raw["v"], samples.factor("v")), _offsets(samples)
        if hints.start:
            t, v, y = _from(hints.start, t, v, y)
    facts = [
        samples.described(("t", "v", "y")),
        *samples.remarks,
        f"{car}from {hints.start:g} s, at {v[0]:.2f} m/s, for {t[-1]:g} s",
    ]
    return Drive(t, v, y, hints.start, one_line("; ".join(facts)))


def _keep_one_car(samples: Samples, hints: Hints) -> str:
    """Return the words that name it."""
    if samples.chosen.car:
        return f"car {samples.chosen.car}, "
    if "id" not in samples.raw:
        if hints.car is not None:
            raise samples.chosen.refusal("--car needs a column that names the cars; give --columns id=NAME")
        return ""
    in_order = (np.diff(samples.raw["t"]) > 0).all()
    ids = np.unique(samples.raw["id"][~np.isnan(samples.raw["id"])])
    if hints.car is None and samples.layout is PLAIN and in_order and len(ids) != 1:
        samples.remarks.append(
            f"one car is assumed, as the values of {shown(samples.columns['id'].name)} never overlap"
        )
        return ""
    if hints.car is None and samples.layout is PLAIN and in_order:
        return f"car {samples.labels['id'][int(ids[0])][:40]}, "
    cars = samples.sort_into_cars()
    car = samples.car_called(hints.car, list(cars))
    if f"{car}#2" in cars:
        samples.remarks.append(f"its id is used again, by {car}#2")
    samples.keep(cars[car])
    raw = samples.raw
    if "rounded" in raw and "x" in raw and ((np.diff(raw["t"]) == 0) & (np.diff(raw["x"]) != 0)).any():
        raise InputError(MIXED_PERIODS)
    return f"car {car[:40]}, "


def _check_times(samples: Samples) -> None:
    steps = np.diff(samples.raw["t"])
    # Loggers repeat a time now and then. With other speeds at most times, the rows are of several cars.
    clashes = (steps == 0) & (np.diff(samples.raw["v"]) != 0)
    wrong = (steps < 0) | (clashes & (clashes.sum() > 0.2 * len(steps)))
    if wrong.any():
        raise samples.chosen.refusal(
            f"line {samples.lines[1:][wrong][0]}: time must increase from row to row; for several cars give "
            "--columns id=NAME --car ID, and for a clock that is too coarse, --columns t=none --rate HZ"
        )
    if (steps == 0).any():
        samples.remarks.append(f"rows skipped for a repeated time: {np.count_nonzero(steps == 0):,}")
        samples.keep(np.append(True, steps > 0))
    t = samples["t"]
    step = t[-1] / max(len(t) - 1, 1)
    if len(t) > 3 and (step >= 86_400 / 20 or not (samples.columns["t"].stated or _STEPS[0] < step < _STEPS[1])):
        cause = f"rows {t[1]:g} s apart are implausible"
        unit = "days" if step < 1 else "ms"
        raise samples.chosen.refusal(f"{cause}; give the unit of t, as in --units t={unit} or --units t=s")


def _exactly(values: Array, factor: float, origin: float = 0.0) -> list[float]:
    """Subtract as decimals, and round, so that neither a Unix time nor a unit leaves a trace in the last digits."""
    first = Decimal(repr(float(origin)))
    return [round(float(Decimal(repr(value)) - first) * factor, 9) + 0.0 for value in values.tolist()]


def _offsets(samples: Samples) -> list[float]:
    straight = [0.0] * len(samples.lines)
    if "y" not in samples.raw or np.isnan(samples.raw["y"]).all():
        return straight
    t, raw = samples["t"], samples.raw
    for name in "xy":
        if name in raw and (known := ~np.isnan(raw[name])).any():
            raw[name] = np.where(known, raw[name], np.interp(t, t[known], raw[name][known]))
    y = np.array(_exactly(raw["y"], samples.factor("y"), raw["y"][0])) * (-1 if samples.layout.y_rightward else 1)
    if "x" in raw and not np.isnan(raw["x"]).any():
        east, north = positions(samples)
        whole = [slice(0, len(t))]
        courses = (moves := moves_of(t, east, north, whole)).course
        if samples.layout is not PLAIN and len(courses):
            axis = road_axis(samples, east, north, whole, moves)
            y = turned(east - east[0], north - north[0], axis + math.pi * (math.cos(courses[0] - axis) < 0))[1].round(9)
        on_a_map = False
        if len(courses) and not samples.layout.y_rightward and _is_path(samples):
            far = samples.layout is SUMO or np.abs(north).min() > _IMPLAUSIBLE_OFFSET
            across_x = samples.layout is PLAIN and np.median(np.abs(courses)) > 0.25 and np.ptp(y) + np.ptp(east) > 5
            on_a_map = bool(across_x) or _follows_a_road(t, samples["v"], y, from_afar=bool(far))
        if on_a_map or np.abs(y).max() > _IMPLAUSIBLE_OFFSET:
            samples.remarks.append(f"{shown(samples.columns.pop('y').name)} is a place on a map, so H keeps its lane")
            return straight
    if np.abs(y).max() > _IMPLAUSIBLE_OFFSET:
        raise samples.chosen.refusal(
            f"y moves by over {_IMPLAUSIBLE_OFFSET:g} m, so it is no sideways offset; "
            "leave it out with --columns y=none, or give its unit, as in --units y=cm"
        )
    return [value + 0.0 for value in y.tolist()]


def _follows_a_road(t: Array, v: Array, y: Array, *, from_afar: bool) -> bool:
    """Whether y sweeps as a bend or a slanted road makes it. A lane change is short, and then the car straightens.

    If y is measured from afar, and so from no lane, it is enough that the car seldom runs along x.
    """
    sideways = rate(t, y)
    side = np.sign(sideways) * (np.abs(sideways) > _ASLANT * np.maximum(v, 1.0))
    if from_afar and np.mean(side != 0) > 0.7 and np.ptp(y) > 0.5:
        return True
    cuts = [0, *(np.flatnonzero(np.diff(side)) + 1).tolist(), len(t)]
    for first, last in ((first, end - 1) for first, end in pairwise(cuts) if side[first] and end - first > 1):
        swept = abs(y[last] - y[first])
        # How fast it still goes where the recording cuts it off, against its mean.
        cut_off = max(abs(sideways[0]) * (first == 0), abs(sideways[-1]) * (last == len(t) - 1))
        steepness = cut_off * (t[last] - t[first]) / max(swept, 1e-9)
        swerves = swept > 2 and cut_off > _SWERVE and (from_afar or np.median(np.abs(sideways)) > 0.4 * cut_off)
        if swept > _FOUR_LANES or (steepness > 0.5 and (swept > _ONE_LANE or swerves)):
            return True
    return False


def _is_path(samples: Samples) -> bool:
    """Whether x and y cover the distance that the speed does. An x measured from another car does not."""
    path = np.hypot(np.diff(samples["x"]), np.diff(samples["y"])).sum()
    return bool(path > 0.7 * (np.diff(samples["t"]) * samples["v"][1:]).sum())


def _from(start: float, t: list[float], v: list[float], y: list[float]) -> tuple[list[float], list[float], list[float]]:
    if start >= t[-1]:
        raise InputError(f"--start {start:g} is past its end: it counts from the first row, and that lasts {t[-1]:g} s")
    times = np.array([start, *(time for time in t if time > start + 1e-6)])
    speeds, offsets = np.interp(times, t, v), np.interp(times, t, y)
    return _exactly(times, 1.0, start), _exactly(speeds, 1.0), _exactly(offsets, 1.0, offsets[0])
