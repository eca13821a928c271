"""A workbook's sheet as the lines of a CSV file."""

import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from contextlib import closing
from datetime import datetime, time, timedelta
from itertools import islice
from typing import Any, BinaryIO

from game.drivers.recordings.cells import UNCALCULATED, as_csv, value_of
from game.errors import InputError, described, shown

_UNPACKED = 200_000_000  # [bytes] of its XML
_HEAD = 120  # rows that show what a sheet holds, and how wide its table is
_FIRST_REAL_YEAR = 1910  # A spreadsheet's day 0 is in 1900 or 1904, so an earlier date is a time past midnight.


def sheet_lines(file: BinaryIO, check_rows: Callable[[int], None], remarks: list[str]) -> list[str]:
    """Return the rows of the first visible sheet that holds a table of numbers, all of one width."""
    from openpyxl import load_workbook

    try:
        with zipfile.ZipFile(file) as archive:
            if sum(member.file_size for member in archive.infolist()) > _UNPACKED:
                raise InputError(f"unpacks to over {_UNPACKED // 10**6} MB; save it as CSV")
            index = b"".join(archive.read(name) for name in archive.namelist() if name.endswith("/workbook.xml"))
        # A program that cannot calculate may store 0 for each formula, and ask the spreadsheet to do it.
        unset = (None, 0) if re.search(rb'fullCalcOnLoad="(1|true)"', index) else (None,)
        with (
            warnings.catch_warnings(action="ignore"),  # They are about styles and extensions.
            closing(load_workbook(file, read_only=True)) as book,
            closing(load_workbook(file, read_only=True, data_only=True)) as results,
        ):
            heads = {sheet: [*islice(_rows(sheet, results, unset), _HEAD)] for sheet in book.worksheets}
            sheet = max(heads, key=lambda each: _merit(heads[each], visible=each.sheet_state == "visible"))
            if len(heads) > 1:
                remarks.append(f"from the {'hidden ' * (sheet.sheet_state != 'visible')}sheet {shown(sheet.title)}")
            width, lines = max(map(len, heads[sheet]), default=0), []
            for number, row in enumerate(_rows(sheet, results, unset), 1):
                check_rows(number)
                lines.append(as_csv((row + [""] * width)[:width]))
            return lines
    except InputError:
        raise
    except Exception as error:  # A damaged workbook fails in many ways, deep inside the library.
        raise InputError(f"not a readable workbook ({described(error)}); save it as CSV") from None


def _merit(rows: list[list[str]], *, visible: bool) -> tuple[bool, bool, bool]:
    values = [sum(value_of(cell) is not None for cell in row) for row in rows]
    some, several = sum(count > 0 for count in values), sum(count > 1 for count in values)
    return visible and some > 1, several > 2, some > 2


def _rows(sheet: Any, results: Any, unset: tuple[object, ...]) -> Iterator[list[str]]:
    """The library gives either formulas or their stored results, so those are read only as far as formulas go."""
    twin = results[sheet.title]
    sheet.reset_dimensions()  # Some programs write them wrongly.
    twin.reset_dimensions()
    stored = enumerate(twin.iter_rows())
    for number, row in enumerate(sheet.iter_rows()):
        values = [cell.value for cell in row]
        if formulas := [place for place, cell in enumerate(row) if cell.data_type == "f"]:
            cells = next(cells for index, cells in stored if index == number)
            values = [cell.value for cell in cells]
            for place in formulas:
                if cells[place].data_type != "str" and values[place] in unset:  # "str" is a result of "".
                    values[place] = UNCALCULATED
        yield [_text(value, results.epoch) for value in values]


def _text(value: object, epoch: datetime) -> str:
    """A time or a duration is written as a clock shows it, so that no heading's unit scales it again."""
    if isinstance(value, time | timedelta) or (isinstance(value, datetime) and value.year < _FIRST_REAL_YEAR):
        from openpyxl.utils.datetime import to_excel

        milliseconds = round(86_400_000 * to_excel(value, epoch))  # type: ignore[no-untyped-call]
        minutes, rest = divmod(abs(milliseconds), 60_000)
        return f"{'-' * (milliseconds < 0)}{minutes // 60}:{minutes % 60:02}:{rest / 1000:06.3f}"
    return "" if value is None else str(value)
