"""Anti-aliased drawing in units of a 1280 × 720 sheet, at the real resolution of any surface."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from copy import copy
from functools import lru_cache
from itertools import repeat
from typing import Literal, NamedTuple, Self

import numpy as np
import pygame
from numpy.typing import NDArray

from game.ui import fonts, theme
from game.ui.theme import Colour

WIDTH, HEIGHT = 1280, 720

Point = tuple[float, float]
Points = NDArray[np.float64]
Align = Literal["left", "centre", "right"]

_LEAST_PART = 1000, 560  # [units] that a part of the window has room for
_MOST_KEPT = 24
_SHIFT = {"left": 0.0, "centre": 0.5, "right": 1.0}


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float

    @property
    def right(self) -> float:
        return self.x + self.width

    @property
    def bottom(self) -> float:
        return self.y + self.height

    @property
    def centre(self) -> Point:
        return self.x + self.width / 2, self.y + self.height / 2

    def inset(self, margin: float) -> "Box":
        return Box(self.x + margin, self.y + margin, self.width - 2 * margin, self.height - 2 * margin)

    def holds(self, point: Point) -> bool:
        return self.x <= point[0] < self.right and self.y <= point[1] < self.bottom


Kept = dict[object, tuple[object, pygame.Surface]]


@lru_cache(maxsize=512)
def disc(radius: int, colour: Colour) -> pygame.Surface:
    large = pygame.Surface((8 * radius, 8 * radius), pygame.SRCALPHA)
    large.fill((*colour, 0))
    pygame.draw.circle(large, colour, (4 * radius, 4 * radius), 4 * radius)
    return pygame.transform.smoothscale(large, (2 * radius, 2 * radius))


def hairlines(surface: pygame.Surface, colours: Iterable[Colour], lines: Points, *, closed: bool = False) -> None:
    """Draw smooth lines one pixel wide, from an array of lines, points and pixels.

    On a subsurface, pygame blends them with the wrong pixels, so they are drawn on its parent.
    """
    parent, offset = surface.get_abs_parent(), surface.get_abs_offset()
    before, clip = parent.get_clip(), surface.get_clip()
    parent.set_clip(clip.move(offset))
    for colour, line in zip(colours, (lines + offset).tolist(), strict=False):
        pygame.draw.aalines(parent, colour, closed, line)
    parent.set_clip(before)


class Canvas:
    """The sheet is as large as fits, and centred, so nothing is ever cropped or stretched."""

    def __init__(self, target: pygame.Surface) -> None:
        width, height = target.get_size()
        self.scale = max(min(width / WIDTH, height / HEIGHT), 0.02)
        size = min(round(WIDTH * self.scale), width), min(round(HEIGHT * self.scale), height)
        self._origin = (width - size[0]) // 2, (height - size[1]) // 2
        target.fill(theme.BACKGROUND)
        self._target, self.surface = target, target.subsurface((self._origin, size))
        self.box = Box(0, 0, WIDTH, HEIGHT)  # all that can be drawn on
        self.is_spread = False

    @property
    def window(self) -> Box:
        """The whole surface, which may reach beyond the sheet."""
        return Box(*self.from_window((0, 0)), *(side / self.scale for side in self._target.get_size()))

    def spread(self) -> None:
        """Cover the whole surface from now on, at the same scale, with (0, 0) at its corner."""
        self.surface, self._origin, self.is_spread = self._target, (0, 0), True
        self.box = self.window

    def on(self, surface: pygame.Surface, scale: float) -> Self:
        """Return a canvas that is spread over another surface."""
        other = copy(self)
        other._target, other.scale = surface, scale
        other.spread()
        return other

    def part(self, box: Box, scale: float | None = None) -> Self:
        """Return a canvas for one box of the window. Its scale, unless given, leaves room for the instruments."""
        rect = self.pixels(box).move(self._origin).clip(self._target.get_rect())
        fitting = min(self.scale, rect.width / _LEAST_PART[0], rect.height / _LEAST_PART[1])
        return self.on(self._target.subsurface(rect), scale or max(fitting, 0.02))

    def from_window(self, position: Point) -> Point:
        return (position[0] - self._origin[0]) / self.scale, (position[1] - self._origin[1]) / self.scale

    def pixels(self, box: Box) -> pygame.Rect:
        left, top = round(box.x * self.scale), round(box.y * self.scale)
        right, bottom = round(box.right * self.scale), round(box.bottom * self.scale)
        return pygame.Rect(left, top, max(right - left, 1), max(bottom - top, 1))

    @contextmanager
    def clipped(self, box: Box) -> Iterator[None]:
        before = self.surface.get_clip()
        self.surface.set_clip(self.pixels(box).clip(before))
        try:
            yield
        finally:
            self.surface.set_clip(before)

    def reusing(self, kept: Kept | None, box: Box, key: object, draw: Callable[[], None]) -> None:
        """Draw a box, or put back the pixels from last time if its key has not changed since."""
        rect = self.pixels(box).clip(self.surface.get_rect())
        place = box, self.surface.get_abs_offset()
        if kept is not None and kept.get(place, (None, None))[0] == (key, rect):
            self.surface.blit(kept[place][1], rect)
            return
        draw()
        if kept is not None and rect:
            if len(kept) > _MOST_KEPT:  # A window that is being resized has new boxes all the time.
                kept.clear()
            kept[place] = (key, rect), self.surface.subsurface(rect).copy()

    def fill(self, box: Box, colour: Colour, radius: float = 0) -> None:
        rect = self.pixels(box)
        r = min(round(radius * self.scale), rect.width // 2, rect.height // 2)
        if r > 0:
            corners = disc(r, colour)
            for left, x in ((0, rect.left), (r, rect.right - r)):
                for top, y in ((0, rect.top), (r, rect.bottom - r)):
                    self.surface.blit(corners, (x, y), (left, top, r, r))
            for y in (rect.top, rect.bottom - r):
                self._fill(pygame.Rect(rect.left + r, y, rect.width - 2 * r, r), colour)
        self._fill(rect.inflate(0, -2 * r), colour)

    def _fill(self, rect: pygame.Rect, colour: Colour) -> None:
        """pygame moves a rectangle that begins left of the surface or above it, so cut it first."""
        self.surface.fill(colour, rect.clip(self.surface.get_clip()))

    def dim(self, box: Box) -> None:
        self.surface.blit(_veil(self.pixels(box).size), self.pixels(box))

    def glass(self, box: Box, colour: Colour = theme.BACKGROUND) -> None:
        """Draw a rounded plate through which the road shows faintly."""
        rect = self.pixels(box)
        self.surface.blit(_glass(rect.size, round(12 * self.scale), colour), rect)

    def dot(self, centre: Point, radius: float, colour: Colour) -> None:
        self.image(disc(max(round(radius * self.scale), 1), colour), centre)

    def image(self, image: pygame.Surface, centre: Point) -> None:
        """Draw an image that is already at this canvas's resolution."""
        x, y = centre[0] * self.scale - image.get_width() / 2, centre[1] * self.scale - image.get_height() / 2
        self.surface.blit(image, (round(x), round(y)))

    def stroke(self, points: Points, colour: Colour, width: float) -> None:
        """Draw a line through points, as hairlines side by side."""
        if len(points) < 2:
            return
        centre = points * self.scale
        heading = np.empty_like(centre)
        heading[1:-1], heading[0], heading[-1] = (
            centre[2:] - centre[:-2],
            centre[1] - centre[0],
            centre[-1] - centre[-2],
        )
        normal = heading[:, ::-1] * (1.0, -1.0) / (np.hypot(heading[:, :1], heading[:, 1:]) + 1e-9)
        spread = max(width * self.scale - 1.0, 0.0)
        lines = 1 + round(spread / 0.75)
        offsets = spread * ((np.arange(lines) + 0.5) / lines - 0.5)
        hairlines(self.surface, repeat(colour), centre + offsets[:, None, None] * normal)

    def text_width(self, text: str, size: float, *, bold: bool = False) -> float:
        return fonts.width_of(text, round(size * self.scale), bold) / self.scale

    def text(
        self,
        text: str,
        at: Point,
        size: float = 15,
        colour: Colour = theme.TEXT,
        align: Align = "left",
        *,
        bold: bool = False,
        within: float | None = None,
    ) -> float:
        """Draw one line with its middle at at[1], shortened to fit within a width. Return its width."""
        width = self.text_width(text, size, bold=bold)
        if within is not None and width > within >= fonts.width_of(text, round(size), bold):
            # It fits on the sheet. Only the rounding of type to this window's pixels has made it too long.
            size -= 1 / self.scale
            width = self.text_width(text, size, bold=bold)
        while within is not None and width > within and len(text) > 2:
            text = text[: min(len(text) - 2, int(min(len(text), 600) * within / width))] + "…"
            width = self.text_width(text, size, bold=bold)
        image = fonts.rendered(text, round(size * self.scale), colour, bold)
        self.image(image, (at[0] + (0.5 - _SHIFT[align]) * width + 1 / self.scale, at[1]))
        return width

    def wrapped(self, text: str, size: float, width: float) -> list[str]:
        """Break text into lines at spaces, and inside a word, such as a path, that is too long for one."""
        lines = []
        for paragraph in text.strip("\n").split("\n"):
            line = ""
            for word in paragraph.split():
                if line and self.text_width(f"{line} {word}", size) > width:
                    lines.append(line)
                    line = ""
                line = f"{line} {word}".lstrip()
                while (full := self.text_width(line, size)) > width and len(line) > 1:
                    fits = max(int(0.96 * min(len(line), 600) * width / full), 1)
                    lines.append(line[:fits])
                    line = line[fits:]
            lines.append(line)
        return lines

    def paragraph(
        self, text: str, at: Point, width: float, size: float = 15, colour: Colour = theme.TEXT, align: Align = "left"
    ) -> float:
        """Draw wrapped text, and return the y of the line that would come next."""
        x, y = at
        for line in self.wrapped(text, size, width):
            self.text(line, (x, y), size, colour, align)
            y += 1.45 * size
        return y


@lru_cache(maxsize=2)
def _veil(size: tuple[int, int]) -> pygame.Surface:
    veil = pygame.Surface(size, pygame.SRCALPHA)
    veil.fill((*theme.BACKGROUND, 170))
    return veil


@lru_cache(maxsize=24)
def _glass(size: tuple[int, int], radius: int, colour: Colour) -> pygame.Surface:
    large = pygame.Surface((2 * size[0], 2 * size[1]), pygame.SRCALPHA)
    large.fill((*colour, 0))
    pygame.draw.rect(large, (*colour, 212), large.get_rect(), border_radius=2 * radius)
    return pygame.transform.smoothscale(large, size)
