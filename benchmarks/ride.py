"""What `anticipating` is like to ride in, and to give way to. Everything is worked out from a round's frames."""

import argparse
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from math import inf, nan
from statistics import fmean, median
from typing import Literal, NamedTuple

import numpy as np
from numpy.random import Generator

from controllers import Anticipating, Scene
from controllers.planning.candidates import TIMES
from controllers.planning.gaps import Choice
from controllers.vehicle import lateral_accel
from game import load_settings
from game.columns import aligned
from game.drivers.scripted import LaneHolder
from game.records.drivers import NamedDriver, find_driver
from game.records.rounds import Round, RoundSpec
from game.settings.model import Settings
from game.sim.catalog import NamedController, find_controller
from game.sim.frame import Frame, Result

TRAFFIC = ("on-ramp", "roadworks", "jam")
SAMPLE = 0.1  # [s]
HARSH = 5.0  # [m/s³]
SWING, QUICK = 0.5, 0.5  # [m/s², s]
CROSSING = 1.6  # [s] No change of lane at 3 m/s² takes less.

Table = Iterator[Sequence[str]]


def accelerations(settings: Settings, frames: list[Frame]) -> list[float]:
    """Return C's mean acceleration over each tenth of a second, as `peak_jerk` takes it."""
    return [(b.merger.v - a.merger.v) / SAMPLE for a, b in pairwise(frames[:: settings.ticks(SAMPLE)])]


def chatter(accels: list[float]) -> int:
    """Count the times that the pedal turns back by SWING or more, within QUICK of the last time that it did."""
    turns, direction, farthest = [], 0.0, 0
    for at, accel in enumerate(accels):
        moved = accel - accels[farthest]
        if direction * moved > 0.0:
            farthest = at
        elif abs(moved) >= SWING:
            turns += [farthest] * bool(direction)
            direction, farthest = moved, at
    return sum(later - earlier <= round(QUICK / SAMPLE) for earlier, later in pairwise(turns))


class LaneChange(NamedTuple):
    """What R79 limits. C's indicator is on from the start of a round until it arrives."""

    lateral_accel: float  # [m/s²]
    lateral_jerk: float  # [m/s³] as a mean over half a second
    signalled: float  # [s] until a corner of C last went over the line
    crossing: float  # [s] from then until all of it was over
    spare: float  # [m] by which any faster car behind was then beyond R79's distance


def lane_change(settings: Settings, frames: list[Frame]) -> LaneChange | None:
    vehicle, target, half = settings.vehicle, frames[0].target or 0.0, settings.road.lane_width / 2
    off = [(abs(car.y - target), car.extent()[1]) for car in (frame.roles(vehicle)[0] for frame in frames)]
    over = next((at for at, (away, side) in enumerate(off) if away + side <= half), None)
    if over is None:
        return None
    touch = max((at for at, (away, side) in enumerate(off[:over]) if away - side >= half), default=0)
    merger, *others = frames[touch].bodies(vehicle)
    spare = inf
    for other in others:
        if other.x < merger.x and abs(other.y - target) < half and (faster := other.v - merger.v) > 0.0:
            gap = merger.x - other.x - (merger.length + other.length) / 2
            spare = min(spare, gap - 0.4 * faster - faster * faster / 6.0 - merger.v)
    sideways = np.array([lateral_accel(each.merger.v, each.merger_control.steer, vehicle.wheelbase) for each in frames])
    apart = settings.ticks(0.5)
    jerk = np.abs(sideways[apart:] - sideways[:-apart]).max() / 0.5
    return LaneChange(np.abs(sideways).max(), jerk, frames[touch].t, frames[over].t - frames[touch].t, spare)


def giving_way(gentlest: float, hardest: float) -> NamedDriver:
    class GivesWay(LaneHolder):
        """After 0.2 to 0.8 s it brakes, down to 20 m/s."""

        def __init__(self, settings: Settings, rng: Generator) -> None:
            super().__init__(settings, rng)
            self._from, self._brake = rng.uniform(0.2, 0.8), rng.uniform(gentlest, hardest)

        def _wish(self, scene: Scene) -> float:
            return -self._brake if scene.t >= self._from and scene.human.v > 20.0 else 0.0

    return NamedDriver(f"gives way at {gentlest:g} to {hardest:g} m/s²", GivesWay)


GIVING_WAY = (find_driver("conservative"), giving_way(1.5, 3.0), giving_way(3.0, 6.0))


