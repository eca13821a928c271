"""All that lies flat: fields, asphalt, paint, and the marks that explain the merge."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import cycle
from math import ceil, floor, sqrt
from random import Random

import numpy as np
import pygame
from pygame import gfxdraw

from controllers.road import Roadway
from game.ui.canvas import Canvas, hairlines
from game.ui.drawing.detail import Detail
from game.ui.drawing.marks import Mark
from game.ui.drawing.sites import SLIP_ROAD, Site, sites_between
from game.ui.theme import Colour, mix
from game.ui.views.perspective.backdrop import draw_haze
from game.ui.views.perspective.camera import Camera, Numbers

GRASS, ASPHALT, PAINT = (92, 132, 62), (72, 75, 83), (236, 238, 234)

MOWN, GRAVEL, SHOULDER, EARTH = (98, 139, 65), (136, 132, 112), (83, 85, 91), (128, 102, 74)
CROPS = ((176, 164, 88), (74, 116, 56), (122, 150, 70), (198, 184, 96), (104, 142, 72), (134, 116, 82))
_END = 3000.0  # [m] The haze has hidden the road by here.
_DASH, _DASH_PITCH = 3.3, 10.0  # [m]
_FIELD, _PATCHES = 170.0, 90.0  # [m] the length of a field, and that after which the asphalt's patches repeat

Rectangle = tuple[float, float, float, float]  # [m] from x to x, and from y to y


def draw_ground(
    canvas: Canvas, camera: Camera, roadway: Roadway, shoulder: float, marks: list[Mark], detail: Detail
) -> None:
    surface, (low, high), (first, last) = canvas.surface, roadway.edges, camera.stretch(_END)
    surface.fill(GRASS, (0, round(camera.horizon), *camera.size))
    if detail.scenery:
        _fill(surface, camera, _fields(camera, low - shoulder, high + shoulder), smooth=False)
    beds = [
        (colour, (first, last, edge + side * (inner - 0.05), edge + side * outer))
        for colour, inner, outer in ((GRAVEL, shoulder, shoulder + 0.7), (SHOULDER, 0.0, shoulder))
        for side, edge in ((-1, low), (1, high))
    ]
    _fill(surface, camera, beds[:2], smooth=detail.scenery)
    _fill(surface, camera, [*beds[2:], (ASPHALT, (first, last, low, high))], smooth=False)
    if detail.scenery:
        _draw_patches(surface, camera, roadway)
    outlines = [camera.project(mark.points[:, 0], mark.points[:, 1]) for mark in marks]
    for mark, outline in zip(marks, outlines, strict=True):
        if mark.tint:  # Mixed with the asphalt and laid under the paint, which is far quicker than blending.
            pygame.draw.polygon(surface, mix(ASPHALT, mark.colour, 1.7 * mark.tint[3] / 255), outline.tolist())
    _fill(surface, camera, [(PAINT, (first, last, y - 0.075, y + 0.075)) for y in (low, high)])
    _draw_dashes(surface, camera, roadway)
    for site in sites_between(roadway, shoulder, *camera.stretch(900.0)):
        _draw_site(surface, camera, site)
    draw_haze(surface, camera)
    for mark, outline in zip(marks, outlines, strict=True):
        _draw_mark(canvas, camera, mark, outline)


def _draw_mark(canvas: Canvas, camera: Camera, mark: Mark, outline: Numbers) -> None:
    depths = camera.depths(mark.points[:, 0], mark.points[:, 1])
    if depths.max() < camera.nearest_ground or depths.min() > 250.0:
        return
    if mark.width:
        thinner = min(max(camera.focal / max(depths.min(), 1.0) / 25.0 / canvas.scale, 0.4), 1.2)
        canvas.stroke(outline / canvas.scale, mark.colour, mark.width * thinner)
    if mark.dots:
        for (x, y), depth in zip((outline / canvas.scale).tolist(), depths.tolist(), strict=True):
            if depth > camera.nearest_ground:
                canvas.dot((x, y), mark.dots * min(camera.focal / depth / 40.0 / canvas.scale, 1.6), mark.colour)


def _corners(camera: Camera, rectangles: Numbers) -> Numbers:
    return camera.project(rectangles[:, (0, 1, 1, 0)], rectangles[:, (2, 2, 3, 3)])


def _fill(
    surface: pygame.Surface, camera: Camera, shapes: Sequence[tuple[Colour, Rectangle]], *, smooth: bool = True
) -> None:
    outlines = _corners(camera, np.array([rectangle for _, rectangle in shapes])).round().astype(int).tolist()
    for (colour, _), outline in zip(shapes, outlines, strict=True):
        pygame.draw.polygon(surface, colour, outline)
        if smooth:
            gfxdraw.aapolygon(surface, outline, colour)


def _fields(camera: Camera, low: float, high: float) -> list[tuple[Colour, Rectangle]]:
    """Return the stripes that a mower left on the verges, and the crops beyond."""
    first, last = camera.stretch(min(_legible(camera, 3.0), 100.0))
    shapes = []
    for x in range(12 * floor(first / 12), ceil(last), 12):
        fading = min(abs(x - camera.x) / (last - first - 6.0), 1.0) ** 2
        colour = mix(MOWN, GRASS, fading)
        shapes += [(colour, (float(x), x + 6.0, y, y + 24.0)) for y in (low - 24.0, high)]
    first, last = camera.stretch(1200.0)
    for number in range(floor(first / _FIELD), ceil(last / _FIELD)):
        for kind, inner, outer in ((number * 5, low - 26.0, low - 260.0), (number + 2, high + 26.0, high + 260.0)):
            shapes.append((CROPS[kind % len(CROPS)], (number * _FIELD, (number + 1) * _FIELD - 6, inner, outer)))
    return shapes


def _legible(camera: Camera, length: float) -> float:
    """Return the distance at which so long a piece of the road is one pixel tall. Beyond it, it would flicker."""
    return sqrt(camera.focal * camera.height * length)


@lru_cache(maxsize=4)
def _patches(low: float, high: float) -> Numbers:
    """Return rows of x, length, y, width and shade."""
    rng = Random(2)
    rows = [
        (rng.uniform(0, _PATCHES), rng.uniform(0.8, 3.5), rng.uniform(low, high), rng.uniform(0.03, 0.1), shade)
        for shade in (-11, 12) * min(round(4 * (high - low)), 44)
    ]
    return np.array(rows)


def _draw_patches(surface: pygame.Surface, camera: Camera, roadway: Roadway) -> None:
    """Streaks in the asphalt give the eye something close by to measure speed with."""
    x, length, y, width, shade = _patches(*roadway.edges).T
    reach = _legible(camera, 0.45)
    away = ((x - camera.x) * camera.facing) % _PATCHES
    seen, x = away < reach, camera.x + away * camera.facing
    outlines = _corners(camera, np.column_stack([x, x + length * camera.facing, y, y + width])[seen])
    colours = (shade * (1 - away / reach))[seen, None] + ASPHALT
    for colour, outline in zip(colours.astype(int).tolist(), outlines.tolist(), strict=True):
        pygame.draw.polygon(surface, colour, outline)


def _draw_dashes(surface: pygame.Surface, camera: Camera, roadway: Roadway) -> None:
    """Far off they fade into a faint line, as they do for the eye."""
    lines = [roadway.centre(lane) + roadway.lane_width / 2 for lane in range(roadway.lanes - 1)]
    if not lines:
        return
    reach, faint = 1.1 * _legible(camera, _DASH), mix(ASPHALT, PAINT, 0.2)
    ends = camera.x + camera.facing * reach * np.array([[0.45, 0.75], [0.75, 20.0]] * len(lines))
    hairlines(surface, cycle((mix(ASPHALT, faint, 0.5), faint)), camera.project(ends, np.repeat(lines, 2)[:, None]))
    first, last = camera.stretch(reach)
    starts = [_DASH_PITCH * step for step in range(ceil(first / _DASH_PITCH), ceil(last / _DASH_PITCH))]
    dashes = np.array([(x, x + _DASH, y - 0.07, y + 0.07) for x in starts for y in lines]).reshape(-1, 4)
    outlines = _corners(camera, dashes)
    shades = [mix(PAINT, faint, min(abs(x - camera.x) / reach, 1.0)) for x in starts]
    colours = [shade for shade in shades for _ in lines]
    for colour, outline in zip(colours, (outlines + 0.5).tolist(), strict=True):
        pygame.draw.polygon(surface, colour, outline)
    hairlines(surface, colours, outlines, closed=True)


def _draw_site(surface: pygame.Surface, camera: Camera, site: Site) -> None:
    first, last = camera.stretch(_END)
    start, end, half = max(site.closure.start, first), min(site.closure.end, last), site.half
    bands = [(EARTH, 0.3 - half, half - 0.3), *((mix(EARTH, ASPHALT, 0.3), out, out + 0.35) for out in (-0.9, 0.5))]
    if site.ramp:
        bands = [
            (GRASS, 0.25 - half, site.rail + 0.9),
            (GRAVEL, -half, 0.8 - half),
            (PAINT, -0.08 - half, 0.08 - half),
        ]
    if start < end:
        _fill(surface, camera, [(colour, (start, end, site.y(inner), site.y(outer))) for colour, inner, outer in bands])
    if abs(site.closure.start - 60.0 - camera.x) < 260.0:
        _draw_shapes(surface, camera, site.approach(PAINT, mix(ASPHALT, PAINT, 0.75)), _legible(camera, 12.0))
    if site.ramp and abs(site.closure.end - SLIP_ROAD - camera.x) < 900.0:
        _draw_shapes(surface, camera, site.slip_road(ASPHALT, PAINT), _END)


def _draw_shapes(surface: pygame.Surface, camera: Camera, shapes: list[tuple[Colour, Numbers]], reach: float) -> None:
    """Each fades into the asphalt towards the end of its reach."""
    corners = np.concatenate([points for _, points in shapes])
    pixels = camera.project(corners[:, 0], corners[:, 1]).round().astype(int).tolist()
    depths, at = camera.depths(corners[:, 0], corners[:, 1]).tolist(), 0
    for colour, points in shapes:
        outline, depth = pixels[at : at + len(points)], max(depths[at : at + len(points)])
        at += len(points)
        if camera.nearest_ground < depth < reach:
            faded = mix(colour, ASPHALT, (depth / reach) ** 2)
            pygame.draw.polygon(surface, faded, outline)
            gfxdraw.aapolygon(surface, outline, faded)
