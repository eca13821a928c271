"""Turns barrier conditions into the plain rows of a QP, none of them redundant or repeated.

quadprog can loop for ever on repeated rows and ignores rows that hold NaN, so neither gets past here.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import product
from math import dist, inf, isfinite

from controllers.paper.conditions import Condition
from controllers.paper.limits import Limit
from controllers.paper.neighbours import Pair
from controllers.paper.objective import Objective

# Rows, scaled to a largest gain of 1, count as parallel when their gains differ by less than this in all.
_PARALLEL = 1e-6


@dataclass(slots=True)
class Row:
    """floor + gains·z ≥ 0, scaled so that the largest gain is ±1."""

    pair: Pair
    floor: float
    gains: list[float]


@dataclass(slots=True)
class Program:
    """Minimise the objective over the z that lie within the limits and satisfy the rows."""

    objective: Objective
    limits: list[Limit]
    rows: list[Row]


def build(objective: Objective, limits: Iterable[Limit], conditions: Iterable[Condition]) -> Program:
    """Stack the rows of all conditions. Raises ArithmeticError if one holds NaN or infinity."""
    program = Program(objective, list(limits), [])
    farthest = max([max(limit.high, -limit.low) for limit in program.limits])
    for condition in conditions:
        for corner in _corners(condition, program.limits):
            scale = max(map(abs, corner))
            if scale >= 1e-12:
                _add(program, Row(condition.pair, condition.floor / scale, [gain / scale for gain in corner]), farthest)
            elif condition.floor < 0.0:  # No control has any effect, and it does not hold by itself.
                program.limits[0] = program.limits[0].above(inf, condition.pair.name)
    return program


def _corners(condition: Condition, limits: list[Limit]) -> Iterator[tuple[float, ...]]:
    """Return every corner of a condition's gains. With a row for each, it holds whatever the signs of z."""
    ends: list[tuple[float, ...]] = [(0.0,)] * len(limits)
    for index, gain, radius in condition.terms:
        ends[index] = _ends(gain, radius, limits[index])
    if not isfinite(condition.floor + sum(map(sum, ends))):
        raise ArithmeticError(f"the condition for b_{condition.pair.name} is not finite")
    return product(*ends)


def _ends(gain: float, radius: float, limit: Limit) -> tuple[float, ...]:
    """Return the ends of a gain's interval that can be the worst for a control within its limit."""
    if not radius or limit.low >= 0.0:
        return (gain - radius,)
    if limit.high <= 0.0:
        return (gain + radius,)
    return gain - radius, gain + radius


def _add(program: Program, row: Row, farthest: float) -> None:
    """Add a row, or fold it into a limit or row that is parallel to it. Folding only ever tightens.

    farthest bounds every |z_i|.
    """
    pair, floor, gains, limits, rows = row.pair, row.floor, row.gains, program.limits, program.rows
    off_axis = sum(map(abs, gains)) - 1.0
    if off_axis < _PARALLEL:
        floor -= max(off_axis, 0.0) * farthest
        if 1.0 in gains:
            limits[gains.index(1.0)] = limits[gains.index(1.0)].above(-floor, pair.name)
        else:
            limits[gains.index(-1.0)] = limits[gains.index(-1.0)].below(floor, pair.name)
        return
    for place, kept in enumerate(rows):
        if dist(gains, kept.gains) < _PARALLEL:  # The quick test first.
            apart = sum(abs(one - other) for one, other in zip(gains, kept.gains, strict=True))
            if apart < _PARALLEL:
                if floor - apart * farthest < kept.floor:
                    rows[place] = Row(pair, floor - apart * farthest, kept.gains)
                return
    rows.append(row)
