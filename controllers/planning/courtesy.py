"""What C would ask of the driver behind it, who is taken to follow IDM."""

from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from controllers.bodies import Body
from controllers.idm import Style, idm_accel
from controllers.planning.candidates import Along, Array, travelled
from controllers.planning.forecast import Forecast
from controllers.road import BARRIER
from controllers.settings import ControlSettings
from controllers.vehicle import clip

# A driver is taken to want at least this speed, and a shorter headway only if it is seen to keep one.
_USUAL = Style(desired_speed=10.0, headway=1.4, standstill_gap=2.0, accel=1.5, brake=2.0)
_SHORTEST_HEADWAY = 0.6  # [s]
_FOLLOWING, _TOLERATED = 3.0, 1.0  # [s, m/s] A driver this near behind puts up with slowing by this much.
_UNFORESEEN = 0.7  # [m/s] by which a follower may be faster than its forecast
_POLITENESS, _LEAST_POLITENESS = 14.0, 3.0  # [s]
_IMPATIENCE = 0.8  # [s] of it that wear off with each second of waiting
_BRIDGEABLE, _LAST_CHANCE = 8.0, 2.0  # [m/s, s per m/s] and for each m/s by which the lanes differ, beyond the first


def politeness(lane_width: float, car: Body, others: list[Body], waited: float) -> float:
    """Return the most delay that C accepts to spare a follower [s].

    It is least when a car ahead is about to slow C far below the target lane, since no later gap will then do.
    That is not so before a lane's end, where drivers make room.
    """
    own = [other for other in others if other.x > car.x and abs(other.y) < lane_width / 2]
    beside = [other for other in others if abs(other.y - lane_width) < lane_width / 2]
    worn = _IMPATIENCE * waited
    if own and beside and all(other.name != BARRIER for other in own):
        flow = min(beside, key=lambda other: abs(other.x - car.x)).v
        worn += _LAST_CHANCE * max(flow - min(other.v for other in own) - _BRIDGEABLE, 0.0)
    return max(_POLITENESS - worn, _LEAST_POLITENESS)


def imposed_braking(
    length: float, motions: Along, others: Forecast, lane: list[int], spared: list[int], steps: NDArray[np.intp]
) -> Array:
    """Return the hardest braking [m/s²] asked of any spared row, at steps whose last two axes are the candidates.

    lane holds the rows of the target lane, from back to front, and length is C's. It is no imposition that a driver
    must stop speeding up, so none is taken to be faster than now.
    """
    if not spared:
        return np.zeros(steps.shape)
    kept = {row: _headway(others.bodies[row], others.bodies[leader]) for row, leader in pairwise(lane)}
    headways, lengths = np.array(
        [(kept.get(row, _USUAL.headway), (others.bodies[row].length + length) / 2) for row in spared]
    ).T.reshape(2, -1, *[1] * steps.ndim)
    motion = np.arange(len(motions.x))[:, None]
    speeds = np.minimum(others.v[spared], others.v[spared, :1])
    lead, speed = motions.x[motion, steps] - travelled(others.x[spared, :1], speeds)[:, steps], speeds[:, steps]
    style = _USUAL._replace(desired_speed=np.maximum(speed, _USUAL.desired_speed), headway=headways)
    braking: Array = (-idm_accel(style, speed, lead - lengths, motions.v[motion, steps]) * (lead > 0.0)).max(axis=0)
    return braking


def crowding(
    settings: ControlSettings, motions: Along, others: Forecast, lane: list[int], steps: NDArray[np.intp]
) -> Array:
    """Return by how much a faster car behind would be within UN R79's critical distance, at those steps [m].

    That is 0.4 s · Δv + Δv²/(2 · 3 m/s²) + anticipating.follower_headway · v.
    """
    motion = np.arange(len(motions.x))[:, None]
    lengths = np.array([(others.bodies[row].length + settings.vehicle.length) / 2 for row in lane])[:, None, None]
    lead, speed = motions.x[motion, steps] - others.x[lane][:, steps], motions.v[motion, steps]
    faster = others.v[lane][:, steps] - speed + _UNFORESEEN
    critical = 0.4 * faster + faster * faster / 6.0 + settings.anticipating.follower_headway * speed
    short: Array = (np.maximum(critical + lengths - lead, 0.0) * (lead > 0.0) * (faster > 0.0)).max(axis=0)
    return short


def holding_up(lane_width: float, car: Body, motions: Along, others: Forecast, lane: list[int]) -> Array:
    """Return by how much each motion is slower than both lanes flow, if a car follows C in its own [m/s]."""
    behind = (body for body in others.bodies if abs(body.y) < lane_width / 2 and body.x < car.x)
    follower = max(behind, default=None)
    if not follower or car.x - follower.x > _FOLLOWING * follower.v:
        return np.zeros((1, 1))
    flow = min([follower.v, *(others.bodies[row].v for row in lane)])
    slower: Array = np.maximum(flow - _TOLERATED - motions.v.min(axis=1, keepdims=True), 0.0)
    return slower


def _headway(car: Body, leader: Body) -> float:
    gap = leader.x - car.x - (leader.length + car.length) / 2 - _USUAL.standstill_gap
    return clip(gap / max(car.v, 0.1), _SHORTEST_HEADWAY, _USUAL.headway)
