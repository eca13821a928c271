"""Times four-car rounds against a checkout of an earlier release, by turns in one run.

    git worktree add ../release 46b1c6f
    python benchmarks/release.py ../release

It counts CPU time, so other work on the machine matters little.
"""

import json
import os
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path
from statistics import median
from time import process_time

DRIVERS = ("aggressive", "hesitant", "conservative")
# The controller, the configs, and how many times to drive against each driver
CASES = (("event-triggered", (), 4), ("event-triggered", ("paper",), 1), ("anticipating", (), 3))


def serve() -> None:
    """Drive the round that each line of stdin asks for, and print its CPU time for each second simulated."""
    from game import load_settings, simulate

    for line in sys.stdin:
        controller, configs, driver, seed = json.loads(line)
        settings, began = load_settings(configs), process_time()
        duration = simulate(driver, controller, settings=settings, seed=seed).duration
        print((process_time() - began) / duration, flush=True)


def worker(checkout: Path) -> subprocess.Popen[str]:
    environment = os.environ | {"PYTHONPATH": str(checkout), "OPENBLAS_NUM_THREADS": "1"}
    command = [sys.executable, __file__, "--serve"]
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment, text=True)


def cost(process: subprocess.Popen[str], *job: object) -> float:
    assert process.stdin
    assert process.stdout
    print(json.dumps(job), file=process.stdin, flush=True)
    return float(process.stdout.readline())


def compare(release: Path) -> None:
    with ExitStack() as stack:
        both = [stack.enter_context(worker(each)) for each in (release, Path(__file__).resolve().parents[1])]
        for controller, configs, seeds in CASES:
            for process in both:  # The first round pays for imports.
                cost(process, controller, [], DRIVERS[0], 0)
            jobs = [(controller, configs, driver, seed) for seed in range(seeds) for driver in DRIVERS]
            costs = [[cost(process, *job) for process in both] for job in jobs]
            ratios = sorted(then / now for then, now in costs)
            print(
                f"{' --config '.join([controller, *configs])}: {median(ratios):.2f}× as fast as the release "
                f"(median of {len(jobs)} rounds, {ratios[0]:.2f} to {ratios[-1]:.2f}); "
                f"{1 / median(now for _, now in costs):.1f}× real time"
            )


if __name__ == "__main__":
    if sys.argv[1:] == ["--serve"]:
        serve()
    elif len(sys.argv) == 2 and Path(sys.argv[1], "game").is_dir():
        compare(Path(sys.argv[1]).resolve())
    else:
        sys.exit("usage: python benchmarks/release.py CHECKOUT_OF_THE_RELEASE")
