import json
import threading
import time

import numpy as np
import pygame
import pytest
from drives import SHORT, spec, wait_for
from player import settings_with

from game import load_settings
from game.drivers.steering import HANDS_OFF, DeviceInput
from game.records.reader import read_log
from game.records.verify import verify
from game.sim import realtime
from game.ui.app import App
from game.ui.preferences import preferences_file
from game.ui.screens.challenges import ChallengesScreen
from game.ui.screens.drive import DriveScreen
from game.ui.screens.menu import MenuScreen
from game.ui.screens.own_table import OwnTableScreen
from game.ui.screens.result import ResultScreen
from game.ui.session import Session

LONG = {"manoeuvre.time_limit": 300, "manoeuvre.run_on": 300}


def test_the_menu_leads_to_a_round_its_card_and_another_go(player):
    player.session().menu()
    player.tap("o", "right", "right", "down", "right", "down", "right", "return")
    card = player.reach(ResultScreen)
    header = read_log(card.driven.log).header
    assert (header.role, header.controller, header.driver) == ("hesitant", "anticipating", None)
    assert header.settings["scenario"]["name"] == "closing-door"
    front = player.texts()
    assert all(words in front for words in ("C never got in.", "Try this, as your role is hesitant"))
    assert not any(jargon in front for jargon in ("t_f", "QP", "barrier", "aborted"))
    player.tap("tab")
    for words in ("aborted", "You played hesitant; it looked", "8.8 ± 1.4 s", card.driven.log.name):
        assert words in player.texts()
    player.tap("return")
    assert player.reach(ResultScreen).driven.spec.seed == 1


def test_every_step_works_by_mouse(player):
    player.session().menu()
    player.frame()
    player.click(120, 614)
    player.click(700, 301)
    player.click(150, 630)
    assert player.reach(ResultScreen).driven.spec.role == "conservative"
    player.click(1140, 610)
    player.reach(MenuScreen)
    player.click(120, 614)
    player.click(540, 630)
    table = player.reach(OwnTableScreen)
    assert [(name, len(entries)) for name, entries in table.pages] == [("event-triggered, scenario paper", 1)]
    assert "3.8 ± 0.7" in player.texts()


def test_the_menu_offers_three_ways_and_the_papers_round_is_one_key_off(player):
    player.session().menu()
    texts = player.texts()
    assert all(words in texts for words in ("Play", "Challenges", "Highway", "Options", "as in the paper"))
    assert not any(words in texts for words in ("Controller", "Scenario", "Guard", "table-1"))
    player.tap("o", "down", "right", "down", "right", "down", "left", "down", "right", "escape")
    assert "your options: closing-door, anticipating, table-1, guard, guardian" in player.texts()
    player.tap("o", "down", "right", "return", "escape", "return")
    driven = player.reach(ResultScreen).driven
    assert (driven.spec.settings, driven.spec.controller.label) == (load_settings((), SHORT), "event-triggered")
    player.tap("c")
    player.reach(ChallengesScreen)


def test_no_number_of_escapes_quits_without_an_answer(player):
    player.session().menu()
    for _ in range(3):
        player.tap("escape")
    assert "Quit safemerge?" in player.texts()
    player.click(200, 450)  # on Play, which the question covers
    assert (type(player.screen), "Quit safemerge?" in player.texts()) == (MenuScreen, False)
    player.tap("escape", "return")
    assert player.screen is None


def test_the_controls_are_on_screen_from_the_first_frame(player):
    player.session().drive()
    assert "↑ gas ↓ brake ← → steer" in player.texts()


def test_a_live_round_with_pauses_and_uneven_frames_verifies_exactly(player):
    player.session({"manoeuvre.time_limit": 4, "scenario.human.x": -100}).drive()
    running = player.driving()
    player.key("up", True)
    time.sleep(0.15)
    player.key("d", True)
    player.tap("space")
    assert "Paused" in player.texts()
    player.tap("space")
    player.reach(ResultScreen)
    log = read_log(running.path)
    assert log.frames[-1].device_input == DeviceInput(1.0, 0.0, -1.0)
    assert log.result.devices == ("keyboard",)
    assert verify(log).message.endswith("largest difference 0")


def test_the_frame_rate_cannot_change_a_drive(player):
    logs = []
    for rate in (30, 60, 144):
        player.key("up", True)
        player.session({"manoeuvre.time_limit": 0.4}).drive()
        wait_for(lambda: isinstance(player.screen, ResultScreen), lambda: (player.frame(), time.sleep(1 / rate)))  # noqa: B023
        logs.append(read_log(player.screen.driven.log).frames)
    assert logs[0] == logs[1] == logs[2]


