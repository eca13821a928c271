"""Whatever we write, we can read, and so can the program that it is written for."""

import csv
import json
import pickle
import shutil
import subprocess
from itertools import groupby, pairwise

import numpy as np
import pytest
from drives import drive
from openpyxl import load_workbook
from released import LOGS_2, lines_of
from scipy.io import loadmat
from worlds import NOBODY_ELSE, edit, round_in, steady, world

from game.drivers.recordings.sources import Limit
from game.drivers.recordings.traffic import read_traffic
from game.lab.spreadsheet import as_workbook
from game.records import cars_table, reader
from game.settings.checks import MAX_TICKS
from game.settings.scenario import MAX_CARS

HIGHWAY = LOGS_2 / "highway.jsonl.gz"
TITLE = "Côte à côte, कविता 🚗"


def test_the_largest_round_is_within_the_readers_limits(tmp_path):
    rng = np.random.default_rng(0)
    cars = [
        steady(90_000.0 + 9 * (each // 4) + own[0], 2 + each % 4, 25 + own[1], theta=own[2] / 1e6, length=4 + own[3])
        | {"width": 1 + own[4], "min_speed": own[5], "max_speed": 40 + own[6], "accel": own[7] - 1}
        for each, own in enumerate(rng.random((MAX_CARS, 8)).tolist())
    ]
    running = round_in(world(0.1, lanes=6, cars=cars, **NOBODY_ELSE), "idm", out=tmp_path)
    header, with_cars, *ticks, _, _ = map(len, running.path.read_bytes().splitlines())
    assert header > 250_000
    # 1,200 s, and a plan every 0.067 s, which is the most often that a tick can be rounded to.
    assert 18_000 * with_cars + 2 * MAX_TICKS * max(ticks) < reader.MAX_BYTES
    log = reader.read_log(running.path)
    assert len(log.frames[-1].bodies(log.settings.vehicle)) == MAX_CARS + 1
    assert pickle.loads(pickle.dumps(log.frames[-1])) == log.frames[-1]


def exported_cars(cli, path, *flags):
    done = cli("export", HIGHWAY, path, "--cars", *flags)
    assert done.status == 0
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file)), done.err


def test_a_car_keeps_its_id_when_the_role_of_c_passes_on(cli, tmp_path):
    rows, _ = exported_cars(cli, tmp_path / "cars.csv")
    (handover,) = (line["handover"] for line in lines_of(HIGHWAY) if "handover" in line)
    assert [name for name, _ in groupby(row["id"] for row in rows if row["role"] == "C")] == ["C", handover[2]]
    for _, own in groupby(sorted(rows, key=lambda row: row["id"]), lambda row: row["id"]):
        for before, after in pairwise(own):
            assert float(after["t"]) - float(before["t"]) == pytest.approx(0.01)
            assert 0 <= float(after["x"]) - float(before["x"]) < 0.5
    (road,) = read_traffic(tmp_path / "cars.csv").carriageways
    assert set(road.tracks) == {row["id"] for row in rows}


@pytest.mark.parametrize("limit", [Limit(10**9, 3000), Limit(400_000, 10**9)])
def test_a_table_too_long_for_traffic_is_thinned_and_says_so(cli, tmp_path, monkeypatch, limit):
    monkeypatch.setattr(cars_table, "MANY_CARS", limit)
    rows, note = exported_cars(cli, tmp_path / "cars.csv")
    assert 1000 < len(rows) < limit.rows
    assert (tmp_path / "cars.csv").stat().st_size < limit.size
    period = next(float(row["t"]) for row in rows if float(row["t"]))
    assert f"every {period:g} s" in note
    whole, note = exported_cars(cli, tmp_path / "cars.csv", "--all-ticks")
    assert (len({row["t"] for row in whole}), note) == (811, "")


@pytest.fixture
def accented(cli, tmp_path):
    path = drive(overrides=world(0.1, name=TITLE), out=tmp_path).path
    assert cli("export", path, tmp_path / "a.mat").status == 0
    return tmp_path / "a.mat"


def test_a_mat_files_text_is_ascii_and_loses_nothing(accented):
    (text,) = loadmat(accented)["header_json"]
    assert text.isascii()
    assert json.loads(text)["settings"]["scenario"]["name"] == TITLE


@pytest.mark.skipif(not shutil.which("octave-cli"), reason="Octave is not installed")
def test_octave_loads_it(accented):
    script = "m = load('a.mat'); printf('%s|%d', jsondecode(m.header_json).settings.scenario.name, numel(m.t))"
    done = subprocess.run(["octave-cli", "--eval", script], cwd=accented.parent, capture_output=True, check=True)
    assert done.stdout.decode() == f"{TITLE}|11"


def test_text_stays_text_in_a_workbook(tmp_path):
    texts = ["007", "=1+1", "#N/A", "1e5", "3-4", "TRUE", TITLE]
    row = [*texts, 10**15 + 1, "_x0041_", "a\x07b", 0.25, 7, True, None, "end"]
    (tmp_path / "a.xlsx").write_bytes(as_workbook("sheet", ["=x"], [row]))
    heading, cells = load_workbook(tmp_path / "a.xlsx").active.rows
    assert [(cell.value, cell.data_type) for cell in (heading[0], *cells[:7])] == [(t, "s") for t in ("=x", *texts)]
    assert [cell.value for cell in cells[7:]] == ["1000000000000001", "_x005F_x0041_", "a b", 0.25, 7, 1, None, "end"]


def test_a_report_has_its_table_as_a_workbook_and_spares_a_users_own(cli, short_log, tmp_path, monkeypatch):
    monkeypatch.setattr("game.lab.report.page", lambda *_: "")  # Charts are slow.
    edit(short_log, 0, lambda header: header.update(driver=TITLE))
    workbook = tmp_path / "r.xlsx"
    for _ in range(2):
        assert str(workbook) in cli("report", short_log, "--out", tmp_path / "r.html").out
    book = load_workbook(workbook)
    heading, row = book.active.values
    with (tmp_path / "r.csv").open(encoding="utf-8") as file:
        (expected,) = csv.DictReader(file)
    found = dict(zip(heading, row, strict=True))
    assert list(found) == list(expected)
    assert (found["driver"], found["energy"]) == (TITLE, pytest.approx(float(expected["energy"]), rel=1e-15))

    book.save(workbook)
    edited = workbook.read_bytes()
    done = cli("report", short_log, "--out", tmp_path / "r.html")
    assert (done.status, workbook.read_bytes(), "no workbook was written" in done.err) == (0, edited, True)
