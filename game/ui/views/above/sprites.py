"""Images of cars and trucks, at any size and angle, with their lamps."""

from functools import cache, lru_cache
from typing import NamedTuple

import pygame

from controllers.bodies import Body
from game.places import ASSETS
from game.ui import fonts, theme
from game.ui.canvas import disc
from game.ui.drawing.cast import ROLE_COLOURS, livery
from game.ui.theme import Colour

_LAYERS = {"saloon": "trim", "estate": "estate", "tall": "estate", "truck": "truck"}
_GLASS, _TRAILER, _RIB = (20, 28, 40), (196, 201, 210), (172, 178, 190)
_FINER = 2  # Sprites are drawn this much larger, and shrunk as they are turned.


class Look(NamedTuple):
    shape: str  # "trim" for a saloon, "estate" or "truck"
    colour: Colour
    letter: str
    size: tuple[int, int]  # [pixels]


def look_of(body: Body, metre: float) -> Look:
    """metre is in pixels."""
    size = max(round(_FINER * body.length * metre), 8), max(round(_FINER * body.width * metre), 8)
    shape, paint = livery(body.name, body.length)
    return Look(_LAYERS[shape], paint, body.name if body.name in ROLE_COLOURS else "", size)


@lru_cache(maxsize=512)
def turned(look: Look, braking: bool, signal: int, angle: float) -> pygame.Surface:
    """signal is 1 for left, −1 for right. angle is in degrees."""
    return pygame.transform.rotozoom(_sprite(look, braking, signal), angle, 1 / _FINER)


@cache
def _layer(name: str) -> pygame.Surface:
    return pygame.image.load(ASSETS / f"car-{name}.png")


def _car(look: Look) -> pygame.Surface:
    body, trim = (pygame.transform.smoothscale(_layer(layer), look.size) for layer in ("body", look.shape))
    body.fill((*look.colour, 255), special_flags=pygame.BLEND_RGBA_MULT)
    body.blit(trim, (0, 0))
    return body


def _truck(look: Look) -> pygame.Surface:
    """The cab keeps its shape, and the trailer takes what length is left."""
    (length, width), image = look.size, pygame.Surface(look.size, pygame.SRCALPHA)
    cab = min(0.9 * width, length / 3)

    def part(colour: Colour, x: float, long: float, inset: float, round_by: float = 0.0) -> None:
        rect = pygame.Rect(round(x), round(inset * width), max(round(long), 1), round((1 - 2 * inset) * width))
        pygame.draw.rect(image, colour, rect, border_radius=round(round_by * width))

    part(_GLASS, length - 1.3 * cab, cab, 0.3)
    part(look.colour, length - cab, cab, 0.03, 0.18)
    part(_GLASS, length - 0.36 * cab, 0.22 * cab, 0.13, 0.08)
    part(_TRAILER, 0, length - 1.12 * cab, 0.0, 0.05)
    for rib in range(width // 3, round(length - 1.25 * cab), width // 3):
        part(_RIB, rib, width / 20, 0.08)
    part(look.colour, 0.2 * width, length - 1.12 * cab - 0.4 * width, 0.42)
    return image


@lru_cache(maxsize=160)
def _sprite(look: Look, braking: bool, signal: int) -> pygame.Surface:
    (length, width), margin = look.size, look.size[1] // 2
    body = _truck(look) if look.shape == "truck" else _car(look)
    shadow = body.copy()
    shadow.fill((0, 0, 0, 90), special_flags=pygame.BLEND_RGBA_MULT)
    sprite = pygame.Surface((length + 2 * margin, width + 2 * margin), pygame.SRCALPHA)
    sprite.blit(shadow, (margin + width // 10, margin + width // 8))
    sprite.blit(body, (margin, margin))

    def stamp(image: pygame.Surface, along: float, across: float) -> None:
        sprite.blit(image, image.get_rect(center=(round(margin + along * length), round(margin + across * width))))

    def lamp(colour: Colour, along: float, across: float) -> None:
        for share, alpha in ((0.36, 45), (0.25, 80), (0.13, 255)):
            glow = disc(max(round(share * width), 1), colour).copy()
            glow.fill((255, 255, 255, alpha), special_flags=pygame.BLEND_RGBA_MULT)
            stamp(glow, along, across)

    if look.letter:
        stamp(fonts.rendered(look.letter, round(0.52 * width), theme.BACKGROUND, True), 0.445, 0.5)
    for across in (0.2, 0.8) * braking:
        lamp((255, 48, 40), 0.02, across)
    for along in (0.06, 0.92) * abs(signal):
        lamp((255, 190, 40), along, 0.5 - 0.45 * signal)
    return sprite
