"""Foresight: a ceiling on the acceleration that brakes early and gently, so that the rooms seldom have to brake hard.

The promise does not rest on it. It only lowers the most acceleration, and the rooms allow any braking.

Following. With Δ the closing speed, b the brakes that the car counts on and τ = v/b + ρ, steady braking at a takes
(Δ − aτ)²/(2a(1 − a/b)) of the room ahead R. So the least braking that keeps the room is

    a = Δ² / (Δτ + R + √(R² + 2RΔ(τ − Δ/b)))

The car is left alone while that is small, lifts off as it grows, and brakes at just that once it is gentle braking.

A cut-in. A body in the next lane whose heading soon brings it into the car's strip is taken to keep its velocity.
If the car will have passed it by then, nothing is limited. Otherwise the car takes the steady acceleration that has the
room ahead ready when the body arrives.
"""

from math import cos, inf, sin, sqrt

from controllers.bodies import Body
from controllers.guard.braking import accel_within
from controllers.guard.rooms import Rooms
from controllers.vehicle import clip, stopping_distance, travel

_GENTLE = 3.0  # [m/s²]
_ONSET = 4.0  # [-] how much faster the ceiling falls than the braking that is needed rises
_JERK = 10.0  # [m/s³] at which it falls for a body that has just come into sight
# [s] "Soon" is the first, plus the time to shed the closing speed. It is never more than the second, since a
# neighbour who only wanders in its lane may seem that near to arriving.
_SOON = 1.2, 2.5
_NEXT_LANE = 2.5  # [m] from the car's strip. A body further off may be making for the lane in between.
_HASTE = 0.5  # [s] the least time in which a room is to be made


def sight(rooms: Rooms) -> float:
    """Return how far ahead foresight looks: far enough to stop gently from the top speed [m]."""
    return stopping_distance(rooms.cav.max_speed, _GENTLE)


class Foresight:
    """What one car foresees at one instant, as far as its guard's reach."""

    def __init__(self, rooms: Rooms, me: Body, reach: float) -> None:
        self._rooms, self._me, self._furthest = rooms, me, me.x + reach
        self._strip, self._nose, self._rear = rooms.strip(me), rooms.nose(me), me.x - me.extent()[0]

    def most_accel(self, other: Body) -> float:
        """Return the ceiling that one body sets, which is inf for most [m/s²]."""
        along, across = other.extent()
        if other.x + along < self._rear or other.x - along > self._furthest:
            return inf
        low, high = self._strip
        side, off = (1, other.y - high) if 2 * other.y > low + high else (-1, low - other.y)  # to its centre
        closing, nearing = self._me.v - other.v * cos(other.theta), -side * other.v * sin(other.theta)
        if off <= across:
            ceiling = self._following(other) if other.x - along > self._nose else inf
        elif nearing > 0.0 and off - other.width / 2 < min(nearing * self._soon(closing), _NEXT_LANE):
            ceiling = self._cut_in(other, off, nearing)
        else:
            return inf
        seen_for = (self._furthest - other.x + along) / closing if closing > 0.0 else inf
        return max(ceiling, self._rooms.cav.max_accel - _JERK * seen_for)

    def _soon(self, closing: float) -> float:
        """No braking shortens it faster than the arrival nears, so the car does not let go of a body halfway [s]."""
        return clip(_SOON[0] - closing / self._rooms.cav.min_accel, *_SOON)

    def _following(self, other: Body) -> float:
        rooms, v = self._rooms, self._me.v
        closing = v - max(other.v * cos(other.theta), 0.0)
        if closing <= 0.0:
            return inf
        room, lag = max(rooms.ahead(self._me, other), 0.0), v / rooms.brake + rooms.guard.own_reaction
        root = sqrt(room * room + 2 * room * closing * max(lag - closing / rooms.brake, 0.0))
        needed = closing * closing / (closing * lag + room + root)
        gentle = min(_GENTLE, rooms.brake / 2)
        return _ONSET * max(gentle - needed, 0.0) - needed

    def _cut_in(self, other: Body, off: float, nearing: float) -> float:
        rooms, v, speed = self._rooms, self._me.v, other.v * cos(other.theta)
        (along, across), unseen = other.extent(), speed * rooms.delay
        gap, to_pass = other.x - along - self._nose, other.x + along + unseen - self._rear
        margin = rooms.guard.side_margin

        def until(reach: float) -> float:
            """Return when a point so far from its centre meets the car's strip [s]."""
            return max((off - reach) / nearing - rooms.delay, 0.0)

        def passes(reach: float) -> bool:
            return (v - speed) * until(reach) >= to_pass

        if passes(across + margin):
            return inf
        # Too late to get behind it, braking only softens a blow. It is no help alongside, or to squeeze by.
        side = other.width / 2
        if (gap < 0.0 or passes(side)) and not self._can_get_behind(gap + unseen, speed, until(side)):
            return inf
        time = max(until(across + margin), _HASTE)
        distance = gap + speed * time - rooms.gap_ahead(0.0, 0.0)
        ceiling = min(
            _accel_covering(distance, v, time),
            accel_within(distance + rooms.shortest_stop(speed), v, rooms.brake, rooms.guard.own_reaction, time),
            self._following(other),
        )
        # A narrow pass is better than hard braking, but as with the rooms, nobody passes by a hair.
        return inf if ceiling < -_GENTLE and passes(across + margin / 2) else ceiling

    def _can_get_behind(self, gap: float, speed: float, arrival: float) -> bool:
        """Tell whether full braking has the car behind a body from its arrival on."""
        v, brake = self._me.v, -self._rooms.cav.min_accel
        nearest = max(arrival, (v - max(speed, 0.0)) / brake)
        return travel(v, -brake, nearest)[0] <= gap + speed * nearest


def _accel_covering(distance: float, v: float, duration: float) -> float:
    """Return the most acceleration with which a car covers no more than a distance in a time [m/s²]."""
    if distance < 0.5 * v * duration:  # It must stand before then.
        return -v * v / (2 * distance) if distance > 0.0 else -inf
    return 2 * (distance / duration - v) / duration
