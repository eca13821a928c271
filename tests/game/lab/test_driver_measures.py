"""Each measure of a driver, on drives with no disturbance, whose answers can be worked out by hand."""

from dataclasses import replace
from math import pi, sin, sqrt

import pytest
from drives import CALM, drive, hands, spec
from pytest import approx

from controllers import Control
from game.drivers.steering import DeviceInput
from game.lab.report.driving import driving_of
from game.records.reader import read_log
from game.records.rounds import Round
from game.sim.catalog import PERSON_IN_C

LENGTH = 4.5  # [m] of a car
ALONE = CALM | {"manoeuvre.time_limit": 4, "scenario.partner": "absent", "scenario.slow": "absent"}
ALONE |= {"scenario.merger": {"x": -300, "v": 20}, "scenario.human": {"x": 0, "v": 30}, "manoeuvre.run_on": 30}


def brakes_from(onset, accel):
    return hands(lambda t: Control(accel if t > onset - 1e-6 else 0.0, 0.0))


def steady(*cars):
    return {"scenario.cars": [car | {"driver": "steady"} for car in cars]}


def measured(tmp_path, driver, overrides, car="H", in_c=None):
    first = spec(driver, overrides=ALONE | overrides, out=tmp_path)
    running = Round(replace(first, controller=PERSON_IN_C, merger_driver=in_c or brakes_from(0, 0.0)))
    running.run()
    log = read_log(running.path)
    return driving_of(car, log.settings, log.frames)


def test_speeds_and_the_onset_of_braking(tmp_path):
    found = measured(tmp_path, hands(lambda t: Control(2.0 if t < 0.999 else -0.9 if t < 1.999 else -1.0, 0.0)), {})
    # From 30 up to 32 m/s in a second, down to 31.1 in the next, and to 29.1 in the last two
    assert found == approx(((31 + 31.55 + 2 * 30.1) / 4, 32, 2.0, None, None, 0.0))


def test_a_pedal_counts_from_when_its_travel_asks_for_enough(tmp_path):
    found = measured(tmp_path, hands(lambda t: DeviceInput(brake=float(t > 0.999))), {"steering.pedal_time": 0.7})
    assert found.brake_onset == approx(1.1, abs=0.011)  # The whole travel is 7 m/s².


def test_headway_and_time_to_collision_are_to_what_is_ahead_in_line(tmp_path):
    cars = [
        {"x": 100 + LENGTH, "lane": 1, "v": 20},
        {"x": 20, "lane": 0, "v": 10},  # in the next lane
        {"x": -30, "lane": 1, "v": 10},  # behind
    ]
    found = measured(tmp_path, brakes_from(0, 0.0), steady(*cars))
    assert (found.brake_onset, found.min_headway, found.min_ttc) == (None, approx(60 / 30), approx(60 / 10))


def test_a_car_that_draws_away_has_a_headway_and_no_time_to_collision(tmp_path):
    found = measured(tmp_path, brakes_from(0, 0.0), steady({"x": 45 + LENGTH, "lane": 1, "v": 33}))
    assert (found.min_headway, found.min_ttc) == (approx(1.5), None)


def test_running_into_a_car_gives_zero_and_a_guardians_braking_is_not_the_drivers(tmp_path):
    parked = steady({"x": 110, "lane": 1, "v": 0})
    assert measured(tmp_path, brakes_from(0, 0.0), parked)[2:5] == (None, 0.0, 0.0)
    guarded = measured(tmp_path, brakes_from(0, 0.0), parked | {"guard.guardian": True})
    assert (guarded.brake_onset, guarded.mean_speed < 28) == (None, True)


def test_c_is_measured_alike_and_a_closed_lane_is_in_line(tmp_path):
    road = {"scenario.merger": {"x": -300, "v": 25}, "scenario.closed": [{"lane": 0, "from": -100 + LENGTH / 2}]}
    found = measured(tmp_path, brakes_from(0, 0.0), road, "C", brakes_from(3, -2.0))
    # In 4 s it covers 75 + 24 of the 200 m, and ends at 23 m/s.
    assert found == approx((99 / 4, 25, 3.0, 101 / 23, 101 / 23, 0.0), abs=1e-6)


@pytest.mark.parametrize("lanes", [(1, 1), (0, 1)])
def test_the_deviation_is_of_the_position_in_whichever_lane_the_car_is(lanes):
    running = drive("steady", overrides={"manoeuvre.time_limit": 0.1})
    first = running.frames[0]
    weaving = (4.0 * lanes[step // 100] + 0.2 + 0.5 * sin(2 * pi * step / 100) for step in range(200))
    frames = [first._replace(human=first.human._replace(y=y)) for y in weaving]
    assert driving_of("H", running.settings, frames).lane_sd == approx(0.5 / sqrt(2))
    assert driving_of("H", running.settings, [first._replace(human=None)]) is None
    assert driving_of("H", running.settings, [first]).mean_speed == first.human.v
