"""Runs a controller against the families of hostile drivers, and keeps the worst rounds."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from game.columns import aligned
from game.lab.batch import Run, run_batch, run_one
from game.lab.estimates import proportion
from game.lab.workers import Workers
from game.records.drivers import NamedDriver
from game.records.rounds import RoundSpec
from game.sim.frame import Result

_Measure = tuple[str, str, Callable[[Result], bool]]


def _blamed(blame: str) -> Callable[[Result], bool]:
    return lambda result: result.contact is not None and result.contact.blame == blame


# What is counted, as rounds: the JSON key, the heading and the test. Worst first, for ranking rounds.
_FAULTS: tuple[_Measure, ...] = (
    ("contacts_cavs", "contact: CAVs'", _blamed("cavs")),
    ("violations_while_feasible", "b < 0, all QPs feasible", lambda result: result.violation_while_feasible),
    ("contacts_forced", "contact: forced", _blamed("forced")),
    ("violations", "b < 0", lambda result: result.violated),
    ("infeasible", "infeasible QP", lambda result: result.infeasible),
    ("contacts_human", "contact: H's", _blamed("human")),
    ("contacts_traffic", "contact: traffic's", _blamed("traffic")),
)
_MERGED: _Measure = ("merges", "merged", lambda result: result.t_f is not None)
_MEASURES = (_MERGED, *(_FAULTS[index] for index in (4, 3, 1, 0, 2, 5, 6)))


def _badness(run: Run) -> tuple[float, ...]:
    result = run.result
    faults = (test(result) for _, _, test in _FAULTS)
    return (bool(result.error), *faults, result.t_f is None, -result.lowest_barrier)


@dataclass(slots=True)
class Family:
    """How a controller fared against one family."""

    driver: NamedDriver
    runs: int = 0
    counts: Counter[str] = field(default_factory=Counter)
    worst: list[Run] = field(default_factory=list)

    def add(self, run: Run, keep: int) -> None:
        self.runs += 1
        self.counts.update(key for key, _, test in _MEASURES if test(run.result))
        self.worst = sorted([*self.worst, run], key=_badness, reverse=True)[:keep]

    def as_json(self, controller: str) -> dict[str, Any]:
        """Return the object that `stress --json` prints."""
        figures: dict[str, Any] = {"family": self.driver.label, "controller": controller, "runs": self.runs}
        for key, _, _ in _MEASURES:
            share, low, high = proportion(self.counts[key], self.runs)
            figures[key] = {"count": self.counts[key], "share": share, "ci95": [low, high]}
        return figures | {"worst": [{"seed": run.seed, "log": run.log and str(run.log)} for run in self.worst]}

    def cells(self) -> list[str]:
        cells = [self.driver.label, str(self.runs)]
        for key, _, _ in _MEASURES:
            _, low, high = proportion(self.counts[key], self.runs)
            cells.append(f"{self.counts[key]} ({100 * (low or 0):.1f}-{100 * (high or 0):.1f}%)")
        return cells


class Stress:
    """Round i uses seed + i, and the families take turns. After Ctrl-C it holds the rounds done so far."""

    def __init__(self, first: RoundSpec, drivers: list[NamedDriver], keep: int) -> None:
        self._first, self._keep = first, keep
        self._families = [Family(driver) for driver in drivers]
        self.error: str | None = None  # a plug-in's, which ends the test

    @property
    def families(self) -> list[Family]:
        return [family for family in self._families if family.runs]

    def run(self, rounds: int, workers: Workers) -> None:
        first, families = self._first, self._families
        specs = (
            replace(first, seed=first.seed + index, driver=families[index % len(families)].driver)
            for index in range(rounds)
        )
        for index, run in enumerate(run_batch(specs, rounds, workers)):
            families[index % len(families)].add(run, max(self._keep, bool(run.result.error)))
            if run.result.error:
                self.error = run.result.error
                break

    def save_worst(self, folder: Path) -> None:
        """Run the worst rounds again, this time with logs."""
        for family in self.families:
            spec = replace(self._first, driver=family.driver, out=folder)
            family.worst = [run_one(replace(spec, seed=run.seed)) for run in family.worst]

    def table(self) -> str:
        headings = ["family", "rounds", *(heading for _, heading, _ in _MEASURES)]
        return aligned([headings, *(family.cells() for family in self.families)])
