"""Writes several files so that they agree: all of them, or none."""

import os
from contextlib import suppress
from pathlib import Path

from game.errors import InputError, reason
from game.places import write_whole


def write_together(contents: dict[Path, bytes]) -> None:
    """Draft every file, and copy every old one, before replacing any; undoing then needs no room on the disk."""
    drafts, copies = ({path: _beside(path, ending) for path in contents} for ending in ("new", "old"))
    replaced: list[Path] = []
    try:
        for path, data in contents.items():
            write_whole(drafts[path], data)
            if path.exists():
                write_whole(copies[path], path.read_bytes())
        for path in contents:
            drafts[path].replace(path)
            replaced.append(path)
    except BaseException as error:
        stuck = [each.name for each in replaced if not _restored(each, copies[each])]
        if not isinstance(error, OSError):
            raise
        raise cannot_write(path, error, stuck) from None
    finally:
        for spare in (*drafts.values(), *copies.values()):
            with suppress(OSError):
                spare.unlink()


def cannot_write(path: Path, error: OSError, stuck: list[str] | None = None) -> InputError:
    """stuck names the files that were replaced, and could not be put back."""
    hint = "; if another program has it open, close it there" if isinstance(error, PermissionError) else ""
    state = f"Only {' and '.join(stuck)} was replaced" if stuck else "No file of the report was changed"
    return InputError(f"{path}: cannot be written: {reason(error)}{hint}. {state}")


def _beside(path: Path, ending: str) -> Path:
    return path.with_name(f".{os.getpid()}{path.suffix}.{ending}")


def _restored(path: Path, copy: Path) -> bool:
    try:
        if copy.exists():
            copy.replace(path)
        else:
            path.unlink()
    except OSError:
        return False
    return True
