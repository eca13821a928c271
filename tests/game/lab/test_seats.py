"""Studies with the participant in C, and with a pair."""

import csv
import json

import pytest
import virtual_pad as v

from game.lab.report.digest import digest_all
from game.lab.report.page import page
from game.lab.report.pools import pools_of
from game.lab.report.tidy import tidy_csv
from game.lab.study.enrolment import enrolled
from game.lab.study.protocol import load_protocol
from game.lab.study.request import Request
from game.lab.study.sitting import Sitting
from game.lab.workers import Workers
from game.records.listing import find_logs
from game.records.reader import read_log
from game.records.verify import verify
from game.ui.screens.drive import DriveScreen
from game.ui.screens.joining import JoiningScreen
from game.ui.screens.message import MessageScreen
from game.ui.screens.rating import RatingScreen

BRIEF = "ending: 0.01, questions: [{name: safe, text: Safe}], settings: {manoeuvre.time_limit: 0.4}"
BRIEFS = {"merger": "Get in. Mind your ellipse.", "free": "As you like.", "aggressive": "Speed up."}


@pytest.fixture
def protocol(tmp_path):
    def write(keys):
        (path := tmp_path / "mine.yaml").write_text(f"{{{keys}, {BRIEF}}}")
        return path

    return write


def design(path):
    return Request(*load_protocol(str(path)), {}, (), None, {}, None, BRIEFS).design()


def table(folder):
    digests = digest_all(find_logs([folder]), Workers(1))
    pools = pools_of(digests.rounds)
    return list(csv.DictReader(tidy_csv(digests, pools).splitlines())), digests, pools


def columns(rows, *names):
    return [tuple(row[name] for name in names) for row in rows]


def test_a_participant_in_c_is_measured_and_is_never_told_how_h_drives(player, protocol, tmp_path):
    seen = []
    study = design(protocol("as: merger, conditions: {roles: [aggressive]}, overlays: [warning]"))
    with enrolled(study, tmp_path / "s", "p", scripted=False) as participant:
        Sitting(player.app, participant).advance()
        while screen := player.screen:
            seen.append(player.texts())
            if isinstance(screen, MessageScreen | RatingScreen):
                player.tap("3", "return")
                player.key("down", isinstance(player.screen, DriveScreen))
    assert "You drive C, the green car. Get in." in " ".join(seen)
    assert not [word for word in ("aggressive", "Speed up", "ellipse", "red car") if word in " ".join(seen)]
    (row,), _, (pool,) = table(tmp_path / "s")
    assert columns([row], "scripted", "participant", "seat", "driver", "device", "merger_device", "rating_safe") == [
        ("0", "p", "C", "aggressive", "scripted", "keyboard", "3")
    ]
    assert (float(row["merger_driver_brake_onset"]) < 0.1, row["driver_brake_onset"]) == (True, "")
    assert (pool.title.startswith("1. People in C,"), pool.seats) == (True, ["C"])
    assert verify(read_log(participant.folder / "round-001.jsonl")).agrees


