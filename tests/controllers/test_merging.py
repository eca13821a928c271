"""Whole rounds, judged by what physically happens."""

from functools import cache
from itertools import pairwise
from statistics import fmean

import numpy as np
import pytest
from drives import drive, hands, start

from controllers import Body, DriverReader, VehicleState
from controllers.bodies import Others
from controllers.planning.reading import follows_traffic
from controllers.vehicle import lateral_accel
from game import keep_lane
from game.drivers.hostile import HOSTILE
from game.drivers.steering import HANDS_OFF, DeviceInput
from game.records.wording import reading_of

SEEDS = range(200, 206)
FIRST_TIMERS = {
    "accelerator": DeviceInput(throttle=1.0),
    "brake": DeviceInput(brake=1.0),
    "nothing": HANDS_OFF,
    "full left": DeviceInput(steer=1.0),
    "into C": DeviceInput(steer=-1.0),
    "everything": DeviceInput(1.0, 0.0, -1.0),
}


@cache
def papers_and_ours(driver):
    return [[drive(driver, name, seed).result for seed in SEEDS] for name in ("event-triggered", "anticipating")]


def time_saved(driver):
    paper, ours = papers_and_ours(driver)
    return fmean(result.t_f or 15 for result in paper) - fmean(result.t_f for result in ours)


@pytest.mark.parametrize(("driver", "side"), [("aggressive", "behind"), ("conservative", "ahead"), ("hesitant", None)])
def test_anticipating_merges_on_the_same_side_sooner_and_for_less_energy(driver, side):
    paper, ours = papers_and_ours(driver)
    assert not any(result.violated or result.contact for result in paper + ours)
    if side:
        assert {result.outcome for result in paper + ours} == {side}
    assert time_saved(driver) > 0
    assert fmean(result.energy for result in ours) < fmean(result.energy for result in paper)


HELD_BY_U = pytest.mark.xfail(
    strict=True, reason="it saves 0.3 s: C must keep its room to U until H has dropped out of its ellipse"
)


@pytest.mark.parametrize("driver", ["aggressive", "hesitant", pytest.param("conservative", marks=HELD_BY_U)])
def test_anticipating_saves_half_a_second(driver):
    assert time_saved(driver) > 0.5


@pytest.mark.parametrize("controller", ["event-triggered", "anticipating"])
@pytest.mark.parametrize("habit", FIRST_TIMERS)
def test_a_first_timers_round_is_sane_to_watch(controller, habit):
    running = drive(hands(FIRST_TIMERS[habit]), controller)
    for frame in running.frames:
        for car in (frame.merger, frame.partner, frame.human):
            assert -2.0 <= car.y <= 6.0
            assert abs(car.theta) < 0.35
            assert car.v >= 0
        if frame.fallback in ("1", "both"):
            assert abs(lateral_accel(frame.partner.v, frame.partner_control.steer, 2.7)) <= 8.0
    for car in ("merger", "partner"):  # Jitter: turning back again and again, by a pixel (1/16 m) or more.
        steps = np.diff([getattr(frame, car).y for frame in running.frames[::10]])
        assert sum(a * b < 0 for a, b in pairwise(steps[abs(steps) > 1 / 16])) <= 4
    assert not running.result.contact or running.result.contact.blame != "cavs"


@pytest.mark.parametrize("speed", [20, 23, 25, 26, 28, 31, 34])
def test_a_steady_driver_cannot_stall_anticipating(speed):
    result = drive("steady", "anticipating", speed, {"scenario.human.v": speed}).result
    assert result.outcome in ("ahead", "behind")
    assert result.t_f < 6
    assert not result.violated


def test_cav_1_pulls_away_from_a_held_accelerator_only_under_anticipating():
    paper, ours = (drive(hands(DeviceInput(1.0)), name).result for name in ("event-triggered", "anticipating"))
    assert paper.min_b["1H"] < 0 < paper.qp_infeasible
    assert (ours.violated, ours.qp_infeasible) == (False, 0)


