"""The guard under a controller, and the guardian under H's driver, in whole rounds."""

import numpy as np
import pytest
from drives import drive, hands
from worlds import NOBODY_ELSE, holding, round_in, steady, world

from game.drivers.steering import DeviceInput

GUARD, GUARDIAN = {"guard.enabled": True}, {"guard.guardian": True}
BLURRED = {"sensing.delay": 0.3, "sensing.noise": 0.15}


def stamping(seed):
    """A controller that holds random full pedals and lock."""

    class Stamping:
        def __init__(self, _):
            self.rng, self.until = np.random.default_rng(seed), 0.0

        def control(self, scene):
            if scene.t >= self.until:
                self.until = scene.t + self.rng.uniform(0.1, 1.5)
                self.held = [(self.rng.choice([-7, 3.3, 3.3]), self.rng.choice([-0.78, 0, 0.78])) for _ in range(2)]
            return self.held

    return Stamping


def test_the_guard_changes_nothing_while_there_is_room():
    roomy = world(2, {"cav.max_lateral_accel": 1}, human={"x": -150}, partner={"x": 250}, slow={"x": 400})
    for controller in ("event-triggered", "time-driven", holding((1.0, 0.0005))):
        plain, guarded = (round_in(roomy | more, controller) for more in ({}, GUARD))
        assert guarded.frames == plain.frames
        assert guarded.result.guard_time == 0


def test_guard_time_is_the_time_for_which_the_control_was_not_the_one_asked_for():
    running = round_in(world(4, GUARD, cars=[steady(220, 0, 0)], **NOBODY_ELSE), holding((1.0, 0.0)))
    changed = sum(frame.merger_control != (1.0, 0.0) for frame in running.frames[1:])
    assert 50 < changed < 400
    assert running.result.guard_time == pytest.approx(0.01 * changed)
    assert running.frames[-1].guarded == (("C", "ahead", "T1"),)


def test_it_keeps_the_papers_controller_off_a_parked_car():
    plain, guarded = (
        drive("blocking", None, 0, {"manoeuvre.time_limit": 8} | more, scenario="parked-car").result
        for more in ({}, GUARD)
    )
    assert plain.contact.blame == "cavs"
    assert guarded.contact is None
    assert guarded.guard_time > 0


@pytest.mark.parametrize("sensing", [{}, BLURRED], ids=["exact", "blurred"])
@pytest.mark.parametrize(("scenario", "seed"), [("parked-car", 0), ("roadworks", 1), ("on-ramp", 2)])
def test_random_full_pedals_and_lock_cause_no_contact(scenario, seed, sensing):
    overrides = {"manoeuvre.time_limit": 5, "manoeuvre.run_on": 2} | sensing | GUARD
    result = drive("steady", stamping(seed), seed, overrides, scenario=scenario).result
    assert result.contact is None
    assert result.guard_time > 1


@pytest.mark.parametrize(
    "driver",
    ["ramming", hands(DeviceInput(throttle=1.0)), hands(DeviceInput(throttle=1.0, steer=-1.0))],
    ids=["ramming", "throttle", "throttle and right"],
)
def test_the_guardian_keeps_h_off_cars_that_it_would_hit(driver):
    overrides = {"manoeuvre.time_limit": 6, "scenario.partner.x": 35}
    plain, guarded = (drive(driver, holding((0.0, 0.0)), 0, overrides | more) for more in ({}, GUARDIAN))
    assert (plain.result.contact.blame, guarded.result.contact) == ("human", None)
    assert any(frame.human_wish and frame.guarded[-1].car == "H" for frame in guarded.frames)
