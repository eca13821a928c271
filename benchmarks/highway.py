"""Drives the endless highway: how many merges a calm driver gets, and whether cost and memory stay flat."""

import argparse
import sys
from pathlib import Path
from statistics import fmean
from tempfile import TemporaryDirectory
from time import process_time

from game.play.episodes import default_controller
from game.records.drivers import find_driver
from game.records.reader import MAX_BYTES
from game.records.rounds import Round, RoundSpec
from game.settings.loading import load_settings, parse_overrides
from game.sim.catalog import find_controller

MINUTE = 60.0  # [s]


def by_minute(running: Round) -> None:
    """Print a line a minute. Cost and memory are ratios to the first, by whose end the oldest frames are gone."""
    print("minute    km  merges  cars  cost  memory")
    first: tuple[float, int] | None = None
    while not running.finished:
        began, cars = process_time(), []
        for _ in range(running.settings.ticks(MINUTE)):
            frame = running.step()
            cars.append(len(frame.traffic.cars) if frame.traffic else 0)
            if running.finished:
                break
        cost, blocks = (process_time() - began) / len(cars), sys.getallocatedblocks()
        first = first or (cost, blocks)
        if run := frame.run:
            print(
                f"{frame.t / MINUTE:6.1f} {run.distance / 1000:5.1f} {run.merges:4}/{run.tries:<3}{fmean(cars):5.0f}"
                f" {cost / first[0]:5.2f} {blocks / first[1]:7.2f}",
                flush=True,
            )
    if first:
        print(f"A tick of the first minute took {first[0] / running.settings.simulation.tick:.1%} of real time.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--controller")
    parser.add_argument("--driver", default="idm")
    parser.add_argument("--seeds", type=int, nargs="+", default=[1])
    parser.add_argument("--set", action="append", default=[], metavar="KEY=VALUE")
    arguments = parser.parse_args()
    settings = load_settings(overrides=parse_overrides(arguments.set), scenario="highway")
    controller = find_controller(arguments.controller or default_controller(settings))
    for seed in arguments.seeds:
        with TemporaryDirectory() as folder:
            running = Round(RoundSpec(settings, seed, controller, find_driver(arguments.driver), out=Path(folder)))
            by_minute(running)
            result, size = running.close(), running.path.stat().st_size if running.path else 0
        print(
            f"Seed {seed}: {result.outcome}, {result.traffic_contacts} contacts between others, lowest barrier "
            f"{result.lowest_barrier:.0f}. The log is {size / 1e6:.0f} MB, of {MAX_BYTES / 1e6:.0f} allowed.\n"
        )


if __name__ == "__main__":
    main()
