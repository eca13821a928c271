"""A straight road with lanes, some of them closed in places."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from controllers.bodies import Body

FAR = 100_000.0  # [m] A closure with no beginning, or no end, reaches this far.
BARRIER = "barrier"  # the name of a closed lane's body
_INSET = 0.25  # [m] from a closed lane's lines to its barrier


class Closure(NamedTuple):
    lane: int
    start: float  # [m]
    end: float  # [m]


@dataclass(frozen=True)
class Roadway:
    """Lanes count from 0, the one with the lowest y."""

    lanes: int  # how many
    lane_width: float  # [m]
    closed: tuple[Closure, ...] = ()
    first_centre: float = 0.0  # [m] the y of lane 0

    def centre(self, lane: int) -> float:
        """Return the y of a lane's centre [m]."""
        return self.first_centre + lane * self.lane_width

    def lane_at(self, y: float) -> int:
        """Return the lane that holds y, or the nearest. A line belongs to the lane below it."""
        return min(max(-int((0.5 - (y - self.first_centre) / self.lane_width) // 1), 0), self.lanes - 1)

    def nearest_centre(self, y: float) -> float:
        return self.centre(self.lane_at(y))

    @cached_property
    def edges(self) -> tuple[float, float]:
        """The lowest and the highest y of the carriageway [m]."""
        return self.centre(0) - self.lane_width / 2, self.centre(self.lanes - 1) + self.lane_width / 2

    @cached_property
    def barriers(self) -> tuple[Body, ...]:
        """Each closure as a body that stands still."""
        width = self.lane_width - 2 * _INSET
        return tuple(
            Body((start + end) / 2, self.centre(lane), 0.0, 0.0, end - start, width, BARRIER)
            for lane, start, end in self.closed
        )

    def barriers_near(self, x: float, reach: float) -> list[Body]:
        return [body for body in self.barriers if abs(body.x - x) <= reach + body.length / 2]

    def lane_end(self, lane: int, x: float) -> float | None:
        """Return where a lane next closes, as seen from x. That is behind x if it is closed there."""
        return min((each.start for each in self.closed if each.lane == lane and each.end > x), default=None)

    def seen_from(self, lane: int, side: int) -> "Roadway":
        """Return the road with this lane's centre at y = 0, and y growing to the left (side 1) or the right (−1)."""

        def renumbered(each: int) -> int:
            return each if side > 0 else self.lanes - 1 - each

        closed = tuple(each._replace(lane=renumbered(each.lane)) for each in self.closed)
        return Roadway(self.lanes, self.lane_width, closed, 0.0 - renumbered(lane) * self.lane_width)
