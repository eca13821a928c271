"""A guarded car keeps every assumption that the guard makes of others, so guarded cars never touch."""

from dataclasses import replace
from math import cos, inf, sin
from random import Random

import pytest
from guard_trials import THIN, settings_with
from guarded_fleet import FLEETS, Fleet, drive

import game
from controllers import Body, Control, Guard
from controllers.bodies import touching
from controllers.guard import conduct, guard
from controllers.guard.rooms import MAX_HEADING
from controllers.vehicle import advance

HOLD = 0.05


def moved(car, control, duration):
    return Body(*advance(car.state, control, duration, 2.7), *car[4:])


@pytest.mark.parametrize("name", FLEETS)
def test_a_road_of_guarded_cars_has_no_contact(name):
    fleet = replace(FLEETS[name], duration=6.0 if name == "crowd" else 15.0)
    exact = not (fleet.noise or fleet.staggered)  # Those two rest on the margins.
    outcome = drive(1, fleet, Guard(fleet.settings(**THIN if exact else {})))
    assert outcome.fault is None
    assert sum(outcome.distances) / fleet.cars > 0.2 * fleet.top_speed * fleet.duration
    assert outcome.top_speed <= fleet.top_speed + 1e-9


@pytest.mark.parametrize("others_brake", [3.0, 7.7])
def test_no_switching_within_the_limits_breaks_an_assumption(others_brake):
    rng, late = Random(0), Guard(settings_with(delay=0.3, others_brake=others_brake))
    prompt = Guard(settings_with(others_brake=others_brake))
    for _ in range(1500):
        chosen, size = rng.choice((late, prompt)), rng.choice(((4.5, 1.8), (12.0, 2.5), (2.0, 1.0)))
        theta, rooms = rng.choice((MAX_HEADING, 0.1, 0.0)) * rng.uniform(-1, 1), chosen.rooms
        first = me = Body(0.0, 0.0, theta, rng.choice((1, 8, 35)) * rng.choice((1, rng.random())), *size)
        wish = rng.choice((-7, -4, 0, 3.3)), rng.choice((-1, 1)) * 10 ** rng.uniform(-3, 0)
        allowed = chosen.limits(me, [], wish)
        for _ in range(5):
            was, me = me, moved(me, Control(rng.choice(allowed.accel), rng.choice(allowed.steer)), HOLD / 5)
            assert was.v * cos(was.theta) - me.v * cos(me.theta) <= max(others_brake, 7.0) * HOLD / 5 + 1e-9
            assert rooms.tail(was) - 1e-9 <= rooms.tail(me) <= me.x - me.extent()[0] + 1e-9
            assert me.v <= 35 + 1e-9
        if chosen is late:
            (low, high), (later_low, later_high) = rooms.strip(first), rooms.strip(me)
            assert max(later_high - high, low - later_low) <= HOLD * min(2.0, first.v + 3.3 * HOLD) + 1e-9


def test_steering_takes_only_the_braking_that_nobody_asks_for():
    me = Body(0, 0, 0.1, 30, 4.5, 1.8)
    assert Guard().filter(me, [], (-3, 0.04)) == (-3, 0.04)
    for others, wish in (([], (-7, 0.04)), ([Body(60, 2, 0, 0, 4.5, 1.8)], (0, 0.04))):
        accel, steer = Guard().filter(me, others, wish)
        assert accel == -7
        assert 0.015 < steer < 0.7 * 2.7 / (900 * sin(0.1))


def follower_hits(speed, heading, guard):
    """The follower presses against its room. The leader then brakes, and swings from lock to lock at this heading."""
    follower, leader, lock = Body(0, 0, 0, speed, 4.5, 1.8), Body(6 + speed / 2, 0, 0, speed, 4.5, 1.8), 0.78
    for step in range(220):
        lock = -lock if leader.theta * lock > 0.78 * heading else lock
        wish = (0, 0) if step < 140 else (-7, lock)
        pressing = guard.filter(follower, [leader], (3.3, 0.0))
        follower, leader = moved(follower, pressing, HOLD), moved(leader, guard.filter(leader, [follower], wish), HOLD)
        if touching(follower, leader):
            return True
    return False


def test_a_leader_that_slews_is_hit_without_the_limit_on_slowing(monkeypatch):
    thin = Guard(settings_with(**THIN, others_brake=7.0))
    assert not any(follower_hits(speed, 0.3, thin) for speed in (3, 8, 20))
    monkeypatch.setattr(conduct.Slowing, "most_steer", lambda *_: inf)
    assert follower_hits(20, 0.3, thin)


