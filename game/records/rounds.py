"""A round and its log: the one way in which play, batches and studies drive an episode."""

import platform
import threading
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from functools import cache
from pathlib import Path
from typing import Any, Literal, NamedTuple, Protocol, get_args

import msgspec

from controllers import guard
from controllers.roles import HUMAN, Drivable
from game.drivers.moves import TrafficSource
from game.drivers.scripted import Driver
from game.drivers.steering import HANDS_OFF, DeviceInput
from game.drivers.streams import Stream, generator
from game.errors import PluginError, one_line
from game.play import highway_score
from game.play.challenges import Challenge
from game.play.episodes import episode_for
from game.records.drivers import BUILT_IN_DRIVERS, NamedDriver, find_driver
from game.records.format import SCRIPTED, Header, Parent, StudyStep, drivable
from game.records.playback import Playback
from game.records.reader import Log
from game.records.revisions import revised
from game.records.writer import LogWriter
from game.settings.model import Settings
from game.settings.schema import as_tree
from game.sim import referee
from game.sim.catalog import PERSON_IN_C, NamedController, check_solver, find_controller, revision_of
from game.sim.episode import Episode
from game.sim.frame import Frame, Result
from game.sim.pace import Pace
from game.sim.start import with_human_speed
from game.sim.stepper import Observer
from game.version import __version__

Role = Literal["aggressive", "hesitant", "conservative", "free"]

ROLES: tuple[str, ...] = get_args(Role)

_REMEMBERED = 30.0  # [s] of an endless run's frames


class Takeover(NamedTuple):
    log: Log
    tick: int  # the last that is taken from it


class Scoring(Protocol):
    """What a round needs of a challenge."""

    def stored(self) -> dict[str, Any]:
        """Return all that a log must hold for its score to be worked out again."""

    def judged(self, settings: Settings, frames: list[Frame], result: Result) -> Result:
        """Return the result with its score and medal."""


class RecordedTraffic(NamedTuple):
    label: str  # as logs name it
    build: Callable[[], TrafficSource]


@dataclass(frozen=True, slots=True)
class RoundSpec:
    settings: Settings
    seed: int
    controller: NamedController
    driver: NamedDriver | None = None  # of H. None: a person drives
    role: str = "free"
    device: str = SCRIPTED
    out: Path | None = None  # the folder for its log
    study: StudyStep | None = None
    takeover: Takeover | None = None
    traffic: RecordedTraffic | None = None  # in place of the scenario's
    challenge: Scoring | None = None
    view: str | None = None  # the one that it begins in
    merger_device: str = SCRIPTED  # These two are as device and driver, for C, if the controller is PERSON_IN_C.
    merger_driver: NamedDriver | None = None

    @property
    def person_in_c(self) -> bool:
        return self.controller.label == PERSON_IN_C.label

    @property
    def people(self) -> tuple[Drivable, ...]:
        """The names of the cars that take a person's input."""
        return drivable(merger=self.person_in_c and not self.merger_driver, human=not self.driver)


def role_of(driver: NamedDriver) -> str:
    """Return the role that a scripted driver plays."""
    return driver.label if driver.label in ROLES else "free"


def challenge_round(challenge: Challenge, controller: NamedController | None = None) -> RoundSpec:
    """Return the round that a challenge asks a person to drive. A controller given takes C, from whoever had it."""
    driver = find_driver(challenge.driver) if challenge.driver else None
    controller = controller or (PERSON_IN_C if driver else find_controller(challenge.controller))
    return RoundSpec(challenge.settings, challenge.seed, controller, driver, challenge.role, challenge=challenge)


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


def _needs_following(log: Log) -> bool:
    header = log.header
    return any(revised(header, log.settings)) or bool(header.parent and header.parent.followed)


