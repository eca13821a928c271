"""The answer of a QP that has no CBF row. Its cost then separates by control:

    minimise w (z − nominal)² + p · max(0, gain·z + offset)²  over  low ≤ z ≤ high

which is a parabola on either side of where the CLF constraint is met, and so is solved by clipping its lowest point.
"""

from math import isfinite

from controllers.paper.clf import Cost, CostTerm
from controllers.paper.control_ranges import ControlRange
from controllers.paper.solver import NEGLIGIBLE, Solution

Parabola = tuple[float, float]  # its curvature, and where it is lowest


def parabola(term: CostTerm, z: float) -> Parabola:
    """Return the parabola that one control's cost follows around z."""
    clf = term.clf
    if clf and clf.gain * z + clf.offset > 0.0:
        pull = clf.weight * clf.gain
        curvature = term.weight + pull * clf.gain
        return curvature, (term.weight * term.nominal - pull * clf.offset) / curvature
    return term.weight, term.nominal


def solve_without_rows(cost: Cost, ranges: list[ControlRange]) -> Solution:
    controls: list[float] = []
    held_by, hardest = None, NEGLIGIBLE
    for term, limit in zip(cost, ranges, strict=True):
        weight, nominal, clf, low, high = term.weight, term.nominal, term.clf, limit.low, limit.high
        if low > high:
            return Solution("infeasible")
        _, best = parabola(term, nominal)
        if not isfinite(best + weight + low + high + (clf.offset if clf else 0.0)):
            return Solution("solver-error")
        z = low if best < low else high if best > high else best
        if z != best and len(controls) < 2:  # A limit on C binds, and the cost's slope there is its multiplier.
            missed = clf.weight * clf.gain * max(clf.gain * z + clf.offset, 0.0) if clf else 0.0
            if (slope := abs(weight * (z - nominal) + missed)) > hardest:
                held_by, hardest = limit.low_name if best < low else limit.high_name, slope
        controls.append(z)
    return Solution("feasible", controls, held_by)
