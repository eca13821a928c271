"""Merging and the guard away from the paper's scene, on seeds from 4000."""

import argparse
from collections import Counter
from collections.abc import Callable, Iterator
from statistics import fmean

from numpy.random import Generator, default_rng

from controllers import Control, ControlSettings, Scene
from controllers.driving import stopping_accel
from game import keep_lane, load_settings
from game.columns import aligned
from game.lab.batch import run_batch
from game.lab.workers import Workers
from game.records.drivers import NamedDriver, find_driver
from game.records.rounds import RoundSpec
from game.sim.catalog import NamedController, find_controller
from game.sim.frame import Result

FIRST_SEED = 4000
HEADINGS = ("rounds of", "merged", "t_f", "follower ≥ 3 m/s²", "sideways > 3 m/s²", "infeasible", "b < 0", "contacts")
NOT_BLOCKING = ("aggressive", "hesitant", "conservative", "steady", "random", "idm")

Row = tuple[str, list[RoundSpec]]


def _lawfully(scene: Scene, accel: float) -> Control:
    """Keep the lane, and a stopping distance to either CAV."""
    for car in (scene.merger, scene.partner):
        if car.x > scene.human.x and abs(car.y - scene.human.y) < 2.0:
            accel = min(accel, stopping_accel(scene.human, car, 5.5, 7.0))
    return Control(accel, keep_lane(scene, 4.0))


class HoldsAPlace:
    """Stays from 8 m behind C to 12 m ahead of it."""

    def __init__(self, rng: Generator) -> None:
        self._offset = rng.uniform(-8.0, 12.0)

    def drive(self, scene: Scene) -> Control:
        merger, human = scene.merger, scene.human
        return _lawfully(scene, 1.2 * (merger.x + self._offset - human.x) + 2.5 * (merger.v - human.v))


class Pumps:
    """Stays beside C with full throttle and hard braking by turns."""

    def __init__(self, rng: Generator) -> None:
        self._offset, self._hold = rng.uniform(-4.0, 6.0), rng.uniform(0.3, 1.2)
        self._until = self._accel = 0.0

    def drive(self, scene: Scene) -> Control:
        if scene.t >= self._until:
            behind = scene.merger.x + self._offset - scene.human.x + 1.5 * (scene.merger.v - scene.human.v) > 0.0
            self._until, self._accel = scene.t + self._hold, 3.3 if behind else -6.0
        return _lawfully(scene, self._accel)


class Reckless:
    """Holds random full pedals and full lock, each for up to a second. Its seed comes from the start."""

    def __init__(self, settings: ControlSettings) -> None:
        self._cav, self._until = settings.cav, 0.0
        self._rng: Generator | None = None
        self._controls: list[tuple[float, float]] = []

    def control(self, scene: Scene) -> list[tuple[float, float]]:
        self._rng = rng = self._rng or default_rng(int(1e6 * abs(scene.merger.v + scene.human.x)))
        if scene.t >= self._until:
            cav, self._until = self._cav, scene.t + rng.uniform(0.05, 1.0)
            pedals = (cav.min_accel, cav.max_accel, cav.max_accel)
            self._controls = [(rng.choice(pedals), rng.choice((-1, 0, 1)) * cav.max_steer) for _ in range(2)]
        return self._controls


def _specs(
    count: int, scenario: str, controller: NamedController, drivers: list[NamedDriver], overrides: dict[str, object]
) -> list[RoundSpec]:
    settings = load_settings((), overrides, scenario=scenario)
    return [RoundSpec(settings, FIRST_SEED + at, controller, drivers[at % len(drivers)]) for at in range(count)]


def wide(count: int) -> Iterator[Row]:
    drivers = [find_driver(name) for name in NOT_BLOCKING]
    yield "wide, not blocking", _specs(count, "wide", find_controller("anticipating"), drivers, {})


def blockers(count: int) -> Iterator[Row]:
    for driver in (find_driver("blocking"), find_driver(HoldsAPlace), find_driver(Pumps)):
        yield driver.label, _specs(count, "random", find_controller("anticipating"), [driver], {"manoeuvre.run_on": 1})


def traffic(count: int) -> Iterator[Row]:
    for scenario in ("on-ramp", "roadworks", "jam"):
        for name in ("anticipating", "idm"):
            yield f"{scenario}, {name}", _specs(count, scenario, find_controller(name), [find_driver("idm")], {})


def reckless(count: int) -> Iterator[Row]:
    """A round lasts 10 s, or until a contact, or until 5 s after C happens on its target's centre."""
    drivers = [find_driver(name) for name in NOT_BLOCKING]
    whole: dict[str, object] = {"manoeuvre.time_limit": 10, "manoeuvre.tolerance": 0.01, "manoeuvre.run_on": 5}
    cases: dict[str, dict[str, object]] = {
        "no guard": {},
        "guard": {"guard.enabled": True},
        "guard, delay and noise": {"guard.enabled": True, "sensing.delay": 0.3, "sensing.noise": 0.15},
    }
    for name, overrides in cases.items():
        yield f"reckless, {name}", _specs(count, "wide", find_controller(Reckless), drivers, whole | overrides)
    for margin in (0.25, 0.6):
        overrides = whole | cases["guard"] | {"guard.side_margin": margin}
        specs = _specs(count, "wide", find_controller(Reckless), [find_driver("swerving")], overrides)
        yield f"reckless, guard, H swerves, side margin {margin} m", specs


PARTS: dict[str, Callable[[int], Iterator[Row]]] = {each.__name__: each for each in (wide, blockers, traffic, reckless)}


def cells(results: list[Result]) -> list[str]:
    times = [result.t_f for result in results if result.t_f is not None]
    blames = Counter(result.contact.blame for result in results if result.contact)
    return [
        f"{len(times)} of {len(results)}",
        f"{fmean(times):.1f}" if times else "-",
        str(sum((result.imposed_braking or 0.0) >= 3.0 for result in results)),
        str(sum(result.peak_lateral_accel > 3.0 for result in results)),
        str(sum(result.infeasible for result in results)),
        str(sum(result.violated for result in results)),
        ", ".join(f"{count} {blame}" for blame, count in sorted(blames.items())) or "0",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="+", choices=PARTS)
    parser.add_argument("--runs", type=int, default=100, help="for each row (default: 100)")
    parser.add_argument("--jobs", type=int, help="worker processes")
    args = parser.parse_args()
    table = []
    for part in args.parts:
        for label, specs in PARTS[part](args.runs):
            runs = list(run_batch(specs, len(specs), Workers(args.jobs)))
            table.append([label, *cells([run.result for run in runs])])
            ours = [run.seed for run in runs if run.result.contact and run.result.contact.blame in ("cavs", "forced")]
            never = [run.seed for run in runs if run.result.t_f is None] * (part != "reckless")
            print(
                f"{label}: seeds with a contact, cavs or forced: {ours[:10]}; no merge: {never[:10]}",
                flush=True,
            )
    print(aligned([HEADINGS, *table]))


if __name__ == "__main__":
    main()
