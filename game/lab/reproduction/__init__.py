"""Reproduces the paper: its figures, its table and its costs, and whether each claim holds."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from controllers.paper.ellipses import BARRIER_NAMES
from game.columns import aligned
from game.errors import PluginError
from game.lab.reproduction import figures
from game.lab.reproduction.claims import judge
from game.lab.reproduction.experiments import CASES, RANDOM_DRIVERS, SENSING, Experiments, Trial
from game.lab.spreadsheet import as_csv
from game.lab.workers import Workers
from game.places import write_whole
from game.records.rounds import RoundSpec
from game.records.table_one import ENERGY_CAVEAT, HEADINGS, PAPER, row_of
from game.records.tables import barrier_curves
from game.settings.loading import to_yaml
from game.sim.catalog import DEFAULT_CONTROLLER

_SNAPSHOTS = (0.0, 1.0, 3.0, 5.0)  # [s] as in the paper's Figure 4


def reproduce_paper(first: RoundSpec, runs: int, workers: Workers, folder: Path) -> str:
    """Write everything into a folder, and return the page of text."""
    experiments = Experiments.run(first, runs, workers)
    for results in experiments.results.values():
        if error := next((each.error for each in results if each.error), None):
            raise PluginError(error)
    costs = experiments.costs()
    _figures(experiments, folder)
    write_whole(folder / "settings.yaml", to_yaml(first.settings).encode())
    _rounds(experiments, folder / "rounds.csv")

    claims = [
        (each.claim, "held" if each.held else "DID NOT HOLD", each.evidence)
        for each in judge(experiments.results, costs)
    ]
    cost_rows = [
        (each.controller, each.thresholds, round(each.solves_per_second), round(1e6 * each.median, 1)) for each in costs
    ]
    sections = [
        f"Scripted drivers, {runs} rounds a row, seeds from {first.seed}. In the paper's Table I people drove.",
        _section("Claims", folder / "claims.csv", ("claim", "verdict", "evidence"), claims),
        _section("Table I", folder / "table1.csv", ("driver", "source", *HEADINGS), _table_one(experiments)),
        ENERGY_CAVEAT,
        _section(
            "Cost per solve",
            folder / "cost.csv",
            ("controller", "thresholds", "QPs a second", "median microseconds"),
            cost_rows,
        ),
        _sensing(experiments, folder / "sensing.csv"),
    ]
    text = "\n\n".join(sections)
    write_whole(folder / "summary.txt", f"{text}\n".encode())
    return text


def _write_csv(path: Path, columns: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    write_whole(path, as_csv(columns, rows).encode())


def _section(title: str, path: Path, columns: Sequence[str], rows: Sequence[Sequence[object]]) -> str:
    _write_csv(path, columns, rows)
    return f"{title}\n" + aligned([columns, *([str(cell) for cell in row] for row in rows)])


def _table_one(experiments: Experiments) -> list[list[str]]:
    rows = []
    for role, paper in PAPER.items():
        for trial, results in sorted(experiments.results.items(), key=lambda item: item[0].variant):
            if trial.driver == role and trial.variant not in SENSING:
                source = trial.controller + (", printed thresholds" if trial.variant else "")
                rows.append([role, source, *row_of(results).cells()])
        rows.append([role, "the paper", *paper.cells()])
    return rows


def _sensing(experiments: Experiments, path: Path) -> str:
    rows = []
    broken: dict[str, float] = {}
    for trial, results in experiments.results.items():
        if trial.variant in SENSING:
            violations = sum(each.violated for each in results)
            unsound, lowest = (
                sum(each.infeasible for each in results),
                min(each.lowest_barrier for each in results),
            )
            rows.append((trial.variant, trial.amount, len(results), unsound, violations, round(lowest, 1)))
            if violations:
                broken.setdefault(trial.variant, trial.amount)
    columns = ("error", "amount", "rounds", "infeasible QP", "b < 0", "lowest b")
    verdicts = [
        f"The least {variant} that broke a barrier: {broken[variant]:g}."
        if variant in broken
        else f"No {variant} up to {amounts[-1]:g} broke a barrier."
        for variant, amounts in SENSING.items()
    ]
    title = "Noise [m, m/s] and delay [s] in measuring H, against the hesitant driver"
    return _section(title, path, columns, rows) + "\n" + " ".join(verdicts)


def _rounds(experiments: Experiments, path: Path) -> None:
    columns = (
        *Trial._fields,
        "seed",
        "outcome",
        "t_f",
        "energy",
        *(f"min_b_{pair}" for pair in BARRIER_NAMES),
        "qp_infeasible",
        "event_limit_ticks",
    )
    rows = (
        (
            *trial,
            seed,
            each.outcome,
            each.t_f,
            each.energy,
            *each.min_b.values(),
            each.qp_infeasible,
            each.event_limit_ticks,
        )
        for trial, results in experiments.results.items()
        for seed, each in enumerate(results, experiments.first.seed)
    )
    _write_csv(path, columns, rows)


def _figures(experiments: Experiments, folder: Path) -> None:
    settings, seed = experiments.first.settings, experiments.first.seed
    for driver, name in zip(RANDOM_DRIVERS, ("figure3", "figure3-random-paper"), strict=True):
        cases = {case: experiments.frames(Trial(controller, driver)) for case, controller in CASES.items()}
        figures.figure_three(folder / f"{name}.png", cases, f"The scripted driver {driver}, seed {seed}")
        rows = [
            (case, t, *values)
            for case, frames in cases.items()
            for t, values in zip(*(each.tolist() for each in barrier_curves(frames)), strict=True)
        ]
        _write_csv(folder / f"{name}.csv", ("case", "t", *(f"b_{pair}" for pair in BARRIER_NAMES)), rows)

    frames = experiments.frames(Trial(DEFAULT_CONTROLLER, "aggressive"))
    snapshots = [frames[min(settings.ticks(t), len(frames) - 1)] for t in _SNAPSHOTS]
    figures.figure_four(folder / "figure4.png", settings, snapshots)
    states = ((frame.t, car.name, *car.state) for frame in snapshots for car in frame.roles(settings.vehicle))
    _write_csv(folder / "figure4.csv", ("t", "car", "x", "y", "theta", "v"), states)
    figures.sensing_figure(folder / "sensing.png", experiments.results)