def test_a_follower_leaves_room_for_the_tail_to_swing_whatever_the_margin():
    me, leader, thin = Body(0, 0, 0, 5, 4.5, 1.8), Body(15, 0, 0, 0, 4.5, 1.8), Guard(settings_with(**THIN))
    for _ in range(200):
        me = moved(me, thin.filter(me, [leader], (3.3, 0)), HOLD)
    assert leader.x - me.x - 4.5 == pytest.approx(0.78 + 0.08, abs=0.01)


def test_late_cars_touch_without_the_limit_on_drift(monkeypatch):
    fleet = Fleet(duration=10, delay=0.3)
    assert drive(2, fleet, Guard(fleet.settings(**THIN))).fault is None
    monkeypatch.setattr(guard, "most_drift", lambda *_: inf)
    assert drive(2, fleet, Guard(fleet.settings(**THIN))).fault == "contact"


def least_distance(guard, hold, lag, seconds):
    """Two cars abreast hold full lock towards each other. One asks its guard `lag` quarters of a hold later."""
    cars, controls, least = [Body(0, y, 0, 35, 4.5, 1.8) for y in (0, 8)], [(0, 0), (0, 0)], inf
    for step in range(round(4 * seconds / hold)):
        for at in (0, 1):
            if (step - at * lag) % 4 == 0:
                controls[at] = guard.filter(cars[at], [cars[1 - at]], (0, 0.78 * (1 - 2 * at)), hold=hold)
        cars = [moved(car, control, hold / 4) for car, control in zip(cars, controls, strict=True)]
        least = min(least, guard.rooms.strip(cars[1])[0] - guard.rooms.strip(cars[0])[1])
    return least


def test_cars_that_ask_by_turns_do_not_spend_the_same_room(monkeypatch):
    assert least_distance(Guard(), 0.1, lag=2, seconds=2) >= 0.25
    monkeypatch.setattr(guard, "_MOST_ACROSS", 0.5)
    assert least_distance(Guard(), 0.1, lag=2, seconds=2) < 0


def test_cars_stay_apart_with_no_margin_at_all():
    assert least_distance(Guard(settings_with(side_margin=0.0)), HOLD, lag=0, seconds=15) > 1e-7


def test_a_slow_car_looks_back_far_enough_for_fast_traffic():
    slow = Guard(settings_with({"max_speed": 15.0}))
    assert slow.reach > slow.rooms.gap_behind(0.0, 40.0)


def test_a_car_moves_over_only_where_a_guarded_follower_can_stop():
    """With no time to react allowed, the room behind is shorter than the follower's own room ahead."""
    hasty = Guard(settings_with(others_reaction=0.0, others_brake=14.0))
    me, follower = Body(0, 0, 0, 30, 4.5, 1.8), Body(-15, 2.2, 0, 30, 4.5, 1.8, "T1")
    assert hasty.rooms.behind(me, follower, HOLD) > 0 > hasty.rooms.ahead(follower, me)
    assert hasty.limits(me, [follower], (0, 0.05)).reason((0, 0.05)) == ("behind", "T1")


class Floor:
    def __init__(self, settings):
        pass

    def control(self, scene):
        return (3.3, 0.0), (0.0, 0.0)


@pytest.mark.parametrize("start", [25.0, 70.0])
def test_a_held_accelerator_stops_for_a_far_closure(start, tmp_path):
    scenario = tmp_path / "far.yaml"
    scenario.write_text(
        f"{{merger: {{v: {start}}}, human: absent, partner: absent, slow: absent, closed: [{{lane: 0, from: 700}}],"
        f" settings: {{manoeuvre.time_limit: 30, guard.enabled: true, cav.max_speed: {max(start, 35)}}}}}"
    )
    result = game.simulate(controller=Floor, settings=game.load_settings(scenario=str(scenario)))
    assert result.contact is None


def test_a_car_that_begins_too_fast_looks_further_and_gains_nothing():
    fast = Body(0, 0, 0, 60, 4.5, 1.8)
    assert Guard().reach_at(60) > 60**2 / 14 > Guard().reach == Guard().reach_at(35)
    assert Guard().filter(fast, [], (3.3, 0)) == (0, 0)
