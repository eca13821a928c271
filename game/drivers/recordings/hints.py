"""What a user says about how to read a file: the flags --columns, --units, --rate, --car and --start."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from numbers import Real

from game.drivers.recordings.headings import NAMES, UNITS, known_unit, unit_choices
from game.errors import InputError, shown, suggestion


@dataclass(frozen=True, slots=True)
class Hints:
    """Each overrules what the file says, or what would be assumed."""

    columns: Mapping[str, str | int] = field(default_factory=dict)  # a heading, a number from 1, or "none"
    units: Mapping[str, str] = field(default_factory=dict)
    rate: float | None = None  # [Hz] of frame numbers, or of the rows
    car: str | int | None = None
    start: float = 0.0  # [s] after the first row

    def __post_init__(self) -> None:
        for flag, given, known in (("--columns", self.columns, NAMES), ("--units", self.units, UNITS)):
            if not isinstance(given, Mapping):
                raise InputError(f"{flag}: expected a dict, found {shown(given)}")
            for quantity in given:
                if quantity not in known:
                    raise InputError(f"{flag}: {shown(quantity)} is unknown; {suggestion(str(quantity), list(known))}")
        for quantity, unit in self.units.items():
            if not known_unit(quantity, str(unit)):
                raise InputError(f"--units: {quantity} cannot be in {shown(unit)}; expected {unit_choices(quantity)}")
        if self.rate is not None and not _within(self.rate, 0.001, 100_000):
            raise InputError(f"--rate: expected from 0.001 to 100,000 frames a second, found {shown(self.rate)}")
        if not _within(self.start, 0, 1e10):
            raise InputError(f"--start: expected seconds from 0, found {shown(self.start)}")


def _within(value: object, low: float, high: float) -> bool:
    return isinstance(value, Real) and low <= float(value) <= high


NO_HINTS = Hints()


def parse_pairs(flag: str, texts: Iterable[str]) -> dict[str, str]:
    """Return the pairs in 't=Test Time, secs,v=2'. Only a comma before KEY= parts two of them."""
    pairs = {}
    for text in texts:
        for pair in re.split(r",(?=\s*\w+\s*=)", text):
            key, _, value = (part.strip() for part in pair.partition("="))
            if not value:
                raise InputError(f"{flag}: expected pairs such as t=...,v=..., found {shown(pair)}")
            pairs[key.lower()] = value
    return pairs
