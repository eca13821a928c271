"""IDM as a controller for the CAVs, and as a driver for H."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from controllers.bodies import Body, touching
from controllers.idm_baseline import Idm
from controllers.road import Closure, Roadway
from controllers.scene import Scene
from controllers.vehicle import COAST, VehicleState, advance, lateral_accel
from game.drivers.idm import IdmDriver
from game.settings.loading import default_settings

SETTINGS = default_settings()
WHEELBASE = SETTINGS.vehicle.wheelbase
FAR_OFF = (1e5, 0, 0, 0)


def drive(role, start, others, road, seconds):
    """Return the states and controls of one car among others that hold their speeds. It must touch none."""
    absent = [each for each in ("partner", "human", "slow") if each != role]
    controller = Idm(SETTINGS.for_controller())
    driver = IdmDriver(replace(SETTINGS, traffic=replace(SETTINGS.traffic, variation=0)), np.random.default_rng(0))
    car, history, step = VehicleState(*start), [], 0.1 if role == "merger" else 0.05
    for t in np.arange(0, seconds, step):
        bodies = [Body(x + v * t, y, 0, v, 4.5, 1.8) for x, y, v in others]
        scene = Scene(t, *[FAR_OFF] * 5, others=bodies, road=road, absent=absent)._replace(**{role: car})
        assert not any(touching(Body(*car, 4.5, 1.8), body) for body in (*bodies, *road.barriers))
        if role == "merger":
            decision = controller.control(scene)
            assert (decision.until, decision.status, decision.partner) == (t + 0.1, None, COAST)
        control = decision.merger if role == "merger" else driver.drive(scene)
        history.append((car, control))
        car = advance(car, control, step, WHEELBASE)
    return history


@pytest.mark.parametrize("speed", [0, 10, 30])
def test_c_merges_into_an_empty_lane_within_three_metres_a_second_squared(speed):
    history = drive("merger", (0, 0, 0, speed), [], Roadway(2, 4), 10)
    assert history[-1][0].y == pytest.approx(4, abs=0.05)
    for (car, control), (later, _) in pairwise(history):
        assert max(abs(lateral_accel(each.v, control.steer, WHEELBASE)) for each in (car, later)) <= 3 + 1e-9


@pytest.mark.parametrize("role", ["merger", "human"])
def test_it_waits_before_its_lane_ends_and_pulls_out_when_the_traffic_has_passed(role):
    stream = [(100 - 20 * n, 4, 20) for n in range(26)]
    history = drive(role, (0, 0, 0, 15), stream, Roadway(2, 4, (Closure(0, 120, 900),)), 42)
    waiting = min((car for car, _ in history), key=lambda car: car.v)
    assert waiting.v < 0.2
    assert waiting.x < 110
    assert history[-1][0].x > 130
    assert history[-1][0].y == pytest.approx(4, abs=0.1)


def test_h_overtakes_a_slow_car_and_otherwise_holds_its_lane():
    assert drive("human", (0, 0, 0, 28), [(80, 0, 15)], Roadway(2, 4), 12)[-1][0].y == pytest.approx(4, abs=0.1)
    assert drive("human", (0, 0.3, 0, 28), [], Roadway(2, 4), 6)[-1][0].y == pytest.approx(0, abs=0.01)


def test_h_crosses_two_closed_lanes():
    road = Roadway(3, 4, (Closure(0, 250, 900), Closure(1, 250, 900)))
    car, _ = drive("human", (0, 0, 0, 25), [], road, 20)[-1]
    assert car.x > 260
    assert car.y == pytest.approx(8, abs=0.1)


def test_cav_1_brakes_for_a_car_ahead():
    scene = Scene(0, (0, 0, 0, 20), (50, 4, 0, 30), (70, 4, 0, 20), FAR_OFF, FAR_OFF, absent=["slow"])
    assert Idm(SETTINGS.for_controller()).control(scene).partner.accel < -3
