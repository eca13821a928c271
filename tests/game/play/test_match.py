"""Who wins a round of two players, on drives whose outcome is plain."""

from dataclasses import replace

import pytest
from drives import spec
from person import Aim, inputs

from game.play.match import Match, judged
from game.records.rounds import Round
from game.sim.catalog import PERSON_IN_C

DROPS_IN, GOES_FIRST = [Aim(speed=20), Aim(1.5, 20, y=4)], [Aim(speed=29), Aim(0.8, 29, y=4)]
WAITS, CUTS_IN = [Aim(speed=20)], [Aim(y=4)]
PASSES, YIELDS, RAMS = [Aim(speed=40, gap=22)], [Aim(speed=20)], [Aim(y=0, lead=0)]
DITHERS = [Aim(0.7 * beat, 24 if beat % 2 else 34) for beat in range(6)] + [Aim(4.2, 28)]


def fates(role, merger, human):
    limits = {"manoeuvre.time_limit": 6, "manoeuvre.run_on": 1}
    running = Round(replace(spec(None, overrides=limits), controller=PERSON_IN_C))
    for both in zip(inputs(running, human), inputs(running, merger, "C"), strict=False):
        running.step(*both)
    return judged(role, running.settings, running.frames, running.close())


@pytest.mark.parametrize(
    ("role", "merger", "human", "winners"),
    [
        ("aggressive", DROPS_IN, PASSES, "CH"),
        ("aggressive", GOES_FIRST, YIELDS, "C"),
        ("aggressive", WAITS, PASSES, "H"),
        ("conservative", GOES_FIRST, YIELDS, "CH"),
        ("conservative", DROPS_IN, PASSES, "C"),
        ("conservative", WAITS, YIELDS, ""),
        ("hesitant", WAITS, DITHERS, "H"),
        ("hesitant", DROPS_IN, PASSES, "C"),
        ("free", DROPS_IN, PASSES, "C"),
        ("free", WAITS, PASSES, "H"),
        ("conservative", CUTS_IN, PASSES, "H"),  # C causes a contact,
        ("aggressive", WAITS, RAMS, "C"),  # and here H does, though C never got in.
    ],
)
def test_who_wins(role, merger, human, winners):
    assert "".join(car for car, fate in fates(role, merger, human).items() if fate.won) == winners


def test_the_points_follow_the_players_from_seat_to_seat():
    match, c_alone = Match(), fates("free", DROPS_IN, PASSES)
    for tally in ("1 : 0", "1 : 1", "2 : 1"):
        match.count(c_alone)
        assert match.tally == tally
