"""What `anticipating` is like to ride in, and to give way to. benchmarks/ride.py has the measures, and longer runs."""

from statistics import fmean

import numpy as np
import pytest
import ride
from drives import drive, start

from controllers import Anticipating, Body, VehicleState
from controllers.planning.blocking import Standoff
from controllers.planning.candidates import Along
from controllers.planning.courtesy import crowding, politeness
from controllers.planning.forecast import Forecast
from controllers.planning.gaps import Choice
from controllers.planning.pedal import Pedal
from controllers.road import BARRIER
from game import load_settings

ALONE = dict.fromkeys(("partner", "human", "slow"), "absent")
NO_RUN_ON = {"manoeuvre.run_on": 0}


def test_chatter_counts_quick_reversals_and_not_slow_or_small_ones():
    assert ride.chatter([0, 1, 0, 1, 0, 1]) == 3
    assert ride.chatter([0, 0.3, 0, 0.3, 0, 0.3]) == 0
    assert ride.chatter(np.sin(np.arange(100) / 5).tolist()) == 0


@pytest.mark.parametrize("scenario", ride.TRAFFIC)
def test_the_ride_in_traffic_is_smooth(scenario):
    running = drive("idm", "anticipating", 1003, {"manoeuvre.time_limit": 12, "manoeuvre.run_on": 1}, scenario=scenario)
    accels = ride.accelerations(running.settings, running.frames)
    assert np.mean(np.abs(np.diff(accels)) / ride.SAMPLE > ride.HARSH) <= 0.03
    assert ride.chatter(accels) <= 2
    assert not running.result.contact


def test_the_pedal_keeps_to_its_jerk_and_comes_off_at_rest():
    pedal, v, accels = Pedal(4.0), 6.0, [0.0]
    for _ in range(100):
        accels.append(pedal.ease(-3.0, np.inf, v, 0.05))
        v = max(v + 0.05 * accels[-1], 0.0)
    assert (v, accels[-1]) == (0.0, 0.0)
    assert min(accels) == pytest.approx(-3.0, abs=0.05)
    assert np.abs(np.diff(accels)).max() / 0.05 <= 4.0 + 1e-9


@pytest.mark.parametrize("max_jerk", [0.5, 4.5])
def test_the_limit_on_jerk_does_not_delay_braking_that_is_needed(max_jerk):
    settings = load_settings(overrides={"anticipating.max_jerk": max_jerk}).for_controller()
    scene = start(merger=(20, 0, 0, 25), slow=(76, 0, 0, 0))
    assert Anticipating(settings).control(scene).merger.accel < -6.0


def test_a_driver_who_brakes_firmly_is_taken_at_their_word():
    results = [drive(ride.giving_way(4, 6), "anticipating", seed, NO_RUN_ON).result for seed in range(200, 204)]
    assert {result.outcome for result in results} == {"ahead"}
    assert fmean(result.t_f for result in results) < 4.6


def test_a_driver_who_brakes_gently_starts_no_race_to_the_bottom():
    rounds = [drive(ride.giving_way(1.5, 3), "anticipating", seed, NO_RUN_ON) for seed in range(200, 204)]
    assert fmean(each.result.t_f for each in rounds) < 5.2
    assert min(frame.merger.v for each in rounds for frame in each.frames) > 12


def test_cav_1_makes_room_without_crawling():
    running = drive("blocking", "anticipating", 200, NO_RUN_ON)
    assert running.frames[-1].merger.x > running.frames[-1].partner.x
    assert running.result.t_f
    assert min(frame.partner.v for frame in running.frames) > 10


def test_it_does_not_drop_far_below_both_lanes_in_front_of_a_follower():
    """The gap behind the two fast cars is soonest reached by slowing to a crawl."""
    cars = [(-22, 0, 13), (25, 0, 13), (-16, 1, 16), (-1, 1, 16), (14, 1, 16)]
    traffic = [{"x": x, "lane": lane, "v": v, "driver": "steady"} for x, lane, v in cars]
    scenario = ALONE | {"merger": {"x": 0, "v": 13}, "cars": traffic}
    running = drive(None, "anticipating", overrides=NO_RUN_ON | {"scenario": scenario})
    assert running.result.outcome == "merged"
    assert min(frame.merger.v for frame in running.frames) > 11


def test_a_driver_far_behind_cannot_close_the_gap_by_speeding_up():
    """H starts 80 m behind and 4 m/s faster, and floors it."""
    result = drive("blocking", "anticipating", 44, NO_RUN_ON | {"manoeuvre.time_limit": 5}, scenario="wide").result
    assert (result.outcome, result.violated) == ("ahead", False)
    assert result.t_f < 4


@pytest.mark.parametrize("seed", [8076, 8970])
def test_it_does_not_start_across_as_a_much_faster_car_weaves_up_behind(seed):
    running = drive("swerving", "anticipating", seed, NO_RUN_ON | {"manoeuvre.time_limit": 4.5}, scenario="wide")
    contact = running.result.contact
    assert not contact or contact.blame == "human"
    assert max(frame.merger.y for frame in running.frames if frame.human.x < frame.merger.x - 10) < 0.5


@pytest.mark.parametrize(("speed", "held"), [(22, False), (30, True)])
def test_only_a_follower_that_closes_in_keeps_it_in_its_lane(speed, held):
    scenario = ALONE | {
        "merger": {"x": 0, "v": 20},
        "cars": [{"x": -20 - 3 * (speed - 22), "lane": 0, "v": speed, "driver": "steady"}],
    }
    running = drive(None, "anticipating", overrides={"scenario": scenario, "manoeuvre.time_limit": 0.8} | NO_RUN_ON)
    assert (running.frames[-1].merger.y < 0.3) == held


