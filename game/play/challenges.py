"""Reads a challenge's file. It is data: it names what the game declares, and never code."""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Annotated, Any, Literal

from controllers.roles import HUMAN
from controllers.settings import Range
from game.drivers.hostile import HOSTILE
from game.drivers.scripted import SCRIPTED
from game.errors import InputError, one_line, shown, suggestion
from game.places import CONFIGS
from game.play.goals import Goal
from game.settings.loading import SCENARIOS, NameOrPath, bundled_names, checked, find, load_settings
from game.settings.model import Settings
from game.settings.schema import as_tree, build
from game.settings.yaml_tree import read_tree
from game.sim.catalog import CONTROLLERS, DEFAULT_CONTROLLER
from game.sim.frame import Frame, Result

CHALLENGES = CONFIGS / "challenges"

_DRIVERS = [*SCRIPTED, *HOSTILE, "idm"]


@dataclass(frozen=True, slots=True)
class _Written:
    brief: str
    goal: Goal
    title: str = ""
    lesson: str = ""
    hint: str = ""  # how to do better
    scenario: str = "paper"
    controller: str = DEFAULT_CONTROLLER
    driver: str = ""  # of H. With one, the player drives C, and the controller is the one to beat.
    role: Literal["aggressive", "hesitant", "conservative", "free"] = "free"
    seed: Annotated[int, Range(0, 2**32)] = 0
    settings: dict[str, object] = field(default_factory=dict)
    order: Annotated[int, Range(0, 1000)] = 0  # its place in the list


@dataclass(frozen=True, slots=True)
class Challenge:
    name: str
    title: str
    brief: str
    lesson: str
    hint: str
    goal: Goal
    settings: Settings
    controller: str
    driver: str
    role: str
    seed: int
    order: int
    fingerprint: str  # It changes with all that makes scores incomparable, and not with the words or the medals.

    def stored(self) -> dict[str, Any]:
        return {"name": self.name, "title": self.title, "goal": as_tree(self.goal)}

    def judged(self, settings: Settings, frames: Sequence[Frame], result: Result) -> Result:
        return self.goal.judged(settings, frames, result)


def bundled_challenges() -> list[Challenge]:
    return sorted(map(load_challenge, bundled_names(CHALLENGES)), key=lambda challenge: challenge.order)


def load_challenge(name: NameOrPath) -> Challenge:
    """Return a bundled challenge or a user's. Raises InputError for anything wrong."""
    path = find(name, CHALLENGES, "challenge")
    source = str(path)
    written = build(_Written, read_tree(path), source)
    goal, controller = written.goal, written.controller.strip().lower()
    goal.check(source)
    if controller not in CONTROLLERS:
        hint = suggestion(controller, list(CONTROLLERS))
        raise InputError(f"{source}: controller: {shown(written.controller)} is not one of ours; {hint}")
    if (driver := written.driver.strip().lower()) and driver not in _DRIVERS:
        raise InputError(
            f"{source}: driver: {shown(written.driver)} is not one of ours; {suggestion(driver, _DRIVERS)}"
        )
    scenario, settings = _world(written, path)
    terms = as_tree(replace(goal, bronze=0, silver=0, gold=goal.gold > goal.bronze))
    rules = json.dumps([scenario, written.settings, written.seed, terms, *[driver] * bool(driver)], sort_keys=True)
    return Challenge(
        name=one_line(path.stem),
        title=one_line(written.title or path.stem),
        brief=one_line(written.brief),
        lesson=one_line(written.lesson),
        hint=one_line(written.hint),
        goal=goal,
        settings=settings,
        controller=controller,
        driver=driver,
        role=written.role,
        seed=written.seed,
        order=written.order,
        fingerprint=hashlib.sha256(rules.encode()).hexdigest()[:12],
    )


def _world(written: _Written, path: Path) -> tuple[object, Settings]:
    """Return the scenario as its file has it, less its words, and the settings. That file may lie beside ours."""
    try:
        scenario = find(written.scenario, SCENARIOS, "scenario", path.parent)
        settings = load_settings(scenario=written.scenario if scenario.parent == SCENARIOS else scenario)
    except InputError as error:
        raise InputError(f"{path}: scenario: {error}") from None
    settings = checked(build(Settings, written.settings, f"{path}: settings", settings), f"{path}: settings")
    if HUMAN not in settings.scenario.starts():
        raise InputError(f"{path}: scenario: it has no H, so there is nothing to drive")
    if settings.scenario.endless:
        raise InputError(f"{path}: scenario: it is endless, and a challenge is one merge")
    tree = read_tree(scenario)
    rules = {key: each for key, each in tree.items() if key != "description"} if isinstance(tree, dict) else None
    return rules, settings
