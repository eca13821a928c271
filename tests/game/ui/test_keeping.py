"""What a player has earned or chosen is kept, however they leave, and though a save fails."""

import os
import signal
from pathlib import Path

import pygame
import pytest
from drives import spec
from player import settings_with

from game.play.challenges import load_challenge
from game.records.reader import read_log
from game.records.rounds import Round
from game.ui.app import App
from game.ui.bests import Best, Bests
from game.ui.preferences import preferences_file
from game.ui.screens.drive import DriveScreen
from game.ui.screens.result import ResultScreen
from game.ui.session import Session


@pytest.fixture
def failing(monkeypatch):
    """No file can be saved whose ending is in this set."""
    endings, replace = set(), Path.replace

    def unless_failing(draft, path):
        if path.suffix in endings:
            raise OSError(28, "No space left on device")
        return replace(draft, path)

    monkeypatch.setattr(Path, "replace", unless_failing)
    return endings


@pytest.fixture
def own(tmp_path):
    (tmp_path / "own.yaml").write_text(
        "brief: Go.\nsettings: {manoeuvre.time_limit: 0.2}\ngoal: {measure: mean_speed, bronze: 1, silver: 2, gold: 3}"
    )
    return load_challenge(tmp_path / "own.yaml")


def highway(player):
    return Session(player.app, spec(None), player.folder, 0, None, settings_with({})).highway


def scores():
    return [run.score for run in Bests().runs("unaided, rule 2")]


@pytest.mark.parametrize("way", ["closing", "closing while paused", "ending", "a failing controller"])
def test_a_highway_run_is_kept_once_however_it_is_left(player, monkeypatch, way):
    highway(player).drive()
    running = player.driving(10)
    if way == "a failing controller":
        monkeypatch.setattr(Round, "step", lambda *_: 1 / 0)
        player.reach(ResultScreen)
    player.tap(*{"closing while paused": ["space"], "ending": ["escape", "escape"]}.get(way, []))
    player.post(pygame.QUIT)
    assert scores() == [read_log(running.path).result.score]
    assert scores()[0] > 0


@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGHUP"])
@pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")
def test_a_signal_closes_the_window_and_the_run_is_kept(player, name):
    def begin():
        highway(player).drive()
        player.driving(10)
        signal.raise_signal(number)

    number = getattr(signal, name)
    usual = signal.signal(number, signal.default_int_handler if name == "SIGINT" else signal.SIG_DFL)
    try:
        player.app.run(begin)
    except KeyboardInterrupt:
        assert name == "SIGINT"
    finally:
        signal.signal(number, usual)
        pygame.display.init()
    assert len(scores()) == 1


def test_a_run_that_never_began_is_no_run(player):
    highway(player).drive()
    player.app.quit()
    assert scores() == []


def test_a_challenge_that_ends_as_the_window_closes_is_kept(player, own):
    player.session().challenges.begin_with(own)
    player.driving(1)
    screen = player.screen
    assert isinstance(screen, DriveScreen)
    screen.thread._thread.join(5)
    player.app.quit()
    assert Bests().ghost(own)


@pytest.mark.parametrize("ending", [".json", ".ghost"])
def test_a_best_that_could_not_be_saved_is_saved_on_leaving(player, own, failing, ending):
    failing.add(ending)
    player.session().challenges.begin_with(own)
    score = player.reach(ResultScreen).driven.result.score
    assert "not saved" in player.texts()
    assert Bests().ghost(own) is None
    failing.clear()
    player.post(pygame.QUIT)
    assert Bests().of(own).score == score
    assert Bests().ghost(own)


def test_a_run_that_could_not_be_saved_joins_those_saved_since(failing):
    one, other = Bests(), Bests()
    one.offer_run("unaided, rule 2", Best(score=1))
    failing.add(".json")
    assert [one.offer_run("unaided, rule 2", Best(score=score)) for score in (9, 5)] == [1, 2]
    failing.clear()
    other.offer_run("unaided, rule 2", Best(score=7))
    assert one.offer_run("unaided, rule 2", Best(score=3)) == 4
    assert scores() == [9, 7, 5, 3, 1]


def test_a_preference_that_could_not_be_saved_is_saved_on_leaving(player, failing):
    failing.add(".json")
    player.app.toggle_mute()
    failing.clear()
    player.app.quit()
    assert App().preferences.muted


def test_preferences_that_could_not_be_read_are_not_overwritten(player, monkeypatch):
    player.app.preferences.role = "hesitant"
    player.app.remember()
    before = preferences_file().read_bytes()

    def locked(*_):
        raise PermissionError(13, "Permission denied")

    with monkeypatch.context() as patch:
        patch.setattr(Path, "open", locked)
        app = App()
    app.toggle_mute()
    assert preferences_file().read_bytes() == before
