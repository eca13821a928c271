"""Chooses whose places C and H take in recorded traffic."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import numpy as np

from game.drivers.moves import PERIOD, Move
from game.drivers.recordings.playback import is_there, move_of
from game.drivers.recordings.recording import Carriageway, LaneChange, Track, real_lane_changes
from game.errors import InputError, shown
from game.lab.recorded.staging import REACH, Cast, stage
from game.places import CONFIGS
from game.records.rounds import RoundSpec

_NEAR = 60.0  # [m] within which a real lane change concerns the player
_SHORTEST = 2.0  # [s] of recording that must be left to play in


def find_traffic(name: str | Path) -> Path:
    """Return the bundled scene of that name, or else the path."""
    bundled = {path.stem: path for path in (CONFIGS / "traffic").glob("*.csv")}
    return bundled.get(str(name)) or Path(name).expanduser()


def cast_for(change: LaneChange) -> Cast:
    """C takes the driver's place. If that is still in an earlier lane or on a ramp, C waits for the old lane."""
    way, track = change.carriageway, change.track
    start = change.start
    first = _at(track, start)
    if _lane(way, first) != change.from_lane or way.lanes.beside(np.array([first.y]))[0]:
        in_lane = (track.t > start) & (track.t < change.crossing) & (way.lanes.nearest(track.y) == change.from_lane)
        in_lane &= ~way.lanes.beside(track.y)
        start = float(track.t[in_lane][0]) if in_lane.any() else start
    return Cast(way, start, track, change.from_lane, change.to_lane)


def with_player(spec: RoundSpec, label: str, way: Carriageway, player: Track) -> tuple[RoundSpec, Cast]:
    """Return a round with H in the player's place, and the first cast whose start is fit to drive from."""
    for cast in _casts(way, player):
        with suppress(InputError):
            return stage(spec, label, cast).spec, cast
    raise InputError(f"--car {shown(player.id)}: no other car is ever near enough to it for C to take its place")


def _casts(way: Carriageway, player: Track) -> Iterator[Cast]:
    """Yield the real lane changes into the player's lane, and then its neighbours at each second, the best first."""
    begins, ends = float(player.t[0]), float(player.t[-1])
    others = [track for track in way.during(begins, ends) if track is not player]
    changes = [cast_for(change) for track in others for change in real_lane_changes(way, track)]
    for cast in sorted(changes, key=lambda cast: cast.start):
        if is_there(player, cast.start):
            own, other = _at(player, cast.start), _at(cast.merger, cast.start)
            if _lane(way, own) == cast.to_lane and abs(other.x - own.x) <= _NEAR:
                yield cast._replace(human=player)
    for start in np.arange(begins, max(min(ends, way.duration - _SHORTEST), begins + PERIOD)).tolist():
        yield from _neighbours(way, player, [track for track in others if is_there(track, start)], start)


def _neighbours(way: Carriageway, player: Track, others: list[Track], start: float) -> list[Cast]:
    """Each moves one lane towards the player, or out of the player's lane. Those beside that lane come first."""
    own = _at(player, start)
    own_lane, ranked = _lane(way, own), []
    for track in others:
        car = _at(track, start)
        lane, apart = _lane(way, car), abs(car.x - own.x)
        target = lane - 1 if lane > own_lane or lane == own_lane > 0 else lane + 1
        if apart <= REACH and abs(lane - own_lane) <= 2:
            ranked.append(((target != own_lane, apart), Cast(way, start, track, lane, target, player)))
    return [cast for _, cast in sorted(ranked, key=lambda each: each[0])]


def _at(track: Track, t: float) -> Move:
    return move_of(track, t, t + PERIOD)


def _lane(way: Carriageway, car: Move) -> int:
    return int(way.lanes.nearest(np.array([car.y]))[0])
