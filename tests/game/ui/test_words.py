"""The words say what the player saw, and a user's own text stays as it was written."""

import pytest
from drives import spec

from game.errors import one_line
from game.lab.report.tex_text import escaped
from game.lab.spreadsheet import as_csv
from game.records.rounds import Round
from game.records.wording import abort_words, headline
from game.ui import fonts
from game.ui.screens.replay import ReplayScreen
from game.ui.screens.result import ResultScreen


@pytest.mark.parametrize(
    ("places", "words", "away"),
    [
        ([3.67], "C was in the lane, but not yet centred", "0.33"),
        ([4.302], "C was in the lane, but not yet centred", "just over 0.3"),
        ([2.95], "C was in the lane, but not yet centred", "1.05"),
        ([2.85], "Time ran out with C partly in the lane", "1.15"),
        ([3.5, 0.5], "C moved in, and then back out", "3.50"),
        ([1.0], "C never got in: the merge was aborted", "3.00"),
    ],
)
def test_an_aborted_round_is_told_by_where_c_was(places, words, away):
    running = Round(spec("steady", overrides={"manoeuvre.time_limit": 0.1}))
    result, first = running.run(), running.frames[0]
    frames = [first._replace(merger=first.merger._replace(y=y)) for y in places]
    assert headline(result, running.settings, frames) == words
    assert f"C ended {away} m from the middle" in abort_words(result, running.settings, frames)


def test_the_card_and_the_replay_do_not_blame_a_player_who_had_no_time(player):
    start = {"scenario.human": {"x": 100, "v": 35}, "scenario.partner": {"x": 112, "v": 5}}
    player.session({"manoeuvre.time_limit": 2, **start}).drive()
    assert player.reach(ResultScreen).driven.result.contact.blame == "human"
    for _ in ("front", "details"):
        card = player.texts()
        assert card.count("you had no time to react") == 1
        assert not any(words in card for words in ("your doing", "room to stop", "You closed"))
        player.tap("tab")
    player.tap("b")
    player.reach(ReplayScreen)
    assert "you had no time to react" in player.texts()


@pytest.mark.parametrize(
    "text",
    [
        "می\u200cخواهم",
        "ශ්\u200dරී",
        "👩\u200d🔬",
        "a\u00a0b",
        "山田\u3000花子",
        "co\u00adop",
        "a\u200fb",
        "ก\u200bข",
        "\U0001fae9",
    ],
)
def test_joiners_and_the_like_are_kept(text):
    assert one_line(text) == text
    assert text in as_csv(["name"], [[text]])


def test_what_would_break_or_turn_a_line_is_not():
    assert one_line("a\nb\x1bc\u2028d\u202ee\udcfff\x85g\uffffh") == "a b c d e f g h"


def test_what_shows_nothing_takes_no_room():
    for invisible in "\u200c\u200d\u200b\u00ad\u2060":
        assert fonts.width_of(f"m{invisible}m", 20, False) == fonts.width_of("mm", 20, False)
    assert escaped("m\u200dm") == "mm"
