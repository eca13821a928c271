"""The scrolling road, and the one mapping from metres to the sheet."""

from functools import lru_cache
from math import ceil, cos, hypot, sin, tau
from random import Random
from typing import NamedTuple

import pygame
from pygame import gfxdraw

from controllers.settings import Road
from game.ui.canvas import Box, Canvas, Point, disc
from game.ui.drawing.marks import Mark
from game.ui.theme import Colour, mix
from game.ui.views.perspective import ground

_LARGEST = 16.0  # [units/m]
_FARTHEST = 4000.0  # [units] Drawing takes 16-bit pixels, and need not follow a shape far off the sheet.
_PAVED = 0.76  # the most of a view's height, so that signs and notices have the verges

CLEARED = 0.9  # [m] beyond the rail, in which no bush stands

_TILE = 180.0  # [m] after which the scenery repeats
_VERGE, _FIELD = 8.0, 18.0  # [m] across
PAINT, _LAMP = (222, 228, 236), (190, 184, 150)


class Light(NamedTuple):
    """The colours of the road and the country."""

    grass: Colour
    shade: Colour
    shoulder: Colour
    asphalt: Colour
    rail: Colour
    post: Colour
    earth: Colour
    crops: tuple[Colour, ...]
    streaks: tuple[Colour, Colour]  # in the asphalt
    leaves: tuple[Colour, Colour, Colour]
    boughs: int  # that can be told apart in a bush


# fmt: off
DAY = Light(  # as in the other views
    ground.GRASS, (62, 98, 48), (70, 73, 80), (58, 61, 70), (200, 206, 212), (96, 100, 106), ground.EARTH, ground.CROPS,
    ((52, 55, 64), (66, 69, 78)), ((44, 86, 42), (58, 102, 42), (104, 148, 62)), 9,
)
DUSK = Light(  # among dark panels
    (31, 48, 39), (23, 36, 30), (38, 41, 49), (45, 48, 57), (116, 124, 138), (74, 80, 92), (74, 60, 48),
    ((58, 62, 40), (38, 60, 42), (56, 50, 40), (46, 66, 44)),
    ((41, 44, 52), (51, 54, 63)), ((35, 66, 52), (40, 76, 58), (46, 85, 63)), 0,
)
# fmt: on


class Overhead(NamedTuple):
    """A box on the sheet that looks down on the road. A wider road is drawn smaller."""

    box: Box
    road: Road
    camera: float  # [m] the x at its middle
    lanes: int = 2
    light: Light = DUSK

    @property
    def metre(self) -> float:
        """The length of a metre on the sheet [units]."""
        paved = self.lanes * self.road.lane_width + 2 * self.road.shoulder
        return min(_PAVED * self.box.height / paved, _LARGEST)

    @property
    def reach(self) -> float:
        """How far it sees either side of the camera [m]."""
        return self.box.width / 2 / self.metre

    def place(self, x: float, y: float) -> Point:
        (middle, level), metre = self.box.centre, self.metre
        return middle + (x - self.camera) * metre, level - (y - (self.lanes - 1) * self.road.lane_width / 2) * metre


def bush(rng: Random, light: Light) -> list[tuple[float, float, float, Colour]]:
    """Return a bush's discs: how far right and down each is and how large, in radii, and its colour."""
    leaf, lit = rng.choice(light.leaves[:2]), light.leaves[2]
    if not light.boughs:
        return [(0.25, 0.3, 1.0, light.shade), (0.0, 0.0, 1.0, leaf), (-0.2, -0.22, 0.62, lit)]
    turns = [tau * (step + rng.random() / 2) / light.boughs for step in range(light.boughs)]
    rim = [(0.6 * cos(turn), 0.6 * sin(turn), rng.uniform(0.32, 0.46)) for turn in turns]
    boughs = [*rim, (0.0, 0.0, 0.62), *((0.45 * x - 0.1, 0.45 * y - 0.1, 0.7 * size) for x, y, size in rim[::2])]
    return [(x + 0.25, y + 0.3, size, light.shade) for x, y, size in boughs] + [
        (x, y, size, mix(leaf, lit, round(4 * min(max(0.7 - hypot(x + 0.3, y + 0.3) / 1.4, 0.0), 1.0)) / 4))
        for x, y, size in boughs
    ]


