"""Runs rounds with no window: here, in worker processes, or on a Dask cluster, with the same results."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import redirect_stdout
from pathlib import Path
from time import perf_counter
from typing import Any, NamedTuple

import msgspec

from controllers.paper.solver import installed_solvers
from game.lab.workers import Workers, in_order
from game.progress import with_progress
from game.records.rounds import Round, RoundSpec
from game.sim.frame import AT_THE_WINDOW, Frame, Result


class Run(NamedTuple):
    seed: int
    driver: str
    controller: str
    result: Result
    wall_time: float  # [s]
    log: Path | None
    problem: str | None  # with the log

    def as_json(self) -> dict[str, Any]:
        """Return the object that `simulate --json` prints."""
        figures: dict[str, Any] = msgspec.to_builtins(self.result)
        figures = {key: value for key, value in figures.items() if key not in AT_THE_WINDOW}
        names = {"seed": self.seed, "driver": self.driver, "controller": self.controller}
        return names | figures | {"wall_time": self.wall_time, "log": self.log and str(self.log)}


def run_one(spec: RoundSpec) -> Run:
    return run_keeping(spec, frames=False)[0]


def run_keeping(spec: RoundSpec, *, frames: bool) -> tuple[Run, list[Frame]]:
    installed_solvers()  # Importing them is no part of the round's time.
    with redirect_stdout(sys.stderr):  # What a plug-in prints is no result.
        began = perf_counter()
        running = Round(spec, keep_frames=frames)
        result = running.run()
        took = perf_counter() - began
    driver = spec.driver.label if spec.driver else ""
    return Run(spec.seed, driver, spec.controller.label, result, took, running.path, running.problem), running.frames


def run_batch(specs: Iterable[RoundSpec], total: int, workers: Workers) -> Iterator[Run]:
    """Yield the runs in the order of their specs, with progress. Close it to stop early."""
    with in_order(run_one, specs, total, workers) as runs:
        yield from with_progress(runs, total, "rounds")