def hindsight(seed: int, driver: NamedDriver, side: Literal["ahead", "behind"]) -> float | None:
    """Return the soonest t_f on one side of H, under the guard and the safety filter but with no planner.

    C holds full throttle, or full brakes down to cav.min_speed, from the first instant. Every start of the change of
    lane is tried. One counts if it keeps the barriers and the planned limit sideways.
    """
    settings = load_settings((), {"manoeuvre.run_on": 0, "manoeuvre.time_limit": 8, "anticipating.max_jerk": 100})
    cav, soonest = settings.cav, inf

    class Blind(Anticipating):
        def _choose(self, scene: Scene, waited: float) -> Choice:
            accel = cav.max_accel if side == "ahead" else cav.min_accel * (scene.merger.v > cav.min_speed)
            return Choice(side, (accel,) * len(TIMES), crossing=waited >= start - 1e-6)

    for start in TIMES.tolist():
        if start + CROSSING > min(soonest, settings.manoeuvre.time_limit):
            break
        result = Round(RoundSpec(settings, seed, NamedController(side, Blind), driver), keep_frames=False).run()
        within = result.peak_lateral_accel <= settings.anticipating.planned_lateral_accel
        if result.t_f is not None and result.side == side and within and not result.violated:
            soonest = min(soonest, result.t_f)
    return soonest if soonest < inf else None


def rounds(
    seeds: range,
    driver: NamedDriver,
    scenario: str | None = None,
    config: Sequence[str] = (),
) -> Iterator[tuple[Settings, list[Frame], Result]]:
    settings = load_settings(config, scenario=scenario)
    for seed in seeds:
        running = Round(RoundSpec(settings, seed, find_controller("anticipating"), driver))
        result = running.run()
        yield settings, running.frames, result


def _merges(results: list[Result]) -> list[str]:
    times = [result.t_f for result in results if result.t_f is not None]
    contacts = sum(bool(result.contact) for result in results)
    return [f"{len(times)} of {len(results)}", f"{fmean(times or [nan]):.2f}", str(contacts)]


def smoothness(seeds: range) -> Table:
    yield (
        "rounds of",
        "merged",
        "t_f",
        "contacts",
        "follower ≥ 3 m/s²",
        "jerk > 5",
        "rms",
        "median peak",
        "chatter a minute",
    )
    for scenario in TRAFFIC:
        results, pedals = [], []
        for settings, frames, result in rounds(seeds, find_driver("idm"), scenario):
            results.append(result)
            pedals.append(accelerations(settings, frames))
        jerks = [np.abs(np.diff(accels)) / SAMPLE for accels in pedals]
        whole = np.concatenate(jerks)
        yield (
            scenario,
            *_merges(results),
            str(sum((result.imposed_braking or 0.0) >= 3.0 for result in results)),
            f"{np.mean(whole > HARSH):.1%}",
            f"{np.sqrt(np.mean(whole**2)):.1f}",
            f"{median(each.max() for each in jerks):.1f}",
            f"{60 * sum(map(chatter, pedals)) / (SAMPLE * len(whole)):.1f}",
        )


def courtesy(seeds: range) -> Table:
    yield "driver", "merged", "t_f", "contacts", "ahead", "CAV 1's least speed"
    for driver in (*GIVING_WAY, find_driver("blocking")):
        results, slowest = [], inf
        for _, frames, result in rounds(seeds, driver):
            results.append(result)
            slowest = min(slowest, *(frame.partner.v for frame in frames if frame.partner))
        yield driver.label, *_merges(results), str(sum(each.side == "ahead" for each in results)), f"{slowest:.1f}"


def bounds(seeds: range) -> Table:
    yield "with hindsight", "gets in ahead", "t_f", "behind", "t_f"
    for driver in GIVING_WAY:
        cells = []
        for side in ("ahead", "behind"):
            times = [t_f for seed in seeds if (t_f := hindsight(seed, driver, side))]
            cells += [f"{len(times)} of {len(seeds)}", f"{fmean(times or [nan]):.2f}"]
        yield driver.label, *cells


def comfort(seeds: range) -> Table:
    """The last six cells count the changes of lane that kept each limit."""
    yield (
        "rounds of",
        "merged",
        "t_f",
        "contacts",
        "≤ 1 m/s²",
        "≤ 5 m/s³",
        "signal ≥ 3 s",
        "≤ 5 s",
        "across < 5 s",
        "distance",
    )
    cases = [(None, name) for name in ("aggressive", "hesitant", "conservative")] + [(name, "idm") for name in TRAFFIC]
    for scenario, driver in cases:
        results, kept = [], []
        for settings, frames, result in rounds(seeds, find_driver(driver), scenario, ["comfort"]):
            results.append(result)
            if change := lane_change(settings, frames):
                accel, jerk, signalled, crossing, spare = change
                kept.append((accel <= 1.0, jerk <= 5.0, signalled >= 3.0, signalled <= 5.0, crossing < 5.0, spare >= 0))
        yield (
            scenario or driver,
            *_merges(results),
            *(f"{sum(each)} of {len(kept)}" for each in zip(*kept, strict=True)),
        )


PARTS: dict[str, Callable[[range], Table]] = {each.__name__: each for each in (smoothness, courtesy, bounds, comfort)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="+", choices=PARTS)
    parser.add_argument("--runs", type=int, default=100, help="for each row (default: 100)")
    parser.add_argument("--first-seed", type=int, default=2000)
    args = parser.parse_args()
    if args.runs < 1:
        parser.error("expected at least one run")
    for part in args.parts:
        print(aligned(list(PARTS[part](range(args.first_seed, args.first_seed + args.runs)))), flush=True)


if __name__ == "__main__":
    main()
