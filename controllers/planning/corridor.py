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

_ROBUSTNESS = 0.3  # [m] beside each ellipse, which is about what the filter's robust rows take
_OPENING = 5.0  # [m/s] at which a gap to H opens so fast that it makes its own margin
_ROOM_SHARE = 0.1  # of the margin beyond an ellipse, that a plan leaves beyond a room
_LEAST_GAIN = 3.0  # [1/s] A lower safety.gain acts so early that the speeds will have changed.
_SOON = 10  # the step at which it is judged which side of C a body is on
_LEAST_SHARE = 0.4  # of anticipating.gap_margin
_WAITING = 0.4  # [m] from a lane's centre, where a car that keeps to the other lane never closes it
_MID_CHANGE = 2.4  # [m/s] sideways
_RETREAT_SHARE, _RETREAT_LAG = 0.7, 0.3  # [-, s] of the brakes, and until they act, for the way back
_TAILING = 3.0  # [s] for which a follower in C's own lane is taken not to react
_CLOSING_IN = 3.0  # [m/s] faster than C, it is more than a tailgater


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
    turned = 0.5 * vehicle.length * _MID_CHANGE / max(float(v[0, 0]), NIMBLE)  # [m] by which its heading widens C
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
            # One that closes in with no room may swerve for the target lane, so C stays out of that way.
            closing_in = body.v > v[0, 0] + _CLOSING_IN and lead[0, 0] < lengths + sensed.gap_behind(v[0, 0], body.v)
            if closing_in and body.y > progress * lane - _WAITING:
                np.minimum(high, max(progress * lane, _WAITING), out=high, where=TIMES < _TAILING)
            continue
        # H trembles, and may do anything. Other cars need less of a margin, and so does a gap that is opening.
        share: Array | float = _LEAST_SHARE
        if body.name == HUMAN:
            share = np.minimum(np.maximum(1.0 - np.sign(lead) * (v - other_v) / _OPENING, _LEAST_SHARE), 1.0)
        margin = settings.anticipating.gap_margin * (1.0 - progress) * share
        spare = lengths + _ROOM_SHARE * margin + doubt
        no_room = -lead < sensed.gap_ahead(v, other_v) + spare
        if in_own_lane:  # C cannot pass it in this lane.
            closing = np.maximum(v - other_v, 0.0)
            retreat = closing * (_RETREAT_LAG + closing / (-2 * _RETREAT_SHARE * settings.cav.min_accel))
            np.maximum(no_way_back, lead + retreat + (lengths + pull_out_distance(other_v)), out=no_way_back)
        else:
            no_room &= lead < sensed.gap_behind(v, other_v, rooms.guard.hold) + spare

        # A body in one lane never closes the centre of the other, unless it is truly in the way there.
        aside = other_y if on_left else lane - other_y
        widest = np.maximum(aside - _WAITING, bodies)
        reach = no_room * np.minimum(bodies + turned * (aside < 1.5 * lane), widest)
        if body.name != BARRIER:
            safety, owner_speed = settings.safety.between(MERGER, body.name), other_v if body.name == PARTNER else v
            soon = lead + (v - other_v) / max(safety.gain, _LEAST_GAIN)  # A CBF constraint acts on this.
            inside = 1.0 - np.square(soon / (safety.headway * owner_speed + (margin + doubt + 1e-6)))
            width = safety.clearance * owner_speed * np.sqrt(np.maximum(inside, 0.0)) + _ROBUSTNESS * (inside > 0.0)
            np.maximum(reach, np.minimum(width, widest), out=reach)
        if on_left:
            np.minimum(high, other_y - reach, out=high, where=reach > 0.0)
        else:
            np.maximum(low, other_y + reach, out=low, where=reach > 0.0)
    return Corridor(low, high, no_way_back, tailed)
