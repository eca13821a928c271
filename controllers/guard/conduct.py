"""What a guarded car owes to others: it keeps every assumption that its guard makes of them.

    speed       v ≤ cav.max_speed, for which the guard's reach and its hold are worked out
    slowing     −d(v cos θ)/dt = −u cos θ + (v²φ/L_w) sin θ ≤ β'
    drift       where sightings are late, no side of its strip moves out faster than guard.others_drift

Turning away from the road's direction slows a car along the road, so steering and braking share β'.
"""

from math import inf, sqrt

from controllers.bodies import Body
from controllers.guard.rooms import Rooms

_ROUNDING = 1e-9  # [m/s²]


def most_accel_for_speed(rooms: Rooms, me: Body, hold: float) -> float:
    """Return the acceleration that ends the hold at the top speed. A car that began above it may keep its speed."""
    return max(rooms.cav.max_speed - me.v, 0.0) / hold


def most_drift(rooms: Rooms, me: Body, hold: float) -> float:
    """Return how far a side of the strip may move out in one hold: no more than others allow for unseen [m]."""
    if not rooms.guard.delay:
        return inf
    return hold * min(rooms.guard.others_drift, me.v + 0.5 * rooms.cav.max_accel * hold)


class Slowing:
    """How much steering and braking slow a car along the road, at the worst moment of one hold.

    With s the distance driven and θ the heading towards the side that it steers to, steering takes at most

        (v²/L_w) · φ · (θ + φ·s/L_w)
    """

    def __init__(self, rooms: Rooms, me: Body, most_accel: float, hold: float) -> None:
        fastest = me.v + max(most_accel, 0.0) * hold
        self._theta, self._allowance = me.theta, rooms.others_brake
        self._lateral = fastest * fastest / rooms.wheelbase  # [m/s²] for each radian of steering
        self._turn = fastest * hold / rooms.wheelbase  # [-] of heading, for each radian of steering

    def least_accel(self, steer: float) -> float:
        """Return the hardest braking that leaves enough of β' for this steering [m/s²]."""
        return self._lateral * steer * (self._theta + steer * self._turn) - self._allowance + _ROUNDING

    def most_steer(self, side: int, least_accel: float) -> float:
        """Return the most steering to the left (side 1) or the right (−1) that this braking leaves room for [rad]."""
        if self._lateral * self._turn == 0.0:
            return inf
        theta, spare = side * self._theta, (self._allowance + min(least_accel, 0.0)) / self._lateral
        return (sqrt(theta * theta + 4 * self._turn * spare) - theta) / (2 * self._turn)
