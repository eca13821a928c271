"""The barriers against time, and below them the events by cause."""

from math import ceil

import numpy as np
import pygame
from numpy.typing import NDArray

from game.ui import theme
from game.ui.canvas import Box, Canvas, Points
from game.ui.drawing.track import CURVE_NAMES, EVENT_ROWS, Track

_SHORTEST, _LONGEST = 8.0, 18.0  # [s] on the time axis; after that it scrolls
_POINTS = 100  # on a curve across the whole plot
_LEVELS = ((0, "0"), (100, "100"), (1000, "1k"), (10_000, "10k"))
_KNEE, _BOTTOM, _TOP = 30.0, -1000.0, 40_000.0  # [m²/s²]
_ROW_COLOURS = {"infeasible": theme.RED, "guard": theme.VIOLET}
BELOW_ZERO = 0.2  # of the plot's height


def heights(values: NDArray[np.float64]) -> NDArray[np.float64]:
    """Return shares of the plot's height: logarithmic away from zero, on both sides of it."""
    above = np.arcsinh(values.clip(0, _TOP) / _KNEE) / np.arcsinh(_TOP / _KNEE)
    below = np.arcsinh(values.clip(_BOTTOM, 0) / 3.0) / np.arcsinh(-_BOTTOM / 3.0)
    return np.asarray(BELOW_ZERO + (1 - BELOW_ZERO) * above + BELOW_ZERO * below)


class TimeAxis:
    """The stretch of a round that is plotted up to a tick."""

    def __init__(self, track: Track, tick: int, box: Box) -> None:
        self.track, self.last, self.box = track, tick, box
        self._tick = track.settings.simulation.tick
        now = tick * self._tick
        self.span = min(max(now + 0.5, _SHORTEST), _LONGEST)
        self.since = max(now + 0.5 - self.span, 0.0)
        self.first = min(ceil(self.since / self._tick), tick)
        present = np.isfinite(track.barriers[self.first : tick + 1]).any(axis=0)
        self.pairs: list[int] = np.flatnonzero(present).tolist()  # An absent role's barrier is infinite.

    def x(self, t: float) -> float:
        return self.box.x + (t - self.since) / self.span * self.box.width

    def buckets(self, count: int) -> tuple[NDArray[np.intp], Points]:
        """Return the first ticks of about that many buckets, and their x. A bucket never changes its ticks."""
        size = max(round(_LONGEST / self._tick / count / (2 if self.span < 12.0 else 1)), 1)
        starts = np.arange(min(ceil(self.first / size) * size, self.last), self.last + 1, size)
        return starts, self.box.x + (starts * self._tick - self.since) / self.span * self.box.width


def draw_barriers(canvas: Canvas, axis: TimeAxis) -> None:
    box = axis.box
    canvas.fill(Box(box.x, box.bottom - BELOW_ZERO * box.height, box.width, BELOW_ZERO * box.height), (78, 42, 48))
    canvas.text("unsafe", (box.right - 6, box.bottom - BELOW_ZERO * box.height / 2), 11, theme.RED, "right")
    levels = box.bottom - box.height * heights(np.array([level for level, _ in _LEVELS], dtype=float))
    for y, (_, label) in zip(levels.tolist(), _LEVELS, strict=True):
        canvas.fill(Box(box.x, y, box.width, 1), theme.RAISED)
        canvas.text(label, (box.x - 6, y), 11, theme.MUTED, "right")
    step = 1 if axis.span < 12 else 2
    for second in range(ceil(axis.since / step) * step, int(axis.since + axis.span) + 1, step):
        canvas.fill(Box(axis.x(second), box.y, 1, box.height), theme.RAISED)
        canvas.text(f"{second}" if second else "0 s", (axis.x(second), box.bottom + 10), 11, theme.MUTED, "centre")

    # Each point is the lowest of its bucket, so that no dip below zero can fall between two points.
    starts, xs = axis.buckets(_POINTS)
    lows = np.minimum.reduceat(axis.track.barriers[starts[0] : axis.last + 1], starts - starts[0])
    ys = box.bottom - box.height * heights(lows)
    for pair in reversed(axis.pairs):
        present = np.flatnonzero(np.isfinite(lows[:, pair]))
        for run in np.split(present, np.flatnonzero(np.diff(present) > 1) + 1):
            canvas.stroke(np.column_stack([xs[run], ys[run, pair]]), theme.CURVES[pair], 1.5 if pair else 2.8)
    below = box.y - 99.0
    ends = [(float(ys[-1, pair]), pair) for pair in axis.pairs if np.isfinite(lows[-1, pair])]
    for y, pair in sorted(ends):  # Named at their ends, not just by colour.
        below = max(y, below + 11)
        canvas.text(CURVE_NAMES[pair], (float(xs[-1]) + 5, below), 10, theme.CURVES[pair])


def draw_events(canvas: Canvas, axis: TimeAxis, box: Box) -> None:
    """Draw a row of marks for each cause, one for infeasible QPs, and one for the guard once it has acted."""
    track = axis.track
    starts, xs = axis.buckets(900)
    edges = np.append(np.maximum(starts - 1, 0), axis.last)
    counts = [track.events[edges], track.unsound[edges], track.guarded[edges]]
    fired = np.diff(np.column_stack(counts), axis=0) > 0
    rect, names = canvas.pixels(box), (*EVENT_ROWS, "infeasible", *["guard"] * bool(track.guarded[axis.last]))
    columns = ((xs - box.x) / box.width * (rect.width - 1)).astype(int).clip(0, rect.width - 1)
    pitch = box.height / len(names)
    for row, name in enumerate(names):
        y, colour = box.y + row * pitch, _ROW_COLOURS.get(name, theme.MUTED)
        canvas.text(name, (box.x - 6, y + pitch / 2 - 1), min(pitch, 10), theme.MUTED, "right")
        if fired[:, row].any():
            strip = np.full((rect.width, 1, 3), theme.PANEL, dtype=np.uint8)
            strip[columns[fired[:, row]]] = colour
            line = canvas.pixels(Box(box.x, y + 1, box.width, pitch - 3))
            canvas.surface.blit(pygame.transform.scale(pygame.surfarray.make_surface(strip), line.size), line)
