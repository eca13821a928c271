"""What has been chosen for free play: a role, a controller and a scenario."""

from dataclasses import replace

from game.errors import InputError
from game.records.rounds import ROLES, RoundSpec
from game.settings.loading import SCENARIOS, bundled_names, checked, default_settings, load_scenario
from game.sim.catalog import CONTROLLERS, find_controller
from game.ui.screen import Host


class Choices:
    def __init__(self, app: Host, spec: RoundSpec) -> None:
        self._app, self.spec = app, spec
        self.controllers = {name: find_controller(name) for name in CONTROLLERS} | {
            spec.controller.label: spec.controller
        }
        self.scenarios = {name: load_scenario(name) for name in bundled_names(SCENARIOS)}
        given = spec.settings.scenario
        custom = f"{given.name} (yours)" if given.name in self.scenarios else given.name
        self.scenario = next((name for name, scenario in self.scenarios.items() if scenario == given), custom)
        self.scenarios[self.scenario] = given

    def recall(self, *, controller: bool, scenario: bool) -> None:
        """Take up the choices last made in the menu: the role, and the other two if asked."""
        preferences = self._app.preferences
        if preferences.role in ROLES:
            self.spec = replace(self.spec, role=preferences.role)
        if controller and preferences.controller in CONTROLLERS:
            self.spec = replace(self.spec, controller=self.controllers[preferences.controller])
        untouched = self.spec.settings.scenario == default_settings().scenario
        if scenario and untouched and preferences.scenario in self.scenarios:
            self._use_scenario(preferences.scenario)

    def choose_role(self, role: str) -> None:
        self.spec, self._app.preferences.role = replace(self.spec, role=role), role
        self._app.remember()

    def choose_controller(self, name: str) -> None:
        self.spec, self._app.preferences.controller = (replace(self.spec, controller=self.controllers[name]), name)
        self._app.remember()

    def choose_scenario(self, name: str) -> None:
        self._use_scenario(name)
        self._app.preferences.scenario = self.scenario
        self._app.remember()

    def _use_scenario(self, name: str) -> None:
        try:
            settings = checked(replace(self.spec.settings, scenario=self.scenarios[name]), name)
        except InputError as error:
            self._app.toast(str(error))
            del self.scenarios[name]
        else:
            self.spec, self.scenario = replace(self.spec, settings=settings), name
