"""Imports run one way, and only the window's package knows pygame."""

import ast
import subprocess
import sys

from drives import ROOT

LAYERS = (
    "controllers",
    "game.settings",
    "game.drivers",
    "game.sim",
    "game.play",
    "game.records",
    "game.ui",
    "game.lab",
    "game.envs",
    "game.cli",
)
WORLDLY = {"pygame", "threading", "time", "datetime", "os", "io", "pathlib", "game"}


def imports():
    for path in (*(ROOT / "controllers").rglob("*.py"), *(ROOT / "game").rglob("*.py")):
        module = ".".join(path.relative_to(ROOT).with_suffix("").parts)
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
                yield from ((module, prefix + alias.name) for alias in node.names)


def layer(module):
    return next((index for index, name in enumerate(LAYERS) if f"{module}.".startswith(f"{name}.")), None)


def test_imports_run_one_way():
    pairs = [(module, used) for module, used in imports() if None not in (layer(module), layer(used))]
    assert len(pairs) > 100
    assert [(module, used) for module, used in pairs if layer(used) > layer(module)] == []


def test_only_ui_imports_pygame_and_controllers_know_nothing_of_the_world():
    tops = {(module, used.partition(".")[0]) for module, used in imports()}
    assert {layer(module) for module, top in tops if top == "pygame"} == {LAYERS.index("game.ui")}
    assert {top for module, top in tops if layer(module) == 0} & WORLDLY == set()


def test_a_run_that_draws_nothing_never_loads_pygame():
    code = "import sys; from game.cli import main; "
    code += "sys.exit(main(['simulate', '--driver', 'aggressive']) or 'pygame' in sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True, capture_output=True)
