"""`import safemerge`, alone and beside a user's packages that have the names of ours."""

import os
import re
import subprocess
import sys

import pytest
from drives import ROOT, start

import controllers
import game
import safemerge
from safemerge import Body, Control, Decision


def run(code, folder):
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    command = [sys.executable, "-c", code]
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True, check=False)


def test_it_has_every_public_name_of_both_packages():
    assert sorted(safemerge.__all__) == sorted([*game.__all__, *controllers.__all__])
    for home in (game, controllers):
        assert all(getattr(safemerge, name) is getattr(home, name) for name in home.__all__)
    assert set(safemerge.__all__) <= set(dir(safemerge))
    with pytest.raises(AttributeError, match="no attribute 'simulated'"):
        _ = safemerge.simulated


def test_importing_it_loads_nothing_heavy(tmp_path):
    assert run("import safemerge, sys; print({'numpy', 'pygame'} & set(sys.modules))", tmp_path).stdout == "set()\n"


@pytest.mark.parametrize("is_package", [False, True])
@pytest.mark.parametrize("name", ["controllers", "game"])
@pytest.mark.parametrize("order", ["import safemerge, {}.mine as m", "import {}.mine as m, safemerge"])
def test_a_users_folder_of_the_same_name_works_beside_it(tmp_path, name, is_package, order):
    (tmp_path / name).mkdir()
    (tmp_path / name / "mine.py").write_text("ANSWER = 42")
    if is_package:
        (tmp_path / name / "__init__.py").touch()
    code = "; print(m.ANSWER, safemerge.Guard(safemerge.load_settings().for_controller()).reach > 0)"
    done = run(order.format(name) + code, tmp_path)
    assert done.stdout == "42 True\n", done.stderr


@pytest.mark.parametrize("files", [["game.py"], ["controllers/__init__.py", "controllers/bodies.py"]])
def test_a_true_clash_is_named(tmp_path, files):
    for file in files:
        (tmp_path / file).parent.mkdir(exist_ok=True)
        (tmp_path / file).touch()
    last = run("import safemerge", tmp_path).stderr.splitlines()[-1]
    assert files[-1].rpartition("/")[2].removesuffix(".py") in last
    assert last.endswith("rename it")


def test_scenes_and_decisions_are_records_that_still_unpack():
    scene = start()
    busy = scene._replace(others=[Body(90, 0, 0, 20, 4.5, 1.8)])
    assert busy != scene == start()
    assert tuple(busy) == tuple(scene)
    decision = Decision(Control(1, 0), Control(0, 0), guarded=())
    assert (len([*decision]), decision[0]) == (8, Control(1, 0))
    assert decision._replace(guarded=(("C", "ahead", "U"),)) != decision


def test_the_table_of_equations_leads_to_functions_that_cite_them():
    rows = re.findall(
        r"^\| (.+?) \| .+ \| `(\w+)` \| `(\S+\.py)` \|$", (ROOT / "docs/method.md").read_text("utf-8"), re.M
    )
    assert len(rows) > 10
    for cited, function, file in rows:
        source = (ROOT / ("" if "/" in file else "controllers/paper") / file).read_text("utf-8")
        assert f"def {function}(" in source
        assert [each for each in re.findall(r"\(\d+\)", cited) if each not in source] == [], file
