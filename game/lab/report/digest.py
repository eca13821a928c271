"""Boils each log down to the little that a report needs, so that memory does not grow with the logs' length."""

from collections import Counter
from dataclasses import dataclass, field
from math import ceil
from pathlib import Path
from typing import Literal, NamedTuple

import msgspec
import numpy as np
from numpy.typing import NDArray

from controllers.roles import HUMAN, MERGER
from game.errors import InputError
from game.lab.report.driving import Driving, driving_of
from game.lab.study.files import PARTICIPANT_FILE, ParticipantFile, Rating
from game.lab.workers import Workers, in_order
from game.progress import with_progress
from game.records.format import Header
from game.records.reader import read_log
from game.records.revisions import guards_cavs, guards_human, views_seen
from game.records.tables import barrier_curves
from game.settings.model import Settings
from game.sim.frame import Result
from game.stored import read_stored

Status = Literal["scored", "practice", "interrupted", "taken-over", "duplicate", "game", "paused", "slowed"]

SLOW = 0.9  # A round is flagged if its slowest pace is below this. The game makes up a lag of 0.1 s unnoticed.

_CURVE_POINTS = 100


class Limits(NamedTuple):
    """Beyond these, a person's round is left out."""

    max_pauses: int | None = None
    min_pace: float = 0.0


NO_LIMITS = Limits()


@dataclass(slots=True)
class Digest:
    path: Path
    header: Header  # without its settings
    settings: Settings
    result: Result
    status: Status
    curves: NDArray[np.float32]  # rows of t and the lowest of each barrier since the row before; inf with no such pair
    controller: str  # with its revision, if the report meets more than one
    driving: dict[str, Driving]  # of H, and of a person in C
    ratings: list[Rating] = field(default_factory=list)  # of this round, and of its block
    participant: str = ""  # unique in the report; empty outside a study. A pair is one, as "A+B".

    @property
    def scripted(self) -> bool:
        return not self.header.people

    @property
    def seats(self) -> tuple[str, ...]:
        """The cars that people drove, or that a pilot's scripts drove in their place."""
        header = self.header
        if header.people or not header.merger_device:
            return header.people or (HUMAN,)
        return (MERGER, HUMAN) if self.pair else (MERGER,)

    @property
    def pair(self) -> dict[str, str]:
        """Who had each seat, with names that are unique in the report; empty unless it is a pair's round."""
        place = self.header.study
        if not (place and place.in_h and place.in_c):
            return {}
        study = self.participant.removeprefix(place.participant)
        return {HUMAN: place.in_h + study, MERGER: place.in_c + study}

    @property
    def view(self) -> str:
        return "+".join(sorted(views_seen(self.header, self.result)))

    @property
    def pauses(self) -> int | None:
        """None if the log does not tell."""
        return 0 if self.scripted else None if self.result.pauses is None else len(self.result.pauses)

    @property
    def slowest_pace(self) -> float | None:
        return None if self.scripted else self.result.slowest_pace

    @property
    def slowed(self) -> bool:
        return self.slowest_pace is not None and self.slowest_pace < SLOW

    @property
    def flagged(self) -> bool:
        return bool(self.pauses) or self.slowed


@dataclass(slots=True)
class Digests:
    rounds: list[Digest] = field(default_factory=list)
    unreadable: list[tuple[Path, str]] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)  # with files that are not logs
    limits: Limits = NO_LIMITS


def _digest(path: Path) -> Digest | tuple[Path, str]:
    try:
        log = read_log(path)
    except InputError as error:
        return path, str(error).removeprefix(f"{path}: ")
    header, status = log.header, _status(log.header, log.result)
    times, values = barrier_curves(log.frames)
    starts = np.arange(0, len(times), ceil(len(times) / _CURVE_POINTS))
    curves = np.column_stack([times[starts], np.minimum.reduceat(values, starts)])
    curves = np.where(np.isfinite(curves), curves.clip(-1e30, 1e30), np.inf).astype(np.float32)
    header = msgspec.structs.replace(header, settings={})
    cars = (HUMAN, MERGER) if header.merger_device else (HUMAN,)
    driving = {car: found for car in cars if (found := driving_of(car, log.settings, log.frames))}
    return Digest(path, header, log.settings, log.result, status, curves, header.controller, driving)


