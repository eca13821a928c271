"""Runs a log's inputs again, and compares all that comes out with what was recorded.

A part that has been revised since cannot be run again. What it did is taken from the log and audited, and the rest of
the world runs around it.
"""

from collections.abc import Iterator
from itertools import chain
from math import inf
from typing import NamedTuple

import msgspec

from controllers import guard
from controllers.settings import ControlSettings
from game.errors import InputError, shown
from game.play.episodes import episode_for
from game.play.goals import logged_goal
from game.records import audit
from game.records.differences import Difference, differences, traffic_differences
from game.records.playback import Playback
from game.records.reader import Log
from game.records.revisions import Revised, contacts_as_then, holds_a_guard, result_as_then, revised
from game.records.rounds import versions
from game.sim import referee
from game.sim.catalog import OURS, NamedController, check_solver, revision_of
from game.sim.frame import AT_THE_WINDOW, Frame, Result
from game.sim.stepper import Decider

# Another machine's sin and cos, or another version of a library, may differ in the last digits.
_TOLERANCE_ELSEWHERE = 1e-6

_Found = Iterator[tuple[str, Difference]]  # each with where it is


class Verdict(NamedTuple):
    agrees: bool
    message: str


def controller_for(log: Log, named: NamedController | None) -> NamedController:
    """Return the controller that the user named, or else the log's if it is one of ours."""
    if named and log.header.person_in_c and named.label != log.header.controller:
        raise InputError(f"a person drove C in {log.path.name}, so it has no controller; leave out --controller")
    if named:
        return named
    if log.header.controller not in OURS:
        raise InputError(
            f"{log.path.name} was driven by the plug-in {shown(log.header.controller)}, and a log never "
            "loads code; name it yourself with --controller FILE.py:Class"
        )
    return NamedController(log.header.controller, OURS[log.header.controller])


def verify(log: Log, controller: NamedController | None = None) -> Verdict:
    named, gone = controller_for(log, controller), revised(log.header, log.settings)
    if named.label != log.header.controller:  # The user asks whether this other one drives the same.
        return _verdict(log, named, gone._replace(controller=False, cav_guard=False))
    built: list[Decider] = []

    def build(settings: ControlSettings) -> Decider:
        built.append(named.build(settings))
        return built[-1]

    verdict = _verdict(log, named._replace(build=build), gone)
    if not (verdict.agrees or gone.cavs) and gone.unknown and holds_a_guard(built):
        return _verdict(log, named, gone._replace(cav_guard=True))
    return verdict


def _verdict(log: Log, controller: NamedController, gone: Revised) -> Verdict:
    header = log.header
    if not gone.cavs:
        check_solver(log.settings)
    same_machine = header.versions == versions(log.settings.qp.solver)
    tolerance = 0.0 if same_machine and not gone.cavs else _TOLERANCE_ELSEWHERE
    remark = ("" if same_machine or gone.cavs else " (recorded on another system or version)") + _not_run(log, gone)
    largest = 0.0
    for where, (name, size, words) in chain(_header_differences(log), _rerun(log, controller, gone), _score(log)):
        if size > tolerance:
            return Verdict(False, f"differs {where}: {name} {words}{remark}")
        largest = max(largest, size)
    if header.referee not in referee.SAME_BLAME and (log.result.contact or any(frame.contacts for frame in log.frames)):
        remark += f". Blame was not compared: it is from revision {header.referee} of the referee"
    if header.challenge and log.result.score is not None:
        remark += f". Its ticks give the score {log.result.score:g}, and {log.result.medal or 'no medal'}"
    return Verdict(True, f"agrees: {len(log.frames) - 1} ticks, largest difference {largest:g}{remark}")


def _not_run(log: Log, gone: Revised) -> str:
    """Return the words for all that is taken from the log."""
    header = log.header
    part, then, now = "the guard", header.guard, guard.REVISION
    if gone.controller:
        part, then, now = header.controller, header.revision, revision_of(header.controller)
    since = f". It was driven by revision {then} of {part}, and this is revision {now}, so"
    what = "C and CAV 1 were" if header.person_in_c else "the controller was"
    if gone.cavs:
        return (
            f"{since} {what} not run again. Checked: H's motion from the inputs, the barriers from the "
            "states, the CAVs against their controls and limits, and the summary from the ticks"
        )
    words = f"{since} the guardian was not run again" if gone.guardian else ""
    if header.parent and header.parent.followed:
        words += f". Up to tick {header.parent.tick}, which it took over, {what} not run again"
    return words


def _header_differences(log: Log) -> _Found:
    outside = not log.settings.sensing.exact
    found = differences(log.header.outside_guarantee, outside, name="outside_guarantee")
    return (("in the header", each) for each in found)


def _score(log: Log) -> _Found:
    """A challenge's score comes from the log's own ticks and goal, so it needs no controller and no file."""
    result, challenge = log.result, log.header.challenge
    if challenge is not None:
        due = logged_goal(challenge, log.path.name).judged(log.settings, log.frames, result)
    else:
        due = msgspec.structs.replace(result, medal=None, score=None if result.distance is None else result.score)
    return (("in the summary", each) for each in differences(result, due))


def _rerun(log: Log, controller: NamedController, gone: Revised) -> _Found:
    header, frames, commands = log.header, log.frames, log.commands()
    episode = episode_for(
        log.settings,
        header.seed,
        controller,
        traffic=log.traffic(),
        role=header.role,
        scoring=header.scoring,
        kind=Playback,
    )
    # A round that was taken over from an earlier revision begins with that log's ticks, as they were.
    inherited = header.parent.tick if header.parent and header.parent.followed else 0
    for tick, recorded in enumerate(frames):
        where, before = f"at tick {tick} (t = {recorded.t:g} s)", frames[max(tick - 1, 0)]
        follow = tick > 0 and (gone.cavs or tick <= inherited)
        if episode.finished:
            yield where, Difference("the round", inf, "had already ended")
        if tick:
            episode.follow(commands[tick - 1], recorded if follow else None, recorded if gone.guardian else None)
        found = _frame_differences(log, before if tick else None, recorded, episode.frame)
        yield from ((where, each) for each in chain(found, audit.impossible(log, before, recorded) if follow else ()))
    if log.complete:
        result = audit.expected_summary(log, episode.result()) if gone.cavs else episode.result()
        yield from (("in the summary", each) for each in _summary_differences(log, result))


def _frame_differences(log: Log, before: Frame | None, recorded: Frame, frame: Frame) -> Iterator[Difference]:
    kept = before.plan if before and not frame.handover else None  # A plan stays in a log until the next one.
    contacts = contacts_as_then(log.header, frame.contacts, recorded.contacts)
    yield from differences(
        recorded, frame._replace(plan=frame.plan or kept, traffic=recorded.traffic, contacts=contacts)
    )
    yield from traffic_differences(recorded, frame)


def _summary_differences(log: Log, found: Result) -> Iterator[Difference]:
    header, logged = log.header, log.result
    unchecked = {key: getattr(logged, key) for key in AT_THE_WINDOW}
    found = msgspec.structs.replace(result_as_then(header, found, logged), **unchecked)
    if header.challenge is not None:  # No episode knows these.
        found = msgspec.structs.replace(found, score=logged.score, medal=logged.medal)
    if logged.outcome == "interrupted":
        yield from audit.interrupted_differences(logged, found)
        return
    yield from differences(logged, found)
    if logged.contact and log.frames[-1].contacts and logged.contact not in log.frames[-1].contacts:
        yield Difference("contact", inf, "is not as its tick has it")
