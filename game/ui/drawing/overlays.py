"""What is drawn on the road: the safety ellipses, the margin, and a planner's intentions."""

from math import dist

import numpy as np
from pygame import gfxdraw

from controllers.settings import Safety
from controllers.vehicle import VehicleState
from game.settings.model import Settings
from game.sim.frame import Frame
from game.ui import theme
from game.ui.canvas import Canvas, Points
from game.ui.drawing.margins import margin_colour, margin_text
from game.ui.drawing.road import UNITS_PER_METRE, View
from game.ui.widgets import pill

GAP_WORDS = {
    "behind": "behind you",
    "ahead": "ahead of you",
    "ahead-of-1": "ahead of CAV 1",
    "none": "none yet",
    "merged": "merged",
}

_ANGLES = np.linspace(0.0, 2 * np.pi, 73)
_CIRCLE = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])
_FARTHEST = 4000.0  # [units] Drawing takes 16-bit pixels, and need not follow a shape far off the sheet.


def ellipse_outline(view: View, safety: Safety, owner: VehicleState) -> Points:
    """Return the ellipse to scale: aligned with the road, with semi-axes headway·v and clearance·v."""
    axes = np.array([safety.headway, safety.clearance]) * owner.v * UNITS_PER_METRE
    outline: Points = _CIRCLE * axes + view.place(owner.x, owner.y)
    return outline


def draw_ellipses(canvas: Canvas, view: View, safety: Safety, frame: Frame) -> None:
    c_h, one_c, one_h, u_c = frame.barriers
    for owner, barrier in ((frame.partner, min(one_c, one_h)), (frame.merger, min(c_h, u_c))):
        outline = ellipse_outline(view, safety, owner).clip(-_FARTHEST, _FARTHEST)
        if outline[0, 0] > view.box.x and outline[36, 0] < view.box.right:
            colour = margin_colour(barrier, owner.v)
            tint = (*theme.RED, 80) if barrier < 0.0 else (*theme.BLUE, 40)
            gfxdraw.filled_polygon(canvas.surface, (outline[:-1] * canvas.scale).round().tolist(), tint)
            canvas.stroke(outline, colour, 4.5 if barrier < 0.0 else 2.4)


def draw_link(canvas: Canvas, view: View, frame: Frame) -> None:
    """Draw a dotted line between C and H while they are near each other."""
    (x, y), end = (view.place(car.x, car.y) for car in (frame.human, frame.merger))
    length = dist((x, y), end)
    colour = margin_colour(frame.barriers.merger_human, frame.merger.v)
    if length < 30 * UNITS_PER_METRE:
        for along in range(28, int(length) - 24, 12):
            canvas.dot((x + (end[0] - x) * along / length, y + (end[1] - y) * along / length), 1.5, colour)


def draw_tag(canvas: Canvas, view: View, frame: Frame, *, with_margin: bool) -> None:
    """Name the player's car, so that nobody has to look for it."""
    barrier = frame.barriers.merger_human
    x, y = view.place(frame.human.x, frame.human.y)
    text = f"you   b_CH {margin_text(barrier)}" if with_margin else "you"
    ink = margin_colour(barrier, frame.merger.v) if with_margin else theme.TEXT
    above = frame.human.y > frame.merger.y - 1.0  # Away from C, which it would hide.
    pill(canvas, text, (x, y - 52 if above else y + 52), theme.BACKGROUND, 15, ink)


def draw_plan(canvas: Canvas, view: View, settings: Settings, frame: Frame) -> None:
    """Draw C's planned path as it would look from H at a steady speed, and the gap that C has chosen."""
    plan, merger = frame.plan, frame.merger
    if plan is None or plan.gap == "merged":
        return
    ahead = [view.place(x - frame.human.v * (t - frame.t), y) for t, x, y in plan.path if t > frame.t]
    path = np.array([view.place(merger.x, merger.y), *ahead]).clip(-_FARTHEST, _FARTHEST)
    canvas.stroke(path, theme.GREEN, 1.8)
    for x, y in path[1:].tolist():
        canvas.dot((x, y), 3, theme.GREEN)
    if plan.gap != "none":
        next_to = frame.partner if plan.gap == "ahead-of-1" else frame.human
        offset = settings.safety.headway * merger.v + settings.anticipating.gap_margin
        x, y = view.place(next_to.x + (-offset if plan.gap == "behind" else offset), view.road.lane_width)
        if view.box.x - 50 < x < view.box.right + 50:
            for side in (-1, 1):
                bracket = np.array([(34, -19), (43, -19), (44, -18), (44, 18), (43, 19), (34, 19)]) * (side, 1.0)
                canvas.stroke(bracket + np.array([x, y]), theme.GREEN, 2.0)
            canvas.text("C's gap", (x, y), 13, theme.GREEN, "centre")
