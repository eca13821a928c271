"""Text files and numbers as people really save and type them."""

import codecs
import re
import unicodedata
from collections.abc import Generator
from io import TextIOWrapper
from pathlib import Path
from typing import BinaryIO

from game.errors import InputError, reason

UNDECODED = "\ufffd"

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NUMBER = re.compile(r"[+-]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eE][+-]?[0-9]+)?")
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}")


def read_text(path: Path, max_bytes: int) -> str:
    """Return a file's text with plain line ends.

    Bytes of a legacy code page become UNDECODED: harmless in a comment, and refused in a value.
    """
    try:
        with path.open("rb") as file:
            data = file.read(max_bytes + 1)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {reason(error)}") from None
    if len(data) > max_bytes:
        raise InputError(f"{path}: larger than the limit of {max_bytes // 1000:,} kB")
    text = data.decode(_encoding(data[:400]), errors="replace")
    return _cleaned(path, text).replace("\r\n", "\n").replace("\r", "\n")


def text_lines(path: Path, file: BinaryIO) -> Generator[str, None, None]:
    """Yield the lines of read_text one by one, from the start of an open file that is too large to hold twice."""
    file.seek(0)
    encoding = _encoding(file.read(400))
    file.seek(0)
    text = TextIOWrapper(file, encoding, errors="replace")
    try:
        for line in text:
            yield _cleaned(path, line)
    finally:
        text.detach()  # The file is the caller's to close.


def _encoding(start: bytes) -> str:
    encoding = next((name for mark, name in _MARKS if start.startswith(mark)), "utf-8")
    if encoding == "utf-8" and start.count(0) > len(start) / 4:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    return encoding


def _cleaned(path: Path, text: str) -> str:
    if "\0" in text:
        raise InputError(f"{path}: not a text file")
    return unicodedata.normalize("NFC", text).replace("\ufeff", "").rstrip("\x1a")


def parse_number(text: str, *, decimal_comma: bool = False) -> float | None:
    """Return the number in text, or None. '1,5' is 1.5; '1,500' is unclear unless commas are known to be decimal."""
    text = text.strip().replace("\u2212", "-")
    if len(text) > 64 or not _NUMBER.fullmatch(text) or (_GROUPED.fullmatch(text) and not decimal_comma):
        return None
    return float(text.replace(",", "."))
