"""Any file as numbered lines of text: a text file as it is, and a workbook or SUMO's XML as CSV."""

import csv
import warnings
import zipfile
from collections.abc import Generator, Iterable
from contextlib import closing
from datetime import timedelta
from io import StringIO
from itertools import islice
from pathlib import Path
from typing import NamedTuple
from xml.parsers import expat

from game.errors import InputError, described, shown
from game.settings.text import text_lines

Lines = Generator[tuple[int, str], None, None]

_UNPACKED = 10  # A workbook's XML may be this many times the limit on a file.
_SUMO_ATTRIBUTES = ("id", "x", "y", "angle", "speed")


class Limit(NamedTuple):
    size: int  # [bytes]
    rows: int

    def check(self, rows: int) -> None:
        if rows > self.rows:
            raise InputError(f"more than the limit of {self.rows:,} rows; keep an extract")


ONE_CAR, MANY_CARS = Limit(20_000_000, 200_000), Limit(300_000_000, 2_000_000)


def read_lines(path: Path, limit: Limit) -> Lines:
    suffix = path.suffix.lower()
    if suffix in (".xls", ".ods", ".numbers", ".parquet", ".mat"):
        raise InputError(f"{suffix} files cannot be read; save it as CSV or .xlsx")
    if suffix in (".xlsx", ".xlsm") and zipfile.is_zipfile(path):
        yield from _workbook(path, limit)
        return
    # Counting first refuses a file that is too long before any time goes into parsing it.
    with closing(text_lines(path, limit.size)) as lines:
        first = next((line for line in islice(lines, 100) if line.strip()), "")
        limit.check(1 + sum(1 for _ in islice(lines, limit.rows)))
    if first.lstrip().startswith(('{"', "[{")) or first.strip() in ("{", "["):
        raise InputError("it is JSON, and no table; a log becomes one by `safemerge export LOG FILE.csv --cars`")
    with closing(text_lines(path, limit.size)) as lines:
        is_xml = first.lstrip().startswith(("<?xml", "<!", "<fcd-export"))
        yield from _floating_cars(lines, limit) if is_xml else enumerate(lines, 1)


def _as_csv(cells: Iterable[object]) -> str:
    line = StringIO()
    csv.writer(line).writerow(cell.total_seconds() if isinstance(cell, timedelta) else cell for cell in cells)
    return " ".join(line.getvalue().splitlines()) + "\n"


def _workbook(path: Path, limit: Limit) -> Lines:
    """Yield the rows of the first sheet that holds a table of numbers."""
    from openpyxl import load_workbook

    try:
        with zipfile.ZipFile(path) as archive:
            if sum(member.file_size for member in archive.infolist()) > _UNPACKED * ONE_CAR.size:
                raise InputError(f"unpacks to over {_UNPACKED * ONE_CAR.size // 10**6} MB; save it as CSV")
        with warnings.catch_warnings(action="ignore"):  # They are about styles, which do not matter here.
            book = load_workbook(path, read_only=True, data_only=True)
        with closing(book):
            for sheet in book.worksheets:
                sheet.reset_dimensions()  # Some programs write them wrongly.
            tables = (sheet for sheet in book.worksheets if _has_numbers(sheet.iter_rows(values_only=True)))
            for number, row in enumerate(next(tables, book.worksheets[0]).iter_rows(values_only=True), 1):
                limit.check(number)
                yield number, _as_csv(row)
    except InputError:
        raise
    except Exception as error:  # A damaged workbook fails in many ways, deep inside the library.
        raise InputError(f"not a readable workbook ({described(error)}); save it as CSV") from None


def _has_numbers(rows: Iterable[tuple[object, ...]]) -> bool:
    return sum(any(isinstance(cell, int | float) for cell in row) for row in islice(rows, 100)) > 2


def _floating_cars(lines: Iterable[str], limit: Limit) -> Lines:
    """Yield SUMO's floating-car output under the headings of its own CSV form. People on foot are left out."""
    parser = expat.ParserCreate()
    rows: list[tuple[int, str]] = []
    time, count, root = "", 0, ""

    def element(name: str, attributes: dict[str, str]) -> None:
        nonlocal time, count, root
        if (root := root or name) != "fcd-export":
            raise InputError(f"this XML holds {shown(root)}, and not the fcd-export that SUMO's --fcd-output writes")
        if name == "timestep":
            time = attributes.get("time", "")
        elif name == "vehicle":
            limit.check(count := count + 1)
            rows.append((parser.CurrentLineNumber, _as_csv([time, *map(attributes.get, _SUMO_ATTRIBUTES)])))

    def doctype(*_: object) -> None:
        raise InputError("this XML has a DOCTYPE, which SUMO's floating-car output never has")

    parser.StartElementHandler, parser.StartDoctypeDeclHandler = element, doctype
    yield 1, _as_csv(["timestep_time", *(f"vehicle_{name}" for name in _SUMO_ATTRIBUTES)])
    try:
        for line in lines:
            parser.Parse(line)
            yield from rows
            rows.clear()
        parser.Parse("", True)
        yield from rows
    except expat.ExpatError as error:
        raise InputError(f"the XML is damaged or cut short: {error}") from None
