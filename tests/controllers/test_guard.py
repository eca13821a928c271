"""The guard as a caller meets it: its rooms, its answers, and that a car under it still gets somewhere."""

from fractions import Fraction
from math import inf, nan, pi

import numpy as np
import pytest
from guard_trials import DEFAULTS, gap, settings_with

from controllers import Body, Control, Guard
from controllers.bodies import touching
from controllers.guard.rooms import Rooms
from controllers.road import BARRIER
from controllers.vehicle import advance, clip
from game import InputError, load_settings

EDGES = (-2.0, 6.0)


def car(x=0.0, y=0.0, v=0.0, theta=0.0, name="T1"):
    return Body(x, y, theta, v, 4.5, 1.8, name)


def drive(me, others, policy, seconds, guard=None, edges=EDGES):
    """Return the last bodies and every control, with the others at a steady speed."""
    guard, controls = guard or Guard(), []
    for _ in range(round(seconds / 0.05)):
        controls.append(guard.filter(me, others, policy(me), edges))
        me = Body(*advance(me.state, controls[-1], 0.05, 2.7), *me[4:])
        others = [other._replace(x=other.x + 0.05 * other.v) for other in others]
        assert not any(touching(me, other) for other in others)
    return me, others, controls


def test_the_defaults_are_those_of_the_file():
    plain, loaded = Rooms(), Rooms(DEFAULTS)
    assert (plain.guard, plain.cav, plain.wheelbase) == (loaded.guard, loaded.cav, loaded.wheelbase)


def test_the_rooms_follow_their_formulas():
    rooms, me = Rooms(), car(v=30)
    assert rooms.gap_ahead(30, 20) == pytest.approx(1 + 900 / 13.3 + 3 - 400 / 15.4)
    assert rooms.gap_behind(20, 30) == pytest.approx(1 + 15 + 500 / 14)
    assert rooms.gap_ahead(10, 30) == rooms.gap_behind(30, 10) == 1
    assert rooms.ahead(me, car(60, v=20)) == pytest.approx(55.5 - rooms.gap_ahead(30, 20) - 0.081, abs=1e-3)
    assert rooms.behind(me, car(-30, v=30)) == pytest.approx(25.5 - 16)
    assert rooms.across(me, car(y=4, v=30)) == pytest.approx(1.95)
    assert [rooms.has_room(me, other) for other in (car(y=4), car(90), car(-6), car(40))] == [True, True, True, False]


def test_gaps_take_arrays():
    rooms, speeds = Rooms(settings_with(noise=0.15, delay=0.3)), np.linspace(0, 35, 8)
    for needed in (rooms.gap_ahead, rooms.gap_behind):
        assert needed(speeds, 20.0) == pytest.approx([needed(float(v), 20.0) for v in speeds])


@pytest.mark.parametrize(("v", "theta"), [(30, 0.1), (10, -0.5), (1, 1.2), (20, 0.01)])
def test_a_strip_holds_the_straightening_car(v, theta):
    rooms, me = Rooms(), car(v=v, theta=theta)
    (low, high), cap = rooms.strip(me), rooms.cap(v)
    for _ in range(1000):
        me = Body(*advance(me.state, Control(0, clip(-np.tan(me.theta), -cap, cap)), 0.03 / v, 2.7), 4.5, 1.8)
        assert low - 1e-6 <= me.y - me.extent()[1] < me.y + me.extent()[1] <= high + 1e-6
    assert abs(me.theta) < 1e-3


@pytest.mark.parametrize("wish", [(3.3, 0.0), (-7.0, 0.01), (1.0, 18 * 2.7 / 625)])
def test_it_changes_nothing_while_there_is_room(wish):
    others = [car(40, v=20, y=-4), car(70, v=20), car(-40, 4, 28), car(50, 4, 29)]
    assert Guard().filter(car(v=25), others, wish, EDGES) == wish


def test_it_does_not_cap_a_wish_by_grip():
    assert Guard().filter(car(v=30), [], (0, 0.1)) == (0, 0.1)  # 33 m/s²
    assert Guard().filter(car(v=4), [], (0, 0.78)) == (0, 0.78)


