"""The small JSON files that the game keeps, each of which says what version of its format it has."""

from pathlib import Path
from typing import TypeVar

import msgspec

from game.errors import InputError, reason
from game.places import write_whole

VERSION = 1

_MAX_BYTES = 20_000_000


class Versioned(msgspec.Struct, kw_only=True):
    version: int = VERSION


class UnreadableError(InputError):
    """The system would not hand the file over, so nothing is known against what it holds."""


class MissingError(UnreadableError):
    """There is no such file."""


T = TypeVar("T", bound=Versioned)


def read_stored(path: Path, kind: type[T]) -> T:
    """Return what a file holds. A file that is damaged, or newer than this program, raises a plain InputError."""
    try:
        with path.open("rb") as file:
            data = file.read(_MAX_BYTES).removeprefix(b"\xef\xbb\xbf")
        # The version comes first, or a newer layout would be taken for damage.
        version = msgspec.json.decode(data, type=Versioned).version
        stored = None if version > VERSION else msgspec.json.decode(data, type=kind)
    except OSError as error:
        missing = isinstance(error, FileNotFoundError | NotADirectoryError)
        raise (MissingError if missing else UnreadableError)(f"{path}: cannot be read: {reason(error)}") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: damaged: {error}") from None
    if stored is None:
        raise InputError(f"{path}: format version {version} is newer than {VERSION}; upgrade safemerge to read it")
    return stored


def write_stored(path: Path, value: Versioned) -> None:
    """Write a file whole, or leave it as it was."""
    try:
        write_whole(path, msgspec.json.format(msgspec.json.encode(value)) + b"\n")
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {reason(error)}") from None
