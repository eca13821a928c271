"""Checks the unit of a speed against the positions or accelerations beside it, and against what a car can do."""

from collections.abc import Iterator, Sequence

import numpy as np

from game.drivers.recordings.cells import Array
from game.drivers.recordings.headings import UNITS
from game.drivers.recordings.samples import Samples
from game.errors import shown

_EARTH_RADIUS = 6_371_000.0  # [m]
_SAME_UNIT, _AGREES = 0.04, 0.2  # relative differences: ft/s and km/h are only 10% apart
_USUAL_SPEED, _TOP_SPEED = 60.0, 80.0  # [m/s] beyond the median of a real drive, and beyond its fastest twentieth
_TOP_ACCEL, _TOP_POWER = 7.0, 200.0  # [m/s²], [W/kg] beyond what a road car keeps up for two seconds
_FEWEST_SPANS = 4
_ASK = "give their unit, as in --units v=km/h (or mph, ft/s, m/s)"


def settle_speed(samples: Samples, cars: Sequence[slice]) -> bool:
    """Correct a unit that was only assumed, or refuse it. Return False if the file's other columns contradict it."""
    column = samples.columns["v"]
    evidence = list(_implied_factors(samples, cars))
    if agreeing := [name for name, factor in evidence if abs(factor / samples.factor("v") - 1) < _AGREES]:
        samples.remarks.append(f"the speed agrees with {shown(agreeing[0])}")
    elif evidence:
        witness, factor = evidence[0]
        unit = min(("m/s", "km/h", "mph", "ft/s", "knots"), key=lambda each: abs(factor / UNITS["v"][each] - 1))
        miss = abs(factor / UNITS["v"][unit] - 1)
        if column.stated or miss > _AGREES:
            ratio = factor / samples.factor("v")
            samples.remarks.append(f"but {shown(witness)} implies {ratio:.3g} times that speed: check --units")
        elif miss > _SAME_UNIT:
            cause = f"by {shown(witness)}, the speeds are not in {column.unit}, and perhaps in {unit}"
            raise samples.chosen.refusal(f"{cause}; give their unit, as in --units v={unit}")
        else:
            samples.columns["v"] = column._replace(unit=unit, stated=True)
            samples.remarks.append(f"the speed has no unit, but {shown(witness)} shows that it is in {unit}")
            return True
    if not column.stated:
        _refuse_impossible(samples, cars)
    return bool(agreeing) or not evidence


def _refuse_impossible(samples: Samples, cars: Sequence[slice]) -> None:
    t, v = samples["t"], samples["v"]
    for speed, limit in ((np.nanmedian(v), _USUAL_SPEED), (np.nanquantile(v, 0.95), _TOP_SPEED)):
        if speed > limit:
            raise samples.chosen.refusal(f"speeds near {speed:.0f} m/s are implausible; {_ASK}")
    if len(cars) == 1:
        each_second = np.interp(np.arange(min(t[-1], 1e5)), t, v)
        accel = (each_second[2:] - each_second[:-2]) / 2
        # A glitch or a step that was typed on purpose is over sooner.
        if np.count_nonzero((accel > _TOP_ACCEL) | (accel * each_second[1:-1] > _TOP_POWER)) >= 6:
            cause = f"in m/s, the speeds would rise by {accel.max():.0f} m/s², which no car keeps up"
            raise samples.chosen.refusal(f"{cause}; {_ASK}")


def _implied_factors(samples: Samples, cars: Sequence[slice]) -> Iterator[tuple[str, float]]:
    """Yield each column that moves in step with the speed, and the m/s that it implies for one unit of speed."""
    raw, t = samples.raw, samples["t"]
    first, last = _spans(t, cars[:200])
    if len(first) < _FEWEST_SPANS:
        return

    def change(values: Array) -> Array:
        return values[last] - values[first]

    def integral(values: Array) -> Array:
        areas = np.nan_to_num(np.diff(t) * (values[1:] + values[:-1]) / 2)
        return change(np.concatenate(([0.0], np.cumsum(areas))))

    travel = integral(raw["v"])
    pairs = {}
    if "x" in raw:
        pairs["x"] = np.hypot(change(samples["x"]), change(samples["y"]) if "y" in raw else 0.0), travel
    if "lat" in raw and "lon" in raw:
        east = change(samples["lon"]) * np.cos(samples["lat"][first])
        pairs["lat"] = _EARTH_RADIUS * np.hypot(change(samples["lat"]), east), travel
    if "distance" in raw:
        pairs["distance"] = change(samples["distance"]), travel
    if "a" in raw:
        pairs["a"] = integral(samples["a"]), change(raw["v"])
    for quantity, (witnessed, claimed) in pairs.items():
        if factor := _proportion(witnessed, claimed):
            yield samples.columns[quantity].name, factor


def _spans(t: Array, cars: Sequence[slice]) -> tuple[list[int], list[int]]:
    """Return the first and last rows of spans of up to 2 s, over which the noise of single rows averages out."""
    first: list[int] = []
    last: list[int] = []
    for car in cars:
        if (rows := car.stop - car.start) > 1 and (step := float(np.median(np.diff(t[car])))) > 0:
            stride = max(1, round(min(2 / step, rows // 8)))
            first += range(car.start, car.stop - stride, stride)
            last += range(car.start + stride, car.stop, stride)
    return first, last


def _proportion(witnessed: Array, claimed: Array) -> float | None:
    """Return k if witnessed ≈ k · claimed in most of the spans in which much happens."""
    known = np.isfinite(witnessed) & np.isfinite(claimed) & (claimed != 0)
    if np.count_nonzero(known) < _FEWEST_SPANS:
        return None
    size = np.abs(claimed[known])
    ratios = (witnessed[known] / claimed[known])[size >= 0.5 * np.quantile(size, 0.75)]
    middle = float(np.median(ratios))
    steady = middle > 0 and np.mean(np.abs(ratios / middle - 1) < 0.25) >= 0.7
    return middle if steady and len(ratios) >= _FEWEST_SPANS else None
