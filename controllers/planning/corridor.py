"""What the other bodies leave to C, for each of its motions along the road and each time.

A body closes a band of y about itself. That band is its ellipse's, or, while C has no room along the road to it,
wide enough to keep the guard's room across. So a plan within the corridor is one that neither layer changes.
"""

from typing import NamedTuple

import numpy as np

from controllers.guard.rooms import Rooms
from controllers.planning.candidates import NIMBLE, TIMES, Along, Array
from controllers.planning.following import pull_out_distance
from controllers.planning.forecast import Forecast
from controllers.road import BARRIER
from controllers.roles import HUMAN, MERGER, PARTNER
from controllers.settings import ControlSettings

_ROBUSTNESS = 0.5  # [m] beside each ellipse, which is about what the filter's robust rows take
_ROOM_SHARE = 0.1  # of the margin beyond an ellipse, that a plan leaves beyond a room
_SOON = 10  # the step at which it is judged which side of C a body is on
_TRAFFIC_SHARE = 0.4  # of anticipating.gap_margin
_WAITING = 0.4  # [m] from a lane's centre, where a car that keeps to the other lane never closes it
_MID_CHANGE = 2.4  # [m/s] sideways
_RETREAT_SHARE = 0.7  # of the brakes, for the way back
_TAILING = 3.0  # [s] for which a follower in C's own lane is taken not to react


class Corridor(NamedTuple):
    low: Array  # [m] the least y
    high: Array  # [m] the most
    no_way_back: Array  # [m] by which C is too near to what is ahead in its lane to stop, and steer out later
    tailed: Array  # [m] by which a follower in its lane would be too near


def corridor(
    settings: ControlSettings,
    rooms: Rooms,
    motions: Along,
    others: Forecast,
    caution: float,
    progress: float,
    inviting: str | None,
) -> Corridor:
    """caution is how many standard deviations of each body's position are allowed for, but for one that is inviting.

    The margins fade with the progress of a change of lane, from 0 to 1, so that C does not turn back for their sake.
    """
    lane, vehicle = settings.road.lane_width, settings.vehicle
    x, v = motions.x, motions.v
    low, high, no_way_back, tailed = (np.full_like(x, start) for start in (-lane, 2 * lane, 0.0, 0.0))
    towards, away = _swell(rooms, float(v[0, 0]), vehicle.length)
    for body, other_x, other_y, other_v, spread in zip(*others, strict=True):
        lead, lengths, doubt = (
            x - other_x,
            (body.length + vehicle.length) / 2,
            caution * spread * (body.name != inviting),
        )
        sensed, on_left = rooms.sensing(body), body.y + other_y[_SOON] > lane
        bodies = (body.width + vehicle.width) / 2 + rooms.guard.side_margin + rooms.side_doubt(body)
        in_own_lane = abs(body.y) < bodies and not on_left
        if in_own_lane and lead[0, 0] > 0.0:
            np.maximum(tailed, (lengths + 2.0 + 0.15 * other_v - lead) * (TIMES < _TAILING), out=tailed)
            continue
        # H trembles, and may do anything. Other cars need less of a margin.
        margin = settings.anticipating.gap_margin * (1.0 if body.name == HUMAN else _TRAFFIC_SHARE) * (1.0 - progress)
        spare = lengths + _ROOM_SHARE * margin + doubt
        no_room = -lead < sensed.gap_ahead(v, other_v) + spare
        if in_own_lane:  # C cannot pass it in this lane.
            closing = np.maximum(v - other_v, 0.0) ** 2 / (-2 * _RETREAT_SHARE * settings.cav.min_accel)
            np.maximum(no_way_back, lead + closing + (lengths + pull_out_distance(other_v)), out=no_way_back)
        else:
            no_room &= lead < sensed.gap_behind(v, other_v, rooms.guard.hold) + spare

        # A body in one lane never closes the centre of the other, unless it is truly in the way there.
        aside = other_y if on_left else lane - other_y
        widest = np.maximum(aside - _WAITING, bodies)
        reach = no_room * np.minimum(bodies + (towards if on_left else away) * (aside < 1.5 * lane), widest)
        if body.name != BARRIER:
            safety, owner_speed = settings.safety.between(MERGER, body.name), other_v if body.name == PARTNER else v
            inside = 1.0 - np.square(lead / (safety.headway * owner_speed + (margin + doubt + 1e-6)))
            width = np.minimum(safety.clearance * owner_speed + _ROBUSTNESS, widest)
            np.maximum(reach, width * np.sqrt(np.maximum(inside, 0.0)), out=reach)
        if on_left:
            np.minimum(high, other_y - reach, out=high, where=reach > 0.0)
        else:
            np.maximum(low, other_y + reach, out=low, where=reach > 0.0)
    return Corridor(low, high, no_way_back, tailed)


def _swell(rooms: Rooms, speed: float, length: float) -> tuple[float, float]:
    """Return how much wider than the car its strip is in mid-change, towards the target and away from it [m].

    The body is turned; and on the leading side the car drifts as it straightens, and a room may only shrink so fast.
    """
    sideways = _MID_CHANGE * min(max(speed, 2.0) / NIMBLE, 1.0)
    turned = 0.5 * length * _MID_CHANGE / max(speed, NIMBLE)
    return turned + sideways**2 / (3 * rooms.grip) + sideways / rooms.guard.rate, turned
