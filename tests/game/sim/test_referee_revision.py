"""A log's blame can be verified only while its revision of the referee means one rule."""

from collections import Counter
from hashlib import sha256
from random import Random
from typing import get_args

from motions import at, drive

from game.sim.referee import REVISION, SAME_BLAME, followers_chance, judge
from game.sim.referee_pair import Cause

# The verdicts, and the reaction times. Never edit a row: raise REVISION, and add one.
PINNED = {2: ("68129b0dad073b52", None), 3: ("68129b0dad073b52", "ed90de80e450c58a")}


def scene(rng):
    """Two or three cars that weave and brake. Only random() is used, whose sequence Python keeps."""

    def between(low, high):
        return round(low + (high - low) * rng.random(), 2)

    def weaving(x, y, v):
        lines = [(between(0, 2), between(-3, 3)), (between(2, 4), between(-3, 3))] if rng.random() < 0.7 else []
        pedal = [(between(0, 4), between(-7, 2))] if rng.random() < 0.6 else []
        return at(x, y, v, lines=lines, pedal=pedal, rate=between(0.5, 4))

    names, kind = sorted(("C", "1", "H", "T1"), key=lambda _: rng.random()), rng.random()
    cars = [weaving(0, between(-3, 3), between(15, 30)), weaving(between(5, 45), between(-3, 3), between(5, 25))]
    if kind < 0.04:
        cars[1] = at(between(60, 120), between(-1, 1), between(2, 15), theta=3.14, turn=0)
    elif kind < 0.1:
        cars[1]["enters"] = between(0.2, 1)
    elif kind < 0.16:
        names[1], cars[1] = "barrier", at(between(130, 200), 0, 0, size=(200, 4))
    elif kind < 0.3:
        cars = [
            at(0, 0, 25, lines=[(between(1, 1.5), -4)], rate=3),
            at(between(-3, 3), -3.2, 25),
            at(between(-3, 3), 3.2, 25, lines=[(1, between(-3, 3))], rate=between(0.3, 4)),
        ]
    elif kind < 0.5:  # One crosses the other's path, and only just clears it.
        cars = [
            at(0, 0, between(20, 28), lines=[(between(1.5, 3), between(-1.5, 0))], rate=between(1, 4)),
            at(between(25, 45), 3, between(10, 16), lines=[(0, between(-2.6, -1.8))], rate=between(3, 4)),
        ]
    elif kind < 0.7:  # One cuts in, and brakes.
        cars = [
            at(0, 0, 25, lines=[(between(0, 2), between(-0.5, 0.5))]),
            at(between(5, 20), 3, 25, lines=[(0, 0)], rate=between(0.3, 2), pedal=[(between(1, 4), -7)]),
        ]
    return dict(zip(names, cars, strict=False))


def judged():
    rng = Random(1)
    for _ in range(700):
        cars, brakes = scene(rng), lambda name: {"C": 7.0, "1": 4.0, "H": 8.0}.get(name, 6.0)
        if history := drive(cars, ticks=160, surely=False):
            first, second, *_ = cars
            verdict = judge(history, first, second, brakes)
            yield verdict, followers_chance(history, first, second, verdict, brakes)


def test_no_verdict_changes_unless_the_revision_does():
    verdicts, chances = zip(*judged(), strict=True)
    causes = Counter(verdict.cause for verdict in verdicts)
    assert all(causes[cause] >= 3 for cause in get_args(Cause)), causes
    found = tuple(
        sha256(repr([each and tuple(each) for each in column]).encode()).hexdigest()[:16]
        for column in (verdicts, chances)
    )
    assert PINNED.get(REVISION) == found, f"the referee judges differently: raise REVISION, and pin {found} for it"
    assert set(SAME_BLAME) == {revision for revision, (blame, _) in PINNED.items() if blame == found[0]}
