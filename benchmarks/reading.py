"""Shows the time and memory that a made-up file of a million rows, in NGSIM's layout, takes to read."""

import resource
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from time import perf_counter, process_time
from typing import Any

import numpy as np

from game.drivers.recordings.traffic import read_traffic

FRAMES = 500  # for each car


def write_ngsim(path: Path, cars: int) -> None:
    """Five lanes, in which every tenth car moves one to the left."""
    rng, step = np.random.default_rng(0), np.arange(FRAMES)
    with path.open("w") as file:
        for car in range(1, cars + 1):
            frame, speed = 4 * car + step, rng.uniform(35, 45)
            across = 6 + 12 * (4 - car % 5) - 12 * (car % 10 == 0) * np.clip((step - 230) / 40, 0, 1)
            along = speed * step / 10
            places = [across + rng.normal(0, 0.3, FRAMES), along, 6451000 + along, 1873000 + across]
            columns: list[Any] = [
                car,
                frame,
                FRAMES,
                1118846980000 + 100 * frame,
                *places,
                15,
                6,
                2,
                speed,
                0,
                across // 12 + 1,
            ]
            table = np.column_stack(np.broadcast_arrays(*columns, 0, 0, 50, 2))
            np.savetxt(
                file, table, fmt="%5d %5d %4d %d %8.3f %9.3f %.3f %.3f %.1f %.1f %d %.2f %.2f %d %d %d %.2f %.2f"
            )


def measure(path: Path) -> tuple[float, float, float, int]:
    """Return the seconds on the clock and of the processor, the peak memory [MB], and the lane changes found."""
    began, used = perf_counter(), process_time()
    changes = len(read_traffic(path).lane_changes)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    return perf_counter() - began, process_time() - used, peak, changes


def main() -> None:
    costs = []
    with tempfile.TemporaryDirectory() as folder:
        for cars in (200, 2000):
            write_ngsim(path := Path(folder) / "trajectories.txt", cars)
            with ProcessPoolExecutor(1, get_context("spawn")) as fresh:  # So that the peak is this file's alone.
                clock, processor, peak, changes = fresh.submit(measure, path).result()
            costs.append(processor)
            print(f"{cars * FRAMES:,} rows: {clock:.1f} s ({processor:.1f} s of CPU), {peak:.0f} MB, {changes} changes")
    print(f"ten times the rows take {costs[1] / costs[0]:.1f}× as long")


if __name__ == "__main__":
    main()
