"""A player's best scores. They are kept beside the preferences; scripted runs and studies never read or write them."""

import gzip
import hashlib
from contextlib import suppress
from datetime import date
from pathlib import Path

import msgspec
from msgspec import field

from game.errors import InputError, reason
from game.places import preferences_folder, write_whole
from game.play.challenges import Challenge
from game.records.reader import read_log
from game.records.rounds import RoundSpec
from game.sim.frame import Result
from game.stored import Versioned
from game.ui.drawing.track import Track
from game.ui.preferences import recalled, store

RUNS_KEPT = 5


class Best(msgspec.Struct, frozen=True, kw_only=True):
    score: float
    date: str = ""
    role: str = ""
    controller: str = ""
    distance: float | None = None  # [m] of an endless run
    log: str = ""  # its file name


class _Stored(Versioned, kw_only=True):
    challenges: dict[str, Best] = field(default_factory=dict)
    runs: dict[str, list[Best]] = field(default_factory=dict)  # best first


def bests_file() -> Path:
    return preferences_folder() / "bests.json"


def best_from(spec: RoundSpec, result: Result, log: Path | None) -> Best:
    assert result.score is not None
    return Best(
        score=result.score,
        date=date.today().isoformat(),
        role=spec.role,
        controller=spec.controller.label.encode(errors="replace").decode(),
        distance=result.distance,
        log=log.name if log else "",
    )


def _key(challenge: Challenge) -> str:
    return f"{challenge.name}, {challenge.controller}, {challenge.fingerprint}"


def _ghost_file(challenge: Challenge) -> Path:
    return preferences_folder() / "ghosts" / f"{hashlib.sha256(_key(challenge).encode()).hexdigest()[:16]}.ghost"


class Bests:
    """Each change is made to the file as it is then, so that two windows do not undo each other."""

    def __init__(self) -> None:
        self._stored = _Stored()
        self._ghosts: dict[str, Track] = {}
        self._refresh()
        self.problem: str | None = None  # with the last save

    def _refresh(self) -> None:
        stored = recalled(bests_file(), _Stored)
        self._unread = stored is None and bests_file().exists()
        self._stored = stored or self._stored

    def _save(self) -> None:
        unread = f"{bests_file()} cannot be read, so this best is not saved"
        self.problem = unread if self._unread else store(bests_file(), self._stored)

    def of(self, challenge: Challenge) -> Best | None:
        return self._stored.challenges.get(_key(challenge))

    def offer(self, challenge: Challenge, best: Best, log: Path | None, track: Track) -> bool:
        """Keep a drive if it is the best so far, and tell whether it is."""
        self._refresh()
        if (old := self.of(challenge)) and not challenge.goal.beats(best.score, old.score):
            return False
        self._stored.challenges[_key(challenge)], self._ghosts[_key(challenge)] = best, track
        self._save()
        if log and not self.problem:
            try:
                write_whole(_ghost_file(challenge), gzip.compress(log.read_bytes(), 1))
            except OSError as error:
                self.problem = f"The ghost of this drive cannot be kept: {reason(error)}"
        return True

    def ghost(self, challenge: Challenge) -> Track | None:
        """Return the best drive. It is a copy of its log, so it outlives a tidying of the logs."""
        key, best = _key(challenge), self.of(challenge)
        if best and key not in self._ghosts:
            with suppress(InputError):
                log = read_log(_ghost_file(challenge))
                if log.result.score == best.score:
                    self._ghosts[key] = Track(log.settings, log.frames)
        return self._ghosts.get(key)

    def runs(self, table: str) -> list[Best]:
        return self._stored.runs.get(table, [])[:RUNS_KEPT]

    def offer_run(self, table: str, run: Best) -> int | None:
        """Keep an endless run if it is among the best, and return its place, from 1."""
        self._refresh()
        runs = self.runs(table)
        place = sum(each.score >= run.score for each in runs)
        if place >= RUNS_KEPT:
            return None
        self._stored.runs[table] = [*runs[:place], run, *runs[place:]][:RUNS_KEPT]
        self._save()
        return place + 1
