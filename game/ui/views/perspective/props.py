"""Flat pictures that stand upright and face the camera: trees, cones, barriers and signs. All are painted here."""

from collections.abc import Callable
from functools import cache, lru_cache
from math import cos, exp, log, sin, sqrt, tau
from random import Random

import pygame

from game.ui import fonts, theme
from game.ui.drawing.sites import ORANGE
from game.ui.theme import Colour, mix
from game.ui.views.perspective.backdrop import washed
from game.ui.views.perspective.camera import haze_at

Painter = Callable[..., pygame.Surface]
Prop = tuple[Painter, tuple[object, ...]]  # with its arguments

_TALL = 512  # [pixels] as painted
_FOOT = 0.97  # of the way down
_LARGEST_KEPT = 330  # [pixels]
_SIZE_STEP, _HAZE_STEPS = 0.014, 40
_WHITE, _STEEL, _BARK = (240, 240, 236), (128, 134, 142), (78, 60, 44)
_GREENS = (((24, 54, 30), (118, 164, 66)), ((28, 58, 26), (150, 172, 62)), ((18, 46, 36), (76, 128, 72)))


def stand(surface: pygame.Surface, prop: Prop, foot: list[float], height: float, depth: float, reach: float) -> None:
    """Draw a prop so many pixels tall. It fades in over the last third of its reach."""
    if height < 1.5 or height > 4 * surface.get_height():
        return
    if height > 1 / _SIZE_STEP:  # Large ones move too fast for the steps between sizes to show.
        height = exp(round(log(height) / _SIZE_STEP) * _SIZE_STEP)
    haze = round(_HAZE_STEPS * haze_at(depth))
    if height > _LARGEST_KEPT:
        _stand_close(surface, _sized(prop, _TALL, haze, 16), foot, height / _TALL)
        return
    solid = max(min(round(48 * (1 - depth / reach)), 16), 0)
    image = _sized(prop, round(height), haze, solid)
    surface.blit(image, (round(foot[0] - image.get_width() / 2), round(foot[1] - _FOOT * image.get_height())))


def _stand_close(surface: pygame.Surface, painted: pygame.Surface, foot: list[float], scale: float) -> None:
    """Enlarge only the part that is in the picture."""
    left, top = foot[0] - scale * painted.get_width() / 2, foot[1] - scale * _FOOT * _TALL
    width, height = surface.get_size()
    seen = pygame.Rect(-left / scale, -top / scale, width / scale + 2, height / scale + 2).clip(painted.get_rect())
    if seen:
        image = pygame.transform.scale(painted.subsurface(seen), (round(seen.w * scale), round(seen.h * scale)))
        surface.blit(image, (round(left + seen.x * scale), round(top + seen.y * scale)))


