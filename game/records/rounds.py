"""A round and its log: the one way in which play, batches and studies drive an episode."""

import platform
import threading
from dataclasses import dataclass
from datetime import datetime
from functools import cache
from pathlib import Path
from typing import Literal, NamedTuple, get_args

import msgspec

from game.drivers.scripted import Driver
from game.drivers.steering import HANDS_OFF, Command, DeviceInput
from game.drivers.streams import Stream, generator
from game.errors import PluginError, one_line
from game.records.drivers import BUILT_IN_DRIVERS, NamedDriver
from game.records.format import SCRIPTED, Header, Parent, StudyStep
from game.records.reader import Log
from game.records.writer import LogWriter
from game.settings.model import Settings
from game.settings.schema import as_tree
from game.sim.catalog import NamedController, check_solver
from game.sim.episode import Episode
from game.sim.frame import Frame, Result
from game.sim.start import with_human_speed
from game.sim.stepper import Observer
from game.version import __version__

Role = Literal["aggressive", "hesitant", "conservative", "free"]

ROLES: tuple[str, ...] = get_args(Role)


class Takeover(NamedTuple):
    log: Log
    tick: int  # the last that is taken from it


@dataclass(frozen=True, slots=True)
class RoundSpec:
    settings: Settings
    seed: int
    controller: NamedController
    driver: NamedDriver | None = None  # None: a person drives
    role: str = "free"
    device: str = SCRIPTED
    out: Path | None = None  # the folder for its log
    study: StudyStep | None = None
    takeover: Takeover | None = None


def role_of(driver: NamedDriver) -> str:
    """Return the role that a scripted driver plays."""
    return driver.label if driver.label in ROLES else "free"


@cache
def versions(solver: str) -> dict[str, str]:
    """Return all that can change the last digits of a round."""
    from importlib import metadata

    found = {"safemerge": __version__, "python": platform.python_version()}
    for name in ("numpy", "qpsolvers", solver):
        try:
            found[name] = metadata.version(name)
        except (metadata.PackageNotFoundError, ValueError):
            found[name] = "unknown"
    system = " ".join((platform.system(), platform.machine(), *platform.libc_ver()))
    return found | {"platform": system.strip()}


class Round:
    """frames grows by one at each step, and other threads may read it. Always close a round."""

    def __init__(self, spec: RoundSpec, *, live: bool = False, observer: Observer | None = None) -> None:
        """live moves the writing of the log to a thread of its own. observer is called at every integration step."""
        settings, driver = spec.settings, spec.driver
        check_solver(settings)
        if driver and driver.start_speed is not None:
            settings = with_human_speed(settings, spec.seed, driver.start_speed)
        self.settings = settings
        self._episode = Episode(settings, spec.seed, spec.controller.build(settings.for_controller()), observer)
        self._driver: Driver | None = driver.build(settings, generator(spec.seed, Stream.DRIVER)) if driver else None
        self.frames = [self._episode.frame]
        if spec.takeover:
            self.frames += map(self._episode.step, spec.takeover.log.commands()[: spec.takeover.tick])
        self._undriven = len(self.frames)
        self._closing = threading.Lock()
        self.devices: tuple[str, ...] = ()  # those that a person has really used; the window keeps it
        self.result: Result | None = None  # once closed
        self.writer = self._start_log(spec, spec.out, live) if spec.out else None

    def _start_log(self, spec: RoundSpec, folder: Path, live: bool) -> LogWriter:
        now, takeover = datetime.now().astimezone(), spec.takeover
        header = Header(
            created=now.isoformat(timespec="milliseconds"),
            seed=spec.seed,
            controller=one_line(spec.controller.label),
            driver=one_line(spec.driver.label) if spec.driver else None,
            role=spec.role,
            device=SCRIPTED if spec.driver else spec.device,
            outside_guarantee=not self.settings.sensing.exact,
            versions=versions(self.settings.qp.solver),
            parent=Parent(one_line(takeover.log.path.name), takeover.tick) if takeover else None,
            study=spec.study,
            settings=as_tree(self.settings),
        )
        role = spec.role if spec.role in ROLES else "free"
        if spec.driver and spec.driver.label in BUILT_IN_DRIVERS:
            role = spec.driver.label
        stem = f"round-{spec.study.step:03}" if spec.study else f"{now:%Y-%m-%d_%H%M%S}_{role}_seed{spec.seed}"
        writer = LogWriter(folder, stem, header, self.frames[0], background=live)
        for frame in self.frames[1:]:
            writer.add(frame)
        return writer

    @property
    def finished(self) -> bool:
        return self._episode.finished

    @property
    def path(self) -> Path | None:
        return self.writer.path if self.writer else None

    @property
    def problem(self) -> str | None:
        """What is wrong with the recording, if anything."""
        return self.writer.problem if self.writer else None

    def step(self, device_input: DeviceInput = HANDS_OFF) -> Frame:
        command: Command = self._driver.drive(self._episode.scene) if self._driver else device_input
        frame = self._episode.step(command)
        self.frames.append(frame)
        if self.writer:
            self.writer.add(frame)
        return frame

    def run(self) -> Result:
        """Drive to the end at full speed. A plug-in's failure ends the round, and is in the result."""
        try:
            while not self.finished:
                self.step()
        except PluginError as error:
            self.close(str(error))
        finally:
            result = self.close()
        return result

    def close(self, error: str | None = None) -> Result:
        """Finish the log. Only the first call counts."""
        with self._closing:
            if self.result is None:
                result = msgspec.structs.replace(self._episode.result(error), devices=self.devices)
                if self.writer and len(self.frames) == self._undriven and not error:
                    self.writer.discard()
                elif self.writer:
                    self.writer.close(result)
                self.result = result
            return self.result
