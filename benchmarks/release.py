"""Times four-car rounds against a checkout of an earlier release, by turns in one run.

    git worktree add ../release 1fa2e8d
    python benchmarks/release.py ../release

The two take turns every few ticks, on one core where the system allows, so that they see the same machine.
"""

import json
import os
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path
from time import process_time

import numpy as np

DRIVERS = ("aggressive", "hesitant", "conservative")
# The controller, the configs, and how many times to drive against each driver
CASES = (("event-triggered", (), 4), ("event-triggered", ("paper",), 1), ("anticipating", (), 3))
TICKS_A_TURN = 5


def serve() -> None:
    """Begin the round that a line of stdin asks for. At an empty list, take a turn and print its CPU time and ticks."""
    from game import load_settings
    from game.records.drivers import find_driver
    from game.records.rounds import Round, RoundSpec
    from game.sim.catalog import find_controller

    for line in sys.stdin:
        if job := json.loads(line):
            controller, configs, driver, seed = job
            running = Round(RoundSpec(load_settings(configs), seed, find_controller(controller), find_driver(driver)))
        began, ticks = process_time(), 0
        while ticks < TICKS_A_TURN and not running.finished:
            running.step()
            ticks += 1
        print(json.dumps([process_time() - began, ticks]), flush=True)


def worker(checkout: Path) -> subprocess.Popen[str]:
    environment = os.environ | {"PYTHONPATH": str(checkout), "OPENBLAS_NUM_THREADS": "1"}
    command = [sys.executable, __file__, "--serve"]
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment, text=True)


def turn(process: subprocess.Popen[str], *job: object) -> list[float]:
    assert process.stdin
    assert process.stdout
    print(json.dumps(job), file=process.stdin, flush=True)
    spent: list[float] = json.loads(process.stdout.readline())
    return spent


def speed_up(both: list[subprocess.Popen[str]], jobs: list[tuple[object, ...]]) -> float:
    """Return the release's CPU time for a tick over ours. The first turn, which builds a round, is left out."""
    totals = np.zeros((2, 2))
    for job in jobs:
        for process in both:
            turn(process, *job)
        while (spent := np.array([turn(process) for process in both]))[:, 1].any():
            totals += spent
    then, now = totals[:, 0] / totals[:, 1]
    return float(then / now)


def compare(release: Path) -> None:
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    with ExitStack() as stack:
        both = [stack.enter_context(worker(each)) for each in (release, Path(__file__).resolve().parents[1])]
        speed_up(both, [("event-triggered", (), "hesitant", 0)])  # This one pays for imports.
        for controller, configs, seeds in CASES:
            ratios = {
                driver: speed_up(both, [(controller, configs, driver, seed) for seed in range(seeds)])
                for driver in DRIVERS
            }
            figures = ", ".join(f"{driver} {ratio:.2f}×" for driver, ratio in ratios.items())
            print(f"{' --config '.join([controller, *configs])}, as fast as the release: {figures}")


if __name__ == "__main__":
    if sys.argv[1:] == ["--serve"]:
        serve()
    elif len(sys.argv) == 2 and Path(sys.argv[1], "game").is_dir():
        compare(Path(sys.argv[1]).resolve())
    else:
        sys.exit("usage: python benchmarks/release.py CHECKOUT_OF_THE_RELEASE")
