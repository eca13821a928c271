"""The simulated traffic: one plan after another, from a seed."""

from collections.abc import Iterable, Sequence
from itertools import islice

import numpy as np

from controllers.bodies import Body
from game.drivers.moves import Move, Moves
from game.drivers.streams import Stream, generator
from game.drivers.traffic.cars import Cars, Floats, as_seen, as_table, as_written, name_of, with_driver
from game.drivers.traffic.changing import change_lanes, think_again
from game.drivers.traffic.following import Following, SlowZone, speed_limits
from game.drivers.traffic.generating import VIEW, Supply, gone, watchers
from game.drivers.traffic.rooms import shared_rooms
from game.drivers.traffic.steering import curvatures
from game.drivers.traffic.survey import Survey
from game.settings.model import Settings
from game.settings.scenario import MAX_CARS

__all__ = ["VIEW", "Flow", "SlowZone"]

_PLANS_A_ROUND = 5  # Lanes are chosen in one plan of so many, and the window is topped up in another.


class Flow:
    """A TrafficSource. Between plans it holds each car as it will be when the last plan ends.

    density, road and slow_zones may be changed between plans, and take and adopt called.
    """

    def __init__(self, settings: Settings, seed: int, roles: Sequence[Move]) -> None:
        self.density = settings.scenario.density  # [1/km] in each lane
        self.road = settings.roadway()
        self.slow_zones: Sequence[tuple[float, float, float]] = []  # [m, m, m/s] start, end, speed
        self._settings, self._rng = settings, generator(seed, Stream.TRAFFIC)
        self._rooms = shared_rooms(settings)
        self._table, self._named, self._plans = as_table([]), 0, 0
        self._add(
            as_written(car, self._with_driver(car.body(0, settings.vehicle)), self.road)
            for car in settings.scenario.cars
        )
        if supply := self._supply(roles):
            self._generate(supply.fill(self._survey(roles), self._rng))

    def plan(self, t: float, until: float, roles: Sequence[Move]) -> Moves:
        """Return the moves from t, which begin where the last ones ended."""
        settings, turn = self._settings, self._plans % _PLANS_A_ROUND
        self._plans += 1
        supply = self._supply(roles)
        if turn == _PLANS_A_ROUND - 1:
            self._table = self._table[:, ~gone(Cars._make(self._table), watchers(roles))]
        survey = self._survey(roles)
        if turn == _PLANS_A_ROUND - 1 and supply and self._generate(supply.top_up(survey, self._rng)):
            survey = self._survey(roles)

        limits = speed_limits(self.slow_zones, survey.cars.x)
        following = Following(settings, survey, np.minimum(limits, supply.pace(survey)) if supply else limits)
        accels = following.accels(until - t)
        think_again(settings, survey, t)
        if turn == 0:
            change_lanes(settings, survey, following, t)

        self._table = survey.table[:, survey.ours]
        moves = self._moves(accels[survey.ours])
        if moves:
            self._table[:4] = list(islice(zip(*[move.after(until - t) for move in moves], strict=True), 4))
        return Moves(t, moves)

    def take(self, name: str) -> Body:
        """Hand a car over, as it is when the last plan ends. From the next plan on, it is no longer traffic."""
        names = [name_of(number) for number in Cars._make(self._table).number]
        if name not in names:
            raise KeyError(f"the traffic has no car {name}")
        column = names.index(name)
        body = Cars._make(self._table[:, column].tolist()).body()
        self._table = np.delete(self._table, column, axis=1)
        return body

    def adopt(self, body: Body) -> str:
        """Make a body, as it is when the last plan ends, ordinary traffic. Return its new name."""
        self._add([self._with_driver(body)._replace(generated=1.0)])
        return name_of(self._named)

    def _with_driver(self, body: Body) -> Cars:
        return with_driver(body, self._settings.traffic, self.road, self._rng)

    def _add(self, cars: Iterable[Cars]) -> int:
        """Give each car the next name, and return how many there were."""
        named = [car._replace(number=number) for number, car in enumerate(cars, self._named + 1)]
        if named:
            self._table = np.concatenate((self._table, as_table(named)), axis=1)
            self._named += len(named)
        return len(named)

    def _generate(self, cars: Iterable[Cars]) -> int:
        return self._add(islice(cars, max(MAX_CARS - self._table.shape[1], 0)))

    def _supply(self, roles: Sequence[Move]) -> Supply | None:
        watching = watchers(roles)
        return Supply(self._settings, self.density, watching, self.slow_zones) if self.density and watching else None

    def _survey(self, roles: Sequence[Move]) -> Survey:
        return Survey(self._table, [as_seen(role, self._settings.traffic) for role in roles], self.road, self._rooms)

    def _moves(self, accels: Floats) -> list[Move]:
        cars = Cars._make(self._table)
        names = map(name_of, cars.number.tolist())
        controls = accels, curvatures(cars), cars.signal.astype(int), cars.reacts > 0
        columns = *self._table[:6].tolist(), names, *(each.tolist() for each in controls)
        return list(map(Move._make, zip(*columns, strict=True)))
