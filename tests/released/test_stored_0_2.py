"""What release 0.2.0 stored opens whole. Never record it again."""

import csv
import json
import shutil
from math import isnan

import pytest
from released import CSV_COLUMNS, HOME_2, LOGS_2, MANUAL_2, STUDY_2, SUMMARY_2, flat, lines_of, objects

import game
from game.drivers.steering import DeviceInput
from game.play.challenges import load_challenge
from game.records.reader import read_log
from game.records.rounds import Round, RoundSpec, Takeover
from game.sim.catalog import find_controller
from game.ui.bests import Bests
from game.ui.cruising import _variant
from game.ui.preferences import Preferences, preferences_file, recalled, recalled_preferences, store

ALL = [
    *("traffic", "recorded-traffic", "idm", "contact", "anticipating", "guard", "guardian"),
    *("challenge", "highway", "highway-guardian", "interrupted", "take-over"),
]


def stored(name):
    return LOGS_2 / f"{name}.jsonl.gz"


def test_the_logs_hold_the_cases_that_they_are_named_for():
    header, *ticks, summary = lines_of(stored("highway"))
    assert (header["version"], summary["merges_tried"], sum("handover" in tick for tick in ticks)) == (2, 2, 1)
    assert lines_of(stored("recorded-traffic"))[0]["traffic"] == "synthetic.csv"
    assert lines_of(stored("highway-guardian"))[0]["settings"]["guard"]["guardian"]
    assert lines_of(stored("take-over"))[0]["parent"]["followed"]
    assert any("wish_H" in tick for tick in lines_of(stored("guardian")))
    assert lines_of(stored("guard"))[-1]["guard_time"] > 0
    assert lines_of(stored("contact"))[-1]["contact"]["cause"] == "sideswipe"
    assert lines_of(stored("challenge"))[-1]["medal"] == "bronze"
    assert lines_of(stored("interrupted"))[-1]["outcome"] == "interrupted"


