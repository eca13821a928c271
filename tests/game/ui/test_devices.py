import shutil

import pygame
import pytest
import virtual_pad as v
from drives import FIXTURES

from game.drivers.steering import HANDS_OFF, DeviceInput
from game.records.reader import read_log
from game.records.verify import verify
from game.stored import read_stored
from game.ui.app import App
from game.ui.input.calibration import Calibration
from game.ui.input.pad import Pad
from game.ui.input.profiles import Binding, Profile, profile_file
from game.ui.preferences import preferences_file, store
from game.ui.screens.calibrate import CalibrateScreen
from game.ui.screens.devices import DevicesScreen
from game.ui.screens.menu import MenuScreen
from game.ui.screens.replay import ReplayScreen
from game.ui.screens.result import ResultScreen

LONG = {"manoeuvre.time_limit": 300, "manoeuvre.run_on": 300}


def test_a_whole_round_by_gamepad(player, monkeypatch):
    rumbles = []
    monkeypatch.setattr(Pad, "rumble", lambda _, *strength: rumbles.append(strength))
    player.session({"manoeuvre.run_on": 0.2}).menu()
    pad = player.plug()
    player.move(pad, v.RIGHT_TRIGGER, -1.0)
    player.push(pad, 11, v.A, v.DPAD_RIGHT, v.A)  # up to Options, and on to the next role
    player.move(pad, v.RIGHT_TRIGGER, 0.8)
    assert "RT gas" in player.texts()
    log = read_log(player.reach(ResultScreen).driven.log)
    assert (log.header.role, log.header.device, log.result.outcome) == ("aggressive", "gamepad", "behind")
    assert 0.85 < log.frames[-1].device_input.throttle < 0.95
    assert verify(log).agrees
    assert rumbles
    player.push(pad, v.X)
    player.reach(ReplayScreen)
    player.push(pad, v.B, v.B)
    player.reach(MenuScreen)


def test_the_stick_is_analogue_with_a_dead_zone(player):
    pad = player.plug()
    steering = []
    for level in (0.08, -0.55, 1.0):
        player.move(pad, v.STICK_X, level)
        steering.append(player.app.devices.read().steer)
    assert steering == pytest.approx([0, 0.5, -1], abs=0.01)


def test_a_trigger_that_reads_half_pressed_does_nothing_until_it_moves(player):
    pad = player.plug()
    player.post(pygame.CONTROLLERAXISMOTION, instance_id=pad.instance, axis=v.RIGHT_TRIGGER, value=16383)
    assert player.app.devices.read() == HANDS_OFF
    player.move(pad, v.RIGHT_TRIGGER, -1.0, 1.0)
    assert player.app.devices.read().throttle == 1


def test_a_pad_plugged_in_announced_twice_and_pulled_at_full_throttle(player):
    player.session(LONG).drive()
    player.driving()
    pad = player.plug()
    player.post(pygame.JOYDEVICEADDED, device_index=0)
    assert len(player.app.devices.pads) == 1
    player.move(pad, v.RIGHT_TRIGGER, -1.0, 1.0)
    assert player.driving().frames[-1].device_input.throttle == 1
    pad.unplug()
    player.frame()
    player.post(pygame.JOYDEVICEREMOVED, instance_id=pad.instance)
    assert (player.screen.paused, player.screen.thread.input) == (True, HANDS_OFF)


def test_a_pad_that_comes_and_goes_between_two_polls_pauses_and_loses_no_other_event(player):
    player.session(LONG).drive()
    steady, lost = player.plug(), player.plug()
    player.key("up", True)
    running = player.driving()
    pygame.event.post(pygame.event.Event(pygame.KEYUP, scancode=pygame.KSCAN_UP))
    v.VirtualPad().unplug()
    lost.unplug()
    player.key("left", True)
    assert (player.screen.paused, player.screen.thread.input) == (True, DeviceInput(steer=1.0))
    assert list(player.app.devices.pads) == [steady.instance]
    player.tap("space")
    player.driving()
    v.VirtualPad().unplug()
    player.frame()
    assert player.screen.paused
    player.tap("escape")
    log = read_log(running.path)
    assert (log.complete, len(log.frames), verify(log).agrees) == (True, len(running.frames), True)


