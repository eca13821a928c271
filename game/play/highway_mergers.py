"""Picks the car of the traffic that is to be the next C."""

from collections.abc import Iterator
from typing import NamedTuple

from controllers.bodies import Body
from controllers.guard.rooms import Rooms
from controllers.paper.ellipses import margin
from controllers.road import Roadway
from controllers.roles import HUMAN, MERGER
from controllers.scene import Scene
from game.drivers.moves import Move
from game.settings.model import Settings

_NEAREST, _FARTHEST, _FARTHEST_AT_NEED = 5.0, 60.0, 120.0  # [m] ahead of H
_BEST_LEAD, _CLOSING_TIME = 15.0, 2.0  # [m, s] The best lead is the first, and what H gains in the second.
_NOTICE = 400.0  # [m] A lane that closes within this distance ends.
_TOO_LATE = 80.0  # [m] from its lane's end. A car that is stuck there would be picked again and again.
_HELD_UP = 2.5  # [s] behind a slower car
_ALONGSIDE = 0.8  # [s] between bumpers
_SIZE_SLACK = 0.15  # the share by which its length may differ from a CAV's, which it takes on
_ON_LINE, _STRAIGHT = 0.3, 0.02  # [m, rad]
_SIGHT = 150.0  # [m]
# [m] of lead. They order the cars: the player's lane first, and then the better reason.
_COST_OF_OTHER_LANE, _WORTH_OF_LANE_END, _WORTH_OF_HOLD_UP = 1000.0, 100.0, 20.0


class Candidate(NamedTuple):
    cost: float
    name: str
    lane: int
    target: int


def _alongside(car: Move, other: Body) -> bool:
    gap = abs(other.x - car.x) - (other.length + car.length) / 2
    return gap < _ALONGSIDE * (car.v if other.x > car.x else other.v)


class MergerFinder:
    def __init__(self, settings: Settings, road: Roadway) -> None:
        self._settings, self._road, self._rooms = settings, road, Rooms(settings.for_controller(), exact=True)

    def lane_ends(self, lane: int, x: float) -> bool:
        end = self._road.lane_end(lane, x)
        return end is not None and end - x < _NOTICE

    def best(self, scene: Scene, cars: list[Move], *, only_pressed: bool, anywhere: bool) -> Candidate | None:
        """Return the best car to ask for the player's lane, if any is fit.

        only_pressed asks for one whose lane ends. anywhere allows one further off, or bound for another lane.
        """
        roles = [scene.body(role, self._settings.vehicle) for role in (MERGER, HUMAN)]
        near = [car for car in cars if abs(car.x - scene.human.x) < _FARTHEST_AT_NEED + _SIGHT]
        bodies = [*roles, *(car.after(0.0) for car in near)]
        farthest = _FARTHEST_AT_NEED if anywhere else _FARTHEST
        found = [
            (candidate, car)
            for car in near
            if _NEAREST <= car.x - scene.human.x <= farthest and self._could_be_a_cav(car)
            for candidate in self._merges(scene, car, bodies, anywhere)
            if not only_pressed or self.lane_ends(candidate.lane, car.x)
        ]
        return next((candidate for candidate, car in sorted(found) if self._starts_safe(car, bodies)), None)

    def _could_be_a_cav(self, car: Move) -> bool:
        usual = abs(car.length / self._settings.vehicle.length - 1.0) <= _SIZE_SLACK
        settled = abs(car.y - self._road.nearest_centre(car.y)) < _ON_LINE and abs(car.theta) < _STRAIGHT
        end = self._road.lane_end(self._road.lane_at(car.y), car.x)
        has_time = end is None or end - car.x > _TOO_LATE
        return usual and settled and has_time and car.reacts and car.v <= self._settings.cav.max_speed

    def _merges(self, scene: Scene, car: Move, bodies: list[Body], anywhere: bool) -> Iterator[Candidate]:
        road, human = self._road, scene.human
        lane, players = road.lane_at(car.y), road.lane_at(human.y)
        cost = abs(car.x - human.x - _BEST_LEAD - _CLOSING_TIME * max(human.v - car.v, 0.0))
        cost -= _WORTH_OF_LANE_END * self.lane_ends(lane, car.x) + _WORTH_OF_HOLD_UP * self._held_up(car, bodies)
        for side in (1, -1):
            target = lane + side
            possible = 0 <= target < road.lanes and car.signal != -side and not self.lane_ends(target, car.x)
            if possible and (anywhere or target == players) and not self._shut_out(car, target, bodies):
                yield Candidate(cost + _COST_OF_OTHER_LANE * (target != players), car.name, lane, target)

    def _shut_out(self, car: Move, target: int, bodies: list[Body]) -> bool:
        """Tell whether traffic is alongside a car that has no need to move. Its merge would not be up to the player."""
        road = self._road
        return not self.lane_ends(road.lane_at(car.y), car.x) and any(
            other.name != HUMAN and road.lane_at(other.y) == target and _alongside(car, other) for other in bodies
        )

    def _held_up(self, car: Move, bodies: list[Body]) -> bool:
        half_lane = self._road.lane_width / 2
        return any(
            0.0 < other.x - car.x < _HELD_UP * car.v and abs(other.y - car.y) < half_lane and other.v < car.v
            for other in bodies
        )

    def _starts_safe(self, car: Move, bodies: list[Body]) -> bool:
        """A merge begins as a drawn round does: with nobody inside C's ellipse, and a room to every body."""
        settings = self._settings
        cav = car.after(0.0)._replace(length=settings.vehicle.length, width=settings.vehicle.width)
        others = [other for other in bodies if other.name != car.name]
        return all(margin(settings.safety.between(MERGER, other.name), cav, other) >= 0.0 for other in others) and all(
            self._rooms.has_room(cav, other) for other in (*others, *self._road.barriers_near(cav.x, _SIGHT))
        )
