"""Draws the picture in docs/blame.md. Each case is driven to its contact, and the caption is the referee's verdict."""

from collections.abc import Callable
from itertools import combinations, count
from math import atan2, degrees, hypot
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from controllers.bodies import Body, touching
from controllers.vehicle import clip, travel
from game.sim.referee import judge

TICK, BRAKE = 0.05, 7.0  # [s, m/s²]
COLOURS = {"C": "#009e73", "H": "#d55e00", "U": "#666666"}

Motion = Callable[[float], tuple[float, float]]  # a car's x and y at a time
Moment = tuple[float, dict[str, Body]]


def car(x: float, y: float, v: float, to: float | None = None, at: float = 0.0, brakes_at: float = 99.0) -> Motion:
    """It makes for the line `to` at 2 m/s from the time `at`, and brakes fully from `brakes_at`."""

    def motion(t: float) -> tuple[float, float]:
        along = v * min(t, brakes_at) + travel(v, -BRAKE, max(t - brakes_at, 0.0))[0]
        across = 2.0 * max(t - at, 0.0)
        return x + along, y if to is None else y + clip(to - y, -across, across)

    return motion


CASES = {
    "C comes in with room, and H does not brake": {"C": car(30, 0, 14, to=4), "H": car(0, 4, 22)},
    "C comes in with no room, and H brakes in vain": {"C": car(15, 0, 14, to=4), "H": car(0, 4, 22, brakes_at=1.2)},
    "H steers into C, alongside": {"C": car(1, 0, 20), "H": car(0, 4, 20, to=0, at=0.5)},
    "H steers at C, which dodges into U": {
        "C": car(3, 0, 20, to=-4, at=0.9),
        "U": car(2, -3.4, 20),
        "H": car(0, 3.0, 20, to=-1, at=0.5),
    },
}


def body(name: str, motion: Motion, t: float) -> Body:
    (x, y), (later_x, later_y) = motion(t), motion(t + TICK)
    dx, dy = later_x - x, later_y - y
    return Body(x, y, atan2(dy, dx), hypot(dx, dy) / TICK, 4.5, 1.8, name)


def driven(cars: dict[str, Motion]) -> tuple[list[Moment], str, str]:
    """Return the history up to the first contact, and the two that touched."""
    history, ticks = [], count()
    while True:
        t = TICK * next(ticks)
        history.append((t, bodies := {name: body(name, motion, t) for name, motion in cars.items()}))
        for one, other in combinations(bodies, 2):
            if touching(bodies[one], bodies[other]):
                return history, one, other


def draw_case(axes: Axes, title: str, cars: dict[str, Motion]) -> None:
    history, one, other = driven(cars)
    verdict = judge(history, one, other, lambda _: BRAKE)
    axes.set(xlim=(-4, 84), ylim=(-5.2, 5.0) if "U" in cars else (-2.2, 6.2), aspect="equal")
    axes.axis("off")
    axes.set_title(title, loc="left", size=10)
    axes.set_title(f"{verdict.blame}: {verdict.cause}, by {verdict.culprit}", loc="right", size=10, weight="bold")
    lines = (-5, -1.7, 1.6, 4.8) if "U" in cars else (-2, 2, 6)
    for y in lines:
        axes.axhline(y, color="#bbbbbb", linestyle="-" if y in (lines[0], lines[-1]) else "--", linewidth=1, zorder=0)
    for name in cars:
        path, colour = [bodies[name] for _, bodies in history], COLOURS[name]
        axes.plot([each.x for each in path], [each.y for each in path], ":", color=colour)
        for each, alpha in ((path[0], 0.3), (path[-1], 1.0)):
            corner, angle = (each.x - each.length / 2, each.y - each.width / 2), degrees(each.theta)
            shape = Rectangle(corner, each.length, each.width, angle=angle, rotation_point="center", zorder=2)
            shape.set(facecolor=colour, alpha=alpha)
            axes.add_patch(shape)
        axes.text(path[-1].x, path[-1].y - 0.1, name, color="white", ha="center", va="center", size=9, weight="bold")


if __name__ == "__main__":
    figure = Figure(figsize=(9, 4.7), layout="constrained")
    for axes, case in zip(figure.subplots(len(CASES), height_ratios=(2, 2, 2, 2.4)), CASES.items(), strict=True):
        draw_case(axes, *case)
    figure.savefig(Path(__file__).resolve().parents[1] / "images" / "blame.png", dpi=110)
