"""The answer of a QP that has no barrier row. Its cost then separates by control:

    minimise w (z − target)² + p · max(0, gain·z + offset)²  over  low ≤ z ≤ high

which is a parabola on either side of where the goal is met, and so is solved by clipping its lowest point.
"""

from math import isfinite

from controllers.paper.limits import Limit
from controllers.paper.objective import Objective
from controllers.paper.solver import NEGLIGIBLE, Solution


def solve_without_rows(objective: Objective, limits: list[Limit]) -> Solution:
    controls: list[float] = []
    held_by, hardest = None, NEGLIGIBLE
    for cost, limit in zip(objective, limits, strict=True):
        weight, target, goal, low, high = cost.weight, cost.target, cost.goal, limit.low, limit.high
        if low > high:
            return Solution("infeasible")
        best = target
        if goal and goal.gain * target + goal.offset > 0.0:
            pull = goal.weight * goal.gain
            best = (weight * target - pull * goal.offset) / (weight + pull * goal.gain)
        if not isfinite(best + weight + low + high + (goal.offset if goal else 0.0)):
            return Solution("solver-error")
        z = low if best < low else high if best > high else best
        if z != best and len(controls) < 2:  # A limit on C binds, and the cost's slope there is its multiplier.
            missed = goal.weight * goal.gain * max(goal.gain * z + goal.offset, 0.0) if goal else 0.0
            if (slope := abs(weight * (z - target) + missed)) > hardest:
                held_by, hardest = limit.low_name if best < low else limit.high_name, slope
        controls.append(z)
    return Solution("feasible", controls, held_by)
