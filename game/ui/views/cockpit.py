"""The inside of the car. Its parts are placed in metres from the eye, so they are true at any field of view."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from math import cos, pi, sin

import numpy as np
import pygame
from pygame import gfxdraw

from game.ui import fonts, theme
from game.ui.canvas import Canvas, Point
from game.ui.theme import Colour, mix

_DASH, _DARK, _LINING, _LEATHER = (52, 55, 63), (17, 18, 22), (92, 94, 100), (30, 31, 36)
_MIDDLE = -0.36  # [m] the car's centre line, left of the eye
_WHEEL, _WHEEL_RADIUS = (0.6, 0.0, -0.345), 0.17  # [m]
_DIAL, _DIAL_RADIUS = (0.76, 0.0, -0.312), 0.058  # [m]
_TOP_SPEED, _SWEEP = 200, 1.3 * pi  # [km/h], [rad]
_BANDS = 14

Place = tuple[float, float, float]  # [m] ahead of the eye, left of it, and above it


class _Eye:
    def __init__(self, surface: pygame.Surface, focal: float, horizon: float) -> None:
        self.surface, self.focal, self._horizon = surface, focal, horizon

    def pixel(self, place: Place) -> Point:
        metre = self.focal / place[0]
        return self.surface.get_width() / 2 - place[1] * metre, self._horizon - place[2] * metre

    def shape(self, colour: Colour, places: Sequence[Place]) -> None:
        pygame.draw.polygon(self.surface, colour, [self.pixel(place) for place in places])

    def disc(self, colour: Colour, centre: Place, radius: float, thickness: float = 0.0) -> None:
        metre = self.focal / centre[0]
        width = max(round(thickness * metre), 1) if thickness else 0
        pygame.draw.circle(self.surface, colour, self.pixel(centre), radius * metre, width)


def _around(centre: Place, radius: float, angle: float) -> Place:
    """angle is from straight up, to the left."""
    return centre[0], centre[1] + radius * sin(angle), centre[2] + radius * cos(angle)


def _on_dial(speed: float) -> float:
    return _SWEEP * (0.5 - min(speed / _TOP_SPEED, 1.0))


def draw_cockpit(canvas: Canvas, focal: float, horizon: float, paint: Colour, speed: float, wheel: float) -> None:
    """speed is in m/s, and wheel from −1 to 1, left positive."""
    surface = canvas.surface
    surface.blits(_shell(surface.get_size(), round(focal), round(horizon), paint), False)
    eye, turn, needle = _Eye(surface, focal, horizon), 0.9 * wheel, _on_dial(3.6 * speed)

    def moving(colour: Colour, places: Sequence[Place]) -> None:
        outline = [(round(x), round(y)) for x, y in map(eye.pixel, places)]
        pygame.draw.polygon(surface, colour, outline)
        gfxdraw.aapolygon(surface, outline, colour)

    moving(
        theme.RED,
        [_around(_DIAL, 0.85 * _DIAL_RADIUS, needle), *(_around(_DIAL, 0.004, needle + each) for each in (2, -2))],
    )
    inner = _WHEEL_RADIUS - 0.027
    for spoke in (pi / 2, pi, -pi / 2):
        corners = ((0.05, 0.9), (inner + 0.006, 0.13), (inner + 0.006, -0.13), (0.05, -0.9))
        moving(_LEATHER, [_around(_WHEEL, radius, turn + spoke + off) for radius, off in corners])
    moving((38, 40, 46), [_around(_WHEEL, 0.056, step * pi / 12) for step in range(24)])
    stripe = ((inner, 0.03), (_WHEEL_RADIUS - 0.001, 0.03), (_WHEEL_RADIUS - 0.001, -0.03), (inner, -0.03))
    moving(paint, [_around(_WHEEL, radius, turn + off) for radius, off in stripe])


@lru_cache(maxsize=3)
def _shell(size: tuple[int, int], focal: int, horizon: int, paint: Colour) -> list[tuple[pygame.Surface, pygame.Rect]]:
    """Return what never moves, cut into pieces so that the glass between them costs nothing."""
    fine = 2 if size[0] * size[1] < 3_000_000 else 1
    large = pygame.Surface((fine * size[0], fine * size[1]), pygame.SRCALPHA)
    large.fill((*_DARK, 0))
    eye = _Eye(large, fine * focal, fine * horizon)
    _paint_body(eye, paint)
    _paint_dashboard(eye)
    image, pieces = pygame.transform.smoothscale(large, size), []
    rows = np.linspace(0, size[1], _BANDS + 1).astype(int).tolist()
    for top, bottom in pairwise(rows):
        for left, right in ((0, size[0] // 2), (size[0] // 2, size[0])):
            used = image.subsurface((left, top, right - left, bottom - top)).get_bounding_rect().move(left, top)
            if used:
                piece = image.subsurface(used).copy()
                if pygame.surfarray.array_alpha(piece).min() > 250:  # With nothing to blend, it is far quicker.
                    (solid := pygame.Surface(used.size)).blit(piece, (0, 0))
                    piece = solid
                pieces.append((piece, used))
    return pieces


def _across(ahead: float, up: float, half: float, bow: float, crown: float) -> list[Place]:
    """Return a line across the car from left to right, whose ends are nearer by bow and lower by crown."""
    return [(ahead - bow * u**2, _MIDDLE + half * u, up - crown * u**4) for u in np.linspace(1, -1, 41).tolist()]


def _paint_body(eye: _Eye, paint: Colour) -> None:
    cowl = _across(1.1, -0.275, 1.0, 0.14, 0.0)
    for step in range(12):  # The bonnet mirrors more of the sky towards its far edge.
        share = step / 11
        colour = mix(mix(paint, (214, 228, 246), 0.3), mix(paint, _DARK, 0.35), share**0.6)
        eye.shape(colour, _across(2.1 - 0.9 * share, -0.41 + 0.118 * share, 0.86 + 0.1 * share, 0.2, 0.05) + cowl[::-1])
    for side in (1, -1):

        def at(ahead: float, out: float, up: float, side: int = side) -> Place:
            return ahead, _MIDDLE + side * out, up

        eye.shape(_LEATHER, [at(1.0, 0.98, -0.25), at(0.1, 0.95, -0.2), at(0.1, 0.95, -0.9), at(1.0, 0.9, -1.5)])
        for colour, front, back in ((_DARK, 0.0, 1.0), (_LINING, 0.14, 0.86), (mix(_LINING, _DARK, 0.35), 0.55, 0.86)):
            foot, top = ([at(1.0 - 0.09 * u, 1.0, -0.3) for u in (front, back)],
                         [at(0.52 - 0.05 * u, 0.76, 0.25) for u in (back, front)])  # fmt: skip
            eye.shape(colour, foot + top)
    header = _across(0.58, 0.215, 0.8, 0.08, 0.012)
    for colour, lift in ((_DARK, 0.0), (mix(_LINING, _DARK, 0.3), 0.012), (_LINING, 0.05)):
        edge = [(ahead, left, up + lift) for ahead, left, up in header]
        eye.shape(
            colour, [(0.1, 0.44, 0.21 + lift), *edge, (0.1, -1.16, 0.21 + lift), (0.1, -1.16, 0.6), (0.1, 0.44, 0.6)]
        )


def _paint_dashboard(eye: _Eye) -> None:
    floor = [(0.3, _MIDDLE - 1.0, -1.2), (0.3, _MIDDLE + 1.0, -1.2)]
    eye.shape(_DARK, _across(1.1, -0.268, 1.02, 0.14, 0.0) + floor)
    for step in range(16):
        share = step / 15
        eye.shape(
            mix(_DASH, _LEATHER, share), _across(1.06 - 0.3 * share, -0.272 - 0.01 * share, 1.0, 0.12, 0.0) + floor
        )
    for colour, wide, tall in (((70, 73, 82), 0.2, 0.142), (_LEATHER, 0.198, 0.138), ((8, 9, 12), 0.178, 0.122)):
        arc = np.linspace(0, pi, 41).tolist()
        eye.shape(colour, [(0.75, wide * cos(angle), -0.36 + tall * abs(sin(angle)) ** 0.55) for angle in arc])
    eye.disc((120, 126, 138), _DIAL, _DIAL_RADIUS + 0.003, 0.002)
    for speed in range(0, _TOP_SPEED + 1, 10):
        inner, outer = (eye.pixel(_around(_DIAL, share * _DIAL_RADIUS, _on_dial(speed))) for share in (0.88, 0.98))
        pygame.draw.line(eye.surface, theme.TEXT, inner, outer, max(round(eye.focal / 600), 1))
        if speed % 40 == 0:
            figure = fonts.rendered(str(speed), round(0.0135 * eye.focal), theme.TEXT, False)
            eye.surface.blit(
                figure, figure.get_rect(center=eye.pixel(_around(_DIAL, 0.66 * _DIAL_RADIUS, _on_dial(speed))))
            )
    for colour, inset, thickness in (
        (_DARK, 0.0, 0.028),
        ((66, 68, 76), 0.002, 0.02),
        ((44, 46, 52), 0.006, 0.018),
        (_LEATHER, 0.013, 0.012),
    ):
        eye.disc(colour, _WHEEL, _WHEEL_RADIUS - inset, thickness)
