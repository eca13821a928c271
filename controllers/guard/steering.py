"""The most steering that keeps one side of a car's strip from moving out too far during a hold.

The bicycle turns about a pivot L_w behind its centre. With s the distance driven, that point obeys

    dy/ds = sin θ        dθ/ds = φ / L_w

and the left side of the strip rises with its y, with θ and with v. So among all controls that stay below a limit, the
worst is to hold that limit at full throttle. The right side is the left side of the mirrored car.

Only a tail that overhangs the pivot breaks that order, since it swings left as the car turns right. It is bounded
apart, and gets half of the slack.
"""

from math import copysign, cos, inf, sin, tan

from controllers.bodies import Body
from controllers.guard.rooms import MAX_HEADING, Rooms
from controllers.guard.strips import left_reach
from controllers.vehicle import arc, stopping_distance

_HALVINGS = 12  # They find a limit to 1 part in 4,096 of the lock, from the safe side.


class Sweep:
    """How the left side of a car's strip can move during one hold, at up to a given acceleration."""

    def __init__(self, rooms: Rooms, me: Body, theta: float, accel: float, hold: float) -> None:
        self._theta, self._length, self._width = theta, me.length, me.width
        self._wheelbase, self._lock = rooms.wheelbase, rooms.cav.max_steer
        self._overhang = max(0.0, me.length / 2 - rooms.wheelbase)
        later = me.v + accel * hold
        self._travel = 0.5 * (me.v + later) * hold if later >= 0.0 else stopping_distance(me.v, -accel)
        self._cap = rooms.cap(max(me.v, later))
        self._start = self._side(theta, rooms.cap(me.v))
        self._widening = self._side(theta, self._cap) - self._start if later > me.v else 0.0

    def straighten(self) -> float:
        """Return the steering that moves neither side out: −tan θ within the cap, eased so as not to overshoot."""
        short = min(self._wheelbase, self._length)
        easing = short / self._travel if self._travel > short else 1.0
        full = abs(tan(self._theta)) if cos(self._theta) > 0.0 else inf
        return 0.0 - copysign(min(full * easing, self._cap), self._theta)

    def can_speed_up(self, slack: float) -> bool:
        """Tell whether the slack covers the longer drift of a faster car."""
        return self._widening <= self._front_slack(slack)

    def keeps(self, steer: float, slack: float) -> bool:
        """Tell whether the side moves out by no more than the slack, under a steering of at most this."""
        spare = self._front_slack(slack) - self._widening
        if steer > 0.0:
            return self._rise(steer) <= self._front_slack(slack)
        return steer <= self.straighten() or self._travel * (sin(self._theta) + steer * self._lever()) <= spare

    def most_steer(self, slack: float) -> float:
        """Return the furthest left that the car may steer [rad]."""
        if self._travel == 0.0:
            return inf
        slack = self._front_slack(slack)
        spare = (slack - self._widening) / self._travel - sin(self._theta)
        if spare < 0.0:  # Turning right, the side rises fastest at the start: by sin θ + φ·lever for each metre.
            return spare / self._lever()
        # Turning left, it is highest at the start or at the end.
        safe, unsafe = 0.0, min(self._lock, self.most_turn())
        if self._rise(unsafe) <= slack:
            return inf
        for _ in range(_HALVINGS):
            middle = 0.5 * (safe + unsafe)
            safe, unsafe = (middle, unsafe) if self._rise(middle) <= slack else (safe, middle)
        return safe

    def least_steer(self, slack: float) -> float:
        """Return the furthest right that the car may steer, before its tail swings out to the left [rad]."""
        if self._overhang == 0.0 or self._travel == 0.0:
            return -inf
        return -(max(self._theta, 0.0) + 0.5 * slack / self._overhang) * self._wheelbase / self._travel

    def most_turn(self) -> float:
        """Return the steering that ends the hold at the greatest heading [rad]."""
        return (MAX_HEADING - self._theta) * self._wheelbase / self._travel if self._travel else inf

    def _front_slack(self, slack: float) -> float:
        return 0.5 * slack if self._overhang else slack

    def _side(self, theta: float, cap: float) -> float:
        """Return how far left of the pivot the side is, leaving out the tail's swing [m]."""
        sine = sin(theta)
        reach = self._wheelbase * sine + left_reach(theta, self._length, self._width, cap, self._wheelbase)
        return reach + self._overhang * sine if sine < 0.0 else reach

    def _rise(self, steer: float) -> float:
        """Return how far the side has moved out by the end of the hold [m]."""
        chord, half_turn = arc(self._travel, steer, self._wheelbase)
        pivot = chord * sin(self._theta + half_turn)
        return pivot + self._side(self._theta + 2 * half_turn, self._cap) - self._start

    def _lever(self) -> float:
        """Return the derivative of `_side` by a heading to the left, over L_w [-]."""
        sine, cosine = abs(sin(self._theta)), cos(self._theta)
        corner = max(0.0, self._length * cosine - self._width * sine) / (2 * self._wheelbase)
        return corner + max(cosine, sine / self._cap)
