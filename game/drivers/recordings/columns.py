"""Decides which column holds which quantity, and in which unit. A refusal gives the flags that would work."""

import shlex
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from game.drivers.recordings.cells import value_of
from game.drivers.recordings.headings import UNITS, Match, heading, known_unit, match, squashed, unit_choices
from game.drivers.recordings.hints import Hints
from game.drivers.recordings.layouts import NGSIM, cars_side_by_side, headings_of_car, recognise
from game.drivers.recordings.table import Table
from game.errors import InputError, shown

# Of a drive these only check the units, so they may be unreadable.
_WITNESSES = ("x", "a", "distance", "lat", "lon", "length", "width")

_DESCRIBED = {"t": "time", "v": "speed", "id": "car", "x": "position", "y": "sideways position"}
_UNIT_FOLLOWS = {"y": "x", "length": "x", "width": "x", "vx": "v", "vy": "vx"}


class Column(NamedTuple):
    place: int
    name: str
    unit: str = ""
    stated: bool = False  # whether the file or the user gave the unit
    negated: bool = False


def listed(names: Sequence[str], most: int = 60) -> str:
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(repr(name[:80]) for name in names[:most]) + more


class Columns:
    """found maps each wanted quantity to its column, if it has one. car is the one whose columns they are, if any."""

    def __init__(self, table: Table, hints: Hints, wanted: Sequence[str], needed: Sequence[str]) -> None:
        self._table, self._hints = table, hints
        self.layout, self.names = recognise(table)
        self._headings = table.names if table.has_header else self.names
        self.witnesses = () if "id" in needed else _WITNESSES
        self.rate = hints.rate or self.layout.rate
        self.car = None if "id" in needed else self._pick_car()
        self.found: dict[str, Column] = {}
        for quantity in sorted(wanted, key=lambda each: each not in hints.columns):
            if column := self._named(quantity) if quantity in hints.columns else self._guessed(quantity, needed):
                self.found[quantity] = column
        self._settle_clock()
        self._require(needed)
        for quantity in [each for each in wanted if each in self.found and each in UNITS]:
            self._settle_unit(quantity, needed)

    def refusal(self, cause: str) -> InputError:
        return InputError(f"{cause}; the columns are {listed([name for name in self._headings if name])}")

    def _pick_car(self) -> str | None:
        cars, asked = cars_side_by_side(self.names), self._hints.car
        if len(cars) < 2 or "v" in self._hints.columns or any(match("v", n) is Match.USUAL for n in self.names):
            return None
        car = "H" if asked is None else str(asked)
        if car not in cars:
            raise self.refusal(f"it holds {len(cars)} cars, {listed(cars)}; choose one, as in --car {cars[0]}")
        self.names = headings_of_car(self.names, car, cars)
        return car

    def _named(self, quantity: str) -> Column | None:
        given = str(self._hints.columns[quantity]).strip()
        name = given.removeprefix("-") if quantity == "y" else given
        numbers = [str(place + 1) for place in range(len(self._headings))]
        bare = [heading(quantity, each).name for each in self._headings]
        loose = [*map(squashed, self._headings)]
        for key, names in ((name, self._headings), (name, numbers), (squashed(name), loose), (squashed(name), bare)):
            if key and names.count(key) > 1:
                raise self.refusal(f"--columns: two columns are called {shown(name)}; give its number, from 1")
            if key and key in names:
                return Column(names.index(key), self._headings[names.index(key)], negated=name != given)
        if name.lower() == "none":
            return None
        raise self.refusal(f"--columns: there is no column {shown(name)}")

    def _guessed(self, quantity: str, needed: Sequence[str]) -> Column | None:
        taken = {column.place for column in self.found.values()}
        free = {place: name for place, name in enumerate(self.names) if name and place not in taken}
        if (own := self.layout.headings.get(quantity)) is not None:
            places = [place for place, name in free.items() if heading(quantity, name).name in own.split()]
        else:
            matches = {place: found for place, name in free.items() if (found := match(quantity, name)) is not None}
            best = min(matches.values(), default=None)
            places = [place for place in matches if matches[place] is best]
            by_components = "vx" in self._hints.columns or (best is Match.BY_A_WORD and self._has_components())
            if quantity == "v" and by_components:
                return None
            if quantity in ("x", "y") and best is Match.RARER:  # Beside one in feet, one with no unit is in pixels.
                places = [place for place in places if heading(quantity, free[place]).unit] or places
            if quantity == "t":
                places = self._finest_clock(places, sure=best is not Match.BY_A_WORD)
        if len(places) > 1 and (quantity in needed or quantity == "y"):
            places.sort(key=lambda place: all(value_of(cell) is None for cell in self._table.first_cells(place)))
            names = [self._headings[place] for place in places]
            flag = shlex.quote(f"{quantity}={names[0]}" if names[0] != names[1] else f"{quantity}={places[0] + 1}")
            cause = f"{len(names)} columns could be {quantity}, {listed(names)}; choose one, as in --columns {flag}"
            raise self.refusal(cause)
        return Column(places[0], self._headings[places[0]]) if places else None

    def _has_components(self) -> bool:
        return any(match("vx", name) is not None for name in self.names)

    def _finest_clock(self, places: list[int], *, sure: bool) -> list[int]:
        """Of several clocks, keep the one that moves on most often in the first rows."""

        def ticks(place: int) -> int:
            times = [time for cell in self._table.first_cells(place) if (time := value_of(cell)) is not None]
            return sum((later > time) - (later < time) for time, later in pairwise(times)) if times else -1

        return sorted((place for place in places if sure or ticks(place) >= 0), key=ticks, reverse=True)[:1]

    def _settle_clock(self) -> None:
        """Leave t for times, frame for frame numbers, or neither if the rows are to be counted."""
        found, named = self.found, self._hints.columns
        if self.layout is NGSIM and "t" in found and not self._hints.rate and "t" not in named:
            return  # Its frames tell its periods apart, and stand in for a clock that was rounded.
        if "t" in found and (self._hints.rate or match("frame", found["t"].name) is not None):
            clock = found.pop("t")
            if "t" in named or "frame" not in found:
                found["frame"] = clock
        elif "t" in found:
            found.pop("frame", None)
        if "t" not in found and "frame" in found and not self.rate:
            raise self.refusal(f"{shown(found['frame'].name)} counts frames; give their rate, as in --rate 25")

    def _require(self, needed: Sequence[str]) -> None:
        stand_ins = {"t": "frame" in self.found or bool(self._hints.rate), "v": "vx" in self.found}
        lacking = [quantity for quantity in needed if quantity not in self.found and not stand_ins.get(quantity)]
        if not lacking:
            return
        if not self._table.has_values:
            raise InputError("it holds no rows of numbers")
        units = " --units v=km/h (or m/s, mph)" if "v" in lacking else ""
        rows = "; for rows with no time, give --rate HZ" if "t" in lacking else ""
        if not self._table.has_header:
            flag = ",".join(f"{quantity}={number}" for number, quantity in enumerate(needed, 1))
            cause = f"found no header over its {len(self.names)} columns"
            raise InputError(f"{cause}; give their numbers and units, as in --columns {flag}{units}{rows}")
        what = " and no ".join(f"{_DESCRIBED[quantity]} column ({quantity})" for quantity in lacking)
        flag = ",".join(f"{quantity}=NAME" for quantity in lacking)
        raise self.refusal(f"found no {what}; give --columns {flag}{units}{rows}")

    def _settle_unit(self, quantity: str, needed: Sequence[str]) -> None:
        column = self.found[quantity]
        written = self._table.units[column.place] or heading(quantity, column.name).unit
        leader = _UNIT_FOLLOWS.get(quantity, "")
        if quantity in ("vx", "vy"):
            written = self._hints.units.get("v", written)
        written = self._hints.units.get(quantity, written)
        # An extract that was turned into metres may head its speed 'v_Vel(m)'.
        unit = known_unit(quantity, written) or (known_unit(quantity, f"{written}/s") if quantity == "v" else None)
        if quantity == "t" and any(":" in cell for cell in self._table.first_cells(column.place)):
            unit = "s"
        if unit:
            self.found[quantity] = column._replace(unit=unit, stated=True)
        elif written and quantity in self.witnesses:
            del self.found[quantity]
        elif written:
            cause = f"the unit {shown(written)} of {shown(column.name)} is unknown"
            raise self.refusal(f"{cause}; give --units {quantity}=UNIT, with {unit_choices(quantity)}")
        elif leader in self.found and (quantity != "y" or "x" in needed or self.layout is NGSIM):
            self.found[quantity] = column._replace(unit=self.found[leader].unit)
        else:
            usual = self.layout.units.get(quantity) or self.layout.units.get(leader) or next(iter(UNITS[quantity]))
            self.found[quantity] = column._replace(unit=usual)
