"""What is drawn on the road: the safety ellipses, the margin, and a planner's intentions."""

from math import dist, inf
from typing import NamedTuple

import numpy as np
from pygame import gfxdraw

from controllers.paper.ellipses import margin
from controllers.settings import PAIRS, Safety
from controllers.vehicle import VehicleState, clip
from game.sim.frame import Frame
from game.ui import theme
from game.ui.canvas import Canvas, Points
from game.ui.drawing.margins import margin_colour, margin_text
from game.ui.drawing.road import View
from game.ui.drawing.track import followed
from game.ui.drawing.voice import PLAYER, Voice
from game.ui.widgets import pill

GAP_WORDS = {
    "behind": "behind {H}",
    "ahead": "ahead of {H}",
    "ahead-of-1": "ahead of CAV 1",
    "traffic": "between other cars",
    "none": "none yet",
    "merged": "merged",
}

_BESIDE_H = ("behind", "ahead", "ahead-of-1", "none")
_ANGLES = np.linspace(0.0, 2 * np.pi, 73)
_CIRCLE = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])
_BRACKET = np.array([(2.1, -1.2), (2.7, -1.2), (2.75, -1.15), (2.75, 1.15), (2.7, 1.2), (2.1, 1.2)])  # [m]
_KEEP_OUT_ROOM = 280.0  # [units]
_FARTHEST = 4000.0  # [units] Drawing takes 16-bit pixels, and need not follow a shape far off the sheet.


def ellipse_outline(view: View, safety: Safety, owner: VehicleState) -> Points:
    """Return the ellipse to scale: aligned with the road, with semi-axes headway·v and clearance·v."""
    axes = np.array([safety.headway, safety.clearance]) * owner.v * view.metre
    outline: Points = _CIRCLE * axes + view.place(owner.x, owner.y)
    return outline


class DrawnEllipse(NamedTuple):
    owner: VehicleState
    size: Safety
    barrier: float  # the lowest of those that it stands for
    foremost: bool  # of its owner's: the one that H must stay out of, if there is an H


def drawn_ellipses(safety: Safety, frame: Frame) -> list[DrawnEllipse]:
    """Return each CAV's ellipse. Where pairs differ in headway or clearance, a CAV has one of each size."""
    pairs = sorted(zip(PAIRS.values(), frame.barriers, strict=True), key=lambda each: "H" not in each[0])
    drawn: dict[tuple[str, float, float], DrawnEllipse] = {}
    for name, owner in (("1", frame.partner), ("C", frame.merger)):
        if owner is None:
            continue
        own = [(safety.between(*cars), barrier) for cars, barrier in pairs if cars[0] == name and barrier < inf]
        if frame.traffic or not own:
            # A frame has one barrier with traffic for both CAVs, so with two, find each one's own.
            own.append((safety, _traffic_margin(safety, frame, owner) if frame.partner else frame.traffic_barrier))
        for place, (size, barrier) in enumerate(own):
            key = name, size.headway, size.clearance
            first = drawn.get(key, DrawnEllipse(owner, size, barrier, not place))
            drawn[key] = first._replace(barrier=min(first.barrier, barrier))
    return list(drawn.values())


def _traffic_margin(safety: Safety, frame: Frame, owner: VehicleState) -> float:
    if (moves := frame.traffic) is None:
        return inf
    near = moves.candidates(frame.t, owner.x, 2 * safety.headway * owner.v)
    return min((margin(safety, owner, car.after(frame.t - moves.since)) for car in near), default=inf)


def draw_ellipses(canvas: Canvas, view: View, safety: Safety, frame: Frame) -> None:
    for owner, size, barrier, foremost in drawn_ellipses(safety, frame):
        outline = ellipse_outline(view, size, owner).clip(-_FARTHEST, _FARTHEST)
        if outline[0, 0] > view.box.x and outline[36, 0] < view.box.right:
            colour = margin_colour(barrier, owner.v)
            tint = (*theme.RED, 80) if barrier < 0.0 else (*theme.BLUE, 40)
            if foremost or barrier < 0.0:
                gfxdraw.filled_polygon(canvas.surface, (outline[:-1] * canvas.scale).round().tolist(), tint)
            canvas.stroke(outline, colour, 4.5 if barrier < 0.0 else 2.4 if foremost else 1.0)


