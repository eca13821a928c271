"""Where the cars are when a round begins."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from numpy.random import Generator

from controllers.bodies import NOBODY, Body, Others, touching
from controllers.guard.rooms import Rooms
from controllers.paper.algorithm import EventTriggered
from controllers.paper.ellipses import margin
from controllers.roles import CAVS, HUMAN, ROLES
from controllers.scene import Scene
from controllers.settings import FrozenMap
from controllers.vehicle import VehicleState, clip
from game.drivers.streams import Stream, generator
from game.errors import InputError, shown
from game.settings.model import Settings
from game.settings.scenario import Scenario, Spread, Start
from game.settings.schema import build
from game.settings.start_checks import start_problems
from game.sim.merge import Merge

_ATTEMPTS = 500


def merge_of(settings: Settings) -> Merge:
    """Return the merge that a scenario asks for."""
    return Merge(settings.roadway(), *settings.scenario.merge_lanes(settings.road.lane_width))


def written_scene(settings: Settings, others: Others = NOBODY) -> Scene:
    """Return the roles' start as the scenario has it, in the road's frame."""
    cars = {name: VehicleState(at.x, at.y, at.theta, at.v) for name, at in settings.scenario.starts().items()}
    rate = VehicleState(cars[HUMAN].v if HUMAN in cars else 0.0, 0.0, 0.0, 0.0)
    return Scene.of(0.0, cars, rate, others, settings.roadway())


def drawn(settings: Settings, seed: int, *, keep_human_speed: bool = False) -> Settings:
    """Return settings whose scenario is this seed's start, with nothing left to draw. It draws until one is fit."""
    scenario = settings.scenario
    if not (scenario.spread.x or scenario.spread.v or scenario.draw):
        return settings
    rng = generator(seed, Stream.START)
    for _ in range(_ATTEMPTS):
        start = _spread(_draws(scenario, rng).placed(settings.road.lane_width), rng)
        if keep_human_speed and isinstance(start.human, Start) and isinstance(scenario.human, Start):
            start = replace(start, human=replace(start.human, v=scenario.human.v))
        candidate = replace(settings, scenario=replace(start, spread=Spread(0.0, 0.0), draw=FrozenMap()))
        if _fit(candidate, scenario):
            return candidate
    raise InputError(
        f"scenario {shown(scenario.name)}: no safe, feasible start in {_ATTEMPTS} draws; narrow its spread or draw"
    )


def with_human_speed(settings: Settings, seed: int, speed: float) -> Settings:
    """Return settings in which H starts at this speed, or at its limit. All else is drawn now."""
    if not isinstance(human := settings.scenario.human, Start):
        return settings
    scenario = replace(settings.scenario, human=replace(human, v=clip(speed, 0.0, settings.human.max_speed)))
    return drawn(replace(settings, scenario=scenario), seed, keep_human_speed=True)


def _draws(scenario: Scenario, rng: Generator) -> Scenario:
    values = {}
    for key, draw in sorted(scenario.draw.items()):
        value, luck = rng.uniform(draw.low, draw.high), rng.random()
        if luck < draw.chance:
            values[key] = value
    return build(Scenario, values, "scenario.draw", scenario)


def _spread(scenario: Scenario, rng: Generator) -> Scenario:
    spread, shifts = scenario.spread, dict(zip(ROLES, rng.uniform(-1, 1, (4, 2)).tolist(), strict=True))
    moved: dict[str, Any] = {
        ROLES[name]: replace(start, x=start.x + spread.x * shifts[name][0], v=start.v + spread.v * shifts[name][1])
        for name, start in scenario.starts().items()
    }
    return replace(scenario, **moved)


def _fit(settings: Settings, written: Scenario) -> bool:
    scenario = settings.scenario
    bodies = scenario.bodies(settings.vehicle)
    roles, cars = bodies[: len(scenario.starts())], bodies[len(scenario.starts()) :]
    # Two steady cars pass through each other, so they may as well begin so.
    reacting = [body for body, car in zip(cars, scenario.cars, strict=True) if car.driver != "steady"]
    if any(start_problems(settings, roles + reacting)) or any(touching(role, car) for role in roles for car in cars):
        return False
    cavs = [body for body in roles if body.name in CAVS]
    if any(margin(settings.safety, cav, car) < 0.0 for cav in cavs for car in cars):
        return False
    if (written.draw or not written.is_the_papers_kind) and not all(_rooms(settings, roles, cars)):
        return False
    slowest = min(start.v for name, start in written.starts().items() if name in CAVS)
    if written.draw or slowest < settings.cav.min_speed:
        return True
    # A spread about a start that suits the paper's controller gives starts that suit it too.
    if min(cav.v for cav in cavs) < settings.cav.min_speed:
        return False
    scene = merge_of(settings).seen(written_scene(settings, Others(cars)))
    return EventTriggered(settings.for_controller()).control(scene).status == "feasible"


def _rooms(settings: Settings, roles: list[Body], cars: list[Body]) -> Iterator[bool]:
    """Tell, for each role and each other body, whether the one behind could stop, or they are side by side."""
    rooms = Rooms(settings.for_controller())
    for role in roles:
        for other in (*roles, *cars, *settings.roadway().barriers):
            if other is not role:
                yield rooms.has_room(role, other)
