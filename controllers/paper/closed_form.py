"""The answer of a QP that has no CBF row. Its cost then separates by control:

    minimise w (z − nominal)² + p · max(0, gain·z + offset)²  over  low ≤ z ≤ high

which is a parabola on either side of where the CLF constraint is met, and so is solved by clipping its lowest point.
"""

from math import isfinite

from controllers.paper.clf import Cost
from controllers.paper.control_ranges import ControlRange
from controllers.paper.solver import NEGLIGIBLE, Solution


def solve_without_rows(cost: Cost, ranges: list[ControlRange]) -> Solution:
    controls: list[float] = []
    held_by, hardest = None, NEGLIGIBLE
    for term, limit in zip(cost, ranges, strict=True):
        weight, nominal, clf, low, high = term.weight, term.nominal, term.clf, limit.low, limit.high
        if low > high:
            return Solution("infeasible")
        best = nominal
        if clf and clf.gain * nominal + clf.offset > 0.0:
            pull = clf.weight * clf.gain
            best = (weight * nominal - pull * clf.offset) / (weight + pull * clf.gain)
        if not isfinite(best + weight + low + high + (clf.offset if clf else 0.0)):
            return Solution("solver-error")
        z = low if best < low else high if best > high else best
        if z != best and len(controls) < 2:  # A limit on C binds, and the cost's slope there is its multiplier.
            missed = clf.weight * clf.gain * max(clf.gain * z + clf.offset, 0.0) if clf else 0.0
            if (slope := abs(weight * (z - nominal) + missed)) > hardest:
                held_by, hardest = limit.low_name if best < low else limit.high_name, slope
        controls.append(z)
    return Solution("feasible", controls, held_by)
