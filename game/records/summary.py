"""Works a round's result out from its ticks, for a log that has no summary or whose controller is gone."""

from itertools import pairwise

from controllers.roles import HUMAN
from controllers.vehicle import lateral_accel
from game.settings.model import Settings
from game.sim.frame import Frame, Result, by_pair, finite
from game.sim.measures import Measures
from game.sim.start import merge_of
from game.sim.tally import Violations


def result_so_far(frames: list[Frame], settings: Settings, *, person_in_c: bool = False) -> Result:
    """The peak lateral acceleration is only that seen at ticks, so it may be lower than the round's own."""
    last, merge = frames[-1], merge_of(settings)
    arrival = next((frame for frame in frames if frame.t_f is not None and frame.t_f == last.t_f), last)
    contacts = [contact for frame in frames for contact in frame.contacts]
    wheelbase = settings.vehicle.wheelbase
    measures = Measures(settings, merge.road, merge.target)
    for frame in frames:
        measures.add(frame)
    return Result(
        outcome="interrupted",
        t_f=last.t_f,
        energy=last.energy,
        min_b=by_pair(last.lowest),
        min_b_manoeuvre=by_pair(arrival.lowest),
        peak_lateral_accel=max(abs(lateral_accel(f.merger.v, f.merger_control.steer, wheelbase)) for f in frames),
        duration=last.t,
        side=last.side,
        violation_while_feasible=not person_in_c and _violation_while_feasible(frames),
        outside_guarantee=not settings.sensing.exact,
        reading=last.reading._asdict() if last.reading else None,
        min_b_traffic=finite(last.lowest_traffic),
        traffic_contacts=sum(HUMAN not in each.cars if last.run else each.culprit is None for each in contacts),
        **measures.figures(),
    ).with_run(last.run)


def _violation_while_feasible(frames: list[Frame]) -> bool:
    """A dip between two ticks shows as a new low."""
    violations = Violations(min(*frames[0].barriers, frames[0].traffic_barrier))
    for before, frame in pairwise(frames):
        if frame.handover:  # Another car is C, and may begin inside an ellipse.
            if violations.found:
                break
            violations = Violations(min(*frame.barriers, frame.traffic_barrier))
            continue
        lows = zip((*frame.lowest, frame.lowest_traffic), (*before.lowest, before.lowest_traffic), strict=True)
        dips = [low for low, earlier in lows if low < min(earlier, 0.0)]
        for value in (*dips, min(*frame.barriers, frame.traffic_barrier)):
            violations.add(value, frame.feasible)
    return violations.found
