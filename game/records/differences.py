"""Compares what a log holds with what it should hold, value by value."""

from collections.abc import Iterator
from math import inf
from typing import NamedTuple

import msgspec

from game.errors import shown
from game.records.format import stored_traffic
from game.sim.frame import Frame

_TRAFFIC_PRECISION = 0.0011  # one in the last digit that is stored


class Difference(NamedTuple):
    name: str
    size: float  # infinite if it is not between two numbers
    words: str


def differences(recorded: object, expected: object, *, name: str = "") -> Iterator[Difference]:
    if recorded == expected:
        return
    if isinstance(recorded, msgspec.Struct) and isinstance(expected, msgspec.Struct):
        recorded, expected = msgspec.structs.asdict(recorded), msgspec.structs.asdict(expected)
    if isinstance(recorded, tuple) and isinstance(expected, tuple) and len(recorded) == len(expected):
        keys = getattr(recorded, "_fields", range(len(recorded)))
        recorded, expected = dict(zip(keys, recorded, strict=True)), dict(zip(keys, expected, strict=True))
    if isinstance(recorded, dict) and isinstance(expected, dict):
        for key in {**recorded, **expected}:
            yield from differences(recorded.get(key), expected.get(key), name=f"{name}.{key}".lstrip("."))
    else:
        size = abs(recorded - expected) if isinstance(recorded, float) and isinstance(expected, float) else inf
        yield Difference(name, size, f"is {shown(recorded)} in the log and {shown(expected)} when run again")


def traffic_differences(recorded: Frame, expected: Frame) -> Iterator[Difference]:
    """Compare the traffic, in a tick in which either has planned, to the precision that a log holds."""
    if any(each.traffic and each.traffic.since == expected.t for each in (recorded, expected)):
        tables = ({car[0]: car for car in stored_traffic(each.traffic)} for each in (recorded, expected))
        yield from (each for each in differences(*tables, name="cars") if each.size > _TRAFFIC_PRECISION)