@pytest.mark.parametrize(
    ("others", "wish", "reason"),
    [
        ([car(75, name="U")], (0, 0), ("ahead", "U")),
        ([car(0, 2.2, 30, name="H")], (0, 0.05), ("across", "H")),
        ([car(-10, 2.2, 30, name="H")], (0, 0.05), ("behind", "H")),
        ([], (0, -0.5), ("edge", "")),
        ([], (9, 0), None),
        ([], (-7, 0.1), ("conduct", "")),
    ],
)
def test_it_names_the_room_that_stops_a_control(others, wish, reason):
    allowed = Guard().limits(car(v=30), others, wish, EDGES)
    assert (allowed.holds(wish), allowed.reason(wish)) == (False, reason)
    assert allowed.holds(allowed.clip(wish))
    assert allowed.reason(allowed.clip(wish)) is None


@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize(("gap", "free"), [(29, True), (28, False)])
def test_it_leaves_its_swerve_to_a_follower_that_is_too_late_to_brake(side, gap, free):
    """Partly in line and 20 m/s faster, the follower needs 28.6 m."""
    allowed = Guard().limits(car(v=8), [car(-gap - 4.5, 1.5 * side, 28, name="H")], (0, 0.1 * side))
    assert allowed.reason((0, 0.1 * side)) == (None if free else ("behind", "H"))
    assert allowed.holds((0, -0.1 * side))


def test_it_takes_any_real_numbers():
    me, others = (0, 0, 0, 30, 4.5, 2), [(76, 0, 0, 0, 4, 2), (-20, 4, 0, 30, 4, 2)]
    expected = Guard().filter(Body(*me), [Body(*other) for other in others], (1, 0.5), EDGES)
    for kind in (np.float32, np.float64, Fraction):
        rows = np.array([[kind(value) for value in row] for row in (me, *others)])
        answer = Guard().filter(rows[0], rows[1:], np.array([1, 0.5], np.float32), np.array([-2, 6]), Fraction(1, 20))
        assert answer == expected
        assert set(map(type, answer)) == {float}


@pytest.mark.parametrize("bad", [nan, inf, -inf])
def test_it_always_has_an_answer(bad):
    guard, me = Guard(), car(v=30, theta=0.02)
    assert guard.limits(me, [car(80)], (bad, bad), EDGES).holds(guard.filter(me, [car(80)], (bad, bad), EDGES))
    for field in ("x", "y", "theta", "v"):
        assert guard.filter(me._replace(**{field: bad}), [], (3, 0.1)) == (-7, 0)
    assert guard.filter(me, [car(50, bad)], (3, 0.1)).accel == -7


@pytest.mark.parametrize(("arguments", "word"), [({"hold": 0}, "hold"), ({"edges": (6, -2)}, "edges")])
def test_it_refuses_a_senseless_hold_or_road(arguments, word):
    with pytest.raises(ValueError, match=word):
        Guard().filter(car(), [], (0, 0), **arguments)


def test_others_may_head_any_way():
    guard, me = Guard(), car(v=20)
    assert guard.filter(me, [car(50, v=20)], (0, 0)) == guard.filter(me, [car(50, 4, 20, pi)], (0, 0)) == (0, 0)
    assert guard.filter(me, [car(50, v=20, theta=pi)], (0, 0)).accel == -7
    assert guard.filter(me, [car(30, 4, 10, -pi / 2)], (0, 0)).accel == -7
    assert guard.filter(me, [car(10, 4, 0, -pi / 2)], (0, 0)) == (0, 0)
    assert guard.filter(me._replace(theta=2 * pi), [], (0, 0), EDGES) == (0, 0)


@pytest.mark.parametrize("settings", [DEFAULTS, settings_with({"min_accel": -2.94}, noise=0.15, delay=0.3)])
def test_nothing_beyond_its_reach_matters(settings):
    guard = Guard(settings)
    for v, other in ((35, car(guard.reach + 2.25)), (0, car(-guard.reach - 2.25, 2.1, 35))):
        assert guard.limits(car(v=v), [other], (3.3, 0.7)) == guard.limits(car(v=v), [], (3.3, 0.7))


