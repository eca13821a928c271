"""safemerge: a driving game and a research instrument for event-triggered control barrier functions.

The names in __all__ are public and stable. They live in the packages `game` and `controllers`, and each is imported on
first use, so that a program loads only what it needs.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from safemerge._names import claim_packages

if TYPE_CHECKING:
    from controllers import *  # noqa: F403
    from game import *  # noqa: F403

_HOMES = {
    "controllers.bodies": ("Body",),
    "controllers.decision": ("Controller", "Decision", "Plan"),
    "controllers.guard.guard": ("Guard",),
    "controllers.paper.algorithm": ("EventTriggered", "SafetyFilter"),
    "controllers.paper.ellipses": ("BARRIER_NAMES", "Barriers", "barriers"),
    "controllers.paper.events": ("Bounds",),
    "controllers.paper.time_driven": ("TimeDriven", "TimeDrivenKnown"),
    "controllers.planning.anticipating": ("Anticipating",),
    "controllers.planning.reading": ("DriverReader", "Reading"),
    "controllers.scene": ("Scene",),
    "controllers.settings": ("ControlSettings",),
    "controllers.vehicle": ("Control", "VehicleState"),
    "game.drivers.scripted": ("keep_lane",),
    "game.errors": ("InputError", "PluginError"),
    "game.lab.api": ("simulate",),
    "game.records.tables": ("load_log",),
    "game.settings.loading": ("load_settings",),
    "game.sim.frame": ("Result",),
    "game.version": ("__version__",),
}

if not TYPE_CHECKING:  # A type checker takes the names from the imports above, and refuses any other.
    __all__ = [name for names in _HOMES.values() for name in names]

    def __getattr__(name: str) -> object:
        for home, names in _HOMES.items():
            if name in names:
                return getattr(import_module(home), name)
        raise AttributeError(f"module 'safemerge' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})


claim_packages()
