"""CSV in which text stays text."""

import csv
from collections.abc import Iterable, Sequence
from io import StringIO

from game.errors import one_line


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
