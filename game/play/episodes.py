"""Builds the episode that a scenario calls for."""

from game.drivers.moves import TrafficSource
from game.settings.model import Settings
from game.sim.catalog import NamedController
from game.sim.episode import Episode
from game.sim.stepper import Observer


def episode_for(
    settings: Settings,
    seed: int,
    controller: NamedController,
    observer: Observer | None = None,
    traffic: TrafficSource | None = None,
) -> Episode:
    return Episode(settings, seed, controller.build(settings.for_controller()), observer, traffic)
