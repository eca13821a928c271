"""Where the cars are when a round begins."""

from dataclasses import replace

from controllers.paper.event_triggered import EventTriggered
from controllers.scene import Scene
from controllers.vehicle import VehicleState, clip
from game.drivers.streams import Stream, generator
from game.errors import InputError, shown
from game.settings.model import Settings
from game.settings.scenario import Scenario, Spread, Start
from game.settings.start_checks import start_problems

_ATTEMPTS = 500


def starting_scene(settings: Settings, seed: int, *, spread_human_speed: bool = True) -> Scene:
    """Return the scenario's start. With a spread, draw until one is safe and its first QP feasible."""
    scenario = settings.scenario
    written, spread = scenario.scene(), scenario.spread
    if not (spread.x or spread.v):
        return written
    rng = generator(seed, Stream.START)
    for _ in range(_ATTEMPTS):
        merger, partner, human, slow = (
            car._replace(x=car.x + spread.x * shift_x, v=car.v + spread.v * shift_v)
            for car, (shift_x, shift_v) in zip(written[1:5], rng.uniform(-1, 1, (4, 2)).tolist(), strict=True)
        )
        if not spread_human_speed:
            human = human._replace(v=written.human.v)
        scene = Scene(0.0, merger, partner, human, slow, VehicleState(human.v, 0.0, 0.0, 0.0))
        if _fit(settings, scene):
            return scene
    raise InputError(
        f"scenario {shown(scenario.name)}: no safe, feasible start in {_ATTEMPTS} draws; narrow its spread"
    )


def with_human_speed(settings: Settings, seed: int, speed: float) -> Settings:
    """Return settings in which H starts at this speed, or at its limit. Any spread is drawn now."""
    human = replace(settings.scenario.human, v=clip(speed, 0.0, settings.human.max_speed))
    scenario = replace(settings.scenario, human=human)
    scene = starting_scene(replace(settings, scenario=scenario), seed, spread_human_speed=False)
    merger, partner, human, slow = (Start(*car, _y_given=True) for car in scene[1:5])
    drawn = Scenario(scenario.name, scenario.description, merger, partner, human, slow, Spread(0.0, 0.0))
    return replace(settings, scenario=drawn)


def _fit(settings: Settings, scene: Scene) -> bool:
    if any(start_problems(settings, [scene.body(r, settings.vehicle) for r in ("merger", "partner", "human", "slow")])):
        return False
    return EventTriggered(settings.for_controller()).control(scene).status == "feasible"
