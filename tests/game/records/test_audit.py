"""A log whose controller has since been revised is checked without it."""

import gzip

import numpy as np
import pytest
from drives import drive
from released import LOGS
from worlds import edit

from game.drivers.steering import DeviceInput
from game.records.reader import read_log
from game.records.rounds import Round, RoundSpec, Takeover
from game.sim.catalog import find_controller


@pytest.fixture
def old(tmp_path):
    path = tmp_path / "old.jsonl"
    path.write_bytes(gzip.decompress((LOGS / "anticipating.jsonl.gz").read_bytes()))
    return path


def nudged(key, index, by):
    return lambda line: line[key].__setitem__(index, line[key][index] + by)


def test_it_agrees_and_says_what_it_did(cli, old):
    done = cli("verify", old)
    assert done.status == 0
    assert "the controller was not run again" in done.out


@pytest.mark.parametrize(
    ("line", "change"),
    [
        (20, nudged("H", 0, 0.001)),
        (20, nudged("U", 0, 0.001)),
        (20, nudged("C", 1, 0.001)),
        (20, nudged("C", 2, 0.2)),
        (20, nudged("1", 3, 0.5)),
        (20, nudged("u_H", 0, -0.5)),
        (20, nudged("u_C", 0, 20.0)),
        (20, nudged("b", 0, 0.001)),
        (20, nudged("min_b", 0, 500.0)),
        (20, lambda tick: tick.update(energy=50.0)),
        (20, lambda tick: tick.update(t_f=0.19, side="ahead")),
        (20, lambda tick: tick.update(feasible=False)),
        (20, lambda tick: tick.update(fallback="C")),
        (20, lambda tick: tick.update(events=[[0.185, "box", "infeasible"]])),
        (20, lambda tick: tick.update(events=[[7.0, "box", "feasible"]])),
        (20, lambda tick: tick.update(guard=[["H", "ahead", "1"]])),
        (0, lambda header: header.update(seed=header["seed"] + 1)),
        (-1, lambda summary: summary["min_b"].update(CH=9999.0)),
        (-1, lambda summary: summary.update(energy=0.001)),
        (-1, lambda summary: summary.update(qp_infeasible=summary["qp_infeasible"] + 1)),
        (-1, lambda summary: summary.update(outcome="collision")),
        (-1, lambda summary: summary.update(peak_lateral_accel=-1.0)),
        (-1, lambda summary: summary.update(contact={"t": 0.2, "cars": ["C", "H"], "blame": "human"})),
    ],
)
def test_each_kind_of_tampering_is_found(cli, old, line, change):
    edit(old, line, change)
    done = cli("verify", old)
    assert (done.status, done.out[:7]) == (1, "differs")


def test_a_takeover_from_it_shares_its_past_and_verifies(cli, old, tmp_path):
    parent = read_log(old)
    controller, takeover = find_controller("anticipating"), Takeover(parent, 20)
    running = Round(RoundSpec(parent.settings, parent.header.seed, controller, out=tmp_path, takeover=takeover))
    for _ in range(20):
        running.step(DeviceInput(brake=1.0))
    running.close()
    child = read_log(running.path)
    assert np.allclose(*([frame[1:5] for frame in log.frames[:21]] for log in (child, parent)), rtol=0, atol=1e-9)
    assert cli("verify", running.path).status == 0


@pytest.mark.parametrize(
    ("line", "change"),
    [
        (0, lambda header: None),
        (21, lambda tick: tick["cars"][0].__setitem__(1, tick["cars"][0][1] + 1.0)),
        (25, lambda tick: tick.update(b_traffic=9999.0)),
        (-1, lambda summary: summary.update(min_ttc=99.0)),
        (-1, lambda summary: summary.update(peak_jerk=0.123)),
    ],
    ids=["whole", "a car", "b_traffic", "min_ttc", "peak_jerk"],
)
def test_the_traffic_of_an_earlier_revisions_log_is_checked_too(cli, tmp_path, line, change):
    path = drive("steady", "anticipating", 0, {"manoeuvre.time_limit": 0.3}, scenario="roadworks", out=tmp_path).path
    edit(path, 0, lambda header: header.update(revision=1))
    edit(path, line, change)
    assert cli("verify", path).status == (1 if line else 0)
