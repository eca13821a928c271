"""The safety margin b_CH with its recent history. While another pair's barrier is broken, that one takes the lead."""

import numpy as np
from numpy.typing import NDArray

from game.ui import theme
from game.ui.canvas import Box, Canvas
from game.ui.drawing.margins import headline_margin, margin_colour, margin_text, margin_words
from game.ui.drawing.notices import BARRIER_SYMBOLS, broken_lately, pair_words
from game.ui.drawing.picture import Picture
from game.ui.drawing.plot import BELOW_ZERO, heights
from game.ui.drawing.track import Moment, Track, curves

_HISTORY, _STEP = 6.0, 0.1  # [s]


def draw_gauge(canvas: Canvas, box: Box, track: Track, moment: Moment, picture: Picture) -> None:
    frame, left = moment.frame, box.x + 16
    name, barrier, _ = headline_margin(frame)
    colour, heading, words = (
        margin_colour(barrier, frame.merger.v),
        f"SAFETY MARGIN  {name}",
        margin_words(frame, picture.voice),
    )
    plot, lows = Box(box.x + 160, box.y + 32, box.width - 176, 44), _history(track, moment.tick)
    lines = [(lows[:, 0] if frame.human else lows.min(axis=1), colour)]
    broken = broken_lately(track, moment) if "notices" in picture.overlays else None
    asked = "breach" in picture.dares
    canvas.glass(box, theme.ALARM if broken and not asked else theme.BACKGROUND)
    if broken:
        (pair, low), sign = broken, "★ BROKEN" if asked else "✖ UNSAFE"
        heading, colour = f"{sign}: {pair_words(pair, picture.voice)}  {BARRIER_SYMBOLS[pair]}", theme.TEXT
        if pair and frame.human:
            words = f"{pair_words(0, picture.voice)}: b_CH {margin_text(barrier)}"
        elif asked:
            words = "as the challenge asks"
        lines = [(lines[0][0], theme.BLUE), (lows[:, pair], theme.TEXT)]
        barrier = now if (now := curves(frame)[pair]) < 0.0 else low
    canvas.text(
        heading, (left, box.y + 18), 14 if broken else 12, theme.TEXT if broken else theme.PALE, bold=bool(broken)
    )
    text = margin_text(barrier)
    canvas.text(text, (left, box.y + 53), 42 if len(text) < 5 else 32 if len(text) < 7 else 24, colour, bold=True)
    canvas.text(words, (left, box.bottom - 15), 13, theme.TEXT if broken else theme.PALE, within=box.width - 32)
    zero = plot.bottom - BELOW_ZERO * plot.height
    canvas.fill(Box(plot.x, zero, plot.width, 1), theme.PALE if broken else theme.RED)
    for values, ink in lines:
        xs = plot.right - plot.width * _STEP / _HISTORY * np.arange(len(values))[::-1]
        canvas.stroke(np.column_stack([xs, plot.bottom - plot.height * heights(values)])[np.isfinite(values)], ink, 2.0)


def _history(track: Track, tick: int) -> NDArray[np.float64]:
    """Return each barrier's lowest in each step, so that no dip below zero falls between two points."""
    size = max(track.settings.ticks(_STEP), 1)
    first = track.recent(tick, _HISTORY - _STEP) // size * size
    return np.minimum.reduceat(track.barriers[first : tick + 1], np.arange(0, tick + 1 - first, size))
