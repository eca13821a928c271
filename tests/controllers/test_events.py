import pytest
from drives import CALM, SHORT, drive, hands, start

from controllers import EventTriggered, TimeDriven, TimeDrivenKnown
from controllers.paper.hdv_model import HdvModel
from game import load_settings
from game.drivers.steering import HANDS_OFF

WIDE = {"x": 10, "y": 10, "theta": 10, "v": 4}


def events(running):
    return [event for frame in running.frames for event in frame.events]


def test_just_after_an_event_the_model_has_no_error():
    scene = start(human=(10, 4, 0.1, 28), human_rate=(30, -1, 0.3, 2))
    assert HdvModel.synchronised(scene).at(0.0) == pytest.approx((10, 4, 0.1, 28, 30, -1))
    assert EventTriggered(load_settings().for_controller()).control(scene).bounds.shares(scene) == pytest.approx(
        [0] * 24
    )


def test_a_box_event_fires_just_before_the_fastest_car_reaches_its_wall():
    first, second = events(drive(config="paper", overrides=CALM | {"manoeuvre.time_limit": 0.1}))[:2]
    assert (first.cause, second.cause) == ("start", "box")
    assert 0.97 * 0.01 / 29 <= second.t <= 0.01 / 29


def test_a_rate_event_fires_at_the_instant_that_a_pedal_jumps():
    class Stamping:
        def __init__(self, _):
            pass

        def drive(self, scene):
            return (-7.0 if scene.t >= 0.3 else 0.0), 0.0

    assert [event.t for event in events(drive(Stamping, overrides=CALM | SHORT)) if event.cause == "rate"] == [0.3]


def test_a_rate_event_fires_inside_a_tick_when_h_reaches_its_top_speed():
    class Flooring:
        def __init__(self, _):
            pass

        def drive(self, scene):
            return 3.3, 0.0

    running = drive(Flooring, overrides=CALM | SHORT | {"human.max_speed": 29})
    assert [event.t for event in events(running) if event.cause == "rate"] == pytest.approx([1 / 3.3])


def test_an_error_event_fires_when_only_the_error_can_reach_its_bound():
    overrides = SHORT | {"events.state_box": WIDE, "events.rate_bound": WIDE | {"v": 10}, "events.error_bound.x": 0.05}
    running = drive(hands(HANDS_OFF), overrides=overrides)
    assert {event.cause for event in events(running)} == {"start", "error"}
    assert 0.04 < max(abs(frame.human.x - frame.estimate.x) for frame in running.frames[1:]) <= 0.05


def test_reaching_the_event_limit_is_shown_like_an_infeasible_qp():
    running = drive(config="paper", overrides={"events.max_per_tick": 5, "manoeuvre.time_limit": 0.1})
    assert (running.result.event_limit_ticks, running.result.infeasible) == (10, True)
    assert not any(frame.feasible for frame in running.frames[1:])


@pytest.mark.parametrize("controller", ["time-driven", "time-driven-known"])
def test_the_baselines_solve_every_50_ms_and_break_the_barrier(controller):
    running = drive("random", controller)
    assert [event.t for event in events(running)][:40] == pytest.approx([0.05 * step for step in range(40)])
    assert running.result.min_b["CH"] < 0
    assert running.result.violation_while_feasible


def test_only_the_known_baseline_uses_the_measured_rate():
    settings = load_settings().for_controller()
    scenes = [start(merger=(20, 1.2, 0, 25), human=(20, 4, 0, 25), human_rate=(25, y, 0, 0)) for y in (0, -1)]
    assert len({TimeDriven(settings).control(scene).merger for scene in scenes}) == 1
    assert len({TimeDrivenKnown(settings).control(scene).merger for scene in scenes}) == 2
