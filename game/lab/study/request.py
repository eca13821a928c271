"""What a `study` command asks for: a protocol, the files that it names, and the flags that lie over them."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from controllers.roles import HUMAN
from game.errors import InputError, shown
from game.lab.study.choices import Choices, StudyChoices, leaves
from game.lab.study.design import Design
from game.lab.study.protocol import MERGER_ROLE, PROTOCOLS, Protocol
from game.places import CONFIGS
from game.settings.loading import SCENARIOS, find, load_settings
from game.settings.model import Settings
from game.settings.schema import build
from game.settings.yaml_tree import read_tree
from game.sim.catalog import CONTROLLERS, PERSON_IN_C, NamedController, find_controller


@dataclass(frozen=True, slots=True)
class Request:
    protocol: Protocol
    path: Path  # the protocol's; files that it names are found beside it
    controllers: dict[str, NamedController]  # those of --controller, by label
    configs: Sequence[str]
    scenario: str | None
    overrides: Mapping[str, object]
    seed: int | None
    briefs: Mapping[str, str]  # for the roles to which the protocol gives none

    def design(self) -> Design:
        """Return the study that this would begin today."""
        protocol = self.protocol if self.seed is None else replace(self.protocol, seed=self.seed)
        controllers, settings = self.controllers_for(protocol), self._settings()
        conditions = replace(protocol.conditions, controllers=tuple(controllers), scenarios=tuple(settings))
        protocol = replace(protocol, conditions=conditions, config=(), settings={})
        return Design(self.briefed(protocol), controllers, settings, self.choices())

    def briefed(self, protocol: Protocol) -> Protocol:
        roles = (*protocol.conditions.roles, *[MERGER_ROLE] * (protocol.as_ != "human"))
        usual = {role: brief for role, brief in self.briefs.items() if role in roles}
        if "ellipses" not in protocol.overlays and protocol.presentation > 1:
            usual = {role: re.sub(r" [^.]*ellipse[^.]*\.", "", brief) for role, brief in usual.items()}
        return replace(protocol, briefs=usual | protocol.briefs)

    def controllers_for(self, protocol: Protocol) -> dict[str, NamedController]:
        """A protocol is data, like a log: a plug-in that it names is run only if the command line names it too."""
        given, wanted = self.controllers, _labels(protocol)
        if protocol.as_ != "human":
            if given:
                raise InputError("--controller: in this protocol a person drives C")
            return {PERSON_IN_C.label: PERSON_IN_C}
        if not wanted:
            return given or {(default := find_controller()).label: default}
        for label in given:
            if label not in wanted:
                raise InputError(f"--controller: the protocol names its own controllers, and {shown(label)} is not one")
        for label in wanted:
            if label not in CONTROLLERS and label not in given:
                raise InputError(
                    f"the protocol names the plug-in {shown(label)}; to run it, add --controller FILE.py:Class"
                )
        return {label: given.get(label) or find_controller(label) for label in wanted}

    def _scenarios(self) -> list[Path | None]:
        if not (names := self.protocol.conditions.scenarios):
            return [find(self.scenario, SCENARIOS, "scenario") if self.scenario else None]
        if self.scenario:
            raise InputError("--scenario: the protocol names its own scenarios")
        return [find(name, SCENARIOS, "scenario", self.path.parent) for name in names]

    def _protocols_configs(self) -> list[Path]:
        return [find(name, CONFIGS, "config", self.path.parent) for name in self.protocol.config]

    def _settings(self) -> dict[str, Settings]:
        base = load_settings(self._protocols_configs())
        base = load_settings(base=build(Settings, self.protocol.settings, f"{self.path}: settings", base))
        found: dict[str, Settings] = {}
        for file in self._scenarios():
            scenario = file.stem if file and file.parent == SCENARIOS else file
            again = self._over_needs_of(file) if file else {}
            settings = load_settings(self.configs, {**again, **self.overrides}, scenario=scenario, base=base)
            if settings.scenario.name in found:
                raise InputError(f"{self.path}: conditions.scenarios: two are called {shown(settings.scenario.name)}")
            if problem := _unseated(self.protocol, settings):
                raise InputError(f"{self.path}: as: the scenario {shown(settings.scenario.name)} {problem}")
            found[settings.scenario.name] = settings
        return found

    def _over_needs_of(self, scenario: Path) -> dict[str, object]:
        """Return those of the protocol's settings that a scenario with settings of its own would undo."""
        keys = (key.removeprefix("scenario.") for key, _ in leaves(read_tree(scenario)))
        needs = tuple(key.removeprefix("settings.") for key in keys if key.startswith("settings."))
        own = leaves(self.protocol.settings) if needs else ()
        return {key: value for key, value in own if key in needs or key.startswith("scenario.")}

    def choices(self) -> StudyChoices:
        """Return what the owner wrote, which owes nothing to today's defaults or to what our own files now hold."""
        ours = _bundled_name(self.path, PROTOCOLS)
        scenarios = [None] if ours and not self.scenario else self._scenarios()
        settings = [self._settings_choices(file, ours) for file in scenarios]
        protocol = Choices()
        protocol.add(read_tree(self.path), ours)
        # These count by what they lead to, whichever files and flags that came from.
        looked_up = ("config", "settings", "conditions.controllers", "conditions.scenarios")
        protocol.own = {key: value for key, value in protocol.own.items() if not key.startswith(looked_up)}
        labels = (not ours and _labels(self.protocol)) or list(self.controllers)
        names = [each.own["scenario.name"] for each in settings if "scenario.name" in each.own]
        named = {"conditions.controllers": labels, "conditions.scenarios": names}
        protocol.add({"name": self.protocol.name} | {key: value for key, value in named.items() if value})
        if self.seed is not None:
            protocol.add({"seed": str(self.seed)})
        return StudyChoices(protocol=protocol, settings=settings)

    def _settings_choices(self, scenario: Path | None, ours: str | None) -> Choices:
        choices = Choices()
        for file in self._protocols_configs():
            choices.add(read_tree(file), ours or _bundled_name(file, CONFIGS))
        choices.add(self.protocol.settings, ours)
        for file in (find(name, CONFIGS, "config") for name in self.configs):
            choices.add(read_tree(file), _bundled_name(file, CONFIGS))
        if scenario:
            choices.add({"scenario.name": scenario.stem})
            tree = read_tree(scenario) or {}
            wrapped = isinstance(tree, dict) and list(tree) == ["scenario"]
            choices.add(tree if wrapped else {"scenario": tree}, _bundled_name(scenario, SCENARIOS))
        choices.add(dict(self.overrides))
        return choices


def _unseated(protocol: Protocol, settings: Settings) -> str | None:
    if protocol.as_ != "human" and settings.scenario.endless:
        return "is endless, and passes the role of C from car to car, so no person can drive it"
    return "has no H" if protocol.as_ == "both" and HUMAN not in settings.scenario.starts() else None


def _labels(protocol: Protocol) -> list[str]:
    return [name.replace("\\", "/").rpartition("/")[2] for name in protocol.conditions.controllers]


def _bundled_name(file: Path, folder: Path) -> str | None:
    return f"{folder.name}/{file.stem}" if file.parent == folder else None
