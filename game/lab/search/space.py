"""What the search may vary. A point of the unit cube stands for a start and a lawful driver."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import permutations
from typing import Any, NamedTuple

from controllers.guard.rooms import Rooms
from controllers.paper.ellipses import margin
from controllers.roles import CAVS, HUMAN, MERGER, ROLES, SLOW
from game.drivers.lawful import Habits, Lawful
from game.errors import InputError
from game.records.drivers import NamedDriver
from game.records.rounds import RoundSpec
from game.settings.checks import problems
from game.settings.model import Settings
from game.settings.scenario import Car, Start
from game.sim.start import drawn

_SHIFT = 60.0  # [m] by which a car may start ahead of its place in the scenario, or behind it
_MOST_CARS = 4  # of the scenario's own traffic are varied, those nearest to C. Each one more makes fair starts rarer.
_REDRAWS = 1000

_Range = tuple[float, float]


class Case(NamedTuple):
    spec: RoundSpec
    habits: Habits | None  # None if there is no H


class Space:
    """The road, the lanes, the disturbances and the generated traffic stay those of the first round's seed."""

    def __init__(self, first: RoundSpec) -> None:
        if first.settings.scenario.endless:
            raise InputError("--search varies the start of one merge, and this scenario is endless; try on-ramp")
        self._first = first
        self._settings = settings = _writable_draw(first.settings, first.seed)
        scenario = settings.scenario
        nearest = sorted(enumerate(scenario.cars), key=lambda each: abs(each[1].x - scenario.merger.x))
        self._starts: dict[str | int, Start] = dict([*scenario.starts().items(), *nearest[:_MOST_CARS]])
        self._ranges = [each for key, start in self._starts.items() for each in self._start_ranges(key, start)]
        if HUMAN in self._starts:
            self._ranges += _habit_ranges(settings)
        self.dimensions = len(self._ranges)

    def _start_ranges(self, key: str | int, start: Start) -> tuple[_Range, _Range]:
        """Return the range of a car's x and that of its speed."""
        cav, merger = self._settings.cav, self._settings.scenario.merger
        behind, ahead = start.x - _SHIFT, start.x + _SHIFT
        slowest, fastest = 0.0, self._settings.human.max_speed
        if key in CAVS:
            # A scenario that suits the paper's controllers gives starts that suit them too.
            slowest, fastest = cav.min_speed if start.v >= cav.min_speed else 0.0, cav.max_speed
        steady = isinstance(start, Car) and start.driver == "steady"
        if isinstance(start, Car) and steady:
            slowest, fastest = start.min_speed, min(max(fastest, start.v), start.max_speed)
        if (steady or key == SLOW) and start.x > merger.x:  # Behind C, it would only drive into it.
            behind = max(behind, merger.x)
        if key == MERGER and not self._settings.scenario.closed:  # Then only the distances between cars matter.
            behind = ahead = start.x
        return (behind, ahead), (slowest, fastest)

    def case(self, point: Sequence[float]) -> Case:
        """The numbers are rounded, so that the files of a find are easy to read."""
        values = (round(low + share * (high - low), 2) for share, (low, high) in zip(point, self._ranges, strict=True))
        moved: dict[Any, Any] = {
            key: replace(start, x=next(values), v=next(values)) for key, start in self._starts.items()
        }
        cars = tuple(moved.pop(index, car) for index, car in enumerate(self._settings.scenario.cars))
        roles: dict[str, Any] = {ROLES[name]: start for name, start in moved.items()}
        settings = replace(self._settings, scenario=replace(self._settings.scenario, cars=cars, **roles))
        habits = Habits(*values) if HUMAN in moved else None
        driver = NamedDriver("lawful", partial(Lawful, habits)) if habits else None
        return Case(replace(self._first, settings=settings, driver=driver, out=None), habits)


def _writable_draw(settings: Settings, seed: int) -> Settings:
    """A draw may let steady cars overlap, or start outside their speeds, which a find's file could not hold."""
    draws = (drawn(settings, seed + later) for later in range(_REDRAWS))
    return next((each for each in draws if not any(problems(each))), None) or drawn(settings, seed)


def _habit_ranges(settings: Settings) -> list[_Range]:
    pedals = settings.human.min_accel, settings.human.max_accel
    ranges = {
        "first_accel": pedals,
        "switch": (0.0, min(settings.manoeuvre.time_limit, 10.0)),
        "second_accel": pedals,
        "keenness": (-1.5, 2.5),
        "offset": (-20.0, 20.0),
        "bait": (0.1, settings.road.lane_width),
        "answer": pedals,
        "answer_time": (0.0, 8.0),
    }
    return [ranges[name] for name in Habits._fields]


def is_fair(settings: Settings) -> bool:
    """Tell whether every pair has a room, as each of the two sees it, and nobody is in a CAV's ellipse."""
    rooms, scenario = Rooms(settings.for_controller()), settings.scenario
    bodies, barriers = scenario.bodies(settings.vehicle), settings.roadway().barriers
    roles, cars = bodies[: len(scenario.starts())], bodies[len(scenario.starts()) :]
    # Two steady cars pass through each other, so they need no room.
    steady = {body.name for body, car in zip(cars, scenario.cars, strict=True) if car.driver == "steady"}
    return (
        all(rooms.has_room(one, other) for one, other in permutations(bodies, 2) if {one.name, other.name} - steady)
        and all(rooms.has_room(body, barrier) for body in bodies for barrier in barriers)
        and all(margin(settings.safety, cav, car) >= 0.0 for cav in roles if cav.name in CAVS for car in cars)
        and not any(problems(settings))
    )
