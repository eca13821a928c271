"""The plan of a closed lane, for every view. All that looks solid is within it, and all before it is paint."""

import numpy as np

from controllers.road import FAR, Closure, Roadway
from game.ui.canvas import Point, Points
from game.ui.theme import AMBER, Colour

ORANGE = (255, 138, 48)
SIGNS = (200, 150, 100, 50)  # [m] before a closure
SLIP_ROAD = 50.0  # [m] in which it comes 14 m nearer

_TAPER = 30.0  # [m]

Shape = tuple[Colour, Points]  # [m]


def is_ramp(roadway: Roadway, lane: int) -> bool:
    """Tell whether a lane is an outer one with a closure that has no beginning or no end."""
    endless = any(each.lane == lane and (each.start <= -FAR or each.end >= FAR) for each in roadway.closed)
    return endless and lane in (0, roadway.lanes - 1)


class Site:
    """One closure. Across the road, `out` is from the lane's centre towards the nearer verge [m]."""

    def __init__(self, roadway: Roadway, shoulder: float, closure: Closure) -> None:
        self.closure, self.ramp = closure, is_ramp(roadway, closure.lane)
        self.side, self.half = (1 if 2 * closure.lane >= roadway.lanes else -1), roadway.lane_width / 2
        self.rail = self.half + shoulder  # the out of an outer lane's rail
        self.verge = roadway.edges[self.side > 0] + self.side * shoulder  # [m] a y
        self.warning = "LANE ENDS" if self.ramp else "ROADWORKS"
        self._centre = roadway.centre(closure.lane)

    def y(self, out: float) -> float:
        return self._centre + self.side * out

    def _shape(self, colour: Colour, corners: list[Point]) -> Shape:
        return colour, np.array([(x, self.y(out)) for x, out in corners])

    def line(self, colour: Colour, first: Point, last: Point, width: float) -> Shape:
        (x0, out0), (x1, out1), half = first, last, width / 2
        return self._shape(colour, [(x0, out0 - half), (x1, out1 - half), (x1, out1 + half), (x0, out0 + half)])

    def approach(self, paint: Colour, hatch: Colour) -> list[Shape]:
        """Return arrows that point out of the lane, and a hatched taper."""
        start, half, shapes = self.closure.start, self.half, []
        for x in (start - _TAPER - 15.0 - 25.0 * step for step in range(4)):
            shapes.append(self.line(hatch, (x - 3.0, 0.6), (x + 0.8, -0.3), 0.25))
            shapes.append(self._shape(hatch, [(x + 0.7, 0.25), (x + 2.5, -0.75), (x + 0.3, -0.8)]))
        for step in range(1, 12):
            x, out = start - _TAPER * (1 - step / 12), half * (1 - step / 6)
            shapes.append(self.line(hatch, (x, out + 0.2), (min(x + 0.5 * (half - out), start), half - 0.2), 0.4))
        return [*shapes, self.line(paint if self.ramp else AMBER, (start - _TAPER, half), (start, -half), 0.1)]

    def bend(self, out: float) -> Points:
        """Return a line along the slip road, backwards from where it becomes the lane."""
        _, start, end = self.closure
        steps = np.arange(25) / 12
        return np.column_stack(
            [end - min(SLIP_ROAD, end - start) * steps, self._centre + self.side * (out + 14 * steps**2)]
        )

    def slip_road(self, asphalt: Colour, paint: Colour) -> list[Shape]:
        edges = (
            (asphalt, 0.25 - self.half, self.rail),
            *((paint, out - 0.06, out + 0.06) for out in (0.4 - self.half, self.half)),
        )
        return [(colour, np.vstack([self.bend(inner), self.bend(outer)[::-1]])) for colour, inner, outer in edges]


def sites_between(roadway: Roadway, shoulder: float, first: float, last: float) -> list[Site]:
    """Return those of which anything, even a sign, is between two places along the road."""
    return [
        Site(roadway, shoulder, each) for each in roadway.closed if each.start - SIGNS[0] < last and each.end > first
    ]
