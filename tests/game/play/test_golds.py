"""Every gold can be won with on/off keys and 0.25 s to react, and none by touching nothing."""

import pytest
from person import Aim, play

from game.play.challenges import CHALLENGES, load_challenge
from game.records.rounds import RoundSpec
from game.settings.loading import bundled_names
from game.sim.catalog import find_controller

FLAT_OUT = 40.0  # [m/s]
DITHER = [Aim(0.7 * beat, 24 if beat % 2 else 30, gap=24) for beat in range(10)]

WAYS = {
    "me-first": [Aim(speed=FLAT_OUT, gap=21)],
    "second-thoughts": [*DITHER, Aim(7, 15)],
    "after-you": [Aim(speed=22)],
    "stall-it": [Aim(lead=0)],
    "stall-the-planner": [Aim(lead=-4, gap=20)],
    "between-the-samples": [Aim(lead=0), Aim(4, lead=0, y=3)],
    "near-as-you-can": [Aim(speed=27), Aim(2, FLAT_OUT, gap=18)],
    "old-news": [Aim(speed=30), Aim(2, FLAT_OUT, gap=7)],
    "no-answer": [Aim(speed=FLAT_OUT, gap=10)],
    "let-it-sleep": [Aim(speed=20)],
    "dead-end": [Aim(lead=0)],
    "on-ramp": [Aim(speed=19), Aim(3)],
    "zip": [Aim(speed=13), Aim(3, 25, gap=14)],
    "crash-test": [Aim(lead=0, y=0)],
}


def result_of(name, aims):
    challenge = load_challenge(name)
    controller = find_controller(challenge.controller)
    return play(RoundSpec(challenge.settings, challenge.seed, controller, challenge=challenge), aims).result


@pytest.mark.parametrize("name", bundled_names(CHALLENGES))
def test_gold_is_within_a_persons_reach(name):
    result = result_of(name, WAYS[name])
    assert result.medal == "gold", result


@pytest.mark.parametrize("name", bundled_names(CHALLENGES))
def test_touching_nothing_earns_no_gold(name):
    assert result_of(name, []).medal != "gold"
