"""Draws one vehicle: face by face when it is near, and from a kept picture when it is far."""

from functools import lru_cache
from math import cos, hypot, sin
from typing import NamedTuple

import numpy as np
import pygame
from pygame import gfxdraw

from game.ui.drawing.cast import Car, livery
from game.ui.drawing.detail import Detail
from game.ui.theme import Colour
from game.ui.views.perspective.backdrop import washed
from game.ui.views.perspective.camera import Camera, Numbers, haze_at
from game.ui.views.perspective.models import SUN, colours_of, model_of

_SCALES = (5, 8, 12, 18, 27, 40)  # [pixels/m] of kept pictures. Any larger, and a car is drawn face by face.
_FINER = 2  # They are painted this much larger, and shrunk.
_CAST = 1.0  # [m] by which a shadow may reach beyond a car
_SPECK = 3.0  # [pixels] A face of less area is left out.
_YAW_STEP, _HAZE_STEPS = 0.12, 40  # [rad]
_SHADOW, _BENEATH = (10, 14, 24, 105), (30, 33, 40)
_GLOWS = {"brake": (255, 60, 40), "left": (255, 190, 40), "right": (255, 190, 40)}

Place = tuple[float, float, float]  # [m], [m], [rad] x, y and heading


class _Look(NamedTuple):
    shape: str
    length: float  # [m]
    width: float  # [m]
    paint: Colour
    lit: frozenset[str]


class _Outline(NamedTuple):
    faces: list[int]  # those that can be seen, in the order of the model
    pixels: Numbers  # their corners, then six for the shadow and four for the dark beneath the car


def _look(car: Car) -> _Look:
    body = car.body
    shape, paint = livery(body.name, body.length)
    return _Look(shape, body.length, body.width, paint, _lit(car.braking, car.signal))


@lru_cache
def _lit(braking: bool, signal: int) -> frozenset[str]:
    return frozenset(["brake"] * braking + ["left"] * (signal > 0) + ["right"] * (signal < 0))


def height_of(car: Car) -> float:
    return model_of(*_look(car)[:3]).height


def draw_vehicle(surface: pygame.Surface, camera: Camera, car: Car, detail: Detail, opaque: float = 1.0) -> None:
    body, look = car.body, _look(car)
    depth, left = camera.relative(body.x, body.y)
    if depth > 1.6 * body.length and camera.focal / depth < _SCALES[-1]:
        _draw_far(surface, camera, look, body[:3], (depth, left), opaque)
        return
    outline, metre = _outline(camera, look, body[:3]), camera.focal / max(depth, 0.5 * body.length)
    if opaque == 1.0:
        _paint(surface, look, outline, metre, detail.smooth)
        return
    corner, far_corner = outline.pixels.min(axis=0), outline.pixels.max(axis=0)
    if area := pygame.Rect(*corner, *(far_corner - corner + 2)).clip(surface.get_rect()):
        before = surface.subsurface(area).copy()
        _paint(surface, look, outline, metre, False)
        before.set_alpha(round(255 * (1 - opaque)))
        surface.blit(before, area)


@lru_cache(maxsize=256)
def _shadow(shape: str, length: float, width: float) -> Numbers:
    x, y = length / 2, width / 2
    ahead, aside = -min(0.6 * model_of(shape, length, width).height, 1.5) * SUN[:2] / SUN[2]
    x, y = x - 0.15, y - 0.05
    shadow = [(-x, -y), (x, -y), (x, y), (x + ahead, y + aside), (x + ahead, aside - y), (ahead - x, aside - y)]
    beneath = [(-x, y), (x, y), (x, -y), (-x, -y)]
    return np.array([(*corner, 0.0) for corner in shadow + beneath])


def _outline(camera: Camera, look: _Look, place: Place) -> _Outline:
    (x, y, theta), model = place, model_of(*look[:3])
    cosine, sine, ahead, aside = cos(theta), sin(theta), camera.x - x, camera.y - y
    eye = (ahead * cosine + aside * sine, aside * cosine - ahead * sine, camera.height)
    # A face's area in the picture is its own, times the eye's height over its plane, times focal² / distance³.
    seen = (model.normals @ eye - model.offsets) * model.areas > _SPECK * hypot(*eye) ** 3 / camera.focal**2
    along, across, z = np.concatenate([model.points[seen.repeat(model.corners)], _shadow(*look[:3])]).T
    near = camera.near_for(abs(aside) - look.width / 2 - _CAST - abs(sine) * look.length / 2, model.height)
    pixels = camera.project(x + along * cosine - across * sine, y + along * sine + across * cosine, z, near)
    faces = seen.nonzero()[0].tolist()
    if model.cab and eye[0] < look.length / 2 - 2.3:  # From behind, the cab goes before the trailer.
        trailer = sum(face < model.cab for face in faces)
        split = int(model.corners[faces[:trailer]].sum())
        faces, pixels[:-10] = faces[trailer:] + faces[:trailer], np.roll(pixels[:-10], -split, axis=0)
    return _Outline(faces, pixels)


