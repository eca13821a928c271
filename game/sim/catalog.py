"""Finds a controller by its name."""

import sys
from collections.abc import Callable
from functools import cache, partial
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NamedTuple

from controllers.idm_baseline import Idm
from controllers.paper.algorithm import EventTriggered
from controllers.paper.solver import installed_solvers, solver_problem
from controllers.paper.time_driven import TimeDriven, TimeDrivenKnown
from controllers.partner_alone import PartnerAlone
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
    "idm": Idm,
}
_PERSON = "person"
OURS = CONTROLLERS | {_PERSON: PartnerAlone}  # all that a log can name and we can run

# A controller's revision goes up whenever it would drive a round differently. Its earlier code is not kept.
_REVISIONS = {"anticipating": 4}


def revision_of(label: str) -> int:
    return _REVISIONS.get(label, 1)


class NamedController(NamedTuple):
    label: str  # as logs name it
    build: Callable[[ControlSettings], Decider]
    source: Path | None = None  # a plug-in's file


PERSON_IN_C = NamedController(_PERSON, PartnerAlone)  # A round with this "controller" takes a command for C each tick.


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
    """Refuse a solver that does not work. The default one is a dependency, and asking takes a while."""
    if settings.qp.solver != "quadprog" and (problem := _problem_with(settings.qp.solver)):
        raise InputError(f"qp.solver: {problem}")


@cache
def _problem_with(name: str) -> str | None:
    if name not in (installed := installed_solvers()):
        lacking = "is installed, but qpsolvers cannot load it" if _importable(name) else "is not installed"
        return f"{shown(name)} {lacking}; expected one of {', '.join(installed)}"
    problem = solver_problem(name)
    return problem and f"{shown(name)} is installed, but fails on a trivial QP ({problem}); upgrade it, or use another"


def _importable(name: str) -> bool:
    return name.isidentifier() and name not in sys.builtin_module_names and find_spec(name) is not None
