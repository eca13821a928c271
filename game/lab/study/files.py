"""Version 1 of what a study stores besides its logs. docs/studies.md describes the files."""

from typing import Any

import msgspec

from game.lab.study.choices import StudyChoices
from game.stored import Versioned

STUDY_FILE, PARTICIPANT_FILE = "study.json", "participant.json"


class StudyFile(Versioned, kw_only=True):
    id: str  # random, so that two studies of the same name stay apart in a report
    protocol: dict[str, Any]
    settings: dict[str, Any]  # in full, for each scenario
    plugins: dict[str, str] = msgspec.field(default_factory=dict)  # the SHA-256 of each plug-in's file
    choices: StudyChoices | None = None  # safemerge 0.1 kept none


class Answer(msgspec.Struct, frozen=True, kw_only=True):
    value: int
    answered: str | None = None  # when it was confirmed, as ISO 8601. safemerge 0.1 kept no times
    seconds: float | None = None  # [s] for which the question had then been on the screen


class Rating(Answer, frozen=True, kw_only=True):
    """The answer that counts, to one question after one round."""

    step: int  # the round after which it was asked
    block: int
    after: str  # "round" or "block"
    question: str
    text: str
    low: int
    high: int
    replaced: tuple[Answer, ...] = ()  # those that the participant went back on, oldest first
    seat: str | None = None  # In a pair, these say who answered: the car that they drove, and their ID.
    by: str | None = None


class ParticipantFile(Versioned, kw_only=True):
    study_id: str
    participant: str
    enrolment: int  # from 1
    scripted: bool
    blocks: list[dict[str, str]]  # in this participant's order
    ratings: list[Rating] = msgspec.field(default_factory=list)
