"""Each edit here keeps the file's size and time, so Python's own caches would not see it."""

import os
import sys
from importlib import import_module
from importlib.machinery import EXTENSION_SUFFIXES

import pytest

from game import InputError
from game.drivers.plugin_folder import folder_of
from game.drivers.plugins import ClassInFile

PLUGIN = """{top}
class Mine:
    def __init__(self, _): pass
    def drive(self, scene):
        {inside}
        return value
"""


@pytest.fixture(autouse=True)
def bytecode(monkeypatch):
    monkeypatch.setattr(sys, "dont_write_bytecode", False)


def write(file, text):
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text(text)
    os.utime(file, (1e9, 1e9))


def plugin(folder, top="", inside=""):
    write(folder / "mine.py", PLUGIN.format(top=top, inside=inside))


def named(folder):
    return ClassInFile.named(f"{folder / 'mine.py'}:Mine", "drive")


def value(folder):
    return named(folder)(None).drive(None)


def test_a_plugin_is_loaded_again_only_when_it_is_edited(tmp_path):
    plugin(tmp_path, "value = 1")
    assert value(tmp_path) == 1
    assert named(tmp_path).load() is named(tmp_path).load()
    plugin(tmp_path, "value = (")
    with pytest.raises(InputError, match="SyntaxError"):
        value(tmp_path)
    plugin(tmp_path, "value = 2")
    assert value(tmp_path) == 2


@pytest.mark.parametrize("where", ["top", "inside"])
@pytest.mark.parametrize("package", [True, False])
def test_an_edit_to_a_neighbours_neighbour_counts(tmp_path, where, package):
    plugin(tmp_path, **{where: "from middle import value"})
    write(tmp_path / "middle.py", "from parts import deep; value = deep.value")
    if package:
        write(tmp_path / "parts" / "__init__.py", "")
    for number in (1, 2, 3):
        write(tmp_path / "parts" / "deep.py", f"value = {number}")
        assert value(tmp_path) == number


def test_two_folders_keep_their_own_neighbours_of_one_name(tmp_path):
    for name in "ab":
        plugin(tmp_path / name, "from tuning import value")
        write(tmp_path / name / "tuning.py", f"value = '{name}'")
    assert [value(tmp_path / name) for name in "abab"] == [*"abab"]
    write(tmp_path / "a" / "tuning.py", "value = 'c'")
    assert [value(tmp_path / name) for name in "ab"] == [*"cb"]


def test_a_neighbour_that_the_program_imported_is_shared_until_it_is_edited(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    write(tmp_path / "shared_gain.py", "value = 1")
    import_module("shared_gain").value = 5
    for top in ("from shared_gain import value", "from shared_gain import value  # edited"):
        plugin(tmp_path, top)
        assert value(tmp_path) == 5
    write(tmp_path / "shared_gain.py", "value = 2")
    assert value(tmp_path) == 2


def test_a_worker_refuses_a_file_that_is_not_the_one_that_was_named(tmp_path):
    plugin(tmp_path, "value = 1")
    sent = named(tmp_path)
    plugin(tmp_path, "value = 2")
    assert sent(None).drive(None) == 1  # A run that has it goes on with it.
    folder_of(sent.path).forget(neighbours=True)
    with pytest.raises(InputError, match="edited after the run began"):
        sent.load()


def test_changed_compiled_code_is_refused(tmp_path):
    plugin(tmp_path, "value = 1")
    write(library := tmp_path / f"fast{EXTENSION_SUFFIXES[0]}", "1")
    folder_of(library).note("fast", str(library))
    assert value(tmp_path) == 1
    write(library, "2")
    with pytest.raises(InputError, match="restart Python"):
        value(tmp_path)
