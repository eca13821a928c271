"""The commands of a human study: study and report."""

import re
from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from game.cli.options import note, settings_from
from game.errors import InputError, PluginError, shown
from game.lab.study.design import Design
from game.lab.study.enrolment import Participant, checked_id, enrolled
from game.lab.study.pilot import pilot
from game.lab.study.protocol import Protocol, load_protocol
from game.lab.workers import Workers
from game.places import CONFIGS, studies_folder
from game.records.drivers import find_driver
from game.settings.loading import SCENARIOS, find, load_settings
from game.settings.model import Settings
from game.settings.schema import build
from game.sim.catalog import CONTROLLERS, NamedController, find_controller


def _controllers(protocol: Protocol, args: Namespace) -> dict[str, NamedController]:
    """A protocol is data, like a log: a plug-in that it names is run only if the command line names it too."""
    given: dict[str, NamedController] = {}
    for each in map(find_controller, args.plugins or filter(None, [args.controller])):
        if given.setdefault(each.label, each) is not each:
            raise InputError(f"--controller: two are called {shown(each.label)}, which logs could not tell apart")
    wanted = [name.replace("\\", "/").rpartition("/")[2] for name in protocol.conditions.controllers]
    if not wanted:
        return given or {(default := find_controller()).label: default}
    for label in given:
        if label not in wanted:
            raise InputError(f"--controller: the protocol names its own controllers, and {shown(label)} is not one")
    for label in wanted:
        if label not in CONTROLLERS and label not in given:
            raise InputError(
                f"the protocol names the plug-in {shown(label)}; to run it, add --controller FILE.py:Class"
            )
    return {label: given.get(label) or find_controller(label) for label in wanted}


def _settings(protocol: Protocol, path: Path, args: Namespace) -> dict[str, Settings]:
    """The flags lie over the protocol. Files that it names are found beside it."""
    base = load_settings([find(name, CONFIGS, "config", path.parent) for name in protocol.config])
    base = load_settings(base=build(Settings, protocol.settings, f"{path}: settings", base))
    if protocol.conditions.scenarios and args.scenario:
        raise InputError("--scenario: the protocol names its own scenarios")
    found: dict[str, Settings] = {}
    for name in protocol.conditions.scenarios or [None]:
        file = name and find(name, SCENARIOS, "scenario", path.parent)
        scenario = name if file and file.parent == SCENARIOS else file
        settings = settings_from(Namespace(**vars(args) | {"scenario": scenario or args.scenario}), base)
        if settings.scenario.name in found:
            raise InputError(f"{path}: conditions.scenarios: two are called {shown(settings.scenario.name)}")
        found[settings.scenario.name] = settings
    return found


def study(args: Namespace) -> int:
    name = checked_id(args.participant)
    protocol, path = load_protocol(args.protocol)
    protocol = protocol if args.seed is None else replace(protocol, seed=args.seed)
    design = Design(protocol, _controllers(protocol, args), _settings(protocol, path, args))
    folder = args.out or studies_folder() / re.sub(r"[^\w-]", "-", protocol.name)[:60]
    if args.driver is None:
        return _with_a_person(design, folder, name, path.parent)
    driver = None if args.driver == "role" else find_driver(args.driver)
    with enrolled(design, folder, name, scripted=True) as participant:
        if not participant.remaining():
            note(f"the pilot {name} had already finished, so nothing was driven; use another ID")
        for run in pilot(participant, driver):
            if failure := run.result.error or run.problem:
                raise PluginError(failure)
        _print_progress(participant)
    return 0


def _with_a_person(design: Design, folder: Path, name: str, beside: Path) -> int:
    from game.cli.playing import run_window
    from game.lab.study.sitting import Sitting
    from game.ui import fonts
    from game.ui.app import App
    from game.ui.input.keyboard import SCHEMES
    from game.ui.preferences import Preferences
    from game.ui.window import connect

    connect()  # With no display nobody must take a place in the Latin square.
    protocol = design.protocol
    if protocol.font:
        fonts.use(beside / protocol.font)
    if missing := fonts.lacking(protocol.all_text()):
        note(f"the font has no {shown(missing)}, which will show as boxes; name another under `font` in the protocol")
    with enrolled(design, folder, name, scripted=False) as participant:
        app = App(
            Preferences(keys=SCHEMES[design.protocol.keys], muted=not design.protocol.sound), sound_is_optional=False
        )
        status = run_window(app, Sitting(app, participant).advance)
        _print_progress(participant)
    return status


def _print_progress(participant: Participant) -> None:
    (done, total), record = participant.progress, participant.record
    who = f"{'Scripted pilot' if record.scripted else 'Participant'} {record.participant}"
    resume = "" if done == total else " The same command resumes."
    print(f"{who}: {done} of {total} rounds done.{resume} Logs: {participant.folder}")


def report(args: Namespace) -> int:
    from game.lab.report import write_report

    files, digests = write_report(args.paths, args.out, Workers(args.jobs))
    if digests.unreadable:
        note(f"{len(digests.unreadable)} of the logs could not be read; the report lists them")
    for problem in digests.problems:
        note(problem)
    print(*files, sep="\n")
    return 0
