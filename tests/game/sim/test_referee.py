"""The referee, on histories that a car could drive: each mirrored, and with the roles handed round."""

import ast
from math import pi
from pathlib import Path
from random import Random

import pytest
from motions import IN, at, drive

from game.sim import referee
from game.sim.referee import Verdict, judge

PARTY = {"C": "cavs", "1": "cavs", "H": "human", "T1": "traffic"}


def verdict(cars, brakes=lambda _: 7.0, **options):
    history, (first, second, *_) = drive(cars, **options), cars
    found = judge(history, first, second, brakes)
    assert judge(history, second, first, brakes) == found
    return found


# The culprit, the other, and the cause.
PAIRS = {
    "into a slower car": (at(0, 0, 30), at(60, 0, 20), "rear-end"),
    "into a parked car": (at(0, 0, 25), at(140, 0, 0), "rear-end"),
    "into a parked car, braking too late": (at(0, 0, 25, pedal=[(4.2, -7)]), at(140, 0, 0), "rear-end"),
    "into one that brakes fully": (at(0, 0, 25), at(25, 0, 25, pedal=[(2, -7)]), "rear-end"),
    "tailgating": (at(0, 0, 25, pedal=[(9.5, -7)]), at(8, 0, 25, pedal=[(9, -7)]), "rear-end"),
    "into one that changed lane long ago": (at(0, 0, 28), at(45, 4, 22, lines=IN), "rear-end"),
    "into one that came in with room, and braked": (at(0, 0, 25), at(25, 4, 25, lines=IN, pedal=[(2, -7)]), "rear-end"),
    "with time to recover from a cut-in": (
        at(0, 0, 25, pedal=[(6.5, -7)]),
        at(8, 4, 25, lines=IN, pedal=[(6, -7)]),
        "rear-end",
    ),
    "flooring it at one that came in": (at(0, 0, 25, pedal=[(2, 3.3)]), at(12, 4, 25, lines=IN), "rear-end"),
    "pulling in behind, too fast": (at(0, 4, 30, lines=IN), at(35, 0, 15), "rear-end"),
    "into the back of one across the line": (at(0, 1.9, 28), at(30, 3.3, 22), "rear-end"),
    "clipping a long lorry": (at(0, 0, 25), at(60, 1.8, 15, size=(16, 2.5)), "rear-end"),
    "into a car that stands askew": (at(0, 0, 15), at(60, 2.2, 0, theta=-0.6), "rear-end"),
    "into a car that stands turned round": (at(0, 0, 20), at(90, 0, 0, theta=pi), "rear-end"),
    "into one that nosed out and stopped": (
        at(0, 0, 0, pedal=[(5, 2)]),
        at(3.5, 3.2, 1, theta=-0.5, turn=0, pedal=[(1.6, -3)]),
        "rear-end",
    ),
    "into one that appeared far ahead": (at(0, 0, 20), at(110, 0, 0, enters=2), "rear-end"),
    "after one that dodged across its path": (
        at(0, 4, 25, lines=[(0, 0.8), (2.2, 4)], rate=3),
        at(40, 0, 15, lines=[(0.7, 3.1)], rate=3),
        "rear-end",
    ),
    "in front of one that had just crossed behind it": (
        at(33, 0, 15, lines=[(1.9, -4)], rate=2),
        at(0, 3, 25, lines=[(0, -2.45)], rate=4),
        "cut-in",
    ),
    "cutting in slowly": (at(35, 4, 15, lines=IN), at(0, 0, 30, pedal=[(2, -7)]), "cut-in"),
    "cutting in and braking": (at(9, 4, 25, lines=IN, pedal=[(1.7, -7)]), at(0, 0, 25, pedal=[(2.2, -7)]), "cut-in"),
    "cutting in and braking a second later": (
        at(6.5, 4, 25, lines=IN, pedal=[(2.5, -7)]),
        at(0, 0, 25, pedal=[(3, -7)]),
        "cut-in",
    ),
    "pulling out from rest": (at(60, 3.5, 0, pedal=[(0, 2)], lines=IN), at(0, 0, 25), "cut-in"),
    "into one alongside": (at(0, 4, 25, lines=IN), at(0, 0, 25), "sideswipe"),
    "into one half a length ahead": (at(0, 4, 25, lines=IN), at(3, 0, 25), "sideswipe"),
    "into one half a length behind": (at(3, 4, 25, lines=IN), at(0, 0, 25), "sideswipe"),
    "drifting into one alongside": (at(0, 3, 25, lines=IN, rate=0.15), at(1, 0, 25), "sideswipe"),
    "into one that gives way": (at(0, 4, 25, lines=[(0, -3)], rate=2), at(0, 0, 25, lines=[(1, -1)]), "sideswipe"),
    "the faster of two that converge": (
        at(0, 8, 25, lines=[(0, 4)], rate=2),
        at(0, 1, 25, lines=[(0, 4)], rate=0.8),
        "sideswipe",
    ),
    "into one that came near and held its line": (
        at(0, 4, 25, lines=[(3, 0)]),
        at(0, -1, 25, lines=[(0, 1.4)]),
        "sideswipe",
    ),
    "creeping into a standing car": (at(-1, 3.2, 0.5, theta=-0.7, turn=0), at(0, 0, 0), "sideswipe"),
    "creeping across a standing car's nose": (at(0.5, 3.0, 0.5, theta=-0.4, turn=-0.15), at(0, 0, 0), "sideswipe"),
    "head on": (at(120, 0, 15, theta=pi, turn=0), at(0, 0, 20, pedal=[(1, -7)]), "wrong-way"),
    "turning round": (at(30, 10, 5, turn=-0.2), at(0, 0, 7), "wrong-way"),
    "from nowhere, just ahead": (at(30, 0, 10, enters=1.5), at(0, 0, 25), "appeared"),
    "from nowhere, on top": (at(-1, 0.5, 25, enters=2), at(0, 0, 25), "appeared"),
}


