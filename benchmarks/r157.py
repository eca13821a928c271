"""The tables and the picture of UN R157's tests, and of what the guard's foresight costs."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from random import Random
from typing import TypeVar

from matplotlib.figure import Figure
from r157_cases import CUT_INS, LEADERS, CutIn, G
from r157_drives import Car, Case, Cruising, Outcome, outcome
from timidity import overruled, wandering

from controllers import Guard
from game.columns import aligned
from game.lab.workers import Workers, in_order
from game.progress import with_progress

Kind = TypeVar("Kind", bound=Case)

IDLE = Cruising(guarded=False)
GUARDS: dict[str, Car] = {"the guard": Cruising(), "the guard without foresight": Cruising(foresight=False)}
LATE: dict[str, Car] = {
    f"the guard, {delay} s late{'' if told else ', and not told'}": Cruising(delay=delay, told=told)
    for told in (True, False)
    for delay in (0.35, 0.75)
}
_HARD = 4.0  # [m/s²]
_PERIODS = (2.0, 3.0, 5.0, 8.0)  # [s] of a neighbour's wandering


def _sample(grid: Sequence[Kind], count: int | None, seed: int) -> Sequence[Kind]:
    return Random(seed).sample(grid, count) if count and count < len(grid) else grid


def _outcomes(car: Car, cases: Sequence[Kind], workers: Workers) -> dict[Kind, Outcome]:
    with in_order(partial(outcome, car), cases, len(cases), workers) as answers:
        return dict(zip(cases, with_progress(answers, len(cases), "cases"), strict=True))


def _share(flags: Sequence[bool]) -> str:
    return f"{sum(flags)} of {len(flags)}, {100 * sum(flags) / len(flags):.1f}%" if flags else "-"


def cut_ins(cars: dict[str, Car], count: int | None, seed: int, workers: Workers, picture: Path | None) -> str:
    rows = [["driver", "grid", "crashes", "with the other turned", "hard braking where idling was safe"]]
    found: dict[tuple[str, str], dict[CutIn, Outcome]] = {}
    for grid, whole in CUT_INS.items():
        cases = _sample(whole, count, seed)
        idle = _outcomes(IDLE, cases, workers)
        for label, car in {"doing nothing": IDLE, **cars}.items():
            each = idle
            if car is not IDLE:
                each = found[grid, label] = _outcomes(car, cases, workers)
            crashed, clipped, _ = zip(*each.values(), strict=True)
            needless = [each[case].hardest > _HARD for case in cases if not idle[case].crashed]
            rows.append([label, grid, _share(crashed), _share(clipped), _share(needless)])
    if picture:
        _draw(found, len(cars), picture)
    return aligned(rows)


def _draw(found: dict[tuple[str, str], dict[CutIn, Outcome]], columns: int, path: Path) -> None:
    figure = Figure(figsize=(1 + 4.5 * columns, 5.4), layout="constrained")
    panels = figure.subplots(len(CUT_INS), columns, squeeze=False, sharey=True)
    for axes, ((grid, label), outcomes) in zip(panels.flat, found.items(), strict=True):
        crashes = [case for case, each in outcomes.items() if each.crashed]
        gaps, sideways = [case.gap for case in crashes], [case.sideways for case in crashes]
        closing = [case.speed - case.others_speed for case in crashes]
        dots = axes.scatter(gaps, sideways, c=closing, s=14, vmin=10, vmax=120)
        axes.set(xlim=(0, CUT_INS[grid][-1].gap + 1), ylim=(0, 1.8), xlabel="gap [m]")
        axes.set_title(f"{label}, {grid} grid: {len(crashes)} crashes in {len(outcomes):,}", size=10)
    figure.supylabel("the other's sideways speed [m/s]", size=10)
    figure.colorbar(dots, ax=panels, label="closing speed [km/h]")
    figure.savefig(path, dpi=100)


def braking_leaders(cars: dict[str, Car], count: int | None, seed: int, workers: Workers) -> str:
    assumed = Guard().rooms.others_brake / G
    rows = [["driver", f"crashes up to {assumed:.2f} g", "beyond", "the gentlest and slowest"]]
    for label, car in cars.items():
        found = _outcomes(car, _sample(LEADERS, count, seed), workers)
        within = [each.crashed for case, each in found.items() if case.braking <= assumed]
        beyond = [each.crashed for case, each in found.items() if case.braking > assumed]
        crashes = [(case.braking, case.speed) for case, each in found.items() if each.crashed]
        rows.append([label, _share(within), _share(beyond), "{} g, {} km/h".format(*min(crashes)) if crashes else "-"])
    return aligned(rows)


def timidity(folder: Path | None) -> str:
    guards = Guard(), Guard(foresight=False)
    rows = [["", "the guard", "without foresight"]]
    for period in _PERIODS:
        shares = (_share(list(wandering(guard, period))) for guard in guards)
        rows.append([f"brakes for a neighbour who weaves every {period:g} s", *shares])
    if folder:
        paths = sorted(folder.glob("*.csv"))
        shares = (_share([each for path in paths for each in overruled(guard, path)]) for guard in guards)
        rows.append(["overrules a real driver", *shares])
    return aligned(rows)
