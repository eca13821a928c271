"""Two people at one window: their devices, their halves of the screen, and their match."""

from dataclasses import replace

import pygame
import pytest
from drives import spec
from virtual_pad import L3, RIGHT_TRIGGER, START, STICK_X, A

from game.drivers.steering import HANDS_OFF, DeviceInput
from game.records.listing import list_logs
from game.records.reader import read_log
from game.records.verify import verify
from game.sim.catalog import PERSON_IN_C
from game.ui.canvas import Canvas
from game.ui.input.hands import Pair
from game.ui.screens.drive import Rules
from game.ui.screens.joining import JoiningScreen
from game.ui.screens.pair_drive import PairDriveScreen, Seating
from game.ui.screens.replay import ReplayScreen
from game.ui.screens.result import ResultScreen

LONG = {"manoeuvre.time_limit": 60, "scenario.slow": "absent", "scenario.partner": "absent"}
GAS, BRAKE = DeviceInput(throttle=1.0), DeviceInput(brake=1.0)


def drive_as(player, pair, in_c=0, overrides=None):
    both = replace(spec(None, overrides=LONG | (overrides or {}), out=player.folder), controller=PERSON_IN_C)
    player.app.show(PairDriveScreen(player.app, both, Rules(print, player.app.quit), Seating(pair, in_c)))
    return player.driving()


def inputs(player):
    last = player.driving().frames[-1]
    return last.merger_input, last.device_input


def joined(player, *presses):
    pairs = []
    player.app.show(JoiningScreen(player.app, pairs.append, player.app.quit))
    for press in presses:
        player.tap(press) if isinstance(press, str) else player.push(press, A)
    return player.until(lambda: pairs)[0]


@pytest.mark.parametrize("in_c", [0, 1])
def test_each_half_of_the_keyboard_drives_one_car(player, in_c):
    drive_as(player, Pair(player.app.devices), in_c)
    player.key("w", True)
    player.key("down", True)
    assert inputs(player) == ((BRAKE, GAS) if in_c else (GAS, BRAKE))


def test_as_usual_c_has_the_second_pad_and_h_the_first(player):
    first, second = player.plug(), player.plug()
    running = drive_as(player, joined(player, "return"))
    player.move(second, RIGHT_TRIGGER, -1.0, 1.0)
    player.move(first, STICK_X, 1.0)
    assert inputs(player) == (GAS, DeviceInput(steer=-1.0))
    player.app.quit()
    header = read_log(running.path).header
    assert (header.merger_device, header.device, header.people) == ("gamepad", "gamepad", ("C", "H"))


def test_a_pad_and_the_arrows_can_be_taken_and_then_no_other_device_drives(player):
    pad, idle = player.plug(), player.plug()
    pair = joined(player, pad, pad, "up")
    assert [hands.describe() for hands in pair.hands] == ["↑ ← ↓ →", "pad 1"]
    drive_as(player, pair)
    player.key("w", True)
    player.move(idle, STICK_X, 1.0)
    assert inputs(player) == (HANDS_OFF, HANDS_OFF)


def test_a_lost_pad_pauses_both_until_its_player_has_another_device(player):
    first, second = player.plug(), player.plug()
    running = drive_as(player, joined(player, first, second))
    second.unplug()
    player.until(lambda: player.screen.paused)
    player.push(first, A, START)
    player.tap("space")
    assert player.screen.paused
    assert "Player 1's pad is gone" in player.texts()
    ticks, again = len(running.frames), player.plug()
    player.push(again, A)
    if player.screen.paused:
        player.tap("space")
    player.move(again, RIGHT_TRIGGER, -1.0, 1.0)
    assert inputs(player) == (GAS, HANDS_OFF)
    assert len(running.frames) > ticks


@pytest.mark.parametrize("view", ["top", "chase", "driver"])
def test_they_share_the_top_view_and_have_half_of_each_other_one(player, view):
    player.app.preferences.view = view
    drive_as(player, Pair(player.app.devices), in_c=1)
    texts = player.texts()
    assert texts.count("SAFETY MARGIN") == (1 if view == "top" else 2)
    if view == "top":
        assert "you" not in texts.lower().split()
    else:
        assert texts.index("Player 1: you drive H") < texts.index("Player 2: you drive C")


def test_a_match_from_the_menu_swaps_seats_keeps_the_seed_and_counts(player):
    session = player.session()
    session.menu()
    player.tap("left", "return", "return")
    assert "H is aggressive, and wins by not letting C in ahead" in player.texts()
    player.tap("return")
    for tally, winner in (("0 : 1", "Player 2"), ("1 : 1", "Player 1")):  # Nobody drives, so C never gets in.
        player.driving()
        player.tap("r")  # It must not void the round.
        player.reach(ResultScreen)
        assert all(words in player.texts() for words in (tally, f"{winner} wins.", f"{winner}, in H", "never got in"))
        player.tap("return")
    player.driving()
    player.tap("escape", "escape")
    assert "Two players   1 : 1" in player.texts()
    assert [entry.header.seed for entry in list_logs(player.folder)] == [1, 0, 0]


def test_two_take_over_a_round_that_two_drove(player):
    first = drive_as(player, Pair(player.app.devices))
    player.driving(30)
    session = player.session()
    session.library()
    player.tap("return", "end")
    texts = player.reach(ReplayScreen) and player.texts()
    assert "Two players" in texts
    assert "you" not in texts.lower().split()
    player.tap("t")
    player.reach(JoiningScreen)
    player.tap("return")
    player.key("s", True)
    later = player.driving(20)
    assert inputs(player) == (BRAKE, HANDS_OFF)
    session.menu()
    log = read_log(later.path)
    assert (log.header.parent.log, log.header.people) == (first.path.name, ("C", "H"))
    assert verify(log).agrees


def test_cars_too_far_apart_for_one_top_view_have_half_of_it_each(player):
    player.app.preferences.view = "top"
    drive_as(player, Pair(player.app.devices), overrides={"scenario.human.x": -40})
    assert player.texts().count("SAFETY MARGIN") == 2


def test_a_pad_follows_the_other_car_in_their_replay_and_drives_c_against_it(player):
    drive_as(player, Pair(player.app.devices))
    player.session().library()
    pad = player.plug()
    player.push(pad, A, A)
    assert "90 km/h" in player.texts()
    player.push(pad, START)
    assert "101 km/h" in player.texts()
    player.push(pad, L3)
    player.driving()
    assert "You drive C" in player.texts()


def test_the_longest_bar_that_of_their_replay_with_a_contact_stays_in_the_window(player):
    drive_as(player, Pair(player.app.devices))
    player.session().library()
    player.tap("return")
    screen = player.reach(ReplayScreen)
    screen._marks["contact"] = [1]
    for width in (800, 1152, 1366):
        screen.render(canvas := Canvas(pygame.Surface((width, width * 9 // 16))))
        assert all(box.x >= 0 and box.right <= canvas.box.width for box, _ in screen._clickable)
