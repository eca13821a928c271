"""A table as spreadsheets and data loggers really write it: finds its delimiter, header and units, and parses it."""

import csv
import re
from collections.abc import Iterator
from io import StringIO
from itertools import chain, islice
from typing import NamedTuple

import numpy as np

from game.drivers.recordings.cells import MISSING, Indices, require_calculated, value_of
from game.drivers.recordings.headings import Match, known_unit, match
from game.drivers.recordings.sources import Lines
from game.errors import InputError

_HEAD = 120  # lines that are looked at to find the header
_BATCH = 50_000  # lines parsed at once, which bounds the memory
_MOST_COLUMNS = 2000
_DELIMITERS = "\t;|, "
_COMMENT = re.compile(r'\s*"?(#|%|//)+\s*')
_SPREADSHEET_ERROR = re.compile(r"(#{2,}|#[A-Z/0]{3,}[!?]?)[,;\t|]")
_SPACED_CELL = re.compile(r'"[^"]*"|\S+(?:\s+[(\[][^)\]]*[)\]])*')  # 'Speed (km/h)' is one cell


def _is_marked(line: str) -> bool:
    """Whether it begins as a comment does. A spreadsheet's error, such as #N/A or #REF!, is no such mark."""
    return bool(_COMMENT.match(line)) and not _SPREADSHEET_ERROR.match(line)


def _is_comment(line: str, cells: list[str]) -> bool:
    """A marked line that goes on with values may be the row of a car called #7."""
    mark = _is_marked(line) and _COMMENT.match(line)
    return bool(mark and (mark[0][-1] == " " or sum(value_of(cell) is not None for cell in cells[1:]) < 2))


def _split(line: str, delimiter: str) -> list[str]:
    if _is_marked(line) and not re.match(r"#[,;\t|]", line):  # '#' alone may head a column of row numbers.
        line = re.sub(r"(#|%|//)+\s*", "", line, count=1)
    if delimiter == " ":
        return [cell.strip('"') for cell in _SPACED_CELL.findall(line[:100_000])[:_MOST_COLUMNS]]
    cells = next(csv.reader([line[:100_000]], delimiter=delimiter, skipinitialspace=True))
    return [cell.strip() for cell in cells[:_MOST_COLUMNS]]


def _is_word(cell: str) -> bool:
    return cell.lower() not in MISSING and value_of(cell) is None


def _names_time_and_speed(cells: list[str]) -> bool:
    words = [cell for cell in cells if cell[:1].isalpha()]
    return all(any(match(quantity, cell) is Match.USUAL for cell in words) for quantity in "tv")


