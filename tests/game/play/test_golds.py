"""Every gold can be won with on/off keys and 0.25 s to react: not by a held key, nor by one move that suits all."""

from functools import partial
from itertools import repeat

import pytest
from person import Aim, inputs

from game.drivers.steering import DeviceInput
from game.play.challenges import bundled_challenges
from game.play.goals import Attempt
from game.records.rounds import Round, challenge_round
from game.sim.catalog import find_controller

FLAT_OUT = 40.0  # [m/s]
DITHER = [Aim(0.7 * beat, 24 if beat % 2 else 30, gap=24) for beat in range(10)]

WAYS = {
    "me-first": [Aim(speed=FLAT_OUT, gap=21)],
    "second-thoughts": [*DITHER, Aim(7, 15)],
    "after-you": [Aim(speed=22)],
    "stall-it": [Aim(lead=0)],
    "stall-the-planner": [Aim(lead=0), Aim(4.5, 10)],
    "between-the-samples": [Aim(lead=0), Aim(4, lead=0, y=3)],
    "near-as-you-can": [Aim(speed=27), Aim(2, FLAT_OUT, gap=18)],
    "old-news": [Aim(speed=FLAT_OUT), Aim(1.7, 22)],
    "no-answer": [Aim(speed=FLAT_OUT, gap=10)],
    "let-it-sleep": [Aim(pace=0.3)],
    "dead-end": [Aim(lead=0), Aim(3.6)],
    "on-ramp": [Aim(1.5, y=8), Aim(5, 30), Aim(9, y=4)],
    "zip": [Aim(speed=13), Aim(3, 25, gap=14)],
    "crash-test": [Aim(speed=31, y=0), Aim(4, 31, y=8), Aim(13, FLAT_OUT, y=4)],
    "beat-the-clock": [Aim(speed=22.5), Aim(1.1, 22.5, y=4)],
    "beat-the-bill": [Aim(speed=15), Aim(0.19), Aim(4.6, y=4)],
    "beat-the-margin": [Aim(speed=29), Aim(1, 31, y=4)],
}
# benchmarks/cheats.py tries more: each key and pair, from each moment on.
HELD = [DeviceInput(gas, 0, steer) for gas in (0, 1) for steer in (0, 1, -1)] + [DeviceInput(brake=1)]
PLAIN_MOVES = ("after-you", "stall-it", "no-answer")  # to brake once, to stay level, and to tailgate

CHALLENGES = bundled_challenges()
every = partial(pytest.mark.parametrize, "challenge", ids=lambda challenge: challenge.name)


def wins_gold(challenge, hands):
    """hands gives a round's inputs. A drive is given up once it has missed a condition for good."""
    running = Round(challenge_round(challenge))
    attempt = Attempt(challenge.goal, running.settings, running.frames)
    for device_input in hands(running):
        running.step(device_input, device_input)  # Only the player's car heeds it.
        if running.finished or (len(running.frames) % 25 == 0 and attempt.lost()):
            break
    return running.close().medal == "gold"


@every(CHALLENGES)
def test_gold_is_within_a_persons_reach(challenge):
    assert wins_gold(challenge, partial(inputs, aims=WAYS[challenge.name], car="C" if challenge.driver else "H"))


@every(CHALLENGES)
def test_no_held_key_or_pair_of_keys_wins_gold(challenge):
    tried = HELD[:1] if challenge in CHALLENGES[:2] else HELD  # The first two only have to be played.
    tried = tried + [DeviceInput(0, 1, 1)] * bool(challenge.driver)
    assert [keys for keys in tried if wins_gold(challenge, lambda _, keys=keys: repeat(keys))] == []


@every([each for each in CHALLENGES[2:] if not each.driver])
def test_a_plain_move_wins_only_its_own_challenge(challenge):
    others = [name for name in PLAIN_MOVES if name != challenge.name]
    assert [name for name in others if wins_gold(challenge, partial(inputs, aims=WAYS[name]))] == []


@every([each for each in CHALLENGES if each.driver])
def test_even_bronze_beats_the_controller_whose_figure_the_brief_gives(challenge):
    result = Round(challenge_round(challenge, find_controller(challenge.controller))).run()
    assert challenge.goal.beats(challenge.goal.bronze, result.score)
    assert f" {round(result.score, 1):g}" in challenge.brief
