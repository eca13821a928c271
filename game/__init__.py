"""safemerge: the game, its simulation, its logs and its experiments.

The names in __all__ are public and stable, and `safemerge` has them too. The modules behind them are not.
"""

from pkgutil import extend_path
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

__path__ = extend_path(__path__, __name__)  # A user's own folder of this name, with no __init__.py, stays importable.


def __getattr__(name: str) -> object:
    if name not in __all__:
        raise AttributeError(f"module 'game' has no attribute {name!r}")
    import safemerge

    return getattr(safemerge, name)