@pytest.mark.parametrize("case", PAIRS)
def test_the_same_motion_gets_the_same_verdict_whoever_drives(case):
    culprit, other, cause = PAIRS[case]
    for mirror, (one, two) in enumerate((("C", "H"), ("H", "C"), ("T1", "1"), ("1", "C"), ("H", "T1"))):
        found = verdict({one: culprit, two: other}, mirror=(-1) ** mirror, tremble=Random(mirror))
        assert found == (PARTY[one], one, cause)


def test_room_depends_on_the_followers_brakes():
    cars = {"C": at(0, 0, 30), "H": at(55, 4, 15, lines=IN)}
    assert verdict(cars) == ("cavs", "C", "rear-end")
    assert verdict(cars, lambda name: 2.94 if name == "C" else 7.0) == ("human", "H", "cut-in")


@pytest.mark.parametrize(("spare", "culprit"), [(1.5, "H"), (-1.5, "C")])
def test_room_is_the_stopping_distance_after_half_a_second(spare, culprit):
    closing, in_line_at = 10, 1.55
    gap = closing * 0.5 + closing**2 / (2 * 7) + spare
    assert verdict({"H": at(0, 0, 30), "C": at(4.5 + gap + closing * in_line_at, 4, 20, lines=IN)}).culprit == culprit


@pytest.mark.parametrize("seed", range(5))
def test_whoever_passes_within_a_tremble_is_to_blame(seed):
    assert verdict({"C": at(0, 0, 27), "H": at(20, 1.85, 22)}, tremble=Random(seed)).culprit == "C"


@pytest.mark.parametrize(("crossing", "follower"), ["CH", "HC"])
def test_one_that_cuts_across_and_clears_by_a_hair_is_still_in_line(crossing, follower):
    cars = {crossing: at(42, 4, 10, lines=[(0, -1.95)], rate=4), follower: at(0, 0, 22, lines=[(2.8, -0.25)])}
    assert verdict(cars, lambda _: 2.0) == (PARTY[crossing], crossing, "cut-in")