@pytest.mark.parametrize("name", ALL)
def test_a_log_opens_and_exports_whole(cli, tmp_path, name):
    header, *ticks, summary = lines_of(stored(name))
    log = game.load_log(stored(name))
    assert log.header["versions"]["safemerge"] == "0.2.0"
    del header["type"]
    assert _within(header, log.header)
    assert _within({key: summary[key] for key in SUMMARY_2}, log.summary)

    assert cli("export", stored(name), tmp_path / "round.csv").status == 0
    with (tmp_path / "round.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    for row, tick in zip(rows, ticks, strict=True):
        states = [value for car in "C1HU" for value in tick[car] or [None] * 4]
        controls = [value for car in "C1H" for value in (tick[f"u_{car}"] if tick[car] else [None] * 2)]
        exported = [None if isnan(value := float(row[column])) else value for column in CSV_COLUMNS]
        assert exported == [tick["t"], *states, *controls, *tick["b"], tick.get("feasible", True)]


def _within(written, read):
    read = flat(json.loads(json.dumps(read)))
    return all(read[key] == value for key, value in flat(written).items())


@pytest.mark.parametrize("name", ALL)
def test_a_log_verifies(cli, name):
    done = cli("verify", stored(name))
    assert done.status == 0, done


@pytest.mark.parametrize("name", ALL)
def test_a_log_that_was_tampered_with_does_not(cli, tmp_path, name):
    lines = lines_of(stored(name))
    lines[30]["C"][0] += 0.01
    (tmp_path / "edited.jsonl").write_text("".join(json.dumps(line) + "\n" for line in lines), "utf-8")
    assert cli("verify", tmp_path / "edited.jsonl").status == 1


@pytest.mark.parametrize("name", ["traffic", "guard", "guardian", "challenge", "highway-guardian", "take-over"])
def test_a_log_is_taken_over(cli, tmp_path, name):
    parent = read_log(stored(name))
    header, tick = parent.header, min(len(parent.frames) - 12, 190)
    takeover, controller = Takeover(parent, tick), find_controller(header.controller)
    running = Round(
        RoundSpec(parent.settings, header.seed, controller, role=header.role, out=tmp_path, takeover=takeover)
    )
    for _ in range(10):
        running.step(DeviceInput(brake=1.0))
    running.close()
    old, new = game.load_log(stored(name)), game.load_log(running.path)
    for column in CSV_COLUMNS:
        assert new[column][: tick + 1] == pytest.approx(old[column][: tick + 1], abs=1e-6, nan_ok=True)
    done = cli("verify", running.path)
    assert done.status == 0, done


def test_the_logs_are_listed_and_reported(cli, tmp_path):
    listed = cli("replay", LOGS_2, "--list").out
    assert [name for name in ALL if stored(name).name not in listed] == []
    assert cli("report", LOGS_2, "--out", tmp_path / "report.html", "--jobs", 1).status == 0
    with (tmp_path / "report.csv").open(encoding="utf-8") as file:
        outcomes = sorted(row["outcome"] for row in csv.DictReader(file))
    assert outcomes == sorted(lines_of(stored(name))[-1]["outcome"] for name in ALL)


def test_the_bests_are_found_with_their_ghosts(cli, home):
    shutil.copytree(HOME_2, home)
    bests = Bests()
    for name, score in (("after-you", 3.43), (MANUAL_2 / "my-challenge.yaml", 0.35)):
        challenge = load_challenge(name)
        assert bests.of(challenge).score == score
        assert len(bests.ghost(challenge).frames) > 150
    assert [cli("verify", ghost).status for ghost in (home / "ghosts").iterdir()] == [0, 0]
    assert "3.43" in cli("challenges", "--json").out
    assert [run.score for table in ("unaided", "guardian") for run in bests.runs(table)] == [15, 23]
    sparse = game.load_settings(overrides={"scenario.density": 8}, scenario="highway")
    assert [run.score for run in bests.runs("unaided" + _variant(sparse))] == [15]


def test_the_preferences_are_recalled(home):
    shutil.copytree(HOME_2, home)
    written, read = json.loads(preferences_file().read_bytes()), recalled(preferences_file(), Preferences)
    assert {key: getattr(read, key) for key in written} == written


def test_the_old_default_of_all_overlays_does_not_open_the_lab_but_a_new_choice_does(home):
    shutil.copytree(HOME_2, home)
    written, read = json.loads(preferences_file().read_bytes()), recalled_preferences()
    assert written["overlays"] == "all"
    assert {key: getattr(read, key) for key in written} == written | {"overlays": "road"}
    read.overlays = "all"
    store(preferences_file(), read)
    assert recalled_preferences().overlays == "all"


@pytest.mark.parametrize("name", ["after-you-again.yaml", "my-challenge.yaml"])
def test_a_challenge_file_is_played(cli, name):
    (run,) = objects(cli("simulate", "--challenge", MANUAL_2 / name, "--driver", "conservative", "--json").out)
    assert run["score"] is not None


def test_a_study_resumes_and_is_reported(cli, tmp_path):
    folder = shutil.copytree(STUDY_2, tmp_path / "study")
    person = folder / "pilot" / "participants" / "007"
    before = {path: path.read_bytes() for path in person.iterdir()}
    done = cli("study", folder / "protocol.yaml", "--participant", "007", "--driver", "role", "--out", folder)
    assert "4 of 4" in done.out, done
    assert {path: path.read_bytes() for path in before} == before
    old, new = (lines_of(person / name)[0] for name in ("round-003.jsonl.gz", "round-004.jsonl"))
    assert _within(old["settings"], new["settings"])
    assert (new["controller"], new["seed"]) == (old["controller"], old["seed"] + 1)

    assert cli("report", folder, "--out", tmp_path / "report.html", "--jobs", 1).status == 0
    with (tmp_path / "report.csv").open(encoding="utf-8") as file:
        rows = sorted(csv.DictReader(file), key=lambda row: row["step"])
    assert [row["rating_safety"] for row in rows] == ["4", "4", "6", ""]
    assert rows[2]["answer_changes_safety"] == "1"