class Round:
    """frames grows by one at each step, unless it is told not to keep them. Other threads may read it.

    In an endless run, each frame older than 30 s is replaced by frames[0], so that memory stays flat.
    Always close a round.
    """

    def __init__(
        self,
        spec: RoundSpec,
        *,
        live: bool = False,
        observer: Observer | None = None,
        keep_frames: bool = True,
        caught_up: Callable[[int], object] = lambda _: None,
    ) -> None:
        """live moves the writing of the log to a thread of its own. observer is called at every integration step.

        caught_up is given each tick that a take-over has driven again.
        """
        settings, driver = spec.settings, spec.driver
        check_solver(settings)
        if driver and driver.start_speed is not None:
            settings = with_human_speed(settings, spec.seed, driver.start_speed)
        self.settings = settings
        self._challenge, takeover = spec.challenge, spec.takeover
        self._keep_frames = keep_frames or spec.challenge is not None
        traffic = takeover.log.traffic() if takeover else spec.traffic.build() if spec.traffic else None
        self._scoring = takeover.log.header.scoring if takeover else highway_score.REVISION  # One run has one rule.
        kind = Playback if takeover else Episode
        self._episode = episode = episode_for(
            settings, spec.seed, spec.controller, observer, traffic, role=spec.role, scoring=self._scoring, kind=kind
        )
        self._driver: Driver | None = None
        if driver and HUMAN in settings.scenario.starts():
            self._driver = driver.build(settings, generator(spec.seed, Stream.DRIVER))
        in_c = spec.merger_driver
        self._merger_driver = in_c.build(settings, generator(spec.seed, Stream.DRIVER)) if in_c else None
        self.frames = [self._episode.frame]
        # An earlier revision's code is gone, so up to the take-over the cars go where its log has them.
        self._followed = bool(takeover and _needs_following(takeover.log))
        if takeover and isinstance(episode, Playback):
            past = zip(takeover.log.commands()[: takeover.tick], takeover.log.frames[1:], strict=False)
            for tick, (both, frame) in enumerate(past, 1):
                if self._driver:  # So that a script goes on in the state that it was in.
                    self._driver.drive(episode.scene)
                self.frames.append(episode.follow(both, frame if self._followed else None))
                caught_up(tick)
        self._driven = False
        self._closing = threading.Lock()
        self.devices: tuple[str, ...] = ()  # those that a person has really used; the window keeps it
        self.views: tuple[str, ...] = ()  # likewise
        self.detail_shed: int | None = None  # the most steps of it, which the window keeps too
        self.pace = Pace()
        self.result: Result | None = None  # once closed
        self.writer = self._start_log(spec, spec.out, live) if spec.out else None
        self._forgotten = 0  # frames[1] up to this one are frames[0]
        self._remembered = settings.ticks(_REMEMBERED) if settings.scenario.endless and not spec.challenge else None
        self._forget()

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_closing": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _closing=threading.Lock())

    def _forget(self) -> None:
        while self._remembered is not None and self._forgotten + self._remembered + 2 < len(self.frames):
            self._forgotten += 1
            self.frames[self._forgotten] = self.frames[0]

    def _start_log(self, spec: RoundSpec, folder: Path, live: bool) -> LogWriter:
        now, takeover = datetime.now().astimezone(), spec.takeover
        plain = self.settings.scenario.is_the_papers_kind and not self.frames[0].traffic
        header = Header(
            version=3 if spec.person_in_c else 1 if plain else 2,
            created=now.isoformat(timespec="milliseconds"),
            seed=spec.seed,
            controller=one_line(spec.controller.label),
            driver=one_line(spec.driver.label) if spec.driver else None,
            role=spec.role,
            device=SCRIPTED if spec.driver else spec.device,
            outside_guarantee=not self.settings.sensing.exact,
            versions=versions(self.settings.qp.solver),
            parent=Parent(one_line(takeover.log.path.name), takeover.tick, self._followed) if takeover else None,
            study=spec.study,
            driver_kind=spec.driver.kind if spec.driver else None,
            revision=revision_of(spec.controller.label),
            referee=referee.REVISION,
            guard=guard.REVISION,
            scoring=self._scoring,
            traffic=takeover.log.header.traffic if takeover else one_line(spec.traffic.label) if spec.traffic else None,
            challenge=spec.challenge.stored() if spec.challenge else None,
            view=spec.view,
            merger_device=(SCRIPTED if spec.merger_driver else spec.merger_device) if spec.person_in_c else None,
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

    def step(self, device_input: DeviceInput = HANDS_OFF, merger_input: DeviceInput = HANDS_OFF) -> Frame:
        """Advance one tick, with people's inputs for H and for C. A car that has another driver ignores its input."""
        scene = self._episode.scene
        frame = self._episode.step(
            self._driver.drive(scene) if self._driver else device_input,
            self._merger_driver.drive(scene) if self._merger_driver else merger_input,
        )
        self._driven = True
        if self._keep_frames:
            self.frames.append(frame)
            self._forget()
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
                result = msgspec.structs.replace(self._episode.result(error), devices=self.devices, views=self.views)
                result = msgspec.structs.replace(
                    result, pauses=self.pace.pauses, slowest_pace=self.pace.slowest, detail_shed=self.detail_shed
                )
                if self._challenge:
                    result = self._challenge.judged(self.settings, self.frames, result)
                if self.writer and not self._driven and not error:
                    self.writer.discard()
                elif self.writer:
                    self.writer.close(result)
                self.result = result
            return self.result
