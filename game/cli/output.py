"""Makes stdout and stderr behave the same on every system, in any code page."""

import codecs
import errno
import io
import sys
import unicodedata
from collections.abc import Callable
from typing import Any, TextIO, TypeVar

T = TypeVar("T")

# fmt: off
_PLAIN = {
    "−": "-", "–": "-", "—": "-", "·": "-", "…": "...", "→": "->", "←": "<-", "°": " deg",
    "∫": "integral of", "½": "1/2", "²": "^2", "³": "^3", "±": "+/-", "×": "x", "≤": "<=", "≥": ">=", "≈": "~",
}
# fmt: on


def _spelled(character: str) -> str:
    if character in _PLAIN:
        return _PLAIN[character]
    if unicodedata.category(character).startswith("S"):
        return f"[{unicodedata.name(character).lower()}]"
    return character.encode("ascii", "backslashreplace").decode()  # A user's letter: its number loses nothing.


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(map(_spelled, error.object[error.start : error.end])), error.end


def spell_out_symbols() -> None:
    """Have both streams write in plain letters what their code page lacks, as a redirected one on Windows does."""
    codecs.register_error("safemerge-spell-out", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="safemerge-spell-out")


class PipeAware:
    """A stream that raises BrokenPipeError once its reader has gone.

    Windows raises EINVAL then. It does so for a bad file name too, so only here can the two be told apart.
    """

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def write(self, text: str) -> int:
        return _piped(lambda: self._stream.write(text))

    def flush(self) -> None:
        _piped(self._stream.flush)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)


def _piped(call: Callable[[], T]) -> T:
    try:
        return call()
    except OSError as error:
        if error.errno == errno.EINVAL:
            raise BrokenPipeError(errno.EPIPE, "Broken pipe") from error
        raise
