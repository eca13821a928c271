"""Logs that release 0.1.0 recorded open whole, and today's code drives them as it did. Never record them again."""

import csv
import json

import pytest
from released import CSV_COLUMNS, LOGS, SUMMARY, flat, lines_of, objects

import game
from game.drivers.steering import DeviceInput
from game.records.reader import read_log
from game.records.rounds import Round, RoundSpec, Takeover
from game.sim.catalog import find_controller

# The paper's controllers must repeat these for ever. `anticipating` may be improved.
REPEATED = [
    *("event-triggered-random-start", "time-driven", "time-driven-known", "paper-config"),
    *("infeasible", "noise-and-delay", "contact", "merge"),
]
ALL = [*REPEATED, "anticipating"]


def stored(name):
    return LOGS / f"{name}.jsonl.gz"


def test_the_logs_hold_the_cases_that_they_are_named_for():
    assert game.load_log(stored("infeasible")).summary["qp_infeasible"] == 1
    assert game.load_log(stored("noise-and-delay")).summary["outside_guarantee"]
    assert game.load_log(stored("contact")).summary["contact"]["blame"] == "human"
    assert game.load_log(stored("merge")).summary["t_f"] == pytest.approx(4.57)
    assert game.load_log(stored("event-triggered-random-start"))["x_C"][0] != 20


@pytest.mark.parametrize("name", ALL)
def test_a_log_opens_and_exports_whole(cli, tmp_path, name):
    header, *ticks, summary = lines_of(stored(name))
    log = game.load_log(stored(name))
    assert header["versions"]["safemerge"] == log.header["versions"]["safemerge"] == "0.1.0"
    assert flat(header["settings"]).items() <= flat(log.header["settings"]).items()
    read = flat(json.loads(json.dumps(log.summary)))
    assert flat({key: summary[key] for key in SUMMARY}).items() <= read.items()
    assert log.events["t"].tolist() == [event[0] for tick in ticks for event in tick.get("events", ())]

    assert cli("export", stored(name), tmp_path / "round.csv").status == 0
    with (tmp_path / "round.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    for row, tick in zip(rows, ticks, strict=True):
        values = [value for key in ("C", "1", "H", "U", "u_C", "u_1", "u_H", "b") for value in tick[key]]
        assert [float(row[column]) for column in CSV_COLUMNS] == [tick["t"], *values, tick.get("feasible", True)]


@pytest.mark.parametrize("name", ALL)
def test_a_log_verifies(cli, name):
    done = cli("verify", stored(name))
    assert done.status == 0, done


@pytest.mark.parametrize("name", ALL)
def test_a_log_that_was_tampered_with_does_not(cli, tmp_path, name):
    lines = lines_of(stored(name))
    lines[10]["C"][0] += 0.001
    (tmp_path / "edited.jsonl").write_text("".join(json.dumps(line) + "\n" for line in lines), "utf-8")
    assert cli("verify", tmp_path / "edited.jsonl").status == 1


@pytest.mark.parametrize("name", ["event-triggered-random-start", "time-driven", "noise-and-delay", "infeasible"])
def test_the_same_seed_and_script_give_the_same_round(name):
    header, *_, summary = lines_of(stored(name))
    settings = game.load_settings(overrides=header["settings"])
    result = game.simulate(header["driver"], header["controller"], settings=settings, seed=header["seed"])
    assert (result.qp_solves, result.qp_infeasible) == (summary["qp_solves"], summary["qp_infeasible"])
    assert result.min_b == pytest.approx(summary["min_b"], abs=1e-4)


@pytest.mark.parametrize("name", ["event-triggered-random-start", "time-driven", "time-driven-known", "anticipating"])
def test_a_log_is_taken_over(cli, tmp_path, name):
    parent = read_log(stored(name))
    controller = find_controller(parent.header.controller)
    running = Round(
        RoundSpec(parent.settings, parent.header.seed, controller, out=tmp_path, takeover=Takeover(parent, 20))
    )
    for _ in range(10):
        running.step(DeviceInput(brake=1.0))
    running.close()
    old, new = game.load_log(stored(name)), game.load_log(running.path)
    assert new.header["parent"].items() >= {"log": stored(name).name, "tick": 20}.items()
    for column in CSV_COLUMNS if name in REPEATED else ("x_H", "y_H", "v_H"):
        assert new[column][:21] == pytest.approx(old[column][:21], abs=1e-6)
    assert new["brake"][21:].tolist() == [1.0] * 10
    assert cli("verify", running.path).status == 0


def test_a_log_drives_against_another_controller(cli, tmp_path):
    done = cli(
        "simulate", "--driver", stored("time-driven"), "--controller", "anticipating", "--json", "--out", tmp_path
    )
    (run,) = objects(done.out)
    assert (run["seed"], run["controller"]) == (2, "anticipating")
    assert game.load_log(run["log"])["x_H"] == pytest.approx(game.load_log(stored("time-driven"))["x_H"])


def test_the_logs_are_listed_and_reported(cli, tmp_path):
    listed = cli("replay", LOGS, "--list").out
    assert [name for name in ALL if stored(name).name not in listed] == []
    assert cli("report", LOGS, "--out", tmp_path / "report.html", "--jobs", 1).status == 0
    with (tmp_path / "report.csv").open(encoding="utf-8-sig") as file:
        assert sorted(row["outcome"] for row in csv.DictReader(file)) == ["aborted"] * 7 + ["ahead", "collision"]
