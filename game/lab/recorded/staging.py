"""Turns a moment of recorded traffic into a round: its road, its start, and the cars that play back."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from math import inf
from typing import Any, NamedTuple

import numpy as np

from controllers.road import FAR
from controllers.vehicle import clip
from game.drivers.moves import PERIOD, Move, Moves
from game.drivers.recordings.playback import excerpt, is_there, move_of
from game.drivers.recordings.recording import Carriageway, Track
from game.records.format import stored_traffic
from game.records.rounds import RecordedTraffic, RoundSpec
from game.settings.loading import checked, default_settings
from game.settings.model import Settings
from game.settings.scenario import MAX_LANES
from game.settings.schema import build

REACH = 200.0  # [m] from C or H, beyond which a car is left out
# What the settings allow.
_LANE_WIDTHS, _LENGTHS, _WIDTHS, _HEADING, _TOP_SPEED = (2.5, 6.0), (2.0, 12.0), (1.0, 2.5), 0.5, 100.0


class Cast(NamedTuple):
    """Whose places C and H take, and when. Lanes are the carriageway's."""

    carriageway: Carriageway
    start: float  # [s]
    merger: Track
    from_lane: int
    to_lane: int
    human: Track | None = None


class Staged(NamedTuple):
    spec: RoundSpec
    real: Track  # the car whose place C took, in the round's time and frame
    start: float  # [s] in the recording


class RecordedCars:
    """Recorded cars as a source of traffic. Moves are rounded as a log rounds them, so that it repeats them exactly."""

    def __init__(self, tracks: Sequence[Track], across: tuple[float, float]) -> None:
        """across [m] is the range of y outside which a car is left out."""
        self._tracks, self._across = tracks, across

    def plan(self, t: float, until: float, roles: Sequence[Move]) -> Moves:
        right, left = self._across
        cars = (move_of(track, t, until) for track in self._tracks if is_there(track, t))
        near = [car for car in cars if right <= car.y <= left and any(abs(car.x - role.x) <= REACH for role in roles)]
        rounded = stored_traffic(Moves(t, near))
        return Moves(t, (Move._make((*car[1:7], car[0], *car[7:], False)) for car in rounded))


def stage(spec: RoundSpec, label: str, cast: Cast) -> Staged:
    """Return spec with the cast's road, start and traffic. Raises InputError if H would start too near C."""
    way, manoeuvre = cast.carriageway, spec.settings.manoeuvre
    count = min(max(way.lanes.number, 2), MAX_LANES)
    first = max(min(cast.to_lane - count // 2, way.lanes.number - count), 0)  # the carriageway's lane that is our 0
    width = clip(way.lanes.width, *_LANE_WIDTHS)
    x = float(np.interp(cast.start, cast.merger.t, cast.merger.x))
    # Places on a map are too large for the settings. The target lane's centre is true, even if the width is not.
    origin = (0.0 if abs(x) < FAR / 2 else round(x), way.lanes.centre(cast.to_lane) - (cast.to_lane - first) * width)
    limit = round(clip(way.duration - cast.start, PERIOD, manoeuvre.time_limit), 6)
    cut = partial(excerpt, start=cast.start, end=cast.start + limit + manoeuvre.run_on, origin=origin)

    real, human = cut(cast.merger), cast.human and cut(cast.human)
    own = cast.from_lane - first
    scenario = {
        "name": "recorded",
        "description": "A start from recorded traffic.",
        "lanes": count,
        "target_lane": cast.to_lane - first,
        "merger": _start(real, own, own, width),
        "human": _start(human, 0, count - 1, width) if human else "absent",
        "partner": "absent",
        "slow": "absent",
    }
    changes = {"scenario": scenario, "road.lane_width": width, "manoeuvre.time_limit": limit}
    changes |= _like_the_real_cars(spec.settings, [real, human] if human else [real])
    plain = replace(spec.settings, scenario=default_settings().scenario)
    settings = checked(build(Settings, changes, label, plain), label)

    right, left = settings.roadway().edges
    across = (right - width / 2 if first else -inf, left + width / 2 if first + count < way.lanes.number else inf)
    duration = limit + manoeuvre.run_on
    ahead = max(settings.cav.max_speed, settings.human.max_speed) * duration
    others = [each for each in way.during(cast.start, cast.start + duration) if each not in (cast.merger, cast.human)]
    x -= origin[0]
    near = [each for each in map(cut, others) if each.x.max() > x - 2 * REACH and each.x.min() < x + ahead + 2 * REACH]
    traffic = RecordedTraffic(label, partial(RecordedCars, near, across))
    return Staged(replace(spec, settings=settings, traffic=traffic), real, cast.start)


def _start(track: Track, lowest: int, highest: int, lane_width: float) -> dict[str, float]:
    """Return the car's state at time 0, moved into those lanes if it lies outside them."""
    car = move_of(track, 0.0, PERIOD)
    y = clip(car.y, (lowest - 0.499) * lane_width, (highest + 0.499) * lane_width)
    state = {"x": car.x, "y": y, "theta": clip(car.theta, -_HEADING, _HEADING), "v": min(car.v, _TOP_SPEED)}
    return {key: round(value, 4) for key, value in state.items()}


def _like_the_real_cars(settings: Settings, tracks: list[Track]) -> dict[str, Any]:
    """C and H have one size, so they take the smaller. Neither is denied a speed that its real driver used."""
    length = clip(min(track.length for track in tracks), *_LENGTHS)
    width = clip(min(track.width for track in tracks), *_WIDTHS)
    fastest = min(float(np.ceil(max(track.v.max() for track in tracks))), _TOP_SPEED)
    return {
        "vehicle.length": length,
        "vehicle.width": width,
        "vehicle.wheelbase": round(clip(settings.vehicle.wheelbase * length / settings.vehicle.length, 1.0, 10.0), 3),
        "road.shoulder": max(settings.road.shoulder, width / 2),
        "cav.min_speed": settings.cav.min_speed if tracks[0].v.min() >= settings.cav.min_speed else 0.0,
        "cav.max_speed": max(settings.cav.max_speed, fastest),
        "human.max_speed": max(settings.human.max_speed, fastest),
    }
