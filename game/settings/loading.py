"""Lays configs, a scenario and single values over the defaults."""

import sys
from collections.abc import Iterable, Mapping
from dataclasses import fields, replace
from functools import cache
from os import PathLike
from pathlib import Path

import yaml

from game.errors import InputError, one_line, shown, suggestion
from game.places import CONFIGS
from game.settings.checks import problems
from game.settings.model import Settings
from game.settings.scenario import Scenario
from game.settings.schema import as_tree, build
from game.settings.yaml_tree import parse_tree, read_tree

NameOrPath = str | PathLike[str]

SCENARIOS = CONFIGS / "scenarios"
TABLE_ONE = "table-1"  # the bundled config whose constants come near the paper's Table I

_OTHER_SECTIONS = {each.name for each in fields(Settings)} - {each.name for each in fields(Scenario)} - {"scenario"}


@cache
def default_settings() -> Settings:
    path = CONFIGS / "default.yaml"
    return _placed(build(Settings, read_tree(path), str(path)))


def bundled_names(folder: Path) -> list[str]:
    """Return the names of the YAML files that ship in a folder, the paper's first."""
    return sorted((path.stem for path in folder.glob("*.yaml")), key=lambda name: (name != "paper", name))


def find(name: NameOrPath, folder: Path, what: str, beside: Path = Path()) -> Path:
    """Return the bundled file of that name, or else the user's file at that path."""
    names = bundled_names(folder)
    if name in names:
        return folder / f"{name}.yaml"
    path = beside / Path(name).expanduser()
    if str(name).replace("-", "").isalnum() and len(str(name)) < 100 and not path.exists():
        raise InputError(f"no {what} or file is called {shown(name)}; {suggestion(str(name), names)}")
    return path


def _scenario(name: NameOrPath) -> Scenario:
    """Return a bundled scenario or a user's. What it leaves out is as in the paper's start."""
    path = find(name, SCENARIOS, "scenario")
    tree = read_tree(path)
    if tree is None:
        print(f"safemerge: {one_line(str(path))} is empty, so the start is the paper's", file=sys.stderr)
    if isinstance(tree, dict) and list(tree) == ["scenario"]:  # As cut from the output of `safemerge config`.
        tree = tree["scenario"]
    for key in tree if isinstance(tree, dict) else ():
        if key.partition(".")[0].strip().lower() in _OTHER_SECTIONS:
            raise InputError(f"{path}: {key[:60]}: not a scenario's key; put it under `settings`, or use --config")
    base = default_settings().scenario
    if name != "paper":
        base = replace(base, name=path.stem, description="")
    return build(Scenario, tree, str(path), base).placed(default_settings().road.lane_width)


def load_settings(
    configs: Iterable[NameOrPath] | NameOrPath = (),
    overrides: Mapping[str, object] | None = None,
    *,
    scenario: NameOrPath | None = None,
    base: Settings | None = None,
) -> Settings:
    """Return the defaults (or base) with each config, then the scenario, then the overrides laid over them.

    Overrides have dotted keys, such as {"safety.gain": 2}. Raises InputError for anything wrong.
    """
    settings = base or default_settings()
    sources = []
    for config in [configs] if isinstance(configs, str | PathLike) else configs:
        path = find(config, CONFIGS, "config")
        settings = _needs_met(build(Settings, read_tree(path), str(path), settings), str(path))
        sources.append(str(config))
    if scenario is not None:
        settings = _needs_met(replace(settings, scenario=_scenario(scenario)), str(scenario))
        sources.append(str(scenario))
    for key, value in (overrides or {}).items():
        settings = _needs_met(build(Settings, {key: value}, "--set", settings), "--set")
    return checked(settings, " + ".join(sources + ["--set"] * bool(overrides)))


def has_table_one(settings: Settings) -> bool:
    """Tell whether the barriers, the QP and the cars are as that preset has them."""
    preset = load_settings(TABLE_ONE)
    return (settings.safety, settings.qp, settings.vehicle) == (preset.safety, preset.qp, preset.vehicle)


def _needs_met(settings: Settings, source: str) -> Settings:
    """Lay a scenario's own settings over the rest, once."""
    needs = settings.scenario.settings
    if not needs:
        return settings
    if any(key.strip().lower().startswith("scenario") for key in needs):
        raise InputError(f"{source}: settings: the scenario's own keys go beside `settings`, not inside it")
    plain = replace(settings, scenario=replace(settings.scenario, settings={}))
    return build(Settings, needs, f"{source}: settings", plain)


def _placed(settings: Settings) -> Settings:
    return replace(settings, scenario=settings.scenario.placed(settings.road.lane_width))


def settings_from_tree(tree: object, source: str) -> Settings:
    """Return the settings that a log or a study stored. Any added since then take their defaults."""
    return checked(build(Settings, tree, source, default_settings()), source)


def checked(settings: Settings, source: str) -> Settings:
    """Return the settings, with each car on its lane, if they agree with one another."""
    settings = _placed(_needs_met(settings, source))
    for problem in problems(settings):
        raise InputError(f"{source or 'settings'}: {problem}")
    return settings


def parse_overrides(assignments: Iterable[str]) -> dict[str, object]:
    """Return the overrides in arguments of the form KEY=VALUE."""
    overrides = {}
    for assignment in assignments:
        key, equals, value = assignment.partition("=")
        if not equals:
            raise InputError(f"--set: expected KEY=VALUE, such as safety.gain=2, found {shown(assignment)}")
        overrides[key] = parse_tree(value, f"--set {key}")
    return overrides


def to_yaml(value: object) -> str:
    """Return a dataclass as YAML that reads back to an equal one."""
    return yaml.safe_dump(as_tree(value), sort_keys=False, allow_unicode=False, width=200)
