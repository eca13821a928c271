"""The answer of a QP whose rows act on C alone, as they do whenever C waits beside H.

CAV 1's controls are then free of C's, and what is left lies in the plane of C's acceleration u and steering φ:

    minimise ½ h_u (u − u₀)² + ½ h_φ (φ − φ₀)²    subject to    floor + a·u + b·φ ≥ 0 for each row, and the two ranges

Take the rows one at a time. If the best point so far keeps the next row, it stays the best. If not, the new best point
lies on that row's line: it is the line's cheapest point, slid along until it keeps the ranges and the earlier rows.
"""

from controllers.paper.cbf import TOLERANCE
from controllers.paper.closed_form import Parabola, parabola
from controllers.paper.program import Program, Row
from controllers.paper.solver import Solution
from controllers.vehicle import clip

Point = tuple[float, float, Row | None]  # u, φ, and a row that holds them there


def solve_in_the_plane(program: Program, free: Solution) -> Solution | None:
    """Return the optimum, given the answer with no rows. None leaves the QP to the solver, as when it has no answer."""
    (accel, steer, *_), (u, phi, *partner) = program.cost, free.controls
    # Each cost is one of two parabolas, as its CLF constraint is met or not. Guess which, and then check the guess.
    guess = parabola(accel, u), parabola(steer, phi)
    for _attempt in range(2):
        u, phi, holding = _lowest_point(*guess, program)
        if holding is None:
            return None
        guessed, guess = guess, (parabola(accel, u), parabola(steer, phi))
        if guess == guessed:
            return Solution("feasible", [u, phi, *partner], holding.pair.name)
    return None


def _lowest_point(accel: Parabola, steer: Parabola, program: Program) -> Point:
    """Return the cheapest point, with the row that has the largest multiplier. With no row, it is not an answer."""
    (h_u, u_0), (h_phi, phi_0), (accels, steers, *_) = accel, steer, program.ranges
    u, phi, holding = clip(u_0, accels.low, accels.high), clip(phi_0, steers.low, steers.high), None
    for place, row in enumerate(program.rows):
        floor, a, b = row.floor - TOLERANCE, row.gains[0], row.gains[1]
        if floor + a * u + b * phi >= 0.0:
            continue
        multiplier = -(floor + a * u_0 + b * phi_0) / (a * a / h_u + b * b / h_phi)
        if not (slid := _slide(u_0 + multiplier * a / h_u, phi_0 + multiplier * b / h_phi, program, place)):
            return u, phi, None
        u, phi, other = slid
        holding = row
        if other:  # The cost's gradient is the two rows' gains, each times its multiplier. Cramer's rule gives those.
            slope_u, slope_phi = h_u * (u - u_0), h_phi * (phi - phi_0)
            if abs(slope_u * b - slope_phi * a) >= abs(slope_u * other.gains[1] - slope_phi * other.gains[0]):
                holding = other
    return u, phi, holding


def _slide(u: float, phi: float, program: Program, place: int) -> Point | None:
    """Move a point along the line of the row at this place, as little as the ranges and the earlier rows allow.

    It moves by t·(b, −a). Neither gain is zero, since such a row would have been folded into a range.
    """
    (accels, steers, *_), (a, b, *_) = program.ranges, program.rows[place].gains
    least_u, most_u = (accels.low - u) / b, (accels.high - u) / b
    least_phi, most_phi = (phi - steers.high) / a, (phi - steers.low) / a
    low = max(least_u if b > 0.0 else most_u, least_phi if a > 0.0 else most_phi)
    high = min(most_u if b > 0.0 else least_u, most_phi if a > 0.0 else least_phi)
    at_low = at_high = None
    for row in program.rows[:place]:
        gains = row.gains
        spare, rate = row.floor - TOLERANCE + gains[0] * u + gains[1] * phi, gains[0] * b - gains[1] * a
        if rate > 0.0 and -spare / rate > low:
            low, at_low = -spare / rate, row
        elif rate < 0.0 and -spare / rate < high:
            high, at_high = -spare / rate, row
        elif rate == 0.0 and spare < 0.0:
            return None
    if not low <= high:
        return None
    t, other = (low, at_low) if low > 0.0 else (high, at_high) if high < 0.0 else (0.0, None)
    return clip(u + t * b, accels.low, accels.high), clip(phi - t * a, steers.low, steers.high), other
