"""Closed lanes: roadworks, the two ends of an on-ramp, and the signs before them."""

from collections.abc import Sequence
from itertools import pairwise
from math import ceil
from random import Random

from pygame import gfxdraw

from controllers.road import FAR, Closure, Roadway
from controllers.vehicle import clip
from game.ui import theme
from game.ui.canvas import Box, Canvas, Point
from game.ui.drawing.road import ASPHALT, CLEARED, GRASS, PAINT, POST, RAIL, View, bush
from game.ui.theme import Colour

ORANGE = (255, 138, 48)

_EARTH, _RUT, _HATCH = (74, 60, 48), (64, 52, 42), (132, 138, 148)
_SIGNS = (200, 150, 100, 50)  # [m] before a closure
_TAPER, _SLIP_ROAD = 30.0, 50.0  # [m]


def is_ramp(roadway: Roadway, lane: int) -> bool:
    """Tell whether a lane is an outer one with a closure that has no beginning or no end."""
    endless = any(each.lane == lane and (each.start <= -FAR or each.end >= FAR) for each in roadway.closed)
    return endless and lane in (0, roadway.lanes - 1)


def draw_closures(canvas: Canvas, view: View, roadway: Roadway) -> None:
    left, right = view.camera - view.reach - 6.0, view.camera + view.reach + 6.0
    near = [
        _Site(canvas, view, roadway, each) for each in roadway.closed if each.start - 200 < right and each.end > left
    ]
    for site in near:
        site.draw_approach()
    for site in near:
        if site.closure.start < right:
            draw = site.draw_verge if site.ramp else site.draw_works
            draw(max(site.closure.start, left), min(site.closure.end, right))
    for site in near:
        site.draw_signs()


