"""Yardsticks that we did not make. docs/results.md and the random-* scenarios say where our set-up differs."""

import argparse
from collections import Counter
from importlib.util import find_spec
from pathlib import Path
from statistics import median
from typing import NamedTuple

import r157
from r157_drives import Car, Controlled

from game import InputError, load_settings
from game.columns import aligned
from game.drivers.recordings.traffic import read_traffic
from game.lab.recorded.casting import cast_for
from game.lab.recorded.comparison import cell, compare_all, summary
from game.lab.recorded.staging import stage
from game.lab.workers import Workers, in_order
from game.progress import with_progress
from game.records.rounds import Round, RoundSpec
from game.sim.catalog import find_controller
from game.sim.frame import Result

CONTROLLERS = ("anticipating", "idm", "event-triggered")
RANDOM_TESTS = ("random-highway", "random-urban")
YARDSTICKS = ("real", *RANDOM_TESTS, "highway-env", "cut-ins", "braking-leader", "timidity")
HELD = 1.5  # [s] for which C must be wholly in the middle lane


class Trial(NamedTuple):
    seed: int
    success: float | None  # [s] when it was decided
    result: Result


def spec_for(controller: str, scenario: str | None = None, seed: int = 0) -> RoundSpec:
    settings = load_settings(overrides={"guard.enabled": controller == "event-triggered"}, scenario=scenario)
    return RoundSpec(settings, seed, find_controller(controller))


def title(yardstick: str, controller: str) -> str:
    return f"\n== {yardstick}: {controller}{' with the guard' * (controller == 'event-triggered')}"


def real_lane_changes(folder: Path, controller: str, workers: Workers) -> str:
    spec = spec_for(controller)
    changes = [(path.name, each) for path in sorted(folder.glob("*.csv")) for each in read_traffic(path).lane_changes]
    rounds = (stage(spec, name, cast_for(change)) for name, change in changes)
    comparisons = list(compare_all(rounds, len(changes), workers))
    lines = [summary(comparisons)]
    for (name, _), each in zip(changes, comparisons, strict=True):
        result = each.run.result
        if result.contact or result.t_f is None:
            lines.append(f"{name} --car {each.car}: t_f {cell(result.t_f)}, {ending(result)}")
    return "\n".join(lines)


def ending(result: Result) -> str:
    if contact := result.contact:
        return f"contact with {contact.cars[1]} at {contact.t:.1f} s, blame {contact.blame} ({contact.cause})"
    return f"ended at {result.duration:.1f} s"


def trial(spec: RoundSpec) -> Trial:
    """Drive until C has been wholly in the middle lane for 1.5 s, has touched a car, or has run out of time."""
    settings = spec.settings
    road, running, outside = settings.roadway(), Round(spec, keep_frames=False), 0.0
    while not running.finished and (frame := running.step()).t <= settings.manoeuvre.time_limit:
        merger = frame.roles(settings.vehicle)[0]
        if abs(merger.y - road.centre(settings.scenario.target_lane)) + merger.extent()[1] > road.lane_width / 2:
            outside = frame.t
        elif frame.t - outside >= HELD - 1e-9:
            result = running.close()
            return Trial(spec.seed, None if result.contact else frame.t, result)
    return Trial(spec.seed, None, running.close())


def random_test(scenario: str, controller: str, seeds: range, workers: Workers) -> str:
    first = spec_for(controller, scenario)
    specs = (RoundSpec(first.settings, seed, first.controller) for seed in seeds)
    with in_order(trial, specs, len(seeds), workers) as answers:
        trials = list(with_progress(answers, len(seeds), "rounds"))
    times = [each.success for each in trials if each.success is not None]
    blames = Counter(each.result.contact.blame for each in trials if each.result.contact)
    figures = {
        "succeeded": f"{len(times)} of {len(trials)}",
        "median time [s]": cell(median(times) if times else None),
        "out of time": str(len(trials) - len(times) - blames.total()),
        **{f"contacts: {blame}": str(blames[blame]) for blame in ("cavs", "forced", "traffic")},
        "peak sideways [m/s²]": cell(max(each.result.peak_lateral_accel for each in trials)),
    }
    failures = [f"--seed {each.seed}: {ending(each.result)}" for each in trials if each.success is None]
    return "\n".join([aligned([list(figures), list(figures.values())]), *failures[:10]])


def highway_env(episodes: int) -> str:
    if not find_spec("highway_env"):
        return "skipped: highway-env is not installed"
    from highway_env_guard import crashes

    counts = crashes(episodes)
    rows = [[name, *map(str, count.values())] for name, count in counts.items()]
    return aligned([["guard", *counts["with"]], *rows])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("folder", nargs="?", type=Path, help="recorded traffic, as CSV files")
    add("--only", action="append", choices=YARDSTICKS, help="one yardstick; repeatable")
    add("--controller", action="append", help="one controller, or FILE.py:Class; repeatable")
    add("--seeds", type=int, default=1000, help="of each random test (default: 1000)")
    add("--first-seed", type=int, default=0, help="of the random tests, and the seed of a sample of cases")
    add("--cases", type=int, help="a sample of each of UN R157's grids (default: all)")
    add("--late", action="store_true", help="take the cut-ins with the bare guard seeing late")
    add("--picture", type=Path, help="a PNG file, to show which cut-ins end in a crash")
    add("--episodes", type=int, default=100, help="of highway-env (default: 100)")
    add("--jobs", type=int, help="worker processes")
    args = parser.parse_args()
    counts = (args.seeds, args.episodes, 1 if args.cases is None else args.cases)
    if min(counts) < 1 or (args.folder and not any(args.folder.glob("*.csv"))):
        parser.error("expected at least one seed, one episode, one case, and one CSV file in the folder")
    if args.picture and not (args.picture.suffix == ".png" and args.picture.parent.is_dir()):
        parser.error("--picture: expected a .png file in a folder that exists")
    try:
        named: dict[str, Car] = {find_controller(each).label: Controlled(each) for each in args.controller or ()}
    except InputError as error:
        parser.error(str(error))
    wanted, workers = args.only or YARDSTICKS, Workers(args.jobs)
    seeds = range(args.first_seed, args.first_seed + args.seeds)
    for controller in args.controller or CONTROLLERS:
        if "real" in wanted:
            found = real_lane_changes(args.folder, controller, workers) if args.folder else "skipped: give a folder"
            print(title("real lane changes", controller), found, sep="\n", flush=True)
        for scenario in (each for each in RANDOM_TESTS if each in wanted):
            print(title(scenario, controller), random_test(scenario, controller, seeds, workers), sep="\n", flush=True)
    if "highway-env" in wanted:
        print("\n== highway-env: random actions", highway_env(args.episodes), sep="\n")
    cars, sample = named or (r157.LATE if args.late else r157.GUARDS), (args.cases, args.first_seed, workers)
    if "cut-ins" in wanted:
        print("\n== UN R157: cut-ins", r157.cut_ins(cars, *sample, args.picture), sep="\n", flush=True)
    if "braking-leader" in wanted:
        print("\n== UN R157: a leader who brakes", r157.braking_leaders(cars, *sample), sep="\n", flush=True)
    if "timidity" in wanted:
        print("\n== what foresight costs", r157.timidity(args.folder), sep="\n")


if __name__ == "__main__":
    main()
