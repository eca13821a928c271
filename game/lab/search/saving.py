"""Writes a find as files that reproduce it: a scenario, a driver, and the log of a round driven from those two."""

from dataclasses import replace
from datetime import datetime
from pathlib import Path
from tempfile import mkdtemp
from typing import NamedTuple

import yaml

from game.lab.batch import Run, run_one
from game.lab.search.space import Case
from game.records.drivers import find_driver
from game.settings.loading import default_settings, load_settings
from game.settings.model import Settings
from game.settings.schema import as_tree, flattened

_DRIVER = '''"""The lawful driver that `safemerge stress --search` found for the scenario beside this file."""

from pathlib import Path

from game.drivers.lawful import Habits, Lawful
from safemerge import load_settings

HABITS = Habits(
{habits})


class Driver(Lawful):
    def __init__(self, rng):
        super().__init__(HABITS, load_settings(scenario=Path(__file__).with_suffix(".yaml")))
'''


class Saved(NamedTuple):
    scenario: Path
    driver: str | None  # as --driver takes it
    run: Run


def new_folder(parent: Path) -> Path:
    """Return a folder for one search, so that it overwrites no other's finds."""
    parent.mkdir(parents=True, exist_ok=True)
    folder = Path(mkdtemp(prefix=f"search_{datetime.now():%Y-%m-%d_%H%M%S}_", dir=parent))
    folder.chmod(parent.stat().st_mode)
    return parent / folder.name


def save(case: Case, folder: Path, name: str) -> Saved:
    scenario, driver = folder / f"{name}.yaml", None
    scenario.write_text(_scenario_text(case.spec.settings, name), "utf-8")
    if case.habits:
        habits = "".join(f"    {key}={value},\n" for key, value in case.habits._asdict().items())
        scenario.with_suffix(".py").write_text(_DRIVER.format(habits=habits), "utf-8")
        driver = f"{scenario.with_suffix('.py')}:Driver"
    named = find_driver(driver) if driver else None
    spec = replace(case.spec, settings=load_settings(scenario=scenario), driver=named, out=folder)
    return Saved(scenario, driver, run_one(spec))


def _scenario_text(settings: Settings, name: str) -> str:
    """The scenario carries every setting that is not the default, so it needs no --config, --set or --guard."""
    tree, usual = as_tree(settings), flattened(as_tree(default_settings()))
    scenario = tree.pop("scenario") | {"name": name, "description": "A start that stress --search found."}
    scenario["settings"] = {key: value for key, value in flattened(tree).items() if value != usual[key]}
    return yaml.safe_dump(scenario, sort_keys=False, default_flow_style=None, width=120)
