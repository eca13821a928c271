"""One round, from Python."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import fields
from os import PathLike, fspath
from pathlib import Path
from typing import Any, SupportsInt

from controllers.roles import HUMAN
from game.drivers.recordings.hints import Hints
from game.errors import InputError, PluginError, shown, suggestion
from game.play.episodes import default_controller
from game.records.drivers import NamedDriver, find_driver, refuse_hints
from game.records.rounds import Round, RoundSpec, role_of
from game.records.writer import check_folder
from game.settings.loading import default_settings
from game.settings.model import Settings
from game.sim.catalog import find_controller
from game.sim.frame import Result


def simulate(
    driver: str | PathLike[str] | Callable[[Any], Any] | None = None,
    controller: str | PathLike[str] | Callable[[Any], Any] | None = None,
    *,
    settings: Settings | None = None,
    seed: SupportsInt | None = None,
    out: str | PathLike[str] | None = None,
    read_as: Mapping[str, Any] | None = None,
) -> Result:
    """Run one round with no window, and log it in the folder `out` if one is given.

    driver and controller are names as on the command line, or classes. With no H, no driver is needed.
    Raises InputError for a bad argument, PluginError if a user's class fails, and OSError if the log could not be
    written.

    read_as says how to read a recorded drive. Its keys are the flags' names: columns, units, rate, car and
    start, as in {"columns": {"v": "Speed2"}, "units": {"v": "km/h"}}.
    """
    if not isinstance(settings, Settings | None):
        raise InputError(f"settings: expected what load_settings returns, found {shown(settings)}")
    named = _driver(driver, _hints(read_as))
    settings = settings or (named and named.settings) or default_settings()
    if named is None and HUMAN in settings.scenario.starts():
        raise InputError("driver: expected a name or a class, as this scenario has an H")
    controller = default_controller(settings) if controller is None else controller
    chosen = find_controller(controller if callable(controller) else _text("controller", controller))
    number = (named and named.seed) or 0 if seed is None else _seed(seed)
    folder = None if out is None else Path(_text("out", out))
    if folder:
        check_folder(folder)
    role = role_of(named) if named else "free"
    running = Round(RoundSpec(settings, number, chosen, named, role, out=folder), keep_frames=False)
    result = running.run()
    if result.error:
        raise PluginError(result.error)
    if running.problem:
        raise OSError(running.problem)
    return result


def _driver(driver: str | PathLike[str] | Callable[[Any], Any] | None, hints: Hints) -> NamedDriver | None:
    if driver is None:
        refuse_hints(hints)
        return None
    return find_driver(driver if callable(driver) else _text("driver", driver), hints)


def _hints(read_as: Mapping[str, Any] | None) -> Hints:
    if not isinstance(read_as, Mapping | None):
        raise InputError(f"read_as: expected a dict, found {shown(read_as)}")
    known = [each.name for each in fields(Hints)]
    for key in read_as or ():
        if key not in known:
            raise InputError(f"read_as: {shown(key)} is unknown; {suggestion(str(key), known)}")
    return Hints(**read_as or {})


def _text(argument: str, value: str | PathLike[str]) -> str:
    if not isinstance(value, str | PathLike):
        raise InputError(f"{argument}: expected a name or a path, found {shown(value)}")
    return str(fspath(value))


def _seed(value: SupportsInt) -> int:
    """Return a whole number of any type as an int, which a log can hold."""
    with suppress(TypeError, ValueError, OverflowError):
        if (whole := int(value)) == value and whole >= 0:
            return whole
    raise InputError(f"seed: expected a whole number from 0 up, found {shown(value)}")