def calibrated(rests, movements):
    """Each movement is an axis or button, and the levels that it passes through."""
    calibration, levels, now = Calibration(), dict(rests), 0.0
    for source, path in movements:
        for level in (levels[source], *path):
            levels[source] = level
            for _ in range(8):  # Long enough at each level to be taken for a rest.
                calibration.observe({0: levels}, now := now + 0.1)
    return calibration


def profile_of(rests, movements):
    return Profile(name="test", **calibrated(rests, movements).bindings()[0])


AXES = [("axis", number) for number in range(4)]
STEERING = [(AXES[2], (-0.5, -1, 0)), (AXES[2], (0.5, 1, 0))]


def test_calibration_binds_the_axis_that_moved_while_pedals_rest_at_an_extreme():
    rests = dict(zip(AXES, (1.0, -1.0, 0.0, 1.0), strict=True))
    profile = profile_of(rests, [*STEERING, (AXES[3], (0, -1, 1)), (AXES[1], (0, 1, -1))])
    assert (profile.left, profile.gas) == (Binding("axis", 2, 0, -1), Binding("axis", 3, 1, -1))
    assert profile.read(rests) == HANDS_OFF
    assert profile.read(rests | {AXES[1]: 1.0}) == DeviceInput(brake=1.0)


def test_calibration_finds_the_rest_of_a_pedal_that_read_zero_until_it_moved():
    movements = [*STEERING, (AXES[0], (0.9, 0.4, -1, 1)), (AXES[1], (-0.9, -0.4, 1, -1))]
    profile = profile_of(dict.fromkeys(AXES, 0.0), movements)
    assert (profile.gas, profile.brake) == (Binding("axis", 0, 1, -1), Binding("axis", 1, -1, 1))
    assert profile.read({}) == HANDS_OFF


def test_both_pedals_may_share_an_axis_and_a_button_may_be_a_pedal():
    rests = dict.fromkeys([*AXES, ("button", 3)], 0.0)
    shared = profile_of(rests, [*STEERING, (AXES[1], (-1, 0)), (AXES[1], (1, 0))])
    assert [shared.read({AXES[1]: level})[:2] for level in (-1, 0, 1)] == [(1, 0), (0, 0), (0, 1)]
    buttoned = profile_of(rests, [*STEERING, (("button", 3), (1, 0)), (AXES[1], (1, 0))])
    assert buttoned.read({("button", 3): 1.0}).throttle == 1


def test_the_same_movement_twice_is_asked_for_again():
    calibration = calibrated(dict.fromkeys(AXES, 0.0), [STEERING[0], STEERING[0]])
    assert calibration.action == "right"
    assert "already 'left'" in calibration.complaint


def test_a_wheel_is_calibrated_on_screen_and_its_profile_is_used_next_time(player):
    player.session().devices()
    wheel = player.plug(v.WHEEL, 3, 4)
    assert "needs calibrating" in player.texts()
    player.move(wheel, 0, 1.0)
    player.tap("up", "return")
    calibration = player.reach(CalibrateScreen).calibration
    for step, (axis, full, rest) in enumerate(((2, -1, 0), (2, 1, 0), (0, -1, 1), (1, 1, 0)), 2):
        player.move(wheel, axis, full, rest)
        player.until(lambda: calibration.step == step)  # noqa: B023
    player.reach(DevicesScreen)
    wheel.unplug()
    again = player.plug(v.WHEEL, 3, 4)
    assert player.app.devices.read() == HANDS_OFF  # Its accelerator reads 0, which would be half pressed.
    player.move(again, 0, 1.0, -1.0)
    player.move(again, 2, -1.0)
    assert player.app.devices.read() == DeviceInput(1.0, 0.0, 1.0)


