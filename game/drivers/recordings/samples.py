"""A file's rows as arrays, one for each quantity, and the cars that they belong to."""

import csv
import re
import shlex
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from itertools import compress
from pathlib import Path

import numpy as np

from game.drivers.recordings.cells import MISSING, Array, Indices, Mask, Numbers, require_calculated, value_of
from game.drivers.recordings.columns import Column, Columns, listed
from game.drivers.recordings.headings import UNITS
from game.drivers.recordings.hints import Hints
from game.drivers.recordings.layouts import NGSIM, PLAIN, SUMO, SumoVehicles
from game.drivers.recordings.sources import Limit, read_lines
from game.drivers.recordings.table import Table
from game.errors import InputError, shown

_LABELS = ("id", "lane", "site")  # These hold text, and their arrays hold indices into labels.
_HOUR, _DAY = 3600.0, 86_400.0  # [s]
_MILLISECOND_CLOCK = 1e11  # A Unix time in seconds is far below this, and one in milliseconds far above.
_ABSENCE = 3.0  # [s] An id that comes back after longer than this is another car.
_NEW_PERIOD = 300.0  # [s] NGSIM's frames begin again from 1 in each period, of a quarter of an hour.
_SPELLING = re.compile(r"(?<=[0-9])([,.'’\s](?=[0-9]{3}\b)|[.,]0{1,2}$)")  # of 1204, as 1,204 or 1204.0
MIXED_PERIODS = (
    "it holds several periods, which cannot be told apart where Global_Time is rounded or missing; "
    "use the original file, keep one period, or name a column that tells them apart, with --columns site=NAME"
)


@contextmanager
def naming(path: Path) -> Iterator[None]:
    """Begin every refusal with the file's name."""
    try:
        yield
    except (InputError, csv.Error) as error:
        raise InputError(f"{path}: {str(error).removeprefix(f'{path}: ')}") from None