@lru_cache(maxsize=256)
def _halved(prop: Prop, times: int) -> pygame.Surface:
    if not times:
        return prop[0](*prop[1])
    larger = _halved(prop, times - 1)
    return pygame.transform.smoothscale(larger, (max(larger.get_width() // 2, 1), larger.get_height() // 2))


@lru_cache(maxsize=3000)
def _sized(prop: Prop, height: int, haze: int, solid: int) -> pygame.Surface:
    width = max(round(_halved(prop, 0).get_width() * height / _TALL), 1)
    image = pygame.transform.smoothscale(_halved(prop, max((_TALL // height).bit_length() - 1, 0)), (width, height))
    return washed(image, haze / _HAZE_STEPS, solid / 16)


def _blank(width: int, edge: Colour) -> pygame.Surface:
    """edge is the colour that shrinking blends into its outline."""
    image = pygame.Surface((width, _TALL), pygame.SRCALPHA)
    image.fill((*edge, 0))
    return image


def _planted(width: int, dark: Colour, trunk: int) -> pygame.Surface:
    image, middle = _blank(width, dark), width // 2
    pygame.draw.ellipse(image, (20, 40, 20, 90), (0.12 * width, 482, 0.86 * width, 30))
    for colour, left in ((_BARK, -trunk), (mix(_BARK, dark, 0.6), 0)) * bool(trunk):
        outline = [(left, 498), (trunk, 498), (trunk // 2, 250), (left // 2, 250)]
        pygame.draw.polygon(image, colour, [(middle + x, y) for x, y in outline])
    return image


@cache
def broadleaf(seed: int, width: int, crown: int) -> pygame.Surface:
    """crown is the row at which the leaves end: a bush's reach the ground."""
    rng, (dark, light) = Random(seed), _GREENS[seed % len(_GREENS)]
    image, bough = _planted(width, dark, 13 * (crown < 470)), 0.17 * min(width, crown)
    boughs = []
    for _ in range(46):
        angle, out = rng.uniform(0, tau), sqrt(rng.random())
        boughs.append((out * cos(angle), out * sin(angle)))
    for across, down in sorted(boughs, key=lambda each: -abs(each[0]) - abs(each[1] - 0.2)):
        x = width / 2 + across * (width / 2 - bough - 12) * (1 + 0.14 * min(down, 0.0))
        y = crown / 2 + down * (crown / 2 - bough - 10)
        pygame.draw.circle(image, mix(dark, light, 0.12), (x, y), 0.8 * bough)
        for _ in range(70):
            angle, out = rng.uniform(0, tau), sqrt(rng.random())
            right, below = out * cos(angle), out * sin(angle)
            lit = 0.42 - 0.16 * across - 0.24 * down - 0.12 * right - 0.24 * below + rng.uniform(-0.09, 0.09)
            leaf = mix(dark, light, min(max(lit, 0.0), 1.0))
            pygame.draw.circle(image, leaf, (x + bough * right, y + bough * below), rng.uniform(4, 9))
    return image


@cache
def conifer(seed: int) -> pygame.Surface:
    rng, (dark, light) = Random(seed), _GREENS[2]
    image = _planted(250, dark, 9)
    for y in range(432, 4, -3):
        for _ in range(5):
            out = rng.uniform(-1, 1)
            x = 125 + out * 0.25 * y * (0.72 + 0.28 * (y % 54) / 54)
            lit = 0.62 - 0.3 * out - 0.4 * (y % 54) / 54 * (1 - abs(out)) + rng.uniform(-0.2, 0.1)
            spray = [(x - 9 * out, y - 4), (x + 14 * out + 7, y + 24), (x + 14 * out - 7, y + 22)]
            pygame.draw.polygon(image, mix(dark, light, min(max(lit, 0.0), 1.0)), spray)
    return image


def cone() -> pygame.Surface:
    image = _blank(320, ORANGE)
    pygame.draw.rect(image, (38, 38, 42), (0, 456, 320, 56), border_radius=18)
    for colour, top, bottom in ((ORANGE, 0, 470), (_WHITE, 120, 200), (_WHITE, 280, 360)):
        for shade, left in ((0.0, -1.0), (0.22, 0.35)):
            corners = ((left, top), (1.0, top), (1.0, bottom), (left, bottom))
            outline = [(160 + side * (22 + 0.2 * y), y) for side, y in corners]
            pygame.draw.polygon(image, mix(colour, (60, 20, 10), shade), outline)
    return image


def barrier(width: int) -> pygame.Surface:
    """width is in the pixels of a picture 512 tall."""
    image = _blank(width, _STEEL)
    for x in (width // 10, width - width // 10):
        pygame.draw.rect(image, _STEEL, (x - 14, 60, 28, 440))
        pygame.draw.rect(image, (38, 38, 42), (x - 60, 476, 120, 36), border_radius=10)
        pygame.draw.circle(image, (255, 196, 40), (x, 40), 38)
    for top in (96, 280):
        image.fill(_WHITE, (0, top, width, 124))
        for x in range(-100, width, 220):
            stripe = [(x, top + 123), (x + 90, top), (x + 200, top), (x + 110, top + 123)]
            pygame.draw.polygon(image, (214, 40, 36), stripe)
    return image


def sign(words: str, distance: str, plate: Colour) -> pygame.Surface:
    """With no words, it is a sign's back."""
    image = _blank(520, _STEEL)
    for x in (110, 394):
        image.fill(_STEEL, (x, 200, 16, 312))
    pygame.draw.rect(image, plate if words else _STEEL, (0, 0, 520, 280), border_radius=24)
    if words:
        pygame.draw.rect(image, theme.BACKGROUND, (10, 10, 500, 260), 8, border_radius=18)
        for text, size, y in ((words, 64, 76), (distance, 112, 186)):
            line = fonts.rendered(text, size, theme.BACKGROUND, True)
            image.blit(line, line.get_rect(center=(260, y)))
    return image
