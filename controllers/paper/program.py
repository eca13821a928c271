"""Turns CBF constraints into the plain rows of a QP, none of them redundant or repeated.

quadprog can loop for ever on repeated rows and ignores rows that hold NaN, so neither gets past here.
"""

from collections.abc import Iterable, Iterator
from itertools import product
from math import dist, inf, isfinite

from msgspec import Struct

from controllers.paper.cbf import CbfConstraint
from controllers.paper.clf import Cost
from controllers.paper.control_ranges import ControlRange
from controllers.paper.neighbours import Pair

# Rows, scaled to a largest gain of 1, count as parallel when their gains differ by less than this in all.
_PARALLEL = 1e-6


class Row(Struct):
    """floor + gains·z ≥ 0, scaled so that the largest gain is ±1."""

    pair: Pair
    floor: float
    gains: list[float]


class Program(Struct):
    """Minimise the cost over the z that lie within the ranges and satisfy the rows."""

    cost: Cost
    given: list[ControlRange]  # the ranges before any row was folded into them
    ranges: list[ControlRange]
    rows: list[Row]

    @property
    def farthest(self) -> float:
        """A bound on every |z_i|."""
        return max(max(limit.high, -limit.low) for limit in self.given)


def build(cost: Cost, ranges: list[ControlRange], constraints: Iterable[CbfConstraint]) -> Program:
    """Return the QP with the rows of all these constraints."""
    program = Program(cost, ranges, list(ranges), [])
    for constraint in constraints:
        stack(program, constraint)
    return program


def stack(program: Program, constraint: CbfConstraint) -> None:
    """Add the rows of one constraint. Raises ArithmeticError if it holds NaN or infinity."""
    pair, floor = constraint.pair, constraint.floor
    for corner in _corners(constraint, program.ranges):
        scale = max(map(abs, corner))
        if scale >= 1e-12:
            _add(program, Row(pair, floor / scale, [gain / scale for gain in corner]))
        elif floor < 0.0:  # No control has any effect, and it does not hold by itself.
            program.ranges[0] = program.ranges[0].above(inf, pair.name)


def _corners(constraint: CbfConstraint, ranges: list[ControlRange]) -> Iterator[tuple[float, ...]]:
    """Return every corner of a constraint's gains. With a row for each, it holds whatever the signs of z.

    That does the work of (26) and (27), for which the paper guesses those signs.
    """
    ends: list[tuple[float, ...]] = [(0.0,)] * len(ranges)
    for index, gain, radius in constraint.terms:
        ends[index] = _ends(gain, radius, ranges[index])
    if not isfinite(constraint.floor + sum(map(sum, ends))):
        raise ArithmeticError(f"the constraint for b_{constraint.pair.name} is not finite")
    return product(*ends)


def _ends(gain: float, radius: float, limit: ControlRange) -> tuple[float, ...]:
    """Return the ends of a gain's interval that can be the worst for a control within its range."""
    if not radius or limit.low >= 0.0:
        return (gain - radius,)
    if limit.high <= 0.0:
        return (gain + radius,)
    return gain - radius, gain + radius


def _add(program: Program, row: Row) -> None:
    """Add a row, or fold it into a range or row that is parallel to it. Folding only ever tightens."""
    pair, floor, gains, ranges, rows = row.pair, row.floor, row.gains, program.ranges, program.rows
    off_axis = sum(map(abs, gains)) - 1.0
    if off_axis < _PARALLEL:
        floor -= max(off_axis, 0.0) * program.farthest
        if 1.0 in gains:
            ranges[gains.index(1.0)] = ranges[gains.index(1.0)].above(-floor, pair.name)
        else:
            ranges[gains.index(-1.0)] = ranges[gains.index(-1.0)].below(floor, pair.name)
        return
    for place, kept in enumerate(rows):
        if dist(gains, kept.gains) < _PARALLEL:  # The quick test first.
            apart = sum(abs(one - other) for one, other in zip(gains, kept.gains, strict=True))
            if apart < _PARALLEL:
                if (floor := floor - apart * program.farthest) < kept.floor:
                    rows[place] = Row(pair, floor, kept.gains)
                return
    rows.append(row)