class Samples:
    """raw holds each quantity as the file has it, and samples[quantity] gives it in SI units.

    t is always there. Rows that lack a needed value are left out. remarks are for the line that says what was read.
    """

    def __init__(self, path: Path, limit: Limit, hints: Hints, wanted: Sequence[str], needed: Sequence[str]) -> None:
        self.remarks: list[str] = []
        self.labels: dict[str, list[str]] = {}
        self.raw: dict[str, Array] = {}
        with closing(read_lines(path, limit, self.remarks)) as lines:
            table = Table(lines)
            self.chosen = Columns(table, hints, wanted, needed)
            self.layout, self.columns = self.chosen.layout, self.chosen.found
            self._parse(table, needed)
        if "t" in self.raw and "frame" in self.raw:
            self._drop_rounded_clock()
        self._frame_rate = None if "t" in self.raw else self.chosen.rate
        self._settle_time()
        if "v" not in self.raw and "vx" in self.raw:
            self._join_components()
        if "v" in self.raw:
            self.raw["v"][self.raw["v"] == -1] = np.nan  # Phones write this while they have no fix.
        whole = np.logical_and.reduce([~np.isnan(self.raw[quantity]) for quantity in needed])
        if not whole.any():
            raise self.chosen.refusal(f"no rows have a value for each of {', '.join(needed)}; see --columns")
        for key in ("t", "id") if "id" in needed else ():
            if np.isnan(self.raw[key][~np.isnan(self.raw["x"])]).mean() >= 0.5:
                name = shown(self.columns[key].name)
                raise InputError(f"most rows have no {name}; if its cells are merged or left blank, fill in each one")
        if not whole.all():
            self.remarks.append(f"rows skipped for a missing value: {np.count_nonzero(~whole):,}")
            self.keep(whole)

    def _parse(self, table: Table, needed: Sequence[str]) -> None:
        numbers = Numbers(commas_group=self.layout is NGSIM and table.delimiter == ",", days_lead=self.layout is SUMO)
        parts: dict[str, list[Array]] = {quantity: [] for quantity in self.columns}
        codes: dict[str, dict[str, int]] = {quantity: {} for quantity in _LABELS if quantity in parts}
        all_lines, first_cells = [], []
        numeric = {q: column for q, column in self.columns.items() if q not in (*codes, *self.chosen.witnesses)}
        whole = [q for q, column in numeric.items() if q == "frame" or column.unit in ("ms", "us", "ns")]
        for lines, cells in self._batches(table, all_cars="id" in needed):
            all_lines.append(lines)
            first_cells.append(np.array([*map(hash, cells[0])]))
            plain = numbers.without_thousands({q: cells[column.place] for q, column in numeric.items()}, whole)
            for quantity, column in list(self.columns.items()):
                # Without x, nothing would show that y is a place on a map.
                if quantity not in self.chosen.witnesses or (quantity == "x" and "y" in self.columns):
                    require_calculated(cells[column.place], lines)
                if quantity in codes:
                    parts[quantity].append(_coded(quantity, cells[column.place], codes[quantity]))
                elif quantity in self.chosen.witnesses:
                    try:
                        parts[quantity].append(Numbers().convert(quantity, cells[column.place], lines))
                    except InputError:
                        del self.columns[quantity]
                else:
                    parts[quantity].append(numbers.convert(quantity, plain[quantity], lines))
        if not all_lines:
            raise (
                InputError("it holds no cars")
                if self.layout is SUMO
                else self.chosen.refusal("no rows below the header")
            )
        self.lines: Indices = np.concatenate(all_lines)
        for quantity, column in list(self.columns.items()):
            self.raw[quantity] = np.concatenate(parts.pop(quantity)) * (-1 if column.negated else 1)
            if quantity not in (*needed, "frame", "vx" if "v" in needed else "") and np.isnan(self.raw[quantity]).all():
                del self.raw[quantity], self.columns[quantity]
        self.labels = {name: [*found] if self.layout is SUMO else _tidied([*found]) for name, found in codes.items()}
        if table.marked and self.layout is not SUMO:
            table.commented_out += self._drop_comments(table.marked, np.concatenate(first_cells))
        if table.commented_out:
            self.remarks.append(f"rows skipped as comments: {table.commented_out:,}")
        if numbers.saw_clock:
            self._pass_midnight()

    def _batches(self, table: Table, *, all_cars: bool) -> Iterator[tuple[Indices, dict[int, list[str]]]]:
        places = {0, *(column.place for column in self.columns.values())}
        text_first = all(column.place or quantity in _LABELS for quantity, column in self.columns.items())
        if self.layout is not SUMO:
            yield from table.batches(places, text_first=text_first)
            return
        vehicles = SumoVehicles(table, self.chosen.names)
        if vehicles.places.keys() <= {"id"} and all_cars:
            if vehicles.has_others:
                raise InputError("its persons cannot be told from its cars; add lane to SUMO's --fcd-output.attributes")
            self.remarks.append("it has no lane, type or tag, so any person in it is taken for a car")
        for lines, cells in table.batches({*places, *vehicles.places.values()}, text_first=text_first):
            if any(rows := vehicles.rows(cells)):
                yield lines[rows], {place: [*compress(column, rows)] for place, column in cells.items()}

    def _drop_comments(self, marked: dict[int, str], first_cells: Indices) -> int:
        """A row that begins with #7 is a comment if it is the only one, or if others begin with 7.

        first_cells are hashes. Returns how many rows were dropped.
        """
        is_marked = np.isin(self.lines, [*marked])
        if is_marked.all():
            return 0
        first_cells[is_marked] = [*map(hash, marked.values())]
        _, which, counts = np.unique(first_cells[is_marked], return_inverse=True, return_counts=True)
        several = is_marked.copy()
        several[is_marked] = counts[which] > 1
        twins = several & np.isin(first_cells, first_cells[~is_marked])
        if twins.any() and "id" in self.raw and self.columns["id"].place == 0:
            t = self.raw.get("t", self.raw.get("frame", self.lines))
            moments = {*zip(first_cells[twins].tolist(), t[twins].tolist(), strict=True)}
            if not moments.isdisjoint(zip(first_cells[~is_marked].tolist(), t[~is_marked].tolist(), strict=True)):
                line = self.lines[twins][0]
                cause = f"line {line} may be a comment on car {shown(marked[line])}, or another car"
                raise InputError(f"{cause}; put a space after a comment's mark, or rename the car")
        self.keep(~(comments := twins | (is_marked & ~several)))
        return int(comments.sum())

    def _pass_midnight(self) -> None:
        """A time of day starts again at midnight, and a spreadsheet's 59:59.9 at the hour. Rows may be in any order."""
        known = ~np.isnan(self.raw["t"])
        t = self.raw["t"][known]
        if t.min() >= 0 and t.max() <= _DAY:
            turn = _HOUR if t.max() < _HOUR and not (np.abs(t - _HOUR / 2) < _HOUR / 4).any() else _DAY
            steps = np.diff(t, prepend=t[0])
            self.raw["t"][known] -= turn * np.cumsum(np.sign(steps) * (np.abs(steps) > 0.9 * turn))

    def _drop_rounded_clock(self) -> None:
        """A spreadsheet saves NGSIM's Global_Time as 1.11885E+12, which no longer moves on with the frames."""
        if len(np.unique(self.raw["t"])) < 0.9 * len(np.unique(self.raw["frame"])):
            self.raw["rounded"] = self.raw.pop("t")
            name = shown(self.columns.pop("t").name)
            self.remarks.append(f"{name} is rounded, so the frames are the clock, and one period is assumed")

    def _settle_time(self) -> None:
        if self._frame_rate:
            frames = self.raw.pop("frame", np.arange(len(self.lines), dtype=float))
            clock = self.columns.pop("frame", Column(-1, "row number"))
            if (frames % 1 > 0).any():
                raise self.chosen.refusal(f"{shown(clock.name)} holds no frame numbers; leave out --rate")
            self.raw["t"], self.columns["t"] = frames, clock._replace(unit=f"{self._frame_rate:g} Hz", stated=True)
        clock, t = self.columns["t"], self.raw["t"]
        if not clock.stated and clock.unit == "s" and (t > _MILLISECOND_CLOCK).any():
            unit = "ms" if np.nanmax(t) < 1e14 else "us" if np.nanmax(t) < 1e17 else "ns"
            raise self.chosen.refusal(f"t is too large for seconds; give its unit, as in --units t={unit}")

    def _join_components(self) -> None:
        along = self.columns["vx"]
        across = self["vy"] / self.factor("vx") if "vy" in self.raw else 0.0
        self.raw["v"] = np.hypot(self.raw["vx"], across)
        self.columns["v"] = along._replace(name=" & ".join(self.columns[q].name for q in ("vx", "vy") if q in self.raw))

    def factor(self, quantity: str) -> float:
        if quantity == "t" and self._frame_rate:
            return 1 / self._frame_rate
        return UNITS[quantity][self.columns[quantity].unit]

    def __getitem__(self, quantity: str) -> Array:
        """t is counted from the earliest row."""
        values = self.raw[quantity]
        return (values - values.min() if quantity == "t" else values) * self.factor(quantity)

    def keep(self, rows: Indices | Mask | slice) -> None:
        self.lines = self.lines[rows]
        for quantity in self.raw:
            self.raw[quantity] = self.raw[quantity][rows]

    def sort_into_cars(self) -> dict[str, slice]:
        """Sort the rows by site, car and time, and return each car's. The second use of the id 7 is called 7#2."""
        self.keep(~np.isnan(self.raw["id"]))
        self.raw["site"] = np.nan_to_num(self.raw.get("site", np.zeros(len(self.lines))), nan=-1)
        self.raw["period"] = self._periods()
        self.keep(np.lexsort([self.raw[key] for key in ("t", "id", "period", "site")]))
        steps = np.diff(self["t"])
        same = np.logical_and.reduce([np.diff(self.raw[key]) == 0 for key in ("id", "period", "site")])
        if same.any() and (len(self.labels["id"]) > 1 or self.layout is NGSIM):
            same &= steps <= max(_ABSENCE, 5 * float(np.median(steps[same])))
        starts = [0, *(np.flatnonzero(~same) + 1).tolist()]
        uses: Counter[str] = Counter()
        cars: dict[str, slice] = {}
        taken = set(self.labels["id"])
        for start, end in zip(starts, [*starts[1:], len(self.lines)], strict=True):
            name = label = self.labels["id"][int(self.raw["id"][start])]
            while name in cars or (name != label and name in taken):
                uses[label] += 1
                name = f"{label}#{uses[label] + 1}"
            cars[name] = slice(start, end)
        return cars

    def _periods(self) -> Array:
        """Tell NGSIM's periods apart, which overlap in time, by when each row's frame 0 was."""
        if "frame" not in self.raw:
            return np.zeros(len(self.lines))
        began = np.nan_to_num(np.round(self["t"] - self.raw["frame"] / (self.chosen.rate or 1.0)))
        moments = np.unique(began)
        return np.searchsorted(moments[1:][np.diff(moments) > _NEW_PERIOD], began, side="right").astype(float)

    def car_called(self, asked: object, cars: Sequence[str]) -> str:
        """Return the car that --car means, or the only one. A number finds it however the file spells that."""
        if asked is not None and str(asked) in cars:
            return str(asked)
        alike = [car for car in cars if asked is None or _SPELLING.sub("", car) == _SPELLING.sub("", str(asked))]
        if len(alike) == 1:
            return alike[0]
        cause = "" if asked is None else f"there is no car {shown(asked)}; "
        held = f"it holds {len(cars):,} car{'s' * (len(cars) > 1)}, {listed(cars, 12)}"
        raise self.chosen.refusal(f"{cause}{held}; choose one, as in --car {shlex.quote(cars[0][:40])}")

    def described(self, quantities: Sequence[str]) -> str:
        """Return which columns were read, in which units."""
        parts = [] if self.layout is PLAIN else [f"{self.layout.name}'s layout"]
        for quantity in quantities:
            if column := self.columns.get(quantity):
                assumed = "" if column.stated or self.layout is not PLAIN else ", assumed"
                unit = f" ({column.unit}{assumed})" if column.unit else ""
                parts.append(f"{quantity} = {'minus ' * column.negated}{column.name[:80]!r}{unit}")
        return ", ".join(parts)


def _coded(quantity: str, cells: list[str], codes: dict[str, int]) -> Array:
    missing = MISSING if quantity == "lane" else ("", "#n/a")  # A car may well be called NA, or None.
    known = {
        cell: np.nan if cell.strip().lower() in missing else codes.setdefault(cell.strip(), len(codes))
        for cell in dict.fromkeys(cells)
    }
    return np.array([known[cell] for cell in cells], dtype=float)


def _tidied(labels: list[str]) -> list[str]:
    """Programs that keep every column as floats write car 7 as 7.0, or as 7.000e+00."""
    numbers = [value_of(label) if "." in label else None for label in labels]
    whole = [f"{number:.0f}" for number in numbers if number is not None and number % 1 == 0]
    return whole if len(set(whole)) == len(labels) else labels
