"""The room that a car needs: the one definition, for the guard, the planner and the check of a start.

With v the car's speed, w the other's along the road, β the car's brakes and β' the hardest that another brakes:

    ahead  = gap − margin − max(0, v²/(2·share·β) + ρ·v − w²/(2β'))
    behind = gap − margin − max(0, τ·w + (w² − v²)/(2β))
    across = the distance between the two strips − side margin

Each is in metres, and is taken at its worst over the sensing error and over any age up to the delay.
"""

from math import atan2, cos, hypot, remainder, sin, tau
from typing import Any

from controllers.bodies import Body
from controllers.guard.strips import left_reach, steering_cap
from controllers.road import BARRIER
from controllers.settings import Cav, ControlSettings, GuardSettings, Vehicle
from controllers.vehicle import Numbers, stopping_distance

MAX_HEADING = 0.8  # [rad] The rooms are those of a car that goes forwards, so it may not turn far across the road.
_LEAST_ALIGNED = cos(MAX_HEADING + 0.1)  # A car whose heading was stepped coarsely may be a little past the limit.

# Those of configs/default.yaml, so that Guard() needs no file. A test keeps the two the same.
_VEHICLE = Vehicle(wheelbase=2.7, length=4.5, width=1.8)
DEFAULT_CAV = Cav(
    min_speed=15.0,
    max_speed=35.0,
    desired_speed=30.0,
    min_accel=-7.0,
    max_accel=3.3,
    max_steer=tau / 8,
    max_lateral_accel=20.0,
)


def _positive(value: Any) -> Any:
    """Return max(0, value), of a number or of each in an array."""
    return 0.5 * (value + abs(value))


