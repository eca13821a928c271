"""Changing lane. A driver wishes (by MOBIL, or because its lane ends), signals, moves over if it is safe, and settles.

Arrays here have a row for the right and one for the left, and a column for each body.
"""

import numpy as np

from controllers.idm import idm_accel, mobil_incentive, mobil_safe
from game.drivers.traffic.blockages import CLEAR_RUN
from game.drivers.traffic.cars import Flags, Floats, Indices
from game.drivers.traffic.following import ASKING_DISTANCE, Following
from game.drivers.traffic.rooms import needed_gap
from game.drivers.traffic.steering import pull_out_distance
from game.drivers.traffic.survey import Survey
from game.settings.model import Settings

_SIDES = np.array([[-1], [1]])
_NOTICE = 350.0  # [m] From here on, drivers leave a lane that ends, and none enters it.
_WARNING = 0.95  # [s] of signalling before a car moves over
_REST = 3.95  # [s] after a change of lane, before another that is a matter of choice
_SETTLED = 0.4  # [m] from its line
_TURNED = 0.05  # [rad] A car at this heading has begun to pull out.
_PASSING_SIDE = 0.01  # [m/s²] in favour of the left, so that rounding never decides between the sides
_CROSSING_TIME = 2.0  # [s] by which a car that moves over is well inside the next lane


def change_lanes(settings: Settings, survey: Survey, following: Following, t: float) -> None:
    """Set each car's signal and line."""
    cars = survey.cars
    settled = (cars.changing > 0) & (np.abs(cars.line - cars.y) < _SETTLED)
    cars.changing[settled], cars.signal[settled], cars.since[settled] = 0.0, 0.0, t

    target = np.minimum(np.maximum(survey.lane + _SIDES, 0), survey.road.lanes - 1)
    safe, incentive = _mobil(settings, survey, following, target)
    allowed, escapes, urgent = _lane_ends(survey, target)
    rested = (cars.signal != 0) | (t - cars.since > _REST)
    pays = allowed & rested & (incentive > settings.traffic.threshold)
    wishes = (target != survey.lane) & ((safe & (pays | escapes)) | (urgent & escapes))

    # Of two sides, a safe one comes first, and then the one that it signals for already.
    right, left = np.where(wishes, np.tanh(incentive) + 4.0 * safe + 2.0 * (cars.signal == _SIDES), -np.inf)
    side = np.where(left > right, 1.0, -1.0) * wishes.any(axis=0)
    fresh = survey.driven & (cars.changing == 0) & (side != cars.signal)
    cars.signal[fresh], cars.since[fresh] = side[fresh], t

    ready = survey.driven & (cars.changing == 0) & (t - cars.since > _WARNING)
    taken = set()
    for car in (ready & (safe & (side == _SIDES)).any(axis=0)).nonzero()[0][::-1].tolist():
        lane = int(survey.lane[car] + side[car])
        gap = (lane, survey.leader[lane, car])
        if gap not in taken and _spares_roles(settings, survey, car, lane, _CROSSING_TIME):
            taken.add(gap)
            cars.changing[car], cars.line[car] = 1.0, survey.road.centre(lane)


def think_again(settings: Settings, survey: Survey, t: float) -> None:
    """Turn back each car that has not reached the line, if a role has since closed the gap."""
    cars, road = survey.cars, survey.road
    for car in (cars.changing * cars.reacts).nonzero()[0].tolist():
        short_of_line = abs(cars.line[car] - cars.y[car]) - survey.across[car] > road.lane_width / 2
        lane = int(survey.lane[car])
        if short_of_line and not _spares_roles(settings, survey, car, lane, _CROSSING_TIME / 2):
            cars.line[car] = road.nearest_centre(cars.y[car])
            cars.changing[car], cars.signal[car], cars.since[car] = 0.0, 0.0, t


def _mobil(settings: Settings, survey: Survey, following: Following, target: Indices) -> tuple[Flags, Floats]:
    """Return whether each change is safe, and its incentive [m/s²]."""
    traffic, cars, own, index = settings.traffic, survey.cars, survey.lane, survey.index
    accel, v = following.behind_leader, cars.v
    follower = survey.greatest_behind(index, 0)
    new, old, leader = follower[target, index], follower[own, index], survey.leader[own, index]
    gap_behind = survey.rear - survey.front[new]
    own_after = accel[target, index]
    new_after = idm_accel(following.style_of(new), v[new], gap_behind, survey.speed)
    old_after = idm_accel(following.style_of(old), v[old], survey.rear[leader] - survey.front[old], v[leader])
    gains = own_after - accel[own, index], new_after - accel[target, new], old_after - accel[own, old]
    incentive = mobil_incentive(*gains, traffic.politeness) + _PASSING_SIDE * _SIDES

    # A follower that reacts to nothing has no IDM to ask. Its whole path is ruled out instead.
    safe = mobil_safe(own_after, new_after * cars.reacts[new], traffic.safe_brake)
    safe &= survey.greatest_behind(survey.unheeding_reach, -np.inf)[target, index] < survey.rear
    safe &= gap_behind > needed_gap(survey.rooms, v[new], survey.speed)
    safe &= survey.gap[target, index] > needed_gap(survey.rooms, v, survey.speed[survey.leader[target, index]])
    # It must be able to finish, or it would stand across both lanes.
    pull_out = pull_out_distance(cars.length)
    way_out = np.minimum(following.to_stop, survey.to_end)[own, index]
    safe &= (way_out > pull_out) | (cars.theta * _SIDES > _TURNED)
    safe &= survey.to_end[target, index] > pull_out + np.square(v) / (2 * traffic.safe_brake)
    return safe, incentive


def _lane_ends(survey: Survey, target: Indices) -> tuple[Flags, Flags, Flags]:
    """Return whether each target lane goes on, whether it leads out of a lane that ends, and whether that is near."""
    own, there = (survey.lane, survey.index), (target, survey.index)
    to_end, changes = survey.to_end, survey.changes_needed
    longer = to_end[there] > to_end[own] + CLEAR_RUN
    on_the_way = (changes[there] < changes[own]) & (to_end[there] > 0)
    escapes = (to_end[own] < _NOTICE) & (longer | on_the_way)
    return to_end[there] > _NOTICE, escapes, to_end[own] < ASKING_DISTANCE


def _spares_roles(settings: Settings, survey: Survey, car: int, lane: int, horizon: float) -> bool:
    """Tell whether each role in a lane, or bound for it, keeps its rooms and its ellipse, now and after horizon [s].

    A role does not read our signal, so it is taken to hold its acceleration.
    """
    cars = survey.cars
    x, v, length = float(cars.x[car]), float(cars.v[car]), float(cars.length[car])
    there = survey.inside[lane] | ((cars.signal != 0) & (survey.signalled_lane == lane))
    for role in (there & ~survey.ours).nonzero()[0][1:-1].tolist():
        ahead, speed, push = float(cars.x[role]) - x, float(cars.v[role]), float(cars.push[role])
        if not survey.inside[lane, role] and survey.lane[role] == survey.lane_at(cars.y[car]):
            continue  # It queues with us, and either may go first.
        side, lengths = (1.0 if ahead > 0 else -1.0), (length + float(cars.length[role])) / 2
        for elapsed in (0.0, horizon):
            later = max(speed + push * elapsed, 0.0)
            distance = side * (ahead + (0.5 * (speed + later) - v) * elapsed)
            rooms = needed_gap(survey.rooms, v, later) if ahead > 0 else needed_gap(survey.rooms, later, v)
            if distance < max(rooms + lengths, settings.safety.headway * later):
                return False
    return True
