"""Reads a log. A log is data: nothing that it names is ever imported or run."""

import gzip
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache
from io import BufferedIOBase
from pathlib import Path
from typing import NamedTuple

import msgspec

from controllers.paper.ellipses import BARRIER_NAMES
from controllers.roles import ROLES
from game.drivers.moves import Move, Moves, TrafficSource
from game.drivers.steering import Command
from game.errors import InputError, reason
from game.records.format import FORMAT, VERSION, Header, Summary, Tick, to_frame
from game.records.summary import result_so_far
from game.settings.checks import MAX_TICKS
from game.settings.loading import settings_from_tree
from game.settings.model import Settings
from game.sim.frame import Frame, Result
from game.sim.start import merge_of

# Both are above what the largest scenario writes: 1,000 cars, listed in its header and then driving for 1,200 s.
MAX_BYTES = 2_000_000_000  # unpacked
MAX_LINE = 8_000_000  # [bytes]
_FARTHEST = 1e6  # No position, angle or speed of a real round comes near it.

_header_decoder = msgspec.json.Decoder(Header)
line_decoder: msgspec.json.Decoder[Tick | Summary] = msgspec.json.Decoder(Tick | Summary)


class _Stamp(msgspec.Struct):
    format: str
    version: int


class Commands(NamedTuple):
    """What drove H and C in one tick. C's counts only where a person took its controller's place."""

    human: Command
    merger: Command


@dataclass(frozen=True, slots=True)
class Log:
    path: Path
    header: Header
    settings: Settings
    frames: list[Frame]  # frames[k] is the end of tick k, and frames[0] the start
    result: Result
    complete: bool  # False if it has no summary, so that the result was worked out from its ticks

    def commands(self) -> list[Commands]:
        return [
            Commands(
                frame.device_input or frame.human_wish or frame.human_control,
                frame.merger_input or frame.merger_wish or frame.merger_control,
            )
            for frame in self.frames[1:]
        ]

    def traffic(self) -> TrafficSource | None:
        """Return recorded traffic again, without its file. None means the scenario's own."""
        return LoggedTraffic(self.frames) if self.header.traffic else None


class LoggedTraffic:
    """Repeats a log's traffic, which drives straight on once the log has run out."""

    def __init__(self, frames: list[Frame]) -> None:
        self._plans = {frame.traffic.since: frame.traffic for frame in frames if frame.traffic}
        self._latest = Moves(0.0, ())

    def plan(self, t: float, until: float, roles: Sequence[Move]) -> Moves:
        if t in self._plans:
            cars = [car._replace(reacts=False) for car in self._plans[t].cars]
        else:
            cars = [Move(*body._replace(theta=0.0), reacts=False) for body in self._latest.at(t)]
        self._latest = Moves(t, cars)
        return self._latest


@contextmanager
def opened(path: Path) -> Iterator[BufferedIOBase]:
    """Open a log, gzipped or not, with every failure made into one line."""
    try:
        with path.open("rb") as file:
            yield gzip.GzipFile(fileobj=file) if file.peek(2)[:2] == b"\x1f\x8b" else file
    except (EOFError, zlib.error, gzip.BadGzipFile):
        raise InputError(f"{path}: the gzip data is damaged or cut short") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {reason(error)}") from None
    except RecursionError:
        raise InputError(f"{path}: damaged: it is nested too deeply") from None


def read_header(path: Path, file: BufferedIOBase) -> Header:
    line = file.readline(MAX_LINE).removeprefix(b"\xef\xbb\xbf")
    try:
        stamp = msgspec.json.decode(line, type=_Stamp)
    except ValueError:
        stamp = None
    if stamp is None and FORMAT.encode() in line:
        raise InputError(f"{path}: line 1 is damaged: it is not a whole header")
    if stamp is None or stamp.format != FORMAT:
        raise InputError(f"{path}: not a safemerge log: line 1 is no log header")
    if stamp.version > VERSION:
        raise InputError(
            f"{path}: format version {stamp.version} is newer than {VERSION}; upgrade safemerge to read it"
        )
    try:
        header = _header_decoder.decode(line)
    except ValueError as error:
        raise InputError(f"{path}: line 1 is damaged: {error}") from None
    if header.seed < 0 or min(header.version, header.revision, header.referee, header.guard, header.scoring) < 1:
        raise InputError(f"{path}: line 1 is damaged: its seed, its version or a revision is impossible")
    return header


