import json
import shutil
from collections import Counter
from datetime import datetime
from itertools import pairwise

import pytest
import virtual_pad as v
from drives import FIXTURES

from game.lab.study.design import balanced_order
from game.lab.study.enrolment import enrolled
from game.lab.study.protocol import load_protocol
from game.lab.study.request import Request
from game.lab.study.sitting import Sitting
from game.records.listing import list_logs
from game.ui.drawing.picture import BRIEFS
from game.ui.screen import Command
from game.ui.screens import rating
from game.ui.screens.drive import DriveScreen
from game.ui.screens.message import MessageScreen
from game.ui.screens.rating import RatingScreen

PROTOCOL = """
conditions: {roles: [aggressive], controllers: [event-triggered, anticipating]}
repeats: 2
practice: 1
blind: true
ending: 0
breaks: {every: 1}
settings: {manoeuvre: {time_limit: 0.3}}
questions:
  - {name: safe, text: "How safe?"}
  - {name: like, text: "How nice?", after: block, high: 5}
"""


@pytest.fixture
def protocol(tmp_path):
    path = tmp_path / "mine.yaml"
    path.write_text(PROTOCOL)
    return path


@pytest.fixture
def pilot(cli, protocol, tmp_path):
    return lambda name, *more: cli(
        "study", protocol, "--participant", name, "--driver", "role", "--out", tmp_path / "s", *more
    )


def headers(folder):
    return [entry.header for entry in sorted(list_logs(folder), key=lambda entry: entry.path.stem)]


@pytest.mark.parametrize("count", range(1, 9))
def test_the_latin_square_balances_places_and_successors(count):
    orders = [balanced_order(count, number + 1) for number in range(count * (1 + count % 2))]
    assert all(sorted(order) == list(range(count)) for order in orders)
    places = Counter(pair for order in orders for pair in enumerate(order))
    successors = Counter(pair for order in orders for pair in pairwise(order))
    assert (len(places), len(set(places.values()))) == (count * count, 1)
    assert (len(successors), len(set(successors.values()))) == (count * (count - 1), min(count - 1, 1))


def test_the_bundled_protocols():
    paper, blind = (load_protocol(name)[0] for name in ("paper", "blind-comparison"))
    assert (paper.conditions.roles, paper.repeats) == (("aggressive", "hesitant", "conservative"), 10)
    assert (blind.blind, len(blind.conditions.controllers)) == (True, 2)


def test_pilots_are_counterbalanced_paired_and_marked_as_scripted(pilot, tmp_path):
    assert pilot("007").status == pilot("7").status == 0
    first, second = (headers(tmp_path / "s/pilot/participants" / name) for name in ("007", "7"))
    assert [each.controller for each in first] == ["event-triggered"] * 3 + ["anticipating"] * 2
    assert [each.controller for each in second] == ["anticipating"] * 3 + ["event-triggered"] * 2
    assert [each.seed for each in first] == [10000, 10001, 10002, 10001, 10002]
    assert [each.study.practice for each in first] == [True, False, False, False, False]
    assert {(each.study.participant, each.driver, each.device) for each in first} == {("007", "aggressive", "scripted")}
    assert not (tmp_path / "s" / "participants").exists()


def test_views_are_counterbalanced_on_the_same_seeds_and_each_is_practised(pilot, protocol, tmp_path):
    protocol.write_text("{conditions: {views: [top, driver]}, practice: 2, settings: {manoeuvre.time_limit: 0.1}}")
    for name, views in (("a", ["top", "driver"]), ("b", ["driver", "top"])):
        pilot(name)
        rounds = headers(tmp_path / "s/pilot/participants" / name)
        assert ([each.view for each in rounds], rounds[2].seed) == (views * 2, rounds[3].seed)


def test_a_study_resumes_at_the_unfinished_round_and_overwrites_nothing(pilot, tmp_path):
    pilot("a")
    folder = tmp_path / "s/pilot/participants/a"
    (folder / "round-005.jsonl").unlink()
    cut = folder / "round-004.jsonl"
    cut.write_bytes(cut.read_bytes()[:9000])
    before = {path: path.read_bytes() for path in folder.glob("*.jsonl")}
    assert "5 of 5" in pilot("a").out
    assert {path: path.read_bytes() for path in before} == before
    assert {path.name for path in folder.glob("*.jsonl") if path not in before} == {
        "round-004-2.jsonl",
        "round-005.jsonl",
    }


def test_a_changed_protocol_is_refused_saying_what_changed_but_a_comment_is_no_change(pilot, protocol):
    pilot("a")
    protocol.write_bytes(("# a note\n" + PROTOCOL).replace("\n", "\r\n").encode("utf-16"))
    assert pilot("a").status == 0
    pilot("b", "--set", "safety.gain=4").refused("safety.gain was '5.0', now '4.0'")
    protocol.write_text(PROTOCOL.replace("repeats: 2", "repeats: 3"))
    pilot("a").refused("repeats was '2', now '3'")


