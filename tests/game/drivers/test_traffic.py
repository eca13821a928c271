"""The simulated traffic, judged by what its cars do."""

import runpy
from dataclasses import replace
from itertools import pairwise
from math import sqrt

import pytest
from drives import ROOT

from controllers.bodies import Body
from controllers.paper.ellipses import margin
from controllers.road import Closure
from game.drivers.moves import Move
from game.drivers.traffic.flow import VIEW, Flow
from game.settings.loading import default_settings
from game.settings.scenario import MAX_CARS, Car, Closed

BENCHMARK = runpy.run_path(str(ROOT / "benchmarks" / "traffic.py"))
contacts, roadworks, tally = BENCHMARK["contacts"], BENCHMARK["roadworks"], BENCHMARK["tally"]


def world(traffic=None, **scenario):
    settings = default_settings()
    traffic = replace(settings.traffic, **traffic or {})
    return replace(settings, scenario=replace(settings.scenario, **scenario), traffic=traffic)


def role(name, x, y, v, **rest):
    return Move(x, y, 0.0, v, 4.5, 1.8, name, **rest)


def run(settings, seconds, roles=(), seed=0, flow=None):
    """Return (moves, roles) for each plan. The roles hold their accelerations."""
    flow, history = flow or Flow(settings, seed, roles), []
    for step in range(round(seconds * 10)):
        history.append((flow.plan(step / 10, (step + 1) / 10, roles), roles))
        roles = [Move(*each.after(0.1), *each[7:]) for each in roles]
    return history


def touches(settings, history):
    road = settings.roadway()
    scenes = (moves.at(moves.since) + [each.after(0) for each in roles] for moves, roles in history)
    return [pair for bodies in scenes for pair in contacts(bodies, road)]


def track(history, name="T1"):
    return [moves.named(name) for moves, _ in history]


def test_the_check_for_contacts_finds_them():
    settings = world(cars=(Car(0, v=20, driver="steady"), Car(30, driver="steady")), closed=(Closed(0, 60),))
    assert {(one.name, other.name) for one, other in touches(settings, run(settings, 4))} >= {
        ("T1", "T2"),
        ("T1", "barrier"),
    }


@pytest.mark.parametrize("speed", [3, 20])
def test_a_follower_settles_at_the_closed_form_gap(speed):
    settings = world({"variation": 0}, lanes=1, cars=(Car(0, v=speed), Car(10 + 2 * speed, v=speed, driver="steady")))
    follower, leader = run(settings, 45)[-1][0].cars
    assert leader.x - follower.x - 4.5 == pytest.approx((2 + 1.3 * speed) / sqrt(1 - (speed / 30) ** 4), rel=0.005)


@pytest.mark.parametrize(("density", "lanes", "closed"), [(12, 3, (0, 1)), (55, 2, (1,))])
def test_left_alone_it_flows_past_a_closure_with_no_contact(density, lanes, closed):
    found = tally(roadworks(density, lanes, closed), seed=density, duration=50)
    assert found.contacts == 0
    assert found.hardest_brake <= 7
    assert found.passed >= 5
    assert found.zipped >= 1


def test_moves_join_up_repeat_by_seed_and_signal_first():
    settings, roles = roadworks(20, 3), [role("H", 0, -50, 0)]
    history = run(settings, 10, roles)
    assert history[:20] == run(settings, 2, roles) != run(settings, 2, roles, seed=1)
    began = 0
    for step, ((moves, _), (following, _)) in enumerate(pairwise(history)):
        for car in moves.cars:
            if later := following.named(car.name):
                assert later[:6] == pytest.approx(car.after(0.1)[:6], abs=1e-9)
                assert abs(car.curvature) * car.v**2 < 2
                if later.curvature and not car.curvature:
                    began += 1
                    assert history[step - 8][0].named(car.name).signal * later.curvature > 0
    assert began >= 3


@pytest.mark.parametrize(("density", "speed"), [(20, 0), (20, 35), (80, 10)])
def test_the_density_holds_and_no_car_comes_or_goes_in_view(density, speed):
    history = run(world(lanes=2, density=density), 30, [role("C", 0, -50, speed), role("H", -40, -50, speed)])
    seen = {car.name for car in history[0][0].cars}
    for (before, _), (moves, roles) in pairwise(history):
        new = [car for car in moves.cars if not before.named(car.name)]
        lost = [car.after(0.1) for car in before.cars if not moves.named(car.name)]
        assert all(abs(car.x - each.x) - car.length / 2 > VIEW for car in new + lost for each in roles)
        assert not seen & {car.name for car in new}
        seen |= {car.name for car in new}
    for moves, roles in (history[0], history[-1]):
        in_view = sum(abs(car.x - roles[0].x) < VIEW for car in moves.cars)
        assert in_view == pytest.approx(density, rel=0.25)  # two lanes of half a kilometre


