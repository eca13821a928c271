"""Solves a Program through qpsolvers, and believes the answer only after checking it."""

import warnings
from collections.abc import Sequence
from functools import cache
from math import isfinite
from operator import mul
from types import ModuleType
from typing import Any

import numpy as np
from msgspec import Struct
from numpy.typing import NDArray

from controllers.decision import QpStatus
from controllers.paper.cbf import TOLERANCE
from controllers.paper.program import Program
from controllers.roles import MERGER

Array = NDArray[np.float64]

NEGLIGIBLE = 1e-12  # a multiplier

# By default daqp takes two corners of one barrier for the same row, cycles, and finds nothing.
# The iterative solvers stop far short of our tolerance unless they are told otherwise.
# osqp then needs over 100,000 steps for some of the paper's QPs, which are badly scaled.
_OPTIONS: dict[str, dict[str, Any]] = {
    "daqp": {"sing_tol": 1e-14},
    "osqp": {"eps_abs": 1e-8, "eps_rel": 1e-10, "max_iter": 2_000_000},
    "clarabel": {"tol_gap_abs": 1e-10, "tol_gap_rel": 1e-10, "tol_feas": 1e-10},
}


class Solution(Struct):
    status: QpStatus
    controls: Sequence[float] = ()  # z, if feasible
    held_by: str | None = None


@cache
def _qpsolvers() -> ModuleType:
    """Import on first use: it brings in scipy, which the menu and replay do not need."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # It warns about optional solvers that we do not use.
        import qpsolvers

    return qpsolvers


def installed_solvers() -> list[str]:
    """Return the names that the qp.solver setting may take."""
    return sorted(_qpsolvers().available_solvers)


def solver_problem(solver: str) -> str | None:
    """Say why an installed solver fails on a trivial QP with our options, if it does: min ½x² with x ≥ 1."""
    try:
        answer = _call(solver, np.eye(1), np.zeros(1), -np.eye(1), -np.ones(1))
    except Exception as error:  # Each solver has its own ways to fail.
        return f"{type(error).__name__}: {error}"
    if not answer.found:
        return "it found no answer"
    return None if abs(answer.x[0] - 1.0) <= TOLERANCE else f"its answer is off by {abs(answer.x[0] - 1.0):.1g}"


def _call(solver: str, cost: Array, linear: Array, rows: Array, bounds: Array) -> Any:
    qpsolvers, options = _qpsolvers(), _OPTIONS.get(solver, {})
    if solver in qpsolvers.dense_solvers:
        return qpsolvers.solve_problem(qpsolvers.Problem(cost, linear, rows, bounds), solver, **options)
    from scipy.sparse import csc_matrix

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # They warn of each infeasible QP, which we report ourselves.
        problem = qpsolvers.Problem(csc_matrix(cost), linear, csc_matrix(rows), bounds)
        return qpsolvers.solve_problem(problem, solver, **options)


@cache
def _fixed_rows(controls: int, slacks: int, rows: int) -> Array:
    """Return G with what never changes filled in: the upper limits, the lower ones, and each CLF constraint's −δ."""
    matrix = np.zeros((2 * controls + slacks + rows, controls + slacks))
    matrix[: 2 * controls, :controls] = np.vstack([np.eye(controls), -np.eye(controls)])
    matrix[2 * controls : 2 * controls + slacks, controls:] = -np.eye(slacks)
    return matrix


def matrices(program: Program) -> tuple[Array, Array, Array, Array]:
    """Return P, q, G, h of: minimise ½ xᵀPx + qᵀx subject to Gx ≤ h, where x is z followed by the slacks.

    Raises ArithmeticError if any entry is NaN or infinite.
    """
    terms, ranges, rows = program.cost, program.ranges, program.rows
    clfs = [(index, term.clf) for index, term in enumerate(terms) if term.clf]
    controls, size = len(terms), len(terms) + len(clfs)
    weights = [term.weight for term in terms]
    linear = [-term.weight * term.nominal for term in terms] + [0.0] * len(clfs)
    bounds = [limit.high for limit in ranges] + [-limit.low for limit in ranges]
    inequalities, total = _fixed_rows(controls, len(clfs), len(rows)).copy(), 0.0
    for index, clf in clfs:
        inequalities[len(bounds), index] = clf.gain
        bounds.append(-clf.offset)
        weights.append(clf.weight)
        total += clf.gain
    if rows:
        inequalities[len(bounds) :, :controls] = [[-gain for gain in row.gains] for row in rows]
        bounds += [row.floor - TOLERANCE for row in rows]
    if not isfinite(total + sum(bounds) + sum(weights) + sum(linear)):
        raise ArithmeticError("the QP is not finite")
    # quadprog calls a feasible QP infeasible when its cost is very large, so the largest weight is made 1.
    unit, cost = 1.0 / max(weights), np.zeros(size * size)
    cost[:: size + 1] = [unit * weight for weight in weights]
    return cost.reshape(size, size), np.array([unit * each for each in linear]), inequalities, np.array(bounds)


def solve(program: Program, solver: str) -> Solution:
    """Return the best controls, or why there are none. A solver's failure is a status, never an exception."""
    for limit in program.ranges:
        if limit.low > limit.high:
            return Solution("infeasible")
    try:
        answer = _call(solver, *matrices(program))
        if not answer.found:
            return Solution("solver-error" if _gave_up(answer) else "infeasible")
        found = answer.x.tolist()
        multipliers = [] if answer.z is None else answer.z.tolist()
    except Exception:  # Each solver has its own ways to fail, and the cars need a control regardless.
        return Solution("solver-error")

    controls = []
    for value, limit in zip(found, program.ranges, strict=False):
        low, high = limit.low, limit.high
        if not low - TOLERANCE <= value <= high + TOLERANCE:  # NaN fails this too.
            return Solution("solver-error")
        controls.append(low if value < low else high if value > high else value)
    for row in program.rows:
        if row.floor + sum(map(mul, row.gains, controls)) < 0.0:
            return Solution("solver-error")
    return Solution("feasible", controls, _held_by(program, multipliers) if multipliers else None)


def _gave_up(answer: Any) -> bool:
    """Tell whether an iterative solver stopped for any reason but a proof that there is no answer."""
    extras = getattr(answer, "extras", {})
    status = extras.get("status", getattr(extras.get("info"), "status", None))  # clarabel's place, or osqp's
    return status is not None and "infeasible" not in str(status).lower()


def _held_by(program: Program, multipliers: list[float]) -> str | None:
    """Name the constraint on C with the largest multiplier. Other cars come before C's own limits."""
    name, largest = None, NEGLIGIBLE
    for row, multiplier in zip(program.rows, multipliers[len(multipliers) - len(program.rows) :], strict=True):
        if multiplier > largest and MERGER in (row.pair.owner, row.pair.other):
            name, largest = row.pair.name, multiplier
    if name is None:
        for index, limit in enumerate(program.ranges[:2]):
            for end, multiplier in ((limit.high_name, index), (limit.low_name, len(program.ranges) + index)):
                if multipliers[multiplier] > largest:
                    name, largest = end, multipliers[multiplier]
    return name
