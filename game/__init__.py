"""safemerge: the game, its simulation, its logs and its experiments.

The names in __all__ are public and stable. The modules behind them are not.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from game.version import __version__

if TYPE_CHECKING:
    from game.drivers.scripted import keep_lane
    from game.errors import InputError, PluginError
    from game.lab.api import simulate
    from game.records.tables import load_log
    from game.settings.loading import load_settings
    from game.sim.frame import Result

__all__ = ["InputError", "PluginError", "Result", "__version__", "keep_lane", "load_log", "load_settings", "simulate"]

# Imported on first use, so that each command loads only what it needs.
_HOMES = {
    "InputError": "game.errors",
    "PluginError": "game.errors",
    "Result": "game.sim.frame",
    "keep_lane": "game.drivers.scripted",
    "load_log": "game.records.tables",
    "load_settings": "game.settings.loading",
    "simulate": "game.lab.api",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'game' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)
