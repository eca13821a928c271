"""Solves a Program through qpsolvers, and believes the answer only after checking it."""

import warnings
from functools import cache
from math import isfinite
from types import ModuleType
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from controllers.decision import QpStatus
from controllers.paper.conditions import Four
from controllers.paper.program import Program

Array = NDArray[np.float64]

# Rows are tightened by this much, so that an answer within a solver's own tolerance truly satisfies them.
_TOLERANCE = 4e-6
# By default daqp takes two corners of one barrier for the same row, cycles, and finds nothing.
_OPTIONS = {"daqp": {"sing_tol": 1e-14}}


class Solution(NamedTuple):
    status: QpStatus
    controls: Four = (0.0, 0.0, 0.0, 0.0)  # meaningless unless feasible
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
    return sorted(_qpsolvers().dense_solvers)


@cache
def _fixed_rows(slacks: int, rows: int) -> Array:
    """Return G with what never changes filled in: four upper limits, four lower ones, and each goal's −δ."""
    matrix = np.zeros((8 + slacks + rows, 4 + slacks))
    matrix[:4, :4] = np.eye(4)
    matrix[4:8, :4] = -np.eye(4)
    matrix[8 : 8 + slacks, 4:] = -np.eye(slacks)
    return matrix


def matrices(program: Program) -> tuple[Array, Array, Array, Array]:
    """Return P, q, G, h of: minimise ½ xᵀPx + qᵀx subject to Gx ≤ h, where x is z followed by the slacks.

    Raises ArithmeticError if any entry is NaN or infinite.
    """
    (weights, targets, goals), (a, b, c, d), rows = program
    slacks = len(goals)
    size = 4 + slacks
    # quadprog calls a feasible QP infeasible when its cost is very large, so the largest weight is made 1.
    unit = 1.0 / max(*weights, *[goal.weight for goal in goals])
    diagonal = w0, w1, w2, w3 = [unit * weight for weight in weights]
    linear = [-w0 * targets[0], -w1 * targets[1], -w2 * targets[2], -w3 * targets[3]]
    bounds = [a.high, b.high, c.high, d.high, -a.low, -b.low, -c.low, -d.low]
    inequalities = _fixed_rows(slacks, len(rows)).copy()
    total = 0.0
    for index, (gain, offset, weight) in enumerate(goals):
        inequalities[8 + index, index] = gain
        bounds.append(-offset)
        diagonal.append(unit * weight)
        linear.append(0.0)
        total += gain
    if rows:
        inequalities[8 + slacks :, :4] = [(-a, -b, -c, -d) for _, _, (a, b, c, d) in rows]
        bounds += [row.floor - _TOLERANCE for row in rows]
    if not isfinite(total + sum(bounds) + sum(diagonal) + sum(linear)):
        raise ArithmeticError("the QP is not finite")
    cost = np.zeros(size * size)
    cost[:: size + 1] = diagonal
    return cost.reshape(size, size), np.array(linear), inequalities, np.array(bounds)


def solve(program: Program, solver: str) -> Solution:
    """Return the best controls, or why there are none. A solver's failure is a status, never an exception."""
    limits = program.limits
    for low, high, _, _ in limits:
        if low > high:
            return Solution("infeasible")
    qpsolvers = _qpsolvers()
    try:
        answer = qpsolvers.solve_problem(qpsolvers.Problem(*matrices(program)), solver, **_OPTIONS.get(solver, {}))
        if not answer.found:
            return Solution("infeasible")
        found = answer.x.tolist()
        multipliers = [] if answer.z is None else answer.z.tolist()
    except Exception:  # Each solver has its own ways to fail, and the cars need a control regardless.
        return Solution("solver-error")

    controls = []
    for value, (low, high, _, _) in zip(found, limits, strict=False):
        if not low - _TOLERANCE <= value <= high + _TOLERANCE:  # NaN fails this too.
            return Solution("solver-error")
        controls.append(low if value < low else high if value > high else value)
    z0, z1, z2, z3 = controls
    for _, floor, (a, b, c, d) in program.rows:
        if floor + a * z0 + b * z1 + c * z2 + d * z3 < 0.0:
            return Solution("solver-error")
    return Solution("feasible", (z0, z1, z2, z3), _held_by(program, multipliers) if multipliers else None)


def _held_by(program: Program, multipliers: list[float]) -> str | None:
    """Name the constraint on C with the largest multiplier. Other cars come before C's own limits."""
    name, largest = None, 1e-12
    for row, multiplier in zip(program.rows, multipliers[8 + len(program.objective.goals) :], strict=True):
        if multiplier > largest and row.name != "1H":
            name, largest = row.name, multiplier
    if name is None:
        for index, limit in enumerate(program.limits[:2]):
            if multipliers[index] > largest:
                name, largest = limit.high_name, multipliers[index]
            if multipliers[4 + index] > largest:
                name, largest = limit.low_name, multipliers[4 + index]
    return name
