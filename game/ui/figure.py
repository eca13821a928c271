"""Figures for a paper: snapshots of a drive with its ellipses, and its barriers against time."""

from collections.abc import Sequence
from math import degrees
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Ellipse, Rectangle

from controllers.paper.ellipses import BARRIER_NAMES
from controllers.roles import HUMAN, MERGER, PARTNER, SLOW
from game.errors import one_line
from game.records.reader import Log
from game.settings.model import Settings
from game.sim.frame import Frame
from game.ui.drawing.marks import drawn_ellipses
from game.ui.drawing.track import Track

# Okabe and Ito's colours, which stay apart for colour-blind readers. The dashes serve in black and white.
COLOURS = ("#D55E00", "#009E73", "#0072B2", "#CC79A7")
DASHES = ("-", "--", "-.", ":")
BARRIER_LABELS = tuple(f"$b_{{{pair}}}$" for pair in BARRIER_NAMES)

_CAR_COLOURS = {MERGER: "#009E73", PARTNER: "#009E73", HUMAN: "#D55E00", SLOW: "#777777"}


def draw_snapshot(axes: Axes, settings: Settings, frame: Frame, span: float) -> None:
    """Draw span metres of road to scale, around the cars."""
    road, safety = settings.roadway(), settings.safety
    (low, high), lane, middle = road.edges, road.lane_width, sum(_extent(settings, frame)) / 2
    left, right = middle - span / 2, middle + span / 2
    axes.axhspan(low, high, color="#eeeeee", linewidth=0, zorder=0)
    for line in range(road.lanes + 1):
        style = (0, (6, 6)) if 0 < line < road.lanes else "-"
        axes.axhline(low + line * lane, color="#555555", linestyle=style, linewidth=0.7, zorder=1)
    for closed in road.closed:
        if (length := min(closed.end, right) - (start := max(closed.start, left))) > 0:
            corner = start, road.centre(closed.lane) - lane / 2
            axes.add_patch(Rectangle(corner, length, lane, facecolor="white", edgecolor="#555555", hatch="////"))
    for owner, size, _, foremost in drawn_ellipses(safety, frame):
        ellipse = Ellipse((owner.x, owner.y), 2 * size.headway * owner.v, 2 * size.clearance * owner.v)
        ellipse.set(facecolor="#0072B222", edgecolor="#0072B2", fill=foremost, linestyle="-" if foremost else ":")
        axes.add_patch(ellipse)
    for car in frame.bodies(settings.vehicle, (middle, span / 2)):
        corner = car.x - car.length / 2, car.y - car.width / 2
        body = Rectangle(corner, car.length, car.width, angle=degrees(car.theta), rotation_point="center")
        body.set(color=_CAR_COLOURS.get(car.name, "#AAAAAA"), zorder=3)
        axes.add_patch(body)
        if car.name in _CAR_COLOURS:
            axes.text(
                car.x,
                car.y - 0.15,
                car.name,
                color="white",
                ha="center",
                va="center",
                size=7,
                weight="bold",
                clip_on=True,
            )
    axes.set(xlim=(left, right), ylim=(low - lane / 2, high + lane / 2), yticks=[], aspect="equal")
    axes.tick_params(labelsize=8)
    margin = f",  $b_{{CH}}$ = {frame.barriers.merger_human:.4g}" if frame.human else ""
    axes.set_title(f"$t$ = {frame.t:.2f} s{margin}", loc="left", size=9)


def _extent(settings: Settings, frame: Frame) -> tuple[float, float]:
    """Return the stretch of road that holds C's ellipse, and the other roles if they are near."""
    headway = max(each.size.headway for each in drawn_ellipses(settings.safety, frame) if each.owner is frame.merger)
    reach, x = headway * frame.merger.v, frame.merger.x
    roles = ((frame.partner, 70.0), (frame.slow, 70.0), (frame.human, 150.0))
    places = [x - reach, x + reach, *(car.x for car, near in roles if car and abs(car.x - x) < near)]
    return min(places) - 6.0, max(places) + 6.0


def draw_snapshots(all_axes: Sequence[Axes], settings: Settings, frames: Sequence[Frame]) -> None:
    span = max(90.0, *(right - left for left, right in (_extent(settings, frame) for frame in frames)))
    for axes, frame in zip(all_axes, frames, strict=True):
        draw_snapshot(axes, settings, frame, span)
    all_axes[-1].set_xlabel("$x$ [m]")


def mark_zero(axes: Axes) -> None:
    """Scale a barrier's axis so that both a dip below zero and a value of thousands can be seen."""
    axes.set_yscale("symlog", linthresh=10.0)
    low, high = min(1.3 * axes.dataLim.ymin, -10.0), max(1.5 * axes.dataLim.ymax, 10.0)
    axes.axhspan(low, 0.0, color="#D55E00", alpha=0.1, linewidth=0)
    axes.axhline(0.0, color="black", linewidth=0.7)
    axes.set(ylim=(low, high), xlabel="$t$ [s]")
    axes.margins(x=0)
    axes.grid(alpha=0.25)


def write_png(log: Log, path: Path) -> None:
    frames, result, header = log.frames, log.result, log.header
    last = next((tick for tick, frame in enumerate(frames) if frame.t_f is not None), len(frames) - 1)
    last = len(frames) - 1 if result.contact else last
    figure = Figure(figsize=(7.2, 9.0), layout="constrained")
    *snapshots, axes = figure.subplots(5, 1, height_ratios=(1, 1, 1, 1, 2.2))
    draw_snapshots(snapshots, log.settings, [frames[round(last * part / 3)] for part in range(4)])

    times, track = [frame.t for frame in frames], Track(log.settings, frames)
    track.at(track.duration)
    lines = zip((*BARRIER_LABELS, "traffic"), (*DASHES, (0, (5, 1, 1, 1, 1, 1))), (*COLOURS, "#555555"), strict=True)
    for curve, (label, dashes, colour) in zip(track.barriers[: len(frames)].T, lines, strict=True):
        if np.isfinite(curve).any():
            axes.plot(times, curve, linestyle=dashes, color=colour, label=label)
    if guarded := [frame.t for frame in frames if frame.guarded]:
        top = axes.get_xaxis_transform()  # Along the top, where it cannot be taken for a barrier.
        axes.plot(guarded, np.full(len(guarded), 0.985), "s", color="#7B5CD6", ms=3, label="guard acts", transform=top)
    if unsound := [frame.t for frame in frames if not frame.feasible]:
        axes.plot(unsound, np.zeros(len(unsound)), "|", color="black", markersize=9, label="infeasible QP")
    if result.t_f is not None:
        axes.axvline(result.t_f, color="#555555", linewidth=0.8, label="$t_f$")
    mark_zero(axes)
    axes.set_ylabel("barrier [m²/s²]")
    figure.legend(loc="outside lower center", ncols=8, columnspacing=1.0, frameon=False)
    driver = f"scripted driver {header.driver}" if header.scripted else f"role {header.role}"
    driver = driver if frames[0].human else "no H"
    caveat = ", outside the guarantee" if result.outside_guarantee else ""
    merger = header.controller
    if header.person_in_c:
        merger = (
            "two people" if len(header.people) == 2 else f"a {'person' if MERGER in header.people else 'stand-in'} in C"
        )
    title = f"{merger}, {driver}, seed {header.seed}: {result.outcome}{caveat}"
    figure.suptitle(one_line(title), size=10, parse_math=False)
    figure.savefig(path, format="png", dpi=200)
