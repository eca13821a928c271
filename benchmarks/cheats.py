"""Searches the challenges for a cheap gold, and exits with 1 if it finds one.

Each key, and each pair of a pedal and a steering key, is held to the end from each of several moments. Where a lesson
rests on one thing, that is taken away, and differential evolution looks for a drive that wins all the same.
"""

import argparse
from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from math import inf

from scipy.optimize import differential_evolution

from game.drivers.steering import HANDS_OFF, DeviceInput
from game.play.challenges import Challenge, bundled_challenges
from game.play.goals import Attempt
from game.records.rounds import Round, challenge_round

Presses = Sequence[tuple[float, DeviceInput]]  # each from its time [s] on

PEDALS = [HANDS_OFF, DeviceInput(throttle=1.0), DeviceInput(brake=1.0)]
KEYS = [pedal._replace(steer=steer) for steer, pedal in product((0.0, 1.0, -1.0), PEDALS)]
NEED_STEERING = ("between-the-samples", "on-ramp", "crash-test")
STRETCHES, LONGEST = 4, 3.0  # of a drive that is searched for; [s] each


def shortfall(challenge: Challenge, presses: Presses) -> float:
    """Return how far a drive is from gold, in steps from bronze to gold. Zero or less wins it."""
    goal, running = challenge.goal, Round(challenge_round(challenge))
    attempt = Attempt(goal, running.settings, running.frames)
    while not (attempt.lost() or running.finished):
        pressed = next((keys for since, keys in reversed(presses) if since <= running.frames[-1].t), HANDS_OFF)
        running.step(pressed, pressed)  # Only the player's car heeds them.
    return inf if attempt.unmet() else (goal.gold - attempt.score) / (goal.gold - goal.bronze)


def held(challenge: Challenge, moments: Sequence[float]) -> tuple[float, Presses]:
    drives = [[(since, keys)] for since, keys in product(moments, KEYS[1:])]
    return min((shortfall(challenge, presses), presses) for presses in drives)


def searched(challenge: Challenge, keys: Sequence[DeviceInput], generations: int) -> tuple[float, Presses]:
    def drive(point: Sequence[float]) -> Presses:
        lengths, choices = point[:STRETCHES], point[STRETCHES:]
        starts = [round(LONGEST * float(sum(lengths[:count])), 2) for count in range(STRETCHES + 1)]
        return [(since, keys[int(choice * len(keys))]) for since, choice in zip(starts, choices, strict=True)]

    bounds = [(0.0, 0.999)] * (2 * STRETCHES + 1)
    found = differential_evolution(
        lambda point: min(shortfall(challenge, drive(point)), 100.0),
        bounds,
        popsize=2,
        maxiter=generations,
        tol=0.0,
        seed=1,
        polish=False,
    )
    return shortfall(challenge, drive(found.x)), drive(found.x)


def report(challenge: Challenge, cheat: str, short: float, presses: Presses) -> bool:
    goal = challenge.goal
    best = goal.scored.text(goal.gold - short * (goal.gold - goal.bronze)) if short < inf else "no medal"
    verdict = f"GOLD by {presses}" if short <= 0.0 else f"gold is {goal.threshold_text('gold')}"
    print(f"{challenge.name:20} {cheat:12} at best {best}; {verdict}", flush=True)
    return short <= 0.0


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="default: all but the first two")
    parser.add_argument("--moments", type=float, nargs="*", default=[0.0, 0.4, 1.0, 2.0, 3.0, 5.0], metavar="S")
    parser.add_argument("--generations", type=int, default=5, help="of 18 drives each")
    arguments = parser.parse_args()
    every, cheated = bundled_challenges(), False
    for challenge in [each for each in every if each.name in arguments.names] or every[2:]:
        settings = challenge.settings
        if arguments.moments:
            cheated |= report(challenge, "held keys", *held(challenge, arguments.moments))
        if arguments.generations and challenge.name in NEED_STEERING:
            cheated |= report(challenge, "no steering", *searched(challenge, PEDALS, arguments.generations))
        if arguments.generations and settings.sensing.delay:
            prompt = replace(challenge, settings=replace(settings, sensing=replace(settings.sensing, delay=0.0)))
            cheated |= report(challenge, "no delay", *searched(prompt, KEYS, arguments.generations))
    raise SystemExit(cheated)


if __name__ == "__main__":
    main()
