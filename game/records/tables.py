"""A log as columns of numbers: for numpy, CSV and MATLAB."""

import json
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

import msgspec
import numpy as np
from numpy.typing import NDArray

from controllers.paper.ellipses import BARRIER_NAMES
from controllers.roles import CAVS, HUMAN, ROLES
from game.records.reader import Log, read_log
from game.sim.frame import Frame

Array = NDArray[np.float64]

_STATE = ("x", "y", "theta", "v")
CSV_COLUMNS = (
    "t",
    *(f"{name}_{car}" for car in ROLES for name in _STATE),
    *(f"{name}_{car}" for car in (*CAVS, HUMAN) for name in ("u", "phi")),
    *(f"b_{pair}" for pair in BARRIER_NAMES),
    "feasible",
)
_MORE_COLUMNS = (
    "energy",
    "throttle",
    "brake",
    "steer",
    *(f"{name}_H_estimate" for name in _STATE),
    "b_traffic",
    "guard",
    "throttle_C",
    "brake_C",
    "steer_C",
)


@dataclass(frozen=True, slots=True)
class LogArrays:
    """A log, as load_log returns it. log["b_CH"] is short for log.columns["b_CH"]."""

    columns: dict[str, Array]  # one value a tick
    events: dict[str, NDArray[Any]]  # t, cause and status, one value an event
    header: dict[str, Any]  # the log's first line
    summary: dict[str, Any]  # and its last

    def __getitem__(self, column: str) -> Array:
        return self.columns[column]


def load_log(path: str | PathLike[str]) -> LogArrays:
    """Return a log's columns as numpy arrays, named as in its CSV export. Raises InputError for a bad file."""
    return arrays(read_log(Path(path)))


def arrays(log: Log) -> LogArrays:
    nothing = (np.nan,) * 4
    # fmt: off
    table = np.array([
        (
            f.t, *f.merger, *(f.partner or nothing), *(f.human or nothing), *(f.slow or nothing),
            *f.merger_control, *(f.partner_control if f.partner else nothing[:2]),
            *(f.human_control if f.human else nothing[:2]), *f.barriers, f.feasible,
            f.energy, *(f.device_input or nothing[:3]), *(f.estimate or nothing),
            f.traffic_barrier, bool(f.guarded), *(f.merger_input or nothing[:3]),
        )
        for f in log.frames
    ])
    # fmt: on
    table[np.isinf(table)] = np.nan  # a barrier with a car that is absent
    events = [event for frame in log.frames for event in frame.events]
    return LogArrays(
        dict(zip(CSV_COLUMNS + _MORE_COLUMNS, np.ascontiguousarray(table.T), strict=True)),
        {
            "t": np.array([event.t for event in events], dtype=float),
            "cause": np.array([event.cause for event in events], dtype=str),
            "status": np.array([event.status for event in events], dtype=str),
        },
        msgspec.to_builtins(log.header),
        msgspec.to_builtins(log.result),
    )


def barrier_curves(frames: list[Frame]) -> tuple[Array, Array]:
    """Return the times, and a column for each barrier that includes every new low between two ticks."""
    values, lows = np.array([frame.barriers for frame in frames]), np.array([frame.lowest for frame in frames])
    earlier = np.vstack([np.full_like(lows[0], np.inf), lows[:-1]])
    return np.array([frame.t for frame in frames]), np.where(lows < earlier, lows, values)


def write_csv(log: Log, path: Path) -> None:
    data = arrays(log)
    with path.open("w", encoding="utf-8", newline="") as file:
        file.write(",".join(CSV_COLUMNS) + "\n")
        for *values, feasible in zip(*(data[name].tolist() for name in CSV_COLUMNS), strict=True):
            file.write(f"{','.join(map(repr, values))},{feasible:.0f}\n")


def _ascii_json(value: object) -> str:
    """Octave counts a MAT file's text in bytes and scipy in characters, so it loads only if the two are the same."""
    return json.dumps(json.loads(msgspec.json.encode(value)), separators=(",", ":"))


def write_mat(log: Log, path: Path) -> None:
    from scipy.io import savemat

    data = arrays(log)
    contents = {
        **data.columns,
        "event_t": data.events["t"],
        "event_cause": data.events["cause"].astype(object),
        "event_status": data.events["status"].astype(object),
        # As JSON, for jsondecode, since keys such as "1C" are no MATLAB names.
        "header_json": _ascii_json(data.header),
        "summary_json": _ascii_json(data.summary),
    }
    with path.open("wb") as file:
        savemat(file, contents, oned_as="column", do_compression=True)