class Rooms:
    """The rooms between a car that knows its own state and a body that it senses.

    With `exact`, nothing is allowed for noise or delay.
    """

    def __init__(self, settings: ControlSettings | None = None, *, exact: bool = False) -> None:
        self.guard = guard = settings.guard if settings else GuardSettings()
        self.cav = cav = settings.cav if settings else DEFAULT_CAV
        self.wheelbase = (settings.vehicle if settings else _VEHICLE).wheelbase  # [m]
        self.brake = -cav.min_accel * guard.brake_share  # [m/s²] what the car counts on
        # Behind weaker brakes than ours the least gap would come before the stop, where the formula does not look.
        self.others_brake = max(guard.others_brake, -cav.min_accel)  # [m/s²] β'
        self.others_accel = max(guard.others_accel, cav.max_accel)  # [m/s²] Another may be a car like this one.
        self.grip = min(guard.grip, cav.max_lateral_accel or guard.grip)  # [m/s²]
        self.error = 0.0 if exact else guard.deviations * (guard.noise or 0.0)  # [m, m/s]
        self.delay = 0.0 if exact else guard.delay or 0.0  # [s]
        self._exact = Rooms(settings, exact=True) if self.error or self.delay else self

    def sensing(self, other: Body) -> "Rooms":
        """Return the rooms that apply to this body: a closed lane is on the map, so it is known exactly."""
        return self._exact if other.name == BARRIER else self

    # Along the road

    def gap_ahead(self, v: Numbers, v_other: Numbers | float) -> Numbers:
        """Return the bumper gap from which the car can stop, whatever a body ahead does [m].

        Delay adds nothing: the place where that body could stop never moves back.
        """
        stopping = stopping_distance(v, self.brake) + self.guard.own_reaction * v
        gap: Numbers = self.guard.gap_margin + self.error + _positive(stopping - self.shortest_stop(v_other))
        return gap

    def gap_behind(self, v: Numbers, v_other: Numbers | float, hold: float = 0.0) -> Numbers:
        """Return the bumper gap in which a follower can react and stop [m].

        With a hold, it is the gap that still leaves that room so much later, if the follower speeds up and the
        car brakes. The guard asks for that one before it lets the car move over.
        """
        guard, brake = self.guard, -self.cav.min_accel
        seen = _positive(v_other + self.error)
        now = seen + guard.others_accel * self.delay
        later, own = now + guard.others_accel * hold, _positive(v - brake * hold)
        unseen = 0.5 * (seen + now) * self.delay
        closing = 0.5 * (now + later) * hold - stopping_distance(v, brake, own)
        stopping = guard.others_reaction * later + stopping_distance(later, brake, own)
        gap: Numbers = guard.gap_margin + self.error + unseen + _positive(closing + _positive(stopping))
        return gap

    def shortest_stop(self, v_other: Any) -> Any:
        """Return the least that another body travels before it stands, which is negative if it comes at us [m]."""
        slowest = v_other - self.error
        return slowest * abs(slowest) / (2 * self.others_brake)

    def nose(self, me: Body) -> float:
        """Return an x that the car's front is behind, and that moves no faster than v however it steers [m].

        The bicycle turns about a point L_w behind its centre, and no corner is further from that than the front
        ones. On a straight car of the default size this is 8 cm beyond the bumper.
        """
        return me.x - self.wheelbase * cos(me.theta) + hypot(self.wheelbase + me.length / 2, me.width / 2)

    def tail(self, body: Body) -> float:
        """Return an x that a car's rear is ahead of, and that moves at exactly v cos θ however it steers [m].

        It is where a rear corner would be at the greatest heading, about the same pivot. On a straight car of the
        default size this is 0.78 m behind the bumper. What cannot be a guarded car is taken as it is.
        """
        if body.name == BARRIER or cos(body.theta) < _LEAST_ALIGNED or body.width > body.length:
            return body.x - body.extent()[0]
        overhang, corner = body.length / 2 - self.wheelbase, body.width / 2
        turn = min(MAX_HEADING, atan2(corner, overhang))
        return body.x - self.wheelbase * cos(body.theta) - overhang * cos(turn) - corner * sin(turn)

    def swing(self, other: Body) -> float:
        """Return how much of the way from a body's rear to its tail the gap margin does not cover [m]."""
        return max(other.x - other.extent()[0] - self.tail(other) - self.guard.gap_margin, 0.0)

    def can_be_followed(self, me: Body, other: Body, hold: float) -> bool:
        """Tell whether a body behind can stop short of the car's tail all through a hold, whatever both do."""
        rooms = self.sensing(other)
        gap = self.tail(me) - self.nose(other) - self.unseen_advance(other)
        later = self._fastest(other) + self.others_accel * hold
        stopping = later * hold + stopping_distance(later, -self.cav.min_accel)
        own = max(me.v * cos(me.theta), 0.0)
        return gap >= max(0.0, stopping - stopping_distance(own, rooms.others_brake))

    def ahead(self, me: Body, other: Body) -> float:
        """Return the room to a body in front. It is negative if the body is not in front."""
        gap = other.x - other.extent()[0] - self.nose(me)
        return gap - self.sensing(other).gap_ahead(me.v, other.v * cos(other.theta))

    def behind(self, me: Body, other: Body, hold: float = 0.0) -> float:
        """Return the room that a follower has. It is negative if the body is not behind."""
        gap = me.x - me.extent()[0] - other.x - other.extent()[0]
        speed = max(me.v * cos(me.theta), 0.0)
        return gap - self.sensing(other).gap_behind(speed, other.v * cos(other.theta), hold)

    def unseen_advance(self, other: Body) -> float:
        """Return how much further along the road a body may be than where it is seen [m]."""
        rooms = self.sensing(other)
        return rooms.error + self._fastest(other) * rooms.delay

    def may_stop_behind(self, me: Body, other: Body) -> bool:
        """Tell whether, at the best that sensing allows, the body is in front and the car can stop short of it."""
        gap = other.x - other.extent()[0] + self.unseen_advance(other) - me.x - me.extent()[0]
        stopping = stopping_distance(me.v, -self.cav.min_accel)
        return gap >= max(0.0, stopping - stopping_distance(self._fastest(other), self.others_brake))

    def _fastest(self, other: Body) -> float:
        """Return the greatest speed that a body may have by now [m/s]."""
        rooms = self.sensing(other)
        return abs(other.v) + rooms.error + self.others_accel * rooms.delay

    # Across the road

    def cap(self, v: float) -> float:
        """Return the most steering that straightening counts on [rad]."""
        return steering_cap(v, self.cav.max_steer, self.grip, self.wheelbase)

    def strip(self, body: Body) -> tuple[float, float]:
        """Return the lowest and the highest y that a body sweeps while it straightens [m]."""
        theta, cap = remainder(body.theta, tau), self.cap(body.v)
        return (
            body.y - left_reach(-theta, body.length, body.width, cap, self.wheelbase),
            body.y + left_reach(theta, body.length, body.width, cap, self.wheelbase),
        )

    def others_strip(self, other: Body) -> tuple[float, float]:
        """Return another body's strip as it is seen. It may stand, or point and travel any way."""
        if other.theta == 0.0 or (other.v == 0.0 and cos(other.theta) < _LEAST_ALIGNED):
            reach = other.extent()[1]
            return other.y - reach, other.y + reach
        if other.v < -self.error or cos(other.theta) < 0.0:
            other = other._replace(theta=atan2(other.v * sin(other.theta), abs(other.v * cos(other.theta))))
        return self.strip(other._replace(v=abs(other.v) + self.error))

    def side_doubt(self, other: Body) -> float:
        """Return how far to either side a body's strip may be from where it is seen [m]."""
        rooms = self.sensing(other)
        return rooms.error + rooms.delay * min(self.guard.others_drift, self._fastest(other))

    def across(self, me: Body, other: Body) -> float:
        """Return the room between the two strips."""
        (low, high), (others_low, others_high) = self.strip(me), self.others_strip(other)
        return max(others_low - high, low - others_high) - self.side_doubt(other) - self.guard.side_margin

    def has_room(self, me: Body, other: Body) -> bool:
        """Tell whether any of the three rooms is at or above zero, as the promise needs of a start."""
        return self.across(me, other) >= 0.0 or self.ahead(me, other) >= 0.0 or self.behind(me, other) >= 0.0
