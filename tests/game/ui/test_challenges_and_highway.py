import json

import pygame
import pytest
import virtual_pad as v
from drives import spec
from player import settings_with

from game.play.challenges import bundled_challenges, load_challenge
from game.play.goals import Goal
from game.records.reader import read_log
from game.records.verify import verify
from game.ui import theme
from game.ui.bests import Best, Bests, bests_file
from game.ui.canvas import Canvas
from game.ui.challenging import shortfall
from game.ui.drawing.briefing import draw_briefing
from game.ui.drawing.sheet import ROAD
from game.ui.screens.challenges import ChallengesScreen
from game.ui.screens.drive import DriveScreen
from game.ui.screens.highway import HighwayScreen
from game.ui.screens.menu import MenuScreen
from game.ui.screens.replay import ReplayScreen
from game.ui.screens.result import ResultScreen
from game.ui.session import Session

DPAD_UP = 11  # as SDL numbers it


@pytest.fixture
def own(tmp_path):
    (tmp_path / "own.yaml").write_text(
        "brief: Brake.\nlesson: Brakes work.\nhint: Press it.\nsettings: {manoeuvre.time_limit: 0.4}\n"
        "goal: {measure: lowest_speed, bronze: 27.5, silver: 27, gold: 26.5}"
    )
    return load_challenge(tmp_path / "own.yaml")


def test_a_best_is_kept_with_its_ghost_and_stays_out_of_table_one(player, own):
    session = player.session()
    player.key("down", True)
    session.challenges.begin_with(own)
    first = player.reach(ResultScreen).driven
    assert all(words in player.texts() for words in ("own: gold", "A new best", "Brakes work."))
    assert "Press it." not in player.texts()
    player.key("down", False)
    player.tap("r")
    second = player.reach(ResultScreen).driven
    assert (second.result.medal, second.picture.ghost) == (None, first.track)
    assert f"Your best: {first.result.score} m/s" in player.texts()
    assert all(
        words in player.texts()
        for words in ("C never got in", "m from the middle of its new lane", "Try this: Press it.")
    )
    assert (second.picture.title, dict(second.picture.medals)) == (
        "own",
        pytest.approx({"bronze": 1 / 3, "silver": 2 / 3, "gold": 1}),
    )
    assert verify(read_log(first.log)).agrees
    session.own_table()
    assert player.screen.pages == [("no finished rounds yet", [])]

    first.log.unlink()
    later = Bests()
    assert later.of(own).score == first.result.score
    assert later.ghost(own).frames[-1].human == first.track.frames[-1].human


@pytest.mark.parametrize("content", ["{", json.dumps({"version": 2})])
def test_bests_that_cannot_be_read_are_kept_aside(content):
    bests_file().parent.mkdir(parents=True)
    bests_file().write_text(content)
    Bests().offer_run("unaided", Best(score=1.0))
    assert bests_file().with_name("bests.json.unread-1").read_text() == content


def test_two_windows_keep_each_others_runs_and_only_the_best_five():
    windows = Bests(), Bests()
    places = [
        windows[turn % 2].offer_run("unaided", Best(score=score)) for turn, score in enumerate((3, 5, 4, 2, 6, 1))
    ]
    assert places == [1, 1, 2, 4, 1, None]
    assert [run.score for run in Bests().runs("unaided")] == [6, 5, 4, 3, 2]


def test_the_list_works_by_keyboard_pad_and_mouse(player):
    player.session().menu()
    player.tap("c", "down")
    assert player.reach(ChallengesScreen).chosen.name == "second-thoughts"
    player.tap("escape")
    pad = player.plug()
    player.push(pad, DPAD_UP, v.DPAD_RIGHT, v.A, DPAD_UP)
    assert player.screen.chosen.name == "crash-test"
    player.click(200, 180)
    player.click(600, 625)
    player.reach(DriveScreen)
    player.until(lambda: "merge time" in player.texts() and "ahead of you as soon" in player.texts())


