"""What stands beside the road: trees, lamps and rails. Each has a fixed place, so they pass at the true speed."""

from functools import lru_cache
from itertools import pairwise
from math import ceil
from random import Random

import numpy as np
import pygame
from pygame import gfxdraw

from controllers.road import FAR, Roadway
from game.ui.drawing.detail import Detail
from game.ui.drawing.sites import SLIP_ROAD, Site, sites_between
from game.ui.theme import mix
from game.ui.views.perspective import props
from game.ui.views.perspective.camera import HAZE, Camera, Numbers, hazed
from game.ui.views.perspective.ground import GRASS

_WOOD = 1100.0  # [m] after which the trees repeat
_TREES: tuple[tuple[props.Prop, float], ...] = (  # each with its height [m]
    ((props.broadleaf, (0, 420, 410)), 9.5),
    ((props.broadleaf, (1, 460, 420)), 7.5),
    ((props.broadleaf, (3, 220, 450)), 12.0),
    ((props.conifer, (0,)), 11.0),
    ((props.broadleaf, (4, 760, 508)), 2.2),
)
_POST_PITCH, _LAMP_PITCH = 4.0, 60.0  # [m]
_POST, _POLE = (96, 100, 106), (132, 140, 150)
_BEAM = (((150, 157, 165), 0.44, 0.76), ((206, 212, 218), 0.67, 0.76), ((112, 119, 128), 0.55, 0.61))  # from z to z
_JOINTS = (25.0, 50.0, 80.0, 115.0, 155.0, 200.0, 260.0, 340.0, 450.0, 600.0)  # [m] Each length has its own haze.
_LAMP = np.array([(0.1, 0), (0.05, 8.2), (-0.3, 8.9), (-2.5, 9.25), (-2.5, 9.05), (-1.7, 8.98), (-0.36, 8.78), (-0.06, 8.16), (-0.1, 0)])  # fmt: skip  # noqa: E501

Rail = tuple[float, float, float, float]  # [m] from (x, y) to (x, y), with x growing


@lru_cache(maxsize=1)
def _wood() -> Numbers:
    """Return rows of x, side, distance from the rail, and kind. They grow in copses, with open country between."""
    rng, rows = Random(7), []
    for side in (-1, 1):
        x = 0.0
        while x < _WOOD:
            usual = rng.randrange(4)
            for _ in range(rng.randint(2, 6)):
                x += rng.uniform(6, 15)
                rows.append((x, side, rng.uniform(9, 22), usual if rng.random() < 0.7 else rng.randrange(4)))
            x += rng.uniform(10, 60)
        rows += [(rng.uniform(0, _WOOD), side, rng.uniform(3.5, 9), 4) for _ in range(24)]
        rows += [(rng.uniform(0, _WOOD), side, rng.uniform(30, 150), rng.randrange(4)) for _ in range(40)]
    return np.array(rows)


def draw_trees(surface: pygame.Surface, camera: Camera, roadway: Roadway, shoulder: float, detail: Detail) -> None:
    x, side, out, kind = (_wood() if detail.scenery else _wood()[::3]).T
    (low, high), reach = roadway.edges, min(0.55 * camera.focal, 300.0 if camera.mirrored else 520.0)
    x = camera.x + camera.facing * (((x - camera.x) * camera.facing + 30.0) % _WOOD - 30.0)
    y = np.where(side > 0, high, low) + side * (shoulder + out)
    depth = camera.depths(x, y)
    feet = camera.project(x, y, near=1.0)
    beyond = abs(feet[:, 0] - camera.size[0] / 2) - camera.size[0] / 2
    seen = (depth > 2.0) & (depth < reach) & (beyond * depth < 5.0 * camera.focal)
    for site in sites_between(roadway, shoulder, *camera.stretch(reach + 2 * SLIP_ROAD)):
        if site.ramp:
            seen &= (side != site.side) | (abs(site.closure.end - SLIP_ROAD - x) > SLIP_ROAD + 5.0)
    order = np.flatnonzero(seen)[np.argsort(-depth[seen])]
    for foot, away, which in zip(feet[order].tolist(), depth[order].tolist(), kind[order].tolist(), strict=True):
        prop, height = _TREES[int(which)]
        props.stand(surface, prop, foot, height * camera.focal / away, away, reach)


