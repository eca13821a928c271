"""The guard's promise under random driving, and that it is broken once any term is taken out."""

from math import cos, hypot, sin
from random import Random

import pytest
from guard_trials import THIN, WORLDS, World, settings_with, trial

from controllers import Body, Control, Guard
from controllers.bodies import touching
from controllers.guard import rooms, steering
from controllers.guard.rooms import Rooms
from controllers.vehicle import advance


@pytest.mark.parametrize("name", WORLDS)
def test_no_policy_runs_into_anything(name):
    world = WORLDS[name]
    guards = Guard(world.settings()), Guard(world.settings(**THIN))
    verdicts = [trial(seed, world, guards[seed % 2]) for seed in range(2)]
    assert [verdict.fault for verdict in verdicts] == [None, None]
    assert max(verdict.distance for verdict in verdicts) > 10
    assert any(trial(seed, world, None).fault for seed in range(4))


def worst_overstep(seed, count):
    """Return how far the body or its strip went past an edge, in single holds that start at or near that edge [m]."""
    rng, worst = Random(seed), 0.0
    for _ in range(count):
        wheelbase, length, width = rng.choice(((2.7, 4.5, 1.8), (2.5, 5.0, 2.0), (2.7, 12.0, 2.5), (3.0, 4.0, 1.5)))
        guard = Guard(settings_with(vehicle={"wheelbase": wheelbase}, side_margin=0.0, rate=100.0))
        theta = rng.choice((rooms.MAX_HEADING, 0.3, 0.03)) * rng.uniform(-1, 1)
        me = Body(0.0, 0.0, theta, rng.choice((0.5, 5, 35)) * rng.random(), length, width)
        hold, (low, high) = rng.choice((0.01, 0.05, 0.1)), guard.rooms.strip(me)
        low, high = low - rng.choice((0, 0.01, 1, 9)), high + rng.choice((0, 0.01, 1, 9))
        allowed = guard.limits(me, [], (0, 0), (low, high), hold)
        assert allowed.holds(allowed.escape)
        for _ in range(6):
            if me.x == 0 or rng.random() < 0.3:
                control = Control(allowed.accel[rng.random() < 0.8], rng.choice(allowed.steer))
            me = Body(*advance(me.state, control, hold / 6, wheelbase), length, width)
            worst = max(worst, me.y + me.extent()[1] - high, low - me.y + me.extent()[1])
        worst = max(worst, guard.rooms.strip(me)[1] - high, low - guard.rooms.strip(me)[0])
    return worst


def test_any_switching_within_the_intervals_keeps_the_strip_in():
    assert worst_overstep(0, 2000) < 1e-9


def without_drift(theta, length, width, cap, wheelbase):
    return 0.5 * min(width * cos(theta) + length * abs(sin(theta)), hypot(length, width))


def without_rotation(theta, length, width, cap, wheelbase, whole=rooms.left_reach):
    return whole(theta, 0.0, 0.0, cap, wheelbase) + width / 2


def reaching(reach):
    return [(module, "left_reach", reach) for module in (rooms, steering)]


# For each term: a world and a seed in which it matters, and the settings or the code that take it out.
REMOVED = {
    "how hard others brake": (World(others_brake=14.0), 9, {"others_brake": 7.0}, []),
    "the follower's reaction": (World(reaction=2.0), 13, {"others_reaction": 0.0}, []),
    "noise": (World(noise=0.15), 2, {"noise": None}, []),
    "drift": (WORLDS["plain"], 0, {}, reaching(without_drift)),
    "rotation": (WORLDS["town"], 0, {}, reaching(without_rotation)),
    "the turning nose": (WORLDS["town"], 20, {}, [(Rooms, "nose", lambda self, me: me.x + me.length / 2)]),
    "tail swing": (WORLDS["truck"], 0, {}, [(steering.Sweep, "least_steer", lambda self, slack: -9.0)]),
    "the room behind": (World(reaction=2.0), 13, {}, [(Rooms, "gap_behind", lambda self, v, other, hold=0: 0.0)]),
    "the room ahead": (WORLDS["plain"], 0, {}, [(Rooms, "shortest_stop", lambda self, v: 999.0)]),
}


@pytest.mark.parametrize("term", REMOVED)
def test_the_promise_fails_without(term, monkeypatch):
    world, seed, told, patches = REMOVED[term]
    assert trial(seed, world, Guard(world.settings(**THIN))).fault is None
    for patch in patches:
        monkeypatch.setattr(*patch)
    assert trial(seed, world, Guard(world.settings(**THIN, **told))).fault


def hits(guard, me, other, wish, *, seconds, hold=0.05, told_hold=0.05, delay=0.0):
    """Tell whether a steady wish, on a road with no edges, ends in contact with a body at a steady speed."""
    for _ in range(round(seconds / hold)):
        control = guard.filter(me, [other._replace(x=other.x - other.v * delay)], wish, hold=told_hold)
        me = Body(*advance(me.state, control, hold, 2.7), *me[4:])
        other = other._replace(x=other.x + other.v * hold)
        if touching(me, other):
            return True
    return False


def test_the_promise_fails_without_the_delay():
    """A car alongside is seen 30 m back, where it would have room."""
    pair = Body(0, 0, 0, 30, 4.5, 1.8), Body(0, 3, 0, 30, 4.5, 1.8)
    guards = Guard(settings_with(delay=1.0)), Guard()
    assert [hits(guard, *pair, (0, 0.02), seconds=2, delay=1.0) for guard in guards] == [False, True]


def test_the_promise_fails_without_the_hold():
    guard, pair = Guard(settings_with(**THIN)), (Body(0, 0, 0, 20, 4.5, 1.8), Body(60, 0, 0, 0, 4.5, 1.8))
    assert [hits(guard, *pair, (3, 0), seconds=8, hold=0.1, told_hold=told) for told in (0.1, 0.01)] == [False, True]


def test_the_promise_fails_without_the_heading_limit(monkeypatch):
    pair = Body(0, 0, 0, 3, 4.5, 1.8), Body(-6, 0, 0, 0, 2, 40)
    assert not hits(Guard(), *pair, (0, 0.7), seconds=8)
    monkeypatch.setattr(steering, "MAX_HEADING", 9.0)
    assert hits(Guard(), *pair, (0, 0.7), seconds=8)