def _status(header: Header, result: Result) -> Status:
    if header.study and header.study.practice:
        return "practice"
    if not header.study and (header.challenge or result.merges is not None):
        return "game"  # It was driven for a score.
    return "interrupted" if result.outcome == "interrupted" else "taken-over" if header.parent else "scored"


def _within(digest: Digest, limits: Limits) -> Status:
    if limits.max_pauses is not None and (digest.pauses or 0) > limits.max_pauses:
        return "paused"
    return "slowed" if digest.slowest_pace is not None and digest.slowest_pace < limits.min_pace else "scored"


def digest_all(paths: list[Path], workers: Workers, limits: Limits = NO_LIMITS) -> Digests:
    found = Digests(limits=limits)
    seen: set[object] = set()
    settings: dict[Settings, Settings] = {}
    with in_order(_digest, paths, len(paths), workers) as answers:
        for digest in with_progress(answers, len(paths), "logs"):
            if isinstance(digest, tuple):
                found.unreadable.append(digest)
                continue
            digest.settings, header = settings.setdefault(digest.settings, digest.settings), digest.header
            identity = header.created, header.seed, header.controller, header.driver, header.role, header.study
            if identity in seen:
                digest.status = "duplicate"
            elif digest.status == "scored":
                digest.status = _within(digest, limits)
            seen.add(identity)
            found.rounds.append(digest)
    _name_participants(found.rounds)
    _name_revisions(found.rounds)
    _attach_ratings(found)
    return found


def _name_participants(rounds: list[Digest]) -> None:
    """The same ID in two studies is two people."""
    studies: dict[tuple[str, bool], list[str]] = {}
    for digest in rounds:
        if place := digest.header.study:
            ids = studies.setdefault((place.participant, digest.scripted), [])
            if place.study_id not in ids:
                ids.append(place.study_id)
            number = ids.index(place.study_id)
            digest.participant = place.participant + (f" (study {number + 1})" if number else "")


def _name_revisions(rounds: list[Digest]) -> None:
    """Two revisions of a controller, or of a guard in its rounds, drive differently, so they are two controllers."""
    scored = [each for each in rounds if each.status == "scored"]
    revisions = Counter(label for label, _ in {(each.header.controller, each.header.revision) for each in scored})
    met = {(each.header.controller, each.header.revision, each.header.guard) for each in scored if _guarded(each)}
    guards = Counter((label, revision) for label, revision, _ in met)
    for digest in rounds:
        header = digest.header
        marks = [f"revision {header.revision}"] * (revisions[header.controller] > 1)
        marks += [f"guard {header.guard}"] * (guards[header.controller, header.revision] > 1 and _guarded(digest))
        if marks:
            digest.controller += f" ({', '.join(marks)})"


def _guarded(digest: Digest) -> bool:
    return guards_cavs(digest.header, digest.settings) or guards_human(digest.settings)


def _attach_ratings(found: Digests) -> None:
    ratings: dict[tuple[str, str], list[Rating]] = {}
    for folder in dict.fromkeys(digest.path.parent for digest in found.rounds if digest.header.study):
        if (folder / PARTICIPANT_FILE).exists():
            try:
                record = read_stored(folder / PARTICIPANT_FILE, ParticipantFile)
                ratings[record.study_id, record.participant] = record.ratings
            except InputError as error:
                found.problems.append(f"Ratings are missing: {error}")
    for digest in found.rounds:
        if (place := digest.header.study) and digest.status in ("scored", "paused", "slowed"):
            digest.ratings = [
                rating
                for rating in ratings.get((place.study_id, place.participant), ())
                if rating.step == place.step or (rating.after == "block" and rating.block == place.block)
            ]
