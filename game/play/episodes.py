"""Builds the episode that a scenario calls for."""

from typing import TypeVar

from game.drivers.moves import TrafficSource
from game.errors import InputError
from game.play import highway_score
from game.play.highway import Highway
from game.settings.model import Settings
from game.sim.catalog import DEFAULT_CONTROLLER, PERSON_IN_C, NamedController
from game.sim.episode import Episode
from game.sim.start import drawn
from game.sim.stepper import Observer

E = TypeVar("E", bound=Episode)


def default_controller(settings: Settings) -> str:
    """Return the name of the controller that drives when none is asked for."""
    return "anticipating" if settings.scenario.endless else DEFAULT_CONTROLLER


def episode_for(
    settings: Settings,
    seed: int,
    controller: NamedController,
    observer: Observer | None = None,
    traffic: TrafficSource | None = None,
    *,
    role: str = "free",
    scoring: int = highway_score.REVISION,
    kind: type[E] = Episode,  # type: ignore[assignment]
) -> E:
    """role is the one that H was asked to drive, for which an endless run is scored, by that revision of the rule."""
    if not settings.scenario.endless:
        return kind(settings, seed, controller.build(settings.for_controller()), observer, traffic)
    if controller.label == PERSON_IN_C.label:
        raise InputError("in an endless scenario C passes from car to car, so nobody can drive it; choose another")
    if traffic:
        raise InputError("an endless scenario makes its own traffic, and cannot take a recording's")
    settings = drawn(settings, seed)
    highway = Highway(settings, seed, controller, highway_score.Score(settings, role, scoring))
    return kind(settings, seed, highway.fresh_controller(), observer, highway.traffic, director=highway)
