"""Closed lanes: roadworks, the two ends of an on-ramp, and the signs before them."""

from math import ceil
from random import Random

import numpy as np
from pygame import gfxdraw

from controllers.road import Roadway
from controllers.vehicle import clip
from game.ui import theme
from game.ui.canvas import Box, Canvas, Point
from game.ui.drawing.sites import ORANGE, SIGNS, SLIP_ROAD, Shape, Site, sites_between
from game.ui.theme import Colour
from game.ui.views.above.road import CLEARED, PAINT, Overhead, bush

_HATCH = (132, 138, 148)


def draw_closures(canvas: Canvas, view: Overhead, roadway: Roadway) -> None:
    left, right = view.camera - view.reach - 6.0, view.camera + view.reach + 6.0
    near = [_Painter(canvas, view, site) for site in sites_between(roadway, view.road.shoulder, left, right)]
    for painter in near:
        painter.draw_approach()
    for painter in near:
        if (closure := painter.site.closure).start < right:
            draw = painter.draw_verge if painter.site.ramp else painter.draw_works
            draw(max(closure.start, left), min(closure.end, right))
    for painter in near:
        painter.draw_signs()


class _Painter:
    """Draws one closure. Its points are (x, out), as a Site has them."""

    def __init__(self, canvas: Canvas, view: Overhead, site: Site) -> None:
        self.site, self._canvas, self._view, self._light = site, canvas, view, view.light

    def _place(self, x: float, out: float) -> Point:
        return self._view.place(x, self.site.y(out))

    def _sees(self, x: float, within: float) -> bool:
        return abs(x - self._view.camera) < self._view.reach + within

    def _shapes(self, shapes: list[Shape]) -> None:
        metre, origin = self._view.metre, self._view.place(0.0, 0.0)
        for colour, points in shapes:
            pixels = ((points * (metre, -metre) + origin) * self._canvas.scale).round().tolist()
            gfxdraw.filled_polygon(self._canvas.surface, pixels, colour)
            gfxdraw.aapolygon(self._canvas.surface, pixels, colour)

    def _band(self, colour: Colour, left: float, right: float, inner: float, outer: float) -> None:
        (x0, y0), (x1, y1) = self._place(left, inner), self._place(right, outer)
        box = Box(x0, min(y0, y1), x1 - x0, abs(y1 - y0))
        self._canvas.fill(box, colour)

    def draw_approach(self) -> None:
        if self._sees(self.site.closure.start - 62.0, 65.0):
            self._shapes(self.site.approach(PAINT, _HATCH))

    def draw_works(self, left: float, right: float) -> None:
        half, rut = self.site.half, theme.mix(self._light.earth, (0, 0, 0), 0.13)
        self._band(self._light.earth, left, right, 0.3 - half, half - 0.3)
        for x in _every(7.0, left, right - 4.0):
            self._band(rut, x, x + 4.0, x % 3 * 0.6 - 0.8, x % 3 * 0.6 - 0.5)
        for x in _every(3.0, left + 0.5, right - 0.3):
            for out in (0.55 - half, half - 0.55):
                for radius, colour in ((0.34, ORANGE), (0.2, PAINT), (0.1, ORANGE)):
                    self._canvas.dot(self._place(x, out), radius * self._view.metre, colour)
        self._board(self.site.closure.start)
        self._board(self.site.closure.end - 0.8)

    def draw_verge(self, left: float, right: float) -> None:
        """Let grass take the lane's place, with the slip road sweeping in to where the lane begins."""
        half, end = self.site.half, self.site.closure.end
        rail = self.site.rail
        self._band(self._light.grass, left, right, 0.25 - half, rail + CLEARED)
        for x in _every(3.1, max(left, self.site.closure.start + 16.0), min(right, end - SLIP_ROAD)):
            rng = Random(round(x))
            if rng.random() < 0.4:
                radius = rng.choice((0.6, 0.8, 1.0)) * self._view.metre
                across, level = self._place(x, 2.4 - half + rng.random() * (rail + half - 2.8))
                for shift, down, share, colour in bush(rng, self._light):
                    self._canvas.dot((across + shift * radius, level + down * radius), share * radius, colour)
        if self._sees(end - SLIP_ROAD, SLIP_ROAD):
            edge = np.vstack([self.site.bend(rail + 0.05), self.site.bend(rail + 0.15)[::-1]])
            self._shapes([*self.site.slip_road(self._light.asphalt, PAINT), (self._light.rail, edge)])
        self._band(PAINT, left, right, -0.075 - half, 0.075 - half)
        for x in _every(4.0, left, right):
            self._band(self._light.post, x, x + 0.25, 0.35 - half, 0.65 - half)
        self._band(self._light.rail, left, right, 0.25 - half, 0.45 - half)
        if self._sees(self.site.closure.start, 14.0):
            start = self.site.closure.start
            self._shapes([self.site.line(self._light.rail, (start, rail + 0.1), (start + 14.0, 0.35 - half), 0.2)])
        self._board(self.site.closure.start)

    def _board(self, x: float) -> None:
        """Put a striped barrier across the lane."""
        if self._sees(x, 2.0):
            stripe = (2 * self.site.half - 0.5) / 7
            for step in range(7):
                out = 0.25 - self.site.half + step * stripe
                self._band(PAINT if step % 2 else theme.RED, x, x + 0.8, out, out + stripe)

    def draw_signs(self) -> None:
        for distance in SIGNS:
            if self._sees(x := self.site.closure.start - distance, 10.0):
                across, down = self._view.place(x, self.site.verge)
                down = clip(down - 16 * self.site.side, self._view.box.y + 12, self._view.box.bottom - 12)
                self._sign(f"⚠ {self.site.warning} {distance} m", (across, down))

    def _sign(self, text: str, centre: Point) -> None:
        width = self._canvas.text_width(text, 12, bold=True) + 16
        plate = Box(centre[0] - width / 2, centre[1] - 11, width, 22)
        self._canvas.fill(plate, PAINT if self.site.ramp else ORANGE)
        self._canvas.text(text, centre, 12, theme.BACKGROUND, "centre", bold=True)


def _every(pitch: float, left: float, right: float) -> list[float]:
    return [step * pitch for step in range(ceil(left / pitch), ceil(right / pitch))]
