"""One round, from Python."""

from collections.abc import Callable
from os import PathLike
from pathlib import Path
from typing import Any

from game.errors import PluginError
from game.records.drivers import find_driver
from game.records.rounds import Round, RoundSpec, role_of
from game.records.writer import check_folder
from game.settings.loading import default_settings
from game.settings.model import Settings
from game.sim.catalog import find_controller
from game.sim.frame import Result


def simulate(
    driver: str | PathLike[str] | Callable[[Any], Any],
    controller: str | Callable[[Any], Any] | None = None,
    *,
    settings: Settings | None = None,
    seed: int | None = None,
    out: str | PathLike[str] | None = None,
) -> Result:
    """Run one round with no window, and log it in the folder `out` if one is given.

    driver and controller are names as on the command line, or classes. Raises InputError for a bad
    argument, PluginError if a user's class fails, and OSError if the log could not be written.
    """
    named, folder = find_driver(driver), None if out is None else Path(out)
    if folder:
        check_folder(folder)
    settings = settings or named.settings or default_settings()
    seed = named.seed or 0 if seed is None else seed
    running = Round(RoundSpec(settings, seed, find_controller(controller), named, role_of(named), out=folder))
    result = running.run()
    if result.error:
        raise PluginError(result.error)
    if running.problem:
        raise OSError(running.problem)
    return result
