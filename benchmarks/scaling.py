"""Shows how time and memory grow: with a round's length and cars, and with the number of logs."""

import gc
import tempfile
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path
from time import perf_counter, process_time

from game import load_settings, simulate
from game.lab.report import write_report
from game.lab.workers import Workers
from game.records.drivers import find_driver
from game.records.listing import list_logs
from game.records.rounds import Round, RoundSpec
from game.settings.model import Settings
from game.sim.catalog import find_controller


def seconds(work: Callable[[], object]) -> float:
    began = perf_counter()
    work()
    return perf_counter() - began


def cpu_seconds(work: Callable[[], object]) -> tuple[float, float]:
    """Return the CPU time that some work takes, and the garbage collector's part of it."""
    marks: list[float] = []  # as each collection starts and stops
    gc.collect()
    gc.callbacks.append(lambda *_: marks.append(process_time()))
    began = process_time()
    work()
    took = process_time() - began
    gc.callbacks.pop()
    return took, sum(marks[1::2]) - sum(marks[::2])


def lasting(length: float, folder: Path, keep_frames: bool, rounds: int) -> None:
    settings = load_settings((), {"manoeuvre.run_on": length - 5})  # C arrives after about 5 s.
    for _ in range(rounds):
        spec = RoundSpec(settings, 0, find_controller(), find_driver("aggressive"), out=folder)
        Round(spec, keep_frames=keep_frames).run()


def round_length(folder: Path) -> None:
    """Ten short rounds against one long one, so that both are timed for as long."""
    lasting(5, folder, False, 1)
    for keep_frames, what in ((False, "as a batch runs it"), (True, "keeping its frames, as play does")):
        (short, _), (long, collecting) = (
            cpu_seconds(partial(lasting, length, folder, keep_frames, rounds))
            for length, rounds in ((50, 10), (500, 1))
        )
        print(
            f"a round of 500 s takes {10 * long / short:.1f}× as long as one of 50 s, {what}; "
            f"{collecting / long:.1%} of it is garbage collection"
        )


def with_cars(count: int, length: float) -> Settings:
    """The paper's round on four lanes, amid IDM traffic that is as dense however many cars there are."""
    cars = [{"x": 45.0 * (each // 2 - count // 4), "lane": 2 + each % 2, "v": 27} for each in range(count)]
    return load_settings((), {"scenario": {"lanes": 4, "cars": cars}, "manoeuvre.run_on": length - 5})


def many_cars(folder: Path) -> None:
    for controller in ("event-triggered", "anticipating"):
        costs = []
        for count, length in ((40, 60), (400, 20), (40, 20)):
            settings, began = with_cars(count, length), process_time()
            result = simulate("aggressive", controller, settings=settings, out=folder / f"{controller}{count}{length}")
            costs.append((process_time() - began) / result.duration)
        size = sum(path.stat().st_size for path in (folder / f"{controller}4060").iterdir()) / 1e6
        print(
            f"{controller}: 400 cars take {costs[1] / costs[2]:.1f}× as long as 40, which run at "
            f"{1 / costs[2]:.0f}× real time; a minute with 40 makes a log of {size:.1f} MB"
        )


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
        many_cars(Path(scratch, "cars"))
        many_logs(Path(scratch))
