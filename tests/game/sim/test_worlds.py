"""Rounds beyond the paper's four cars on two lanes."""

import numpy as np
import pytest
from drives import CALM, drive
from released import MANUAL
from worlds import NOBODY_ELSE, holding, round_in, steady, world

from game.settings.loading import SCENARIOS, bundled_names
from game.sim.catalog import CONTROLLERS

PLUG_INS = [f"{MANUAL / 'cautious.py'}:Cautious", f"{MANUAL / 'filtered.py'}:Filtered"]


@pytest.mark.parametrize("scenario", bundled_names(SCENARIOS))
def test_every_controller_and_the_manuals_plug_ins_run_in_every_bundled_scenario(scenario):
    for controller in (*CONTROLLERS, *PLUG_INS):
        driver = f"{MANUAL / 'tailgater.py'}:Tailgater" if controller in PLUG_INS else "hesitant"
        running = drive(driver, controller, 1, {"manoeuvre.time_limit": 0.1}, scenario=scenario)
        assert (running.result.error, running.result.contact) == (None, None)
        assert running.result.duration >= 0.1
        assert np.isfinite([frame.merger for frame in running.frames]).all()


@pytest.mark.parametrize("controller", [*CONTROLLERS, PLUG_INS[1]], ids=lambda name: name[-17:])
def test_a_mirrored_scenario_gives_the_mirrored_round(controller):
    def paths(own, third, side):
        cars = [steady(45, third, 26, to_lane=1), steady(-30, own, 27)]
        roles = {"merger": {"lane": own}, "partner": {"x": 80}, "closed": [{"lane": own, "from": 170}]}
        running = round_in(world(1.5, CALM, lanes=3, cars=cars, **roles), controller, "swerving")
        bodies = np.array([[body[:4] for body in frame.bodies(running.settings.vehicle)] for frame in running.frames])
        return (bodies - (0, 4, 0, 0)) * (1, side, side, 1)

    left, right = paths(0, 2, 1), paths(2, 0, -1)
    assert np.ptp(left[:, 0, 3]) > 0.1
    assert abs(left - right).max() < 1e-6


def test_a_controller_sees_the_merges_frame_and_stand_ins():
    seen = []
    scenario = {"lanes": 4, "target_lane": 1, "merger": {"lane": 2}, "closed": [{"lane": 3, "from": 300}]}
    overrides = world(0.2, cars=[steady(70, 0, 20, length=12)], **scenario, **NOBODY_ELSE)
    running = round_in(overrides, holding((0.0, 0.01), seen))
    scene = seen[0]
    _, merger, *stand_ins, _ = scene
    assert (merger.y, set(scene.absent)) == (0, set(NOBODY_ELSE))
    assert all(car.x - merger.x >= 1000 for car in stand_ins)
    assert list(scene.others) == [(70, 8, 0, 20, 12, 1.8, "T1")]
    assert (scene.road.lanes, scene.road.edges) == (4, (-6, 10))
    assert scene.road.lane_end(scene.road.lane_at(-4), 0) == 300
    assert seen[-1].merger.y > 0
    assert running.frames[-1].merger.y < 8  # On the road, that was a turn to the right.
    assert running.result.min_b == dict.fromkeys(("CH", "1C", "1H", "UC"))


@pytest.mark.parametrize("controller", ["event-triggered", "anticipating"])
def test_one_lane_and_six(controller):
    alone = round_in(world(1, {"manoeuvre.run_on": 1}, lanes=1, **NOBODY_ELSE), controller)
    assert alone.result.outcome == "merged"
    assert max(abs(frame.merger.y) for frame in alone.frames) < 0.01
    wide = round_in(world(8, lanes=6, target_lane=4, merger={"lane": 5}, **NOBODY_ELSE), controller)
    assert wide.result.outcome == "merged"
    assert wide.frames[-1].merger.y == pytest.approx(16, abs=0.3)


def test_from_rest_anticipating_merges_and_the_papers_controller_says_that_it_has_no_answer():
    overrides = world(10, merger={"v": 0}, **NOBODY_ELSE)
    assert round_in(overrides, "anticipating").result.outcome == "merged"
    papers = round_in(overrides | {"manoeuvre.time_limit": 1})
    assert (papers.frames[1].feasible, papers.frames[1].fallback) == (False, "C")
    assert papers.frames[-1].merger.v > 2


def test_a_closed_lane_is_solid():
    running = round_in(world(5, closed=[{"lane": 0, "from": 100}], **NOBODY_ELSE), holding((0.0, 0.0)))
    contact = running.result.contact
    assert (running.result.outcome, contact.cars, contact.blame) == ("collision", ("C", "barrier"), "cavs")
    assert contact.t == pytest.approx((100 - 20 - 2.25) / 25, abs=0.011)


def test_the_papers_controller_stops_short_of_a_lanes_end_that_it_cannot_leave():
    closed = [{"lane": 0, "from": 90}, {"lane": 1}]
    running = round_in(world(6, closed=closed, **NOBODY_ELSE))
    assert (running.result.outcome, running.result.infeasible) == ("aborted", True)
    assert running.frames[-1].merger.v < 1


def test_traffic_is_seen_late_and_blurred_but_moves_as_it_did():
    def offsets(**sensing):
        seen = []
        running = round_in(
            world(3, {"sensing": sensing}, cars=[steady(70, 1, 20)], **NOBODY_ELSE), holding((0, 0), seen)
        )
        assert running.frames[-1].bodies(running.settings.vehicle)[1][:4] == pytest.approx((130, 4, 0, 20))
        return np.array([np.subtract(scene.others[0][:4], (70 + 20 * scene.t, 4, 0, 20)) for scene in seen])

    assert abs(offsets(delay=0.3) - (-6, 0, 0, 0)).max() < 1e-9
    assert offsets(noise=0.2).std(axis=0) == pytest.approx((0.2, 0.2, 0, 0.2), abs=0.05)


def test_time_to_collision_and_jerk_of_a_round_worked_out_by_hand():
    braking_late = holding(lambda scene: (-4.0 if scene.t >= 1.0 - 1e-9 else 0.0, 0.0))
    result = round_in(
        world(3, cars=[steady(60, 0, 20, length=12), steady(30, 1, 5)], **NOBODY_ELSE), braking_late
    ).result
    assert result.min_ttc == pytest.approx((40 - 8.25 - 5) / 5)  # as it begins to brake; T2 is not in line
    assert result.peak_jerk == pytest.approx(4 / 0.1)
    assert (result.imposed_braking, result.guard_time) == (None, 0)


def test_imposed_braking_is_that_of_the_new_follower_alone():
    cars = [steady(-20, 1, 25, accel=-1.5), steady(-60, 1, 25, accel=-5), steady(-10, 0, 25, accel=-3)]
    result = round_in(world(5, {"manoeuvre.run_on": 1}, cars=cars, **NOBODY_ELSE)).result
    assert result.outcome == "merged"
    assert result.imposed_braking == pytest.approx(1.5)


def test_two_cars_that_react_to_nothing_pass_through_each_other_and_it_is_logged():
    cars = [steady(100, 0, 30), steady(115, 0, 10)]
    running = round_in(world(2, cars=cars, **NOBODY_ELSE), holding((0.0, 0.0)))
    (contact,) = [each for frame in running.frames for each in frame.contacts]
    assert (set(contact.cars), contact.blame, contact.t) == ({"T1", "T2"}, "traffic", pytest.approx(0.6))
    assert (running.result.outcome, running.result.traffic_contacts) == ("aborted", 1)
