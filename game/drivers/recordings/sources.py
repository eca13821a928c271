"""Any file, gzipped or not, as numbered lines of text: a text file as it is, and a workbook or SUMO's XML as CSV."""

import gzip
import re
import zlib
from collections.abc import Generator, Iterable, Iterator
from contextlib import closing, contextmanager
from itertools import islice
from pathlib import Path
from typing import BinaryIO, NamedTuple, cast
from xml.parsers import expat

from game.drivers.recordings.cells import as_csv
from game.drivers.recordings.workbook import sheet_lines
from game.errors import InputError, reason, shown
from game.settings.text import text_lines

Lines = Generator[tuple[int, str], None, None]

_SUMO_ATTRIBUTES = ("id", "x", "y", "angle", "speed")
_OTHER_FORMATS = (".xls", ".xlsb", ".ods", ".numbers", ".parquet", ".mat")
_ARCHIVES = (".zip", ".tar", ".tgz", ".bz2", ".xz", ".zst", ".7z", ".rar")
# What a download leaves in the place of the data.
_STAND_INS = {
    rb"version https://git-lfs": "a Git LFS pointer",
    rb"(\.\./)*(/|\.git/)annex/objects/": "a git-annex pointer",
    rb"(?i)<(!doctype )?html": "a web page",
}


class Limit(NamedTuple):
    size: int  # [bytes]
    rows: int

    def check(self, rows: int) -> None:
        if rows > self.rows:
            raise InputError(f"more than the limit of {self.rows:,} rows; keep an extract")


ONE_CAR, MANY_CARS = Limit(20_000_000, 200_000), Limit(300_000_000, 2_000_000)


def read_lines(path: Path, limit: Limit, remarks: list[str]) -> Lines:
    """remarks gains which sheet of a workbook is read."""
    suffix = Path(path.name.lower().removesuffix(".gz")).suffix
    with _unpacked(path, limit.size) as file:
        start = file.read(400).lstrip(b"\xef\xbb\xbf \t\r\n")
        if stand_in := next((what for sign, what in _STAND_INS.items() if re.match(sign, start)), None):
            raise InputError(f"it is {stand_in}, not the data; download the file itself")
        if suffix in _OTHER_FORMATS:
            raise InputError(f"{suffix} files cannot be read; save it as CSV or .xlsx")
        if suffix in _ARCHIVES:
            raise InputError(f"{suffix} files cannot be read; unpack it first")
        if start.startswith(b"PK\3\4"):
            yield from enumerate(sheet_lines(file, limit.check, remarks), 1)
            return
        # Counting first refuses a file that is too long before any time goes into parsing it.
        with closing(text_lines(path, file)) as lines:
            first = next((line for line in islice(lines, 100) if line.strip()), "")
            limit.check(1 + sum(1 for _ in islice(lines, limit.rows)))
        if first.lstrip().startswith(('{"', "[{")) or first.strip() in ("{", "["):
            raise InputError("it is JSON, and no table; a log becomes one by `safemerge export LOG FILE.csv --cars`")
        with closing(text_lines(path, file)) as lines:
            is_xml = first.lstrip().startswith(("<?xml", "<!", "<fcd-export"))
            yield from _floating_cars(lines, limit) if is_xml else enumerate(lines, 1)


@contextmanager
def _unpacked(path: Path, max_bytes: int) -> Iterator[BinaryIO]:
    try:
        with path.open("rb") as stored:
            packed = stored.peek(2)[:2] == b"\x1f\x8b"
            file = cast(BinaryIO, gzip.GzipFile(fileobj=stored)) if packed else stored
            file.seek(max_bytes)
            if file.read(1):
                raise InputError(f"larger than the limit of {max_bytes // 1000:,} kB{' once unpacked' * packed}")
            file.seek(0)
            yield file
    except (EOFError, zlib.error, gzip.BadGzipFile):
        raise InputError("the gzip data is damaged or cut short") from None
    except OSError as error:
        raise InputError(f"cannot be read: {reason(error)}") from None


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
            rows.append((parser.CurrentLineNumber, as_csv([time, *map(attributes.get, _SUMO_ATTRIBUTES), name])))

    def doctype(*_: object) -> None:
        raise InputError("this XML has a DOCTYPE, which SUMO's floating-car output never has")

    parser.StartElementHandler, parser.StartDoctypeDeclHandler = element, doctype
    yield 1, as_csv(["timestep_time", *(f"vehicle_{name}" for name in (*_SUMO_ATTRIBUTES, "tag"))])
    try:
        for line in lines:
            parser.Parse(line)
            yield from rows
            rows.clear()
        parser.Parse("", True)
        yield from rows
    except expat.ExpatError as error:
        raise InputError(f"the XML is damaged or cut short: {error}") from None
    if not count:
        raise InputError("it holds no cars")