def test_a_pair_changes_seats_and_each_answers_alone_on_their_own_pad(player, protocol, tmp_path):
    bobs, anns = player.plug(), player.plug()  # As is usual, the second is that of whoever begins in C.
    pads, answers, asked = {"ann": anns, "bob": bobs}, iter([1, 2, 3, 0]), []
    study = design(protocol("as: both, conditions: {views: [chase]}"))
    with enrolled(study, tmp_path / "s", "ann", "bob", scripted=False) as participant:
        Sitting(player.app, participant).advance()
        while screen := player.screen:
            text = player.texts()
            if isinstance(screen, JoiningScreen):
                player.push(anns, v.A)
                player.push(bobs, v.A, v.START)
            elif isinstance(screen, DriveScreen):
                player.move(anns, v.LEFT_TRIGGER, -1.0, 1.0)
                player.until(lambda: player.screen is not screen)
                player.move(anns, v.LEFT_TRIGGER, -1.0)
            elif isinstance(screen, RatingScreen):
                name, other = ("ann", "bob") if "For ann alone" in text else ("bob", "ann")
                assert not [word for word in ("[", "revious") if word in text]  # Nothing of the other's answer
                player.push(pads[other], v.DPAD_RIGHT, v.A)
                assert (player.screen, "[" in player.texts()) == (screen, False)
                player.push(pads[name], *[v.DPAD_RIGHT] * (1 + next(answers)), v.A)
                asked.append(name)
            elif isinstance(screen, MessageScreen):
                player.push(anns, v.A)
    assert asked == ["ann", "bob", "bob", "ann"]
    rows, digests, pools = table(tmp_path / "s")
    assert columns(rows, "step", "pair", "participant", "seat", "rating_safe", "view") == [
        ("1", "ann+bob", "bob", "H", "6", "chase"),
        ("1", "ann+bob", "ann", "C", "5", "chase"),
        ("2", "ann+bob", "ann", "H", "4", "chase"),
        ("2", "ann+bob", "bob", "C", "7", "chase"),
    ]
    braked = [(bool(row["merger_driver_brake_onset"]), bool(row["driver_brake_onset"])) for row in rows[::2]]
    assert braked == [(True, False), (False, True)]
    html = page(digests, pools).replace("</td><td>", "|")
    for words in ("people|2|2|", "free|person|2|0|0|2|", "safe, in C: Safe (1 to 7, after a round)|free|person|1|6.00"):
        assert words in html
    assert all(verify(read_log(each.path)).agrees for each in digests.rounds)


def test_a_pair_resumes_with_whoever_has_not_answered(player, protocol, tmp_path):
    study = design(protocol("as: both, conditions: {}"))
    for names, due in ((("ann", "bob"), "ann"), (("bob", "ann"), "bob")):
        with enrolled(study, tmp_path / "s", *names, scripted=False) as participant:
            participant.done.add(1)
            Sitting(player.app, participant).advance()
            player.tap("return", "return", "return")
            assert f"For {due} alone" in player.texts()
            player.tap("2", "return")
    ratings = json.loads((tmp_path / "s/participants/ann+bob/participant.json").read_text())["ratings"]
    assert columns(ratings, "step", "seat", "by") == [(1, "C", "ann"), (1, "H", "bob")]


def test_pilots_of_the_bundled_pair_are_counterbalanced_for_seats(cli, tmp_path):
    def pilot(*flags):
        return cli("study", "pair", "--driver", "role", "--set", "manoeuvre.time_limit=0.1", "--out", tmp_path, *flags)

    assert "a+b: 8 of 8" in pilot("--participant", "a", "--with", "b").out
    assert pilot("--participant", "c").status == 0
    rows = [row for row in table(tmp_path)[0] if row["seat"] == "C"]
    assert [row["participant"] for row in rows] == [*"abaaabbb", "c-2", "c", *["c-2"] * 3, *"ccc"]
    assert {row["scripted"] for row in rows} == {"1"}
    assert columns(rows[2:5], "seed") == columns(rows[5:8], "seed")
    pilot("--participant", "d", "--with", "b").refused("'b' is already in the pair 'a+b'")
    pilot("--participant", "d", "--with", "B").refused("only by case")
    pilot("--participant", "d", "--with", "D").refused("--with", "first person's ID")
    pilot("--participant", "d", "--with", "../e").refused("--with", "cannot be an ID")


@pytest.mark.parametrize(
    ("keys", "flags", "cause"),
    [
        ("as: both, conditions: {}", (), "--with ID"),
        ("conditions: {}", ("--with", "b"), "for one person"),
        ("as: merger, conditions: {}", ("--controller", "idm"), "a person drives C"),
        ("as: merger, conditions: {scenarios: [highway]}", (), "is endless"),
        ("as: both, conditions: {}", ("--with", "b", "--set", "scenario.human=absent"), "has no H"),
        ("as: both, conditions: {}, layout: panels", ("--with", "b"), "in H alone"),
    ],
)
def test_seats_that_cannot_be_filled_are_refused_before_anything_is_stored(cli, protocol, tmp_path, keys, flags, cause):
    cli("study", protocol(keys), "--participant", "a", "--out", tmp_path / "s", *flags).refused(cause)
    assert not (tmp_path / "s").exists()
