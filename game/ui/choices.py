"""What has been chosen for free play and the highway: a role, a controller, a scenario, and the two guards."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from game.errors import InputError
from game.records.rounds import ROLES, RoundSpec
from game.settings.loading import SCENARIOS, bundled_names, default_settings
from game.settings.model import Settings
from game.sim.catalog import CONTROLLERS, find_controller
from game.ui.preferences import Preferences
from game.ui.screen import Host

HIGHWAY = "highway"

SettingsWith = Callable[[str], Settings]  # the command line's, with a bundled scenario in place of its own


class Choices:
    def __init__(self, app: Host, spec: RoundSpec, settings_with: SettingsWith, *, controller_given: bool) -> None:
        self._app, self._first, self._settings_with = app, spec, settings_with
        self._controller_given, given = controller_given, spec.settings
        self.role, self.guard, self.guardian = spec.role, given.guard.enabled, given.guard.guardian
        self.controllers = {name: find_controller(name) for name in CONTROLLERS} | {
            spec.controller.label: spec.controller
        }
        self.controller = spec.controller.label
        self.highway_controller = self.controller if controller_given else Preferences().highway_controller
        self.scenarios = [name for name in bundled_names(SCENARIOS) if name != HIGHWAY]
        self._loaded: dict[str, Settings] = {}
        if given.scenario.endless:
            if not controller_given:
                self.controller = Preferences().controller
            self._loaded[HIGHWAY], self.scenario = given, self.scenarios[0]
        else:
            self.scenario = self._name_for(given)
            self._loaded[self.scenario] = given

    def _name_for(self, given: Settings) -> str:
        name = given.scenario.name
        with suppress(InputError):
            if name in self.scenarios and self._settings_with(name).scenario == given.scenario:
                return name
        self.scenarios.append(f"{name} (yours)" if name in (*self.scenarios, HIGHWAY) else name)
        return self.scenarios[-1]

    def _settings(self, scenario: str) -> Settings:
        if scenario not in self._loaded:
            self._loaded[scenario] = self._settings_with(scenario)
        return self._loaded[scenario]

    def _spec(self, scenario: str, controller: str, *, guard: bool) -> RoundSpec:
        settings = self._settings(scenario)
        settings = replace(settings, guard=replace(settings.guard, enabled=guard, guardian=self.guardian))
        return replace(self._first, settings=settings, controller=self.controllers[controller], role=self.role)

    @property
    def spec(self) -> RoundSpec:
        return self._spec(self.scenario, self.controller, guard=self.guard)

    @property
    def highway_spec(self) -> RoundSpec:
        """Raises InputError if the command line's settings do not fit the highway."""
        guard = self.guard or self._settings(HIGHWAY).guard.enabled
        return replace(self._spec(HIGHWAY, self.highway_controller, guard=guard), traffic=None)

    def recall(self, *, scenario: bool) -> None:
        """Take up the choices last made in the menu, wherever the command line made none."""
        preferences = self._app.preferences
        self.guard, self.guardian = self.guard or preferences.guard, self.guardian or preferences.guardian
        if preferences.role in ROLES:
            self.role = preferences.role
        for name in ("controller", "highway_controller"):
            if not self._controller_given and getattr(preferences, name) in CONTROLLERS:
                setattr(self, name, getattr(preferences, name))
        untouched = self._first.settings.scenario == default_settings().scenario
        if scenario and untouched and preferences.scenario in self.scenarios and self._fits(preferences.scenario):
            self.scenario = preferences.scenario

    def choose(self, **chosen: str | bool) -> None:
        """Make and remember choices, each by its name here and in the preferences."""
        if "scenario" in chosen and not self._fits(str(chosen["scenario"])):
            return
        for name, value in chosen.items():
            setattr(self, name, value)
            setattr(self._app.preferences, name, value)
        self._app.remember()

    def _fits(self, scenario: str) -> bool:
        try:
            self._settings(scenario)
        except InputError as error:
            self._app.toast(str(error))
            self.scenarios.remove(scenario)
        return scenario in self.scenarios
