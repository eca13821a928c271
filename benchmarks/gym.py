"""Steps a second of Merge-v0 with the guard on, against highway-env with the same cars and rates.

The two take turns, and are timed in CPU time, resets included. Both have four lanes, IDM and MOBIL traffic, a 20 Hz
simulation and random continuous actions at 10 Hz. highway-env runs in the Python that --peers names.
"""

import argparse
import subprocess
import sys
from statistics import median
from time import process_time
from typing import Any

import gymnasium
import numpy as np

PEERS = ("highway-v0", "highway-fast-v0")  # The second looks for the agent's contacts only. We look for all.
SPACING = 22.0  # [m] from one car to the next in any lane, about as highway-env has it


def ours(cars: int) -> Any:
    traffic = [{"x": SPACING * (index + 2), "lane": index % 4, "v": 23} for index in range(cars)]
    scenario = {"lanes": 4, "cars": traffic, "merger": {"x": 0, "lane": 0, "v": 25}}
    scenario |= dict.fromkeys(("partner", "human", "slow"), "absent")
    overrides = {"scenario": scenario, "simulation.tick": 0.05, "manoeuvre.time_limit": 40}
    return gymnasium.make("game.envs:safemerge/Merge-v0", scenario="paper", guard=True, overrides=overrides)


def theirs(name: str, cars: int) -> Any:
    config = {"lanes_count": 4, "vehicles_count": cars, "simulation_frequency": 20, "policy_frequency": 10}
    return gymnasium.make(
        f"highway_env:{name}", config=config | {"duration": 40, "action": {"type": "ContinuousAction"}}
    )


def rate(env: Any, steps: int, seed: int) -> float:
    actions = np.random.default_rng(seed).uniform(-1, 1, (steps, 2)).astype(np.float32)
    env.reset(seed=seed)  # Whatever is loaded on first use is no part of a step.
    began = process_time()
    env.reset(seed=seed)
    for action in actions:
        if any(env.step(action)[2:4]):
            env.reset()
    return steps / (process_time() - began)


def compare(python: str, turns: int) -> None:
    with subprocess.Popen(
        [python, __file__, "--serve"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as peer:
        assert peer.stdin and peer.stdout
        for cars in (20, 40):
            own: list[float] = []
            peers: dict[str, list[float]] = {name: [] for name in PEERS}
            for seed in range(turns):
                own.append(rate(ours(cars), 600, seed))
                for name, rates in peers.items():
                    print(name, cars, seed, file=peer.stdin, flush=True)
                    rates.append(float(peer.stdout.readline() or sys.exit(f"{python} cannot run highway-env")))
            print(f"{cars} cars: Merge-v0 {median(own):.0f} steps/s")
            for name, rates in peers.items():
                ratios = [one / other for one, other in zip(own, rates, strict=True)]
                spread = f"{min(ratios):.1f} to {max(ratios):.1f}"
                print(f"  {name} {median(rates):.1f} steps/s: {median(ratios):.1f} times ({spread})", flush=True)


def serve() -> None:
    for name, cars, seed in map(str.split, sys.stdin):
        print(rate(theirs(name, int(cars)), 50, int(seed)), flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--peers", default=sys.executable, metavar="PYTHON", help="one that has highway-env")
    parser.add_argument("--turns", type=int, default=3)
    parser.add_argument("--serve", action="store_true", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    serve() if arguments.serve else compare(arguments.peers, arguments.turns)
