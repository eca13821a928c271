"""Cars and trucks as flat faces, in their own frame: x ahead, y to the left and z up, from the ground under the middle.

Faces are listed in the order of painting, so that leaving out those which look away is all the hiding that they need.
"""

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from game.ui.theme import Colour, mix
from game.ui.views.perspective.camera import Numbers

SUN = np.array([-0.42, 0.48, 0.77])  # towards it

Material = Colour | str  # a colour, or "paint", "sill", or a lamp: "brake", "left" or "right"
Corners = Sequence[Sequence[float]] | Numbers

_SKY, _BLACK = (206, 224, 246), (0, 0, 0)
_GLASS, _GLINT, _TRIM, _TYRE, _ARCH = (26, 38, 54), (58, 82, 110), (36, 38, 44), (30, 30, 33), (12, 12, 14)
_ALLOY, _PLATE, _HEADLAMP, _TRAILER = (206, 210, 218), (250, 250, 240), (255, 255, 240), (236, 238, 240)
_LAMPS = {"brake": ((128, 16, 22), (255, 58, 44)), "left": ((150, 96, 44), (255, 200, 40))}  # off and on
_LAMPS["right"] = _LAMPS["left"]
_ROUND = np.linspace(0, 2 * np.pi, 14, endpoint=False)
# Where the cabin meets the body and where its roof is, each from x to x, and how tall the car is beside a saloon.
_CABINS = {
    "saloon": (-1.62, 1.0, -0.92, 0.22, 1.0),
    "estate": (-2.12, 1.0, -1.72, 0.25, 1.04),
    "tall": (-2.14, 1.05, -1.85, 0.4, 1.2),
}


class Model(NamedTuple):
    points: Numbers  # of all faces, one after another
    corners: NDArray[np.int_]  # how many of them each face has
    areas: Numbers  # [m²]
    normals: Numbers
    offsets: Numbers  # A face looks at an eye e if normal · e > offset.
    materials: list[Material]
    lamps: dict[int, str]  # the faces that glow when they are lit
    height: float  # [m]
    cab: int  # the first face of a truck's cab, which goes before the rest when it is the farther


