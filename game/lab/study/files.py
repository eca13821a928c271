"""Version 1 of what a study stores besides its logs. docs/studies.md describes the files.

Release 0.1 stored no choices, no times of answers and none of the game's own briefs.
"""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import msgspec

from game.lab.study.choices import StudyChoices
from game.stored import Versioned, read_stored

STUDY_FILE, PARTICIPANT_FILE = "study.json", "participant.json"

_UNTIL_0_3 = {"layout": "panels", "presentation": 1, "ending": 0}
_BRIEFS_OF_0_1 = {
    "aggressive": "Speed up. Do not let C in ahead of you.",
    "hesitant": "Speed up, back off, change your mind.",
    "conservative": "Slow down, and let C in ahead of you.",
    "free": "Drive as you like. Try to trouble C.",
}


class StudyFile(Versioned, kw_only=True):
    id: str  # random, so that two studies of the same name stay apart in a report
    protocol: dict[str, Any]
    settings: dict[str, Any]  # in full, for each scenario
    plugins: dict[str, str] = msgspec.field(default_factory=dict)  # the SHA-256 of each plug-in's file
    choices: StudyChoices | None = None


class Answer(msgspec.Struct, frozen=True, kw_only=True):
    value: int
    answered: str | None = None  # when it was confirmed, as ISO 8601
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
    pair: tuple[str, str] | None = None  # the two people's IDs, if it is a pair's. Its own ID is then "A+B".


def read_study(path: Path) -> StudyFile:
    """Return a study whose protocol has all the keys that its release lacked, as its participants met them."""
    stored = read_stored(path, StudyFile)
    stored.protocol = _UNTIL_0_3 | stored.protocol
    return stored


def unstored_briefs(roles: Iterable[str]) -> dict[str, str]:
    """Return what was shown for each role to which a stored protocol gives no brief."""
    return {role: _BRIEFS_OF_0_1[role] for role in roles}
