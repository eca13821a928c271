"""Turns barrier conditions into the plain rows of a QP, none of them redundant or repeated.

quadprog can loop for ever on repeated rows and ignores rows that hold NaN, so neither gets past here.
"""

from collections.abc import Iterable, Iterator
from itertools import product
from math import dist, inf, isfinite
from typing import NamedTuple

from controllers.paper.conditions import Condition
from controllers.paper.limits import Limit
from controllers.paper.neighbours import Pair
from controllers.paper.objective import Objective

# Rows, scaled to a largest gain of 1, count as parallel when their gains differ by less than this in all.
_PARALLEL = 1e-6


class Row(NamedTuple):
    """floor + gains·z ≥ 0, scaled so that the largest gain is ±1."""

    pair: Pair
    floor: float
    gains: list[float]


class Program(NamedTuple):
    """Minimise the objective over the z that lie within the limits and satisfy the rows."""

    objective: Objective
    limits: list[Limit]
    rows: list[Row]


def build(objective: Objective, limits: Iterable[Limit], conditions: Iterable[Condition]) -> Program:
    """Stack the rows of all conditions. Raises ArithmeticError if one holds NaN or infinity."""
    program = Program(objective, list(limits), [])
    farthest = max([max(limit.high, -limit.low) for limit in program.limits])
    for condition in conditions:
        for row in list(rows_of(condition, program.limits)):
            _add(program, row, farthest)
    return program


def rows_of(condition: Condition, limits: list[Limit]) -> Iterator[Row]:
    """Yield a row for every corner of a condition's gains, so that it holds whatever the signs of z."""
    pair, floor, terms = condition
    if not isfinite(floor + sum([gain + radius for _, gain, radius in terms])):
        raise ArithmeticError(f"the condition for b_{pair.name} is not finite")
    for corner in product(*[_ends(gain, radius, limits[index]) for index, gain, radius in terms]):
        gains, scale = [0.0] * len(limits), max(map(abs, corner), default=0.0)
        if scale < 1e-12:  # No control has any effect.
            if floor < 0.0:
                yield Row(pair, -inf, [1.0, *gains[1:]])
            continue
        for (index, _, _), gain in zip(terms, corner, strict=True):
            gains[index] = gain / scale
        yield Row(pair, floor / scale, gains)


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
    (pair, floor, gains), (_, limits, rows) = row, program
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
