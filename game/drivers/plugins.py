"""Loads a user's controller or driver from FILE.py:Class, and checks all that it returns."""

import sys
import threading
import traceback
from collections.abc import Callable
from contextlib import redirect_stdout
from dataclasses import dataclass
from math import isfinite
from pathlib import Path
from typing import Any, TypeVar, cast, get_args

from numpy.random import Generator

from controllers.decision import Decision, Gap, Plan, QpStatus
from controllers.paper.events import Bounds
from controllers.roles import HUMAN, MERGER, PARTNER, ROLES, SLOW
from controllers.scene import Scene
from controllers.settings import ControlSettings
from controllers.vehicle import Control, VehicleState
from game.drivers.plugin_folder import MODULE_PREFIX, digest, folder_of
from game.errors import InputError, PluginError, shown, suggestion
from game.settings.model import Settings

T = TypeVar("T")

_MAX_PATH_POINTS = 100
# [m] ahead of C. A stand-in keeps that lead, so no law for following or for taking a gap ever heeds it.
_STAND_IN_LEADS = {HUMAN: 2000.0, PARTNER: 3000.0, SLOW: 4000.0}

_loading = threading.RLock()  # A Dask worker runs rounds in several threads.


@dataclass(frozen=True, slots=True)
class ClassInFile:
    """Stands in for a user's class, and can be sent to a worker process."""

    path: Path
    name: str
    edition: str  # of its folder, in the process that named it
    digests: tuple[tuple[Path, str | None], ...]  # of the user's files, as that process loaded them

    @classmethod
    def named(cls, text: str, method: str) -> "ClassInFile":
        """Load FILE.py:Class now, so that a mistake in it is reported before any round."""
        file, _, name = text.rpartition(":")
        if not file.lower().endswith(".py") or not name:
            raise InputError(f"{text}: name the class too, as FILE.py:Class")
        path = Path(file).expanduser().resolve()
        with _loading:
            folder = folder_of(path)
            folder.refresh()
            folder.enter()
            if not callable(getattr(_load(path, name), method, None)):
                raise InputError(f"{text}: the class has no method {method}(self, scene)")
            return cls(path, name, folder.edition, tuple(folder.digests.items()))

    @property
    def label(self) -> str:
        """Its name in logs, without the folder, which may name a person."""
        return f"{self.path.name}:{self.name}"

    def load(self) -> Any:
        """Return the class as it was when it was named. A worker drops what it loaded for an earlier batch."""
        with _loading:
            folder = folder_of(self.path)
            if folder.edition != self.edition:
                folder.forget(neighbours=True)
                folder.edition = self.edition
            if self.path not in folder.plugins:
                for file in (file for file, named in self.digests if digest(file) != named):
                    raise InputError(
                        f"{file}: it was edited after the run began, or a worker has another copy of it or none"
                    )
            return _load(self.path, self.name)

    def __call__(self, argument: object) -> Any:
        return self.load()(argument)


def is_plugin(name: str) -> bool:
    return name.lower().endswith(".py") or ".py:" in name.lower()


def _load(path: Path, name: str) -> Any:
    folder = folder_of(path)
    if path not in folder.plugins:
        if not path.is_file():
            raise InputError(f"{path}: no such file")
        try:
            with redirect_stdout(sys.stderr):
                folder.load(path)
        except (Exception, SystemExit) as error:
            raise InputError(f"{path}: cannot be loaded: {_described(error)}") from None
    classes = {key: value for key, value in vars(folder.plugins[path]).items() if isinstance(value, type)}
    if name not in classes:
        hint = suggestion(name, list(classes)) if classes else "it defines none"
        raise InputError(f"{path}: no class is called {shown(name)}; {hint}")
    return classes[name]


def _described(error: BaseException) -> str:
    """Return an exception with the innermost place in the user's own file."""
    places = [
        f" ({Path(frame.f_code.co_filename).name}, line {line})"
        for frame, line in traceback.walk_tb(error.__traceback__)
        if str(frame.f_globals.get("__name__")).startswith(MODULE_PREFIX)
    ]
    return f"{type(error).__name__}: {str(error)[:300]}{''.join(places[-1:])}"


def _blamed_on(who: str, call: Callable[[Any], T], argument: object) -> T:
    try:
        return call(argument)
    except (Exception, SystemExit) as error:
        raise PluginError(f"{who} raised {_described(error)}") from error


