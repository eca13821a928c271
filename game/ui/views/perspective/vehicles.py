"""Draws one vehicle: face by face when it is near, and from a kept picture when it is far."""

from functools import lru_cache
from math import cos, exp, log, sin
from typing import NamedTuple

import numpy as np
import pygame
from pygame import gfxdraw

from game.drivers.traffic.generating import VIEW
from game.ui.drawing.cast import Car, livery
from game.ui.drawing.detail import Detail
from game.ui.theme import Colour
from game.ui.views.perspective.camera import HAZE, NEAR, Camera, Numbers, haze_at
from game.ui.views.perspective.models import SUN, colours_of, model_of

_FAR = 46.0  # [pixels/m] Any smaller, and it is drawn from a kept picture.
_FADING = 60.0  # [m] before the distance at which traffic may appear
_DEPTH_STEP = 0.04  # of the depth, between kept pictures
_SHADOW = (10, 14, 24, 105)
_GLOWS = {"brake": (255, 60, 40), "left": (255, 190, 40), "right": (255, 190, 40)}


class _Look(NamedTuple):
    shape: str
    length: float  # [m]
    width: float  # [m]
    paint: Colour
    lit: frozenset[str]


def _look(car: Car) -> _Look:
    shape, paint = livery(car.body)
    lit = ["brake"] * car.braking + ["left"] * (car.signal > 0) + ["right"] * (car.signal < 0)
    return _Look(shape, car.body.length, car.body.width, paint, frozenset(lit))


def height_of(car: Car) -> float:
    return model_of(livery(car.body)[0], car.body.length, car.body.width).height


def draw_vehicle(surface: pygame.Surface, camera: Camera, car: Car, detail: Detail, solid: float = 1.0) -> None:
    """solid is 1 for opaque."""
    body, look = car.body, _look(car)
    depth, left = camera.relative(body.x, body.y)
    solid *= min((VIEW - 5.0 - depth) / _FADING, 1.0)
    if solid <= 0.0:
        return
    if depth > 1.6 * body.length and camera.focal / depth < _FAR:
        _draw_far(surface, camera, look, (depth, left, body.theta - camera.yaw), solid)
        return
    outline = _project(camera, look, body.x, body.y, body.theta)
    if solid == 1.0:
        _paint(surface, camera, look, (body.x, body.y, body.theta), outline, detail.smooth)
        return
    corner, far_corner = outline.min(axis=0), outline.max(axis=0)
    area = pygame.Rect(*corner, *(far_corner - corner + 2)).clip(surface.get_rect())
    before = surface.subsurface(area).copy() if area else None
    _paint(surface, camera, look, (body.x, body.y, body.theta), outline, False)
    if before:
        before.set_alpha(round(255 * (1 - solid)))
        surface.blit(before, area)


@lru_cache(maxsize=256)
def _points(shape: str, length: float, width: float) -> Numbers:
    """Return rows of x, y and z: a model's points, then six for its shadow and four for the dark beneath it."""
    model, x, y = model_of(shape, length, width), length / 2, width / 2
    ahead, aside = -0.6 * model.height * SUN[:2] / SUN[2]
    shadow = [(-x, y), (x, y), (x + ahead, y + aside), (x + ahead, aside - y), (ahead - x, aside - y), (-x, -y)]
    beneath = [(0.25 - x, y - 0.08), (x - 0.25, y - 0.08), (x - 0.25, 0.08 - y), (0.25 - x, 0.08 - y)]
    return np.vstack([model.points, [(*corner, 0.0) for corner in shadow + beneath]]).T.copy()


def _project(camera: Camera, look: _Look, x: float, y: float, theta: float) -> Numbers:
    along, across, z = _points(*look[:3])
    cosine, sine = cos(theta), sin(theta)
    near = camera.near_for(max(abs(y - camera.y) - look.width, 0.0))
    return camera.project(x + along * cosine - across * sine, y + along * sine + across * cosine, z, max(near, NEAR))


