"""Chooses C's gap, its acceleration and when it changes lane, by trying every pair of candidates. A pair costs

    energy + time_cost · (time until C arrives) + switch_cost · (changes of mind)
    + a price for moving the pedal, or revising its plan + a price for making another brake

and far more for leaving the corridor, or for giving up the way back before the change of lane is under way.
"""

from math import inf
from typing import NamedTuple

import numpy as np

from controllers.decision import Gap, Waypoint
from controllers.guard.rooms import Rooms
from controllers.planning import candidates
from controllers.planning.candidates import LAST, NIMBLE, STEP, TIMES, Across, Along, Array
from controllers.planning.corridor import Corridor, corridor
from controllers.planning.courtesy import crowding, holding_up, imposed_braking
from controllers.planning.forecast import Forecast
from controllers.road import BARRIER
from controllers.roles import HUMAN, MERGER, PARTNER
from controllers.scene import Scene
from controllers.settings import ControlSettings
from controllers.vehicle import clip

_TRESPASS = 2000.0  # [m²/s³] for each metre·second outside the corridor
_STRANDED, _TAILED = 200.0, 60.0  # [m²/s³] for each metre·second of no_way_back, and of tailed
_REVISING = 0.6 * STEP * np.exp(-TIMES / 1.5)  # [s] on the square of each change to the last plan's accelerations
_JERK = 0.03 / STEP * np.exp(-TIMES[1:] / 3.0)  # [s] on the square of each step in them
_SPURNED = 0.3  # [s] of delay, for each m/s that the car ahead of the gap is expected to shed
_RACING = 1.0  # [s] of delay, for each m/s below Preferences.slowest
_HOLDING_UP = 1.0  # [s] of delay, for each m/s by which C holds up a follower in its own lane
_NEVER = 2.0  # [s] beyond the horizon, at which a plan with no change of lane is taken to arrive
_POLITE = 2.2  # [m/s²] that a follower may be asked for at no cost
_IMPOSING = 5.0  # [s] of delay, for each m/s² beyond that
_LEAD = 0.3  # [s] The guard and the filter let a margin shrink only so fast, so they act on where C is about to be.
_STAYS_CLEAR = 0.6  # [s] after arriving
_WAITS_CLEAR = 2.4  # [s] for a plan that never changes lane
_UNDER_WAY = 0.45  # [s] into a change of lane, up to which the way back must be open
_OUT_OF_MIND = 2.0  # [s] of room, beyond which there is no closing up on the car ahead
_HASTE = 5.0  # [m/s] by which a plan may exceed the desired speed, or that of the target lane
# Standard deviations of the others' positions to allow for. Needing less to go on than to start stops dithering.
_CAUTION_TO_START, _CAUTION_TO_GO_ON = 0.4, 0.1


class Choice(NamedTuple):
    gap: Gap
    accels: tuple[float, ...] = ()  # [m/s²] C's, at TIMES from when it was chosen
    crossing: bool = False  # whether C heads for the target lane now
    sideways: float = inf  # [m/s] the most sideways speed with which it does so
    follower: str | None = None  # the car that C would come in ahead of
    path: tuple[Waypoint, ...] = ()
    arrives: float = inf  # [s] when C means to be there


class Preferences(NamedTuple):
    """What the situation asks of the choice."""

    politeness: float  # [s] the most delay that C accepts to spare a follower
    warning: float = 0.0  # [s] for which C has yet to signal before it touches the line
    slowest: float = 0.0  # [m/s] to which it slows to get behind H
    inviting: str | None = None  # a car that is giving way, and so needs no sparing
    shunned: str | None = None  # a car whose two gaps do not count, since it closes them


