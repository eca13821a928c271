import numpy as np
import pytest
from drives import CALM, SHORT, drive, hands

from controllers import Body, Control, EventTriggered, VehicleState, barriers
from controllers.bodies import touching
from game import load_settings
from game.drivers.steering import HANDS_OFF, DeviceInput
from game.settings.loading import SCENARIOS, bundled_names
from game.sim.human import TrueHuman
from game.sim.start import drawn, merge_of, written_scene

SETTINGS = load_settings()
ALONE = {"scenario.human.x": -500}


def test_a_seed_gives_the_same_round_twice_and_another_seed_does_not():
    first, again, other = (drive("hesitant", "anticipating", seed, SHORT).frames for seed in (1, 1, 2))
    assert first == again != other


def test_disturbances_depend_on_the_seed_and_the_time_alone():
    def pushes(control):
        human = TrueHuman(SETTINGS, 7, VehicleState(0, 2, 0, 20))
        return [human.move(tick, tick / 100, (tick + 1) / 100, control)[0].push_x for tick in range(50)]

    coasting = pushes(Control(0, 0))
    assert coasting == pushes(Control(-2, 0.002))
    assert len(set(coasting)) == 10
    assert max(map(abs, coasting)) <= 0.7


def test_a_round_ends_three_seconds_after_the_merge_or_at_the_time_limit():
    merged, aborted = drive("conservative"), drive(overrides=SHORT).result
    assert merged.result.duration == pytest.approx(merged.result.t_f + 3, abs=0.0101)
    assert (aborted.outcome, aborted.t_f, aborted.duration) == ("aborted", None, 1.0)
    arrival = next(frame for frame in merged.frames if abs(frame.merger.y - 4) <= 0.3)
    assert arrival.t == pytest.approx(merged.result.t_f, abs=0.0101)


def test_energy_is_half_the_integral_of_u_squared():
    class Pushing:
        def __init__(self, _):
            pass

        def control(self, scene):
            return (2.0, 0.0), (0.0, 0.0)

    assert drive(controller=Pushing, overrides=SHORT).result.energy == pytest.approx(2.0)


def test_the_lowest_barrier_is_tracked_between_ticks():
    running = drive("random-paper", overrides={"manoeuvre.time_limit": 3, "simulation.tick": 0.05})
    assert running.result.min_b["CH"] < min(frame.barriers.merger_human for frame in running.frames)


def test_no_car_drives_through_a_rail():
    class Swerving:
        def __init__(self, _):
            pass

        def control(self, scene):
            return (0.0, -0.3), (0.0, 0.3)

    frames = drive("random-paper", Swerving, overrides=ALONE | {"manoeuvre.time_limit": 4}).frames
    for car in ("merger", "partner", "human"):  # Each reaches a rail, 4.4 m from the middle, and goes no farther.
        assert max(abs(getattr(frame, car).y - 2) for frame in frames) == pytest.approx(4.4, abs=1e-6)


@pytest.mark.parametrize("name", bundled_names(SCENARIOS))
def test_every_scenario_starts_safe_and_feasible(name):
    settings = load_settings(scenario=name)
    scenario = settings.scenario
    starts = {drawn(settings, seed) for seed in range(30)}
    assert len(starts) == (30 if scenario.draw or scenario.spread.x else 1)
    for each in starts:
        scene = merge_of(each).seen(written_scene(each))
        assert min(barriers(settings.safety, scene)) >= 0
        if not scenario.draw and scene.merger.v >= settings.cav.min_speed:  # The rest are beyond the paper's range.
            assert EventTriggered(settings.for_controller()).control(scene).status == "feasible"


@pytest.mark.parametrize("key", ["sensing.noise", "sensing.delay"])
def test_noise_and_delay_change_what_the_cavs_do_but_not_h_and_are_marked(key):
    exact, blurred = (drive(hands(HANDS_OFF), overrides=SHORT | {key: amount}) for amount in (0, 0.2))
    assert (exact.result.outside_guarantee, blurred.result.outside_guarantee) == (False, True)
    assert exact.frames[-1].human == blurred.frames[-1].human
    assert exact.frames[-1].merger != blurred.frames[-1].merger


def lane_positions(inputs, **overrides):
    frames = drive(hands(inputs), "time-driven", overrides=ALONE | {"manoeuvre.run_on": 6} | overrides).frames
    return np.array([frame.human.y for frame in frames])


def test_holding_a_lane_takes_no_effort():
    assert abs(lane_positions(HANDS_OFF) - 4).max() < 0.25


def test_a_lane_change_takes_two_to_three_seconds():
    y = lane_positions(lambda t: DeviceInput(steer=-float(t < 2.0)))
    assert 200 <= np.argmax(y < 0.3) <= 300
    assert abs(y[400:]).max() < 0.3


def test_a_short_tap_at_top_speed_is_a_nudge():
    y = lane_positions(lambda t: DeviceInput(steer=float(t < 0.1)), **CALM, **{"scenario.human.v": 35})
    assert 0.02 < y.max() - 4 < 0.5


def test_the_brake_held_past_a_standstill_never_reverses():
    frames = drive(hands(DeviceInput(brake=1.0)), overrides={"manoeuvre.run_on": 5}).frames
    assert frames[-1].human.v == 0
    assert frames[-1].human == frames[-100].human
    assert (np.diff([frame.human.x for frame in frames]) >= 0).all()


def test_pedals_ramp_by_time_and_the_assist_can_be_turned_off():
    frames = drive(hands(DeviceInput(1.0, 0.0, 1.0)), overrides=SHORT | {"steering.assist": False}).frames
    assert frames[5].human_control == pytest.approx((3.3 / 3, 0.05 / 3))
    assert frames[20].human_control == pytest.approx((3.3, 0.05))


@pytest.mark.parametrize(
    ("other", "expected"),
    [((4.4, 0, 0), True), ((4.6, 0, 0), False), ((0, 1.9, 0), False), ((0, 1.9, 0.2), True), ((4.3, 2.6, -0.7), False)],
)
def test_contact_is_between_rotated_rectangles(other, expected):
    assert touching(Body(0, 0, 0, 0, 4.5, 1.8), Body(*other, 0, 4.5, 1.8)) is expected
