"""Logs of rounds with traffic, closed lanes and absent roles."""

import csv
import json
import shutil

import numpy as np
import pytest
from drives import drive, spec
from worlds import NOBODY_ELSE, edit, holding, round_in, steady, world

from game import load_log
from game.drivers.steering import DeviceInput
from game.records.reader import read_log
from game.records.rounds import Round, Takeover

GUARDED = {"manoeuvre.time_limit": 1, "guard.enabled": True, "guard.guardian": True, "sensing.noise": 0.1}


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    return drive("swerving", None, 2, GUARDED, scenario="roadworks", out=tmp_path_factory.mktemp("traffic")).path


@pytest.fixture
def log(original, tmp_path):
    return shutil.copy(original, tmp_path) and tmp_path / original.name


def test_it_is_version_2_and_verifies_exactly(cli, log, short_log):
    assert [load_log(each).header["version"] for each in (log, short_log)] == [2, 1]
    assert cli("verify", log)[:2] == (0, "agrees: 100 ticks, largest difference 0\n")


@pytest.mark.parametrize(
    ("line", "change", "named"),
    [
        (31, lambda tick: tick["cars"][0].__setitem__(1, tick["cars"][0][1] + 0.01), "cars.T"),
        (31, lambda tick: tick["cars"].pop(), "cars.T"),
        (31, lambda tick: tick["cars"].append(tick["cars"][0]), "cars"),
        (31, lambda tick: tick.pop("cars"), "cars"),
        (35, lambda tick: tick.update(cars=[]), "cars"),
        (35, lambda tick: tick.update(b_traffic=9999.0), "traffic_barrier"),
        (-1, lambda summary: summary.update(min_b_traffic=9999.0), "min_b_traffic"),
        (-1, lambda summary: summary.update(guard_time=9.0), "guard_time"),
        (-1, lambda summary: summary.update(min_ttc=99.0), "min_ttc"),
    ],
)
def test_tampering_is_found(cli, log, line, change, named):
    edit(log, line, change)
    done = cli("verify", log)
    assert done.status in (1, 2)
    assert named in done.out + done.err


def test_a_takeover_keeps_the_traffic_and_verifies(cli, log, tmp_path):
    parent = read_log(log)
    running = Round(spec(None, None, 2, GUARDED, scenario="roadworks", out=tmp_path, takeover=Takeover(parent, 45)))
    while not running.finished:
        running.step(DeviceInput(brake=1.0))
    running.close()
    child = read_log(running.path)
    assert child.frames[:46] == parent.frames[:46]
    assert child.frames[-1].human != parent.frames[-1].human
    assert cli("verify", running.path).status == 0


def test_exports_hold_every_car_and_nothing_for_an_absent_one(cli, tmp_path):
    path = round_in(world(0.5, cars=[steady(70, 1, 20, length=12)], **NOBODY_ELSE), out=tmp_path).path
    for ending in ("csv", "mat", "png"):
        assert cli("export", path, tmp_path / f"a.{ending}").status == 0
    assert cli("export", path, tmp_path / "cars.csv", "--cars").status == 0
    rows = list(csv.DictReader((tmp_path / "cars.csv").read_text().splitlines()))
    assert [row["id"] for row in rows] == ["C", "T1"] * 51
    assert [float(row["x"]) for row in rows[1::2]] == pytest.approx(70 + 0.2 * np.arange(51))
    assert rows[1]["length"] == "12.0"
    columns = load_log(path)
    assert np.isnan([columns[name] for name in ("x_H", "v_1", "u_H", "phi_1", "b_CH")]).all()
    assert np.isfinite(columns["b_traffic"]).all()


def test_a_minute_with_40_cars_takes_under_10_mb(tmp_path):
    """Four seconds of it; benchmarks/scaling.py drives the whole minute."""
    cars = [{"x": 37.0 * (each // 2) - 300, "lane": 2 + each % 2, "v": 27} for each in range(40)]
    running = round_in(world(4, {"manoeuvre.run_on": 4}, lanes=4, cars=cars), driver="hesitant", out=tmp_path)
    assert running.path.stat().st_size * 60 / running.result.duration < 10e6


def test_a_log_with_no_summary_still_reports_a_violation_while_feasible(tmp_path):
    running = round_in(world(2, cars=[steady(45, 0, 18)], **NOBODY_ELSE), holding((0.0, 0.0)), out=tmp_path)
    running.path.write_text("".join(running.path.read_text().splitlines(keepends=True)[:-1]))
    cut = read_log(running.path).result
    assert (cut.outcome, cut.violation_while_feasible, running.result.violation_while_feasible) == (
        "interrupted",
        True,
        True,
    )
    assert (cut.min_b_traffic, cut.min_ttc) == pytest.approx(
        (running.result.min_b_traffic, running.result.min_ttc), abs=1e-3
    )


def test_a_report_takes_traffic_and_rounds_with_no_h(cli, log, tmp_path):
    alone = world(5, name="alone", cars=[steady(-30, 1, 25)], **NOBODY_ELSE)
    result = round_in(alone, out=tmp_path).result
    assert cli("report", tmp_path, "--out", tmp_path / "report" / "r.html").status == 0
    page = (tmp_path / "report" / "r.html").read_text("utf-8")
    assert all(words in page for words in ("scenario roadworks", "scenario alone", "<th>merged</th>"))
    assert not any(f">{word}<" in page for word in ("nan", "inf", "None"))
    rows = {row["scenario"]: row for row in csv.DictReader((tmp_path / "report" / "r.csv").read_text().splitlines())}
    assert (rows["alone"]["outcome"], rows["alone"]["min_b_CH"]) == ("merged", "")
    assert float(rows["alone"]["min_b_traffic"]) == result.min_b_traffic
    assert json.loads(log.read_text().splitlines()[-1])["guard_time"] == float(rows["roadworks"]["guard_time"])


def test_a_study_runs_in_scenarios_with_traffic_and_with_no_h(cli, tmp_path):
    (tmp_path / "alone.yaml").write_text("human: absent\ncars: [{x: -30, lane: 1, v: 25}]")
    (tmp_path / "p.yaml").write_text("conditions: {scenarios: [jam, alone.yaml]}")
    done = cli(
        "study",
        tmp_path / "p.yaml",
        "--participant",
        "1",
        "--driver",
        "steady",
        "--out",
        tmp_path / "s",
        "--set",
        "manoeuvre.time_limit=0.2",
    )
    assert done.status == 0, done
    logs = [read_log(path) for path in (tmp_path / "s").rglob("*.jsonl")]
    assert {(log.settings.scenario.name, log.result.duration) for log in logs} == {("jam", 0.2), ("alone", 0.2)}
