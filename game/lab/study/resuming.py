"""A study runs to its end on what it began with. Only a change that its owner made is a change of protocol."""

import secrets
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from hashlib import sha256
from pathlib import Path

from controllers import guard
from game.errors import InputError
from game.lab.study.choices import differences_at, edited_keys
from game.lab.study.design import Design
from game.lab.study.files import PARTICIPANT_FILE, STUDY_FILE, StudyFile, read_study, unstored_briefs
from game.lab.study.protocol import Protocol
from game.lab.study.request import Request
from game.records.listing import list_logs
from game.records.revisions import guards_cavs, guards_human
from game.settings.loading import settings_from_tree
from game.settings.model import Settings
from game.settings.schema import as_tree, build, differences
from game.sim.catalog import revision_of
from game.stored import write_stored

_MOST_NAMED = 4  # differences in one message


def design_in_force(request: Request, folder: Path) -> tuple[Design, list[str]]:
    """Return the design of the study in a folder, or of a new one, and what its owner should know. Writes nothing."""
    path = folder / STUDY_FILE
    if not path.exists():
        return request.design(), []
    stored = read_study(path)
    protocol, settings = _rebuilt(stored, path)
    _refuse(_owners_changes(request, stored, protocol, settings), folder)
    design = Design(protocol, request.controllers_for(protocol), settings, request.choices())
    return design, [*_drift(request, design), *_revisions(design, folder)]


def keep_design(design: Design, folder: Path) -> str:
    """Store a new study's design, or check an old one's, and return its ID. The caller holds the folder's lock."""
    path = folder / STUDY_FILE
    plugins = {label: _fingerprint(each.source) for label, each in design.controllers.items() if each.source}
    stored = read_study(path) if path.exists() else None
    if stored:
        protocol, settings = _rebuilt(stored, path)
        changes = _differences(protocol, settings, design)  # Another window may have begun it a moment ago.
        edited = [label for label in plugins if stored.plugins.get(label, plugins[label]) != plugins[label]]
        _refuse(changes + [f"the code of {label} was edited" for label in edited], folder)
    elif any(folder.glob(f"participants/*/{PARTICIPANT_FILE}")):
        raise InputError(f"{path} is missing, though the study has participants; restore it")
    kept = StudyFile(
        id=stored.id if stored else secrets.token_hex(8),
        protocol=as_tree(design.protocol),
        settings={name: as_tree(each) for name, each in design.settings.items()},
        plugins=plugins,
        choices=design.choices,
    )
    if kept != stored:  # A setting that is newer than the study keeps, from now on, the value that it first ran with.
        write_stored(path, kept)
    return kept.id


def _rebuilt(stored: StudyFile, path: Path) -> tuple[Protocol, dict[str, Settings]]:
    settings = {name: settings_from_tree(tree, str(path)) for name, tree in stored.settings.items()}
    protocol = build(Protocol, stored.protocol, str(path))
    if not (settings and protocol.conditions.roles and protocol.conditions.controllers):
        raise InputError(f"{path}: damaged: it has no conditions")
    return replace(protocol, briefs=unstored_briefs(protocol.conditions.roles) | protocol.briefs), settings


def _owners_changes(
    request: Request, stored: StudyFile, protocol: Protocol, settings: dict[str, Settings]
) -> list[str]:
    then, now = stored.choices, request.choices()
    in_protocol = edited_keys(then.protocol if then else None, now.protocol, protocol)
    in_settings = {
        name: edited_keys(then.of_scenario(place) if then else None, now.of_scenario(place), each)
        for place, (name, each) in enumerate(settings.items())
    }
    if not (in_protocol or any(in_settings.values())):
        return []  # Today's defaults were not consulted, so it does not matter if they clash with the owner's values.
    today = request.design()
    changes = list(differences_at(in_protocol, as_tree(protocol), as_tree(today.protocol)))
    for name, keys in in_settings.items():
        if name in today.settings:
            changes += differences_at(keys, as_tree(settings[name]), as_tree(today.settings[name]))
    return changes


def _differences(protocol: Protocol, settings: dict[str, Settings], other: Design) -> list[str]:
    changes = differences(as_tree(protocol), as_tree(other.protocol))
    for name in settings:
        if name in other.settings:
            changes += differences(as_tree(settings[name]), as_tree(other.settings[name]))
    return changes


def _listed(changes: list[str]) -> str:
    changes = list(dict.fromkeys(changes))
    more = len(changes) - _MOST_NAMED
    return "; ".join(changes[:_MOST_NAMED]) + (f"; and {more} more" if more > 0 else "")


def _refuse(changes: list[str], folder: Path) -> None:
    if changes:
        raise InputError(
            f"the protocol has changed since the study in {folder} began: {_listed(changes)}. "
            "Change it back, or start a new study with --out"
        )


def _drift(request: Request, design: Design) -> Iterator[str]:
    with suppress(InputError):  # A new study could not begin so, which is no reason to stop this one.
        today, protocol = request.design(), design.protocol
        if not request.briefs:  # A pilot reads none.
            protocol = replace(protocol, briefs=today.protocol.briefs)
        if changes := _differences(protocol, design.settings, today):
            yield f"the study keeps the values that it began with, though a new one would differ: {_listed(changes)}"


def _revisions(design: Design, folder: Path) -> Iterator[str]:
    headers = [entry.header for entry in list_logs(folder / "participants") if entry.header]
    for label in design.controllers:
        now = revision_of(label)
        if others := sorted({each.revision for each in headers if each.controller == label} - {now}):
            yield (
                f"{label} is now at revision {now}, and this study has rounds against revision "
                f"{' and '.join(map(str, others))}; the report keeps them apart"
            )
    guarded = (
        each.guard
        for each in headers
        if any(guards_cavs(each, settings) or guards_human(settings) for settings in design.settings.values())
    )
    if others := sorted(set(guarded) - {guard.REVISION}):
        yield (
            f"the guard is now at revision {guard.REVISION}, and this study has rounds under revision "
            f"{' and '.join(map(str, others))}; the report keeps them apart"
        )


def _fingerprint(source: Path) -> str:
    return sha256(b"\n".join(source.read_bytes().splitlines())).hexdigest()
