"""Who is in which lane, and behind whom, at one instant. Its matrices have a row a lane, and a column a body."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from controllers.guard.rooms import Rooms
from controllers.road import Closure, Roadway
from game.drivers.traffic.blockages import next_blockages
from game.drivers.traffic.cars import Cars, Flags, Floats, Indices, as_table

_DRIFT_TIME = 0.5  # [s] A body that is moving across counts as already there.
_ON_THE_LINE = 0.01  # [m] A body must be further than this over a line to be in the next lane.
_PARKED = 0.01  # [m/s]
_UNHEEDING_TIME = 120.0  # [s] The path of a body that reacts to nothing is kept clear for this long ahead.
_SIGNAL_LAG = 0.42  # [lane widths] A role that signals still means the same lane until it is nearly on its centre.

# One body far behind and one far ahead fill every lane, so that each car has a leader and a follower.
_BOOKENDS = [Cars(x, 0.0, 0.0, 0.0, 1.0, 1e3, 1.0, 1.0, 1.0, 1.0, 1.0, 0.0) for x in (-1e8, 1e8)]


class Survey:
    """Every body, ours or not, in order along the road."""

    def __init__(self, traffic: Floats, roles: Sequence[Cars], road: Roadway, rooms: Rooms) -> None:
        table = np.concatenate((traffic, as_table([*roles, *_BOOKENDS])), axis=1)
        self.table: Floats = table.take(table[0].argsort(kind="stable"), axis=1)
        self.cars = cars = Cars._make(self.table)  # views: writing to one changes the table
        self.road, self.roles, self.rooms = road, roles, rooms
        self.index: Indices = np.arange(len(cars.x))
        self.ours: Flags = cars.number > 0
        self.driven: Flags = self.ours & (cars.reacts > 0)  # by IDM and MOBIL

        sine = np.sin(cars.theta)
        crossed, aligned = np.abs(sine), np.cos(cars.theta)
        along = 0.5 * (cars.length * np.abs(aligned) + cars.width * crossed)
        self.across: Floats = 0.5 * (cars.width * np.abs(aligned) + cars.length * crossed)
        self.rear: Floats = cars.x - along
        self.front: Floats = cars.x + along
        self.speed: Floats = cars.v * np.maximum(aligned, 0.0)  # [m/s] along the road

        # A car is in each lane that it touches, and in the one that it is changing to.
        bound_for = np.where(self.ours, cars.line, cars.y + _DRIFT_TIME * cars.v * sine)
        half_width = 0.5 * cars.width
        low = np.minimum(cars.y - self.across, bound_for - half_width)
        high = np.maximum(cars.y + self.across, bound_for + half_width)
        self.lanes: Indices = np.arange(road.lanes)[:, None]
        centres, half_lane = road.first_centre + self.lanes * road.lane_width, road.lane_width / 2 - _ON_THE_LINE
        self.inside: Flags = (low < centres + half_lane) & (high > centres - half_lane)
        self.lane = self.lane_at(cars.line)

        last = len(self.index) - 1
        self.leader: Indices = self.least_ahead(self.index, last)
        self.gap: Floats = self.rear[self.leader] - self.front  # [m] to that leader
        self.blockages = road.closed + self._parked()
        lane_end, self.changes_needed = next_blockages(self.blockages, road.lanes, self.rear)
        self.to_end: Floats = lane_end - self.front  # [m] negative beside a blockage

    def lane_at(self, y: Floats) -> Indices:
        lane = np.ceil((y - self.road.first_centre) / self.road.lane_width - 0.5)
        return np.minimum(np.maximum(lane, 0), self.road.lanes - 1).astype(np.intp)

    def least_ahead(self, values: np.ndarray, otherwise: float) -> np.ndarray:
        """Return the least of a value among all the bodies that are ahead of each, in each lane."""
        theirs = np.where(self.inside, values, otherwise)
        theirs[:, :-1] = np.minimum.accumulate(theirs[:, :0:-1], axis=1)[:, ::-1]
        return theirs

    def greatest_behind(self, values: np.ndarray, otherwise: float) -> np.ndarray:
        theirs = np.where(self.inside, values, otherwise)
        theirs[:, 1:] = np.maximum.accumulate(theirs[:, :-1], axis=1)
        return theirs

    @cached_property
    def signalled_lane(self) -> Indices:
        """The lane that each body signals for, or else its own."""
        cars = self.cars
        y = np.where(self.ours, cars.line, cars.y - cars.signal * _SIGNAL_LAG * self.road.lane_width)
        return self.lane_at(y + cars.signal * (1.0 - cars.changing) * self.road.lane_width)

    @cached_property
    def unheeding_reach(self) -> Floats:
        """How far along the road each body that reacts to nothing will sweep [m]. −∞ for the rest."""
        top_speed = np.maximum(self.cars.v, self.cars.desired_speed)
        return np.where(self.cars.reacts > 0, -np.inf, self.front + _UNHEEDING_TIME * top_speed)

    def _parked(self) -> tuple[Closure, ...]:
        cars = self.cars
        parked = ((cars.reacts == 0) & (cars.v < _PARKED) & (cars.push <= 0)).nonzero()[0]
        return tuple(
            Closure(lane, float(self.rear[body]), float(self.front[body]))
            for body in parked
            for lane in self.inside[:, body].nonzero()[0].tolist()
        )
