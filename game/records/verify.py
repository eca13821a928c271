"""Runs a log's inputs again, and compares all that comes out with what was recorded."""

from collections.abc import Iterator
from itertools import chain
from typing import Any, NamedTuple

import msgspec

from game.errors import InputError, shown
from game.play.episodes import episode_for
from game.play.goals import logged_goal
from game.records.audit import audit
from game.records.differences import Difference, differences, traffic_differences
from game.records.format import Header
from game.records.reader import Log
from game.records.rounds import versions
from game.sim import referee
from game.sim.catalog import CONTROLLERS, NamedController, check_solver, find_controller, revision_of
from game.sim.frame import Frame, Result

# Another machine's sin and cos, or another version of a library, may differ in the last digits.
_TOLERANCE_ELSEWHERE = 1e-6
_SINCE_THE_SECOND_REFEREE = ("min_b_traffic", "guard_time", "min_ttc", "peak_jerk", "imposed_braking")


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
    header, controller = log.header, controller_for(log, controller)
    same_machine = header.versions == versions(log.settings.qp.solver)
    tolerance = 0.0 if same_machine else _TOLERANCE_ELSEWHERE
    remark = "" if same_machine else " (recorded on another system or version)"
    if controller.label == header.controller and header.revision != revision_of(controller.label):
        found = audit(log)
        tolerance, remark = (
            _TOLERANCE_ELSEWHERE,
            (
                f". It was driven by revision {header.revision} of {header.controller}, and this is revision "
                f"{revision_of(controller.label)}, so the controller was not run again. Checked: H's motion from the "
                "inputs, the barriers from the states, the CAVs within their limits, and the summary from the ticks"
            ),
        )
    else:
        check_solver(log.settings)
        found = _rerun(log, controller)
    largest = 0.0
    for where, (name, size, words) in chain(found, _score_differences(log)):
        if size > tolerance:
            return Verdict(False, f"differs {where}: {name} {words}{remark}")
        largest = max(largest, size)
    if log.result.contact and header.referee != referee.REVISION:
        remark += f". Blame was not compared: it is from revision {header.referee} of the referee"
    if header.challenge and log.result.score is not None:
        remark += f". Its ticks give the score {log.result.score:g}, and {log.result.medal or 'no medal'}"
    return Verdict(True, f"agrees: {len(log.frames) - 1} ticks, largest difference {largest:g}{remark}")


def _score_differences(log: Log) -> Iterator[tuple[str, Difference]]:
    """A challenge's score comes from the log's own ticks and goal, so it needs no controller and no file."""
    result, challenge = log.result, log.header.challenge
    if challenge is not None:
        due = logged_goal(challenge, log.path.name).judged(log.settings, log.frames, result)
    else:
        due = msgspec.structs.replace(result, medal=None, score=None if result.distance is None else result.score)
    return (("in the summary", each) for each in differences(result, due))


def _rerun(log: Log, controller: NamedController) -> Iterator[tuple[str, Difference]]:
    settings, header, commands = log.settings, log.header, log.commands()
    episode = episode_for(settings, header.seed, controller, traffic=log.traffic(), role=header.role)
    for tick, recorded in enumerate(log.frames):
        where = f"at tick {tick} (t = {recorded.t:g} s)"
        if episode.finished:
            yield where, Difference("the round", float("inf"), "had already ended")
        if tick:
            # A round that was taken over from an earlier revision begins with that log's ticks, as they were.
            inherited = header.parent and header.parent.followed and tick <= header.parent.tick
            episode.step(commands[tick - 1], recorded if inherited else None)
        yield from ((where, each) for each in _frame_differences(header, recorded, episode.frame))
    if log.complete and log.result.outcome != "interrupted":
        rerun = msgspec.structs.replace(episode.result(), devices=log.result.devices)
        for each in differences(_comparable(header, log.result), _comparable(header, rerun)):
            yield "in the summary", each


def _frame_differences(header: Header, recorded: Frame, frame: Frame) -> Iterator[Difference]:
    # A plan stays in a log until the next one, so a plug-in that drops its plan would seem to differ.
    same: dict[str, Any] = {"plan": frame.plan, "traffic": frame.traffic}
    if header.referee != referee.REVISION:
        same["contacts"] = frame.contacts
    yield from differences(recorded._replace(**same), frame)
    yield from traffic_differences(recorded, frame)


def _comparable(header: Header, result: Result) -> dict[str, Any]:
    """Leave out what a log of that age does not hold, or holds by another rule."""
    figures: dict[str, Any] = msgspec.to_builtins(result)
    if header.referee != referee.REVISION and result.contact:
        figures["contact"] = {"t": result.contact.t, "cars": result.contact.cars}
    if header.challenge is not None:
        del figures["score"], figures["medal"]  # No episode knows them.
    if header.referee == 1:
        figures = {key: value for key, value in figures.items() if key not in _SINCE_THE_SECOND_REFEREE}
    return figures
