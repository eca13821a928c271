"""The commands that open the window: the menu, play, replay and devices."""

from argparse import Namespace
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from game.cli.options import note, settings_from, spec_from
from game.columns import aligned
from game.errors import InputError, one_line
from game.places import logs_folder
from game.play.challenges import Challenge
from game.records.listing import COLUMNS, list_logs, read_entry
from game.records.reader import read_log
from game.records.rounds import RoundSpec
from game.records.wording import one_liner
from game.records.writer import check_folder
from game.settings.model import Settings
from game.ui.app import App
from game.ui.challenging import with_challenge
from game.ui.cruising import run_progress
from game.ui.input.devices import Devices
from game.ui.preferences import Preferences
from game.ui.screens.drive import Driven, DriveScreen, Rules
from game.ui.screens.replay import ReplayScreen
from game.ui.session import Session
from game.ui.window import NoDisplayError, connect


def run_window(app: App, begin: Callable[[], object]) -> int:
    """Return the exit status, once the window has closed."""
    app.run(begin)
    for error in dict.fromkeys(app.errors):
        note(error)
    return int(bool(app.errors))


def app_for(args: Namespace, fixed: Preferences | None = None) -> App:
    app = App(fixed)
    app.preferences.view = args.view or app.preferences.view
    return app


def session_for(args: Namespace, spec: RoundSpec) -> Session:
    def settings_with(scenario: str | None, base: Settings | None) -> Settings:
        return settings_from(Namespace(**vars(args) | {"scenario": scenario or args.scenario}), base)

    named = spec.controller if args.controller else None
    return Session(app_for(args), spec, args.out or logs_folder(), args.seed, named, settings_with)


def warn_if_unrecorded(args: Namespace, app: App) -> None:
    try:
        check_folder(args.out or logs_folder())
    except InputError as error:
        note(str(error))
        app.toast(str(error))


def menu(args: Namespace) -> int:
    try:
        return play(args)
    except NoDisplayError as error:
        from game.cli.batches import simulate

        note(f"{error}, so a scripted driver plays one round instead")
        return simulate(Namespace(**vars(args) | {"driver": "hesitant", "runs": 1, "out": args.out or logs_folder()}))


def play(args: Namespace) -> int:
    spec = spec_from(args, args.driver)
    if spec.driver:
        return play_scripted(args, replace(spec, out=args.out or logs_folder()))
    session = session_for(args, spec)
    warn_if_unrecorded(args, session.app)
    endless = spec.settings.scenario.endless
    if args.role:
        return run_window(session.app, session.highway.drive if endless else session.drive)
    session.recall(scenario=args.scenario is None)
    return run_window(session.app, session.highway.show if endless else session.menu)


def play_scripted(args: Namespace, spec: RoundSpec, challenge: Challenge | None = None) -> int:
    app = app_for(args, Preferences())
    finished: list[Driven] = []

    def done(driven: Driven) -> None:
        finished.append(driven)
        app.quit()

    rules = Rules(done, app.quit, "quit")
    if challenge:
        rules = with_challenge(rules, challenge)
    elif spec.settings.scenario.endless:
        rules = replace(rules, progress=partial(run_progress, 0.0))
    status = run_window(app, lambda: app.show(DriveScreen(app, spec, rules)))
    for driven in finished:
        if driven.result:
            print(one_line(one_liner(driven.result) + (f" Log: {driven.log}" if driven.log else "")))
    return status


def replay(args: Namespace) -> int:
    target: Path = args.log or args.out or logs_folder()
    single = args.log and not target.is_dir()
    log = read_log(target) if single else None
    if log and not args.list:
        session = session_for(args, spec_from(args, None))
        app = session.app
        return run_window(
            app, lambda: app.show(ReplayScreen(app, log, app.quit, session.take_over, None, session.merge_against))
        )
    entries = [read_entry(target)] if single else list_logs(target)
    if entries:
        print(
            aligned([(*COLUMNS, "log"), *((*entry.cells(), one_line(str(entry.path))) for entry in entries)]),
            flush=True,
        )
    else:
        note(f"there are no logs in {target}")
    if args.list or not entries:
        return 0
    try:
        session = session_for(args, spec_from(args, None))
    except NoDisplayError:
        return 0
    return run_window(session.app, lambda: session.library(target, session.app.quit))


def devices(args: Namespace) -> int:
    if not args.list:
        try:
            connect()
        except NoDisplayError as error:
            note(f"{error}, so the devices are only listed")
        else:
            session = session_for(args, spec_from(args, None))
            return run_window(session.app, lambda: session.devices(session.app.quit))
    print("keyboard")
    for pad in Devices({}).pads.values():
        print(f"{pad.name}: {pad.axes} axes, {pad.buttons} buttons, {pad.status}")
    return 0
