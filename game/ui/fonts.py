"""Text as images, in a font that does not depend on the host."""

import re
import unicodedata
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path

import pygame
from pygame import freetype

from game.errors import InputError, one_line
from game.ui.theme import Colour

_SYMBOL = re.compile(r"(?<=\b[bt])_(CH|1C|1H|UC|f)\b")
_chosen: list[Path] = []  # a study's own font, if it has one
_open: dict[tuple[int, bool], pygame.font.Font] = {}
_hooked: set[bool] = set()  # not empty while pygame.quit is due to call us


def _file(bold: bool) -> str | None:
    return str(_chosen[0]) if _chosen else _bundled(bold)


@cache
def _bundled(bold: bool) -> str | None:
    spec = find_spec("matplotlib")  # Importing it would take a good part of a second.
    name = "DejaVuSans-Bold.ttf" if bold else "DejaVuSans.ttf"
    file = Path(spec.origin).parent / "mpl-data" / "fonts" / "ttf" / name if spec and spec.origin else None
    return str(file) if file and file.is_file() else None


def _outlines(file: str | None) -> freetype.Font:
    freetype.init()
    return freetype.Font(file, 12)


def use(path: Path | None) -> None:
    """Draw all text in the font in this file, for a script that DejaVu Sans lacks. None goes back."""
    try:
        _outlines(str(path.resolve(strict=True)) if path else None)
    except (OSError, pygame.error):
        raise InputError(f"{path}: cannot be read as a font") from None
    _chosen[:] = [path] if path else []
    close()
    for cached in (width_of, rendered):
        cached.cache_clear()


def lacking(text: str) -> str:
    """Return the letters of a text that the font cannot draw."""
    font = _outlines(_file(False))
    letters = (letter for letter in dict.fromkeys(text) if letter.isprintable())
    return "".join(letter for letter in letters if font.get_metrics(letter) == [None])


def close() -> None:
    """Drop the open fonts. One that has outlived pygame's font module crashes Python when it is used.

    pygame.quit tells us, but pygame.font.quit does not, so call this before drawing wherever others' code has run.
    """
    _open.clear()


def _on_quit() -> None:
    _hooked.clear()
    close()


def _font(pixels: int, bold: bool) -> pygame.font.Font:
    if not pygame.font.get_init():
        close()
        pygame.font.init()
    if not _hooked:
        _hooked.add(True)
        pygame.register_quit(_on_quit)
    if (pixels, bold) not in _open:
        _open[pixels, bold] = pygame.font.Font(_file(bold), max(pixels, 4))
    return _open[pixels, bold]


def _drawn(letter: str) -> str:
    """The joiners shape the letters beside them. Any other format character, such as a soft hyphen, shows nothing."""
    if unicodedata.category(letter) == "Cf":
        return letter if letter in "\u200c\u200d" else ""
    return one_line(letter) or " "


def _runs(text: str, pixels: int, bold: bool) -> list[tuple[str, pygame.font.Font, bool]]:
    """Split text into pieces, each with its font and whether it is a subscript, as in b_CH and t_f."""
    printable = "".join(map(_drawn, text[:600]))
    return [
        (piece, _font(round(0.72 * pixels) if index % 2 else pixels, bold), index % 2 == 1)
        for index, piece in enumerate(_SYMBOL.split(printable))
    ]


@lru_cache(maxsize=2000)
def width_of(text: str, pixels: int, bold: bool) -> int:
    return sum(font.size(piece)[0] for piece, font, _ in _runs(text, pixels, bold))


@lru_cache(maxsize=600)
def rendered(text: str, pixels: int, colour: Colour, bold: bool) -> pygame.Surface:
    """Return one line. Its middle is the middle of the line, with or without subscripts."""
    height, drop = _font(pixels, bold).get_height(), round(0.12 * pixels)
    image = pygame.Surface((width_of(text, pixels, bold) + 2, height + 2 * drop), pygame.SRCALPHA)
    image.fill((*colour, 0))
    x = 0
    for piece, font, low in _runs(text, pixels, bold):
        if font.size(piece)[0]:
            top = 2 * drop + height - font.get_height() if low else drop
            image.blit(font.render(piece, True, colour), (x, top))
            x += font.size(piece)[0]
    return image
