"""A pinhole camera over a flat road, and the haze that it looks through.

It is always level, and the horizon is placed by shifting the lens. So uprights stay upright, and all the ground in
one row of pixels is equally far away. For a point `depth` ahead of the lens, `left` of it and at a height z:

    column = centre − focal · left / depth        row = horizon + focal · (height − z) / depth
"""

from functools import lru_cache
from math import cos, exp, radians, sin, tan
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from game.ui.canvas import HEIGHT, WIDTH, Point, Points
from game.ui.theme import Colour, mix

HAZE = (203, 217, 228)
NEAR = 0.35  # [m]

_VISIBILITY = 430.0  # [m] at which the haze has taken 63% of a colour
_FARTHEST = 16_000  # [pixels] Drawing takes 16-bit coordinates.

Numbers = NDArray[np.float64]


def focal_length(size: tuple[int, int], field_of_view: float) -> float:
    """Return it in pixels, for so many degrees across the widest 16:9 picture that fits."""
    return min(size[0], size[1] * WIDTH / HEIGHT) / 2 / tan(radians(field_of_view) / 2)


def haze_at(depth: float) -> float:
    return 1.0 - exp(-((max(depth, 0.0) / _VISIBILITY) ** 1.4))


@lru_cache(maxsize=1024)
def hazed(colour: Colour, depth: int) -> Colour:
    return mix(colour, HAZE, haze_at(depth))


class Camera(NamedTuple):
    x: float  # [m]
    y: float  # [m]
    height: float  # [m]
    yaw: float  # [rad] left positive; it looks along the road or back down it, give or take 40°
    focal: float  # [pixels]
    size: tuple[int, int]  # [pixels]
    horizon: float  # [pixels] from the top
    mirrored: bool = False

    @property
    def facing(self) -> int:
        """1 if it looks the way that the traffic goes, and −1 if it looks back."""
        return 1 if cos(self.yaw) > 0 else -1

    @property
    def nearest_ground(self) -> float:
        """The depth of the ground a little below the picture's edge [m]."""
        return self.focal * self.height / (max(self.size[1] - self.horizon, 1.0) + 12.0)

    def stretch(self, reach: float) -> tuple[float, float]:
        """Return the least and the greatest x that it may see, up to a distance."""
        ends = self.x - 6.0 * self.facing, self.x + reach * self.facing
        return min(ends), max(ends)

    def relative(self, x: float, y: float) -> Point:
        """Return how far ahead of the lens a place is, and how far to its left [m]."""
        cosine, sine = cos(self.yaw), sin(self.yaw)
        return (x - self.x) * cosine + (y - self.y) * sine, (y - self.y) * cosine - (x - self.x) * sine

    def pixel(self, depth: float, left: float, z: float = 0.0) -> Point:
        metre = self.focal / depth
        return self.size[0] / 2 + (left if self.mirrored else -left) * metre, self.horizon + (self.height - z) * metre

    def depths(self, x: Numbers, y: Numbers) -> Numbers:
        return (x - self.x) * cos(self.yaw) + (y - self.y) * sin(self.yaw)

    def project(self, x: Numbers, y: Numbers, z: Numbers | float = 0.0, near: float | None = None) -> Points:
        """Return the pixels of many points, along a new last axis. With no `near`, they are on the ground.

        A point that is too near slides along the road until it is not. Nearly every long edge runs that way,
        so this clips shapes without changing the number of their corners.
        """
        cosine, sine = cos(self.yaw), sin(self.yaw)
        aside = y - self.y
        depth = np.maximum((x - self.x) * cosine + aside * sine, near or self.nearest_ground)
        left, metre = (aside - depth * sine) / cosine, self.focal / depth
        pixels = np.empty((*depth.shape, 2))
        pixels[..., 0] = self.size[0] / 2 + left * (metre if self.mirrored else -metre)
        pixels[..., 1] = self.horizon + (self.height - z) * metre
        return np.minimum(np.maximum(pixels, -_FARTHEST, out=pixels), _FARTHEST, out=pixels)

    def near_for(self, aside: float, top: float) -> float:
        """Return a depth within which all that is so far to one side, and no higher, is out of the picture.

        Filling a shape takes time for each of its rows, even those out of the picture, so the farther the better.
        """
        beside = aside / (abs(sin(self.yaw)) + self.size[0] / 2 / self.focal)
        return max(NEAR, 0.95 * beside, self.nearest_ground * (1.0 - top / self.height))