def draw_keep_out(canvas: Canvas, view: View, safety: Safety, frame: Frame) -> None:
    """Say what CAV 1's ellipse means, on the end of it that H is driving towards."""
    human, partner = frame.human, frame.partner
    headway = safety.between("1", "H").headway
    if human and partner and human.x < partner.x and headway * partner.v * view.metre > 200:
        x, y = view.place(partner.x - headway * partner.v, partner.y)
        # Once inside, H would cover the words. At the edge, the marker of a CAV 1 that is out of view would.
        if x + _KEEP_OUT_ROOM < view.box.right and frame.barriers.partner_human >= 0.0:
            colour = margin_colour(frame.barriers.partner_human, partner.v)
            canvas.text("KEEP OUT", (x + 28, y - 8), 14, colour, bold=True)
            canvas.text("CAV 1's safety ellipse", (x + 28, y + 10), 13, colour)


def draw_link(canvas: Canvas, view: View, frame: Frame) -> None:
    """Draw a dotted line between C and H while they are near each other."""
    if frame.human is None:
        return
    (x, y), end = (view.place(car.x, car.y) for car in (frame.human, frame.merger))
    length = dist((x, y), end)
    colour = margin_colour(frame.barriers.merger_human, frame.merger.v)
    if length < 30 * view.metre:
        for along in range(28, int(length) - 24, 12):
            canvas.dot((x + (end[0] - x) * along / length, y + (end[1] - y) * along / length), 1.5, colour)


def draw_tag(canvas: Canvas, view: View, frame: Frame, voice: Voice = PLAYER, *, with_margin: bool) -> None:
    """Name the player's car, so that nobody has to look for it. In a drive, it goes under the cars."""
    if frame.human is None:
        return
    barrier = frame.barriers.merger_human
    x, y = view.place(frame.human.x, frame.human.y)
    with_margin = with_margin and barrier < inf and not (frame.traffic and abs(frame.merger.x - frame.human.x) > 60)
    text = f"{voice.name}   b_CH {margin_text(barrier)}" if with_margin else voice.name
    ink = margin_colour(barrier, frame.merger.v) if with_margin else theme.TEXT
    above = frame.human.y > frame.merger.y - 1.0  # Away from C, which would hide it.
    # Among traffic it is small and sits on the lane's line, between the cars.
    size, away = (12, max(view.road.lane_width / 2 * view.metre, 21)) if frame.traffic else (15, 3.25 * view.metre)
    y = clip(y - away if above else y + away, view.box.y + size, view.box.bottom - size)
    pill(canvas, text, (x, y), theme.BACKGROUND, size, ink)


def planned_path(frame: Frame) -> list[tuple[float, float]]:
    """Return C's path as it looks from its gap, which moves with H or at the speed at which the path ends [m]."""
    path = frame.plan.path if frame.plan else ()
    speed = followed(frame).v
    if frame.plan and len(path) > 1 and (frame.plan.gap not in _BESIDE_H or frame.human is None):
        (earlier, behind, _), (end, x, _) = path[-2:]
        speed = (x - behind) / (end - earlier) if end > earlier else speed
    return [(frame.merger.x, frame.merger.y), *((x - speed * (t - frame.t), y) for t, x, y in path if t > frame.t)]


def draw_plan(canvas: Canvas, view: View, frame: Frame) -> None:
    """Draw C's planned path, and at its end the gap that C has chosen."""
    if frame.plan is None or frame.plan.gap in ("merged", "none"):  # With no gap, it would only trail along the lane.
        return
    points = planned_path(frame)
    path = np.array([view.place(*point) for point in points]).clip(-_FARTHEST, _FARTHEST)
    canvas.stroke(path, theme.GREEN, 1.8)
    for x, y in path[1:].tolist():
        canvas.dot((x, y), 3, theme.GREEN)
    x, y = view.place(points[-1][0], points[-1][1] if frame.target is None else frame.target)
    if view.box.x - 50 < x < view.box.right + 50:
        for side in (-1, 1):
            canvas.stroke(_BRACKET * (side, 1.0) * view.metre + (x, y), theme.GREEN, 2.0)
        places = [view.place(car.x, car.y) for car in (frame.merger, frame.human, frame.partner) if car]
        if not any(abs(x - a) < 32 + 2.5 * view.metre and abs(y - b) < 11 + 1.2 * view.metre for a, b in places):
            pill(canvas, "C's gap", (x, y), theme.BACKGROUND, 11, theme.GREEN)
