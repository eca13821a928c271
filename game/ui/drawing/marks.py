"""What lies on the road, in metres: the safety ellipses, the margin, and a planner's intentions."""

from math import dist, inf
from typing import NamedTuple

import numpy as np

from controllers.paper.ellipses import margin
from controllers.roles import HUMAN, MERGER, PAIRS, PARTNER
from controllers.settings import Safety
from controllers.vehicle import VehicleState
from game.sim.frame import Frame
from game.ui import theme
from game.ui.canvas import Point, Points
from game.ui.drawing.margins import margin_colour
from game.ui.drawing.track import followed
from game.ui.theme import Colour

KEEP_OUT = "KEEP OUT"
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


class Mark(NamedTuple):
    points: Points  # [m]
    colour: Colour
    width: float  # [units] of the line through them; 0 for none
    dots: float = 0.0  # [units] the radius of one at each
    tint: tuple[int, int, int, int] | None = None  # of what they enclose


class Caption(NamedTuple):
    words: str
    place: Point  # [m]
    ink: Colour


def road_marks(safety: Safety, frame: Frame, shown: frozenset[str]) -> tuple[list[Mark], list[Caption]]:
    """Return those of the overlays that are shown."""
    marks: list[Mark] = []
    captions: list[Caption] = []
    if "ellipses" in shown:
        marks += map(_ellipse, sorted(drawn_ellipses(safety, frame), key=lambda each: each.barrier < 0.0))
        captions += _keep_out(safety, frame) if "warning" in shown else []
    if "margin" in shown:
        marks += _link(frame)
    # With no gap, the path would only trail along the lane.
    if "plan" in shown and frame.plan and frame.plan.gap not in ("merged", "none"):
        path = np.array(planned_path(frame))
        gap = float(path[-1, 0]), float(path[-1, 1]) if frame.target is None else frame.target
        marks += [
            Mark(path, theme.GREEN, 1.8, 3.0),
            *(Mark(_BRACKET * (side, 1.0) + gap, theme.GREEN, 2.0) for side in (-1, 1)),
        ]
        captions.append(Caption("C's gap", gap, theme.GREEN))
    return marks, captions


def ellipse_outline(safety: Safety, owner: VehicleState) -> Points:
    """Return the ellipse to scale: aligned with the road, with semi-axes headway·v and clearance·v."""
    outline: Points = _CIRCLE * (safety.headway * owner.v, safety.clearance * owner.v) + (owner.x, owner.y)
    return outline


class DrawnEllipse(NamedTuple):
    owner: VehicleState
    size: Safety
    barrier: float  # the lowest of those that it stands for
    foremost: bool  # of its owner's: the one that H must stay out of, if there is an H


def drawn_ellipses(safety: Safety, frame: Frame) -> list[DrawnEllipse]:
    """Return each CAV's ellipse. Where pairs differ in headway or clearance, a CAV has one of each size."""
    pairs = sorted(zip(PAIRS.values(), frame.barriers, strict=True), key=lambda each: HUMAN not in each[0])
    drawn: dict[tuple[str, float, float], DrawnEllipse] = {}
    for name, owner in ((PARTNER, frame.partner), (MERGER, frame.merger)):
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


def _ellipse(ellipse: DrawnEllipse) -> Mark:
    owner, size, barrier, foremost = ellipse
    outline, colour = ellipse_outline(size, owner), margin_colour(barrier, owner.v)
    if barrier < 0.0:
        return Mark(outline, colour, 4.5, tint=(*theme.RED, 80))
    return Mark(outline, colour, 2.4, tint=(*theme.BLUE, 40)) if foremost else Mark(outline, colour, 1.0)


def _keep_out(safety: Safety, frame: Frame) -> list[Caption]:
    """Say what CAV 1's ellipse means, on the end of it that H is driving towards."""
    human, partner, barrier = frame.human, frame.partner, frame.barriers.partner_human
    if not (human and partner and human.x < partner.x and barrier >= 0.0):
        return []
    tail = partner.x - safety.between(PARTNER, HUMAN).headway * partner.v, partner.y
    return [Caption(KEEP_OUT, tail, margin_colour(barrier, partner.v))]


def _link(frame: Frame) -> list[Mark]:
    """Return a dotted line between C and H while they are near each other."""
    if frame.human is None or not 3.3 < (length := dist(frame.human[:2], frame.merger[:2])) < 30.0:
        return []
    shares = np.arange(1.75, length - 1.5, 0.75)[:, None] / length
    points = (1 - shares) * frame.human[:2] + shares * frame.merger[:2]
    return [Mark(points, margin_colour(frame.barriers.merger_human, frame.merger.v), 0.0, 1.5)]


def planned_path(frame: Frame) -> list[tuple[float, float]]:
    """Return C's path as it looks from its gap, which moves with H or at the speed at which the path ends [m]."""
    path = frame.plan.path if frame.plan else ()
    speed = followed(frame).v
    if frame.plan and len(path) > 1 and (frame.plan.gap not in _BESIDE_H or frame.human is None):
        (earlier, behind, _), (end, x, _) = path[-2:]
        speed = (x - behind) / (end - earlier) if end > earlier else speed
    return [(frame.merger.x, frame.merger.y), *((x - speed * (t - frame.t), y) for t, x, y in path if t > frame.t)]
