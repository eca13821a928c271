import shutil
import threading
import time

import pygame
import pytest

from game.records.playback import Playback
from game.records.reader import read_log
from game.records.verify import verify
from game.ui.screens.library import LibraryScreen
from game.ui.screens.replay import ReplayScreen, Why
from game.ui.screens.result import ResultScreen


def watch(player, log):
    player.folder.mkdir(exist_ok=True)
    shutil.copy(log, player.folder)
    player.session().library()
    player.tap("return")
    return player.reach(ReplayScreen)


def test_the_timeline_seeks_steps_and_jumps(player, merged_log):
    replay = watch(player, merged_log)
    frames = replay.log.frames
    player.post(pygame.MOUSEBUTTONDOWN, pos=(300, 658), button=1)
    player.post(pygame.MOUSEMOTION, pos=(640, 500))
    player.post(pygame.MOUSEBUTTONUP, pos=(640, 500), button=1)
    middle = replay.tick
    assert (middle, replay.playing) == (pytest.approx(len(frames) / 2, abs=1), False)
    player.tap("right", "right", "left")
    assert replay.tick == middle + 1

    player.tap("c")
    assert frames[replay.tick].lowest.merger_human == replay.log.result.min_b["CH"] < frames[replay.tick - 1].lowest[0]
    player.tap("g")
    assert (frames[replay.tick - 1].t_f, frames[replay.tick].t_f) == (None, replay.log.result.t_f)
    player.tap("i")
    assert (frames[replay.tick - 1].feasible, frames[replay.tick].feasible) == (True, False)
    assert "the QP is infeasible" in player.texts()
    player.tap("end")
    assert "UNSAFE: H is inside CAV 1's safety ellipse" in player.texts()


def test_speeds_run_from_a_tenth_to_four_times(player, merged_log):
    replay = watch(player, merged_log)
    for key, speed in (("down", 0.1), ("up", 4.0)):
        player.tap(*[key] * 6, "home", "space")
        replay.enter()
        replay.t = 0.0
        replay.update(100.0)
        replay.update(101.0)
        assert replay.t == pytest.approx(speed)


def test_taking_over_makes_a_new_log_with_a_ghost_of_the_old(player, short_log):
    watch(player, short_log)
    player.tap("home", *["right"] * 10)
    player.key("down", True)
    player.tap("t")
    player.until(lambda: "ghost" in player.texts())
    child = read_log(player.reach(ResultScreen).driven.log)
    assert (child.header.parent.log, child.header.parent.tick, child.header.driver) == (short_log.name, 10, None)
    assert child.frames[11].device_input.brake == 1
    assert verify(child).agrees


@pytest.mark.parametrize("leaves", [False, True])
def test_a_slow_take_over_shows_its_progress_and_then_counts_down(player, short_log, monkeypatch, leaves):
    allowed, follow, followed = threading.Semaphore(5), Playback.follow, []

    def slow(*arguments):
        allowed.acquire()
        followed.append(None)
        return follow(*arguments)

    monkeypatch.setattr(Playback, "follow", slow)
    watch(player, short_log)
    player.tap("home", *["right"] * 10, "t")
    screen, began = player.screen, time.perf_counter()
    player.until(lambda: len(followed) == 5 and time.perf_counter() > began + 0.2)  # longer than a countdown
    assert "Catching up with the replay… " in player.texts()
    if leaves:
        threading.Timer(0.1, allowed.release, [5]).start()
        player.tap("escape")
        player.until(lambda: screen.thread.ended)
        assert (len(followed), player.app.errors) == (6, [])
    else:
        counted = []
        monkeypatch.setattr(player.app.sound, "play", counted.append)
        allowed.release(5)
        player.driving()
        assert counted[0] == "count"


def test_the_list_names_each_rounds_scenario(player, short_log):
    short_log.write_text(short_log.read_text().replace('"name":"paper"', '"name":"my-road"', 1))
    player.session().library(short_log.parent)
    assert "my-road" in player.texts()


def test_a_plugins_round_is_not_taken_over_unless_the_user_named_it(player, short_log):
    short_log.write_text(short_log.read_text().replace('"event-triggered"', '"trap.py:Trap"', 1))
    replay = watch(player, short_log)
    player.tap("home", "t")
    assert player.screen is replay
    assert "never loads code" in player.texts()


def test_a_damaged_log_in_the_list_says_why(player):
    player.folder.mkdir()
    (player.folder / "bad.jsonl").write_text("?")
    player.session().library()
    player.tap("return")
    assert isinstance(player.screen, LibraryScreen)
    assert "not a safemerge log" in player.texts()


def test_a_why_is_played_slowly_and_paused_on_and_then_the_rest_can_be_seen(player, merged_log):
    first = watch(player, merged_log)
    for moment, opens in ((4.0, 2.5), (0.2, 0.0)):
        replay = ReplayScreen(first.app, first.log, print, print, Why(moment, "Look."))
        assert (replay.t, replay.speed, replay.playing) == (pytest.approx(opens), 0.5, True)
        replay.update(0.0)
        replay.update(60.0)
        assert (replay.t, replay.playing) == (pytest.approx(moment, abs=0.011), False)
        replay.press("space")
        replay.update(120.0)
        assert replay.t == replay.track.duration