def test_a_driver_who_wavers_and_then_goes_by_is_not_taken_for_a_blocker():
    wavering = hands(lambda t: DeviceInput(throttle=t < 0.8 or 1.5 <= t < 2.2, brake=0.8 <= t < 1.5))
    running = drive(wavering, "anticipating")
    assert running.result.outcome == "behind"
    assert min(frame.partner.v for frame in running.frames) > 24


@pytest.mark.parametrize("speed", [21.5, 22, 22.5, 23])
def test_cs_own_change_of_mind_is_not_taken_for_blocking(speed):
    """At these speeds the gap ahead of a creeping H is only just there, or only just not."""
    running = drive(hands(DeviceInput(throttle=0.1)), "anticipating", overrides={"scenario.human.v": speed})
    assert running.result.outcome in ("ahead", "behind")
    assert not running.result.violated
    assert min(frame.partner.v for frame in running.frames) > 15


def test_a_blocker_is_passed_ahead_of_cav_1():
    rounds = [drive("blocking", "anticipating", seed) for seed in SEEDS[:4]]
    arrivals = [next(frame for frame in each.frames if frame.t_f) for each in rounds if each.result.t_f]
    assert len(arrivals) >= 3
    assert all(frame.merger.x > frame.partner.x for frame in arrivals)


def test_a_blocker_is_passed_when_u_is_slow_too():
    slow = {"merger.v": 9, "human.v": 9, "human.x": 20, "slow.v": 7, "slow.x": 40, "partner.v": 9, "partner.x": 55}
    result = drive("blocking", "anticipating", overrides={f"scenario.{key}": slow[key] for key in slow}).result
    assert (result.outcome, result.violated) == ("ahead", False)


@pytest.mark.parametrize("family", HOSTILE)
def test_no_hostile_driver_makes_anticipating_cause_a_contact_or_swerve(family):
    for seed in SEEDS[:3]:
        result = drive(family, "anticipating", seed, scenario="random").result
        assert not result.contact or result.contact.blame != "cavs"
        assert result.peak_lateral_accel <= 8.0


def test_with_nobody_near_the_plan_keeps_to_3_ms2():
    assert drive("steady", "anticipating", overrides={"scenario.human.x": -100}).result.peak_lateral_accel <= 3.0


def test_the_bodies_stay_clear_when_h_brakes_to_a_stop_ahead_of_c():
    stopping = hands(lambda t: DeviceInput(throttle=t < 3.0, brake=t >= 3.0))
    running = drive(stopping, "anticipating", overrides={"manoeuvre.run_on": 9})
    last = running.frames[-1]
    assert (running.result.outcome, last.human.v) == ("behind", 0.0)
    assert last.merger.v < 0.5
    assert last.human.x - last.merger.x > 4.5


def test_with_no_gap_c_follows_u():
    class Wall:
        """Stays beside C, whatever CAV 1 does."""

        def __init__(self, _):
            pass

        def drive(self, scene):
            return 4 * (scene.merger.x - scene.human.x) + 6 * (scene.merger.v - scene.human.v), keep_lane(scene, 4.0)

    running = drive(Wall, "anticipating", overrides={"scenario.partner.x": 400})
    last = running.frames[-1]
    assert (running.result.outcome, running.result.violated) == ("aborted", False)
    assert last.merger.v == pytest.approx(last.slow.v, abs=1.0)
    assert abs(last.merger.y) < 0.1


@pytest.mark.parametrize("driver", ["aggressive", "hesitant", "conservative"])
def test_each_scripted_type_is_mostly_read_as_itself(driver):
    verdicts = [reading_of(drive(driver, "time-driven", seed).result).verdict() for seed in SEEDS]
    assert sum(bool(verdict) and verdict[0] == driver for verdict in verdicts) >= 4


