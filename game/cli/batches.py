"""The commands that drive with no window: simulate, stress and reproduce."""

import json
from argparse import Namespace
from dataclasses import replace

from game.cli.options import note, spec_from
from game.columns import aligned
from game.drivers.hostile import HOSTILE
from game.errors import InputError, PluginError, one_line
from game.lab.batch import Run, run_batch
from game.lab.stress import Stress
from game.lab.workers import Workers
from game.places import logs_folder
from game.progress import print_result
from game.records.drivers import find_driver
from game.records.table_one import HEADINGS, row_of
from game.records.wording import one_liner
from game.records.writer import check_folder
from game.settings.loading import default_settings, load_settings


def in_words(run: Run) -> str:
    who = f"{run.driver} against {run.controller}" if run.driver else run.controller
    words = f"seed {run.seed}, {who}: {one_liner(run.result)}"
    return one_line(words + (f" Log: {run.log}" if run.log else ""))


def reported(run: Run, line: str) -> int:
    """Print a round's line, and return the exit status that it calls for. A plug-in's failure ends the batch."""
    print_result(line)
    if run.result.error:
        raise PluginError(run.result.error)
    if run.problem:
        note(run.problem)
    return int(bool(run.problem))


def simulate(args: Namespace) -> int:
    first = spec_from(args, args.driver)
    specs = (replace(first, seed=first.seed + index) for index in range(args.runs))
    results, status = [], 0
    for run in run_batch(specs, args.runs, Workers(args.jobs, args.dask)):
        status |= reported(run, json.dumps(run.as_json()) if args.json else in_words(run))
        if not args.json:
            results.append(run.result)
    if len(results) > 1:
        print("\n" + aligned([HEADINGS, row_of(results).cells()]))
    return status


def stress(args: Namespace) -> int:
    first = spec_from(args, args.driver)
    if args.scenario is None and first.settings.scenario == default_settings().scenario:
        first = replace(first, settings=load_settings(scenario="random", base=first.settings))
    folder = args.out or logs_folder() / "stress"
    if args.keep:
        check_folder(folder)
    drivers = [first.driver] if first.driver else [find_driver(name) for name in HOSTILE]
    test = Stress(replace(first, out=None), drivers, args.keep)
    try:
        test.run(args.runs, Workers(args.jobs, args.dask))
    except KeyboardInterrupt:
        for family in test.families:
            family.worst.clear()
        _print_stress(test, first.controller.label, as_json=args.json)
        raise
    test.save_worst(folder)
    _print_stress(test, first.controller.label, as_json=args.json)
    problems = {run.problem for family in test.families for run in family.worst if run.problem}
    for problem in problems:
        note(problem)
    if test.error:
        raise PluginError(test.error)
    return int(bool(problems))


def _print_stress(test: Stress, controller: str, *, as_json: bool) -> None:
    if as_json:
        for family in test.families:
            print(json.dumps(family.as_json(controller)))
        return
    print(f"{controller}: rounds in which each thing happened, with the 95% interval of their share\n")
    print(test.table())
    if worst := [in_words(run) for family in test.families for run in family.worst]:
        print("\nThe worst rounds, for `safemerge replay`:", *worst, sep="\n")


def reproduce(args: Namespace) -> int:
    from game.lab.reproduction import reproduce_paper

    if not args.out:
        raise InputError("reproduce needs --out DIR, the folder for its results")
    first = spec_from(args, None)
    if len(first.settings.scenario.starts()) < 4 or first.settings.scenario.endless:
        raise InputError("reproduce needs the paper's four cars, and this scenario lacks one")
    print(reproduce_paper(replace(first, out=None), args.runs, Workers(args.jobs), args.out))
    return 0
