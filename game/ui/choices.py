"""What has been chosen for each way to play: a role, a controller, a scenario, the guards, the constants."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from game.errors import InputError
from game.records.rounds import ROLES, RoundSpec
from game.settings.loading import SCENARIOS, TABLE_ONE, bundled_names, default_settings, has_table_one, load_settings
from game.settings.model import Settings
from game.sim.catalog import CONTROLLERS, DEFAULT_CONTROLLER, find_controller
from game.ui.preferences import HIGHWAYS, MERGERS, PAIRS, Preferences
from game.ui.screen import Host

HIGHWAY = "highway"
DEFAULT = "default"  # of the constants: whatever the command line gave

OPPONENTS = {
    "aggressive": "It speeds up, whatever you do.",
    "hesitant": "It pushes and brakes by turns.",
    "conservative": "It slows down to let you in.",
    "steady": "It holds its speed.",
    "blocking": "It stays level with you, to keep you out.",
    "luring": "It opens a gap, and shuts it as you come over.",
}

_THE_PAPERS = {"scenario": "paper", "controller": DEFAULT_CONTROLLER, "constants": DEFAULT}
_SCENARIOS = ("scenario", f"{MERGERS}scenario", f"{PAIRS}scenario")

# The command line's settings: with a bundled scenario in place of its own, and over other defaults, if given.
SettingsWith = Callable[[str | None, Settings | None], Settings]


class Choices:
    def __init__(self, app: Host, spec: RoundSpec, settings_with: SettingsWith, *, controller_given: bool) -> None:
        self._app, self._first, self._settings_with = app, spec, settings_with
        self._controller_given, given = controller_given, spec.settings
        self.role, self.guard, self.guardian = spec.role, given.guard.enabled, given.guard.guardian
        self.highway_role, self.highway_guard, self.highway_guardian = self.role, self.guard, self.guardian
        self.controllers = {name: find_controller(name) for name in CONTROLLERS} | {
            spec.controller.label: spec.controller
        }
        self.controller = spec.controller.label
        self.highway_controller = self.controller if controller_given else Preferences().highway_controller
        self.scenarios = [name for name in bundled_names(SCENARIOS) if name != HIGHWAY]
        self.constants = DEFAULT
        self._loaded: dict[tuple[str, str], Settings] = {}
        if given.scenario.endless:
            if not controller_given:
                self.controller = Preferences().controller
            self._loaded[HIGHWAY, DEFAULT], self.scenario = given, self.scenarios[0]
        else:
            self.scenario = self._name_for(given)
            self._loaded[self.scenario, DEFAULT] = given
        self.merger_scenario = self.pair_scenario = self.scenario
        self.merger_guard, self.merger_guardian, self.pair_guard, self.pair_guardian = (self.guard, self.guardian) * 2
        self.merger_opponent, self.pair_role = Preferences().merger_opponent, Preferences().pair_role
        self.all_constants = [DEFAULT, TABLE_ONE]
        with suppress(InputError):
            preset = self._settings(self.scenario, TABLE_ONE)
            if preset == self._settings(self.scenario, DEFAULT):  # The command line leaves nothing to choose.
                self.constants = TABLE_ONE if has_table_one(preset) else DEFAULT
                self.all_constants = [self.constants]

    def _name_for(self, given: Settings) -> str:
        name = given.scenario.name
        with suppress(InputError):
            if name in self.scenarios and self._settings_with(name, None).scenario == given.scenario:
                return name
        self.scenarios.append(f"{name} (yours)" if name in (*self.scenarios, HIGHWAY) else name)
        return self.scenarios[-1]

    def _settings(self, scenario: str, constants: str) -> Settings:
        if (scenario, constants) not in self._loaded:
            bundled = scenario if scenario in bundled_names(SCENARIOS) else None
            base = None if constants == DEFAULT else load_settings(constants)
            self._loaded[scenario, constants] = self._settings_with(bundled, base)
        return self._loaded[scenario, constants]

    def _spec(self, settings: Settings, controller: str, role: str, guards: tuple[bool, bool]) -> RoundSpec:
        settings = replace(settings, guard=replace(settings.guard, enabled=guards[0], guardian=guards[1]))
        return replace(self._first, settings=settings, controller=self.controllers[controller], role=role)

    @property
    def spec(self) -> RoundSpec:
        settings = self._settings(self.scenario, self.constants)
        return self._spec(settings, self.controller, self.role, (self.guard, self.guardian))

    def settings_for(self, way: str) -> Settings:
        """Return those of Drive C, or of two players."""
        scenario, enabled, guardian = (getattr(self, way + name) for name in ("scenario", "guard", "guardian"))
        settings = self._settings(scenario, DEFAULT)
        return replace(settings, guard=replace(settings.guard, enabled=enabled, guardian=guardian))

    def departures(self) -> list[str]:
        """Return, in a word or two each, how free play has been chosen to differ from the paper's round."""
        chosen = [getattr(self, name) for name, usual in _THE_PAPERS.items() if getattr(self, name) != usual]
        return chosen + ["guard"] * self.guard + ["guardian"] * self.guardian

    def choose_the_papers(self) -> None:
        constants = DEFAULT if DEFAULT in self.all_constants else self.constants
        self.choose(**_THE_PAPERS | {"constants": constants}, guard=False, guardian=False)

    @property
    def highway_spec(self) -> RoundSpec:
        """Raises InputError if the command line's settings do not fit the highway."""
        settings = self._settings(HIGHWAY, DEFAULT)  # Its screen offers no constants, and its scores must compare.
        guards = self.highway_guard or settings.guard.enabled, self.highway_guardian
        return replace(self._spec(settings, self.highway_controller, self.highway_role, guards), traffic=None)

    def recall(self, *, scenario: bool) -> None:
        """Take up the choices last made in the menu, wherever the command line made none."""
        preferences = self._app.preferences
        for way in ("", HIGHWAYS):
            for name in (f"{way}guard", f"{way}guardian"):
                setattr(self, name, getattr(self, name) or getattr(preferences, name))
            for name, known in (
                (f"{way}role", ROLES),
                (f"{way}controller", () if self._controller_given else CONTROLLERS),
            ):
                if getattr(preferences, name) in known:
                    setattr(self, name, getattr(preferences, name))
        untouched = self._first.settings.scenario == default_settings().scenario
        for name in _SCENARIOS * (scenario and untouched):
            if (stored := getattr(preferences, name)) in self.scenarios and self._fits(stored):
                setattr(self, name, stored)
        for name in ("merger_guard", "pair_guard", "pair_guardian"):
            setattr(self, name, getattr(self, name) or getattr(preferences, name))
        for name, options in (("merger_opponent", OPPONENTS), ("pair_role", ROLES)):
            if getattr(preferences, name) in options:
                setattr(self, name, getattr(preferences, name))
        given, usual = self._first.settings, default_settings()
        if preferences.constants == TABLE_ONE and scenario and replace(given, guard=usual.guard) == usual:
            self.constants = TABLE_ONE if self._allows(self.scenario, TABLE_ONE) else self.constants

    def choose(self, **chosen: str | bool) -> None:
        """Make and remember choices, each by its name here and in the preferences."""
        if any(name in chosen and not self._fits(str(chosen[name])) for name in _SCENARIOS):
            return
        if not self._allows(str(chosen.get("scenario", self.scenario)), str(chosen.get("constants", self.constants))):
            if "constants" in chosen:
                return
            chosen["constants"] = DEFAULT  # Or the row of scenarios could not be stepped through.
        for name, value in chosen.items():
            setattr(self, name, value)
            setattr(self._app.preferences, name, value)
        self._app.remember()

    def _allows(self, scenario: str, constants: str) -> bool:
        try:
            self._settings(scenario, constants)
        except InputError as error:
            self._app.toast(f"Not with {constants}: {error}")
            return False
        return True

    def _fits(self, scenario: str) -> bool:
        try:
            self._settings(scenario, DEFAULT)
        except InputError as error:
            self._app.toast(str(error))
            self.scenarios.remove(scenario)
        return scenario in self.scenarios
