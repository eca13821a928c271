"""The most acceleration that keeps a room ahead for one hold.

Over a hold h, a car that goes from v to v' travels s = (v + v')·h/2. With β its brakes, b the share of them that it
counts on, and D the distance to the nearest place where the other could stand, less the margin, it must meet both:

    to be safe:     s + v'²/(2β)        ≤ D
    to be smooth:   s + v'²/(2b) + ρ·v' ≤ D + w·h − (1 − k·h)·room,     room = D − v²/(2b) − ρ·v

The first holds whatever the other does. The second expects it to keep its speed w: the room then shrinks by at most
the share k·h, or regains that share if it is negative. So a steady follower with any room at all is left alone.
"""

from math import cos, inf, sqrt

from controllers.bodies import Body
from controllers.guard.rooms import Rooms
from controllers.vehicle import stopping_distance


def most_accel(rooms: Rooms, me: Body, other: Body, hold: float, share: float) -> float:
    """Return the most acceleration that meets both conditions, or −inf if none does [m/s²]."""
    rooms, speed = rooms.sensing(other), other.v * cos(other.theta)
    gap = other.x - other.extent()[0] - rooms.swing(other) - rooms.error - rooms.nose(me)
    if gap < 0.0:
        return -inf
    v, brake, reaction = me.v, rooms.brake, rooms.guard.own_reaction
    distance = gap - rooms.guard.gap_margin + rooms.shortest_stop(speed)
    room = distance - stopping_distance(v, brake) - reaction * v
    safe = accel_within(distance, v, -rooms.cav.min_accel, 0.0, hold)
    smooth = accel_within(distance + speed * hold - (1.0 - share) * room, v, brake, reaction, hold)
    return min(safe, smooth)


def free_distance(rooms: Rooms, v: float, hold: float, share: float) -> float:
    """Return the D from which full throttle meets both conditions, behind a body that does not come at us [m]."""
    brake, reaction, later = rooms.brake, rooms.guard.own_reaction, v + rooms.cav.max_accel * hold
    now = stopping_distance(v, brake) + reaction * v
    then = 0.5 * (v + later) * hold + stopping_distance(later, brake) + reaction * later
    return now + (then - now) / share


def accel_within(distance: float, v: float, brake: float, reaction: float, hold: float) -> float:
    """Solve s + v'²/(2b) + ρ·v' = distance for v', and return (v' − v)/h."""
    spare = distance - 0.5 * v * hold
    if spare < 0.0:  # The car must stand before the hold is over.
        return -v * v / (2 * distance) if distance > 0.0 else -inf
    lag = brake * (0.5 * hold + reaction)
    return (sqrt(lag * lag + 2 * brake * spare) - lag - v) / hold
