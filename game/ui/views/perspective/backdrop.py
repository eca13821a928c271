"""What never comes nearer: the sky, the hills, and the haze over the ground. Each is painted once for a camera."""

from functools import lru_cache
from math import ceil, remainder, tan, tau

import numpy as np
import pygame
from pygame import gfxdraw

from game.ui.theme import mix
from game.ui.views.perspective.camera import HAZE, Camera, Numbers, haze_at

_SKY = ((0.0, HAZE), (0.05, (184, 208, 232)), (0.16, (126, 174, 228)), (0.34, (74, 134, 212)), (0.9, (44, 96, 184)))
_HILLS = ((0.062, 3.0, (164, 187, 212)), (0.036, 5.0, (156, 183, 194)), (0.016, 9.0, (158, 184, 178)))
_TURN = 0.5  # the tangent of the widest yaw
_CLOUD_GRAIN = 0.005  # [rad] between the points at which clouds are worked out


def draw_sky(surface: pygame.Surface, camera: Camera) -> None:
    tall = camera.size[1] // 2 + 2  # The horizon moves as the car pitches, but is never lower than this.
    sky = _sky(camera.size[0], tall, round(camera.focal), camera.facing)
    turned = camera.focal * min(max(tan(remainder(camera.yaw, tau / 2)), -_TURN), _TURN)
    left = (camera.size[0] - sky.get_width()) / 2 + (-turned if camera.mirrored else turned)
    surface.blit(sky, (round(left), round(camera.horizon) - tall))


def draw_haze(surface: pygame.Surface, camera: Camera) -> None:
    """Lay it over all that is flat on the ground."""
    surface.blit(_haze(camera.size[0], round(camera.focal * camera.height)), (0, round(camera.horizon) - 1))


def washed(image: pygame.Surface, haze: float, opaque: float = 1.0) -> pygame.Surface:
    """Lay a share of haze over an image, in place. Blitting a wash is far quicker than filling with one."""
    if haze or opaque < 1.0:
        wash = pygame.Surface(image.get_size(), pygame.SRCALPHA)
        wash.fill((*[round(255 * (1 - haze))] * 3, round(255 * opaque)))
        image.blit(wash, (0, 0), special_flags=pygame.BLEND_RGBA_MULT)
        wash.fill((*mix((0, 0, 0), HAZE, haze), 0))
        image.blit(wash, (0, 0), special_flags=pygame.BLEND_RGBA_ADD)
    return image


@lru_cache(maxsize=8)
def _haze(width: int, depth_of_first_row: int) -> pygame.Surface:
    column = pygame.Surface((1, max(depth_of_first_row // 18, 2)), pygame.SRCALPHA)
    for row in range(column.get_height()):
        column.set_at((0, row), (*HAZE, round(255 * haze_at(depth_of_first_row / max(row - 0.5, 0.01)))))
    return pygame.transform.scale(column, (width, column.get_height()))


def _noise(u: Numbers, v: Numbers, seed: int) -> Numbers:
    """Return smooth noise about 0.5, with finer noise laid over it."""
    lattice, total = np.random.default_rng(seed).random((64, 64)), np.zeros(np.broadcast(u, v).shape)
    for octave in range(5):
        (i, s), (j, t) = np.divmod(u * 2**octave + 7 * octave, 1.0), np.divmod(v * 2**octave, 1.0)
        a, b, s, t = i.astype(int) % 64, j.astype(int) % 64, s * s * (3 - 2 * s), t * t * (3 - 2 * t)
        low = lattice[a, b] * (1 - s) + lattice[(a + 1) % 64, b] * s
        high = lattice[a, (b + 1) % 64] * (1 - s) + lattice[(a + 1) % 64, (b + 1) % 64] * s
        total += (low * (1 - t) + high * t) / 2**octave
    return total / 1.9375


@lru_cache(maxsize=8)
def _sky(width: int, height: int, focal: int, facing: int) -> pygame.Surface:
    width, focal = width + 2 * ceil(_TURN * focal) + 2, max(focal, 1)
    coarse = max(round(_CLOUD_GRAIN * focal), 2)
    across = np.linspace(-width / 2, width / 2, width // coarse + 2)[:, None] / focal
    up = np.linspace(height, 0, height // coarse + 2)[None, :] / focal
    levels = [level for level, _ in _SKY]
    blue = np.stack([np.interp(up, levels, [colour[part] for _, colour in _SKY]) for part in range(3)], axis=-1)
    # The clouds lie in a sheet overhead, so they flatten and crowd towards the horizon.
    cloud, above = (_noise(1.5 * across / (up + 0.16), 1.1 / (up + lift), 5 + facing) for lift in (0.16, 0.172))
    cover = (np.clip((cloud - 0.54) / 0.14, 0, 1) * np.clip(up / 0.09, 0, 0.92))[..., None]
    white = 252 - np.clip((above - 0.58) / 0.2, 0, 1)[..., None] * (52, 42, 26)
    sky = pygame.Surface((len(across), up.size), depth=32)
    pygame.surfarray.blit_array(sky, (blue + (white - blue) * cover).astype(np.uint8))
    sky = pygame.transform.smoothscale(sky, (width, height))
    columns = np.linspace(0, width, 400)
    for number, (tallest, frequency, colour) in enumerate(_HILLS):
        ridge = _noise(frequency * (columns - width / 2) / focal, np.zeros(1), 11 + number + 3 * facing)
        rows = height - focal * tallest * np.clip(2.2 * ridge - 0.45, 0.05, None)
        outline = [(0, height), *np.column_stack([columns, rows]).round().astype(int).tolist(), (width, height)]
        gfxdraw.filled_polygon(sky, outline, colour)
        gfxdraw.aapolygon(sky, outline, colour)
    mist = ceil(0.014 * focal)
    for row in range(mist):
        gfxdraw.hline(sky, 0, width, height - 1 - row, (*HAZE, round(255 * (1 - row / mist) ** 2)))
    return sky
