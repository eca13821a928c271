"""Lists logs from their first and last lines alone, which is quick however long they are."""

import gzip
import os
from collections.abc import Iterable
from io import BufferedIOBase
from pathlib import Path
from typing import NamedTuple

from game.errors import InputError, one_line
from game.records.format import SUFFIXES, Header, Summary, Tick
from game.records.reader import MAX_BYTES, MAX_LINE, line_decoder, opened, read_header

COLUMNS = ("date", "role", "driver", "controller", "outcome", "t_f", "lowest b_CH", "scenario")


class Entry(NamedTuple):
    path: Path
    header: Header | None  # None if it cannot be read
    summary: Summary | None = None  # None if it was cut off
    t_f: float | None = None
    lowest: float | None = None  # b_CH

    @property
    def outcome(self) -> str:
        return self.summary.outcome if self.summary else "interrupted" if self.header else "unreadable"

    def cells(self) -> tuple[str, ...]:
        """Return the text under each of COLUMNS."""
        header = self.header
        date, role, driver, controller = (
            (header.created[:19].replace("T", " "), header.role, *reversed(header.drivers))
            if header
            else ("-", "-", "-", "-")
        )
        t_f = "-" if self.t_f is None else f"{self.t_f:.2f} s"
        lowest = "-" if self.lowest is None else f"{self.lowest:.1f}"
        if header and header.challenge:
            role = str(header.challenge.get("name", role))
        outcome = self.outcome
        if self.summary and self.summary.medal:
            outcome += f", {self.summary.medal}"
        elif self.summary and self.summary.distance is not None:  # an endless run
            outcome += f", {self.summary.score:.0f}"
        written = header.settings.get("scenario") if header else None
        scenario = str(written.get("name", "-")) if isinstance(written, dict) else "-"
        return tuple(map(one_line, (date, role, driver, controller, outcome, t_f, lowest, scenario)))


def find_logs(places: Iterable[Path]) -> list[Path]:
    """Return the files named, and the logs anywhere below the folders named, each once."""
    found: dict[str, Path] = {}
    for place in places:
        if not place.is_dir():
            found.setdefault(os.path.realpath(place), place)
        for folder, _, names in sorted(os.walk(place)):
            real, present = os.path.realpath(folder), set(names)
            for name in sorted(names):
                twin = name.endswith(".gz") and name[:-3] in present  # as `gzip --keep` leaves it
                if name.lower().endswith(SUFFIXES) and not name.startswith(".") and not twin:
                    found.setdefault(real + os.sep + name, Path(folder, name))
    return list(found.values())


def list_logs(folder: Path) -> list[Entry]:
    """Return the logs below a folder, newest first."""
    entries = [read_entry(path) for path in find_logs([folder])] if folder.is_dir() else []
    return sorted(entries, key=lambda entry: entry.header.created if entry.header else "", reverse=True)


def read_entry(path: Path) -> Entry:
    try:
        with opened(path) as file:
            header, last = read_header(path, file), _last(file)
    except InputError:
        return Entry(path, None)
    if isinstance(last, Summary):
        return Entry(path, header, last, last.t_f, last.min_b.get("CH"))
    return Entry(path, header, None, last.t_f, last.lowest[0]) if last else Entry(path, None)


def _last(file: BufferedIOBase) -> Tick | Summary | None:
    if isinstance(file, gzip.GzipFile):
        tail = b""
        while (chunk := file.read(MAX_LINE)) and file.tell() <= MAX_BYTES:
            tail = tail[-2 * MAX_LINE :] + chunk
        return None if chunk else _last_in(tail)
    size = file.seek(0, os.SEEK_END)
    for length in (4096, 500_000, 2 * MAX_LINE):
        file.seek(max(0, size - length))
        if last := _last_in(file.read()):
            return last
    return None


def _last_in(tail: bytes) -> Tick | Summary | None:
    """Return the last line, or the one before it if the last was cut off."""
    for line in reversed(tail.rstrip().rsplit(b"\n", 2)[-2:]):
        try:
            return line_decoder.decode(line)
        except ValueError:
            continue
    return None
