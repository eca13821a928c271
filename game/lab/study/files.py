"""Version 1 of what a study stores besides its logs. docs/studies.md describes the files."""

from pathlib import Path
from typing import Any, TypeVar

import msgspec

from game.errors import InputError, reason
from game.places import write_whole

VERSION = 1
STUDY_FILE, PARTICIPANT_FILE = "study.json", "participant.json"

_MAX_BYTES = 20_000_000


class _Versioned(msgspec.Struct, kw_only=True):
    version: int = VERSION


class StudyFile(_Versioned, kw_only=True):
    id: str  # random, so that two studies of the same name stay apart in a report
    protocol: dict[str, Any]
    settings: dict[str, Any]  # in full, for each scenario
    plugins: dict[str, str] = {}  # the SHA-256 of each plug-in's file


class Rating(msgspec.Struct, frozen=True, kw_only=True):
    step: int  # the round after which it was asked
    block: int
    after: str  # "round" or "block"
    question: str
    text: str
    low: int
    high: int
    value: int


class ParticipantFile(_Versioned, kw_only=True):
    study_id: str
    participant: str
    enrolment: int  # from 1
    scripted: bool
    blocks: list[dict[str, str]]  # in this participant's order
    ratings: list[Rating] = []


T = TypeVar("T", bound=_Versioned)


def read_file(path: Path, kind: type[T]) -> T:
    try:
        with path.open("rb") as file:
            data = file.read(_MAX_BYTES).removeprefix(b"\xef\xbb\xbf")
        version = msgspec.json.decode(data, type=_Versioned).version
        stored = None if version > VERSION else msgspec.json.decode(data, type=kind)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {reason(error)}") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: damaged: {error}") from None
    if stored is None:
        raise InputError(f"{path}: format version {version} is newer than {VERSION}; upgrade safemerge to read it")
    return stored


def write_file(path: Path, value: StudyFile | ParticipantFile) -> None:
    try:
        write_whole(path, msgspec.json.format(msgspec.json.encode(value)) + b"\n")
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {reason(error)}") from None