class _Reading(NamedTuple):
    """The head of a file, as one delimiter parts it."""

    delimiter: str
    rows: list[list[str]]
    numeric: list[int]  # the columns that hold values
    plain_header: int | None  # the first row that names t and v

    @classmethod
    def of(cls, lines: list[str], delimiter: str) -> "_Reading":
        rows = [_split(line, delimiter) for line in lines]
        last = [row for row, line in zip(rows, lines, strict=True) if not _is_comment(line, row)][-15:]
        # In a short file these reach above the header, where a line such as 'Date,26,2,2019' is no data.
        wordy = [index for index, row in enumerate(last[:-2]) if len(row) > 1 and all(map(_is_word, row))]
        last = last[wordy[-1] + 1 :] if wordy else last
        numeric = []
        for place in range(max(map(len, last), default=0)):
            cells = [row[place] for row in last if place < len(row) and row[place].lower() not in MISSING]
            if cells and 2 * sum(map(_is_word, cells)) <= len(cells):
                numeric.append(place)
        return cls(delimiter, rows, numeric, next((i for i, r in enumerate(rows) if _names_time_and_speed(r)), None))

    def merit(self) -> tuple[bool, bool, int, int]:
        # Spaces also stand inside dates and headings, so neither many columns nor a name speaks for them.
        spaces = self.delimiter == " "
        count = min(len(self.numeric), 2) if spaces else len(self.numeric)
        return count > 1, self.plain_header is not None and not spaces, count, -sum(map(_is_word, self.rows[-1]))

    def is_data(self, row: list[str]) -> bool:
        cells = [row[place] for place in self.numeric if place < len(row) and row[place].lower() not in MISSING]
        return bool(cells) and len(row) > self.numeric[len(self.numeric) // 2] and not any(map(_is_word, cells))


def _is_units(cells: list[str]) -> bool:
    return any(known_unit(quantity, cell) for cell in cells for quantity in "tvx") and not any(
        match(quantity, cell) is Match.USUAL for cell in cells for quantity in "tv"
    )


class Table:
    """names are the headings, or the columns' numbers if there are none. units come from a row below the header.

    marked gains the lines that begin as comments do but are shaped as rows, with each one's first cell behind the mark.
    """

    def __init__(self, lines: Lines) -> None:
        self._rest = (each for each in lines if each[1].strip(' \t\n,;|"'))
        head = list(islice(self._rest, _HEAD))
        if not head:
            raise InputError("found no header and no rows")
        texts = [text for _, text in head]
        reading = max((_Reading.of(texts, delimiter) for delimiter in _DELIMITERS), key=_Reading.merit)
        self.delimiter, rows = reading.delimiter, reading.rows
        self._reading = reading
        self.marked: dict[int, str] = {}
        self.commented_out = 0  # rows that are surely comments
        plain = [index for index, row in enumerate(rows) if not _is_comment(texts[index], row)]
        data = [index for index in plain if reading.is_data(rows[index])]
        first_data = next((index for index in data if not _is_marked(texts[index])), data[-1] if data else len(rows))
        header, self.names = _find_header(reading, texts, first_data)
        require_calculated(self.names, [head[header or 0][0]] * len(self.names))
        self.has_header = header is not None
        self.has_values = len(head) == _HEAD or any(re.search("[0-9]", text) for text in texts)
        self._header_line = "" if header is None else texts[header]
        if header is None:
            self.names = [str(place + 1) for place in range(max(len(rows[index]) for index in data or [0]))]
            body = data[0] if data else 0
        else:
            below = (index for index in plain if index > header)
            body = next((i for i in below if any(value_of(cell) is not None for cell in rows[i])), len(rows))
        blanks = [""] * len(self.names)
        units = next(filter(_is_units, rows[0 if header is None else header + 1 : body]), [])
        self.units = [unit.strip("()[]- ") for unit in units] + blanks
        self._first_rows = [rows[index] + blanks for index in data if index >= body]
        self._body = head[body:]

    def first_cells(self, place: int) -> list[str]:
        return [row[place] for row in self._first_rows]

    def _is_row(self, number: int, line: str, *, text_first: bool) -> bool:
        if not _is_marked(line):
            return line != self._header_line  # Loggers write their header again whenever they restart.
        cells = _split(line, self.delimiter)
        fits = len(cells) >= len(self.names) and not any(cells[len(self.names) :])
        if fits and self._reading.is_data(["", *cells[1:]]):
            if text_first and not _is_comment(line, cells):
                self.marked[number] = cells[0]
            else:
                self.commented_out += 1
        return number in self.marked

    def batches(self, places: set[int], *, text_first: bool) -> Iterator[tuple[Indices, dict[int, list[str]]]]:
        """Yield the rows' line numbers, and the cells of these columns. This can be done once.

        Only if the first column may hold text can a row begin with a comment's mark.
        """
        import pandas as pd

        width = len(self.names)
        # One more column than the file should have shows which rows are too long.
        header = self.delimiter.join(map(str, range(width + 1))) + "\n"
        rows = (row for row in _records(chain(self._body, self._rest)) if self._is_row(*row, text_first=text_first))
        while batch := list(islice(rows, _BATCH)):
            lines = np.array([number for number, _ in batch])
            try:
                frame = pd.read_csv(
                    StringIO(header + "".join(text for _, text in batch)),
                    sep=r"\s+" if self.delimiter == " " else self.delimiter,
                    usecols=[*places, width],
                    index_col=False,
                    dtype=object,
                    na_filter=False,
                    skipinitialspace=True,
                    skip_blank_lines=False,
                )
            except pd.errors.ParserError:
                frame = pd.DataFrame()
            if len(frame) != len(lines):
                raise InputError(f"a quotation mark is never closed, in lines {lines[0]} to {lines[-1]}")
            if extra := [line for line, cell in zip(lines, frame[str(width)].tolist(), strict=True) if cell.strip()]:
                raise InputError(f"line {extra[0]}: more values than the header has columns")
            yield lines, {place: frame[str(place)].tolist() for place in places}


def _records(lines: Iterator[tuple[int, str]]) -> Iterator[tuple[int, str]]:
    """Join the lines of a row in which a quoted cell holds line breaks."""
    for number, text in lines:
        record = text
        if '"' in text and text.count('"') % 2 and re.search(r'(^|[,;\t|] *)"([^"]|"")*$', text[-2000:]):
            for _, more in () if _is_marked(text) else islice(lines, 100):
                record += more
                if more.count('"') % 2:
                    break
        yield number, record


def _find_header(reading: _Reading, lines: list[str], first_data: int) -> tuple[int | None, list[str]]:
    """Return the row that names t and v. Failing that, the likeliest of the rows that could head all the values."""
    if reading.plain_header is not None:
        return reading.plain_header, reading.rows[reading.plain_header]
    found = []
    for index in range(first_data):
        cells = reading.rows[index]
        if reading.delimiter == " " and _is_marked(lines[index]) and "," in lines[index]:
            cells = _split(lines[index], ",")  # numpy's savetxt keeps its spaces, whatever parts the header.
        words = sum(_is_word(cells[place]) for place in reading.numeric if place < len(cells))
        if len(cells) > max(reading.numeric, default=0) and 2 * words >= len(reading.numeric):
            named = sum(any(match(quantity, cell) is not None for cell in cells) for quantity in "tv")
            fits = first_data < len(lines) and len(cells) == len(reading.rows[first_data])
            found.append(((fits or reading.delimiter != " ", named, not _is_units(cells), index), cells))
    if not found:
        return None, []
    (*_, index), cells = max(found)
    return index, cells