def draw_road(canvas: Canvas, view: Overhead) -> None:
    """The country reaches as far up and down as the canvas may be drawn on."""
    band, clip, metre = canvas.pixels(view.box), canvas.surface.get_clip(), view.metre * canvas.scale
    rect = pygame.Rect(band.left, clip.top, band.width, max(clip.height, 1))
    tile = _tile(view.road, view.lanes, view.light, metre, rect.height, band.top + band.height / 2 - rect.top)
    shift = round((view.camera - view.reach) % _TILE * metre)
    for left in range(rect.left - shift, rect.right, tile.get_width()):
        canvas.surface.blit(tile, (left, rect.top))


def draw_marks(canvas: Canvas, view: Overhead, marks: list[Mark]) -> None:
    for points, colour, width, dots, tint in marks:
        outline = (points * (view.metre, -view.metre) + view.place(0.0, 0.0)).clip(-_FARTHEST, _FARTHEST)
        if outline[:, 0].max() < view.box.x or outline[:, 0].min() > view.box.right:
            continue
        if tint:
            gfxdraw.filled_polygon(canvas.surface, (outline[:-1] * canvas.scale).round().tolist(), tint)
        if width:
            canvas.stroke(outline, colour, width)
        for x, y in outline.tolist() if dots else ():
            canvas.dot((x, y), dots, colour)


@lru_cache(maxsize=4)
def _tile(road: Road, lanes: int, light: Light, metre: float, height: int, middle: float) -> pygame.Surface:
    """metre is in pixels, and middle is the row of the road's."""
    width = max(round(_TILE * metre), 1)
    tile = pygame.Surface((width, height))
    tile.fill(light.grass)
    rng, edge = Random(4), lanes * road.lane_width / 2
    rail = edge + road.shoulder

    def band(colour: tuple[int, int, int], y: float, thickness: float, x: float = 0.0, length: float = _TILE) -> None:
        top = round(middle - (y + thickness / 2) * metre)
        rect = pygame.Rect(round(x * metre), top, max(round(length * metre), 1), max(round(thickness * metre), 1))
        tile.fill(colour, rect.clip(tile.get_rect()))

    def plant(rng: Random, x: float, y: float, radius: float) -> None:
        for right, down, share, colour in bush(rng, light):
            image = disc(max(round(radius * share * metre), 1), colour)
            for lap in (-_TILE, 0.0, _TILE):
                centre = (round((x + lap + right * radius) * metre), round(middle + (y + down * radius) * metre))
                tile.blit(image, image.get_rect(center=centre))

    country, hedges = Random(5), []
    for row in range(ceil(max(middle, height - middle) / metre / _FIELD)):
        for side in (-1, 1):
            inner, x = rail + _VERGE + _FIELD * row, 0.0
            for length in country.sample((40.0, 60.0, 80.0), 3):
                crop = country.choice(light.crops)
                band(crop, side * (inner + _FIELD / 2), _FIELD - 2, x + 1, length - 2)
                for furrow in range(2, int(_FIELD) - 1):
                    band(mix(crop, light.shade, 0.22), side * (inner + furrow), 0.2, x + 1, length - 2)
                x += length
            hedges += [(country.uniform(0, _TILE), side * (inner + country.random())) for _ in range(16)]
    for x, y in hedges:
        plant(country, x, y, country.choice((1.4, 1.9, 2.4)))
    for _ in range(84):
        radius = rng.uniform(0.7, 1.5)
        x, y = rng.uniform(0, _TILE), rng.choice((-1, 1)) * (rail + CLEARED + 1.3 * radius + rng.uniform(0, 1.6))
        plant(rng, x, y, radius)

    band(light.shoulder, 0.0, 2 * rail)
    band(light.asphalt, 0.0, 2 * edge)
    for _ in range(210 * lanes):  # Streaks in the asphalt, which give the eye something to measure speed by.
        shade = rng.choice(light.streaks)
        band(shade, rng.uniform(-edge, edge), 0.07, rng.uniform(0, _TILE - 3), rng.uniform(0.5, 3.0))
    for side in (-1, 1):
        band(PAINT, side * edge, 0.15)
        for post in range(0, int(_TILE), 4):
            band(light.post, side * (rail + 0.25), 0.3, post, 0.25)
        band(light.rail, side * (rail + 0.1), 0.2)
        for lamp in range(15 + 8 * side, int(_TILE), 30):
            band(light.post, side * (rail + 0.2), 1.3, lamp, 0.18)
            band(_LAMP, side * (rail - 0.55), 0.4, lamp - 0.2, 0.6)
    for line in range(1, lanes):
        for dash in range(0, int(_TILE), 10):
            band(PAINT, line * road.lane_width - edge, 0.15, dash, 3.3)
    return tile
