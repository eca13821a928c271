"""The runs behind the reproduction."""

from dataclasses import dataclass, replace
from statistics import median
from time import perf_counter
from typing import NamedTuple

from controllers.decision import Decision
from controllers.scene import Scene
from controllers.settings import ControlSettings
from game.errors import InputError
from game.lab.batch import run_batch
from game.lab.workers import Workers
from game.records.drivers import find_driver
from game.records.rounds import Round, RoundSpec
from game.records.table_one import PAPER
from game.settings.loading import TABLE_ONE, default_settings, load_settings
from game.settings.model import Settings
from game.sim.catalog import DEFAULT_CONTROLLER, NamedController, find_controller
from game.sim.frame import Frame, Result

CASES = {"Case 1": "time-driven-known", "Case 2": "time-driven", "Case 3": DEFAULT_CONTROLLER}
RANDOM_DRIVERS = ("random", "random-paper")
SENSING = {"noise": (0.0, 0.05, 0.1, 0.2, 0.4, 0.8), "delay": (0.0, 0.02, 0.05, 0.1, 0.2, 0.4)}  # [m], [s]
# The paper does not say how hard its conservative drivers braked. These two are tried beside the settings' own.
BRAKINGS = {"firm braking": (4.0, 18.0), "hard braking": (6.0, 15.0)}  # [m/s², m/s] how hard, and down to what


class Trial(NamedTuple):
    """One row of results."""

    controller: str
    driver: str
    variant: str = ""  # "paper" for its thresholds, "noise" or "delay", or one of BRAKINGS
    amount: float = 0.0
    preset: str = ""  # TABLE_ONE, or nothing for the settings as they were given


Results = dict[Trial, list[Result]]


def table_trials(preset: str, controller: str = DEFAULT_CONTROLLER) -> list[Trial]:
    """Return the rows of Table I. The conservative driver has three."""
    rows = [(driver, "") for driver in PAPER] + [("conservative", braking) for braking in BRAKINGS]
    return [Trial(controller, driver, variant, preset=preset) for driver, variant in rows]


class Cost(NamedTuple):
    controller: str
    thresholds: str
    solves_per_second: float  # of driving
    median: float  # [s] for one decision: bounds, rows and solve


@dataclass(slots=True)
class Experiments:
    first: RoundSpec
    runs: int
    results: Results
    refusal: str = ""  # why these settings cannot start with the preset laid over them

    @classmethod
    def run(cls, first: RoundSpec, runs: int, workers: Workers) -> "Experiments":
        experiments = cls(first, runs, {})
        try:
            for index in range(runs):
                Round(experiments.spec(Trial(DEFAULT_CONTROLLER, "aggressive", preset=TABLE_ONE), index))
        except InputError as error:
            experiments.refusal = str(error)
        plan = experiments._plan()
        # Trials that come to the same, as no noise and no delay do, share their rounds.
        keys = {trial: (trial.controller, trial.driver, experiments.settings(trial)) for trial in plan}
        rounds = {(keys[trial], index): trial for trial, count in plan.items() for index in range(count)}
        specs = (experiments.spec(trial, index) for (_, index), trial in rounds.items())
        done = {key: run.result for run, key in zip(run_batch(specs, len(rounds), workers), rounds, strict=True)}
        experiments.results = {trial: [done[keys[trial], index] for index in range(plan[trial])] for trial in plan}
        return experiments

    @property
    def presets(self) -> tuple[str, ...]:
        return ("",) if self.refusal else ("", TABLE_ONE)

    def constants(self, preset: str) -> str:
        """Return the name of a set of constants."""
        if self.first.settings == default_settings():
            return preset or "defaults"
        return f"{preset} over yours" if preset else "yours"

    def braking(self, trial: Trial) -> str:
        """Return how a trial's driver brakes, if it is the conservative one."""
        drivers = self.settings(trial).drivers
        words = f"{drivers.conservative_brake:g} m/s² to {drivers.conservative_speed:g} m/s"
        return words if trial.driver == "conservative" else ""

    def _plan(self) -> dict[Trial, int]:
        """The paper's own thresholds cost thirty times as much, so they get far fewer rounds."""
        printed = [Trial(DEFAULT_CONTROLLER, driver, "paper") for driver in ("random", *PAPER)]
        printed += [Trial(DEFAULT_CONTROLLER, "aggressive", "paper", preset=preset) for preset in self.presets]
        plan = dict.fromkeys(printed, max(self.runs // 10, 1))
        for preset in self.presets:
            trials = [Trial(name, driver, preset=preset) for driver in RANDOM_DRIVERS for name in CASES.values()]
            if preset:  # No claim is about the time-driven controllers against the random driver as printed.
                trials = [each for each in trials if each.driver == "random" or each.controller == DEFAULT_CONTROLLER]
            trials += table_trials(preset) + table_trials(preset, self.first.controller.label)
            plan |= dict.fromkeys(trials, self.runs)
        for variant, amounts in SENSING.items():
            plan |= {Trial(DEFAULT_CONTROLLER, "hesitant", variant, amount): self.runs for amount in amounts}
        return plan

    def spec(self, trial: Trial, index: int = 0) -> RoundSpec:
        first = self.first
        controller = (
            first.controller if trial.controller == first.controller.label else find_controller(trial.controller)
        )
        return RoundSpec(self.settings(trial), first.seed + index, controller, find_driver(trial.driver))

    def settings(self, trial: Trial) -> Settings:
        base = load_settings(trial.preset or (), base=self.first.settings)
        if trial.variant in BRAKINGS:
            keys = "drivers.conservative_brake", "drivers.conservative_speed"
            return load_settings((), dict(zip(keys, BRAKINGS[trial.variant], strict=True)), base=base)
        if trial.variant in SENSING:
            amount = base.ticks(trial.amount) * base.simulation.tick if trial.variant == "delay" else trial.amount
            return load_settings((), {f"sensing.{trial.variant}": amount}, base=base)
        return load_settings(trial.variant or (), base=base)

    def frames(self, trial: Trial) -> list[Frame]:
        """Return the first round of a trial, whole."""
        running = Round(self.spec(trial))
        running.run()
        return running.frames

    def costs(self) -> list[Cost]:
        """Time each case's decisions against the aggressive driver, with nothing else of ours running."""
        trials = [Trial(name, "aggressive") for name in CASES.values()] + [
            Trial(DEFAULT_CONTROLLER, "aggressive", "paper")
        ]
        costs = []
        for trial in trials:
            spec = self.spec(trial)
            stopwatch = _Stopwatch(spec.controller)
            result = Round(replace(spec, controller=NamedController(trial.controller, stopwatch.build))).run()
            rate = result.qp_solves / result.duration
            costs.append(Cost(trial.controller, trial.variant or "as set", rate, median(stopwatch.times)))
        return costs


class _Stopwatch:
    def __init__(self, controller: NamedController) -> None:
        self._controller = controller
        self.times: list[float] = []

    def build(self, settings: ControlSettings) -> "_Stopwatch":
        self._inner = self._controller.build(settings)
        return self

    def control(self, scene: Scene) -> Decision:
        began = perf_counter()
        decision = self._inner.control(scene)
        self.times.append(perf_counter() - began)
        return decision
