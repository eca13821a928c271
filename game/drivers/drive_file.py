"""Reads a recorded drive from a CSV file, as spreadsheets and data loggers really write them."""

import csv
import re
from collections.abc import Iterator
from datetime import UTC, datetime
from decimal import Decimal
from io import StringIO
from itertools import islice
from pathlib import Path
from statistics import median
from typing import NamedTuple

from game.errors import InputError, shown
from game.settings.text import parse_number, read_text

MAX_BYTES = 20_000_000
MAX_ROWS = 200_000

_HEADER_WITHIN = 50  # lines
_NAMES = {
    "t": ("t", "time", "timestamp", "elapsed", "elapsed time"),
    "v": ("v", "speed", "velocity"),
    "y": ("y", "lateral", "lateral offset", "offset"),
}
_UNITS = {
    "t": dict.fromkeys(("s", "sec", "secs", "seconds"), 1.0) | {"ms": 1e-3, "msec": 1e-3, "min": 60.0},
    "v": dict.fromkeys(("m/s", "mps", "m s", "ms-1", "m s-1", "m/sec"), 1.0)
    | dict.fromkeys(("km/h", "kmh", "kph", "kmph", "km h", "km/hr"), 1 / 3.6)
    | {"mph": 0.44704, "mi/h": 0.44704, "ft/s": 0.3048},
    "y": {"m": 1.0, "metres": 1.0, "meters": 1.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048},
}
_BRACKETED = re.compile(r"(.*?)\s*[(\[](.*)[)\]]")
_CLOCK = re.compile(r"(?:([0-9]{1,2}):)?([0-9]{1,2}):([0-9]{2}(?:\.[0-9]{1,9})?)")
_IMPLAUSIBLE_SPEED, _IMPLAUSIBLE_STEP, _IMPLAUSIBLE_OFFSET = 60.0, 20.0, 40.0  # [m/s], [s], [m]
_MILLISECOND_CLOCK = 1e11  # A Unix time in seconds is far below this, and one in milliseconds far above.


class Drive(NamedTuple):
    t: list[float]  # [s] from 0
    v: list[float]  # [m/s]
    y: list[float]  # [m] from where the drive began, left positive


class _Column(NamedTuple):
    place: int
    unit: str


def read_drive(path: Path) -> Drive:
    """Return the drive in a file with columns t and v, and optionally y. Other columns are ignored."""
    text = read_text(path, MAX_BYTES)
    try:
        return _Table(text).drive()
    except (InputError, csv.Error) as error:
        raise InputError(f"{path}: {error}") from None


