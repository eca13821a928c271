"""The choices made in menus. Scripted runs and studies never read them."""

import sys
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

from msgspec import field

from game.errors import InputError
from game.places import preferences_folder
from game.stored import MissingError, UnreadableError, Versioned, read_stored, write_stored
from game.ui.views.viewpoint import USUAL_FIELD

# Before the name of a choice that the highway, Drive C or two players keep for themselves.
HIGHWAYS, MERGERS, PAIRS = "highway_", "merger_", "pair_"

T = TypeVar("T", bound=Versioned)


class Preferences(Versioned, kw_only=True):
    role: str = "aggressive"
    controller: str = "event-triggered"
    scenario: str = "paper"
    constants: str = "default"
    highway_controller: str = "anticipating"
    guard: bool = False
    guardian: bool = False
    highway_role: str | None = None  # Until a file has these three, they are as for free play.
    highway_guard: bool | None = None
    highway_guardian: bool | None = None
    merger_opponent: str = "aggressive"
    merger_scenario: str = "paper"
    merger_guard: bool = False
    pair_role: str = "aggressive"
    pair_scenario: str = "paper"
    pair_guard: bool = False
    pair_guardian: bool = False
    details: bool = False  # of the result card
    overlays: str = "road"
    view: str = "chase"
    field_of_view: float = USUAL_FIELD  # [°]
    camera_motion: bool = True
    keys: dict[str, list[str]] = field(default_factory=dict)  # for gas, brake, left and right; empty for the usual
    muted: bool = False
    full_screen: bool = False

    def __post_init__(self) -> None:
        for name in ("role", "guard", "guardian"):
            if getattr(self, HIGHWAYS + name) is None:
                setattr(self, HIGHWAYS + name, getattr(self, name))


class _Viewed(Versioned, kw_only=True):
    view: str | None = None  # None in a file from before there were views


def preferences_file() -> Path:
    return preferences_folder() / "preferences.json"


def recalled_preferences() -> Preferences | None:
    """Before there were views, all overlays were the default and lay beside the road. Now they would lie over it."""
    found = recalled(preferences_file(), Preferences)
    if found and found.overlays == "all" and (stored := recalled(preferences_file(), _Viewed)) and not stored.view:
        found.overlays = "road"
    return found


def recalled(path: Path, kind: type[T]) -> T | None:
    """Return what the game stored, or None. A file that cannot be used is set aside, never overwritten."""
    try:
        return read_stored(path, kind)
    except MissingError:
        pass
    except UnreadableError as error:
        print(f"safemerge: {error}", file=sys.stderr)
    except InputError as error:
        spares = (path.with_name(f"{path.name}.unread-{number}") for number in range(1, 1000))
        spare = next((each for each in spares if not each.exists()), path)
        with suppress(OSError):
            path = path.rename(spare)
        print(f"safemerge: {error}. It is not used, and is kept as {path.name}", file=sys.stderr)
    return None


def is_there(path: Path) -> bool:
    """Tell whether a file may exist, so that one which could not be read is not overwritten."""
    try:
        path.stat()
    except OSError as error:
        return not isinstance(error, FileNotFoundError | NotADirectoryError)
    return True


def store(path: Path, value: Versioned) -> str | None:
    """Save a value, and return what went wrong, if anything did."""
    try:
        write_stored(path, value)
    except InputError as error:
        return str(error)
    return None
