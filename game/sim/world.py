"""The road and its traffic: everything in a round that has no role in the merge."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from controllers.bodies import NOBODY, Body, Others
from controllers.roles import MERGER, SLOW
from controllers.scene import Scene
from controllers.settings import Vehicle
from controllers.vehicle import COAST, Control
from game.drivers.moves import PERIOD, Move, Moves, TrafficSource
from game.drivers.traffic.flow import Flow
from game.settings.model import Settings


def _in_turn(first: Callable[[Body], Body], second: Callable[[Body], Body], body: Body) -> Body:
    return second(first(body))


class Snapshot(Others):
    """The traffic at one instant. A car's state is worked out only when it is asked for."""

    def __init__(self, moves: Moves, t: float, alter: Callable[[Body], Body] | None = None) -> None:
        """alter, if given, changes each body, by no more than a few metres along the road."""
        self._moves, self._t, self._alter = moves, t, alter
        self._known: dict[str, Body] = {}  # The events, the QP, the guard and H's driver all ask for the same few.

    def altered(self, alter: Callable[[Body], Body]) -> "Snapshot":
        first = self._alter
        return Snapshot(self._moves, self._t, partial(_in_turn, first, alter) if first else alter)

    def _body(self, car: Move) -> Body:
        body = self._known.get(car.name)
        if body is None:
            body = self._known[car.name] = car.after(self._t - self._moves.since)
        return self._alter(body) if self._alter else body

    def near(self, x: float, reach: float) -> list[Body]:
        return list(map(self._body, self._moves.candidates(self._t, x, reach)))

    def named(self, name: str) -> Body | None:
        car = self._moves.named(name)
        return self._body(car) if car else None

    def __iter__(self) -> Iterator[Body]:
        return map(self._body, self._moves.cars)

    def __len__(self) -> int:
        return len(self._moves.cars)


def role_moves(scene: Scene, vehicle: Vehicle, controls: dict[str, Control], signal: int) -> list[Move]:
    """Return the roles as the traffic sees them. controls are by the cars' names, and signal is C's indicator."""
    return [
        Move(
            *scene.body(name, vehicle),
            accel=controls.get(name, COAST).accel,
            signal=signal if name == MERGER else 0,
            reacts=name != SLOW,
        )
        for name in scene.cars
    ]


class World:
    def __init__(self, settings: Settings, seed: int, roles: Sequence[Move], source: TrafficSource | None) -> None:
        """With no source, the traffic is the scenario's."""
        self.road = settings.roadway()
        self.ticks_per_plan = max(settings.ticks(PERIOD), 1)
        self._period = self.ticks_per_plan * settings.simulation.tick
        if source is None and settings.scenario.has_traffic:
            source = Flow(settings, seed, roles)
        self.source = source
        self.moves: Moves | None = None  # None if there is never any traffic
        self.plan(0.0, roles)

    def plan(self, t: float, roles: Sequence[Move]) -> None:
        if self.source:
            self.moves = self.source.plan(t, round(t + self._period, 9), roles)

    def others(self, t: float) -> Others:
        return Snapshot(self.moves, t) if self.moves else NOBODY
