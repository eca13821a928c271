"""CSV and workbooks in which text stays text."""

import csv
import re
from collections.abc import Iterable, Sequence
from io import BytesIO, StringIO
from itertools import chain
from pathlib import Path
from zipfile import BadZipFile, ZipFile

from game.errors import one_line

_OUR_MARK = b"written by safemerge"
_TOO_MANY_DIGITS = 10**15  # Excel rounds a number to 15 digits, which would spoil a seed.
_LIKE_AN_ESCAPE = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")  # Excel reads _x0041_ as A.


def _cell(value: object) -> object:
    if isinstance(value, str):
        text = one_line(value)
        return f"'{text}" if text.startswith(("=", "+", "-", "@")) else text  # A spreadsheet would run it.
    return int(value) if isinstance(value, bool) else value


def as_csv(columns: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """All text is quoted, so that a reader can tell the ID "007" from a number."""
    buffer = StringIO()
    csv.writer(buffer, lineterminator="\n").writerow(map(_cell, columns))
    csv.writer(buffer, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC).writerows(map(_cell, row) for row in rows)
    return buffer.getvalue()


def as_workbook(title: str, columns: Sequence[str], rows: Iterable[Sequence[object]]) -> bytes:
    """Return an .xlsx of one sheet. Its cells have types, so text needs no mark to keep it from being run."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell

    book = Workbook(write_only=True)
    sheet = book.create_sheet(title)
    sheet.freeze_panes = "A2"

    def typed(value: object) -> object:
        if isinstance(value, int) and abs(value) >= _TOO_MANY_DIGITS:
            value = str(value)
        if not isinstance(value, str):
            return _cell(value)
        if not value:
            return None
        cell = WriteOnlyCell(sheet, _LIKE_AN_ESCAPE.sub("_x005F_", one_line(value)))
        cell.data_type, cell.number_format = "s", "@"  # openpyxl would take "=1" for a formula.
        return cell

    for row in chain([columns], rows):
        sheet.append([typed(value) for value in row])
    book.save(buffer := BytesIO())
    with ZipFile(buffer, "a") as archive:
        archive.comment = _OUR_MARK
    return buffer.getvalue()


def is_our_workbook(path: Path) -> bool:
    """Tell whether as_workbook made a file. A spreadsheet that saves it again drops the mark."""
    try:
        with ZipFile(path) as archive:
            return archive.comment == _OUR_MARK
    except BadZipFile:
        return False
