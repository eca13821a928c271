"""The traffic of an endless run: the usual flow, with jams, and a car on each on-ramp that is timed to meet H."""

from collections import deque
from collections.abc import Sequence
from math import inf

from controllers.bodies import Body
from controllers.roles import HUMAN
from controllers.vehicle import VehicleState, clip
from game.drivers.moves import Move, Moves
from game.drivers.traffic.flow import VIEW, Flow
from game.drivers.traffic.following import ASKING_DISTANCE
from game.play.highway_road import density, jams, ramps
from game.settings.model import Settings

_PLACED_AT = 500.0  # [m] ahead of H
_CLEAR = 15.0  # [m] that a ramp's car keeps from all else, besides its stopping distance
_ACCEL, _BRAKE = 2.2, 2.0  # [m/s²]
_SPEED_SHARE, _SLOWEST, _FASTEST = 0.8, 5.0, 24.0  # [-, m/s, m/s] It speeds up to this share of H's speed,
_LEAD = 35.0  # [m] and is then this far ahead.


class HighwayTraffic:
    """A TrafficSource. Left to the flow, a ramp's car would have joined before H came, so it starts out here."""

    def __init__(self, settings: Settings, seed: int) -> None:
        self._settings, self._seed, self._road = settings, seed, settings.roadway()
        self._jams, self._ramps = jams(settings), deque(ramps(self._road))
        self._flow: Flow
        self._moves: Moves | None = None
        self._ramp_car: Body | None = None  # as it is when the last plan ends
        self._aliases: dict[str, str] = {}  # The flow renames a car that it adopts, but a ramp's car keeps its name.

    def plan(self, t: float, until: float, roles: Sequence[Move]) -> Moves:
        """Return the moves from t, which begin where the last ones ended."""
        if self._moves is None:
            self._flow = Flow(self._settings, self._seed, roles)
            self._flow.slow_zones = self._jams
        human = next(role for role in roles if role.name == HUMAN)
        self._flow.density = density(self._settings, self._jams, human.x)
        self._place_ramp_car(t, human, roles)
        own = self._drive_ramp_car(t, until, human, roles)
        shown = [self._asking(role) if role is human else role for role in roles]
        moves = self._flow.plan(t, until, [*shown, *own])
        self._aliases = aliases = {name: alias for name, alias in self._aliases.items() if moves.named(name)}
        cars = [car._replace(name=aliases[car.name]) if car.name in aliases else car for car in moves.cars]
        self._moves = Moves(t, [*cars, *own])
        return self._moves

    def cars(self, t: float) -> list[Move]:
        """Return each car as it is at t. One that is still being timed on a ramp counts as not reacting."""
        if self._moves is None:
            return []
        elapsed, timed = t - self._moves.since, self._ramp_car.name if self._ramp_car else None
        return [
            Move(*car.after(elapsed), signal=car.signal, reacts=car.reacts and car.name != timed)
            for car in self._moves.cars
        ]

    def swap(self, name: str, former: Body) -> tuple[Body, str]:
        """Take a car out of the traffic and put another in. Return the first, and the second's new name."""
        taken = self._flow.take(next((own for own, alias in self._aliases.items() if alias == name), name))
        return taken, self._flow.adopt(former)

    def ramp_car_comes_for(self, human: VehicleState) -> bool:
        """Tell whether a car is under way on a ramp beside the player's lane."""
        return bool(self._ramp_car and self._ramp_car.v) and self._road.lane_at(human.y) == 1

    def _asking(self, human: Move) -> Move:
        """The player has no indicator, and would never be let out of a lane that ends. So drivers take it as on."""
        road, lane = self._road, self._road.lane_at(human.y)

        def room(each: int) -> float:
            end = road.lane_end(each, human.x) if 0 <= each < road.lanes else -inf
            return inf if end is None else end - human.x

        side = max((1, -1), key=lambda side: room(lane + side))
        return human._replace(signal=side) if room(lane) < min(ASKING_DISTANCE, room(lane + side)) else human

    def _place_ramp_car(self, t: float, human: Move, roles: Sequence[Move]) -> None:
        if self._ramp_car or not self._ramps or self._ramps[0].start - human.x > _PLACED_AT:
            return
        vehicle = self._settings.vehicle
        x = self._ramps.popleft().start + vehicle.length
        car = Body(x, self._road.centre(0), 0.0, 0.0, vehicle.length, vehicle.width)
        unseen = x > human.x and all(abs(role.x - x) > VIEW + vehicle.length for role in roles)
        if unseen and self._has_way(car, self.cars(t)):
            self._ramp_car = self._flow.take(self._flow.adopt(car))  # for a name that no other car will get

    def _drive_ramp_car(self, t: float, until: float, human: Move, roles: Sequence[Move]) -> list[Move]:
        """It waits, and then speeds up. Once it is up to speed, or anything is in its way, the flow takes it."""
        if (car := self._ramp_car) is None:
            return []
        speed = clip(_SPEED_SHARE * human.v, _SLOWEST, _FASTEST)
        if car.v >= speed or human.x > car.x or not self._has_way(car, [*roles, *self.cars(t)]):
            self._aliases[self._flow.adopt(car)], self._ramp_car = car.name, None
            return []
        gained = (human.v - speed / 2) * speed / _ACCEL  # [m] by H, while it speeds up
        move = Move(*car, accel=_ACCEL if car.v or car.x - human.x <= gained + _LEAD else 0.0)
        self._ramp_car = move.after(until - t)
        return [move]

    def _has_way(self, car: Body, others: Sequence[Move]) -> bool:
        reach, width = _CLEAR + car.v**2 / (2 * _BRAKE), self._road.lane_width
        end = self._road.lane_end(0, car.x)
        return (end is None or end - car.x > reach) and not any(
            other.name != car.name and -_CLEAR < other.x - car.x < reach and abs(other.y - car.y) < 0.75 * width
            for other in others
        )