def _paint(
    surface: pygame.Surface, camera: Camera, look: _Look, pose: tuple[float, float, float], at: Numbers, smooth: bool
) -> None:
    (x, y, theta), model = pose, model_of(*look[:3])
    ahead, aside = camera.x - x, camera.y - y
    eye = (ahead * cos(theta) + aside * sin(theta), aside * cos(theta) - ahead * sin(theta), camera.height)
    faces = np.flatnonzero(model.normals @ eye > model.offsets).tolist()
    if model.cab and eye[0] < look.length / 2 - 2.3:
        faces.sort(key=lambda face: face < model.cab)
    pixels, colours = (at + 0.5).astype(int).tolist(), colours_of(look.shape, look.length, look.paint, look.lit)
    if surface.get_flags() & pygame.SRCALPHA:
        pygame.draw.polygon(surface, _SHADOW, pixels[-10:-4])
    else:
        gfxdraw.filled_polygon(surface, pixels[-10:-4], _SHADOW)
    pygame.draw.polygon(surface, (22, 24, 30), pixels[-4:])
    spans, fill, edge = model.spans, pygame.draw.polygon, gfxdraw.aapolygon
    for face in faces:
        first, last = spans[face]
        fill(surface, colours[face], outline := pixels[first:last])
        if smooth:
            edge(surface, outline, colours[face])
    for kind, face in model.lamps if look.lit else ():
        if kind in look.lit and face in faces:
            first, last = spans[face]
            along, across, _ = model.points[first].tolist()
            depth, _ = camera.relative(x + along * cos(theta) - across * sin(theta), y + along * sin(theta))
            if depth > 1.5:
                glow = _glow(_GLOWS[kind], 2 * round(0.2 * camera.focal / depth) + 2)
                surface.blit(glow, glow.get_rect(center=at[first:last].mean(axis=0).tolist()))


@lru_cache(maxsize=128)
def _glow(colour: Colour, radius: int) -> pygame.Surface:
    image = pygame.Surface((2 * radius, 2 * radius), pygame.SRCALPHA)
    image.fill(colour)
    out = np.hypot(*np.meshgrid(*[np.linspace(-1, 1, 2 * radius)] * 2))
    pygame.surfarray.pixels_alpha(image)[:] = 210 * np.clip(1 - out, 0, 1) ** 1.7
    return image


def _draw_far(
    surface: pygame.Surface, camera: Camera, look: _Look, place: tuple[float, float, float], solid: float
) -> None:
    """A picture serves until the angle from which the car is seen has moved its outline by about a pixel."""
    (depth, left, turn), metre = place, camera.focal / place[0]
    fineness = 16 if metre < 9 else 32 if metre < 20 else 64  # [pixels/m]
    step = 2.0 / fineness / max(look.length, 4.0)
    kept_depth = exp(_DEPTH_STEP * round(log(depth) / _DEPTH_STEP))
    angles = step * round(left / depth / step), step * round(turn / step)
    picture, (across, down) = _picture(look, kept_depth, *angles, camera.height, camera.mirrored, fineness)
    shrink = metre / fineness
    image = _shrunk(picture, max(round(picture.get_width() * shrink), 1), max(round(picture.get_height() * shrink), 1))
    image.set_alpha(round(255 * solid))
    x, y = camera.pixel(depth, left)
    surface.blit(image, (round(x - across * image.get_width()), round(y - down * image.get_height())))


@lru_cache(maxsize=256)
def _shrunk(picture: pygame.Surface, width: int, height: int) -> pygame.Surface:
    return pygame.transform.smoothscale(picture, (width, height))


@lru_cache(maxsize=384)
def _picture(
    look: _Look, depth: float, slope: float, turn: float, height: float, mirrored: bool, fineness: int
) -> tuple[pygame.Surface, tuple[float, float]]:
    """Return it with the place of the ground under the car's middle, in shares of its width and height."""
    camera, pose = (
        Camera(0.0, 0.0, height, 0.0, fineness * depth, (10**6, 0), 0.0, mirrored),
        (depth, slope * depth, turn),
    )
    along, across, z = _points(*look[:3])
    depths = depth + along * cos(turn) - across * sin(turn)
    lefts = slope * depth + along * sin(turn) + across * cos(turn)
    outline = np.column_stack([lefts if mirrored else -lefts, height - z]) * (camera.focal / depths)[:, None]
    corner = outline.min(axis=0) - 0.25 * fineness  # with room for the lamps' glow
    size = np.ceil(outline.max(axis=0) + 0.25 * fineness - corner)
    image = pygame.Surface(size.tolist(), pygame.SRCALPHA)
    image.fill((60, 64, 72, 0))
    _paint(image, camera, look, pose, outline - corner, False)
    if (haze := haze_at(depth)) > 0.01:
        wash = pygame.Surface(image.get_size(), pygame.SRCALPHA)
        for colour, blend in (
            ([255 * (1 - haze)] * 3, pygame.BLEND_RGB_MULT),
            (np.multiply(HAZE, haze), pygame.BLEND_RGB_ADD),
        ):
            wash.fill([round(part) for part in colour])
            image.blit(wash, (0, 0), special_flags=blend)
    foot = np.array([pose[1] if mirrored else -pose[1], height]) * fineness
    across_share, down_share = ((foot - corner) / size).tolist()
    return image, (across_share, down_share)
