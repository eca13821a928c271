"""The text of a cell as a number or a time."""

import math
import re
from datetime import UTC, datetime

import numpy as np
from numpy.typing import NDArray

from game.errors import InputError, shown
from game.settings.text import parse_number

Array = NDArray[np.float64]
Indices = NDArray[np.int64]

MISSING = frozenset(("", "-", "--", "?", "∞", "nan", "-nan", "na", "n/a", "#n/a", "null", "none"))

_LARGEST = 1e19  # A Unix time in nanoseconds is below this.
_THOUSANDS = re.compile(r"[+-]?[0-9]{1,3}((,[0-9]{3}){2,}|(,[0-9]{3})+\.[0-9]+)")
_CLOCK = re.compile(r"(?:([0-9]{1,3}):)?([0-9]{1,2}):([0-9]{2}(?:\.[0-9]{1,9})?)")
_DATED = re.compile(r"(?:.{6,30}\s)?([0-9]{1,2}):([0-9]{2}):([0-9]{2}(?:[.:][0-9]{1,9})?)\s*([ap]m)?(?:\s.*)?", re.I)
_GPS_WEEK = re.compile(r"([0-9]{3,4}):([0-9]{3,6}(?:\.[0-9]+)?)")


def clock_time(cell: str) -> float | None:
    """Return the seconds in '12:00:59.5', an ISO date, or GPS's 'week:seconds'.

    Of any other date only the time of day is taken, so it does not matter whether the day or the month comes first.
    """
    cell = cell[:80].replace(",", ".")
    if clock := _CLOCK.fullmatch(cell):
        return round(3600 * int(clock[1] or 0) + 60 * int(clock[2]) + float(clock[3]), 9)
    if gps := _GPS_WEEK.fullmatch(cell):
        return round(604_800 * int(gps[1]) + float(gps[2]), 6)
    try:
        moment = datetime.fromisoformat(cell)
        return round(moment.replace(tzinfo=moment.tzinfo or UTC).timestamp(), 6)
    except (ValueError, OverflowError):
        if not (dated := _DATED.fullmatch(cell)):
            return None
    hour = int(dated[1]) % 12 + 12 * (dated[4].lower() == "pm") if dated[4] else int(dated[1])
    return round(3600 * hour + 60 * int(dated[2]) + float(dated[3].replace(":", ".")), 9)


def value_of(cell: str) -> float | None:
    """Return the number or the time in a cell, for a first look at a table."""
    number = parse_number(cell.replace(",", "") if _THOUSANDS.fullmatch(cell) else cell, decimal_comma=True)
    return clock_time(cell) if number is None else number


class Numbers:
    """Converts one file's cells, which must all use the same decimal mark. A missing value becomes NaN."""

    def __init__(self, *, commas_group: bool) -> None:
        self._commas_group = commas_group  # so that 1,500 is 1500
        self._marks: set[str] = set()
        self.saw_clock = False

    def convert(self, quantity: str, cells: list[str], lines: Indices) -> Array:
        try:
            values = np.array(cells, dtype=float)
        except ValueError:
            pass
        else:
            marks = self._marks | ({"."} if any("." in cell for cell in cells) else set())
            if len(marks) < 2 and not (np.abs(values) >= _LARGEST).any():
                self._marks = marks
                return values
        return np.array([self._one(quantity, cell.strip(), line) for cell, line in zip(cells, lines, strict=True)])

    def _one(self, quantity: str, cell: str, line: int) -> float:
        if cell.lower() in MISSING:
            return math.nan
        plain = cell.replace(",", "") if self._commas_group or _THOUSANDS.fullmatch(cell) else cell
        number = parse_number(plain, decimal_comma=True)
        if number is not None and abs(number) < _LARGEST:
            self._marks.update(mark for mark in ".," if mark in plain)
            if len(self._marks) > 1:
                raise InputError(f"line {line}: {shown(cell)} is unclear, as both . and , appear in numbers")
            return number
        if quantity == "t" and (seconds := clock_time(cell)) is not None:
            self.saw_clock = True
            return seconds
        raise InputError(f"line {line}: {quantity}: expected a number, found {shown(cell)}")
