"""Shows that traffic left alone never collides and keeps flowing past a closure, and what a plan costs."""

import argparse
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from math import inf
from time import process_time

import numpy as np

from controllers.bodies import Body, touching
from controllers.road import Roadway
from game.drivers.moves import PERIOD, Move, Moves
from game.drivers.traffic.flow import Flow
from game.settings.loading import default_settings
from game.settings.model import Settings
from game.settings.scenario import Closed

DENSITIES = (5, 10, 20, 30, 40, 50, 65, 80, 100, 140)  # [1/km]
CLOSURE = 100.0  # [m]


@dataclass
class Tally:
    contacts: int = 0
    hardest_brake: float = 0.0  # [m/s²]
    passed: int = 0  # cars that passed the closure's start in the second half
    zipped: int = 0  # those of them that had been in a closed lane


def roadworks(density: float, lanes: int, closed: tuple[int, ...] = (0,)) -> Settings:
    settings = default_settings()
    closures = tuple(Closed(lane, CLOSURE, CLOSURE + 120) for lane in closed)
    return replace(settings, scenario=replace(settings.scenario, lanes=lanes, density=density, closed=closures))


def left_alone(settings: Settings, seed: int, duration: float) -> Iterator[Moves]:
    """Yield each plan. H stands far off the road, only to hold the window in place."""
    roles = [Move(0.0, -50.0, 0.0, 0.0, 4.5, 1.8, "H")]
    flow = Flow(settings, seed, roles)
    for step in range(round(duration / PERIOD)):
        yield flow.plan(step * PERIOD, (step + 1) * PERIOD, roles)


def contacts(bodies: list[Body], road: Roadway) -> list[tuple[Body, Body]]:
    """Return the pairs that touch, closed lanes included."""
    bodies = [*bodies, *road.barriers]
    x, y, theta, _, length, width = np.array(list(zip(*bodies, strict=True))[:6])
    # Only those whose bounding boxes meet need the exact test.
    along, across = (length + width * np.abs(theta)) / 2, (width + length * np.abs(theta)) / 2
    near = (np.abs(x - x[:, None]) <= along + along[:, None]) & (np.abs(y - y[:, None]) <= across + across[:, None])
    pairs = ((bodies[one], bodies[other]) for one, other in np.argwhere(near).tolist() if one < other)
    return [(one, other) for one, other in pairs if touching(one, other)]


def tally(settings: Settings, seed: int, duration: float = 60.0) -> Tally:
    road, found = settings.roadway(), Tally()
    closed, came_from_closed = {each.lane for each in road.closed}, set()
    for moves, following in pairwise(left_alone(settings, seed, duration + PERIOD)):
        for t in (moves.since, moves.since + PERIOD / 2):
            found.contacts += len(contacts(moves.at(t), road))
        for car in moves.cars:
            found.hardest_brake = max(found.hardest_brake, -car.accel)
            if car.x < CLOSURE:
                if road.lane_at(car.y) in closed:
                    came_from_closed.add(car.name)
                later = following.named(car.name)
                if later and later.x >= CLOSURE and moves.since > duration / 2:
                    found.passed += 1
                    found.zipped += car.name in came_from_closed
    return found


def safety(seeds: int) -> None:
    print("cars/km  runs  contacts  hardest braking  past the closure in the last 30 s (least, mean, from its lane)")
    for first, density in enumerate(DENSITIES[:seeds]):
        runs = []
        for seed in range(first, seeds, len(DENSITIES)):
            lanes, closed = ((3, (0,)), (2, (0,)), (3, (1,)), (4, (3,)), (3, (0, 1)))[seed // len(DENSITIES) % 5]
            runs.append(tally(roadworks(density, lanes, closed), seed))
        passed = [run.passed for run in runs]
        print(
            f"{density:7} {len(runs):5} {sum(run.contacts for run in runs):9}"
            f" {max(run.hardest_brake for run in runs):11.1f} m/s² {min(passed):5} {sum(passed) / len(runs):5.1f}"
            f" {sum(run.zipped for run in runs) / len(runs):5.1f}",
            flush=True,
        )


def cost() -> None:
    cases = {"20/km, 3 lanes": roadworks(20, 3, ()), "20/km, 3 lanes, a closure": roadworks(20, 3)}
    cases["100/km, 6 lanes"] = roadworks(100, 6, ())
    best, cars = dict.fromkeys(cases, inf), {}
    for _ in range(3):
        for name, settings in cases.items():
            plans = left_alone(settings, 0, 20.0)
            next(plans)
            began = process_time()
            counts = [len(moves.cars) for moves in plans]
            best[name], cars[name] = min(best[name], (process_time() - began) / len(counts)), sum(counts) / len(counts)
    first = next(iter(best.values()))
    for name, seconds in best.items():
        print(f"{name}: {cars[name]:.0f} cars, {seconds * 1e6:.0f} µs a plan, {seconds / first:.1f}× the first")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=100)
    seeds = parser.parse_args().seeds
    cost()
    safety(seeds)