def _paint(surface: pygame.Surface, look: _Look, outline: _Outline, metre: float, smooth: bool) -> None:
    """metre is in pixels."""
    model, colours = model_of(*look[:3]), colours_of(look.shape, look.length, look.paint, look.lit)
    pixels = list(zip(*(outline.pixels.T + 0.5).astype(int).tolist(), strict=True))
    fill, edge, last, glows = pygame.draw.polygon, gfxdraw.aapolygon, 0, []
    if surface.get_flags() & pygame.SRCALPHA:
        fill(surface, _SHADOW, pixels[-10:-4])
    else:
        gfxdraw.filled_polygon(surface, pixels[-10:-4], _SHADOW)
    fill(surface, _BENEATH, pixels[-4:])
    for face, count in zip(outline.faces, model.corners[outline.faces].tolist(), strict=True):
        corners = pixels[last : (last := last + count)]
        fill(surface, colours[face], corners)
        if smooth:
            edge(surface, corners, colours[face])
        if look.lit and model.lamps.get(face) in look.lit:
            glows.append((_GLOWS[model.lamps[face]], corners[0], corners[2]))
    for colour, (left, top), (right, bottom) in glows:
        glow = _glow(colour, 2 * round(0.2 * min(metre, 200.0)) + 2)
        surface.blit(glow, glow.get_rect(center=((left + right) // 2, (top + bottom) // 2)))


@lru_cache(maxsize=128)
def _glow(colour: Colour, radius: int) -> pygame.Surface:
    image = pygame.Surface((2 * radius, 2 * radius), pygame.SRCALPHA)
    image.fill(colour)
    out = np.hypot(*np.meshgrid(*[np.linspace(-1, 1, 2 * radius)] * 2))
    pygame.surfarray.pixels_alpha(image)[:] = 210 * np.clip(1 - out, 0, 1) ** 1.7
    return image


def _draw_far(
    surface: pygame.Surface, camera: Camera, look: _Look, place: Place, seen_at: tuple[float, float], opaque: float
) -> None:
    """seen_at is its depth, and how far to the left it is. A picture serves until its outline is a pixel out."""
    depth, metre = seen_at[0], camera.focal / seen_at[0]
    scale = next(each for each in _SCALES if each > metre)
    # A turn of the camera moves the picture, and hardly changes it.
    yaw = _YAW_STEP * round(camera.yaw / _YAW_STEP)
    ahead, aside = place[0] - camera.x, place[1] - camera.y
    distance, left = ahead * cos(yaw) + aside * sin(yaw), aside * cos(yaw) - ahead * sin(yaw)
    step = 2.0 / scale / max(look.length, 4.0)  # [rad]
    nearness = step / (camera.height + 0.5 * look.length)  # [1/m]
    picture, (across, down) = _picture(
        look,
        1.0 / (nearness * max(round(1.0 / distance / nearness), 0.5)),
        step * round(left / distance / step),
        step * round(place[2] / step) - yaw,
        camera.height,
        camera.mirrored,
        _FINER * scale,
    )
    shrink = metre / (_FINER * scale)
    width, height = max(round(picture.get_width() * shrink), 1), max(round(picture.get_height() * shrink), 1)
    image = _shrunk(picture, width, height, round(_HAZE_STEPS * haze_at(depth)))
    image.set_alpha(round(255 * opaque))
    x, y = camera.pixel(*seen_at)
    surface.blit(image, (round(x - across * width), round(y - down * height)))


@lru_cache(maxsize=256)
def _shrunk(picture: pygame.Surface, width: int, height: int, haze: int) -> pygame.Surface:
    return washed(pygame.transform.smoothscale(picture, (width, height)), haze / _HAZE_STEPS)


@lru_cache(maxsize=512)
def _picture(
    look: _Look, depth: float, slope: float, turn: float, height: float, mirrored: bool, metre: int
) -> tuple[pygame.Surface, tuple[float, float]]:
    """Return it with the place of the ground under the car's middle, in shares of its width and height."""
    camera = Camera(0.0, 0.0, height, 0.0, metre * depth, (10**4, 10**4), 0.0, mirrored)
    faces, pixels = _outline(camera, look, (depth, slope * depth, turn))
    room = 0.25 * metre if look.lit else 1.0  # for the lamps' glow
    corner = pixels.min(axis=0) - room
    size = np.ceil(pixels.max(axis=0) + room - corner)
    image = pygame.Surface(size.tolist(), pygame.SRCALPHA)
    image.fill((60, 64, 72, 0))
    _paint(image, look, _Outline(faces, pixels - corner), metre, False)
    across, down = ((camera.pixel(depth, slope * depth) - corner) / size).tolist()
    return image, (across, down)
