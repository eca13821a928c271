"""The report's figures, as PNG."""

from io import BytesIO
from math import ceil

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from numpy.typing import NDArray

from game.errors import one_line
from game.lab.report.digest import Digest
from game.lab.report.pools import Cells, Measure, values
from game.ui.figure import BARRIER_LABELS, COLOURS, DASHES, mark_zero

MOST_CELLS, MOST_CURVES = 16, 100

_ACROSS = 3  # panels


def _png(figure: Figure) -> bytes:
    buffer = BytesIO()
    figure.savefig(buffer, format="png", dpi=110)
    return buffer.getvalue()


def _label(cell: tuple[str, ...]) -> str:
    return ", ".join(one_line(name)[:28] for name in cell)


def distributions(cells: Cells, measures: dict[str, Measure]) -> bytes:
    """Draw every round as a dot, over the quartiles: a panel for each measure, and in it a row for each condition."""
    shown, rows = list(cells.items())[:MOST_CELLS], ceil(len(measures) / _ACROSS)
    figure = Figure(figsize=(10, rows * (0.9 + 0.5 * len(shown))), layout="constrained")
    all_axes = figure.subplots(rows, _ACROSS, sharey=True, squeeze=False).ravel()
    for axes, (name, measure) in zip(all_axes, measures.items(), strict=True):
        for row, (_, rounds) in enumerate(shown):
            _spread(axes, row, rounds, measure)
        if not axes.has_data():
            axes.set_xticks([])
            axes.text(0.5, 0.5, "in no round", ha="center", va="center", transform=axes.transAxes)
        axes.use_sticky_edges = False
        axes.set_xlabel(name.replace("t_f", "$t_f$").replace("b_CH", "$b_{CH}$"))
        axes.grid(axis="x", alpha=0.25)
        axes.locator_params(axis="x", nbins=5)
        axes.ticklabel_format(axis="x", useOffset=False)
    for axes in all_axes[::_ACROSS]:
        axes.set_yticks(range(len(shown)), [_label(cell) for cell, _ in shown], parse_math=False)
    all_axes[0].set_ylim(len(shown) - 0.5, -0.5)
    return _png(figure)


def _spread(axes: Axes, row: int, rounds: list[Digest], measure: Measure) -> None:
    if not (rounds := [each for each in rounds if measure(each) is not None]):
        return
    found, flagged = np.array(values(rounds, measure)), np.array([each.flagged for each in rounds])
    low, middle, high = np.percentile(found, (25, 50, 75))
    axes.barh(row, high - low, 0.6, low, color="#dde3ea")
    axes.plot([middle, middle], [row - 0.3, row + 0.3], color="black")
    level = row + 0.44 * ((np.arange(len(found)) * 0.618) % 1.0 - 0.5)
    axes.plot(found[~flagged], level[~flagged], ".", color=COLOURS[2], alpha=0.6, markersize=5)
    axes.plot(found[flagged], level[flagged], "x", color=COLOURS[0], markersize=5)


def _line(curve: NDArray[np.float32], pair: int) -> NDArray[np.float32]:
    """Return rows of t and one barrier. There are none if a car of that pair was absent."""
    return curve[np.isfinite(curve[:, pair + 1])][:, [0, pair + 1]]


def barrier_chart(cells: Cells) -> bytes:
    """Draw b_CH of each round, lowest first, and each other barrier in the round in which it fell lowest."""
    shown = list(cells.items())[:MOST_CELLS]
    columns = min(len(shown), 3)
    rows = ceil(len(shown) / columns)
    figure = Figure(figsize=(10, 0.4 + 2.6 * rows), layout="constrained")
    legend: dict[str, Artist] = {}
    for place, (cell, rounds) in enumerate(shown, 1):
        axes = figure.add_subplot(rows, columns, place)
        curves = sorted((each.curves for each in rounds), key=lambda curve: curve[:, 1].min())
        if lines := [line for curve in curves[:MOST_CURVES] if len(line := _line(curve, 0))]:
            axes.add_collection(
                LineCollection(lines, colors=COLOURS[0], linewidths=0.8, alpha=0.5, label=BARRIER_LABELS[0])
            )
        for pair in (1, 2, 3):
            worst = _line(curves[int(np.argmin([curve[:, pair + 1].min() for curve in curves]))], pair)
            if len(worst):
                axes.plot(*worst.T, DASHES[pair], color=COLOURS[pair], label=BARRIER_LABELS[pair])
        if axes.has_data():
            legend |= {label: handle for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)}
            mark_zero(axes)
        else:
            axes.set_axis_off()
            axes.text(0.5, 0.5, "none of the paper's four pairs", ha="center", transform=axes.transAxes)
        axes.set_title(_label(cell), size=10, parse_math=False)
    if legend:
        figure.legend(legend.values(), legend, loc="outside lower center", ncols=4, frameon=False)
    return _png(figure)
