"""Chooses C's gap, its acceleration and when it changes lane, by trying every pair of candidates.

For each motion along the road, the other cars' ellipses leave a corridor across it. A pair costs

    energy + time_cost · (time until C arrives) + switch_cost · (changes of mind) + a heavy price for
    leaving the corridor, or for giving up the way back behind U before the change of lane is under way.
"""

from typing import NamedTuple

import numpy as np

from controllers.decision import Gap, Waypoint
from controllers.planning import candidates
from controllers.planning.candidates import STEP, TIMES, Along, Array
from controllers.planning.reading import Prediction
from controllers.planning.spacing import shortest_gap
from controllers.scene import Scene
from controllers.settings import ControlSettings

_GAPS: tuple[Gap, ...] = ("behind", "ahead", "ahead-of-1", "none")
_TRESPASS = 2000.0  # [m²/s³] for each metre·second outside the corridor
_JERK = 0.15  # [s] the cost of a change of acceleration, squared
_SPURNED = 0.3  # [s] of delay, for each m/s that H is expected to shed
_SIDE_MARGIN = 0.5  # [m] beyond each ellipse, which is about what the filter's robust rows take
_STAYS_CLEAR = 0.6  # [s] after arriving
_WAITS_CLEAR = 2.4  # [s] for a plan that never changes lane
_UNDER_WAY = 0.45  # [s] into a change of lane, up to which the way back must be open
_SURE = 0.3  # [s] While CAV 1 makes room, a gap next to H counts only if it opens this soon.
_RETREAT_SHARE = 0.75  # of the brakes, for that way back
# Standard deviations of H's position to allow for. Needing less to go on than to start stops dithering.
_CAUTION_TO_START, _CAUTION_TO_GO_ON = 0.8, 0.2


class Choice(NamedTuple):
    gap: Gap
    accel: float  # [m/s²] C's, for now
    crossing: bool  # whether C heads for the fast lane now
    path: tuple[Waypoint, ...] = ()


def choose(
    settings: ControlSettings,
    scene: Scene,
    human: Prediction,
    partner: Prediction,
    previous: Choice,
    *,
    making_room: bool,
    mirrored: bool,
) -> Choice:
    tuning = settings.anticipating
    along, across = candidates.along(settings, scene.merger), candidates.across(settings, scene.merger)
    caution = _CAUTION_TO_GO_ON if previous.crossing else _CAUTION_TO_START
    # A driver who hugs the outer edge may come back at any time, so the room beside them is no gap.
    wary = human._replace(y=np.clip(human.y, 0.0, settings.road.lane_width), spread=caution * human.spread)
    low, high = _corridor(settings, scene, along, wary, partner)

    # Below, the first axis is the motion along the road, the second that across it, the third time.
    arrival, never = across.arrival, across.arrival == len(TIMES) - 1
    watched = (np.where(never, _WAITS_CLEAR, TIMES[arrival] + _STAYS_CLEAR)[:, None] >= TIMES) * STEP
    outside = np.maximum(np.maximum(across.y - high[:, None], low[:, None] - across.y), 0.0)
    trespass = np.einsum("ijk,jk->ij", outside, watched)
    undecided = (across.start[:, None] + _UNDER_WAY >= TIMES) * watched
    undecided[0] *= not previous.crossing
    trespass += 0.1 * _no_way_back(settings, scene, along) @ undecided.T

    x = along.x[:, arrival]
    gap = np.where(never, 3, np.where(x > partner.x[arrival], 2, x > human.x[arrival]))
    cost = _TRESPASS * trespass + along.energy[:, arrival] + tuning.time_cost * (TIMES[arrival] + 2.0 * never)
    # Dropping behind a driver who is giving way is a race to the bottom, which both lose.
    cost += _SPURNED * tuning.time_cost * (gap == 0) * np.maximum(human.v[0] - human.v[arrival], 0.0)
    cost += _JERK * (along.accel[:, None] - previous.accel) ** 2
    cost += tuning.switch_cost * ((gap != _GAPS.index(previous.gap)) + previous.crossing * (across.start > 0.0))
    if making_room and not previous.crossing:
        # If H has been matching C's moves, a gap that is only predicted would never open.
        apart = not mirrored or abs(scene.human.x - scene.merger.x) > settings.safety.headway * scene.merger.v
        cost += 2.0 * tuning.time_cost * TIMES[-1] * ((gap < 2) & ((across.start > _SURE) | (not apart)))

    row, column = divmod(int(cost.argmin()), cost.shape[1])
    shown = slice(0, min(int(arrival[column]) + 4, len(TIMES)), 3)
    points = np.column_stack([scene.t + TIMES, along.x[row], across.y[column]])[shown].round(2).tolist()
    path = tuple((t, x, y) for t, x, y in points)
    return Choice(_GAPS[gap[row, column]], float(along.accel[row]), column == 0, path)


def _corridor(
    settings: ControlSettings, scene: Scene, along: Along, human: Prediction, partner: Prediction
) -> tuple[Array, Array]:
    """Return the lowest and highest y that the other cars leave to C, for each motion and time."""
    lane, safety, still = settings.road.lane_width, settings.safety, np.zeros(len(TIMES))
    slow = Prediction(scene.slow.x + scene.slow.v * TIMES, still + scene.slow.y, still + scene.slow.v, still)
    brake, shortest = -settings.cav.min_accel, shortest_gap(settings)
    low, high = np.full_like(along.x, -lane), np.full_like(along.x, 2 * lane)
    for other, owner_speed in ((human, along.v), (partner, partner.v), (slow, along.v)):
        ahead = along.x - other.x
        length = np.maximum(safety.headway * owner_speed, shortest)
        if other is not slow:
            # Behind a car C must be able to stop; ahead of a faster one, to reach its speed in time.
            stopping = shortest + 0.1 * along.v + (along.v**2 / 0.95 - other.v**2) / (2 * brake)
            caught = np.maximum(other.v - along.v, 0.0)
            catching = caught * (1.0 + caught / settings.cav.max_accel)
            length = np.where(ahead < 0.0, np.maximum(length, stopping), length + catching)
        length = length + settings.anticipating.gap_margin + other.spread
        width = np.maximum(safety.clearance * owner_speed, settings.vehicle.width + 0.3) + _SIDE_MARGIN
        inside = 1.0 - (ahead / length) ** 2
        reach = np.where(inside > 0.0, np.minimum(width, 0.9 * lane) * np.sqrt(np.abs(inside)), -2 * lane)
        on_left = other.y > lane / 2
        high = np.minimum(high, np.where(on_left, other.y - reach, 2 * lane))
        low = np.maximum(low, np.where(on_left, -lane, other.y + reach))
    return low, high


def _no_way_back(settings: ControlSettings, scene: Scene, along: Along) -> Array:
    """Return by how many metres C is too near to U to brake and stay behind it."""
    slow = scene.slow
    if slow.x < scene.merger.x:
        return np.zeros_like(along.x)
    closing = np.maximum(along.v - slow.v, 0.0)
    braking = closing**2 / (-2 * _RETREAT_SHARE * settings.cav.min_accel)
    kept = np.maximum(settings.safety.headway * np.minimum(along.v, slow.v), shortest_gap(settings))
    shortfall: Array = along.x + kept + braking + settings.anticipating.gap_margin - slow.x - slow.v * TIMES
    return np.maximum(shortfall, 0.0)