def _built(who: str, kind: Callable[[Any], Any], argument: object) -> Any:
    """Load first, so that a file that cannot be loaded is not blamed on its class."""
    return _blamed_on(who, kind.load() if isinstance(kind, ClassInFile) else kind, argument)


class _Origin:
    """Pickled ahead of a user's object, so that its file is loaded before pickle looks for its class."""

    def __init__(self, kind: Callable[[Any], Any]) -> None:
        self._file = kind if isinstance(kind, ClassInFile) else None

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._file = state["_file"]
        if self._file:
            self._file.load()

    def __deepcopy__(self, _: object) -> "_Origin":
        return self


def _pair(value: Any) -> tuple[float, float]:
    first, second = value
    if not (isfinite(first) and isfinite(second)):
        raise ValueError
    return float(first), float(second)


def _with_stand_ins(scene: Scene, own: float, target: float) -> Scene:
    """Return a scene as plug-ins get it, with a far-off car for each absent role. own and target [m] are C's lanes."""
    if len(scene.cars) == len(ROLES):
        return scene
    x, _, _, v = scene.merger
    merger, partner, human, slow = [
        scene.cars.get(name) or VehicleState(x + _STAND_IN_LEADS[name], own if name == SLOW else target, 0.0, v)
        for name in ROLES
    ]
    rate = scene.human_rate if HUMAN in scene.cars else VehicleState(v, 0.0, 0.0, 0.0)
    return Scene(scene.t, merger, partner, human, slow, rate, others=scene.others, road=scene.road, absent=scene.absent)


class UserDriver:
    def __init__(self, label: str, kind: Callable[[Any], Any], settings: Settings, rng: Generator) -> None:
        self._who = f"the driver {label}"
        self._origin, self._inner = _Origin(kind), _built(self._who, kind, rng)
        width = settings.road.lane_width
        self._lanes = [lane * width for lane in settings.scenario.merge_lanes(width)]

    def drive(self, scene: Scene) -> Control:
        answer = _blamed_on(self._who, self._inner.drive, _with_stand_ins(scene, *self._lanes))
        try:
            return Control(*_pair(answer))
        except (TypeError, ValueError, OverflowError):
            raise PluginError(
                f"{self._who} returned {shown(answer)} at t = {scene.t:.2f} s; "
                "expected two finite numbers: acceleration, steering"
            ) from None


class UserController:
    """Holds a user's controller to the actuators' limits."""

    def __init__(self, label: str, kind: Callable[[Any], Any], settings: ControlSettings) -> None:
        self._who, self._cav, self._lane = f"the controller {label}", settings.cav, settings.road.lane_width
        self._origin, self._inner = _Origin(kind), _built(self._who, kind, settings)

    def control(self, scene: Scene) -> Decision:
        answer = _blamed_on(self._who, self._inner.control, _with_stand_ins(scene, 0.0, self._lane))
        try:
            if isinstance(answer, Decision):
                return self._checked(answer)
            merger, partner = answer
            return Decision(self._limited(merger), self._limited(partner))
        except (TypeError, ValueError, OverflowError):
            raise PluginError(
                f"{self._who} returned {shown(answer)} at t = {scene.t:.2f} s; "
                "expected finite numbers as (accel_C, steer_C), (accel_1, steer_1), or a valid Decision"
            ) from None

    def _limited(self, value: object) -> Control:
        return self._cav.clip(_pair(value))

    def _checked(self, decision: Decision) -> Decision:
        merger, partner, until, bounds, status, held_by, fallback, plan = decision
        if plan is not None:
            gap, path = plan
            plan = Plan(
                cast("Gap", str(gap)), tuple((_pair((t, x))[0], *_pair((x, y))) for t, x, y in path[:_MAX_PATH_POINTS])
            )
        valid = {
            "until": until is None or isfinite(until),
            "bounds": isinstance(bounds, Bounds | None),
            "status": status in (None, *get_args(QpStatus)),
            "fallback": fallback in (None, MERGER, PARTNER, "both"),
            "plan": plan is None or plan.gap in get_args(Gap),
        }
        for field in (field for field, fine in valid.items() if not fine):
            raise PluginError(
                f"{self._who} returned a Decision whose {field} cannot be {shown(getattr(decision, field))}"
            )
        # Plain floats and strings, since a log cannot hold numpy's.
        return decision._replace(
            merger=self._limited(merger),
            partner=self._limited(partner),
            until=None if until is None else float(until),
            status=cast("QpStatus | None", status and str(status)),
            held_by=None if held_by is None else str(held_by)[:40],
            fallback=fallback and str(fallback),
            plan=plan,
        )
