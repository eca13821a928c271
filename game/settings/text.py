"""Text files and numbers as people really save and type them."""

import codecs
import re
import unicodedata
from pathlib import Path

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
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8")
    start = data[:400]
    if encoding == "utf-8" and start.count(0) > len(start) / 4:
        encoding = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    text = data.decode(encoding, errors="replace")
    if "\0" in text:
        raise InputError(f"{path}: not a text file")
    text = unicodedata.normalize("NFC", text)
    return text.replace("\ufeff", "").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")


def parse_number(text: str, *, decimal_comma: bool = False) -> float | None:
    """Return the number in text, or None. '1,5' is 1.5; '1,500' is unclear unless commas are known to be decimal."""
    text = text.strip().replace("\u2212", "-")
    if len(text) > 64 or not _NUMBER.fullmatch(text) or (_GROUPED.fullmatch(text) and not decimal_comma):
        return None
    return float(text.replace(",", "."))