@pytest.mark.parametrize("obstacle", [car(9.5), Body(509.5, 0, 0, 0, 1000, 3.5, BARRIER)])
def test_a_car_at_rest_steers_out_from_behind_an_obstacle(obstacle):
    def pull_out(me):
        return 2 * (2 - me.v), 3 * (clip(0.8 * (4 - me.y), -0.7, 0.7) - me.theta)

    me, _, _ = drive(car(), [obstacle], pull_out, 15)
    assert (me.x > 20, me.y) == (True, pytest.approx(4, abs=0.1))


def test_a_car_beside_another_in_narrow_lanes_is_left_alone():
    assert set(drive(car(v=10), [car(1, 3, 10)], lambda me: (0, 0), 2, edges=(-1.5, 4.5))[2]) == {(0, 0)}


def test_a_car_drives_on_in_close_traffic():
    """At 10 m/s the room ahead takes 3.1 m, so from 3 m it eases back by the difference."""
    others = [car(7.5, v=10), car(-7.5, v=10), car(1, 2.8, 10), car(0, -2.8, 10)]
    me, (leader, *_), controls = drive(car(v=10), others, lambda me: (10 - me.v, 0), 5)
    assert min(control.accel for control in controls) > -0.5
    assert (me.v, gap(me, leader)) == pytest.approx((10, 3.1), abs=0.02)


def test_a_tailgater_does_not_hold_a_car_in_its_lane():
    assert Guard().filter(car(v=20), [car(-7, 0.1, 20)], (0, 0.02), EDGES) == (0, 0.02)


def test_a_car_with_no_room_regains_it_gently():
    me, (leader,), controls = drive(car(v=15), [car(7.8, v=15)], lambda me: (15 - me.v, 0), 6)
    # To regain k·1.6 m a second at 15 m/s takes k·1.6·b/(v + b·(ρ + h/2)), half of full braking.
    assert min(control.accel for control in controls) == pytest.approx(-5 * 1.6 * 6.65 / 15.83, abs=0.05)
    assert Rooms().ahead(me, leader) > -0.01
    assert me.v > 14.5
    assert drive(car(), [car(1, 1.9)], lambda me: (1, 0), 5)[0].x > 10


def test_it_does_not_pass_a_car_by_a_hair():
    assert Guard().filter(car(v=15), [car(7, 1.85, 5)], (0, 0), EDGES).accel == -7
    assert Guard().filter(car(v=15), [car(7, 2.1, 5)], (0, 0), EDGES).accel == 0


def test_it_stops_at_the_margin_and_then_lets_the_brakes_off():
    me, (parked,), controls = drive(car(v=35), [car(140)], lambda me: (3.3, 0), 12)
    assert gap(me, parked) == pytest.approx(1.08, abs=0.02)
    assert abs(controls[-1].accel) < 0.01


def test_noise_does_not_brake_a_car_that_has_room():
    guard, rng = Guard(settings_with(noise=0.15, delay=0.3)), np.random.default_rng(0)
    roadworks = Body(0, -3, 0, 0, 1000, 2.5, BARRIER)
    for x, y, v in rng.normal(0, 0.15, (300, 3)):
        others = [car(30 + x, y, 30 + v), car(2 + x, 4 + y, 25 + v), roadworks]
        assert guard.filter(car(v=30), others, (0, 0), EDGES) == (0, 0)


def test_it_brakes_for_a_car_that_only_the_delay_puts_behind():
    guard = Guard(settings_with(delay=0.3))
    assert guard.filter(car(v=30), [car(-0.5, v=33)], (0, 0)).accel == -7
    assert guard.filter(car(v=30), [car(-12, v=30)], (0, 0)).accel == 0


def test_it_steers_to_neither_side_of_a_car_that_may_be_on_either():
    assert Guard(settings_with(delay=1.5)).limits(car(v=10), [car(0, 0.2, 10)], (0, 0)).steer == (0, 0)


def test_a_hold_too_long_for_the_promise_is_refused():
    load_settings(overrides={"guard.hold": 0.128})
    with pytest.raises(InputError, match=r"guard.hold: expected at most 0.128 s"):
        load_settings(overrides={"guard.hold": 0.13})
