"""The choices made in menus. Scripted runs and studies never read them."""

import sys
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

import msgspec

from game.errors import reason
from game.places import preferences_folder, write_whole

VERSION = 1

_MAX_BYTES = 100_000

T = TypeVar("T", bound=msgspec.Struct)


class Preferences(msgspec.Struct, kw_only=True):
    version: int = VERSION
    role: str = "aggressive"
    controller: str = "event-triggered"
    scenario: str = "paper"
    overlays: str = "all"
    keys: dict[str, list[str]] = {}  # for each of gas, brake, left and right; empty for the usual ones
    muted: bool = False
    full_screen: bool = False


def preferences_file() -> Path:
    return preferences_folder() / "preferences.json"


def read_stored(path: Path, kind: type[T]) -> T | None:
    """Return what the game stored, or None. A file that cannot be used is set aside, never overwritten."""
    try:
        with path.open("rb") as file:
            stored = msgspec.json.decode(file.read(_MAX_BYTES).removeprefix(b"\xef\xbb\xbf"), type=kind)
        if getattr(stored, "version", VERSION) > VERSION:
            raise ValueError("a newer safemerge wrote it")
    except (FileNotFoundError, NotADirectoryError):
        return None
    except OSError as error:
        print(f"safemerge: {path}: cannot be read: {reason(error)}", file=sys.stderr)
        return None
    except (ValueError, RecursionError) as error:
        spares = (path.with_name(f"{path.name}.unread-{number}") for number in range(1, 1000))
        spare = next((each for each in spares if not each.exists()), path)
        with suppress(OSError):
            path.rename(spare)
        print(f"safemerge: {path}: not used ({error}); it is kept as {spare.name}", file=sys.stderr)
        return None
    return stored


def store(path: Path, value: msgspec.Struct) -> str | None:
    """Save a value, and return what went wrong, if anything did."""
    try:
        write_whole(path, msgspec.json.format(msgspec.json.encode(value)) + b"\n")
    except OSError as error:
        return f"Could not save {path}: {reason(error)}"
    return None
