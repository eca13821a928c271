"""A participant's place in a study's folder. Their progress is read from their logs, so no crash can put it out."""

import re
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from itertools import product
from pathlib import Path

from filelock import FileLock, Timeout

from controllers.roles import HUMAN, MERGER
from game.errors import InputError, shown
from game.lab.study.design import Condition, Design, Step
from game.lab.study.files import PARTICIPANT_FILE, Answer, ParticipantFile, Rating
from game.lab.study.names import as_seen, is_name
from game.lab.study.protocol import Question
from game.lab.study.resuming import keep_design
from game.records.drivers import NamedDriver, find_driver
from game.records.format import StudyStep
from game.records.listing import list_logs
from game.records.rounds import RoundSpec
from game.records.writer import check_folder
from game.stored import read_stored, write_stored

_WINDOWS_DEVICES = re.compile(r"con|prn|aux|nul|(com|lpt)\d", re.IGNORECASE)


def checked_id(text: str, flag: str = "--participant") -> str:
    """Return an ID that is safe as a folder's name on any system."""
    name = unicodedata.normalize("NFC", text)
    if not is_name(name) or _WINDOWS_DEVICES.fullmatch(name):
        raise InputError(f"{flag}: {shown(text)} cannot be an ID; use up to 40 letters, digits, - and _")
    return name


def scripted_type(role: str) -> NamedDriver:
    return find_driver("steady" if role == "free" else role)


class Participant:
    """One person, or a pair, who go through a study as one."""

    def __init__(self, design: Design, folder: Path, record: ParticipantFile) -> None:
        self.design, self.folder, self.record = design, folder, record
        self.steps = design.steps(record.enrolment)
        self.done: set[int] = set()
        self.begun: set[int] = set()
        for entry in list_logs(folder):
            place = entry.header.study if entry.header else None
            if place and (place.study_id, place.participant) == (record.study_id, record.participant):
                self.begun.add(place.step)
                if entry.outcome != "interrupted":
                    self.done.add(place.step)

    @property
    def progress(self) -> tuple[int, int]:
        return len(self.done), len(self.steps)

    def remaining(self) -> list[Step]:
        return [step for step in self.steps if step.number not in self.done]

    def seats(self, step: Step) -> dict[str, str]:
        """Return who of a pair drives each car, in the order in which they answer. One person has none."""
        pair, in_c = self.record.pair, step.condition.in_c
        return {MERGER: pair[in_c], HUMAN: pair[1 - in_c]} if pair else {}

    def spec(self, step: Step) -> RoundSpec:
        design, record, (role, controller, scenario, view, _) = self.design, self.record, step.condition
        seats = self.seats(step)
        place = StudyStep(
            name=design.protocol.name,
            study_id=record.study_id,
            participant=record.participant,
            step=step.number,
            block=step.block,
            repeat=step.repeat,
            practice=not step.block,
            in_h=seats.get(HUMAN),
            in_c=seats.get(MERGER),
        )
        settings, named = design.settings[scenario], design.controllers[controller]
        driver = scripted_type(role) if design.protocol.as_ == "merger" else None
        return RoundSpec(settings, step.seed, named, driver, role, out=self.folder, study=place, view=view)

    def questions(self, step: Step) -> list[Question]:
        """Return the questions that follow a round, in their order."""
        protocol = self.design.protocol
        due = ("round", "block") if step.repeat == protocol.repeats else ("round",)
        return [each for after in due for each in protocol.questions if each.after == after and step.block]

    def rating(self, step: Step, question: Question, seat: str | None) -> Rating | None:
        wanted = step.number, question.name, seat
        return next((each for each in self.record.ratings if (each.step, each.question, each.seat) == wanted), None)

    def rate(self, step: Step, question: Question, seat: str | None, value: int, seconds: float) -> None:
        """Store an answer, in place of any earlier one. To confirm the earlier one is no new answer."""
        replaced: tuple[Answer, ...] = ()
        if old := self.rating(step, question, seat):
            if old.value == value:
                return
            replaced = (*old.replaced, Answer(value=old.value, answered=old.answered, seconds=old.seconds))
        new = Rating(
            step=step.number,
            block=step.block,
            after=question.after,
            question=question.name,
            text=question.text,
            low=question.low,
            high=question.high,
            value=value,
            answered=datetime.now().astimezone().isoformat(timespec="milliseconds"),
            seconds=round(seconds, 3),
            replaced=replaced,
            seat=seat,
            by=self.seats(step)[seat] if seat else None,
        )
        ratings = self.record.ratings
        self.record.ratings = [new if each is old else each for each in ratings] if old else [*ratings, new]
        write_stored(self.folder / PARTICIPANT_FILE, self.record)


@contextmanager
def enrolled(design: Design, folder: Path, *names: str, scripted: bool) -> Iterator[Participant]:
    """Enrol a participant or a pair, or find them again. A pair may then be named in either order."""
    check_folder(folder)
    with FileLock(folder / ".lock"):
        study_id = keep_design(design, folder)
        record = _record(design, folder / "participants", names, study_id, scripted)
    name = record.participant
    own = folder / "participants" / name
    try:
        with FileLock(own / ".lock", timeout=0):
            yield Participant(design, own, record)
    except Timeout:
        raise InputError(f"participant {shown(name)} is already running in another window") from None


def _record(design: Design, folder: Path, names: tuple[str, ...], study_id: str, scripted: bool) -> ParticipantFile:
    records = []
    for path in sorted(folder.glob(f"*/{PARTICIPANT_FILE}")):
        records.append(record := read_stored(path, ParticipantFile))
        if unicodedata.normalize("NFC", path.parent.name) != record.participant:
            raise InputError(
                f"{path.parent} holds participant {shown(record.participant)}; rename it back, or move it away"
            )
    for record in records:
        known = record.pair or (record.participant,)
        if set(known) == set(names):
            return record
        for name, other in product(names, known):
            if name == other:
                raise InputError(
                    f"{shown(name)} is already in the pair {shown(record.participant)}, and can be in no other"
                )
            if as_seen(other) == as_seen(name):
                how = "case" if other.casefold() == name.casefold() else "an invisible character"
                raise InputError(f"--participant: {shown(name)} differs from {shown(other)} only by {how}")
    name = "+".join(names)
    if any((folder / name).glob("*.jsonl*")):
        raise InputError(f"{folder / name} holds logs, but its {PARTICIPANT_FILE} is missing; restore it")
    number = max((record.enrolment for record in records), default=0) + 1
    blocks = [_stored(condition, names) for condition in design.blocks(number)]
    record = ParticipantFile(study_id=study_id, participant=name, enrolment=number, scripted=scripted, blocks=blocks)
    record.pair = (names[0], names[1]) if len(names) > 1 else None
    write_stored(folder / name / PARTICIPANT_FILE, record)
    return record


def _stored(condition: Condition, names: tuple[str, ...]) -> dict[str, str]:
    block = condition._asdict()
    in_c = names[block.pop("in_c")]
    return block | ({"in_C": in_c} if len(names) > 1 else {})
