"""Checks all of a log that needs no controller, for one whose controller has since been revised."""

from collections.abc import Iterator
from itertools import pairwise
from math import dist, inf
from typing import Any

import msgspec

from controllers.decision import Decision
from controllers.scene import Scene
from controllers.vehicle import COAST, Control, VehicleState
from game.play.episodes import episode_for
from game.records.differences import Difference, differences, traffic_differences
from game.records.reader import Log
from game.records.summary import result_so_far
from game.settings.model import Settings
from game.sim import referee
from game.sim.catalog import NamedController
from game.sim.episode import Episode
from game.sim.frame import Frame

_ROUNDING = 1e-6
_OF_A_RUN = ("target", "run", "handover")
_FROM_STATES = (
    "merger",
    "partner",
    "human",
    "slow",
    "human_control",
    "barriers",
    "traffic_barrier",
    "reading",
    *_OF_A_RUN,
)
_FROM_TICKS = (
    *("t_f", "side", "energy", "min_b", "min_b_manoeuvre", "min_b_traffic", "qp_solves", "qp_infeasible"),
    *("event_limit_ticks", "duration", "outside_guarantee", "reading", "guard_time"),
)


class _Idle:
    def control(self, scene: Scene) -> Decision:
        return Decision(COAST, COAST)


def audit(log: Log) -> Iterator[tuple[str, Difference]]:
    """The CAVs are put where the log has them, tick by tick, and the rest of the world runs again around them."""
    settings = log.settings
    idle = NamedController("idle", lambda _: _Idle())
    episode = episode_for(settings, log.header.seed, idle, traffic=log.traffic(), role=log.header.role)
    for each in _differing(log.frames[0], episode.frame, (*_FROM_STATES, "lowest", "energy", "t_f")):
        yield "at tick 0 (t = 0 s)", each
    for tick, ((before, frame), command) in enumerate(zip(pairwise(log.frames), log.commands(), strict=True), 1):
        where = f"at tick {tick} (t = {frame.t:g} s)"
        if episode.finished:
            yield where, Difference("the round", inf, "had already ended")
        rerun = episode.step(command, frame)
        yield from ((where, each) for each in _differing(frame, rerun, _FROM_STATES))
        yield from ((where, each) for each in traffic_differences(frame, rerun))
        yield from ((where, Difference(name, inf, words)) for name, words in _impossible(settings, before, frame))
    if log.complete and log.result.outcome != "interrupted":
        yield from (("in the summary", each) for each in _summary_differences(log, episode))


def _differing(recorded: object, expected: object, names: tuple[str, ...]) -> Iterator[Difference]:
    for name in names:
        yield from differences(getattr(recorded, name), getattr(expected, name), name=name)


def _impossible(settings: Settings, before: Frame, frame: Frame) -> Iterator[tuple[str, str]]:
    merger = frame.handover.former if frame.handover else frame.merger
    yield from _beyond_limits(settings, "merger", before.merger, merger, frame.merger_control)
    if before.partner and frame.partner:
        yield from _beyond_limits(settings, "partner", before.partner, frame.partner, frame.partner_control)
    if any(
        low > min(earlier, now) for low, earlier, now in zip(frame.lowest, before.lowest, frame.barriers, strict=True)
    ):
        yield "lowest", "is above a value that a barrier has had"
    hardest, tick = max(settings.cav.max_accel, -settings.cav.min_accel), settings.simulation.tick
    least = 0.0 if frame.t_f is not None or frame.handover else 0.5 * (merger.v - before.merger.v) ** 2 / tick
    most = 0.0 if before.t_f is not None else 0.5 * hardest**2 * tick
    if not least - _ROUNDING <= frame.energy - before.energy <= most + _ROUNDING:
        yield "energy", "does not fit C's change of speed"
    if frame.feasible and any(event.status != "feasible" for event in frame.events):
        yield "feasible", "is true although a QP had no answer"
    if frame.handover:
        if frame.t_f is not None:
            yield "t_f", "is set although a new merge begins"
    elif before.t_f is None and frame.target is not None:
        # C may have been there between two ticks and left again, but by no more than it moves in one.
        away = abs(frame.merger.y - frame.target) - settings.manoeuvre.tolerance
        arrived = frame.t_f is not None and before.t < frame.t_f <= frame.t and away <= frame.merger.v * tick
        if not arrived and (frame.t_f is not None or away <= 0.0):
            yield "t_f", "is not when C arrived"
    elif (frame.t_f, frame.side) != (before.t_f, before.side):
        yield "t_f", "changes after C has arrived"


def _beyond_limits(
    settings: Settings, name: str, before: VehicleState, after: VehicleState, control: Control
) -> Iterator[tuple[str, str]]:
    cav, tick = settings.cav, settings.simulation.tick
    if not cav.min_accel <= control.accel <= cav.max_accel or abs(control.steer) > cav.max_steer:
        yield f"{name}_control", "is beyond the CAVs' limits"
    if not (
        cav.min_accel * tick - _ROUNDING <= after.v - before.v <= cav.max_accel * tick + _ROUNDING and after.v >= 0
    ):
        yield f"{name}.v", "changes faster than a CAV's can"
    # The controls may change within a tick, so the path is known only to what the limits allow.
    travel, bulge = 0.5 * (before.v + after.v) * tick, (cav.max_accel - cav.min_accel) * tick * tick / 8 + _ROUNDING
    if dist(before[:2], after[:2]) > (travel + bulge) * (1.0 + cav.max_steer**2) ** 0.5:
        yield name, "moves farther than its speed allows"
    if abs(after.theta - before.theta) > (travel + bulge) * cav.max_steer / settings.vehicle.wheelbase:
        yield f"{name}.theta", "turns faster than a CAV can"


def _summary_differences(log: Log, episode: Episode) -> Iterator[Difference]:
    result, ticks, rerun = log.result, result_so_far(log.frames, log.settings), episode.result()
    yield from _differing(result, ticks, _FROM_TICKS)
    yield from _differing(result, rerun, ("outcome",))
    if log.header.referee > 1:  # Older logs do not hold these.
        yield from _differing(result, rerun, ("min_ttc", "peak_jerk", "imposed_braking"))
    if log.settings.scenario.endless and not log.header.challenge:
        yield from _differing(result, rerun, ("score", "distance", "merges", "merges_tried", "traffic_contacts"))
    contacts: list[Any] = [each.contact for each in (result, rerun)]
    if log.header.referee != referee.REVISION:
        contacts = [each and msgspec.structs.replace(each, blame="", culprit=None, cause=None) for each in contacts]
    yield from differences(*contacts, name="contact")
    if result.peak_lateral_accel < 0.99 * ticks.peak_lateral_accel - _ROUNDING:
        yield Difference("peak_lateral_accel", inf, "is less than the ticks show")
    if ticks.violation_while_feasible and not result.violation_while_feasible:
        yield Difference("violation_while_feasible", inf, "is false, though the ticks show one")
