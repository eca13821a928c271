"""Shows how time and memory grow: with a round's length, and with the number of logs listed or reported on."""

import tempfile
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path
from time import perf_counter

from game import load_settings, simulate
from game.lab.report import write_report
from game.lab.workers import Workers
from game.records.listing import list_logs


def seconds(work: Callable[[], object]) -> float:
    began = perf_counter()
    work()
    return perf_counter() - began


def round_length(folder: Path) -> None:
    costs = []
    for length in (50, 500):
        settings = load_settings((), {"manoeuvre.run_on": length - 5})
        costs.append(min(seconds(partial(simulate, "aggressive", settings=settings, out=folder)) for _ in range(3)))
    print(f"a round of 500 s takes {costs[1] / costs[0]:.1f}× as long as one of 50 s, with its log")


def many_logs(folder: Path) -> None:
    """Thirty real rounds, copied with new seeds so that the report does not take them for duplicates."""
    for driver in ("aggressive", "hesitant", "conservative"):
        for seed in range(10):
            simulate(driver, seed=seed, out=folder / "real")
    real = [path.read_bytes() for path in (folder / "real").iterdir()]
    for number in range(1000):
        part = folder / "logs" / str(number // 100)
        part.mkdir(parents=True, exist_ok=True)
        (part / f"{number}.jsonl").write_bytes(real[number % 30].replace(b'"seed":', b'"seed":%d' % (number + 1), 1))

    logs, page = folder / "logs", folder / "report.html"
    print(f"listing 1,000 logs: {seconds(lambda: list_logs(logs)):.2f} s")
    print(f"reporting on 1,000 logs: {seconds(lambda: write_report([logs], page, Workers())):.1f} s")
    peaks = []
    for place in (logs / "0", logs):
        tracemalloc.start()
        write_report([place], page, Workers())
        peaks.append(tracemalloc.get_traced_memory()[1] / 1e6)
        tracemalloc.stop()
    size = sum(path.stat().st_size for path in logs.rglob("*.jsonl")) / 1e6
    print(
        f"its main process peaks at {peaks[1]:.0f} MB for those {size:.0f} MB: {peaks[1] / peaks[0]:.1f}× that for 100"
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        round_length(Path(scratch, "long"))
        many_logs(Path(scratch))
