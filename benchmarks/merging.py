"""How well each controller merges, on seeds from 2000. A folder of recorded drives may be given as an argument."""

import sys
from pathlib import Path
from statistics import fmean

from controllers import Scene
from game import load_settings
from game.columns import aligned
from game.drivers.steering import DeviceInput
from game.lab.batch import run_batch
from game.lab.workers import Workers
from game.records.drivers import NamedDriver, find_driver
from game.records.rounds import RoundSpec
from game.sim.catalog import find_controller
from game.sim.frame import Result

SEEDS = range(2000, 2100)
HEADINGS = ("driver", "controller", "ahead/behind/never", "t_f", "energy", "infeasible", "b < 0", "contacts", "m/s²")


class Flooring:
    def __init__(self, *_: object) -> None:
        pass

    def drive(self, scene: Scene) -> DeviceInput:
        return DeviceInput(throttle=1.0)


def cells(results: list[Result]) -> list[str]:
    """t_f and energy are means over the rounds in which C arrived. The last cell is C's peak lateral acceleration."""
    arrived = [result for result in results if result.t_f is not None]
    blames = [result.contact.blame for result in results if result.contact]
    return [
        "/".join(str(sum(result.side == side for result in results)) for side in ("ahead", "behind", None)),
        f"{fmean(result.t_f or 0.0 for result in arrived):.2f}" if arrived else "-",
        f"{fmean(result.energy for result in arrived):.1f}" if arrived else "-",
        str(sum(result.infeasible for result in results)),
        str(sum(result.violated for result in results)),
        ", ".join(f"{blames.count(blame)} {blame}" for blame in sorted(set(blames))) or "0",
        f"{max(result.peak_lateral_accel for result in results):.1f}",
    ]


def rows_for(name: str, traces: list[Path]) -> dict[str, list[RoundSpec]]:
    settings, controller = load_settings(), find_controller(name)
    drivers = [
        *map(find_driver, ("aggressive", "hesitant", "conservative", "blocking")),
        NamedDriver("floored", Flooring),
    ]
    rows = {each.label: [RoundSpec(settings, seed, controller, each) for seed in SEEDS] for each in drivers}
    rows["steady, 20 to 34 m/s"] = [
        RoundSpec(
            load_settings((), {"scenario.human.v": 20 + 14 * place / 99}), seed, controller, find_driver("steady")
        )
        for place, seed in enumerate(SEEDS)
    ]
    recorded = {"recorded": [RoundSpec(settings, SEEDS[0], controller, find_driver(path)) for path in traces]}
    return recorded if name == "time-driven" else rows | recorded


if __name__ == "__main__":
    traces = sorted(Path(sys.argv[1]).glob("*.csv")) if len(sys.argv) > 1 else []
    table = [
        [label, name, *cells([run.result for run in run_batch(specs, len(specs), Workers())])]
        for name in ("anticipating", "event-triggered", "time-driven")
        for label, specs in rows_for(name, traces).items()
        if specs
    ]
    print(aligned([HEADINGS, *sorted(table)]))
