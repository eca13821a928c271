"""Foresight brakes early and gently, only where it must, and takes nothing from the promise."""

from itertools import pairwise
from math import atan2, hypot
from random import Random

import pytest
from guard_trials import settings_with
from r157_cases import CUT_INS, CutIn, Leader
from r157_drives import Controlled, Cruising, outcome
from timidity import wandering

from controllers import Body, Guard
from controllers.vehicle import advance

BLIND = Guard(foresight=False)


def car(x=0.0, y=0.0, v=0.0, sideways=0.0):
    return Body(x, y, atan2(sideways, v), hypot(v, sideways), 4.5, 1.8, "T1")


def approach(guard, v, others_speed):
    """Return each acceleration of a car that wishes to hold its speed, as it comes up to a slower one."""
    me, accels = car(v=v), []
    for step in range(500):
        control = guard.filter(me, [car(8 * (v - others_speed) + others_speed * step * 0.05, v=others_speed)], (0, 0))
        me = Body(*advance(me.state, control, 0.05, 2.7), *me[4:])
        accels.append(control.accel)
    return accels


@pytest.mark.parametrize(("v", "others_speed"), [(35, 0), (30, 10), (15, 0)])
def test_it_comes_up_to_a_slower_car_gently(v, others_speed):
    accels = approach(Guard(), v, others_speed)
    assert min(accels) > -3.5
    assert max(earlier - later for earlier, later in pairwise(accels)) < 11 * 0.05
    assert min(approach(BLIND, v, others_speed)) < -3.5


def test_a_setting_turns_it_off():
    scene = car(v=30), [car(60, 3.5, 10, -1.0)], (0, 0)
    assert Guard().limits(*scene).reason((0, 0)) == ("ahead", "T1")
    assert Guard(settings_with(foresight=False)).filter(*scene) == BLIND.filter(*scene) == (0, 0)


@pytest.mark.parametrize(
    "other",
    [car(8, 3.5, 10, -1.0), car(-8, 3, 30, -1.0), car(60, 3.5, 10, 1.0), car(60, 7, 10, -3.0), car(30, 3.5, 35, -1.0)],
    ids=["passed in time", "behind", "moving away", "two lanes off", "pulling ahead"],
)
def test_it_holds_its_speed_where_that_is_enough(other):
    assert Guard().filter(car(v=30), [other], (0, 0)) == (0, 0)


@pytest.mark.parametrize("case", [CutIn(60, 30, 12, 1.0), CutIn(110, 100, 3, 0.4), CutIn(130, 40, 59, 0.7)])
def test_it_saves_a_cut_in_that_the_rooms_alone_do_not(case):
    assert outcome(Cruising(foresight=False), case).crashed
    assert not outcome(Cruising(), case).crashed


def test_it_brakes_no_harder_than_a_cut_in_needs():
    case = CutIn(60, 40, 20, 0.8)
    assert outcome(Cruising(), case).hardest < 2.5 < 5 < outcome(Cruising(foresight=False), case).hardest


def test_it_passes_narrowly_rather_than_brake_hard_but_not_by_a_hair():
    assert [outcome(Cruising(), CutIn(130, 70, gap, 0.3)).hardest > 4 for gap in (69, 77)] == [False, True]


def test_the_grids_are_the_references():
    assert [len(grid) for grid in CUT_INS.values()] == [15_930, 14_040]
    case = CutIn(50, 20, 7, 1.5)
    assert case.other(1.0)[:2] == pytest.approx((50 / 3.6 + 4.3 + 7, 1.9 + 1.6))


def test_a_leader_is_hit_only_if_it_brakes_beyond_the_assumption():
    assert [outcome(Cruising(), Leader(128, braking)).crashed for braking in (0.75, 1.5)] == [False, True]


def test_a_controller_takes_the_same_test():
    assert [outcome(Controlled("idm"), CutIn(60, 10, gap, 1.7)).crashed for gap in (3, 50)] == [True, False]


def test_it_does_not_brake_for_a_neighbour_who_wanders():
    assert not any(wandering(Guard(), 3.0, phases=1))
    assert all(wandering(Guard(), 1.0, phases=1))


def test_it_only_lowers_the_most_acceleration():
    rng, lowered = Random(0), 0
    for _ in range(1000):
        me = car(v=rng.choice((0, 35, rng.uniform(0, 35))))._replace(theta=rng.uniform(-0.1, 0.1))
        other = Body(
            rng.uniform(-9, 90), rng.uniform(-5, 5), rng.gauss(0, rng.choice((0.1, 2))), rng.uniform(-3, 35), 4, 2
        )
        wish = rng.uniform(-7, 3.3), rng.uniform(-0.1, 0.1)
        allowed, most = Guard().limits(me, [other], wish), BLIND.limits(me, [other], wish).accel[1]
        assert allowed.holds(allowed.escape)
        assert -7 <= allowed.accel[1] <= most or most == 0.0  # Less throttle may end the need to lift off for a drift.
        lowered += allowed.accel[1] < most
    assert lowered > 30
