"""Trains a linear policy for Merge-v0 by the cross-entropy method, with and without the guard. It needs numpy alone.

python docs/examples/train.py
safemerge simulate --controller docs/examples/train.py:Trained --guard --scenario random --driver hesitant
"""

import argparse
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import gymnasium
import numpy as np

from safemerge.envs import PolicyController

DRIVERS = ("aggressive", "hesitant", "conservative")
GENERATIONS, CANDIDATES, ELITE = 8, 20, 5
UNSEEN = range(1_000_000, 1_000_060)  # seeds that training never uses
SHAPE = (2, 7)
WEIGHTS = "policy.npy"  # those trained with the guard


def features(observation):
    """Return a few numbers that a linear policy can use. docs/training.md lists the observation."""
    to_target, _, _, too_slow = observation[:4]
    present, ahead, left, faster = observation[8:].reshape(8, 8)[:, :4].T
    # 1 for a car alongside, and fading with the distance that it will have in a second.
    near = present * np.exp(-np.square((ahead + 0.2 * faster) / 0.4))
    in_target, in_front = np.abs(left - to_target) < 0.5, (np.abs(left) < 0.6) & (ahead > 0)
    return np.array(
        [
            1.0,
            np.clip(3 * to_target, -1, 1),
            too_slow,
            to_target * np.max(near * in_target),
            np.max(near * in_target * (ahead > 0)),
            np.max(near * in_target * (ahead <= 0)),
            np.max(near * in_front),
        ]
    )


def act(weights, observation):
    return np.tanh(weights @ features(observation))


class Trained(PolicyController):
    """The plug-in."""

    def __init__(self, settings):
        super().__init__(settings, partial(act, np.load(WEIGHTS)))


def environments(guard):
    make = partial(
        gymnasium.make, "safemerge.envs:safemerge/Merge-v0", guard=guard, overrides={"simulation.tick": 0.05}
    )
    return [make(scenario="random", driver=driver) for driver in DRIVERS]


def drive(envs, weights, seed, outcomes):
    """Return the reward of one round, and count how it ended."""
    env, total, over = envs[seed % len(envs)], 0.0, False
    observation, _ = env.reset(seed=seed)
    while not over:
        observation, reward, terminated, truncated, info = env.step(act(weights, observation))
        total, over = total + reward, terminated or truncated
    result = info["result"]
    outcomes[f"crash ({result.contact.blame})" if result.contact else "merged" if terminated else "no merge"] += 1
    return total


def train(seed, guard):
    """Return the weights, and lines that say how it went."""
    envs, rng, training = environments(guard), np.random.default_rng(seed), Counter()
    mean, spread = np.zeros(SHAPE), np.ones(SHAPE)
    for generation in range(GENERATIONS):
        candidates = rng.normal(mean, spread, (CANDIDATES, *SHAPE))
        seeds = range(generation * len(envs), (generation + 1) * len(envs))  # The same for every candidate.
        rewards = [sum(drive(envs, weights, each, training) for each in seeds) for weights in candidates]
        elite = candidates[np.argsort(rewards)[-ELITE:]]
        mean, spread = elite.mean(axis=0), elite.std(axis=0) + 0.1

    stages = {"training": training}
    for name, guarded, weights in (
        ("untrained, unseen seeds", guard, np.zeros(SHAPE)),
        ("trained, unseen seeds", guard, mean),
        (f"trained, unseen seeds, guard {'taken off' if guard else 'put on'}", not guard, mean),
    ):
        envs, stages[name] = environments(guarded), Counter()
        for each in UNSEEN:
            drive(envs, weights, each, stages[name])
    return mean, [
        f"  {name}, {counts.total()} rounds: {dict(sorted(counts.items()))}" for name, counts in stages.items()
    ]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--seed", type=int, default=0, help="of the learner")
    with ProcessPoolExecutor(2) as pool:
        (weights, guarded), (_, unguarded) = pool.map(partial(train, parser.parse_args().seed), (True, False))
    print("With the guard", *guarded, "Without the guard", *unguarded, sep="\n")
    np.save(WEIGHTS, weights)
    print(f"The policy that was trained with the guard is in {WEIGHTS}.")
