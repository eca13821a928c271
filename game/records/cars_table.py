"""A log as a table with one row for each car and instant, which --traffic reads."""

import csv
from collections.abc import Iterator
from itertools import count
from pathlib import Path

from controllers.roles import HUMAN, MERGER
from game.drivers.recordings.layouts import EXPORTED
from game.drivers.recordings.sources import MANY_CARS
from game.records.reader import Log

_ROW = 140  # [bytes] at most, less its id


def ticks_between_rows(log: Log) -> int:
    """Return the least of 1, 2, 5, 10, 20, … with which the table is within what --traffic takes."""
    plans = {id(frame.traffic): frame.traffic for frame in log.frames if frame.traffic}
    names = {key: [len(car.name.encode()) for car in moves.cars] for key, moves in plans.items()}
    longest = max((max(lengths, default=1) for lengths in names.values()), default=1)
    most = min(MANY_CARS.rows - 1, MANY_CARS.size // (_ROW + longest))
    roles = len(log.settings.scenario.starts())
    rows = [roles + len(names.get(id(frame.traffic), ())) for frame in log.frames]
    steps: Iterator[int] = (digit * 10**power for power in count() for digit in (1, 2, 5))
    return next(step for step in steps if sum(rows[::step]) <= most or step >= len(rows))


def write_cars(log: Log, path: Path, every: int = 1) -> None:
    """An endless run has one more column, `role`, since there the part of C passes from car to car."""
    columns = (*EXPORTED, "role") if log.settings.scenario.endless else EXPORTED
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(columns)
        writer.writerows(row[: len(columns)] for row in _rows(log, every))


def _rows(log: Log, every: int) -> Iterator[tuple[object, ...]]:
    first_names: dict[str, str] = {}  # of the cars that have been renamed, by their present ones
    for tick, frame in enumerate(log.frames):
        if handover := frame.handover:
            first_names[handover.became] = first_names.get(MERGER, MERGER)
            first_names[MERGER] = first_names.pop(handover.was, handover.was)
        for body in () if tick % every else frame.bodies(log.settings.vehicle):
            name = first_names.get(body.name, body.name)
            # A log is data, and a spreadsheet would run a name that begins like a formula.
            safe = name if name[:1].isalnum() else f"'{name}"
            yield frame.t, safe, *body[:6], body.name if body.name in (MERGER, HUMAN) else ""
