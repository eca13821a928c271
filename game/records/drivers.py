"""Finds a driver by its name: a script, a recorded drive, a log, or a user's class."""

from collections.abc import Callable
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

from numpy.random import Generator

from controllers.idm_baseline import Idm
from controllers.scene import Scene
from game.drivers.hostile import HOSTILE
from game.drivers.idm import IdmDriver
from game.drivers.plugins import ClassInFile, UserDriver, is_plugin
from game.drivers.recorded import RecordedDriver
from game.drivers.recordings.drive import Drive, read_drive
from game.drivers.recordings.hints import NO_HINTS, Hints
from game.drivers.scripted import SCRIPTED, DriverFactory
from game.drivers.steering import HANDS_OFF, Command
from game.errors import InputError, shown, suggestion
from game.records.format import SUFFIXES
from game.records.reader import Log, opened, read_log
from game.settings.model import Settings
from game.sim.start import merge_of

BUILT_IN_DRIVERS = SCRIPTED | HOSTILE | {"idm": IdmDriver}


class NamedDriver(NamedTuple):
    label: str  # as logs name it
    build: DriverFactory
    start_speed: float | None = None  # [m/s] of a recorded drive
    settings: Settings | None = None  # of a log
    seed: int | None = None  # of a log
    controller: str | None = None  # of a log
    kind: str = "script"  # or "recording", "log" or "plug-in"
    drive: Drive | None = None  # of a recording


class LoggedDriver:
    """Repeats a log's inputs, and takes its hands off when they run out."""

    def __init__(self, commands: list[Command], tick: float, *_: Settings | Generator) -> None:
        self._commands, self._tick = commands, tick

    def drive(self, scene: Scene) -> Command:
        index = int(scene.t / self._tick + 1e-4)
        return self._commands[index] if index < len(self._commands) else HANDS_OFF


class _IdmInC:
    def __init__(self, settings: Settings, _: Generator) -> None:
        self._merge, self._idm = merge_of(settings), Idm(settings.for_controller())

    def drive(self, scene: Scene) -> Command:
        return self._merge.control_on_road(self._idm.control(self._merge.seen(scene)).merger)


STAND_IN_FOR_C = NamedDriver("idm", _IdmInC)  # It takes a person's seat in C, as in a study's pilot.


def find_driver(name: str | PathLike[str] | Callable[[Any], Any], hints: Hints = NO_HINTS) -> NamedDriver:
    """This may run a user's file, so the name must come from the user, and never from a log.

    hints say how to read a recorded drive, and are refused for any other driver.
    """
    driver = _find(name, hints)
    if driver.drive is None:
        refuse_hints(hints)
    return driver


def logged_driver(log: Log) -> NamedDriver:
    header, commands = log.header, [each.human for each in log.commands()]
    build, controller = partial(LoggedDriver, commands, log.settings.simulation.tick), header.controller
    return NamedDriver(log.path.name, build, settings=log.settings, seed=header.seed, controller=controller, kind="log")


def refuse_hints(hints: Hints) -> None:
    if hints != NO_HINTS:
        raise InputError("--columns, --units, --rate, --car and --start need a recording, as in --driver FILE.csv")


def _is_log(path: Path) -> bool:
    """A gzipped file may be a log under any name, or a table."""
    if path.suffix.lower() != ".gz" or path.name.lower().endswith(SUFFIXES):
        return path.name.lower().endswith(SUFFIXES)
    with opened(path) as file:
        return file.read(400).lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"{")


def _find(name: str | PathLike[str] | Callable[[Any], Any], hints: Hints) -> NamedDriver:
    if callable(name):
        label = getattr(name, "__name__", "custom")
        return NamedDriver(label, partial(UserDriver, label, name), kind="plug-in")
    text = str(name)
    if text in BUILT_IN_DRIVERS:
        return NamedDriver(text, BUILT_IN_DRIVERS[text])
    if is_plugin(text):
        kind = ClassInFile.named(text, "drive")
        return NamedDriver(kind.label, partial(UserDriver, kind.label, kind), kind="plug-in")
    path = Path(text).expanduser()
    if _is_log(path):
        return logged_driver(read_log(path))
    if path.suffix:
        drive = read_drive(path, hints)
        return NamedDriver(
            path.name, partial(RecordedDriver, drive), start_speed=drive.v[0], kind="recording", drive=drive
        )
    hint = suggestion(text, [*BUILT_IN_DRIVERS, "FILE.csv", "LOG.jsonl", "FILE.py:Class"])
    raise InputError(f"no driver is called {shown(text)}; {hint}")
