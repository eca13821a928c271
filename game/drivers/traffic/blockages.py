"""Where lanes end: at a closure, or at a parked car, which drivers treat alike."""

from functools import lru_cache
from math import inf

import numpy as np

from controllers.road import Closure
from game.drivers.traffic.cars import Floats

CLEAR_RUN = 60.0  # [m] A lane is a way round a blockage only if it stays open this much further.


def changes_needed(blockage: Closure, blockages: tuple[Closure, ...], lanes: int) -> int:
    """Return how many changes of lane lead round a blockage, or 0 if the whole road is shut."""
    shut = {each.lane for each in blockages if each.start < blockage.start + CLEAR_RUN and each.end > blockage.start}
    return min((abs(lane - blockage.lane) for lane in range(lanes) if lane not in shut), default=0)


@lru_cache(maxsize=16)
def _by_lane(blockages: tuple[Closure, ...], lanes: int) -> dict[int, Floats]:
    """Return the rows end, start and changes needed, for each lane that has a blockage, in order of the ends."""
    found = {}
    for lane in {each.lane for each in blockages}:
        own = [(b.end, b.start, changes_needed(b, blockages, lanes)) for b in blockages if b.lane == lane]
        rows = np.array([*sorted(own), (inf, inf, 0)]).T.copy()
        rows[1] = np.minimum.accumulate(rows[1, ::-1])[::-1]  # They may overlap.
        found[lane] = rows
    return found


def next_blockages(blockages: tuple[Closure, ...], lanes: int, rear: Floats) -> tuple[Floats, Floats]:
    """Return, for each lane and body, the x at which that lane ends, and the changes of lane that lead round it."""
    starts, changes = np.full((lanes, len(rear)), inf), np.zeros((lanes, len(rear)))
    for lane, (ends, own_starts, own_changes) in _by_lane(blockages, lanes).items():
        following = ends.searchsorted(rear)
        starts[lane], changes[lane] = own_starts[following], own_changes[following]
    return starts, changes
