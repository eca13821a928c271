"""The runs behind the reproduction."""

from dataclasses import dataclass, replace
from statistics import median
from time import perf_counter
from typing import NamedTuple

from controllers.decision import Decision
from controllers.scene import Scene
from controllers.settings import ControlSettings
from game.lab.batch import run_batch
from game.lab.workers import Workers
from game.records.drivers import find_driver
from game.records.rounds import Round, RoundSpec
from game.records.table_one import PAPER
from game.settings.loading import load_settings
from game.settings.model import Settings
from game.sim.catalog import DEFAULT_CONTROLLER, NamedController, find_controller
from game.sim.frame import Frame, Result

CASES = {"Case 1": "time-driven-known", "Case 2": "time-driven", "Case 3": DEFAULT_CONTROLLER}
RANDOM_DRIVERS = ("random", "random-paper")
SENSING = {"noise": (0.0, 0.05, 0.1, 0.2, 0.4, 0.8), "delay": (0.0, 0.02, 0.05, 0.1, 0.2, 0.4)}  # [m], [s]


class Trial(NamedTuple):
    """One row of results."""

    controller: str
    driver: str
    variant: str = ""  # "paper" for its thresholds, or "noise" or "delay"
    amount: float = 0.0


class Cost(NamedTuple):
    controller: str
    thresholds: str
    solves_per_second: float  # of driving
    median: float  # [s] for one decision: bounds, rows and solve


@dataclass(slots=True)
class Experiments:
    first: RoundSpec
    runs: int
    results: dict[Trial, list[Result]]

    @classmethod
    def run(cls, first: RoundSpec, runs: int, workers: Workers) -> "Experiments":
        experiments = cls(first, runs, {})
        rounds = [(trial, index) for trial, count in experiments._plan().items() for index in range(count)]
        specs = (experiments.spec(trial, index) for trial, index in rounds)
        for run, (trial, _) in zip(run_batch(specs, len(rounds), workers), rounds, strict=True):
            experiments.results.setdefault(trial, []).append(run.result)
        return experiments

    def _plan(self) -> dict[Trial, int]:
        """The paper's own thresholds cost thirty times as much, so they get fewer rounds."""
        plan = {Trial(DEFAULT_CONTROLLER, driver, "paper"): max(self.runs // 10, 1) for driver in ("random", *PAPER)}
        plan |= {Trial(controller, driver): self.runs for driver in RANDOM_DRIVERS for controller in CASES.values()}
        for controller in (DEFAULT_CONTROLLER, self.first.controller.label):
            plan |= {Trial(controller, driver): self.runs for driver in PAPER}
        for variant, amounts in SENSING.items():
            plan |= {Trial(DEFAULT_CONTROLLER, "hesitant", variant, amount): self.runs for amount in amounts}
        return plan

    def spec(self, trial: Trial, index: int = 0) -> RoundSpec:
        first = self.first
        controller = (
            first.controller if trial.controller == first.controller.label else find_controller(trial.controller)
        )
        return RoundSpec(self._settings(trial), first.seed + index, controller, find_driver(trial.driver))

    def _settings(self, trial: Trial) -> Settings:
        base = self.first.settings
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
