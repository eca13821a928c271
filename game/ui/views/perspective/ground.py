"""All that lies flat: fields, asphalt, paint, and the marks that explain the merge."""

from collections.abc import Sequence
from functools import lru_cache
from math import ceil, floor, sqrt
from random import Random

import numpy as np
import pygame
from pygame import gfxdraw

from controllers.road import Roadway
from game.ui.canvas import Canvas
from game.ui.drawing.detail import Detail
from game.ui.drawing.marks import Mark
from game.ui.drawing.sites import SLIP_ROAD, Site, sites_between
from game.ui.theme import Colour, mix
from game.ui.views.perspective.backdrop import draw_haze
from game.ui.views.perspective.camera import Camera, Numbers

GRASS, ASPHALT, PAINT = (92, 132, 62), (72, 75, 83), (236, 238, 234)

_MOWN, _GRAVEL, _SHOULDER, _WORN, _EARTH = (98, 139, 65), (136, 132, 112), (83, 85, 91), (68, 71, 79), (128, 102, 74)
_CROPS = ((176, 164, 88), (74, 116, 56), (122, 150, 70), (198, 184, 96), (104, 142, 72), (134, 116, 82))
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
    beds = ((_GRAVEL, shoulder + 0.7), (_SHOULDER, shoulder), (ASPHALT, 0.0))
    _fill(surface, camera, [(colour, (first, last, low - out, high + out)) for colour, out in beds])
    if detail.scenery:
        tracks = [roadway.centre(lane) + side for lane in range(roadway.lanes) for side in (-0.8, 0.8)]
        _fill(surface, camera, [(_WORN, (first, last, y - 0.3, y + 0.3)) for y in tracks], smooth=False)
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
    first, last = camera.stretch(min(_legible(camera, 3.0), 130.0))
    shapes = []
    for x in range(12 * floor(first / 12), ceil(last), 12):
        fading = min(abs(x - camera.x) / (last - first - 6.0), 1.0) ** 2
        shapes.append((mix(_MOWN, GRASS, fading), (float(x), x + 6.0, low - 24.0, high + 24.0)))
    first, last = camera.stretch(1200.0)
    for number in range(floor(first / _FIELD), ceil(last / _FIELD)):
        for kind, inner, outer in ((number * 5, low - 26.0, low - 260.0), (number + 2, high + 26.0, high + 260.0)):
            shapes.append((_CROPS[kind % len(_CROPS)], (number * _FIELD, (number + 1) * _FIELD - 6, inner, outer)))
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
        for shade in (-9, 10) * round(4 * (high - low))
    ]
    return np.array(rows)


def _draw_patches(surface: pygame.Surface, camera: Camera, roadway: Roadway) -> None:
    """Streaks in the asphalt give the eye something close by to measure speed with."""
    x, length, y, width, shade = _patches(*roadway.edges).T
    reach = _legible(camera, 0.45)
    away = ((x - camera.x) * camera.facing) % _PATCHES
    seen, x = away < reach, camera.x + away * camera.facing
    outlines = _corners(camera, np.column_stack([x, x + length * camera.facing, y, y + width])[seen])
    colours = (shade * (1 - away / reach))[seen, None] + mix(ASPHALT, _WORN, 0.4)
    for colour, outline in zip(colours.astype(int).tolist(), outlines.tolist(), strict=True):
        pygame.draw.polygon(surface, colour, outline)


def _draw_dashes(surface: pygame.Surface, camera: Camera, roadway: Roadway) -> None:
    """Far off they fade into a faint line, as they do for the eye."""
    lines = [roadway.centre(lane) + roadway.lane_width / 2 for lane in range(roadway.lanes - 1)]
    if not lines:
        return
    reach, faint = 1.3 * _legible(camera, _DASH), mix(ASPHALT, PAINT, 0.2)
    ends = camera.x + camera.facing * reach * np.array([0.45, 0.75, 20.0])
    for start, middle, end in camera.project(*np.meshgrid(ends, lines)).tolist():
        pygame.draw.aaline(surface, mix(ASPHALT, faint, 0.5), start, middle)
        pygame.draw.aaline(surface, faint, middle, end)
    first, last = camera.stretch(reach)
    starts = [_DASH_PITCH * step for step in range(ceil(first / _DASH_PITCH), ceil(last / _DASH_PITCH))]
    dashes = np.array([(x, x + _DASH, y - 0.07, y + 0.07) for x in starts for y in lines]).reshape(-1, 4)
    outlines = _corners(camera, dashes)
    exact, whole = iter(outlines.tolist()), iter((outlines + 0.5).tolist())
    for x in starts:
        colour = mix(PAINT, faint, min(abs(x - camera.x) / reach, 1.0))
        for _ in lines:
            pygame.draw.polygon(surface, colour, next(whole))
            pygame.draw.aalines(surface, colour, True, next(exact))


def _draw_site(surface: pygame.Surface, camera: Camera, site: Site) -> None:
    first, last = camera.stretch(_END)
    start, end, half = max(site.closure.start, first), min(site.closure.end, last), site.half
    bands = [(_EARTH, 0.3 - half, half - 0.3), *((mix(_EARTH, ASPHALT, 0.3), out, out + 0.35) for out in (-0.9, 0.5))]
    if site.ramp:
        bands = [
            (GRASS, 0.25 - half, site.rail + 0.9),
            (_GRAVEL, -half, 0.8 - half),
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