def choose(
    settings: ControlSettings,
    rooms: Rooms,
    scene: Scene,
    others: Forecast,
    previous: Choice,
    last: Array,
    wanted: Preferences,
) -> Choice:
    """last is what remains of the previous choice's accelerations. Its first is the present one."""
    cav, tuning, lane = settings.cav, settings.anticipating, settings.road.lane_width
    in_target = [row for row, body in enumerate(others.bodies) if abs(body.y - lane) < lane / 2]
    in_target.sort(key=lambda row: others.bodies[row].x)
    flow = max([cav.desired_speed, *(others.bodies[row].v for row in in_target)])
    fastest = min(flow + _HASTE, cav.max_speed - 2 * settings.events.state_box.v)
    car = scene.body(MERGER, settings.vehicle)
    leader = min((body for body in others.bodies if body.x > car.x and abs(body.y) < lane / 2), default=None)
    if leader and rooms.ahead(car, leader) > _OUT_OF_MIND * max(car.v, NIMBLE):
        leader = None
    motions = candidates.along(settings, rooms, car, last, fastest, leader)
    changes = candidates.across(settings, scene.merger, motions)
    caution = _CAUTION_TO_GO_ON if previous.crossing else _CAUTION_TO_START
    progress = clip(scene.merger.y / lane, 0.0, 1.0) * previous.crossing
    space = corridor(settings, rooms, motions, others, caution, progress, wanted.inviting)

    # Below, the first axis is the motion along the road, and the second the change of lane.
    arrival = np.broadcast_to(changes.arrival, (len(motions.x), len(changes.start)))
    never = arrival == LAST

    def on_arrival(values: Array) -> Array:
        return np.take_along_axis(values, arrival, axis=1)

    cost = _risk(motions, changes, space, lane, crossing=previous.crossing)
    cost += on_arrival(motions.energy) + tuning.time_cost * (TIMES[arrival] + _NEVER * never)
    cost += (np.square(motions.accel - last) @ _REVISING + np.square(np.diff(motions.accel)) @ _JERK)[:, None]
    cost += ~never * _manners(settings, motions, changes, others, in_target, wanted)

    cost += tuning.time_cost * _HOLDING_UP * holding_up(lane, car, motions, others, in_target)

    # The gaps are numbered by how many of the target lane's cars are behind them.
    names = [others.bodies[row].name for row in in_target]
    gap = np.where(never, -1, (others.x[in_target][:, arrival] < on_arrival(motions.x)).sum(axis=0))
    was = -1 if previous.gap == "none" else names.index(previous.follower) + 1 if previous.follower in names else 0
    cost += tuning.switch_cost * ((gap != was) + previous.crossing * (changes.start > 0.0))
    if HUMAN in names:
        # Dropping behind a driver who slows too is a race to the bottom, which both lose.
        spurned = others.v[in_target[names.index(HUMAN)]]
        shed = _SPURNED * np.maximum(spurned[0] - spurned[arrival], 0.0)
        too_slow = _RACING * np.maximum(wanted.slowest - motions.v.min(axis=1, keepdims=True), 0.0)
        cost += tuning.time_cost * (gap == names.index(HUMAN)) * (shed + too_slow)
    if wanted.shunned in names:
        beside = names.index(wanted.shunned)
        cost += 2.0 * tuning.time_cost * TIMES[-1] * ((gap == beside) | (gap == beside + 1))

    row, column = divmod(int(cost.argmin()), cost.shape[1])
    chosen, shown = int(gap[row, column]), slice(0, int(arrival[row, column]) + 3, 2)
    y = changes.y[row % len(changes.y), column]
    points = np.column_stack([scene.t + TIMES, motions.x[row], y])[shown].round(2).tolist()
    return Choice(
        gap=_in_words(chosen, names),
        accels=tuple(motions.accel[row].tolist()),
        sideways=float(changes.sideways[column]),
        crossing=column < 2 and chosen >= 0,
        follower=names[chosen - 1] if chosen > 0 else None,
        path=tuple((t, x, y) for t, x, y in points),
        arrives=scene.t + float(TIMES[arrival[row, column]]) if chosen >= 0 else inf,
    )


def _manners(
    settings: ControlSettings, motions: Along, changes: Across, others: Forecast, lane: list[int], wanted: Preferences
) -> Array:
    """Return the price of what a change of lane asks of the drivers in that lane, whose rows those are."""
    tuning, shape = settings.anticipating, (len(motions.x), len(changes.start))
    line = (settings.road.lane_width - settings.vehicle.width) / 2
    at_the_line = np.broadcast_to((changes.y > line).argmax(axis=-1), shape)
    spared = [row for row in lane if others.bodies[row].name not in (BARRIER, PARTNER, wanted.inviting)]
    steps = np.stack([at_the_line, np.broadcast_to(changes.arrival, shape)])
    imposed = imposed_braking(settings.vehicle.length, motions, others, lane, spared, steps).max(axis=0)
    price: Array = tuning.time_cost * np.clip(_IMPOSING * (imposed - _POLITE), 0.0, wanted.politeness)
    if wanted.warning > 0.0:
        price += _TRESPASS * (TIMES[at_the_line] < wanted.warning + STEP)
    if tuning.follower_headway and lane:
        price += _TRESPASS * crowding(settings, motions, others, lane, at_the_line)
    return price


def _risk(motions: Along, changes: Across, space: Corridor, lane: float, *, crossing: bool) -> Array:
    """Return the price of all that the guard or the filter would have to put right."""
    until = np.where(changes.arrival == LAST, _WAITS_CLEAR, TIMES[changes.arrival] + _STAYS_CLEAR)
    watched = (until[..., None] >= TIMES) * STEP
    leading = changes.y + _LEAD / STEP * np.maximum(np.diff(changes.y, append=changes.y[..., -1:]), 0.0)
    # Most of the planner's time goes here, so it is done in place, and in single precision.
    outside = leading.astype(np.float32) - space.high.astype(np.float32)[:, None]
    np.maximum(outside, space.low.astype(np.float32)[:, None] - changes.y.astype(np.float32), out=outside)
    np.maximum(outside, 0.0, out=outside)
    undecided = (changes.start[:, None] + _UNDER_WAY >= TIMES) * watched
    undecided[:, :2] *= not crossing
    # A change of lane that was planned at speed cannot be driven at a walk.
    stalled = ((motions.v < NIMBLE - 1.0) & (len(changes.y) == 1)).astype(np.float64)

    def summed(values: Array, weights: Array) -> Array:
        total: Array = values @ weights[0].T if len(weights) == 1 else np.einsum("ik,ijk->ij", values, weights)
        return total

    risk: Array = _TRESPASS * np.einsum("...k,...k->...", outside, watched.astype(np.float32)).astype(np.float64)
    risk += _STRANDED * summed(space.no_way_back, undecided) + _TAILED * summed(
        space.tailed, watched * (changes.y < lane / 2)
    )
    risk += _TRESPASS * summed(stalled, watched * (changes.start[:, None] < TIMES))
    return risk


def _in_words(gap: int, names: list[str]) -> Gap:
    if gap < 0:
        return "none"
    follower, leader = (["", *names, ""])[gap : gap + 2]
    return (
        "ahead-of-1"
        if follower == PARTNER
        else "ahead"
        if follower == HUMAN
        else "behind"
        if leader == HUMAN
        else "traffic"
    )