def test_the_prediction_follows_the_pedal_and_widens_with_time():
    reader = DriverReader()
    for step in range(11):
        scene = start(human=(0, 4, 0, 20 + 0.2 * step))._replace(t=0.1 * step, partner=VehicleState(500, 4, 0, 30))
        reader.observe(scene)
    prediction = reader.predict(scene, np.linspace(0, 2, 21))
    assert sum(reader.reading) == pytest.approx(1)
    assert 44 < prediction.x[-1] < 48  # between holding 22 m/s and keeping 2 m/s²
    assert (np.diff(prediction.spread) > 0).all()


def test_it_stops_well_short_of_a_parked_car_and_then_pulls_out_from_rest():
    """H sits beside C until C has stood still, and then drives off."""

    class Escort:
        def __init__(self, _):
            self.gone = False

        def drive(self, scene):
            self.gone |= scene.merger.v < 0.1
            beside = 4 * (scene.merger.x - scene.human.x) + 6 * (scene.merger.v - scene.human.v)
            return 3.0 if self.gone else beside, keep_lane(scene, 4.0)

    alone = {"scenario.partner": "absent", "scenario.human": {"x": 20, "v": 25}, "manoeuvre.run_on": 0}
    running = drive(Escort, "anticipating", overrides=alone, scenario="parked-car")
    stood = next(frame for frame in running.frames if frame.merger.v < 0.1)
    assert 8 < stood.slow.x - stood.merger.x - 4.5 < 16
    assert (running.result.outcome, running.result.contact) == ("behind", None)


def test_it_passes_a_gap_that_is_too_short_for_one_that_is_long_enough():
    platoon = [{"x": x, "lane": 1, "v": 20, "driver": "steady"} for x in (-70, -55, 2, 17, 32, 47, 62, 77)]
    empty = dict.fromkeys(("partner", "human", "slow"), "absent")
    overrides = {"scenario": empty | {"merger": {"x": 20, "v": 20}, "cars": platoon}, "cav.desired_speed": 20}
    running = drive(None, "anticipating", overrides=overrides | {"manoeuvre.run_on": 0})
    last = running.frames[-1]
    assert (running.result.outcome, running.result.violated) == ("merged", False)
    assert -55 < last.merger.x - 20 * last.t < 2


def test_behind_a_slow_car_it_hangs_back_for_a_run_up():
    """The target lane is 4 m/s faster than U, with gaps that are long enough only at its own speed."""
    platoon = [{"x": x, "lane": 1, "v": 24, "driver": "steady"} for x in range(-290, 100, 38)]
    roles = {"partner": "absent", "human": "absent", "merger": {"x": 20, "v": 20}, "slow": {"x": 37, "v": 20}}
    overrides = {"scenario": roles | {"cars": platoon}, "manoeuvre.time_limit": 40, "manoeuvre.run_on": 0}
    running = drive(None, "anticipating", overrides=overrides)
    assert (running.result.outcome, running.result.violated) == ("merged", False)
    assert max(frame.slow.x - frame.merger.x for frame in running.frames) > 25


@pytest.mark.parametrize("scenario", ["on-ramp", "roadworks"])
def test_it_gets_in_before_its_lane_ends(scenario):
    running = drive("idm", "anticipating", overrides={"manoeuvre.run_on": 0}, scenario=scenario)
    assert running.result.outcome in ("ahead", "behind")
    assert running.frames[-1].merger.x < 260
    assert running.result.peak_lateral_accel <= 3.0


def test_braking_for_a_slower_car_ahead_is_no_invitation():
    scene = start(human=(0, 4, 0, 20))

    def follows(x, y, v):
        return follows_traffic(scene._replace(others=Others([Body(x, y, 0, v, 4.5, 1.8, "T1")])))

    assert follows(40, 4, 18)
    assert not any(follows(*car) for car in [(40, 4, 23), (40, 0, 18), (-20, 4, 18), (90, 4, 18)])
