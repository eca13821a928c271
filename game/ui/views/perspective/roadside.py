"""What stands beside the road: trees, lamps and rails. Each has a fixed place, so they pass at the true speed."""

from functools import lru_cache
from itertools import pairwise
from math import ceil
from random import Random

import numpy as np
import pygame
from pygame import gfxdraw

from controllers.road import FAR, Roadway
from game.ui.canvas import hairlines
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
_TREES_SIGHT = 70.0  # times their height
_POST_PITCH, _LAMP_PITCH = 4.0, 60.0  # [m]
_POLE = (132, 140, 150)
_POSTS = [mix((96, 100, 106), hazed(GRASS, 5 * step), (step / 20) ** 2) for step in range(20)]  # from near to far
_BEAM = (((150, 157, 165), 0.44, 0.76), ((206, 212, 218), 0.67, 0.76), ((112, 119, 128), 0.55, 0.61))  # from z to z
_JOINTS = (45.0, 90.0, 150.0, 230.0, 350.0)  # [m] Each length has its own haze.
_RAILS_SIGHT = 600.0  # [m]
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
        rows += [(rng.uniform(0, _WOOD), side, rng.uniform(3.5, 9), 4) for _ in range(18)]
        rows += [(rng.uniform(0, _WOOD), side, rng.uniform(30, 150), rng.randrange(4)) for _ in range(26)]
    return np.array(rows)


def draw_trees(surface: pygame.Surface, camera: Camera, roadway: Roadway, shoulder: float, detail: Detail) -> None:
    x, side, out, kind = _wood()[:: detail.thinning].T
    (low, high), reach = roadway.edges, min(0.55 * camera.focal, 170.0 if camera.mirrored else 420.0)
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
        if away < (sight := min(reach, _TREES_SIGHT * height)):
            props.stand(surface, prop, foot, height * camera.focal / away, away, sight)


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
    first, last = camera.stretch(_RAILS_SIGHT)
    seen = [rail for rail in _rails(roadway, shoulder) if rail[0] < last and rail[2] > first]
    for rail in sorted(seen, key=lambda rail: -abs(rail[1] + rail[3] - 2 * camera.y)):
        _draw_rail(surface, camera, rail, max(rail[0], first), min(rail[2], last), detail)


def _draw_rail(surface: pygame.Surface, camera: Camera, rail: Rail, first: float, last: float, detail: Detail) -> None:
    x0, y0, x1, y1 = rail
    slope, near = (y1 - y0) / (x1 - x0), camera.near_for(min(abs(y0 - camera.y), abs(y1 - camera.y)), 0.8)
    reach = 0.1 * camera.focal  # [m] where a post is a pixel wide
    begin, end = camera.stretch(reach)
    posts = range(ceil(max(first, begin) / _POST_PITCH), ceil(min(last, end) / _POST_PITCH))
    joints = (camera.x + camera.facing * each for each in _JOINTS[:: 1 if detail.scenery else 2])
    ends = sorted([first, last, *(x for x in joints if first < x < last)])
    xs = np.array([*ends, *(_POST_PITCH * post for post in posts)])
    # Each foot's row says how large a metre is there, and so where all that is above it goes.
    feet = [
        (x, y, (y - camera.horizon) / camera.height)
        for x, y in camera.project(xs, y0 + slope * (xs - x0), near=near).tolist()
    ]
    for x, y, metre in feet[len(ends) :]:
        if 0 < x < camera.size[0]:
            colour = _POSTS[min(int(camera.focal / metre / reach * len(_POSTS)), len(_POSTS) - 1)]
            pygame.draw.rect(surface, colour, (x - 0.05 * metre, y - 0.6 * metre, 0.1 * metre + 1, 0.6 * metre + 1))
    for (start, stop), ((xa, ya, a), (xb, yb, b)) in zip(pairwise(ends), pairwise(feet), strict=False):
        away, columns = round(abs((start + stop) / 2 - camera.x)), (round(xa), round(xb), round(xb), round(xa))
        if max(xa, xb) < 0 or min(xa, xb) > camera.size[0]:
            continue
        for colour, low, high in _BEAM[: 3 if away < reach else 1]:
            rows = (round(ya - low * a), round(yb - low * b), round(yb - high * b), round(ya - high * a))
            outline = list(zip(columns, rows, strict=True))
            pygame.draw.polygon(surface, shade := hazed(colour, away), outline)
            if detail.scenery:
                gfxdraw.aapolygon(surface, outline, shade)


def draw_lamps(surface: pygame.Surface, camera: Camera, roadway: Roadway, shoulder: float) -> None:
    """They stand on the two sides by turns."""
    reach, pitch = 0.25 * camera.focal, _LAMP_PITCH / 2
    first, last = camera.stretch(reach)
    mouths = [site for site in sites_between(roadway, shoulder, first, last + SLIP_ROAD) if site.ramp]
    lamps = []
    for step in range(ceil(first / pitch), ceil(last / pitch))[:: -camera.facing]:
        x, side = step * pitch, 1 if step % 2 else -1
        depth, left = camera.relative(x, roadway.edges[side > 0] + side * (shoulder + 0.7))
        if depth < 1.5 or any(site.side == side and 0 < site.closure.end - x < SLIP_ROAD for site in mouths):
            continue
        metre, foot = camera.focal / depth, camera.pixel(depth, left)
        if -3 * metre < foot[0] < camera.size[0] + 3 * metre:
            lamps.append((depth, side * camera.facing * (metre if camera.mirrored else -metre), -metre, *foot))
    rows = np.array(lamps).reshape(-1, 1, 5)
    outlines = _LAMP * rows[..., 1:3] + rows[..., 3:]
    colours = [mix(_POLE, HAZE, min(depth / reach, 1.0)) for depth, *_ in lamps]
    for (depth, *_), colour, outline in zip(lamps, colours, outlines, strict=True):
        if depth < 0.45 * reach:  # Farther off, its outline alone is as wide as it is.
            pygame.draw.polygon(surface, colour, (outline + 0.5).tolist())
    hairlines(surface, colours, outlines)
