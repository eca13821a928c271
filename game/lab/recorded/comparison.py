"""Drives each real lane change with C, and measures C and the real driver by the same rules."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from math import cos
from statistics import median
from typing import Any, NamedTuple

from controllers.bodies import Body, touching
from game.columns import aligned
from game.drivers.moves import PERIOD
from game.drivers.recordings.playback import is_there, move_of
from game.lab.batch import Run, run_keeping
from game.lab.recorded.staging import Staged
from game.lab.workers import Workers, in_order
from game.progress import with_progress
from game.settings.model import Settings

_Sample = tuple[float, Body, list[Body]]  # a time, the car that changes lane, and the others
_LEAST_GAP = 0.1  # [m] so that the braking stays finite at a contact


class Figures(NamedTuple):
    """One driver's lane change, from the start until manoeuvre.run_on after its arrival."""

    time: float | None  # [s] until it is within manoeuvre.tolerance of the new lane's centre; None if never
    closest_gap: float | None  # [m] between bumpers, to any car that overlaps it sideways; at most 0 if they touch
    imposed_braking: float | None  # [m/s²] the most that its new follower needs: (closing speed)² / (2 gap)


class Comparison(NamedTuple):
    car: str
    start: float  # [s] in the recording
    run: Run
    ours: Figures
    real: Figures

    def as_json(self) -> dict[str, Any]:
        own = {"car": self.car, "start": self.start, "merged": self.run.result.t_f is not None}
        return own | self.run.as_json() | {"ours": self.ours._asdict(), "real": self.real._asdict()}


def compare_all(rounds: Iterable[Staged], total: int, workers: Workers) -> Iterator[Comparison]:
    with in_order(compare, rounds, total, workers) as comparisons:
        yield from with_progress(comparisons, total, "lane changes")


def compare(staged: Staged) -> Comparison:
    settings, (run, frames) = staged.spec.settings, run_keeping(staged.spec, frames=True)
    samples = []
    for frame in (*frames[:: max(settings.ticks(PERIOD), 1)], frames[-1]):
        merger, *others = frame.bodies(settings.vehicle)
        samples.append((frame.t, merger, others))
    ours = figures(samples, settings)
    # The engine sees an arrival and a contact between samples too.
    gap = min(ours.closest_gap or 0.0, 0.0) if run.result.contact else ours.closest_gap
    ours = ours._replace(time=run.result.t_f, closest_gap=gap)
    return Comparison(staged.real.id, staged.start, run, ours, figures(_real_samples(staged), settings))


def _real_samples(staged: Staged) -> Iterator[_Sample]:
    assert staged.spec.traffic
    source, step = staged.spec.traffic.build(), 0
    while is_there(staged.real, t := round(step * PERIOD, 9)):
        own = move_of(staged.real, t, t + PERIOD)
        yield t, own.after(0.0), source.plan(t, t + PERIOD, [own]).at(t)
        step += 1


def figures(samples: Iterable[_Sample], settings: Settings) -> Figures:
    road, manoeuvre = settings.roadway(), settings.manoeuvre
    target, half_lane = road.centre(settings.scenario.target_lane), road.lane_width / 2
    time: float | None = None
    gaps, brakings = [], []
    for t, own, others in samples:
        if t > (manoeuvre.time_limit if time is None else time + manoeuvre.run_on) + 1e-9:
            break
        if time is None and abs(own.y - target) <= manoeuvre.tolerance:
            time = t
        gaps += [_gap(own, other) for other in others if abs(other.y - own.y) < (other.width + own.width) / 2]
        gaps += [0.0 for other in others if touching(own, other)]  # A corner touches before the sides overlap.
        behind = [other for other in others if other.x < own.x and abs(other.y - target) < half_lane]
        if abs(own.y - target) < half_lane and behind:
            follower = max(behind)
            closing = max(follower.v * cos(follower.theta) - own.v * cos(own.theta), 0.0)
            brakings.append(closing**2 / (2 * max(_gap(own, follower), _LEAST_GAP)))
    return Figures(time, min(gaps, default=None), max(brakings, default=None))


def _gap(one: Body, other: Body) -> float:
    return abs(other.x - one.x) - (other.length + one.length) / 2


def cell(value: float | None) -> str:
    return "-" if value is None else f"{value:.2f}"


def summary(comparisons: Sequence[Comparison]) -> str:
    """Return the counts, and each figure's median over the lane changes in which both drivers have one."""
    results = [each.run.result for each in comparisons]
    merged = [result for result in results if result.t_f is not None]
    blames = Counter(result.contact.blame for result in results if result.contact)
    by_blame = ", ".join(f"{blame} {blames[blame]}" for blame in ("cavs", "forced", "traffic"))
    rows = [("median", "C", "real driver", "lane changes")]
    for place, name in enumerate(("time [s]", "closest gap [m]", "imposed braking [m/s²]")):
        pairs = [(each.ours[place], each.real[place]) for each in comparisons]
        both = [(ours, real) for ours, real in pairs if ours is not None and real is not None]
        ours, real = map(median, zip(*both, strict=True)) if both else (None, None)
        rows.append((name, cell(ours), cell(real), str(len(both))))
    untouched = sum(not result.contact for result in merged)
    return (
        f"C merged in {len(merged)} of {len(results)} real lane changes, {untouched} of them with no contact.\n"
        f"Contacts with C: {blames.total()}. By blame: {by_blame}.\n"
        f"Contacts between recorded cars: {sum(result.traffic_contacts for result in results)}.\n\n{aligned(rows)}"
    )
