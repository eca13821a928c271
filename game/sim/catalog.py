"""Finds a controller by its name."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from controllers.paper.event_triggered import EventTriggered
from controllers.paper.solver import installed_solvers
from controllers.paper.time_driven import TimeDriven, TimeDrivenKnown
from controllers.planning.anticipating import Anticipating
from controllers.settings import ControlSettings
from game.drivers.plugins import ClassInFile, UserController, is_plugin
from game.errors import InputError, shown, suggestion
from game.settings.model import Settings
from game.sim.stepper import Decider

DEFAULT_CONTROLLER = "event-triggered"

CONTROLLERS: dict[str, Callable[[ControlSettings], Decider]] = {
    DEFAULT_CONTROLLER: EventTriggered,
    "anticipating": Anticipating,
    "time-driven": TimeDriven,
    "time-driven-known": TimeDrivenKnown,
}


# A controller's revision goes up whenever it would drive a round differently. Its earlier code is not kept.
_REVISIONS: dict[str, int] = {}


def revision_of(label: str) -> int:
    return _REVISIONS.get(label, 1)


class NamedController(NamedTuple):
    label: str  # as logs name it
    build: Callable[[ControlSettings], Decider]
    source: Path | None = None  # a plug-in's file


def find_controller(name: str | Callable[[Any], Any] | None = None) -> NamedController:
    """Return one of ours, the class in FILE.py:Class, or a class given as it is.

    This may run a user's file, so the name must come from the user, and never from a log.
    """
    name = name or DEFAULT_CONTROLLER
    if not isinstance(name, str):
        label = getattr(name, "__name__", "custom")
        return NamedController(label, partial(UserController, label, name))
    if name in CONTROLLERS:
        return NamedController(name, CONTROLLERS[name])
    if not is_plugin(name):
        hint = suggestion(name, [*CONTROLLERS, "FILE.py:Class"])
        raise InputError(f"no controller is called {shown(name)}; {hint}")
    kind = ClassInFile.named(name, "control")
    return NamedController(kind.label, partial(UserController, kind.label, kind), kind.path)


def check_solver(settings: Settings) -> None:
    """Refuse a solver that is not installed. The default one is a dependency, and asking takes a while."""
    name = settings.qp.solver
    if name != "quadprog" and name not in (installed := installed_solvers()):
        raise InputError(f"qp.solver: {shown(name)} is not installed; expected one of {', '.join(installed)}")
