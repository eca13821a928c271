"""Draws the picture of the rooms in docs/guard.md, to scale and from the guard's own formulas."""

import sys
from math import degrees

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from controllers import Body
from controllers.guard.rooms import Rooms

_CAR, _OTHER, _NEEDED, _ROOM = "#0072b2", "#666666", "#d55e00", "#009e73"
_LEFT, _RIGHT = -28.0, 34.0  # [m]


def _body(axes: Axes, body: Body, colour: str) -> None:
    corner, angle = (body.x - body.length / 2, body.y - body.width / 2), degrees(body.theta)
    axes.add_patch(Rectangle(corner, body.length, body.width, angle=angle, rotation_point="center", color=colour))
    axes.text(body.x, body.y, f"{body.v:g} m/s", color="white", ha="center", va="center", size=9)


def _gap(axes: Axes, y: float, start: float, needed: float, room: float, labels: tuple[str, str]) -> None:
    """Draw what a gap must be, and then the room that is left of it."""
    for length, colour, label in zip((needed, room), (_NEEDED, _ROOM), labels, strict=True):
        arrow = {"arrowstyle": "<->", "color": colour, "shrinkA": 0, "shrinkB": 0, "linewidth": 1.5}
        axes.annotate("", (start, y), (start + length, y), arrowprops=arrow)
        axes.text(start + length / 2, y + 0.25, label, color=colour, ha="center", va="bottom", size=9)
        start += length


def draw(path: str) -> None:
    rooms, me = Rooms(), Body(0.0, 0.0, 0.16, 15.0, 4.5, 1.8)
    leader, follower, beside = (Body(x, y, 0.0, v, 4.5, 1.8) for x, y, v in ((30, 0, 8), (-22.5, 0, 16), (1, 4.4, 15)))
    figure = Figure(figsize=(11, 1.8), layout="constrained")
    axes = figure.subplots()
    axes.set(xlim=(_LEFT, _RIGHT), ylim=(-2.3, 6.3), aspect="equal")
    axes.axis("off")
    for y, style in ((-2, "-"), (2, "--"), (6, "-")):
        axes.axhline(y, color="#bbbbbb", linestyle=style, linewidth=1)
    for body, colour in ((me, _CAR), (beside, _OTHER)):
        low, high = rooms.strip(body)
        axes.add_patch(Rectangle((_LEFT, low), _RIGHT - _LEFT, high - low, color=colour, alpha=0.12, linewidth=0))
        axes.text(_LEFT + 0.3, high - 0.1, "strip", color=colour, va="top", size=9)
    for body in (me, leader, follower, beside):
        _body(axes, body, _CAR if body is me else _OTHER)
    needed = rooms.gap_ahead(me.v, leader.v)
    _gap(axes, -0.3, rooms.nose(me), needed, rooms.ahead(me, leader), ("for the car to stop", "room ahead"))
    room, front = rooms.behind(me, follower), follower.x + follower.length / 2
    _gap(axes, -0.3, front, me.x - me.extent()[0] - front - room, room, ("to react and stop", "room behind"))
    edge, across = rooms.strip(me)[1], rooms.across(me, beside)
    arrow = {"arrowstyle": "<->", "color": _ROOM, "shrinkA": 0, "shrinkB": 0, "linewidth": 1.5}
    axes.annotate("", (1.0, edge), (1.0, edge + across), arrowprops=arrow)
    axes.text(1.6, edge + across / 2 + 0.15, "room across", color=_ROOM, va="center", size=9)
    figure.savefig(path, dpi=110)


if __name__ == "__main__":
    draw(sys.argv[1] if sys.argv[1:] else "docs/images/rooms.png")
