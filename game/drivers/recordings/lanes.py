"""Infers a road's lanes from where the cars drove."""

from typing import NamedTuple

import numpy as np

from game.drivers.recordings.cells import Array, Indices, Mask

_USUAL_WIDTH = 3.7  # [m] where only one lane was used
_NARROWEST, _WIDEST = 2.5, 5.5  # [m]
_BIN, _BLUR = 0.1, 0.4  # [m] of the histogram of y
_NEAR_CENTRE = 0.5  # [m] within which most cars keep


class Lanes(NamedTuple):
    """Lanes of equal width. Lane 0 is the rightmost."""

    number: int
    width: float  # [m]
    right: float  # [m] y of lane 0's centre

    def centre(self, lane: int) -> float:
        return self.right + lane * self.width

    def nearest(self, y: Array) -> Indices:
        return np.clip(np.round((y - self.right) / self.width), 0, self.number - 1).astype(np.int64)

    def beside(self, y: Array) -> Mask:
        """Return which places are clearly off the road."""
        return np.abs(y - self.right - self.width * self.nearest(y)) > 0.75 * self.width


def infer_lanes(y: Array, labels: Array | None, straight: Array) -> tuple[Lanes, Indices]:
    """Return the lanes, and each row's. labels are the file's own, in any order, and count where there are some.

    straight is the part of y at which cars were not moving sideways.
    """
    if labels is None or np.isnan(labels).any():
        seen = straight if len(straight) else y
        peaks = _peaks(seen)
        lanes, _ = _fit(seen, np.searchsorted((peaks[1:] + peaks[:-1]) / 2, seen))
        return lanes, lanes.nearest(y)
    return _fit(y, np.unique(labels, return_inverse=True)[1])


def misfit(straight: Array) -> tuple[float, Lanes]:
    """Return the share of these places that are near no lane's centre plus that of empty lanes, and those lanes."""
    lanes, lane = infer_lanes(straight, None, straight)
    astray = np.abs(straight - lanes.right - lanes.width * lane) > _NEAR_CENTRE
    empty = np.bincount(lane, minlength=lanes.number) < 0.01 * len(lane)
    return float(astray.mean() + empty.mean()), lanes


def _peaks(y: Array) -> Array:
    """Return the most used places across the road that are at least a lane apart, from the right."""
    edges = np.arange(y.min() - 2, y.max() + 2, _BIN)
    places = edges[:-1] + _BIN / 2
    use = np.convolve(np.histogram(y, edges)[0], np.exp(-0.5 * (np.arange(-12, 13) * _BIN / _BLUR) ** 2), "same")
    tops = np.flatnonzero((use > np.roll(use, 1)) & (use >= np.roll(use, -1)) & (use > 0.005 * use.max()))
    peaks: list[float] = []
    for place in places[tops[np.argsort(-use[tops])]]:
        if all(abs(place - peak) >= _NARROWEST for peak in peaks):
            peaks.append(place)
    return np.sort(peaks)


def _fit(y: Array, groups: Indices) -> tuple[Lanes, Indices]:
    """Lay equal lanes through the median y of each group of rows. Groups at one y share a lane; ramps make none."""
    order = np.argsort(groups, kind="stable")
    rows = np.bincount(groups)
    parts = np.split(y[order], np.cumsum(rows)[:-1])
    centres = np.array([np.median(part) for part in parts])
    from_right = np.argsort(centres)
    gaps = np.diff(centres[from_right])
    single = gaps[(gaps >= _NARROWEST) & (gaps <= _WIDEST)]
    width = float(np.median(single)) if len(single) else _USUAL_WIDTH
    for outer, inner in (from_right[:2], from_right[::-1][:2]) if len(gaps) else ():
        # A ramp slants across more than a lane, or runs beside the road where no lane would be.
        slants = np.ptp(np.quantile(parts[outer], (0.25, 0.75))) > _NARROWEST
        out = abs(centres[outer] - centres[inner]) / width
        aside = len(single) > 0 and out > 1 and abs(out - round(out)) > 0.3
        if (slants or aside) and rows[outer] < rows[inner]:
            on_road = groups != outer
            lanes, own = _fit(y[on_road], groups[on_road] - (groups[on_road] > outer))
            each = lanes.nearest(y)
            each[on_road] = own
            return lanes, each
    # A lane that cars only just entered has its median near the line, so half a width already counts as a step.
    steps = np.where(gaps < width / 3, 0, np.maximum(1, np.round(gaps / width)))
    lane = np.empty(len(centres), dtype=np.int64)
    lane[from_right] = np.append(0, np.cumsum(steps))
    right = float(np.average(centres, weights=rows))
    if lane.max():
        width, right = np.polyfit(lane, centres, 1, w=np.sqrt(rows)).tolist()
    return Lanes(int(lane.max()) + 1, round(width, 6), round(right, 6) + 0.0), lane[groups]
