import json
import shutil
from dataclasses import replace

import pygame
import pytest
import virtual_pad as v
from drives import drive, hands, spec
from player import settings_with
from released import HOME_2

from game.drivers.steering import DeviceInput
from game.play.challenges import bundled_challenges, load_challenge
from game.play.goals import Goal
from game.records.reader import read_log
from game.records.verify import verify
from game.ui import theme
from game.ui.app import App
from game.ui.bests import Best, Bests, bests_file
from game.ui.canvas import Canvas
from game.ui.challenging import shortfall
from game.ui.drawing.briefing import draw_briefing
from game.ui.drawing.notices import closing_warning, safety_notices
from game.ui.drawing.sheet import ROAD
from game.ui.drawing.track import Track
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
    assert all(words in player.texts() for words in ("Gold: your lowest speed was", "A new best", "Next: Me first"))
    assert not any(words in player.texts() for words in ("Press it.", "Brakes work."))
    player.key("down", False)
    player.tap("r")
    second = player.reach(ResultScreen).driven
    assert (second.result.medal, second.picture.ghost) == (None, first.track)
    assert f"Your best: {first.result.score} m/s" in player.texts()
    assert all(words in player.texts() for words in ("No medal: your lowest", "from bronze.", "Try this: Press it."))
    player.tap("tab")
    assert all(words in player.texts() for words in ("C never got in", "m from the middle of its", "Brakes work."))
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


def test_the_list_works_by_keyboard_pad_and_mouse(player, monkeypatch):
    player.session().menu()
    player.tap("c", "down")
    assert player.reach(ChallengesScreen).chosen.name == "second-thoughts"
    player.tap("escape")
    pad = player.plug()
    player.push(pad, v.DPAD_RIGHT, v.A, DPAD_UP)
    assert player.screen.chosen.name == "beat-the-margin"
    player.click(200, 180)
    chosen = player.screen.chosen
    monkeypatch.setattr("game.ui.screens.drive._BEAT", 600)  # The brief is shown during the countdown.
    player.click(600, 625)
    player.reach(DriveScreen)
    assert chosen.name != "beat-the-margin"
    player.until(lambda: chosen.brief[:30] in player.texts())


def test_a_scenario_brings_its_own_settings_and_takes_them_away_again(player):
    session = player.session({"safety.gain": 2})
    choices, plain = session.choices, session.choices.spec.settings
    session.options()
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
    assert "and you got inside CAV 1's safety ellipse." in player.texts()
    player.tap("tab")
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
        "a hair from gold",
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
    kept = [[run.score for run in Bests().runs(f"{table}, rule 2")] for table in ("guardian", "unaided")]
    assert kept == [[driven.result.score], []]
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
    assert f"You pulled over after 0.0 km, with {result.score:.0f} points." in player.texts()
    player.tap("tab")
    assert all(words in player.texts() for words in (f"{result.score:.0f} for 0.0", "0 for merges and your role"))


def test_the_highways_choices_and_free_plays_never_leak_into_each_other(player):
    def chosen():
        session = Session(App(), spec(None), player.folder, 0, None, settings_with({}))
        session.recall(scenario=True)
        both = session.choices.spec, session.choices.highway_spec
        return [(each.role, each.settings.guard.enabled, each.settings.guard.guardian) for each in both]

    session = Session(player.app, spec(None), player.folder, 0, None, settings_with({}))
    session.recall(scenario=True)
    session.menu()
    player.tap("h", "right", "down", "down", "right", "right", "escape")
    assert (session.choices.spec.role, session.choices.spec.settings.guard.guardian) == ("aggressive", False)
    player.tap("o", "down", "down", "down", "right")
    assert chosen() == [("aggressive", True, False), ("hesitant", False, True)]
    player.app = App()


def test_bests_under_the_old_rules_are_kept_and_marked(player, home, cli):
    shutil.copytree(HOME_2, home, dirs_exist_ok=True)
    changed = replace(load_challenge("after-you"), fingerprint="new")
    stored = json.loads(bests_file().read_text())
    stored["challenges"]["zip, idm, 0123456789ab"] = {"score": 16.81}  # with no ghost
    bests_file().write_text(json.dumps(stored))
    bests = Bests()
    assert (bests.of(changed), bests.earlier_words(changed)) == (None, "old rules: 3.43 s gold")
    assert bests.earlier_words(load_challenge("after-you")) == ""
    assert "- (old rules: 16.81)" in cli("challenges").out
    bests.offer(changed, Best(score=5.0), None, None)
    assert (Bests().of(changed).score, Bests().earlier_words(changed)) == (5.0, "old rules: 3.43 s gold")

    Session(player.app, spec(None), player.folder, 0, None, settings_with({})).menu()
    player.tap("c")
    assert "old rules: 16.81" in player.texts()
    player.tap("escape", "h")
    assert all(f"old rules, where your best was {score}" in player.texts() for score in (15, 23))


def test_after_a_gold_confirming_leads_to_the_next_challenge(player, own):
    player.key("down", True)
    player.session().challenges.begin_with(own)
    player.reach(ResultScreen)
    player.key("down", False)
    player.tap("return")
    assert player.reach(ChallengesScreen).chosen.name == "me-first"


@pytest.mark.parametrize(
    ("name", "alarms"),
    [("after-you", 3), ("near-as-you-can", 2), ("old-news", 1), ("crash-test", 1), ("no-answer", 0)],
)
def test_what_a_challenge_asks_for_is_reported_and_not_warned_of(name, alarms):
    start = {"scenario.human": {"x": 100, "v": 35}, "scenario.partner": {"x": 116, "v": 25}}
    running = drive(hands(DeviceInput()), overrides={"manoeuvre.time_limit": 0.5, **start})
    track, dares = Track(running.settings, running.frames), load_challenge(name).goal.dares
    moment = track.at(0.5)
    closing = closing_warning(track.settings, moment.frame, track.roadway, dares=dares)
    notices = [closing, *safety_notices(track, moment, dares=dares)]
    assert all(words in each.text for each, words in zip(notices, ("CAV 1", "b_1H fell", "infeasible"), strict=True))
    assert sum(each.grave or "Brake" in each.text for each in notices) == alarms


def test_every_challenge_has_a_hint_and_a_briefing_that_hides_none_of_the_road(player):
    for challenge in bundled_challenges():
        assert challenge.hint
        canvas = Canvas(pygame.Surface((1280, 720)))
        draw_briefing(canvas, 3, challenge.brief, " · ".join(challenge.goal.conditions()), [("↑", "gas")])
        assert (pygame.surfarray.array3d(canvas.surface)[:, : int(ROAD.bottom)] == theme.BACKGROUND).all()
