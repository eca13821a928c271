"""The commands of a human study: study and report."""

import re
from argparse import Namespace
from collections.abc import Mapping
from pathlib import Path

from game.cli.options import driver_from, note, note_driver, overrides_from
from game.errors import InputError, PluginError, shown
from game.lab.study.design import Design
from game.lab.study.enrolment import Participant, checked_id, enrolled
from game.lab.study.names import as_seen, in_a_word
from game.lab.study.pilot import pilot
from game.lab.study.protocol import MERGER_ROLE, load_protocol
from game.lab.study.request import Request
from game.lab.study.resuming import design_in_force
from game.lab.workers import Workers
from game.places import studies_folder
from game.sim.catalog import NamedController, check_solver, find_controller


def _controllers(args: Namespace) -> dict[str, NamedController]:
    given: dict[str, NamedController] = {}
    for each in map(find_controller, args.plugins or filter(None, [args.controller])):
        if given.setdefault(each.label, each) is not each:
            raise InputError(f"--controller: two are called {shown(each.label)}, which logs could not tell apart")
    return given


def _request(args: Namespace, briefs: Mapping[str, str]) -> Request:
    protocol, path = load_protocol(args.protocol)
    overrides = overrides_from(args)
    return Request(protocol, path, _controllers(args), args.config or (), args.scenario, overrides, args.seed, briefs)


def _folder(args: Namespace, request: Request) -> Path:
    name = request.protocol.name[:60]
    begun = studies_folder() / re.sub(r"[^\w-]", "-", name)  # as a study begun by 0.2.0 has it, with no vowel signs
    whole = studies_folder() / "".join(each if in_a_word(each) else "-" for each in name)
    return args.out or (begun if begun.is_dir() and not whole.is_dir() else whole)


def _design(request: Request, folder: Path) -> tuple[Design, list[str]]:
    design, notes = design_in_force(request, folder)
    for settings in design.settings.values():
        check_solver(settings)
    return design, notes


def _names(args: Namespace, name: str, design: Design) -> tuple[str, ...]:
    """Return the participant's ID, and in a protocol for pairs the other's."""
    if design.protocol.as_ != "both":
        if args.other is not None:
            raise InputError("--with: this protocol is for one person; one for a pair has `as: both`")
        return (name,)
    if args.other is None and args.driver is None:
        raise InputError("this protocol is for a pair: name the second person with --with ID")
    other = f"{name}-2" if args.other is None else checked_id(args.other, "--with")
    if as_seen(other) == as_seen(name):
        raise InputError(f"--with: {shown(other)} is the first person's ID too")
    return name, other


def study(args: Namespace) -> int:
    name = checked_id(args.participant)
    return _with_a_person(args, name) if args.driver is None else _with_scripts(args, name)


def _with_scripts(args: Namespace, name: str) -> int:
    request = _request(args, {})
    folder = _folder(args, request) / "pilot"  # Pilots have a study of their own, and take no person's place.
    design, notes = _design(request, folder)
    driver = driver_from(args, None if args.driver == "role" else args.driver)
    if driver:
        note_driver(driver, next(iter(design.settings.values())))
    with enrolled(design, folder, *_names(args, name, design), scripted=True) as participant:
        _note_all(notes)
        if not participant.remaining():
            note(f"the pilot {name} had already finished, so nothing was driven; use another ID")
        for run in pilot(participant, driver):
            if failure := run.result.error or run.problem:
                raise PluginError(failure)
        _print_progress(participant)
    return 0


def _with_a_person(args: Namespace, name: str) -> int:
    from game.cli.playing import run_window
    from game.lab.study.sitting import Sitting
    from game.ui import fonts
    from game.ui.app import App
    from game.ui.drawing.picture import BRIEFS, MERGERS_BRIEF
    from game.ui.input.keyboard import SCHEMES
    from game.ui.preferences import Preferences
    from game.ui.window import connect

    driver_from(args, None)  # This refuses the flags for reading a recording.
    request = _request(args, BRIEFS | {MERGER_ROLE: MERGERS_BRIEF})
    folder = _folder(args, request)
    design, notes = _design(request, folder)
    names = _names(args, name, design)
    connect()  # With no display nobody must take a place in the Latin square.
    protocol = design.protocol
    if protocol.font:
        fonts.use(request.path.parent / protocol.font)
    if missing := fonts.lacking(protocol.all_text()):
        note(f"the font has no {shown(missing)}, which will show as boxes; name another under `font` in the protocol")
    with enrolled(design, folder, *names, scripted=False) as participant:
        _note_all(notes)
        app = App(
            Preferences(keys=SCHEMES[design.protocol.keys], muted=not design.protocol.sound), sound_is_optional=False
        )
        status = run_window(app, Sitting(app, participant).advance)
        _print_progress(participant)
    return status


def _note_all(notes: list[str]) -> None:
    for each in notes:
        note(each)


def _print_progress(participant: Participant) -> None:
    (done, total), record = participant.progress, participant.record
    who = f"{'Scripted pilot' if record.scripted else 'Pair' if record.pair else 'Participant'} {record.participant}"
    resume = "" if done == total else " The same command resumes."
    print(f"{who}: {done} of {total} rounds done.{resume} Logs: {participant.folder}")


def report(args: Namespace) -> int:
    from game.lab.report import write_report
    from game.lab.report.digest import Limits

    files, digests = write_report(args.paths, args.out, Workers(args.jobs), Limits(args.max_pauses, args.min_pace))
    if digests.unreadable:
        note(f"{len(digests.unreadable)} of the logs could not be read; the report lists them")
    _note_all(digests.problems)
    print(*files, sep="\n")
    return 0
