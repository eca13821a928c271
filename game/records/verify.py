"""Runs a log's inputs again, and compares all that comes out with what was recorded."""

from collections.abc import Iterator
from math import inf
from typing import NamedTuple

import msgspec

from game.errors import InputError, shown
from game.records.reader import Log
from game.records.rounds import versions
from game.sim.catalog import CONTROLLERS, NamedController, check_solver, find_controller
from game.sim.episode import Episode

# Another machine's sin and cos, or another version of a library, may differ in the last digits.
_TOLERANCE_ELSEWHERE = 1e-6


class Verdict(NamedTuple):
    agrees: bool
    message: str


def controller_for(log: Log, named: NamedController | None) -> NamedController:
    """Return the controller that the user named, or else the log's if it is one of ours."""
    if named:
        return named
    if log.header.controller not in CONTROLLERS:
        raise InputError(
            f"{log.path.name} was driven by the plug-in {shown(log.header.controller)}, and a log never "
            "loads code; name it yourself with --controller FILE.py:Class"
        )
    return find_controller(log.header.controller)


def verify(log: Log, controller: NamedController | None = None) -> Verdict:
    settings = log.settings
    check_solver(settings)
    episode = Episode(settings, log.header.seed, controller_for(log, controller).build(settings.for_controller()))
    same_machine = log.header.versions == versions(settings.qp.solver)
    tolerance = 0.0 if same_machine else _TOLERANCE_ELSEWHERE
    elsewhere = "" if same_machine else " (recorded on another system or version)"

    largest, commands = 0.0, log.commands()
    for tick, recorded in enumerate(log.frames):
        where = f"tick {tick} (t = {recorded.t:g} s)"
        if episode.finished:
            return Verdict(False, f"differs at {where}: the round had already ended{elsewhere}")
        frame = episode.step(commands[tick - 1]) if tick else episode.frame
        # A plan stays in a log until the next one, so a plug-in that drops its plan would seem to differ.
        for name, size, words in _differences(recorded._replace(plan=frame.plan), frame, ""):
            if size > tolerance:
                return Verdict(False, f"differs at {where}: {name} {words}{elsewhere}")
            largest = max(largest, size)

    if log.complete and log.result.outcome != "interrupted":
        rerun = msgspec.structs.replace(episode.result(), devices=log.result.devices)
        for name, size, words in _differences(msgspec.to_builtins(log.result), msgspec.to_builtins(rerun), ""):
            if size > tolerance:
                return Verdict(False, f"differs in the summary: {name} {words}{elsewhere}")
    return Verdict(True, f"agrees: {len(commands)} ticks, largest difference {largest:g}{elsewhere}")


def _differences(recorded: object, rerun: object, name: str) -> Iterator[tuple[str, float, str]]:
    """Yield the name and size of each difference, and words for it."""
    if recorded == rerun:
        return
    if isinstance(recorded, tuple) and isinstance(rerun, tuple) and len(recorded) == len(rerun):
        keys = getattr(recorded, "_fields", range(len(recorded)))
        recorded, rerun = dict(zip(keys, recorded, strict=True)), dict(zip(keys, rerun, strict=True))
    if isinstance(recorded, dict) and isinstance(rerun, dict):
        for key in {**recorded, **rerun}:
            yield from _differences(recorded.get(key), rerun.get(key), f"{name}.{key}".lstrip("."))
    else:
        size = abs(recorded - rerun) if isinstance(recorded, float) and isinstance(rerun, float) else inf
        yield name, size, f"is {shown(recorded)} in the log and {shown(rerun)} when run again"