@lru_cache(maxsize=4)
def _rails(roadway: Roadway, shoulder: float) -> list[Rail]:
    """Where a ramp is closed its rail comes in to the next lane, and where it opens one follows the slip road."""
    rails = []
    for side, edge in zip((-1, 1), roadway.edges, strict=True):
        x, y = -FAR, edge + side * (shoulder + 0.1)
        sites = (Site(roadway, shoulder, each) for each in sorted(roadway.closed, key=lambda each: each.start))
        for site in (each for each in sites if each.ramp and each.side == side):
            (_, start, end), inner = site.closure, site.y(0.35 - site.half)
            bent = min(start + 14.0, end)
            rails += [(x, y, start, y), (start, y, bent, inner), (bent, inner, end, inner)]
            rails += [(*a, *b) for b, a in pairwise(site.bend(site.rail + 0.1)[::3].tolist())]
            x = end
        rails.append((x, y, FAR, y))
    return [rail for rail in rails if rail[0] < rail[2]]


def draw_rails(surface: pygame.Surface, camera: Camera, roadway: Roadway, shoulder: float, detail: Detail) -> None:
    first, last = camera.stretch(_JOINTS[-1])
    seen = [rail for rail in _rails(roadway, shoulder) if rail[0] < last and rail[2] > first]
    for rail in sorted(seen, key=lambda rail: -abs(rail[1] + rail[3] - 2 * camera.y)):
        _draw_rail(surface, camera, rail, max(rail[0], first), min(rail[2], last), detail)


def _draw_rail(surface: pygame.Surface, camera: Camera, rail: Rail, first: float, last: float, detail: Detail) -> None:
    x0, y0, x1, y1 = rail
    slope, near = (y1 - y0) / (x1 - x0), camera.near_for(min(abs(y0 - camera.y), abs(y1 - camera.y)))
    reach = 0.1 * camera.focal  # [m] where a post is a pixel wide
    begin, end = camera.stretch(reach)
    steps = ceil(max(first, begin) / _POST_PITCH), ceil(min(last, end) / _POST_PITCH)
    xs: Numbers = np.arange(*steps, dtype=np.float64) * _POST_PITCH
    if len(xs):
        ys = y0 + slope * (xs - x0)
        for (x, y), depth in zip(
            camera.project(xs, ys, near=near).tolist(), camera.depths(xs, ys).tolist(), strict=True
        ):
            if depth > near and 0 < x < camera.size[0]:
                metre, colour = camera.focal / depth, mix(_POST, hazed(GRASS, depth), min(depth / reach, 1.0) ** 2)
                post = pygame.Rect(x - 0.05 * metre, y - 0.6 * metre, 0.1 * metre + 1, 0.6 * metre + 1)
                pygame.draw.rect(surface, colour, post)
    joints = (camera.x + camera.facing * each for each in _JOINTS[:: 2 if camera.mirrored else 1])
    xs = np.array(sorted([first, last, *(x for x in joints if first < x < last)]))
    xs = np.broadcast_to(xs, (2 * len(_BEAM), len(xs)))
    heights = np.array([z for _, *edges in _BEAM for z in edges])[:, None]
    rows = camera.project(xs, y0 + slope * (xs - x0), heights, near).round().astype(int).tolist()
    for piece, (start, stop) in enumerate(pairwise(xs[0].tolist())):
        away = abs((start + stop) / 2 - camera.x)
        for band, (colour, _, _) in enumerate(_BEAM[: 3 if away < reach and detail.scenery else 1]):
            outline = rows[2 * band][piece : piece + 2] + rows[2 * band + 1][piece : piece + 2][::-1]
            pygame.draw.polygon(surface, shade := hazed(colour, away), outline)
            if detail.smooth:
                gfxdraw.aapolygon(surface, outline, shade)


def draw_lamps(surface: pygame.Surface, camera: Camera, roadway: Roadway, shoulder: float) -> None:
    """They stand on the two sides by turns."""
    reach, pitch = 0.3 * camera.focal, _LAMP_PITCH / 2
    first, last = camera.stretch(reach)
    mouths = [site for site in sites_between(roadway, shoulder, first, last + SLIP_ROAD) if site.ramp]
    for step in range(ceil(first / pitch), ceil(last / pitch))[:: -camera.facing]:
        x, side = step * pitch, 1 if step % 2 else -1
        y = roadway.edges[side > 0] + side * (shoulder + 0.7)
        depth, left = camera.relative(x, y)
        if depth < 1.5 or any(site.side == side and 0 < site.closure.end - x < SLIP_ROAD for site in mouths):
            continue
        across = side * camera.facing * (1 if camera.mirrored else -1)
        outline = _LAMP * (across * camera.focal / depth, -camera.focal / depth) + camera.pixel(depth, left)
        if abs(outline[0, 0]) < 3 * camera.size[0]:
            colour = mix(_POLE, HAZE, min(depth / reach, 1.0))
            if depth < 0.45 * reach:  # Farther off, its outline alone is as wide as it is.
                pygame.draw.polygon(surface, colour, (outline + 0.5).tolist())
            pygame.draw.aalines(surface, colour, False, outline.tolist())
