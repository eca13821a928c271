"""The text of a cell as a number or a time."""

import csv
import math
import re
from collections.abc import Container, Iterable
from datetime import UTC, datetime
from io import StringIO
from itertools import product

import numpy as np
from numpy.typing import NDArray

from game.errors import InputError, shown
from game.settings.text import parse_number

Array = NDArray[np.float64]
Indices = NDArray[np.int64]
Mask = NDArray[np.bool_]

MISSING = frozenset(("", "-", "--", "?", "∞", "nan", "-nan", "na", "n/a", "#n/a", "null", "none"))
UNCALCULATED = "=uncalculated"  # stands for a formula whose result a workbook does not hold

_LARGEST = 1e19  # A Unix time in nanoseconds is below this.
_LARGE = ("t", "frame", "x", "y")  # the quantities that reach thousands
_THOUSANDS = re.compile(r"[+\-−]?[1-9][0-9]{0,2}([.,'’ \xa0\u202f])[0-9]{3}(?:\1[0-9]{3})*((?!\1)[.,][0-9]+)?")
_CLOCK = re.compile(r"(-)?(?:([0-9]{1,7}):)?([0-9]{1,2}):([0-9]{2}(?:\.[0-9]{1,9})?)")
_DAYS = re.compile(r"([0-9]{1,5})(?::(?=.*\.)| days?\.? )([0-9]{1,2}:[0-9]{2}:[0-9]{2}(?:\.[0-9]{1,9})?)")
_DATED = re.compile(r"(?:.{6,30}\s)?([0-9]{1,2}):([0-9]{2}):([0-9]{2}(?:[.:][0-9]{1,9})?)\s*([ap]m)?(?:\s.*)?", re.I)
_GPS_WEEK = re.compile(r"([0-9]{3,4}):([0-9]{3,6}(?:\.[0-9]+)?)")


def as_csv(cells: Iterable[object]) -> str:
    line = StringIO()
    csv.writer(line).writerow(cells)
    return " ".join(line.getvalue().splitlines()) + "\n"


def clock_time(cell: str) -> float | None:
    """Return the seconds in '12:00:59.5', with or without days before it, an ISO date, or GPS's 'week:seconds'.

    Of any other date only the time of day is taken, so it does not matter whether the day or the month comes first.
    """
    cell = cell[:80].replace(",", ".")
    if clock := _CLOCK.fullmatch(cell):
        return round(3600 * int(clock[2] or 0) + 60 * int(clock[3]) + float(clock[4]), 9) * (-1 if clock[1] else 1)
    if days := _DAYS.fullmatch(cell):
        return round(86_400 * int(days[1]) + (clock_time(days[2]) or 0.0), 9)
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


def _ungrouped(cell: str, *, commas_group: bool = False) -> tuple[str, str]:
    """Return a number without its thousands marks, and the decimal marks that it shows. 1,500 alone has a decimal."""
    if found := _THOUSANDS.fullmatch(cell):
        if found[1] == "," and commas_group:
            return cell.replace(",", ""), "."
        if found[1] not in ".," or found[2] or cell.count(found[1]) > 1:
            cell = cell.replace(found[1], "")
    return cell, "".join(mark for mark in ".," if mark in cell)


def value_of(cell: str) -> float | None:
    """Return the number or the time in a cell, for a first look at a table."""
    number = math.nan if cell == UNCALCULATED else parse_number(_ungrouped(cell)[0], decimal_comma=True)
    return clock_time(cell) if number is None else number


def require_calculated(cells: list[str], lines: Iterable[int]) -> None:
    if UNCALCULATED in cells:
        line = [*lines][cells.index(UNCALCULATED)]
        raise InputError(f"line {line}: a formula has no result; open and save it, so that its formulas are calculated")


class Numbers:
    """Converts one file's cells, which must all use the same decimal mark. A missing value becomes NaN."""

    def __init__(self, *, commas_group: bool = False, days_lead: bool = False) -> None:
        self._commas_group = commas_group  # so that 1,500 is 1500
        self._days_lead = days_lead  # so that 1:07:00:05 begins with a day, and does not end with hundredths
        self._marks: set[str] = set()
        self.saw_clock = False

    def without_thousands(self, columns: dict[str, list[str]], whole: Container[str]) -> dict[str, list[str]]:
        """Make 1,500 into 1500, in a column where every comma could part thousands; and so for points.

        That takes a sign: another column's decimal mark is the other one, or this one counts small, whole units.
        """
        doubtful, decimal = {}, set(self._marks)
        for (quantity, cells), mark in product(columns.items(), ".,"):
            if mark in (text := "".join(cells)) and ":" not in text:
                found = (_THOUSANDS.fullmatch(cell.strip()) for cell in cells if mark in cell)
                if quantity in _LARGE and all(each and each[1] == mark for each in found):
                    doubtful[quantity] = mark
                else:
                    decimal.add(mark)
        return columns | {
            quantity: [cell.replace(mark, "") for cell in columns[quantity]]
            for quantity, mark in doubtful.items()
            if mark not in decimal and (decimal or quantity in whole)
        }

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
        plain, marks = _ungrouped(cell, commas_group=self._commas_group)
        number = parse_number(plain, decimal_comma=True)
        if number is not None and abs(number) < _LARGEST:
            self._marks.update(marks)
            if len(self._marks) > 1:
                raise InputError(f"line {line}: {shown(cell)} is unclear, as both . and , appear in numbers")
            return number
        clock = f"{cell}.0" if self._days_lead and "." not in cell else cell
        if quantity == "t" and (seconds := clock_time(clock)) is not None:
            self.saw_clock = True
            return seconds
        raise InputError(f"line {line}: {quantity}: expected a number, found {shown(cell)}")