@pytest.mark.parametrize("name", PARTY)
@pytest.mark.parametrize("closure", ["barrier", "barrier-2"])
@pytest.mark.parametrize("own", [at(0, 0, 25), at(200, 4, 25, lines=IN)])
def test_a_closed_lane_is_never_to_blame(name, closure, own):
    assert verdict({closure: at(5100, 0, 0, size=(10000, 4)), name: own}) == (PARTY[name], name, "closed-lane")


def test_a_start_with_no_room_is_forced_only_if_braking_at_once_would_have_failed():
    assert verdict({"C": at(0, 0, 25), "U": at(45, 0, 0)}) == ("forced", "C", "no-room")
    assert verdict({"C": at(0, 0, 25), "U": at(52, 0, 0)}) == ("cavs", "C", "rear-end")
    assert verdict({"H": at(0, 0, 25), "U": at(45, 0, 0)}) == ("human", "H", "no-room")
    assert verdict({"C": at(0, 0, 25), "1": at(45, 0, 0)}) == ("cavs", "C", "no-room")
    assert verdict({"T1": at(0, 0, 25), "C": at(2, 0, 25)}) == ("traffic", "T1", "no-room")


def test_a_leader_that_swerves_from_a_parked_car_excuses_nobody():
    cars = {"C": at(0, 0, 25), "U": at(120, 0, 0), "H": at(20, 0, 25, lines=[(2.5, 4)], rate=3)}
    assert verdict(cars) == ("cavs", "C", "rear-end")


def squeeze(pushed, victim, third, depth=-2):
    """The third car swerves at the first, which dodges into the second."""
    return {
        pushed: at(0, 0, 25, lines=[(1.25, -4)], rate=3),
        victim: at(-1, -3.2, 25),
        third: at(-1, 3.2, 25, lines=[(1, depth)], rate=3),
    }


@pytest.mark.parametrize("mirror", [1, -1])
@pytest.mark.parametrize(
    ("names", "blame"),
    [
        ("C U H", "forced"),
        ("C 1 H", "forced"),
        ("1 H T1", "forced"),
        ("C H 1", "cavs"),
        ("H U C", "cavs"),
        ("U C H", "human"),
    ],
)
def test_a_car_pushed_into_another_passes_the_blame_on(names, blame, mirror):
    assert verdict(squeeze(*names.split()), mirror=mirror) == Verdict(blame, names.split()[2], "pushed")


def test_a_cav_that_could_have_stayed_clear_is_not_forced():
    feint = squeeze("C", "U", "H", depth=2.5)
    slow = squeeze("C", "U", "H") | {"H": at(2, 4, 25, lines=[(0, 0)], rate=1)}
    room_after = squeeze("C", "U", "H") | {"U": at(115, -4, 0), "H": at(-1, 3.2, 25, lines=[(1, 0)], rate=3)}
    too_late = {"C": at(0, 0, 25), "U": at(70, 0, 0), "H": at(0, 4, 25, lines=[(1.7, 1)], rate=2)}
    rides_the_line = {"C": at(0, 0, 25), "U": at(60, 0, 18), "H": at(0, 4, 25, lines=[(0, 2.8)])}
    tailgated = {"C": at(0, 0, 25), "U": at(60, 0, 15), "H": at(-7, 0, 25)}
    for cars in (feint, slow, room_after, too_late, rides_the_line, tailgated):
        assert verdict(cars)[:2] == ("cavs", "C")


def test_the_referee_shares_nothing_with_the_guard():
    files = list(Path(referee.__file__).parent.glob("referee*.py"))
    nodes = [node for file in files for node in ast.walk(ast.parse(file.read_text("utf-8")))]
    used = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    used |= {alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names}
    own = {f"game.sim.{file.stem}" for file in files}
    shared = {name for name in used - own if name.startswith(("game", "controllers"))}
    assert shared == {"controllers.bodies", "controllers.roles"}  # a rectangle, and the cars' names
