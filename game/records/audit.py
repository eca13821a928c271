"""What must hold of a log's CAVs and of its summary, whatever the controller chose."""

from collections.abc import Iterator
from itertools import pairwise
from math import dist, inf

import msgspec

from controllers.paper.ellipses import BARRIER_NAMES
from controllers.roles import HUMAN
from controllers.vehicle import Control, VehicleState, advance
from game.records.differences import Difference, differences
from game.records.reader import Log
from game.records.revisions import guards_cavs, guards_human
from game.records.summary import result_so_far
from game.settings.model import Settings
from game.sim.catalog import OURS
from game.sim.frame import Frame, Result
from game.sim.rails import rail_limits

_ROUNDING = 1e-6
_Flaw = tuple[str, str]  # a name, and what is wrong with its value


def impossible(log: Log, before: Frame, frame: Frame) -> Iterator[Difference]:
    """Check a tick in which the CAVs were put where the log has them."""
    flaws = (*_motion(log, before, frame), *_tally(log.settings, before, frame), *_account(log, before, frame))
    return (Difference(name, inf, words) for name, words in flaws)


def _motion(log: Log, before: Frame, frame: Frame) -> Iterator[_Flaw]:
    settings, merger = log.settings, frame.handover.former if frame.handover else frame.merger
    cars = [("merger", before.merger, merger, before.merger_control, frame.merger_control)]
    if before.partner and frame.partner:
        cars.append(("partner", before.partner, frame.partner, before.partner_control, frame.partner_control))
    switch, (low, high) = _switch(log, before, frame), rail_limits(settings)
    for name, start, end, first, last in cars:
        yield from _beyond_limits(settings, name, start, end, last)
        if (
            switch is None
            or not low + start.v * settings.simulation.tick < start.y < high - start.v * settings.simulation.tick
        ):
            continue
        midway = advance(start, first, switch - before.t, settings.vehicle.wheelbase)
        due = advance(midway, last, frame.t - switch, settings.vehicle.wheelbase)
        if dist(due, end) > _ROUNDING:
            yield name, "is not where its controls take it"
        if name == "merger" and before.t_f is frame.t_f is None:
            spent = 0.5 * (first.accel * (midway.v - start.v) + last.accel * (due.v - midway.v))
            if abs(frame.energy - before.energy - spent) > _ROUNDING:
                yield "energy", "is not what C's controls spend"


def _switch(log: Log, before: Frame, frame: Frame) -> float | None:
    """Return when the last tick's controls gave way to this one's, or None if there may have been others between.

    Our controllers solve a QP for each change, which is an event. `idm` solves none, and a plug-in need not.
    """
    solves = log.header.controller in OURS and log.frames[1].events
    if not solves or frame.handover or len(frame.events) > 1:
        return None
    return frame.events[0].t if frame.events else frame.t


def _beyond_limits(
    settings: Settings, name: str, before: VehicleState, after: VehicleState, control: Control
) -> Iterator[_Flaw]:
    cav, tick = settings.cav, settings.simulation.tick
    too_hard = not cav.min_accel - _ROUNDING <= control.accel <= cav.max_accel + _ROUNDING
    if too_hard or abs(control.steer) > cav.max_steer + _ROUNDING:
        yield f"{name}_control", "is beyond the CAVs' limits"
    if not (
        cav.min_accel * tick - _ROUNDING <= after.v - before.v <= cav.max_accel * tick + _ROUNDING and after.v >= 0
    ):
        yield f"{name}.v", "changes faster than a CAV's can"
    # The controls may change within a tick, so the path is known only to what the limits allow.
    travel, bulge = 0.5 * (before.v + after.v) * tick, (cav.max_accel - cav.min_accel) * tick * tick / 8 + _ROUNDING
    reach = (travel + bulge) * (1.0 + cav.max_steer**2) ** 0.5
    if dist(before[:2], after[:2]) > reach:
        yield name, "moves farther than its speed allows"
    low, high = rail_limits(settings)
    clear_of_rails = low + reach < after.y < high - reach  # A rail turns a car at once.
    if (
        clear_of_rails
        and abs(after.theta - before.theta) > (travel + bulge) * cav.max_steer / settings.vehicle.wheelbase
    ):
        yield f"{name}.theta", "turns faster than a CAV can"


def _tally(settings: Settings, before: Frame, frame: Frame) -> Iterator[_Flaw]:
    lows, earlier = (*frame.lowest, frame.lowest_traffic), (*before.lowest, before.lowest_traffic)
    values = (*frame.barriers, frame.traffic_barrier)
    if any(low > min(pair) for low, *pair in zip(lows, earlier, values, strict=True)):
        yield "lowest", "is above a value that a barrier has had"
    merger = frame.handover.former if frame.handover else frame.merger
    hardest, tick = max(settings.cav.max_accel, -settings.cav.min_accel), settings.simulation.tick
    least = 0.0 if frame.t_f is not None or frame.handover else 0.5 * (merger.v - before.merger.v) ** 2 / tick
    most = 0.0 if before.t_f is not None else 0.5 * hardest**2 * tick
    if not least - _ROUNDING <= frame.energy - before.energy <= most + _ROUNDING:
        yield "energy", "does not fit C's change of speed"
    if frame.handover:
        if frame.t_f is not None:
            yield "t_f", "is set although a new merge begins"
    elif before.t_f is None and frame.target is not None:
        # C may have been there between two ticks and left again, but by no more than it moves in one.
        away = abs(frame.merger.y - frame.target) - settings.manoeuvre.tolerance
        arrived = frame.t_f is not None and before.t < frame.t_f <= frame.t and away <= frame.merger.v * tick
        if not arrived and (frame.t_f is not None or away <= 0.0):
            yield "t_f", "is not when C arrived"
        ahead = {each.merger.x > each.human.x for each in (before, frame) if arrived and each.human}
        if frame.side not in (["ahead" if each else "behind" for each in ahead] if ahead else [None]):
            yield "side", "is not where C arrived"
    elif (frame.t_f, frame.side) != (before.t_f, before.side):
        yield "t_f", "changes after C has arrived"