def _rows(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(StringIO(text), delimiter=delimiter, skipinitialspace=True)
    for cells in reader:
        if reader.line_num > MAX_ROWS:
            raise InputError(f"more than the limit of {MAX_ROWS:,} rows")
        if any(cells := [cell.strip() for cell in cells]):
            yield reader.line_num, cells


def _is_comment(cells: list[str]) -> bool:
    """A row that begins with a spreadsheet's error, such as #N/A or #REF!, is no comment."""
    return cells[0].startswith("#") and (len(cells) == 1 or not re.fullmatch(r"#+|#[A-Z/0]+[!?]?", cells[0]))


def _heading(cell: str) -> tuple[str, str] | None:
    """Return the quantity and the unit in a heading such as 'Speed (km/h)', 'v_mph' or 't'."""
    words = " ".join(cell[:80].lower().lstrip("#").replace("_", " ").split())
    bracketed = _BRACKETED.fullmatch(words)
    for quantity, names in _NAMES.items():
        if bracketed and bracketed[1] in names:
            return quantity, bracketed[2].strip()
        for name in names:
            unit = words.removeprefix(name).lstrip(" /,").removeprefix("in ")
            if words == name or (words.startswith(name) and unit in _UNITS[quantity] and words[len(name)] in " /,"):
                return quantity, unit
    return None


class _Table:
    def __init__(self, text: str) -> None:
        self._marks: set[str] = set()  # the decimal marks seen so far
        for delimiter in ",;\t| ":
            self._rows = _rows(text, delimiter)
            for line, cells in islice(self._rows, _HEADER_WITHIN):
                found = [(place, heading) for place, cell in enumerate(cells[:500]) if (heading := _heading(cell))]
                quantities = [quantity for _, (quantity, _) in found]
                if "t" in quantities and "v" in quantities:
                    if twice := [each for each in _NAMES if quantities.count(each) > 1]:
                        raise InputError(f"line {line}: two columns could be {twice[0]}; rename one")
                    self._columns = {quantity: _Column(place, unit) for place, (quantity, unit) in found}
                    self._width = len(cells)
                    return
        raise InputError("found no header row with a time column (t) and a speed column (v)")

    def drive(self) -> Drive:
        lines: list[int] = []
        values: dict[str, list[Decimal]] = {quantity: [] for quantity in self._columns}
        for line, cells in self._rows:
            if _is_comment(cells) or (not lines and self._take_units(cells)):
                continue
            if any(cells[self._width :]):
                raise InputError(f"line {line}: more values than the header has columns")
            lines.append(line)
            for quantity, (place, _) in self._columns.items():
                values[quantity].append(self._value(line, quantity, "".join(cells[place : place + 1])))
        if not lines:
            raise InputError("no rows below the header")
        if values["t"][0] > _MILLISECOND_CLOCK and not self._columns["t"].unit:
            raise InputError(f"line {lines[0]}: t is too large for seconds; give its unit, as in 't (ms)'")
        # Subtracting as decimals makes a clock that starts at a Unix time give the very same numbers.
        t, v = self._scaled("t", values["t"], values["t"][0]), self._scaled("v", values["v"], Decimal(0))
        y = self._scaled("y", values["y"], values["y"][0]) if "y" in values else [0.0] * len(t)
        for index, line in enumerate(lines):
            if index and t[index] <= t[index - 1]:
                raise InputError(f"line {line}: time must increase from row to row")
            if v[index] < -0.5:
                raise InputError(f"line {line}: the speed is negative, and H cannot reverse")
        if median(v) > _IMPLAUSIBLE_SPEED:
            raise InputError(f"speeds near {median(v):.0f} m/s are implausible; give their unit, as in 'v (km/h)'")
        if not self._columns["t"].unit and len(t) > 3 and t[-1] / (len(t) - 1) >= _IMPLAUSIBLE_STEP:
            raise InputError(f"rows {t[1]:g} s apart are implausible; give the unit of t, as in 't (ms)' or 't (s)'")
        if max(map(abs, y)) > _IMPLAUSIBLE_OFFSET:
            raise InputError(
                f"y moves by over {_IMPLAUSIBLE_OFFSET:g} m, so it is no sideways offset; rename it, or give its unit"
            )
        return Drive(t, v, y)

    def _take_units(self, cells: list[str]) -> bool:
        """Take the units from a row of their own below the header, if this is one."""
        units = {name: "".join(cells[at : at + 1]).lower().strip("()[]") for name, (at, _) in self._columns.items()}
        units = {name: unit.strip("-") for name, unit in units.items()}
        if any(unit and unit not in _UNITS[name] for name, unit in units.items()) and units["t"] not in _UNITS["t"]:
            return False
        self._columns = {name: _Column(at, units[name] or unit) for name, (at, unit) in self._columns.items()}
        return True

    def _value(self, line: int, quantity: str, cell: str) -> Decimal:
        number = parse_number(cell, decimal_comma=True)
        if number is not None and abs(number) < 1e19:
            self._marks.update(mark for mark in ".," if mark in cell)
            if len(self._marks) > 1:
                raise InputError(f"line {line}: {shown(cell)} is unclear, as both . and , appear in numbers")
            return Decimal(cell.replace(",", ".").replace("\u2212", "-")) if number else Decimal(0)
        if quantity == "t" and (seconds := _time_of_day(cell.replace(",", "."))) is not None:
            return seconds
        raise InputError(f"line {line}: {quantity}: expected a number, found {shown(cell) if cell else 'nothing'}")

    def _scaled(self, quantity: str, values: list[Decimal], origin: Decimal) -> list[float]:
        unit, units = self._columns[quantity].unit, _UNITS[quantity]
        if unit and unit not in units:
            raise InputError(f"the unit {shown(unit)} of {quantity} is unknown; expected one of {', '.join(units)}")
        factor = units.get(unit, 1.0)
        # Rounded, so that converting a unit leaves no trace in the last digits.
        return [round(float(value - origin) * factor, 9) for value in values]


def _time_of_day(cell: str) -> Decimal | None:
    if clock := _CLOCK.fullmatch(cell):
        return 3600 * int(clock[1] or 0) + 60 * int(clock[2]) + Decimal(clock[3])
    try:
        moment = datetime.fromisoformat(cell)
        return Decimal(f"{moment.replace(tzinfo=moment.tzinfo or UTC).timestamp():.6f}")
    except (ValueError, OverflowError):
        return None
