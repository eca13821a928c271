import gzip
import zipfile
from datetime import datetime

import pytest
from openpyxl import Workbook
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from game import InputError
from game.drivers.recordings.drive import read_drive

TIMES = [step / 2 for step in range(130)]
STEADY = [("t", "v"), *((t, 18) for t in TIMES)]


def workbook(rows):
    book = Workbook()
    for row in rows:
        book.active.append(row)
    return book


def read(tmp_path, book, *edits):
    """edits are pairs of old and new bytes in its XML, for what the library does not write."""
    book.save(tmp_path / "saved.xlsx")
    with zipfile.ZipFile(tmp_path / "saved.xlsx") as saved, zipfile.ZipFile(tmp_path / "a.xlsx", "w") as edited:
        for name in saved.namelist():
            data = saved.read(name).replace(b"<v></v>", b"<v/>").replace(b"<v />", b"<v/>")
            for old, new in edits:
                data = data.replace(old, new)
            edited.writestr(name, data)
    return read_drive(tmp_path / "a.xlsx")


def check(found):
    assert (found.t, set(found.v)) == (TIMES, {18})


@pytest.mark.parametrize("heading", ["time", "Time (min)", "Time (hh:mm:ss)"])
@pytest.mark.parametrize("style", ["[h]:mm:ss", "mm:ss.0", "yyyy-mm-dd h:mm:ss"])
@pytest.mark.parametrize("start", [-20, 0, 86_380, 2 * 86_400 - 20, 45_000 * 86_400 - 20])
def test_every_kind_of_time_cell_is_one_clock(tmp_path, heading, style, start):
    book = workbook([(heading, "v"), *(((start + t) / 86_400, 18) for t in TIMES)])
    if heading == "Time (min)":
        book.epoch = CALENDAR_MAC_1904
    for cell in book.active["A"][1:]:
        cell.number_format = style
    check(read(tmp_path, book))


def test_days_with_no_format_are_not_taken_for_seconds(tmp_path):
    with pytest.raises(InputError, match="--units t=days"):
        read(tmp_path, workbook([("t", "v"), *((0.5 + t / 86_400, 18) for t in TIMES)]))


@pytest.mark.parametrize("cell", ["A1", "A2", "B2", "B131"])
@pytest.mark.parametrize("stored", [b"<v/>", b"<v>0</v>"])
def test_a_formula_that_was_never_calculated_is_refused(tmp_path, cell, stored):
    book = workbook(STEADY)
    book.active[cell] = "=9*2"
    with pytest.raises(InputError, match=f"line {cell[1:]}: .* open and save it"):
        read(tmp_path, book, (b"<v/>", stored))


def test_a_formula_is_read_by_its_result_and_only_where_it_is_needed(tmp_path):
    book = workbook([("t", "v", "twice"), ("=1-1", 18), *((t, "=9*2", "=B3*2") for t in TIMES[1:]), (99, '=""')])
    results = [(b"9*2</f><v/>", b"9*2</f><v>18</v>"), (b"1-1</f><v/>", b"1-1</f><v>0</v>")]
    check(read(tmp_path, book, *results, (b'r="B132"', b'r="B132" t="str"'), (b'fullCalcOnLoad="1"', b"")))


def test_the_first_visible_table_is_read_and_named(tmp_path):
    book = workbook([("t", "v"), *((t, 5) for t in TIMES)])
    book.active.sheet_state = "veryHidden"
    for title, rows in (("About", [("mass", 1500), ("day", datetime(2020, 1, 1)), ("run", 2)]), ("Run 2", STEADY)):
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.active = 2
    check(found := read(tmp_path, book))
    assert "from the sheet 'Run 2'" in found.reading


def test_notes_and_extensions_are_passed_over_quietly(tmp_path, recwarn):
    book = workbook(STEADY)
    for cell, note in {"C9": "rain; wipers on", "F4": 3.6, "F119": "=MAX(B:B)", "H128": "the end"}.items():
        book.active[cell] = note
    check(read(tmp_path, book, (b"</worksheet>", b'<extLst><ext uri="{0}"/></extLst></worksheet>')))
    assert not recwarn.list
    (packed := tmp_path / "a.xlsx.gz").write_bytes(gzip.compress((tmp_path / "a.xlsx").read_bytes()))
    check(read_drive(packed))