@pytest.mark.parametrize("name", ["../x", "a/b", "a\\b", "..", "", "nul", "=1+1", "x" * 41, "a\n"])
def test_an_id_cannot_escape_or_break_the_folder(pilot, tmp_path, name):
    pilot(name).refused("cannot be an ID")
    assert not (tmp_path / "s").exists()


def test_a_study_whose_files_were_moved_is_refused_and_nothing_is_overwritten(pilot, tmp_path):
    pilot("007")
    folder = tmp_path / "s/pilot/participants"
    (folder / "007").rename(folder / "008")
    pilot("008").refused("holds participant '007'")
    (folder / "008").rename(folder / "007")
    (folder / "007/participant.json").rename(tmp_path / "kept")
    pilot("007").refused("participant.json is missing")
    (tmp_path / "kept").rename(folder / "007/participant.json")
    (folder.parent / "study.json").unlink()
    pilot("009").refused("study.json is missing")


def test_a_plugin_can_be_a_condition_but_cannot_be_edited_part_way(pilot, protocol, tmp_path):
    protocol.write_text(PROTOCOL.replace("anticipating", "mine.py:Mine"))
    (tmp_path / "mine.py").write_text("from controllers import TimeDriven as Mine")
    named = ("--controller", tmp_path / "mine.py:Mine")
    assert "5 of 5" in pilot("a", *named).out
    pilot("b", *named, *named).refused("two are called")
    (tmp_path / "mine.py").write_text("from controllers import Anticipating as Mine")
    pilot("b", *named).refused("the code of mine.py:Mine was edited")


@pytest.mark.parametrize(("scale", "answers"), [(range(10), [0]), (range(11), [])])
@pytest.mark.parametrize("keys", [("1", "0"), ("kp_1", "kp_0")])
def test_digits_answer_only_on_a_scale_of_single_digits(player, scale, answers, keys):
    given = []
    player.app.show(
        RatingScreen(player.app, "How much?", scale, ("", ""), lambda value, _: given.append(value), (0, 1))
    )
    player.frame()
    player.tap(*keys, "return")
    assert given == answers


def test_ids_that_some_disks_would_mix_up_are_refused(pilot):
    pilot("Ann")
    pilot("ann").refused("only by case")


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("repeats", "repaets", "did you mean 'repeats'"),
        ("[aggressive]", "[agressive]", "did you mean 'aggressive'"),
        ("anticipating", "mine.py:Mine", "add --controller"),
        ("anticipating", "event-triggered", "appears twice"),
        ("high: 5", "high: 1", "a scale of 2 to 11"),
        ("How safe?", "Was anticipating safe?", "names the controller"),
        ("time_limit", "timelimit", "did you mean 'time_limit'"),
        ("repeats: 2", "repeats: 0", "from 1 to 1000"),
        ("repeats: 2", "as: merger", "a person drives C"),
        ("repeats: 2", "as: pair", "as: 'pair' is unknown"),
        ("]}\nrepeats: 2", "], views: [top, chase]}\nview: driver", "names the views already"),
        ("]}\nrepeats: 2", "], views: [top, chase]}\nlayout: panels", "from the top"),
    ],
)
def test_a_wrong_protocol_is_refused_before_anything_is_stored(pilot, protocol, tmp_path, old, new, cause):
    protocol.write_text(PROTOCOL.replace(old, new))
    pilot("a").refused(cause)
    assert not (tmp_path / "s").exists()


def design(path, briefs=BRIEFS, overrides=None):
    return Request(*load_protocol(str(path)), {}, (), None, overrides or {}, None, briefs).design()


def test_a_participant_needs_only_the_pad_and_never_sees_the_controller(player, protocol, tmp_path):
    pad, seen = player.plug(), []
    with enrolled(design(protocol), tmp_path / "s", "p1", scripted=False) as participant:
        Sitting(player.app, participant).advance()
        while screen := player.screen:
            seen.append(player.texts())
            if isinstance(screen, DriveScreen):
                player.push(pad, v.Y)  # Elsewhere that restarts.
                player.until(lambda: seen.append(player.texts()) or player.screen is not screen)
            elif isinstance(screen, RatingScreen):
                player.push(pad, v.A)
                assert player.screen is screen
                player.push(pad, v.DPAD_RIGHT, v.DPAD_RIGHT, v.A)
            else:
                player.push(pad, v.A)
    everything = " ".join(seen)
    for shown in (
        "Welcome",
        "Practice 1 of 1",
        "Take a break",
        "Block 2 of 2, round 2 of 2",
        "4 of 5 rounds done",
        "All done",
    ):
        assert shown in everything
    for hidden in ("anticipating", "event-triggered", "chosen gap", "C's gap", "restart"):
        assert hidden not in everything
    assert [entry.outcome for entry in list_logs(participant.folder)] == ["aborted"] * 5
    ratings = json.loads((participant.folder / "participant.json").read_text())["ratings"]
    expected = [(2, "safe", 5), (3, "safe", 5), (3, "like", 4), (4, "safe", 5), (5, "safe", 5), (5, "like", 4)]
    assert [(each["step"], each["question"], each["value"]) for each in ratings] == expected


