"""A player's best scores. They are kept beside the preferences; scripted runs and studies never read or write them."""

import gzip
import hashlib
from contextlib import suppress
from datetime import date
from functools import lru_cache
from pathlib import Path

import msgspec
from msgspec import field

from game.errors import InputError, reason
from game.places import preferences_folder, write_whole
from game.play.challenges import Challenge
from game.play.goals import Goal, logged_goal
from game.records.reader import opened, read_header, read_log
from game.records.rounds import RoundSpec
from game.sim.frame import Result
from game.stored import Versioned
from game.ui.drawing.track import Track
from game.ui.preferences import is_there, recalled, store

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


def _ghost_file(key: str) -> Path:
    return preferences_folder() / "ghosts" / f"{hashlib.sha256(key.encode()).hexdigest()[:16]}.ghost"


@lru_cache(maxsize=64)
def _goal_of(ghost: Path) -> Goal | None:
    try:
        with opened(ghost) as file:
            return logged_goal(read_header(ghost, file).challenge or {}, ghost.name)
    except InputError:
        return None


class Bests:
    """A new best waits here until a save succeeds.

    It is added to the file as that is then, so that two windows do not undo each other.
    """

    def __init__(self) -> None:
        self._stored = _Stored()
        self._ghosts: dict[str, Track] = {}
        self._new_bests: dict[str, tuple[Challenge, Best]] = {}
        self._new_ghosts: dict[str, tuple[Challenge, Best, bytes]] = {}
        self._new_runs: dict[str, list[Best]] = {}
        self._refresh()

    def _refresh(self) -> None:
        stored = recalled(bests_file(), _Stored)
        self._unread = stored is None and is_there(bests_file())
        self._stored = stored or self._stored

    def save(self) -> str | None:
        """Write whatever is waiting, and return what went wrong, if anything did."""
        if self._new_bests or self._new_runs:
            self._refresh()
            if self._unread:
                return f"{bests_file()} cannot be read, so a new best is not saved"
            bests = {key: self.of(challenge) or best for key, (challenge, best) in self._new_bests.items()}
            runs = {table: self.runs(table) for table in self._new_runs}
            merged = _Stored(challenges=self._stored.challenges | bests, runs=self._stored.runs | runs)
            if problem := store(bests_file(), merged):
                return f"A new best is not saved: {problem}"
            self._stored, self._new_bests, self._new_runs = merged, {}, {}
        for key, (challenge, best, log) in list(self._new_ghosts.items()):
            try:
                if self.of(challenge) == best:  # Another window may have done better since.
                    write_whole(_ghost_file(key), log)
            except OSError as error:
                return f"The ghost of a new best is not saved: {reason(error)}"
            del self._new_ghosts[key]
        return None

    def of(self, challenge: Challenge) -> Best | None:
        old = self._stored.challenges.get(_key(challenge))
        _, new = self._new_bests.get(_key(challenge), (challenge, None))
        return new if new and (old is None or challenge.goal.beats(new.score, old.score)) else old

    def earlier(self, challenge: Challenge) -> tuple[Best, Goal | None] | None:
        """Return the latest best under rules that the challenge no longer has, and that goal if its ghost holds it."""
        ours = _key(challenge)
        namesakes = [key for key in self._stored.challenges if key.rpartition(", ")[0] == ours.rpartition(", ")[0]]
        if not (keys := [key for key in namesakes if key != ours]):
            return None
        key = max(reversed(keys), key=lambda each: self._stored.challenges[each].date)
        return self._stored.challenges[key], _goal_of(_ghost_file(key))

    def earlier_words(self, challenge: Challenge) -> str:
        if not (found := self.earlier(challenge)):
            return ""
        best, goal = found
        if goal is None:
            return f"old rules: {best.score:g}"
        return f"old rules: {goal.scored.text(best.score)} {goal.medal_for(best.score) or ''}".strip()

    def offer(self, challenge: Challenge, best: Best, log: Path | None, track: Track) -> bool:
        """Keep a drive if it is the best so far, and tell whether it is."""
        self._refresh()
        if (old := self.of(challenge)) and not challenge.goal.beats(best.score, old.score):
            return False
        key = _key(challenge)
        self._new_bests[key], self._ghosts[key] = (challenge, best), track
        if log:
            with suppress(OSError):  # The card already says what is wrong with a log.
                self._new_ghosts[key] = challenge, best, gzip.compress(log.read_bytes(), 1)
        self.save()
        return True

    def ghost(self, challenge: Challenge) -> Track | None:
        """Return the best drive. It is a copy of its log, so it outlives a tidying of the logs."""
        key, best = _key(challenge), self.of(challenge)
        if best and key not in self._ghosts:
            with suppress(InputError):
                log = read_log(_ghost_file(key))
                if log.result.score == best.score:
                    self._ghosts[key] = Track(log.settings, log.frames)
        return self._ghosts.get(key)

    def runs(self, table: str) -> list[Best]:
        runs = self._stored.runs.get(table, []) + self._new_runs.get(table, [])
        return sorted(runs, key=lambda run: -run.score)[:RUNS_KEPT]

    def offer_run(self, table: str, run: Best) -> int | None:
        """Keep an endless run if it is among the best, and return its place, from 1."""
        self._refresh()
        place = sum(each.score >= run.score for each in self.runs(table))
        if place >= RUNS_KEPT:
            return None
        self._new_runs.setdefault(table, []).append(run)
        self.save()
        return place + 1