@pytest.mark.parametrize("density", [10, 50, 140])
def test_the_start_is_safe(density):
    settings = world(lanes=3, density=density, closed=(Closed(2, 100, 200),))
    roles = [role("C", 20, 0, 25), role("1", 50, 4, 29), role("H", 10, 4, 28), role("U", 60, 0, 20, reacts=False)]
    for seed in range(3):
        history = run(settings, 0.1, roles, seed)
        assert not touches(settings, history)
        for car in history[0][0].cars:
            assert all(margin(settings.safety, cav, car) > 0 for cav in roles[:2])
            assert not (car.y == 0 and car.x > 60)
            for each in (each for each in roles if each.y == car.y):
                rear, front = sorted((each, car))
                gap = front.x - rear.x - (front.length + rear.length) / 2
                assert gap >= 1 + max(0, 0.5 * rear.v + (rear.v**2 - front.v**2) / 14)


def test_there_are_never_more_than_the_limit():
    settings = world(lanes=6, density=140, cars=tuple(Car(1000 + 10 * n) for n in range(MAX_CARS - 5)))
    assert {len(moves.cars) for moves, _ in run(settings, 0.5, [role("H", 0, 0, 0)])} == {MAX_CARS}


def test_it_stops_for_a_player_who_brakes_across_two_lanes():
    settings = world(cars=(Car(0, 0, v=30), Car(0, 4, v=30)))
    history = run(settings, 20, [role("H", 30, 2, 28, accel=-7)])
    assert not touches(settings, history)
    assert all(car.v < 0.1 for car in history[-1][0].cars)


@pytest.mark.parametrize("length", [4.5, 16])
def test_it_waits_short_of_a_parked_car_and_pulls_out_from_rest(length):
    settings = world(cars=(Car(0, v=10, length=length, width=2.4), Car(100, driver="steady")))
    flow = Flow(settings, 0, [])
    flow.road = replace(flow.road, closed=(Closure(1, -500, 500),))
    waiting = track(run(settings, 25, flow=flow))[-1]
    assert waiting.v < 0.1
    flow.road = settings.roadway()
    history = run(settings, 25, flow=flow)
    assert not touches(settings, history)
    assert track(history)[-1].x > 120


@pytest.mark.parametrize(
    ("behind", "changes"),
    [(role("H", -150, 4, 20), True), (role("U", -150, 4, 20, reacts=False), False), (role("H", -12, 4, 20), False)],
)
def test_it_overtakes_only_where_that_endangers_nobody(behind, changes):
    cars = (Car(0, v=20), Car(40, v=20, driver="steady"))
    assert (track(run(world(cars=cars), 6, [behind]))[-1].y > 3) == changes


def test_two_cars_never_take_one_gap_from_both_sides():
    cars = (Car(0, 0, v=20), Car(0, 8, v=20), Car(40, 0, v=15, driver="steady"), Car(40, 8, v=15, driver="steady"))
    settings = world(lanes=3, cars=cars)
    history = run(settings, 8)
    assert not touches(settings, history)
    assert any(abs(car.y - 4) < 0.5 for car in history[-1][0].cars)


@pytest.mark.parametrize("courtesy", [0, 1])
def test_a_courteous_driver_makes_room_for_c_gently(courtesy):
    settings = world({"courtesy": courtesy}, cars=(Car(0, 4, v=8),), closed=(Closed(0, 70),))
    cars = track(run(settings, 20, [role("C", 50, 0, 0, signal=1)]))
    assert (cars[-1].x < 44) == bool(courtesy)
    assert min(car.accel for car in cars) >= -1.5


def test_a_steady_car_keeps_to_its_script():
    car = Car(0, v=20, driver="steady", accel=-2, min_speed=15, to_lane=1)
    cars = track(run(world(cars=(car,)), 8, [role("H", 10, 4, 0)]))
    assert (cars[10].v, cars[-1].v) == pytest.approx((18, 15))
    assert cars[20].y < 3 < 3.7 < cars[42].y < 4.1
    assert (cars[0].signal, cars[-1].signal, cars[0].reacts) == (1, 0, False)


def test_cars_are_handed_over_and_adopted_and_slow_for_a_zone():
    settings = world(cars=(Car(0, v=20),))
    flow = Flow(settings, 0, [])
    last = track(run(settings, 1, flow=flow))[-1]
    assert flow.take("T1")[:6] == pytest.approx(last.after(0.1)[:6])
    assert flow.adopt(Body(0, 2.6, 0.05, 25, 4.5, 1.8, "C")) == "T2"
    flow.slow_zones = [(300, 2000, 5)]
    (car,) = run(settings, 30, flow=flow)[-1][0].cars
    assert (car.name, car.y, car.v) == ("T2", pytest.approx(4, abs=0.01), pytest.approx(5, abs=0.1))


def test_it_turns_back_if_a_role_takes_the_gap_before_it_reaches_the_line():
    settings = world(cars=(Car(0, v=20), Car(40, v=20, driver="steady")))
    flow, player, cars = Flow(settings, 0, []), role("H", -20, 8, 20), []
    for step in range(60):
        if cars and cars[-1].y > 0.05:
            player = player._replace(x=cars[-1].x - 10, y=4, v=cars[-1].v)
        cars.append(flow.plan(step / 10, (step + 1) / 10, [player]).named("T1"))
    assert 0.05 < max(car.y for car in cars) < 1