def test_a_round_that_is_quit_is_kept_and_repeated_and_a_missed_question_is_asked(player, protocol, tmp_path):
    protocol.write_text(PROTOCOL.replace("practice: 1", "practice: 0"))
    study = design(protocol, overrides={"manoeuvre.time_limit": "4"})
    for ending in ("in the round", "at the question", "at once"):
        with enrolled(study, tmp_path / "s", "p1", scripted=False) as participant:
            Sitting(player.app, participant).advance()
            player.tap("return")
            if ending == "at once":
                assert player.screen.question == "How safe?"
                break
            assert ("was interrupted" in player.texts()) == (ending == "at the question")
            player.tap("return")
            if ending == "in the round":
                player.driving()
                player.tap("escape")
            else:
                player.reach(RatingScreen)
            player.tap("escape")
            assert player.screen is None
    assert [(entry.header.study.step, entry.outcome) for entry in list_logs(participant.folder)] == [
        (1, "aborted"),
        (1, "interrupted"),
    ]


@pytest.fixture(params=["keyboard", "pad", "mouse"])
def go_back(request, player):
    """Press the way back, which a mouse finds at the point given."""
    pad = player.plug()
    return {
        "keyboard": lambda *_: player.tap("backspace"),
        "pad": lambda *_: player.push(pad, v.B),
        "mouse": player.click,
    }[request.param]


def test_instructions_can_be_turned_back_but_not_past_their_first_page(player, go_back):
    text = "\n".join(f"line{number}." for number in range(24))
    player.app.show(MessageScreen(player.app, "Welcome", text, Command("go on", (), player.app.quit), player.app.quit))
    assert "previous" not in player.texts().lower()
    player.tap("return")
    assert "line12." in player.texts()
    for _ in range(2):
        go_back(990, 626)
        assert "line0." in player.texts()


def test_an_answer_is_timed_and_can_be_replaced_within_its_round(player, go_back, protocol, tmp_path, monkeypatch):
    protocol.write_text(PROTOCOL.replace("practice: 1", "practice: 0").replace("after: block, ", ""))
    clock, began = [100.0], datetime.now().astimezone().replace(microsecond=0)
    monkeypatch.setattr(rating, "perf_counter", lambda: clock[0])

    def answer(seconds, *keys):
        clock[0] += seconds
        player.tap(*keys, "return")

    with enrolled(design(protocol), tmp_path / "s", "p1", scripted=False) as participant:
        participant.done.add(1)
        Sitting(player.app, participant).advance()
        player.tap("return")
        go_back(300, 584)
        assert player.screen.question == "How safe?"
        answer(4.5, "2")
        go_back(300, 584)
        assert "[ 2 ]" in player.texts()
        answer(1.25, "6")
        go_back(300, 584)
        answer(9.0)  # The same again.
        answer(2.0, "3")
        go_back(300, 584)
        assert "round 2 of 2" in player.texts()
    safe, like = json.loads((participant.folder / "participant.json").read_text())["ratings"]
    (first,) = safe["replaced"]
    assert [(each["value"], each["seconds"]) for each in (first, safe, like)] == [(2, 4.5), (6, 1.25), (3, 2.0)]
    times = [began, *(datetime.fromisoformat(each["answered"]) for each in (first, safe, like))]
    assert times == sorted(times)
    assert like["replaced"] == []


def test_one_participant_cannot_run_twice_at_once(pilot, protocol, tmp_path):
    with enrolled(design(protocol, {}), tmp_path / "s/pilot", "a", scripted=True):
        pilot("a").refused("already running")


def test_a_version_1_study_resumes(cli, tmp_path):
    folder = shutil.copytree(FIXTURES / "study-1", tmp_path / "study")
    done = cli("study", folder / "protocol.yaml", "--participant", "007", "--driver", "role", "--out", folder)
    assert "2 of 2" in done.out
    assert [each.seed for each in headers(folder)] == [10000, 10001]


@pytest.mark.parametrize("name", ["कविता", "สมศักดิ์", "ශ්\u200dරී", "علی\u200cرضا", "བཀྲ་ཤིས", "Gal·la", "தமிழ்"])
def test_an_id_and_a_questions_name_can_be_in_any_script(pilot, protocol, tmp_path, name):
    protocol.write_text(PROTOCOL.replace("name: safe", f"name: {name}").replace("repeats: 2", "repeats: 1"), "utf-8")
    assert pilot(name).status == 0
    assert {header.study.participant for header in headers(tmp_path / "s" / "pilot" / "participants" / name)} == {name}


def test_ids_that_would_look_alike_or_like_nothing_are_refused(pilot):
    assert pilot("ab").status == 0
    pilot("a\u200db").refused("invisible")
    for name in ("\u200d", "\u093e", "a\u202eb"):
        pilot(name).refused("cannot be an ID")


def test_a_studys_folder_keeps_its_vowel_signs_unless_it_was_begun_without(cli, protocol, home):
    protocol.write_text(f"name: कविता{PROTOCOL}", "utf-8")
    command = "study", protocol, "--participant", "p", "--driver", "role"
    assert cli(*command).status == 0
    (home / "studies" / "कविता").rename(home / "studies" / "कव-त-")
    assert "already finished" in cli(*command).err
