import json
import re
import shutil
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from drives import ROOT, SHORT_FLAGS

import game
import safemerge
from controllers import Decision, Plan
from game.records.reader import read_log

CONTROLLER = """
class Mine:
    def __init__(self, settings):
        print("chatter")
    def control(self, scene):
        return ((99.0, 0.0), (0.0, 0.0)) if scene.t < 0.2 else {later}
"""
DRIVER = """
class Mine:
    def __init__(self, rng):
        self.push = rng.uniform(1, 2)
    def drive(self, scene):
        return (self.push, 0.0) if scene.t < 0.2 else {later}
"""


def plugin(tmp_path, template, later):
    (tmp_path / "mine.py").write_text(template.format(later=later))
    return f"{tmp_path / 'mine.py'}:Mine"


def test_a_controller_is_held_to_the_actuators_and_its_prints_stay_off_stdout(cli, tmp_path):
    name = plugin(tmp_path, CONTROLLER, "[[0, 0], [0, 0]]")
    run = json.loads(cli("simulate", "--driver", "steady", "--controller", name, "--json", *SHORT_FLAGS).out)
    assert run["controller"] == "mine.py:Mine"
    assert run["energy"] == pytest.approx(0.5 * 3.3**2 * 0.2)


@pytest.mark.parametrize("later", ["1 / 0", "None", "(float('nan'), 0)", "(1, 2, 3)", "'ab'", "exit(3)"])
@pytest.mark.parametrize(("flag", "template"), [("--controller", CONTROLLER), ("--driver", DRIVER)])
def test_a_failing_plugin_ends_the_round_by_name_and_the_log_is_kept(cli, tmp_path, flag, template, later):
    done = cli("simulate", "--driver", "steady", flag, plugin(tmp_path, template, later), "--out", tmp_path / "logs")
    assert done.status == 1
    assert "mine.py:Mine" in done.err.splitlines()[-1]
    log = read_log(next((tmp_path / "logs").glob("*.jsonl")))
    assert (log.result.outcome, log.result.duration) == ("interrupted", 0.2)
    assert "mine.py:Mine" in log.result.error


@pytest.mark.parametrize(
    ("source", "name", "cause"),
    [
        ("", "absent.py:X", "no such file"),
        ("class Mine: pass", "m.py:Mien", "did you mean 'Mine'"),
        ("class Mine: pass", "m.py:Mine", "no method control"),
        ("def (", "m.py:Mine", "SyntaxError"),
        ("", "m.py", "FILE.py:Class"),
    ],
)
def test_a_plugin_that_cannot_load_is_refused(cli, tmp_path, source, name, cause):
    (tmp_path / "m.py").write_text(source)
    cli("simulate", "--driver", "steady", "--controller", tmp_path / name).refused(cause)


def test_plugins_work_in_workers_from_a_folder_with_its_own_controllers_and_game(tmp_path):
    (tmp_path / "controllers").mkdir()
    (tmp_path / "controllers" / "__init__.py").write_text("raise SystemExit('the wrong package')")
    (tmp_path / "controllers" / "mine.py").write_text("from controllers import EventTriggered as Mine")
    (tmp_path / "game.py").write_text("from game import keep_lane\n" + DRIVER.format(later="(0, keep_lane(scene))"))
    command = [shutil.which("safemerge", path=Path(sys.executable).parent), "simulate", "--json", *SHORT_FLAGS]
    command += ["--driver", "game.py:Mine", "--controller", "controllers/mine.py:Mine", "--runs", "2", "--jobs", "2"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    assert [json.loads(line)["qp_solves"] > 0 for line in done.stdout.splitlines()] == [True, True]


def test_a_files_ending_may_be_in_capitals(cli, tmp_path):
    (tmp_path / "MINE.PY").write_text(DRIVER.format(later="0, 0"))
    done = cli("simulate", "--driver", tmp_path / "MINE.PY:Mine", "--json", *SHORT_FLAGS)
    assert json.loads(done.out)["driver"] == "MINE.PY:Mine"


@pytest.mark.parametrize(
    "answer",
    [
        np.array([[1.5, 0], [0, 0]], np.float32),
        ((Fraction(3, 2), np.int8(0)), np.zeros(2, np.float16)),
        Decision(
            *(np.array([1.5, 0], np.float32), [0, 0], np.float32(9), None, np.str_("feasible"), np.str_("CH")),
            *(np.str_("C"), Plan(np.str_("behind"), np.ones((3, 3), np.float32))),
        ),
    ],
)
def test_a_controller_may_answer_in_any_real_numbers(tmp_path, answer):
    class Mine:
        def __init__(self, settings):
            self.control = lambda scene: answer

    game.simulate("steady", Mine, settings=game.load_settings(overrides={"manoeuvre.time_limit": 0.1}), out=tmp_path)
    assert game.load_log(next(tmp_path.glob("*.jsonl")))["u_C"][1:].tolist() == [1.5] * 10


def documented(tmp_path, name):
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "extending.md").read_text("utf-8"), re.DOTALL)
    (tmp_path / "documented.py").write_text(next(block for block in blocks if f"class {name}:" in block), "utf-8")
    return f"{tmp_path / 'documented.py'}:{name}"


def test_the_documented_filter_keeps_a_rash_policy_safe(cli, tmp_path):
    run = json.loads(
        cli("simulate", "--driver", "hesitant", "--controller", documented(tmp_path, "Filtered"), "--json").out
    )
    assert run["qp_solves"] > 100
    assert 0 <= run["min_b"]["CH"] < 400


def test_the_documented_driver_drives(cli, tmp_path):
    run = json.loads(cli("simulate", "--driver", documented(tmp_path, "Tailgater"), "--json").out)
    assert (run["outcome"], run["error"]) == ("behind", None)


@pytest.mark.parametrize("wrong", [{"status": "fine"}, {"until": float("nan")}, {"bounds": 3}, {"fallback": "U"}])
def test_a_decision_with_an_impossible_part_is_refused_by_that_parts_name(wrong):
    class Odd:
        def __init__(self, settings):
            pass

        def control(self, scene):
            return safemerge.Decision((0, 0), (0, 0), **wrong)

    with pytest.raises(safemerge.PluginError, match=f"whose {next(iter(wrong))} cannot be"):
        safemerge.simulate("steady", Odd)
