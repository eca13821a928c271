"""The scrolling road, and the one mapping from metres to the sheet."""

from functools import lru_cache
from random import Random
from typing import NamedTuple

import pygame

from controllers.settings import Road
from game.ui.canvas import WIDTH, Box, Canvas, Point, disc

UNITS_PER_METRE = 16.0

_TILE = 180.0  # [m] after which the scenery repeats
_GRASS, _SHADE, _SHOULDER, _ASPHALT = (31, 48, 39), (23, 36, 30), (38, 41, 49), (45, 48, 57)
_LEAVES = ((35, 66, 52), (40, 76, 58), (46, 85, 63))
_PAINT, _RAIL, _POST = (222, 228, 236), (116, 124, 138), (74, 80, 92)


class View(NamedTuple):
    """A box on the sheet that looks down on the road."""

    box: Box
    road: Road
    camera: float  # [m] the x at its middle

    def place(self, x: float, y: float) -> Point:
        middle, level = self.box.centre
        return (middle + (x - self.camera) * UNITS_PER_METRE, level - (y - self.road.lane_width / 2) * UNITS_PER_METRE)


def draw_road(canvas: Canvas, view: View) -> None:
    rect = canvas.pixels(view.box)
    tile = _tile(view.road, canvas.scale, rect.height)
    shift = round((view.camera * UNITS_PER_METRE - WIDTH / 2) * canvas.scale) % tile.get_width()
    canvas.surface.blit(tile, rect, (shift, 0, rect.width, rect.height))
    canvas.surface.blit(tile, (rect.left + tile.get_width() - shift, rect.top))


@lru_cache(maxsize=3)
def _tile(road: Road, scale: float, height: int) -> pygame.Surface:
    metre = UNITS_PER_METRE * scale
    width, middle = round(_TILE * metre), height / 2
    tile = pygame.Surface((width, height))
    tile.fill(_GRASS)
    rng, edge, rail = Random(4), road.lane_width, road.lane_width + road.shoulder

    def band(colour: tuple[int, int, int], y: float, thickness: float, x: float = 0.0, length: float = _TILE) -> None:
        top = round(middle - (y + thickness / 2) * metre)
        tile.fill(colour, (round(x * metre), top, max(round(length * metre), 1), max(round(thickness * metre), 1)))

    for _ in range(84):
        radius = rng.uniform(0.7, 1.5)
        x, y = rng.uniform(0, _TILE), rng.choice((-1, 1)) * (rail + 0.5 + radius + rng.uniform(0, 2.2))
        crown = ((0.25, 0.3, 1.0, _SHADE), (0.0, 0.0, 1.0, rng.choice(_LEAVES[:2])), (-0.2, -0.22, 0.62, _LEAVES[2]))
        for right, down, share, colour in crown:
            image = disc(max(round(radius * share * metre), 1), colour)
            for lap in (-_TILE, 0.0, _TILE):
                centre = (round((x + lap + right * radius) * metre), round(middle + (y + down * radius) * metre))
                tile.blit(image, image.get_rect(center=centre))

    band(_SHOULDER, 0.0, 2 * rail)
    band(_ASPHALT, 0.0, 2 * edge)
    for _ in range(420):  # Streaks in the asphalt, which give the eye something to measure speed by.
        shade = rng.choice(((41, 44, 52), (51, 54, 63)))
        band(shade, rng.uniform(-edge, edge), 0.07, rng.uniform(0, _TILE - 3), rng.uniform(0.5, 3.0))
    for side in (-1, 1):
        band(_PAINT, side * edge, 0.15)
        for post in range(0, int(_TILE), 4):
            band(_POST, side * (rail + 0.25), 0.3, post, 0.25)
        band(_RAIL, side * (rail + 0.1), 0.2)
    for dash in range(0, int(_TILE), 10):
        band(_PAINT, 0.0, 0.15, dash, 3.3)
    return tile