def _account(log: Log, before: Frame, frame: Frame) -> Iterator[_Flaw]:
    """What a tick says of its QPs and its guards must agree with itself."""
    times = [before.t, *(event.t for event in frame.events), frame.t]
    if any(later < earlier - _ROUNDING for earlier, later in pairwise(times)):
        yield "events", "are not in order within their tick"
    statuses = [event.status for event in frame.events]
    if frame.feasible and any(status != "feasible" for status in statuses):
        yield "feasible", "is true although a QP had no answer"
    if not frame.feasible and before.feasible and all(status == "feasible" for status in statuses):
        yield "feasible", "is false although every QP had an answer"
    if frame.feasible and frame.fallback:
        yield "fallback", "is set although every QP had an answer"
    may_guard_cavs = guards_cavs(log.header, log.settings) or log.header.controller not in OURS
    if any(not (guards_human(log.settings) if each.car == HUMAN else may_guard_cavs) for each in frame.guarded):
        yield "guarded", "names a car that has no guard"


def expected_summary(log: Log, found: Result) -> Result:
    """Return a result that was found without the controller, with what lay between ticks as the log has it.

    Each of those figures is taken only as far as the ticks allow.
    """
    logged, ticks = log.result, result_so_far(log.frames, log.settings, person_in_c=log.header.person_in_c)
    cav, fastest = log.settings.cav, max(frame.merger.v for frame in log.frames)
    fastest += cav.max_accel * log.settings.simulation.tick
    hardest = fastest**2 * cav.max_steer / log.settings.vehicle.wheelbase + _ROUNDING
    possible = 0.99 * ticks.peak_lateral_accel - _ROUNDING <= logged.peak_lateral_accel <= hardest
    # A round that followed another's log saw no dip between that log's ticks.
    seen = found if log.header.parent and log.header.parent.followed else ticks
    violation = seen.violation_while_feasible or (logged.violation_while_feasible and ticks.violated)
    return msgspec.structs.replace(
        found,
        min_b_manoeuvre=_lowest_in_manoeuvre(log),
        peak_lateral_accel=logged.peak_lateral_accel if possible else ticks.peak_lateral_accel,
        violation_while_feasible=violation,
    )


def _lowest_in_manoeuvre(log: Log) -> dict[str, float | None]:
    """C may arrive between two ticks, and then the lowest up to t_f lies between theirs."""
    last = log.frames[-1]
    arrivals = (pair for pair in pairwise(log.frames) if last.t_f is not None and pair[1].t_f == last.t_f)
    before, after = next(arrivals, (last, last))
    lows: dict[str, float | None] = {}
    for pair, most, least in zip(BARRIER_NAMES, before.lowest, after.lowest, strict=True):
        logged = log.result.min_b_manoeuvre[pair]
        between = after.t_f != after.t and logged is not None and least <= logged <= most
        lows[pair] = logged if between else None if least == inf else least
    return lows


def interrupted_differences(logged: Result, found: Result) -> Iterator[Difference]:
    """A round can be stopped within a tick, which its summary then counts in and its ticks do not.

    So a figure may be worse than they show, and never better.
    """
    if found.outcome != "interrupted":
        yield from differences(logged.outcome, found.outcome, name="outcome")
    worse = [(f"min_b.{pair}", logged.min_b[pair], found.min_b[pair], -1) for pair in BARRIER_NAMES]
    worse += [
        (f"min_b_manoeuvre.{pair}", logged.min_b_manoeuvre[pair], found.min_b_manoeuvre[pair], -1)
        for pair in BARRIER_NAMES
    ]
    worse += [(name, getattr(logged, name), getattr(found, name), sign) for name, sign in _WORSE_WHEN.items()]
    for name, value, shown, sign in worse:
        if shown is not None and (value is None or sign * (value - shown) < 0):
            yield from differences(value, shown, name=name)
    if logged.violation_while_feasible and not logged.violated:
        yield Difference("violation_while_feasible", inf, "is true although no barrier was below zero")
    same = ["outside_guarantee", "contact"]
    if logged.duration == found.duration:  # These are counted only when a tick is whole.
        same += _BY_THE_TICK
    if found.t_f is not None and logged.duration == found.duration and found.distance is None:
        same += ["t_f", "side", "energy", "min_b_manoeuvre", "reading"]
    elif logged.t_f is not None and logged.t_f <= found.duration and found.t_f is None:
        same.append("t_f")
    for name in same:
        yield from differences(getattr(logged, name), getattr(found, name), name=name)


_WORSE_WHEN = {"min_b_traffic": -1, "energy": 1, "peak_lateral_accel": 1, "violation_while_feasible": 1}
_BY_THE_TICK = (
    *("qp_solves", "qp_infeasible", "event_limit_ticks", "guard_time", "traffic_contacts"),
    *("min_ttc", "peak_jerk", "imposed_braking"),
)
