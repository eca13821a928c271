"""`stress --search`: looks for a controller's worst cases, and saves them."""

import json
import os
import shlex
from argparse import Namespace
from collections import Counter
from pathlib import Path
from subprocess import list2cmdline
from typing import Any

from game.cli.options import note, spec_from
from game.columns import aligned
from game.errors import InputError, PluginError, one_line
from game.lab.search.goals import OTHERS_CONTACT, SOUGHT, Objective
from game.lab.search.optimiser import Search, Tried
from game.lab.search.saving import Saved, new_folder, save
from game.lab.workers import Workers
from game.places import logs_folder
from game.progress import with_progress
from game.records.rounds import RoundSpec
from game.records.wording import one_liner
from game.records.writer import check_folder

_GOALS = (*SOUGHT, OTHERS_CONTACT)


def stress(args: Namespace) -> int:
    if args.driver:
        raise InputError("--search tunes a lawful driver of its own; leave out --driver")
    first = spec_from(args, None)
    parent = args.out or logs_folder() / "stress"
    if args.keep:
        check_folder(parent)
    search = Search(first, args.runs, args.keep, Workers(args.jobs, args.dask))
    try:
        _run(search, args.runs)
    except KeyboardInterrupt:  # What was found so far is not lost.
        _report(search, first, parent, args)
        raise
    status = _report(search, first, parent, args)
    if search.error:
        raise PluginError(search.error)
    return status


def _run(search: Search, rounds: int) -> None:
    bar = iter(with_progress(range(rounds), rounds, "rounds"))
    next(bar)
    search.run(lambda: next(bar, None))


def _report(search: Search, first: RoundSpec, parent: Path, args: Namespace) -> int:
    finds = {goal: search.finds(goal) for goal in _GOALS}
    saved: dict[Objective, list[Saved]] = {goal: [] for goal in _GOALS}
    if args.keep and any(finds.values()):
        folder = new_folder(parent)
        for goal, found in finds.items():
            for rank, each in enumerate(found[: args.keep], 1):
                saved[goal].append(save(each.case, folder, f"{goal.name}-{rank}"))
    controller = str(args.controller or first.controller.label)
    rows = [_figures(goal, finds[goal], saved[goal], controller, len(search.tried)) for goal in _GOALS]
    print("\n".join(map(json.dumps, rows)) if args.json else _in_words(rows))
    problems = {each.run.problem for group in saved.values() for each in group if each.run.problem}
    for problem in problems:
        note(problem)
    return int(bool(problems))


def _figures(goal: Objective, finds: list[Tried], saved: list[Saved], controller: str, rounds: int) -> dict[str, Any]:
    """Return the object that --json prints for a goal."""
    return {
        "goal": goal.name,
        "controller": controller,
        "runs": rounds,
        "found": len(finds),
        "first_round": min((each.number for each in finds), default=None),
        "blame": Counter(each.trial.result.contact.blame for each in finds if each.trial.result.contact),
        "worst": [
            {
                "scenario": str(each.scenario),
                "command": _command(each, controller),
                "summary": one_liner(each.run.result),
                **each.run.as_json(),
                "driver": each.driver,
            }
            for each in saved
        ],
    }


def _command(saved: Saved, controller: str) -> str:
    words = ["safemerge", "simulate", "--controller", controller, "--seed", str(saved.run.seed)]
    words += ["--scenario", str(saved.scenario), *(["--driver", saved.driver] if saved.driver else [])]
    return list2cmdline(words) if os.name == "nt" else shlex.join(words)


def _in_words(rows: list[dict[str, Any]]) -> str:
    table = [["goal", "rounds that met it", "the first", "their contacts, by blame"]]
    for row in rows:
        blame = ", ".join(f"{party} {count}" for party, count in row["blame"].items())
        table.append([row["goal"], str(row["found"]), str(row["first_round"] or "-"), blame or "-"])
    lines = [one_line(f"{rows[0]['controller']}: {rows[0]['runs']} rounds against a lawful driver"), "", aligned(table)]
    for find in (find for row in rows for find in row["worst"]):
        lines += ["", f"{Path(find['scenario']).stem}: {find['summary']}"]
        lines += ["  " + one_line(f"Log: {find['log']}"), "  " + one_line(find["command"])]
    return "\n".join(lines)
