"""Turns barrier conditions into the plain rows of a QP, none of them redundant or repeated.

quadprog can loop for ever on repeated rows and ignores rows that hold NaN, so neither gets past here.
"""

from collections.abc import Iterable
from itertools import product
from math import inf, isfinite
from typing import NamedTuple

from controllers.paper.conditions import Condition, Four
from controllers.paper.limits import Limit
from controllers.paper.objective import Objective

# Rows, scaled to a largest gain of 1, count as parallel when their gains differ by less than this in all.
_PARALLEL = 1e-6


class Row(NamedTuple):
    """floor + gains·z ≥ 0, scaled so that the largest gain is ±1."""

    name: str
    floor: float
    gains: Four


class Program(NamedTuple):
    """Minimise the objective over the z that lie within the limits and satisfy the rows."""

    objective: Objective
    limits: list[Limit]
    rows: list[Row]


def build(objective: Objective, limits: Iterable[Limit], conditions: Iterable[Condition]) -> Program:
    """Write a row for every corner of each condition's gains, so that it holds whatever the signs of z.

    Raises ArithmeticError if a condition holds NaN or infinity.
    """
    program = Program(objective, list(limits), [])
    l0, l1, l2, l3 = program.limits
    reach = m0, m1, m2, m3 = (
        max(l0.high, -l0.low),
        max(l1.high, -l1.low),
        max(l2.high, -l2.low),
        max(l3.high, -l3.low),
    )
    farthest = max(reach)
    keys: list[float] = []
    for condition in conditions:
        if condition.holds_within(reach):
            continue
        name, floor, (g0, g1, g2, g3), (r0, r1, r2, r3) = condition
        if not isfinite(floor + g0 + g1 + g2 + g3 + r0 + r1 + r2 + r3):
            raise ArithmeticError(f"the condition for b_{name} is not finite")
        for a, b, c, d in product(_ends(g0, r0, l0), _ends(g1, r1, l1), _ends(g2, r2, l2), _ends(g3, r3, l3)):
            if abs(a) * m0 + abs(b) * m1 + abs(c) * m2 + abs(d) * m3 > floor:
                _add(program, keys, name, floor, (a, b, c, d), farthest)
    return program


def _ends(gain: float, radius: float, limit: Limit) -> tuple[float, ...]:
    """Return the ends of a gain's interval that can be the worst for a control within its limit."""
    if not radius or limit.low >= 0.0:
        return (gain - radius,)
    if limit.high <= 0.0:
        return (gain + radius,)
    return gain - radius, gain + radius


def _add(program: Program, keys: list[float], name: str, floor: float, gains: Four, farthest: float) -> None:
    """Add a row, or fold it into a limit or row that is parallel to it. Folding only ever tightens.

    farthest bounds every |z_i|. keys holds one number for each row, which parallel rows all but share.
    """
    a, b, c, d = gains
    sizes = abs(a), abs(b), abs(c), abs(d)
    scale = max(sizes)
    if scale < 1e-12:  # No control has any effect, and it does not hold by itself.
        program.limits[0] = program.limits[0].above(inf, name)
        return
    scaled = a, b, c, d = a / scale, b / scale, c / scale, d / scale
    floor /= scale

    others = sum(sizes) / scale - 1.0
    if others < _PARALLEL:
        floor -= max(others, 0.0) * farthest
        index = sizes.index(scale)
        limit = program.limits[index]
        program.limits[index] = limit.above(-floor, name) if scaled[index] > 0.0 else limit.below(floor, name)
        return

    rows, key = program.rows, a + 0.61 * b + 0.37 * c + 0.23 * d
    low, high = key - _PARALLEL, key + _PARALLEL
    for index, other in enumerate(keys):
        if low < other < high:
            _, kept_floor, kept = rows[index]
            apart = abs(a - kept[0]) + abs(b - kept[1]) + abs(c - kept[2]) + abs(d - kept[3])
            if apart < _PARALLEL:
                if floor - apart * farthest < kept_floor:
                    rows[index] = Row(name, floor - apart * farthest, kept)
                return
    keys.append(key)
    rows.append(Row(name, floor, scaled))
