"""scipy's differential evolution, turned on each goal in turn. All goals draw on the same rounds."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import differential_evolution

from game.errors import InputError, shown
from game.lab.search.goals import SOUGHT, Objective, Trial, attempt
from game.lab.search.space import Case, Space, is_fair
from game.lab.workers import Workers, hired
from game.records.rounds import RoundSpec

_POPULATION = 40  # It must not depend on the number of workers, or the result would.
_SPELL = 3  # generations for one goal, before the next has its turn
_DRAWS = 1000  # for each fair start that is wanted
_UNFAIR = 1e12  # the cost of a point that is not driven

_Point = tuple[float, ...]


class Tried(NamedTuple):
    number: int  # of the round, from 1
    case: Case
    trial: Trial


class _DoneError(Exception):
    """Leaves the optimiser in mid-generation."""


class Search:
    """A goal is dropped once `enough` rounds have met it. After Ctrl-C this holds the rounds done so far."""

    def __init__(self, first: RoundSpec, rounds: int, enough: int, workers: Workers) -> None:
        self._first, self._space, self._rng = first, Space(first), np.random.default_rng(first.seed)
        self._rounds, self._enough, self._workers = rounds, max(enough, 1), workers
        self._tried: dict[_Point, Tried] = {}
        self.error: str | None = None  # a plug-in's, which ends the search

    @property
    def tried(self) -> list[Tried]:
        return list(self._tried.values())

    def finds(self, goal: Objective) -> list[Tried]:
        """Return the rounds that met a goal, the worst first."""
        return sorted((each for each in self.tried if goal.met(each.trial)), key=lambda each: goal.cost(each.trial))

    def run(self, count_round: Callable[[], object] = lambda: None) -> None:
        self._count_round = count_round
        with suppress(_DoneError), hired(self._workers, self._rounds, _POPULATION) as self._map:
            while goals := [goal for goal in SOUGHT if self._is_open(goal)]:
                # Fresh blood before each turn, so that the population never settles on one kind of round.
                wanted = _POPULATION // 2 if self._tried else _POPULATION
                self._drive(self._fair_points(wanted), all(goal.ends_on_arrival for goal in goals))
                for goal in filter(self._is_open, goals):
                    self._evolve(goal)

    def _is_open(self, goal: Objective) -> bool:
        return len(self.finds(goal)) < self._enough

    def _fair_points(self, count: int) -> list[_Point]:
        points: list[_Point] = []
        for _ in range(_DRAWS * count):
            # A little beyond the cube, so that its faces are drawn too: a parked car, full braking.
            point = _rounded(np.clip(self._rng.uniform(-0.1, 1.1, self._space.dimensions), 0.0, 1.0))
            if is_fair(self._space.case(point).spec.settings):
                points.append(point)
                if len(points) == count:
                    return points
        name = shown(self._first.settings.scenario.name)
        raise InputError(f"scenario {name}: too few starts near it leave every pair of cars a room; move them apart")

    def _evolve(self, goal: Objective) -> None:
        def cost(point: _Point) -> float:
            return min(goal.cost(self._tried[point].trial), _UNFAIR / 2) if point in self._tried else _UNFAIR

        def costs(columns: NDArray[np.float64]) -> list[float]:
            points = [_rounded(point) for point in columns.T]
            new = [point for point in dict.fromkeys(points) if point not in self._tried]
            self._drive([each for each in new if is_fair(self._space.case(each).spec.settings)], goal.ends_on_arrival)
            return [cost(point) for point in points]

        differential_evolution(
            costs,
            [(0.0, 1.0)] * self._space.dimensions,
            init=np.array(sorted(self._tried, key=cost)[:_POPULATION]),
            maxiter=_SPELL,
            tol=0.0,
            mutation=(0.3, 0.9),
            seed=self._rng,
            callback=lambda _, convergence: not self._is_open(goal),
            polish=False,
            updating="deferred",
            vectorized=True,
        )

    def _drive(self, points: Sequence[_Point], ends_on_arrival: bool) -> None:
        cases = {point: self._space.case(point) for point in points[: self._rounds - len(self._tried)]}
        trials = self._map(partial(attempt, ends_on_arrival=ends_on_arrival), (case.spec for case in cases.values()))
        for (point, case), trial in zip(cases.items(), trials, strict=True):
            self._tried[point] = Tried(len(self._tried) + 1, case, trial)
            self._count_round()
            self.error = trial.result.error
            if self.error or not any(map(self._is_open, SOUGHT)):
                raise _DoneError
        if len(self._tried) >= self._rounds:
            raise _DoneError


def _rounded(point: NDArray[np.float64]) -> _Point:
    """scipy rescales a point, which changes its last digit. Rounded, it is known again, and is not driven twice."""
    return tuple(np.round(point, 6).tolist())
