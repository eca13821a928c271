"""The four cars, with their lamps, and markers for those off screen."""

from functools import cache, lru_cache
from math import degrees

import pygame

from controllers.settings import Vehicle
from controllers.vehicle import VehicleState
from game.places import ASSETS
from game.sim.frame import Frame
from game.ui import fonts, theme
from game.ui.canvas import Canvas, disc
from game.ui.drawing.road import UNITS_PER_METRE, View
from game.ui.widgets import pill

_COLOURS = {"C": theme.GREEN, "1": theme.GREEN, "H": theme.RED, "U": theme.STEEL}
_BRAKING = -0.6  # [m/s²]
_BLINK = 0.7  # [s]
_FINER = 2  # Sprites are drawn this much larger, and shrunk as they are turned.


def draw_cars(canvas: Canvas, view: View, vehicle: Vehicle, frame: Frame) -> None:
    lit = frame.t % _BLINK < 0.6 * _BLINK
    steer = frame.device_input.steer if frame.device_input else frame.human.v * frame.human.theta / 5.0
    cars = (
        ("U", frame.slow, 0.0, 0),
        ("1", frame.partner, frame.partner_control.accel, 0),
        ("C", frame.merger, frame.merger_control.accel, int(frame.t_f is None)),
        ("H", frame.human, frame.human_control.accel, (steer > 0.3) - (steer < -0.3)),
    )
    for name, car, accel, signal in cars:
        x, y = view.place(car.x, car.y)
        reach = vehicle.length / 2 * UNITS_PER_METRE
        if view.box.x - reach < x < view.box.right + reach:
            size = _size(canvas, vehicle)
            canvas.image(_turned(name, size, accel < _BRAKING, signal * lit, _angle(car)), (x, y))
        else:
            away = f"{name}  {abs(car.x - frame.human.x):.0f} m"
            pill(canvas, f"◀ {away}" if x < view.box.x else f"{away} ▶", (x, y), theme.BACKGROUND, 13, _COLOURS[name])


def draw_ghost(canvas: Canvas, view: View, vehicle: Vehicle, car: VehicleState) -> None:
    """Draw the H of another round, see-through."""
    x, y = view.place(car.x, car.y)
    if view.box.x - 100 < x < view.box.right + 100:
        image = _turned("H", _size(canvas, vehicle), False, 0, _angle(car)).copy()
        image.fill((255, 255, 255, 90), special_flags=pygame.BLEND_RGBA_MULT)
        canvas.image(image, (x, y))
        canvas.text("ghost", (x, y + 24), 12, theme.MUTED, "centre")


def _size(canvas: Canvas, vehicle: Vehicle) -> tuple[int, int]:
    metre = _FINER * UNITS_PER_METRE * canvas.scale
    return max(round(vehicle.length * metre), 8), max(round(vehicle.width * metre), 8)


def _angle(car: VehicleState) -> float:
    return round(2 * degrees(car.theta)) / 2


@cache
def _layer(name: str) -> pygame.Surface:
    return pygame.image.load(ASSETS / f"car-{name}.png")


@lru_cache(maxsize=256)
def _turned(name: str, size: tuple[int, int], braking: bool, signal: int, angle: float) -> pygame.Surface:
    return pygame.transform.rotozoom(_sprite(name, size, braking, signal), angle, 1 / _FINER)


@lru_cache(maxsize=32)
def _sprite(name: str, size: tuple[int, int], braking: bool, signal: int) -> pygame.Surface:
    """signal is 1 for left, −1 for right."""
    (length, width), margin = size, size[1] // 2
    body, trim = (pygame.transform.smoothscale(_layer(layer), size) for layer in ("body", "trim"))
    shadow = body.copy()
    shadow.fill((0, 0, 0, 90), special_flags=pygame.BLEND_RGBA_MULT)
    body.fill((*_COLOURS[name], 255), special_flags=pygame.BLEND_RGBA_MULT)
    sprite = pygame.Surface((length + 2 * margin, width + 2 * margin), pygame.SRCALPHA)
    sprite.blit(shadow, (margin + width // 10, margin + width // 8))
    sprite.blit(body, (margin, margin))
    sprite.blit(trim, (margin, margin))

    def stamp(image: pygame.Surface, along: float, across: float) -> None:
        sprite.blit(image, image.get_rect(center=(round(margin + along * length), round(margin + across * width))))

    def lamp(colour: theme.Colour, along: float, across: float) -> None:
        for share, alpha in ((0.36, 45), (0.25, 80), (0.13, 255)):
            glow = disc(max(round(share * width), 1), colour).copy()
            glow.fill((255, 255, 255, alpha), special_flags=pygame.BLEND_RGBA_MULT)
            stamp(glow, along, across)

    stamp(fonts.rendered(name, round(0.52 * width), theme.BACKGROUND, True), 0.445, 0.5)
    for across in (0.2, 0.8) * braking:
        lamp((255, 48, 40), 0.02, across)
    for along in (0.06, 0.92) * abs(signal):
        lamp((255, 190, 40), along, 0.5 - 0.45 * signal)
    return sprite