class _Builder:
    def __init__(self) -> None:
        self.faces: list[tuple[Numbers, Numbers, Material]] = []
        self.lamps: dict[int, str] = {}

    def face(self, corners: Corners, material: Material, outwards: Sequence[float] | Numbers) -> None:
        points = np.array(corners, dtype=float)
        (a, b, c), (d, e, f) = points[len(points) // 2] - points[0], points[-1] - points[len(points) // 2 - 1]
        normal = np.array([b * f - c * e, c * d - a * f, a * e - b * d])
        self.faces.append((points, normal if normal @ outwards > 0 else -normal, material))

    def patch(self, face: int, across: tuple[float, float], up: tuple[float, float], material: Material) -> None:
        """Paint part of a four-sided face, whose first two corners are its foot."""
        (a, b, c, d), normal, _ = self.faces[face]
        shares = ((across[0], up[0]), (across[1], up[0]), (across[1], up[1]), (across[0], up[1]))
        corners = [(a + (b - a) * u) * (1 - v) + (d + (c - d) * u) * v for u, v in shares]
        self.faces.append((np.array(corners), normal, material))

    def lamp(self, face: int, across: tuple[float, float], up: tuple[float, float], kind: str) -> None:
        self.lamps[len(self.faces)] = kind
        self.patch(face, across, up, kind)

    def band(self, lower: Numbers, upper: Numbers, material: Material) -> tuple[int, int, list[tuple[int, int]]]:
        """Join two outlines, each given by its left half from tail to nose.

        Return the face at the tail, that at the nose, and the left and right faces between them.
        """
        first, flip = len(self.faces), np.array([1, -1, 1])
        for end, outwards in ((0, -1), (-1, 1)):
            self.face([lower[end], lower[end] * flip, upper[end] * flip, upper[end]], material, (outwards, 0, 0.1))
        for step in range(len(lower) - 1):
            corners = np.array([lower[step], lower[step + 1], upper[step + 1], upper[step]])
            self.face(corners, material, (0, 1, 0.1))
            self.face(corners * flip, material, (0, -1, 0.1))
        return first, first + 1, [(each, each + 1) for each in range(first + 2, len(self.faces), 2)]

    def lid(self, outline: Numbers, material: Material) -> None:
        for a, b in pairwise(outline):
            self.face([a, a * (1, -1, 1), b * (1, -1, 1), b], material, (0, 0, 1))

    def box(
        self, x: tuple[float, float], half: float, z: tuple[float, float], material: Material
    ) -> tuple[int, int, list[tuple[int, int]]]:
        lower, upper = (np.array([(x[0], half, level), (x[1], half, level)]) for level in z)
        self.lid(upper, material)
        return self.band(lower, upper, material)

    def treads(self, axles: Sequence[float], half: float, radius: float) -> None:
        for x in axles:
            for outer, inner in ((half, half - 0.85 * radius), (-half, 0.85 * radius - half)):
                for way in (-1, 1):
                    foot, top = (x + 0.35 * way * radius, 0.0), (x + way * radius, 0.9 * radius)
                    corners = [
                        (foot[0], outer, 0),
                        (foot[0], inner, 0),
                        (top[0], inner, top[1]),
                        (top[0], outer, top[1]),
                    ]
                    self.faces.append((np.array(corners), np.array([way, 0.0, 0.0]), _TYRE))

    def wheels(self, axles: Sequence[float], half: float, radius: float) -> None:
        rings = (
            (_ARCH, 1.17, 0.2),
            (_TYRE, 1.0, 0.0),
            (_ALLOY, 0.64, 0.0),
            ((84, 88, 96), 0.48, 0.0),
            (_ALLOY, 0.2, 0.0),
        )
        for x in axles:
            for side in (-1, 1):
                for colour, share, floor in rings:
                    z = np.maximum(radius + share * radius * np.sin(_ROUND), floor)
                    corners = np.column_stack([x + share * radius * np.cos(_ROUND), np.full(len(z), side * half), z])
                    self.faces.append((corners, np.array([0.0, side, 0.0]), colour))

    def model(self, cab: int = 0) -> Model:
        outlines, directions, materials = map(list, zip(*self.faces, strict=True))
        points, corners = np.concatenate(outlines), np.array([len(outline) for outline in outlines])
        firsts, normals = np.cumsum(corners) - corners, np.array(directions)
        normals /= np.linalg.norm(normals, axis=1, keepdims=True)
        following = np.arange(1, len(points) + 1)
        following[firsts + corners - 1] = firsts
        areas = np.linalg.norm(np.add.reduceat(np.cross(points, points[following]), firsts), axis=1) / 2
        offsets, height = (normals * points[firsts]).sum(axis=1), float(points[:, 2].max())
        return Model(points, corners, areas, normals, offsets, materials, self.lamps, height, cab)


def _car(shape: str) -> Model:
    """Return one that is 4.5 m by 1.8 m."""
    build, (back, front, roof_back, roof_front, _) = _Builder(), _CABINS[shape]

    def outline(inset: float, half: float, heights: Sequence[float] | float) -> Numbers:
        tail, nose = inset - 2.25, 2.25 - 1.3 * inset
        xs = (tail, tail + 0.1, tail + 0.45, 0.9, nose - 0.55, nose - 0.16, nose)
        return np.column_stack([xs, half * np.array([0.7, 0.92, 1, 1, 0.99, 0.86, 0.58]), np.broadcast_to(heights, 7)])

    sill, bumper, hip = outline(0.1, 0.85, 0.2), outline(0.0, 0.9, 0.36), outline(0.0, 0.9, 0.58)
    shoulder = outline(0.06, 0.885, (0.88, 0.88, 0.88, 0.84, 0.77, 0.73, 0.71))
    deck = outline(0.15, 0.8, (0.99, 0.99, 1.0, 0.96, 0.87, 0.8, 0.77))
    build.treads((-1.35, 1.38), 0.89, 0.33)
    build.band(sill, bumper, _TRIM)
    tail, nose, _ = build.band(bumper, hip, "sill")
    build.patch(nose, (0.08, 0.92), (0.05, 0.6), _TRIM)
    build.patch(nose, (0.3, 0.7), (0.35, 0.85), _PLATE)
    build.patch(tail, (0.0, 1.0), (0.0, 0.22), _TRIM)
    tail, nose, sides = build.band(hip, shoulder, "paint")
    build.patch(tail, (0.27, 0.73), (0.08, 0.62), _TRIM)
    build.patch(tail, (0.3, 0.7), (0.16, 0.54), _PLATE)
    build.patch(nose, (0.16, 0.84), (0.1, 0.85), _TRIM)
    for which, (indicator, edge) in enumerate((("left", (0.0, 0.23)), ("right", (0.77, 1.0)))):
        build.lamp(tail, edge, (0.48, 0.95), "brake")
        build.patch(sides[0][which], (0.0, 1.0), (0.62, 0.95), "brake")
        build.lamp(sides[0][which], (0.0, 1.0), (0.32, 0.62), indicator)
        build.patch(sides[1][which], (0.0, 0.6), (0.62, 0.95), "brake")
        build.patch(sides[-1][which], (0.0, 1.0), (0.2, 0.95), _HEADLAMP)
        build.lamp(sides[-2][which], (0.45, 1.0), (0.3, 0.9), indicator)
        for seam in (0.33, 0.66):
            build.patch(sides[2][which], (seam, seam + 0.05), (0.7, 0.8), _TRIM)
    build.band(shoulder, deck, "paint")
    build.lid(deck, "paint")
    build.wheels((-1.35, 1.38), 0.9, 0.33)

    def cabin(rear: float, fore: float, half: float, low: float, high: float) -> Numbers:
        return np.array(
            [(rear, 0.84 * half, high), (rear + 0.2, half, high), (fore - 0.16, half, low), (fore, 0.88 * half, low)]
        )

    eaves, roof = (
        cabin(roof_back, roof_front, 0.63, 1.37, 1.37),
        cabin(roof_back + 0.14, roof_front - 0.14, 0.54, 1.43, 1.43),
    )
    for y in (0.82, -1.02):
        for way in (-1, 1):
            corners = [(0.72, y, 0.97), (0.72, y + 0.2, 0.97), (0.72, y + 0.2, 1.09), (0.72, y, 1.09)]
            build.face(corners, "paint" if way > 0 else _TRIM, (way, 0, 0))
    tail, nose, sides = build.band(cabin(back, front, 0.79, 0.95, 0.99), eaves, "paint")
    for screen in (tail, nose):
        for step in range(4):  # The glass mirrors more of the sky towards its top.
            build.patch(screen, (0.02, 0.98), (0.1 + 0.21 * step, 0.94), mix(_GLASS, _GLINT, step / 3))
    build.patch(tail, (0.38, 0.62), (0.86, 0.94), "brake")
    for side in sides[1]:
        build.patch(side, (0.05, 0.99), (0.08, 0.92), _GLASS)
        build.patch(side, (0.05, 0.99), (0.6, 0.92), mix(_GLASS, _GLINT, 0.5))
        build.patch(side, (0.48, 0.52), (0.08, 0.92), _ARCH)
    build.band(eaves, roof, "paint")
    build.face([*roof, *(roof * (1, -1, 1))[::-1]], "paint", (0, 0, 1))
    return build.model()


def _truck(length: float) -> Model:
    """Return one that is 2.5 m wide. The cab keeps its shape, and the trailer takes what length is left."""
    build, tail, nose = _Builder(), -length / 2, length / 2
    axles = (tail + 1.5, tail + 2.7, nose - 4.0)
    build.treads(axles[:1], 1.22, 0.52)
    build.box((tail + 0.3, nose - 2.2), 0.95, (0.5, 1.15), _TRIM)
    bar, _, _ = build.box((tail, tail + 0.15), 1.22, (0.55, 0.9), _TRIM)
    build.patch(bar, (0.4, 0.6), (0.25, 0.7), _PLATE)
    for indicator, outer, inner in (("left", (0.02, 0.1), (0.11, 0.26)), ("right", (0.9, 0.98), (0.74, 0.89))):
        build.lamp(bar, outer, (0.2, 0.85), indicator)
        build.lamp(bar, inner, (0.2, 0.85), "brake")
    build.wheels(axles, 1.22, 0.5)
    doors, _, (sides,) = build.box((tail, nose - 2.35), 1.25, (1.1, 3.75), _TRAILER)
    build.patch(doors, (0.0, 1.0), (0.0, 0.05), (200, 60, 44))
    for across in (0.02, 0.28, 0.494, 0.71, 0.968):
        build.patch(doors, (across, across + 0.012), (0.06, 0.98), (150, 156, 166))
    for side in sides:
        build.patch(side, (0.0, 1.0), (0.0, 0.05), (150, 156, 166))
        build.patch(side, (0.05, 0.95), (0.24, 0.44), "paint")
        build.patch(side, (0.05, 0.7), (0.48, 0.53), "paint")
    cab = len(build.faces)

    def outline(back: float, half: float, z: float) -> Numbers:
        return np.array([(nose - 2.2, half, z), (nose - back - 0.25, half, z), (nose - back, half - 0.2, z)])

    build.treads((nose - 1.3,), 1.2, 0.52)
    build.band(outline(0.0, 1.2, 0.35), outline(0.0, 1.2, 0.8), _TRIM)
    _, face, (_, corners) = build.band(outline(0.0, 1.2, 0.8), outline(0.0, 1.2, 1.85), "paint")
    build.patch(face, (0.2, 0.8), (0.05, 0.8), _TRIM)
    for indicator, corner, edge in zip(("left", "right"), corners, ((0.0, 0.16), (0.84, 1.0)), strict=True):
        build.patch(face, edge, (0.05, 0.27), _HEADLAMP)
        build.lamp(corner, (0.0, 1.0), (0.05, 0.27), indicator)
    _, face, (sides, _) = build.band(outline(0.0, 1.2, 1.85), outline(0.15, 1.17, 2.9), "paint")
    build.patch(face, (0.02, 0.98), (0.05, 0.88), _GLASS)
    build.patch(face, (0.02, 0.98), (0.6, 0.88), _GLINT)
    for side in sides:
        build.patch(side, (0.45, 0.97), (0.08, 0.85), _GLASS)
    build.band(outline(0.15, 1.17, 2.9), roof := outline(1.1, 1.05, 3.55), "paint")
    build.lid(roof, "paint")
    build.wheels((nose - 1.3,), 1.21, 0.5)
    return build.model(cab)


_built = lru_cache(maxsize=48)(lambda shape, length: _truck(length) if shape == "truck" else _car(shape))


@lru_cache(maxsize=256)
def model_of(shape: str, length: float, width: float) -> Model:
    """Return a model stretched to a body's true length and width."""
    usual = round(length) if shape == "truck" else 4.5
    model: Model = _built(shape, usual)
    if shape == "truck":
        stretch = np.array([length / usual, width / 2.5, 1.0])
    else:
        stretch = np.array([length / usual, width / 1.8, _CABINS[shape][-1] * min(max(length / 4.8, 1.0), 1.3)])
    return model._replace(
        points=model.points * stretch, normals=model.normals / stretch, height=model.height * stretch[2]
    )


@lru_cache(maxsize=512)
def colours_of(shape: str, length: float, paint: Colour, lit: frozenset[str]) -> list[Colour]:
    """Return each face's colour in the sun. Cars keep so nearly to the road's direction that it never changes."""
    model: Model = _built(shape, round(length) if shape == "truck" else 4.5)
    colours = []
    for material, sunny, up in zip(
        model.materials, (model.normals @ SUN).tolist(), model.normals[:, 2].tolist(), strict=True
    ):
        dark = 0.42 * (1.0 - max(sunny, 0.0)) - 0.06 * min(sunny, 0.0)
        if not isinstance(material, str):
            colours.append(mix(material, _BLACK, 0.0 if material == _HEADLAMP else 0.7 * dark))
        elif material in _LAMPS:
            colours.append(_LAMPS[material][material in lit])
        else:
            gloss = 0.08 * max(up, 0.0) + 0.24 * max(sunny, 0.0) ** 10
            colours.append(mix(mix(paint, _BLACK, dark + 0.09 * (material == "sill")), _SKY, gloss))
    return colours