class _Site:
    """One closure. Its points are (x, out), where out is from the lane's centre towards the nearer verge [m].

    All that looks solid lies within the closure, and all that is before it is paint.
    """

    def __init__(self, canvas: Canvas, view: View, roadway: Roadway, closure: Closure) -> None:
        self.closure, self.ramp = closure, is_ramp(roadway, closure.lane)
        self._canvas, self._view, self._roadway = canvas, view, roadway
        self._side, self._half = (1 if 2 * closure.lane >= roadway.lanes else -1), roadway.lane_width / 2

    def _place(self, x: float, out: float) -> Point:
        return self._view.place(x, self._roadway.centre(self.closure.lane) + self._side * out)

    def _sees(self, x: float, within: float) -> bool:
        return abs(x - self._view.camera) < self._view.reach + within

    def _shape(self, colour: Colour, points: Sequence[Point]) -> None:
        scale = self._canvas.scale
        pixels = [(round(x * scale), round(y * scale)) for x, y in (self._place(*point) for point in points)]
        gfxdraw.filled_polygon(self._canvas.surface, pixels, colour)
        gfxdraw.aapolygon(self._canvas.surface, pixels, colour)

    def _line(self, colour: Colour, first: Point, last: Point, width: float) -> None:
        (x0, y0), (x1, y1), half = first, last, width / 2
        self._shape(colour, [(x0, y0 - half), (x1, y1 - half), (x1, y1 + half), (x0, y0 + half)])

    def _band(self, colour: Colour, left: float, right: float, inner: float, outer: float) -> None:
        (x0, y0), (x1, y1) = self._place(left, inner), self._place(right, outer)
        box = Box(x0, min(y0, y1), x1 - x0, abs(y1 - y0))
        self._canvas.fill(box, colour)

    def draw_approach(self) -> None:
        """Paint arrows that point out of the lane, and a hatched taper."""
        start, half = self.closure.start, self._half
        for x in (start - _TAPER - 15.0 - 25.0 * step for step in range(4)):
            if self._sees(x, 5.0):
                self._line(_HATCH, (x - 3.0, 0.6), (x + 0.8, -0.3), 0.25)
                self._shape(_HATCH, [(x + 0.7, 0.25), (x + 2.5, -0.75), (x + 0.3, -0.8)])
        if self._sees(start, _TAPER):
            colour = PAINT if self.ramp else theme.AMBER
            for step in range(1, 12):
                x, out = start - _TAPER * (1 - step / 12), half * (1 - step / 6)
                self._line(_HATCH, (x, out + 0.2), (min(x + 0.5 * (half - out), start), half - 0.2), 0.4)
            self._line(colour, (start - _TAPER, half), (start, -half), 0.1)

    def draw_works(self, left: float, right: float) -> None:
        half = self._half
        self._band(_EARTH, left, right, 0.3 - half, half - 0.3)
        for x in _every(7.0, left, right - 4.0):
            self._band(_RUT, x, x + 4.0, x % 3 * 0.6 - 0.8, x % 3 * 0.6 - 0.5)
        for x in _every(3.0, left + 0.5, right - 0.3):
            for out in (0.55 - half, half - 0.55):
                for radius, colour in ((0.34, ORANGE), (0.2, PAINT), (0.1, ORANGE)):
                    self._canvas.dot(self._place(x, out), radius * self._view.metre, colour)
        self._board(self.closure.start)
        self._board(self.closure.end - 0.8)

    def draw_verge(self, left: float, right: float) -> None:
        """Let grass take the lane's place, with the slip road sweeping in to where the lane begins."""
        half, end = self._half, self.closure.end
        rail = half + self._view.road.shoulder
        self._band(GRASS, left, right, 0.25 - half, rail + CLEARED)
        for x in _every(3.1, max(left, self.closure.start + 16.0), min(right, end - _SLIP_ROAD)):
            rng = Random(round(x))
            if rng.random() < 0.4:
                radius = rng.choice((0.6, 0.8, 1.0)) * self._view.metre
                across, level = self._place(x, 2.4 - half + rng.random() * (rail + half - 2.8))
                for shift, down, share, colour in bush(rng):
                    self._canvas.dot((across + shift * radius, level + down * radius), share * radius, colour)
        if self._sees(end, _SLIP_ROAD):
            length = min(_SLIP_ROAD, end - self.closure.start)
            bend = [(end - length * step / 12, 14.0 * (step / 12) ** 2) for step in range(13)]
            inner, outer = ([(x, out + shift) for x, out in bend] for shift in (0.25 - half, rail))
            self._shape(ASPHALT, inner + outer[::-1])
            for colour, shift in ((PAINT, 0.4 - half), (PAINT, half), (RAIL, rail + 0.1)):
                for (x0, out0), (x1, out1) in pairwise(bend):
                    self._line(colour, (x0, out0 + shift), (x1, out1 + shift), 0.1)
        self._band(PAINT, left, right, -0.075 - half, 0.075 - half)
        for x in _every(4.0, left, right):
            self._band(POST, x, x + 0.25, 0.35 - half, 0.65 - half)
        self._band(RAIL, left, right, 0.25 - half, 0.45 - half)
        if self._sees(self.closure.start, 14.0):
            self._line(RAIL, (self.closure.start, rail + 0.1), (self.closure.start + 14.0, 0.35 - half), 0.2)
        self._board(self.closure.start)

    def _board(self, x: float) -> None:
        """Put a striped barrier across the lane."""
        if self._sees(x, 2.0):
            stripe = (2 * self._half - 0.5) / 7
            for step in range(7):
                out = 0.25 - self._half + step * stripe
                self._band(PAINT if step % 2 else theme.RED, x, x + 0.8, out, out + stripe)

    def draw_signs(self) -> None:
        low, high = self._roadway.edges
        y = (high if self._side > 0 else low) + self._side * self._view.road.shoulder
        words = "LANE ENDS" if self.ramp else "ROADWORKS"
        for distance in _SIGNS:
            if self._sees(x := self.closure.start - distance, 10.0):
                across, down = self._view.place(x, y)
                down = clip(down - 16 * self._side, self._view.box.y + 12, self._view.box.bottom - 12)
                self._sign(f"⚠ {words} {distance} m", (across, down))

    def _sign(self, text: str, centre: Point) -> None:
        width = self._canvas.text_width(text, 12, bold=True) + 16
        plate = Box(centre[0] - width / 2, centre[1] - 11, width, 22)
        self._canvas.fill(plate, PAINT if self.ramp else ORANGE)
        self._canvas.text(text, centre, 12, theme.BACKGROUND, "centre", bold=True)


def _every(pitch: float, left: float, right: float) -> list[float]:
    return [step * pitch for step in range(ceil(left / pitch), ceil(right / pitch))]
