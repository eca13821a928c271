"""A round again, with somebody else in C: a person, or the controllers that a person is set beside."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from time import perf_counter

from game.errors import InputError, PluginError
from game.records.drivers import BUILT_IN_DRIVERS, find_driver, logged_driver
from game.records.reader import Log, LoggedTraffic
from game.records.rounds import RecordedTraffic, Round, RoundSpec
from game.sim.catalog import DEFAULT_CONTROLLER, PERSON_IN_C, find_controller

RIVALS = (DEFAULT_CONTROLLER, "anticipating")


def rematch(log: Log) -> RoundSpec:
    """Return a log's round, for a person in C. One of our scripts drives H afresh; any other H repeats its inputs."""
    header = log.header
    ours = header.driver in BUILT_IN_DRIVERS and header.driver_kind in ("script", None)
    driver = find_driver(header.driver) if ours and header.driver else logged_driver(log)
    traffic = RecordedTraffic(header.traffic, partial(LoggedTraffic, log.frames)) if header.traffic else None
    return RoundSpec(log.settings, header.seed, PERSON_IN_C, driver, header.role, traffic=traffic)


class Rivals:
    """Each of RIVALS drives C from the same start and seed, against the same H. They advance by turns."""

    def __init__(self, spec: RoundSpec) -> None:
        self.rounds: dict[str, Round] = {}  # Each has its result once it is over.
        self.failures: dict[str, str] = {}
        plain = replace(spec, out=None, study=None, takeover=None, challenge=None, merger_driver=None)
        self._waiting = [self._ticks(name, replace(plain, controller=find_controller(name))) for name in RIVALS]

    @property
    def done(self) -> bool:
        return not self._waiting

    def work(self, seconds: float) -> None:
        """Go on for about so long, and at least a tick. A window calls this between its frames."""
        until = perf_counter() + seconds
        while self._waiting:
            if next(ticks := self._waiting.pop(0), False):
                self._waiting.append(ticks)
            if perf_counter() >= until:
                return

    def _ticks(self, name: str, spec: RoundSpec) -> Iterator[bool]:
        try:
            self.rounds[name] = running = Round(spec)
            while not running.finished:
                yield True
                running.step()
            running.close()
        except (InputError, PluginError) as error:
            self.failures[name] = str(error)