def test_restarting_and_leaving_keep_the_logs_and_leave_no_thread(player):
    before = threading.active_count()
    player.session(LONG).drive()
    first = player.driving()
    player.tap("r")
    second = player.driving()
    player.tap("escape")
    assert [read_log(each.path).result.outcome for each in (first, second)] == ["interrupted"] * 2
    wait_for(lambda: threading.active_count() <= before)


def test_losing_the_focus_releases_the_keys_and_pauses(player):
    player.session(LONG).drive()
    player.key("w", True)
    player.driving()
    player.post(pygame.WINDOWFOCUSLOST)
    assert player.screen.paused
    assert player.screen.thread.input == HANDS_OFF


def test_a_failure_in_the_thread_is_shown(player):
    class Broken:
        def __init__(self, _):
            pass

        def control(self, scene):
            raise ValueError("no idea")

    player.session(controller=Broken).drive()
    player.reach(ResultScreen)
    assert "Broken raised ValueError: no idea" in player.texts()
    assert player.app.errors


def test_a_stalled_controller_is_announced_and_the_window_still_closes(player, monkeypatch):
    monkeypatch.setattr(realtime, "_STALL", 0.1)
    released = threading.Event()

    class Stuck:
        def __init__(self, _):
            pass

        def control(self, scene):
            released.wait()

    player.session(controller=Stuck).drive()
    player.until(lambda: "has stalled" in player.texts())
    player.post(pygame.QUIT)
    released.set()
    assert player.screen is None


def test_a_folder_that_cannot_be_written_is_shown_and_the_drive_goes_on(player, tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    player.folder.touch()
    player.session().drive()
    player.until(lambda: "Not recording" in player.texts())
    assert read_log(player.reach(ResultScreen).driven.log).result.outcome == "aborted"


def test_only_the_main_thread_calls_pygame(player):
    calls = set()

    def watch(frame, event, argument):
        owner = getattr(argument, "__module__", None) or type(getattr(argument, "__self__", None)).__module__
        calls.add(owner if event == "c_call" else frame.f_globals["__name__"])

    threading.setprofile(watch)
    try:
        player.session({"manoeuvre.time_limit": 0.1}).drive()
        player.reach(ResultScreen)
    finally:
        threading.setprofile(None)
    assert "game.sim.episode" in calls
    assert not [name for name in calls if str(name).startswith(("pygame", "game.ui.drawing"))]


def test_with_no_audio_device_it_plays_silently(player, monkeypatch):
    monkeypatch.setenv("SDL_AUDIODRIVER", "no-such-driver")
    player.session().drive()
    assert player.reach(ResultScreen).driven.error is None
    assert pygame.mixer.get_init() is None


def test_the_engine_sounds_until_it_is_muted(player):
    player.session(LONG).drive()
    player.driving()
    assert pygame.mixer.Channel(0).get_busy() or pygame.mixer.Channel(1).get_busy()
    player.tap("m")
    player.until(lambda: not pygame.mixer.get_busy())


def test_menu_choices_are_remembered_but_never_reach_a_scripted_run(player, cli):
    player.session().menu()
    player.tap("o", "right", "down", "right", "down", "right", "m")
    session = Session(App(), spec(None, overrides=SHORT), player.folder, None, None, settings_with(SHORT))
    session.recall(scenario=True)
    assert (session.choices.spec.role, session.choices.spec.controller.label) == ("aggressive", "anticipating")
    assert (session.choices.scenario, session.app.sound.muted) == ("closing-door", True)

    stored = preferences_file().read_bytes()
    assert cli("play", "--driver", "steady", "--set", "manoeuvre.time_limit=0.1", "--out", player.folder).status == 0
    header = read_log(next(player.folder.glob("*.jsonl"))).header
    assert (header.controller, header.settings["scenario"]["name"]) == ("event-triggered", "paper")
    assert preferences_file().read_bytes() == stored
    player.app = App()


@pytest.mark.parametrize("content", ["{", json.dumps({"version": 2, "muted": True})])
def test_preferences_that_cannot_be_read_are_kept_aside(player, content):
    preferences_file().parent.mkdir(parents=True)
    preferences_file().write_text(content)
    assert not App().preferences.muted
    assert preferences_file().with_name("preferences.json.unread-1").read_text() == content


def test_tab_switches_the_overlays_off_but_never_the_notices(player):
    player.session(LONG | {"sensing.delay": 0.1}).drive()
    player.driving()
    assert "BARRIERS" not in player.texts()
    player.tap("tab")
    assert "BARRIERS" in player.texts()
    player.tap("tab")
    texts = player.texts()
    assert "BARRIERS" not in texts
    assert "b_CH" not in texts
    assert "Outside the guarantee" in texts
    assert isinstance(player.screen, DriveScreen)
    assert np.ptp(pygame.surfarray.array3d(pygame.display.get_surface())) > 200