@pytest.mark.parametrize("axes", [2, 3], ids=["one GUID", "one GUID and one size"])
def test_a_wheel_and_separate_pedals_are_calibrated_together(player, monkeypatch, axes):
    monkeypatch.setattr("game.ui.input.calibration._SETTLING", 0.0)
    player.session().devices()
    wheel = player.plug(v.WHEEL, 3, 4)
    player.tap("up", "return")
    pedals = player.plug(v.WHEEL, axes, 4)  # after the first prompt is up
    for device, axis, full in ((wheel, 0, -1), (wheel, 0, 1), (pedals, 0, -1), (pedals, 1, 1)):
        player.move(device, axis, full, 0)
    assert "calibrated for left, right" in player.texts()
    wheel.unplug()
    pedals.unplug()
    player.frame()
    wheel, pedals = player.plug(v.WHEEL, 3, 4), player.plug(v.WHEEL, axes, 4)
    player.move(pedals, 0, -1.0)
    assert player.app.devices.read() == DeviceInput(throttle=1.0)
    player.move(wheel, 0, 1.0)
    player.move(wheel, 1, 1.0)
    assert player.app.devices.read() == DeviceInput(1.0, 0.0, -1.0)
    player.frame()
    player.click(300, 96 + 46 * 7 + 20)  # Forget the pedals' calibration.
    assert player.app.devices.read() == DeviceInput(steer=-1.0)
    assert len(list(profile_file("").parent.iterdir())) == 1


def test_calibration_is_given_up_if_a_device_that_answered_is_unplugged(player, monkeypatch):
    monkeypatch.setattr("game.ui.input.calibration._SETTLING", 0.0)
    player.session().devices()
    wheel, idle, _ = (player.plug(v.WHEEL, 3, 4) for _ in range(3))
    player.tap("up", "return")
    player.move(wheel, 0, -1, 0)
    idle.unplug()
    assert "Step 2 of 4" in player.texts()
    wheel.unplug()
    assert "nothing was calibrated" in player.texts()
    assert not profile_file("").parent.exists()


def test_a_version_1_profile_drives_as_it_did(player):
    wheel = player.plug(v.WHEEL, 3, 4)
    file = profile_file(player.app.devices.pads[wheel.instance].guid)
    file.parent.mkdir(parents=True)
    shutil.copy(FIXTURES / "profile-1.json", file)
    wheel.unplug()
    wheel = player.plug(v.WHEEL, 3, 4)
    for axis in range(3):
        player.move(wheel, axis, 1.0, -1.0)
    assert player.app.devices.read() == DeviceInput(1.0, 1.0, 1.0)


def test_a_profile_that_names_a_missing_axis_says_which(player):
    wheel = player.plug(v.WHEEL, 2, 4)
    guid = player.app.devices.pads[wheel.instance].guid
    store(profile_file(guid), read_stored(FIXTURES / "profile-1.json", Profile))
    wheel.unplug()
    player.session().devices()
    player.move(player.plug(v.WHEEL, 2, 4), 0, 1.0)
    assert "brake on axis 2" in player.texts()
    assert player.app.devices.read() == HANDS_OFF


def test_keys_can_be_rebound_or_made_screen_relative_and_stay_so(player):
    player.session().devices()
    player.tap("return")
    player.key("right", True)
    assert player.app.devices.read() == DeviceInput(throttle=1.0)
    player.key("right", False)
    player.tap("down", "return", "space", "i")  # Space is taken, so it asks again.
    assert App().devices.keyboard.bindings == {
        "gas": ["i"],
        "brake": ["left", "a"],
        "left": ["up", "w"],
        "right": ["down", "s"],
    }


def test_version_1_preferences_open(player):
    preferences_file().parent.mkdir(parents=True)
    shutil.copy(FIXTURES / "preferences-1.json", preferences_file())
    app = App()
    assert (app.preferences.role, app.devices.keyboard.bindings["gas"], app.sound.muted) == ("hesitant", ["i"], True)
