"""The commands simulate and play, with --traffic."""

import json
from argparse import Namespace
from dataclasses import replace

from game.cli.batches import reported
from game.cli.options import hints_from, note, note_driver, settings_from
from game.drivers.recordings.recording import Recording
from game.drivers.recordings.traffic import read_traffic
from game.errors import InputError, one_line, shown
from game.lab.recorded.casting import cast_for, find_traffic, with_player
from game.lab.recorded.comparison import Comparison, cell, compare_all, summary
from game.lab.recorded.staging import stage
from game.lab.workers import Workers
from game.places import logs_folder
from game.records.drivers import find_driver
from game.records.rounds import RoundSpec, role_of
from game.records.wording import one_liner
from game.records.writer import check_folder
from game.sim.catalog import find_controller


def _prepared(args: Namespace) -> tuple[RoundSpec, str, Recording]:
    """Return what all rounds share, the file's name, and its traffic. The flags are checked before the slow read."""
    if args.scenario:
        raise InputError("--traffic gives the road and the start, so it cannot go with --scenario")
    spec = RoundSpec(settings_from(args), args.seed or 0, find_controller(args.controller), out=args.out)
    if args.out:
        check_folder(args.out)
    path = find_traffic(args.traffic)
    recording = read_traffic(path, hints_from(args))
    note(f"{one_line(path.name)}: {recording.reading}")
    return spec, path.name, recording


def simulate(args: Namespace) -> int:
    if args.driver or args.runs != 1:
        raise InputError("--traffic runs one round for each real lane change, with no H: leave out --driver and --runs")
    spec, label, recording = _prepared(args)
    if not (changes := recording.lane_changes):
        whose = "it has" if args.car is None else f"car {shown(args.car)} makes"
        raise InputError(f"{one_line(label)}: {whose} no real lane change, with 2 s in each of two neighbouring lanes")
    rounds = (
        stage(replace(spec, seed=spec.seed + index), label, cast_for(change)) for index, change in enumerate(changes)
    )
    comparisons, status = [], 0
    for each in compare_all(rounds, len(changes), Workers(args.jobs, args.dask)):
        status |= reported(each.run, json.dumps({"traffic": label} | each.as_json()) if args.json else _in_words(each))
        comparisons.append(each)
    if not args.json:
        print("\n" + summary(comparisons))
    return status


def _in_words(comparison: Comparison) -> str:
    car, start, run, ours, real = comparison
    names = (("time", "s"), ("closest gap", "m"), ("imposed braking", "m/s²"))
    pairs = zip(names, ours, real, strict=True)
    beside = ", ".join(f"{name} {cell(own)} / {cell(theirs)} {unit}" for (name, unit), own, theirs in pairs)
    log = f" Log: {run.log}" if run.log else ""
    return one_line(f"car {car} from {start:g} s, {run.controller}: {one_liner(run.result)} C / real: {beside}.{log}")


def play(args: Namespace) -> int:
    if args.car is None:
        raise InputError("play --traffic needs --car ID, the car whose place you take")
    driver = find_driver(args.driver) if args.driver else None
    spec, label, recording = _prepared(args)
    assert recording.car
    role = args.role or (role_of(driver) if driver else "free")
    spec, cast = with_player(replace(spec, driver=driver, role=role), label, *recording.car)
    note(one_line(f"from {cast.start:g} s, H is in the place of car {args.car}, and C in that of car {cast.merger.id}"))
    if driver:
        note_driver(driver, spec.settings)
    return _drive(args, replace(spec, out=args.out or logs_folder()))


def _drive(args: Namespace, spec: RoundSpec) -> int:
    """Open the window with no menu, whose scenarios would not fit this traffic."""
    from game.cli.playing import app_for, run_window
    from game.ui.screen import BACK, Command
    from game.ui.screens.drive import Driven, DriveScreen, Rules
    from game.ui.screens.result import ResultScreen

    app = app_for(args)

    def drive(*, quick: bool = True) -> None:
        rules = Rules(done, app.quit, "quit", drive, quick=quick)
        app.show(DriveScreen(app, replace(spec, device=app.devices.latest), rules))

    def done(driven: Driven) -> None:
        if driven.result:
            print(one_line(one_liner(driven.result) + (f" Log: {driven.log}" if driven.log else "")))
        if spec.driver:
            app.quit()
        else:
            app.show(ResultScreen(app, driven, drive, None, Command("quit", BACK, app.quit)))

    return run_window(app, lambda: drive(quick=False))
