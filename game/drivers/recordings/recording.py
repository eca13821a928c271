"""Recorded traffic in our frame, and the real lane changes in it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from game.drivers.recordings.cells import Array, Indices
from game.drivers.recordings.lanes import Lanes

_HELD = 2.0  # [s] for which a car keeps each lane, in a real lane change
_LEAD = 4.0  # [s] before the crossing at which C takes the car's place
_ROUNDING = 1e-6  # [s]


@dataclass(frozen=True, slots=True, eq=False)
class Track:
    """One car, with a value in each array for each of its rows. Positions are of the body's centre."""

    id: str
    t: Array  # [s] from the start of its carriageway's recording; increasing
    x: Array  # [m] along the direction of travel
    y: Array  # [m] left positive
    theta: Array  # [rad] left positive
    v: Array  # [m/s]
    lane: Indices  # 0 is the rightmost
    length: float  # [m]
    width: float  # [m]


@dataclass(frozen=True, slots=True, eq=False)
class Carriageway:
    """The cars that could meet: those of one place, period and direction."""

    lanes: Lanes
    tracks: dict[str, Track]
    duration: float  # [s]

    def during(self, start: float, end: float) -> list[Track]:
        return [track for track in self.tracks.values() if track.t[0] <= end and track.t[-1] >= start]


class LaneChange(NamedTuple):
    carriageway: Carriageway
    track: Track
    start: float  # [s] when C takes the car's place
    crossing: float  # [s] of the first row in the new lane
    from_lane: int
    to_lane: int


@dataclass(frozen=True, slots=True, eq=False)
class Recording:
    carriageways: tuple[Carriageway, ...]
    lane_changes: tuple[LaneChange, ...]  # by carriageway and time; with hints.car, only that car's
    car: tuple[Carriageway, Track] | None  # the one that hints.car names
    reading: str  # one line on what was read and assumed


def real_lane_changes(carriageway: Carriageway, track: Track) -> Iterator[LaneChange]:
    """Yield each move to the next lane by a car that held the old one for 2 s before, and the new one for 2 s after."""
    t, lane = track.t, track.lane
    firsts = [0, *(np.flatnonzero(np.diff(lane)) + 1).tolist(), len(t)]  # the first row of each stay in a lane
    for came, crossed, left in zip(firsts, firsts[1:], firsts[2:], strict=False):
        old, new, crossing = int(lane[came]), int(lane[crossed]), float(t[crossed])
        if abs(new - old) == 1 and min(crossing - t[came], t[left - 1] - crossing) >= _HELD - _ROUNDING:
            yield LaneChange(carriageway, track, max(round(crossing - _LEAD, 6), float(t[0])), crossing, old, new)
