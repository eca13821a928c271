"""All that sets an earlier release's log apart: the parts that were revised since, and the keys that it lacks."""

import gc
import sys
from collections.abc import Iterable
from pathlib import PurePath
from types import FunctionType, ModuleType
from typing import NamedTuple

import msgspec

from controllers import guard
from controllers.guard.guard import Guard
from controllers.roles import HUMAN
from game.drivers.plugin_folder import MODULE_PREFIX
from game.drivers.plugins import is_plugin
from game.records.format import SUFFIXES, Header
from game.settings.model import Settings
from game.sim import referee
from game.sim.catalog import OURS, revision_of
from game.sim.frame import Contact, Result

# Release 0.1.0, whose referee was the first, did not write these. They are read as their defaults.
_LACKED_AT_FIRST = {
    "min_b_traffic": None,
    "guard_time": 0.0,
    "min_ttc": None,
    "peak_jerk": None,
    "imposed_braking": None,
}


class Revised(NamedTuple):
    """Which of the parts that made a log would act otherwise today. Their earlier code is not kept."""

    controller: bool
    cav_guard: bool
    guardian: bool
    unknown: bool  # The guard was revised, and only a plug-in's code can tell whether it called the guard.

    @property
    def cavs(self) -> bool:
        return self.controller or self.cav_guard


def revised(header: Header, settings: Settings) -> Revised:
    other_guard = header.guard != guard.REVISION
    return Revised(
        controller=header.revision != revision_of(header.controller),
        cav_guard=other_guard and guards_cavs(header, settings),
        guardian=other_guard and guards_human(settings),
        unknown=other_guard and header.controller not in OURS,
    )


def guards_cavs(header: Header, settings: Settings) -> bool:
    return settings.guard.enabled or getattr(OURS.get(header.controller), "has_guard", False)


def is_recorded_drive(header: Header) -> bool:
    if header.driver_kind:
        return header.driver_kind == "recording"
    # Release 0.1.0 stored only a name, and took any file that was no plug-in and no log for a recorded drive.
    name = (header.driver or "").lower()
    return bool(PurePath(name).suffix) and not is_plugin(name) and not name.endswith((*SUFFIXES, ".gz"))


def views_seen(header: Header, result: Result) -> tuple[str, ...]:
    """Until 0.3 there was only the view from the top, and no log named it."""
    return result.views or ((header.view or "top",) if header.view or header.people else ())


def guards_human(settings: Settings) -> bool:
    return settings.guard.guardian and HUMAN in settings.scenario.starts()


def holds_a_guard(plugins: Iterable[object]) -> bool:
    """Tell whether a Guard is among all that some controllers hold, or that their classes' files do."""
    waiting, seen = list(plugins), dict[int, object]()
    while waiting:
        if id(each := waiting.pop()) in seen:
            continue
        seen[id(each)] = each
        if isinstance(each, Guard):
            return True
        if isinstance(each, type) and each.__module__.startswith(MODULE_PREFIX):
            waiting += [*vars(each).values(), *getattr(sys.modules.get(each.__module__), "__dict__", {}).values()]
        elif not isinstance(each, type | ModuleType | FunctionType):  # These lead to the whole program.
            waiting += gc.get_referents(each)
    return False


def contacts_as_then(header: Header, found: tuple[Contact, ...], logged: tuple[Contact, ...]) -> tuple[Contact, ...]:
    """Return a tick's contacts as the log's own release would have written them."""
    if header.referee == 1:
        return ()
    judged = {contact.cars: contact for contact in logged}
    return tuple(_judged_as_then(header, contact, judged.get(contact.cars)) for contact in found)


def result_as_then(header: Header, found: Result, logged: Result) -> Result:
    """Return a result as the log's own release would have written it."""
    contact = found.contact and _judged_as_then(header, found.contact, logged.contact)
    return msgspec.structs.replace(found, contact=contact, **(_LACKED_AT_FIRST if header.referee == 1 else {}))


def _judged_as_then(header: Header, found: Contact, logged: Contact | None) -> Contact:
    """Who touched and when are facts. All else is a referee's verdict, and another referee's is taken as it stands."""
    if header.referee == referee.REVISION or logged is None:
        return found
    if header.referee in referee.SAME_BLAME:
        return msgspec.structs.replace(found, reaction=None, hazard=None)
    return msgspec.structs.replace(logged, t=found.t, cars=found.cars)
