"""The end of a drive: what is heard and felt, the lull, and the card."""

import msgspec
import pygame
import pytest
import virtual_pad as v
from drives import drive, hands

from game.drivers.steering import DeviceInput
from game.ui import app
from game.ui.drawing.track import Track
from game.ui.feedback import Feedback
from game.ui.input import lull
from game.ui.input.pad import Pad
from game.ui.screen import BACK, Command
from game.ui.screens.drive import DriveScreen
from game.ui.screens.menu import MenuScreen
from game.ui.screens.result import ResultScreen

AT_MOST = lull._AT_MOST  # The player's fixture sets it to zero.
BRIEF = {"manoeuvre.time_limit": 0.1}
CRASH = {"scenario.human.x": 40, "scenario.human.y": 0, "scenario.human.v": 35, "scenario.slow.x": 47}


@pytest.fixture
def heard(player, monkeypatch):
    """The names of the sounds that reach the mixer."""
    played = []

    class Recorded(pygame.mixer.Sound):
        def __init__(self, file=None, **more):
            super().__init__(*filter(None, [file]), **more)
            self.name = file and file.stem

        def play(self):
            played.append(self.name)
            return super().play()

    monkeypatch.setattr(pygame.mixer, "Sound", Recorded)
    return played


@pytest.mark.parametrize(("by_pad", "muted"), [(True, False), (False, False), (True, True)])
def test_a_contact_is_heard_unless_muted_and_felt_on_the_pad_in_use(player, heard, monkeypatch, by_pad, muted):
    felt = []
    monkeypatch.setattr(Pad, "rumble", lambda _, *strength: felt.append(strength))
    player.app.sound.muted = muted
    player.session(CRASH).menu()
    pad = player.plug()
    player.push(pad, v.A) if by_pad else player.tap("return")
    assert player.reach(ResultScreen).driven.result.outcome == "collision"
    assert (heard.count("contact"), felt.count((1.0, 1.0, 450))) == (not muted, by_pad)


def test_a_round_with_no_contact_ends_quietly(player, heard):
    player.session(BRIEF).drive()
    player.reach(ResultScreen)
    assert set(heard) == {"count", "go"}


@pytest.mark.parametrize(
    ("speed", "overlays", "warnings"), [(33, {"warning"}, 2), (33, set(), 0), (28, {"warning", "notices"}, 0)]
)
def test_closing_in_sounds_a_warning_now_and_then_if_the_screen_shows_one(player, heard, speed, overlays, warnings):
    start = {"scenario.human.x": 70, "scenario.human.v": speed, "scenario.partner.x": 100}
    running = drive(hands(DeviceInput()), overrides={"manoeuvre.time_limit": 1.2, **start})
    track, feedback = Track(running.settings, running.frames), Feedback(player.app.sound, player.app.devices)
    for frame in running.frames:
        feedback.driving(track, track.at(frame.t), frozenset(overlays))
    assert heard.count("warning") == warnings


@pytest.fixture
def clock(player, monkeypatch):
    """Ends a round with the lull at its real length, and then holds the app's time at clock[0] since the end."""
    now = [0.0]
    monkeypatch.setattr(lull, "_AT_MOST", AT_MOST)
    monkeypatch.setattr(app, "Lull", lambda _: lull.Lull(0.0))
    player.session(BRIEF).drive()
    player.reach(ResultScreen)
    monkeypatch.setattr(app, "perf_counter", lambda: now[0])
    return now


def test_the_screen_after_a_drive_ignores_keys_pads_and_clicks_for_a_moment(player, clock):
    card = player.screen
    clock[0] = 0.45
    player.tap("space", "return", "escape", "v")
    player.push(player.plug(), v.A)
    player.click(1140, 610)
    assert player.screen is card
    clock[0] = 0.55
    player.tap("escape")
    assert isinstance(player.screen, MenuScreen)


def test_the_lull_lasts_while_the_steering_is_tapped_but_not_for_ever(player, clock, monkeypatch):
    pressed = []
    monkeypatch.setattr(player.screen, "press", lambda name: pressed.append((clock[0], name)))
    for clock[0] in (0.2, 0.4, 0.7, 1.0, 1.3, 1.6):
        player.tap("left")
    assert pressed == [(1.6, "left")]


def test_a_key_pressed_in_the_lull_does_not_repeat_after_it(player, clock, monkeypatch):
    player.key("left", True)
    monkeypatch.setattr("game.ui.input.devices.perf_counter", lambda: float("inf"))
    assert player.app.devices.repeated() is None


def test_r_retries_at_once_and_the_new_drive_has_no_lull(player, clock):
    player.tap("r", "space")
    assert isinstance(player.screen, DriveScreen)
    assert player.screen.paused


def test_the_window_closes_in_the_lull(player, clock):
    player.post(pygame.QUIT)
    assert player.screen is None


@pytest.mark.parametrize(("overall", "after"), [(412.0, False), (-7.0, True)])
def test_the_card_sets_the_lowest_up_to_t_f_beside_the_papers_and_shows_a_later_lower_one(player, overall, after):
    player.session(BRIEF, role="aggressive").drive()
    driven = player.reach(ResultScreen).driven
    lowest = {"min_b_manoeuvre": driven.result.min_b | {"CH": 412.0}, "min_b": driven.result.min_b | {"CH": overall}}
    driven = driven._replace(result=msgspec.structs.replace(driven.result, **lowest))
    player.app.show(ResultScreen(player.app, driven, print, None, Command("menu", BACK)))
    player.tap("tab")
    texts = " ".join(player.texts().split())
    assert "lowest b_CH to t_f 627.7 412" in texts
    assert ("lowest b_CH after −7" in texts, "b_CH after" in texts) == (after, after)