@lru_cache(maxsize=16)
def _settings(encoded: bytes) -> Settings:
    return settings_from_tree(msgspec.json.decode(encoded), "line 1: settings")


def read_log(path: Path) -> Log:
    """Return a whole log. One that was cut off, even in mid-line, opens as interrupted."""
    with opened(path) as file:
        header = read_header(path, file)
        try:
            settings = _settings(msgspec.json.encode(header.settings))
            frames, summary = _body(file, settings)
        except InputError as error:
            raise InputError(f"{path}: {error}") from None
    if summary:
        result = Result(**msgspec.structs.asdict(summary))
    else:
        result = result_so_far(frames, settings, person_in_c=header.person_in_c)
    if result.outcome == "interrupted":  # verify checks only the ticks of such a run, so its score is theirs.
        result = result.with_run(frames[-1].run)
    return Log(path, header, settings, frames, result, summary is not None)


def _body(file: BufferedIOBase, settings: Settings) -> tuple[list[Frame], Summary | None]:
    frames: list[Frame] = []
    tick, absent = settings.simulation.tick, [name not in settings.scenario.starts() for name in ROLES]
    summary, previous, size, number = None, None, 0, 1
    while line := file.readline(MAX_LINE):
        number += 1
        size += len(line)
        if size > MAX_BYTES or number > MAX_TICKS + 100:
            raise InputError(f"larger than the limit of {MAX_BYTES // 10**6:,} MB unpacked, or {MAX_TICKS:,} ticks")
        if len(line) == MAX_LINE:
            raise InputError(f"line {number} is longer than the limit of {MAX_LINE // 10**6} MB")
        try:
            entry = line_decoder.decode(line)
        except ValueError as error:
            if line.isspace() or not line.endswith(b"\n"):
                continue
            raise InputError(f"line {number} is damaged: {error}") from None
        if summary:
            raise InputError(f"line {number} is damaged: it comes after the summary")
        if problem := _flaw(entry, len(frames) * tick, tick, absent):
            raise InputError(f"line {number} is damaged: {problem}")
        if isinstance(entry, Summary):
            summary = entry
            continue
        if not frames:
            if (entry.run is not None) != settings.scenario.endless:
                raise InputError(f"line {number} is damaged: `run` belongs to an endless scenario, which needs it")
            entry.target = merge_of(settings).target if entry.target is None else entry.target
        frames.append(previous := to_frame(entry, previous))
    if not frames:
        raise InputError("line 2 is missing: the log holds no ticks")
    return frames, summary


def _flaw(entry: Tick | Summary, due: float, tick: float, absent: list[bool]) -> str | None:
    if isinstance(entry, Summary):
        if not set(entry.min_b) == set(entry.min_b_manoeuvre) == set(BARRIER_NAMES):
            return "the summary does not give all four barriers"
        if entry.outcome in ("ahead", "behind", "merged") and entry.t_f is None:
            return "the summary has a merge with no t_f"
        # Ctrl-C can land between a tick and its line, so an interrupted round may be one line short.
        missing = abs(entry.duration + tick - due) > (tick if entry.outcome == "interrupted" else 0.0) + 1e-6
        return "ticks are missing before the summary" if missing else None
    if abs(entry.t - due) > 1e-6:
        return f"expected the tick at t = {due:.3f} s, found {entry.t:g}"
    roles = entry.merger, entry.partner, entry.human, entry.slow
    if [car is None for car in roles] != absent:
        return "its cars are not those of the scenario"
    numbers: list[float] = [*entry.human_control, *entry.merger_control, entry.target or 0.0]
    for car in (*roles, entry.handover.former if entry.handover else None):
        numbers += car or ()
    if entry.cars and len({stored[0] for stored in entry.cars}) < len(entry.cars):
        return "two of its cars have the same name"
    for stored in entry.cars or ():
        numbers += stored[1:]
        if min(stored[5:7]) <= 0.0 or stored[4] < 0.0:
            return "a car has no size, or drives backwards"
    if max(numbers) > _FARTHEST or min(numbers) < -_FARTHEST:
        return "a state is out of all range"
    return None
