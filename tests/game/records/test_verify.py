import json

import pytest
from drives import SHORT, drive, spec
from worlds import edit

from game import load_log
from game.drivers.steering import DeviceInput
from game.records.reader import read_log
from game.records.rounds import Round, Takeover
from game.sim.catalog import CONTROLLERS


@pytest.mark.parametrize("controller", CONTROLLERS)
def test_a_log_verifies_exactly(cli, tmp_path, controller):
    path = drive("swerving", controller, 4, SHORT | {"sensing.noise": 0.1}, scenario="random", out=tmp_path).path
    assert cli("verify", path)[:2] == (0, "agrees: 100 ticks, largest difference 0\n")


def test_the_smallest_change_is_found_at_its_tick(cli, short_log):
    edit(short_log, 31, lambda tick: tick["C"].__setitem__(1, tick["C"][1] + 1e-12))
    done = cli("verify", short_log)
    assert done.status == 1
    assert done.out.startswith("differs at tick 30 (t = 0.3 s): merger.y")


def test_a_flattering_summary_is_found(cli, short_log):
    edit(short_log, -1, lambda summary: summary["min_b"].update(CH=9999.0))
    done = cli("verify", short_log)
    assert done.status == 1
    assert "summary: min_b.CH" in done.out


def test_a_log_never_runs_the_code_that_it_names(cli, tmp_path, monkeypatch, short_log):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "trap.py").write_text("open('ran', 'w').close()\nfrom controllers import EventTriggered as Trap")
    edit(short_log, 0, lambda header: header.update(controller="trap.py:Trap", driver="trap.py:Trap"))
    cli("verify", short_log).refused("--controller FILE.py:Class")
    assert cli("simulate", "--driver", short_log).status == cli("export", short_log, "x.csv").status == 0
    assert not (tmp_path / "ran").exists()
    assert cli("verify", short_log, "--controller", "trap.py:Trap").status == 0
    assert (tmp_path / "ran").exists()


def test_a_takeover_shares_its_parents_past_and_verifies_by_itself(cli, tmp_path, short_log):
    parent = read_log(short_log)
    running = Round(spec(None, overrides={"manoeuvre.time_limit": 0.5}, out=tmp_path, takeover=Takeover(parent, 20)))
    while not running.finished:
        running.step(DeviceInput(brake=1.0))
    running.close()
    short_log.unlink()
    child = read_log(running.path)
    assert (child.header.parent.log, child.header.parent.tick) == (short_log.name, 20)
    assert child.frames[:21] == parent.frames[:21]
    assert child.frames[21] != parent.frames[21]
    assert cli("verify", running.path).status == 0


def test_what_if_repeats_the_inputs_against_another_controller(cli, tmp_path):
    path = drive("hesitant", seed=5, overrides=SHORT, out=tmp_path).path
    done = cli("simulate", "--driver", path, "--controller", "anticipating", "--out", tmp_path, "--json")
    run = json.loads(done.out)
    original, other = load_log(path), load_log(run["log"])
    assert "cannot react" in done.err
    assert (run["seed"], run["duration"]) == (5, 1.0)
    assert (original["x_H"] == other["x_H"]).all()
    assert original["y_C"][-1] != other["y_C"][-1]


def test_a_log_takes_its_hands_off_when_it_runs_out(short_log):
    frames = drive(short_log, overrides=SHORT).frames
    assert (frames[50].device_input, frames[51].device_input) == (None, DeviceInput())