def test_a_scenario_brings_its_own_settings_and_takes_them_away_again(player):
    session = player.session({"safety.gain": 2})
    choices, plain = session.choices, session.choices.spec.settings
    session.menu()
    seen = {}
    player.tap("down", "down")
    for _ in list(choices.scenarios):
        player.tap("right")
        seen[choices.scenario] = choices.spec.settings
    assert (seen["jam"].cav.desired_speed, seen["neck-and-neck"].cav.desired_speed) == (13, 30)
    assert {settings.safety.gain for settings in seen.values()} == {2}
    assert choices.spec.settings == plain
    player.tap("down", "left")
    assert (choices.spec.settings.guard.enabled, choices.spec.settings.guard.guardian) == (True, True)


def test_the_card_says_why_an_ellipse_broke_and_opens_the_replay_there(player):
    start = {"scenario.human": {"x": 100, "v": 35}, "scenario.partner": {"x": 116, "v": 25}}
    player.session({"manoeuvre.time_limit": 0.5, **start}).drive()
    player.reach(ResultScreen)
    assert "You closed on CAV 1 faster than it could get away" in player.texts()
    player.tap("b")
    replay = player.reach(ReplayScreen)
    player.until(lambda: not replay.playing)
    assert all(words in player.texts() for words in ("You closed on CAV 1", "UNSAFE: you are inside"))


def test_the_card_says_how_far_the_next_medal_is():
    more, less = Goal("mean_speed", 30, 31, 32), Goal("mean_speed", 10, 5, 1)
    assert [shortfall(more, score) for score in (29.78, 30, 31.999, 32)] == [
        "0.22 m/s from bronze",
        "1.00 m/s from silver",
        "A hair from gold",
        "",
    ]
    assert shortfall(less, 7) == "2.00 m/s from silver"


def test_the_card_copes_with_no_h(player):
    player.session({"manoeuvre.time_limit": 0.2, "scenario.human": "absent"}).drive()
    player.reach(ResultScreen)
    texts = player.texts()
    assert "C never got in" in texts
    assert "You drove" not in texts


def test_a_highway_run_is_scored_when_it_is_ended_and_the_guardians_are_kept_apart(player):
    Session(player.app, spec(None), player.folder, 0, None, settings_with({})).menu()
    player.tap("h", "down", "down", "right", "right", "return")
    player.driving(20)
    assert "km" in player.texts()
    player.tap("escape", "escape")
    driven = player.reach(ResultScreen).driven
    assert (driven.spec.controller.label, driven.spec.settings.guard.guardian) == ("anticipating", True)
    assert "Your best run with the guardian" in player.texts()
    assert ([run.score for run in Bests().runs("guardian")], Bests().runs("unaided")) == ([driven.result.score], [])
    assert verify(read_log(driven.log)).agrees
    player.tap("escape")
    player.reach(HighwayScreen)
    player.tap("escape")
    player.reach(MenuScreen)


def test_a_paused_run_can_be_ended_with_the_mouse_and_its_score_is_explained(player):
    Session(player.app, spec(None), player.folder, 0, None, settings_with({})).menu()
    player.tap("h", "return")
    player.driving(20)
    assert "finish in 9:5" in player.texts()
    player.tap("space")
    player.click(820, 396)
    result = player.reach(ResultScreen).driven.result
    assert all(words in player.texts() for words in (f"{result.score:.0f} for 0.0", "0 for merges and your role"))


def test_every_challenge_has_a_hint_and_a_briefing_that_hides_none_of_the_road(player):
    for challenge in bundled_challenges():
        assert challenge.hint
        canvas = Canvas(pygame.Surface((1280, 720)))
        draw_briefing(canvas, 3, challenge.brief, " · ".join(challenge.goal.conditions()), [("↑", "gas")])
        assert (pygame.surfarray.array3d(canvas.surface)[:, : int(ROAD.bottom)] == theme.BACKGROUND).all()
