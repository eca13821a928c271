"""A participant's place in a study's folder. Their progress is read from their logs, so no crash can put it out."""

import re
import secrets
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from hashlib import sha256
from pathlib import Path

from filelock import FileLock, Timeout

from game.errors import InputError, shown
from game.lab.study.design import Design, Step
from game.lab.study.files import PARTICIPANT_FILE, STUDY_FILE, ParticipantFile, Rating, StudyFile, read_file, write_file
from game.lab.study.protocol import Protocol, Question
from game.records.format import StudyStep
from game.records.listing import list_logs
from game.records.rounds import RoundSpec
from game.records.writer import check_folder
from game.settings.loading import settings_from_tree
from game.settings.schema import as_tree, build, differences

_WINDOWS_DEVICES = re.compile(r"con|prn|aux|nul|(com|lpt)\d", re.IGNORECASE)


def checked_id(text: str) -> str:
    """Return an ID that is safe as a folder's name on any system."""
    name = unicodedata.normalize("NFC", text)
    if not re.fullmatch(r"\w[\w-]{0,39}", name) or _WINDOWS_DEVICES.fullmatch(name):
        raise InputError(f"--participant: {shown(text)} cannot be an ID; use up to 40 letters, digits, - and _")
    return name


class Participant:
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

    def spec(self, step: Step) -> RoundSpec:
        design, record, (role, controller, scenario) = self.design, self.record, step.condition
        place = StudyStep(
            name=design.protocol.name,
            study_id=record.study_id,
            participant=record.participant,
            step=step.number,
            block=step.block,
            repeat=step.repeat,
            practice=not step.block,
        )
        settings = design.settings[scenario]
        return RoundSpec(settings, step.seed, design.controllers[controller], None, role, out=self.folder, study=place)

    def unanswered(self, step: Step) -> list[Question]:
        """Return the questions that are still due after a round."""
        protocol = self.design.protocol
        due = ("round", "block") if step.repeat == protocol.repeats else ("round",)
        answered = {rating.question for rating in self.record.ratings if rating.step == step.number}
        asked = [each for after in due for each in protocol.questions if each.after == after and step.block]
        return [question for question in asked if question.name not in answered]

    def rate(self, step: Step, question: Question, value: int) -> None:
        self.record.ratings.append(
            Rating(
                step=step.number,
                block=step.block,
                after=question.after,
                question=question.name,
                text=question.text,
                low=question.low,
                high=question.high,
                value=value,
            )
        )
        write_file(self.folder / PARTICIPANT_FILE, self.record)


@contextmanager
def enrolled(design: Design, folder: Path, name: str, *, scripted: bool) -> Iterator[Participant]:
    """Enrol a participant, or find one again. Pilots have a study of their own, and take no person's place."""
    folder = folder / "pilot" if scripted else folder
    check_folder(folder)
    with FileLock(folder / ".lock"):
        study_id = _same_study(design, folder / STUDY_FILE)
        record = _record(design, folder / "participants", name, study_id, scripted)
    own = folder / "participants" / name
    try:
        with FileLock(own / ".lock", timeout=0):
            yield Participant(design, own, record)
    except Timeout:
        raise InputError(f"participant {shown(name)} is already running in another window") from None


def _comparable(protocol: Protocol, design: Design) -> Protocol:
    """Return a protocol as it is in force, whichever files and flags it came from."""
    conditions = replace(protocol.conditions, controllers=tuple(design.controllers), scenarios=tuple(design.settings))
    return replace(protocol, conditions=conditions, config=(), settings={})


def _fingerprint(source: Path) -> str:
    return sha256(b"\n".join(source.read_bytes().splitlines())).hexdigest()


def _same_study(design: Design, path: Path) -> str:
    protocol = as_tree(_comparable(design.protocol, design))
    settings = {name: as_tree(each) for name, each in design.settings.items()}
    plugins = {label: _fingerprint(each.source) for label, each in design.controllers.items() if each.source}
    if not path.exists():
        if any(path.parent.glob(f"participants/*/{PARTICIPANT_FILE}")):
            raise InputError(f"{path} is missing, though the study has participants; restore it")
        write_file(path, StudyFile(id=secrets.token_hex(8), protocol=protocol, settings=settings, plugins=plugins))
    stored = read_file(path, StudyFile)
    # Built anew, so that keys added by a later release take their defaults and are no change.
    changes = differences(as_tree(build(Protocol, stored.protocol, str(path))), protocol)
    for name, tree in stored.settings.items():
        if name in settings:
            changes += differences(as_tree(settings_from_tree(tree, str(path))), settings[name])
    changes += [
        f"the code of {label} was edited"
        for label in plugins
        if stored.plugins.get(label, plugins[label]) != plugins[label]
    ]
    if changes := list(dict.fromkeys(changes)):
        more = f"; and {len(changes) - 4} more" if len(changes) > 4 else ""
        raise InputError(
            f"the protocol has changed since the study in {path.parent} began: {'; '.join(changes[:4])}{more}. "
            "Change it back, or start a new study with --out"
        )
    return stored.id


def _record(design: Design, folder: Path, name: str, study_id: str, scripted: bool) -> ParticipantFile:
    records = []
    for path in sorted(folder.glob(f"*/{PARTICIPANT_FILE}")):
        records.append(record := read_file(path, ParticipantFile))
        if unicodedata.normalize("NFC", path.parent.name) != record.participant:
            raise InputError(
                f"{path.parent} holds participant {shown(record.participant)}; rename it back, or move it away"
            )
    for record in records:
        if record.participant == name:
            return record
        if record.participant.casefold() == name.casefold():
            raise InputError(f"--participant: {shown(name)} differs from {shown(record.participant)} only by case")
    if any((folder / name).glob("*.jsonl*")):
        raise InputError(f"{folder / name} holds logs, but its {PARTICIPANT_FILE} is missing; restore it")
    number = max((record.enrolment for record in records), default=0) + 1
    blocks = [condition._asdict() for condition in design.blocks(number)]
    record = ParticipantFile(study_id=study_id, participant=name, enrolment=number, scripted=scripted, blocks=blocks)
    write_file(folder / name / PARTICIPANT_FILE, record)
    return record