def test_it_spares_a_follower_least_when_a_slow_car_will_leave_it_no_later_gap():
    def spared(v_ahead, waited=0.0, name="U"):
        others = [Body(90, 0, 0, v_ahead, 4.5, 1.8, name), Body(-10, 4, 0, 22, 4.5, 1.8, "T1")]
        return politeness(4.0, Body(0, 0, 0, 22, 4.5, 1.8, "C"), others, waited)

    assert spared(22) == spared(15) == spared(0, name=BARRIER) > spared(12) > spared(2) == spared(22, waited=60) > 0


def test_it_takes_the_last_gap_before_a_queue():
    result = drive(
        "conservative", "anticipating", 1988, NO_RUN_ON | {"manoeuvre.time_limit": 8}, scenario="wide"
    ).result
    assert result.t_f
    assert not (result.contact or result.violated or result.infeasible)


@pytest.mark.parametrize(("slow", "accel"), [(3, -2.0), (20, 0.0)])
def test_cav_1_hangs_back_gently_and_only_if_c_could_not_catch_it_up(slow, accel):
    cars = {"merger": (0, 12), "human": (-60, 32), "partner": (30, 30), "slow": (150, slow)}
    scenario = {name: {"x": x, "v": v} for name, (x, v) in cars.items()}
    running = drive("steady", "anticipating", 0, {"scenario": scenario, "manoeuvre.time_limit": 1.5} | NO_RUN_ON)
    assert min(frame.partner_control.accel for frame in running.frames) == pytest.approx(accel, abs=0.1)


def test_hindsight_is_no_slower_than_the_planner():
    driver = ride.GIVING_WAY[0]
    planned = drive(driver, "anticipating", 200, NO_RUN_ON).result.t_f
    assert 3.0 < ride.hindsight(200, driver, "ahead") < planned


def standoff_after(seconds, human, choice, partner=(60, 4, 0, 25)):
    """human gives H's place and speed, and choice C's, at each time."""
    standoff = Standoff(load_settings().for_controller())
    for t in np.arange(0, seconds, 0.1).tolist():
        x, v = human(t)
        scene = start(merger=(20, 0, 0, 25 - t / 2), partner=partner)._replace(t=t, human=VehicleState(x, 4, 0, v))
        standoff.update(scene, choice(t))
    return standoff


def test_only_a_driver_who_answers_c_and_keeps_its_gap_away_is_a_blocker():
    def mirror(t):
        return 20, 25 - t / 2

    def slipping(t):
        return Choice("behind", arrives=t + 4)

    assert standoff_after(8, mirror, slipping).making_room
    assert not standoff_after(2, mirror, lambda _: Choice("none")).blocked  # C is still patient.
    assert not standoff_after(8, mirror, lambda _: Choice("behind", arrives=12)).blocked
    assert not standoff_after(8, lambda _: (20, 23), slipping).blocked
    assert not standoff_after(12, lambda t: mirror(t) if t < 8 else (80, 30), slipping).blocked
    unhelped = standoff_after(8, mirror, slipping, partner=(-40, 4, 0, 25))
    assert (unhelped.blocked, unhelped.making_room, unhelped.standing_by) == (True, False, False)


@pytest.mark.parametrize(("behind", "helping"), [(20, True), (40, False)])
def test_cav_1_goes_on_making_room_while_a_blocker_lags_nearby(behind, helping):
    def lagging(t):
        return (20, 25 - t / 2) if t < 8 else (20 - behind, 15)

    standoff = standoff_after(12, lagging, lambda _: Choice("none"), partner=(120, 4, 0, 25))
    assert standoff.making_room == helping


def test_cav_1_yields_to_the_speed_of_the_lane_however_c_spurts():
    speeds = set()
    for v in (20, 28):
        standoff = Standoff(load_settings().for_controller())
        standoff.update(start(merger=(20, 0, 0, v), slow=(82.25, 0, 0, 18)), Choice("none"))
        speeds.add(standoff.yielding)
    assert speeds == {18 + 60 / 30 - 9}


@pytest.mark.parametrize("gap", [6, 9])
def test_it_pulls_out_from_close_behind_a_parked_car(gap):
    scenario = ALONE | {"merger": {"x": 20, "v": 0}, "slow": {"x": 24.5 + gap, "v": 0}}
    assert drive(None, "anticipating", overrides=NO_RUN_ON | {"scenario": scenario}).result.outcome == "merged"


@pytest.mark.parametrize("driver", ["aggressive", "conservative", "steady"])
def test_comfort_keeps_the_limits_of_r79(driver):
    running = drive(driver, "anticipating", 200, {"manoeuvre.run_on": 1}, config=["comfort"])
    change = ride.lane_change(running.settings, running.frames)
    assert change.lateral_accel <= 1.0
    assert change.lateral_jerk <= 5.0
    assert change.signalled >= 3.0
    assert change.crossing < 5.0


@pytest.mark.parametrize(
    ("behind", "speed", "crowded"), [(30, 26, True), (45, 26, False), (15, 17, False), (-9, 26, False)]
)
def test_comfort_leaves_a_faster_car_the_distance_of_r79(behind, speed, crowded):
    """At 20 m/s, with a car 6 m/s faster, that is 28.4 m between bumpers."""
    one = np.ones((1, 1))
    car = Body(-behind, 4, 0, speed, 4.5, 1.8, "T1")
    motions, others = (
        Along(0 * one, 0 * one, 20 * one, 0 * one),
        Forecast([car], car.x * one, 4 * one, speed * one, one),
    )
    settings = load_settings(["comfort"]).for_controller()
    assert (crowding(settings, motions, others, [0], np.zeros((1, 1), dtype=int)).item() > 0) == crowded
