"""Reproduces the paper: its figures, its table and its costs, and whether each claim holds."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from controllers.paper.ellipses import BARRIER_NAMES
from game.columns import aligned
from game.errors import PluginError
from game.lab.reproduction import figures, table
from game.lab.reproduction.claims import cost_claim, judge
from game.lab.reproduction.experiments import CASES, RANDOM_DRIVERS, SENSING, Cost, Experiments, Trial
from game.lab.spreadsheet import as_csv
from game.lab.workers import Workers
from game.places import write_whole
from game.records.rounds import RoundSpec
from game.records.tables import barrier_curves
from game.settings.loading import TABLE_ONE, load_settings, to_yaml
from game.settings.schema import as_tree, flattened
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
    _rounds(experiments, folder / "rounds.csv")
    _write_csv(folder / "table1.csv", table.COLUMNS, table.rows(experiments))

    cost_rows = [
        (each.controller, each.thresholds, round(each.solves_per_second), round(1e6 * each.median, 1)) for each in costs
    ]
    sections = [
        f"Scripted drivers, {runs} rounds a row, seeds from {first.seed}. In the paper's Table I people drove.",
        _constants(experiments, folder),
        _claims(experiments, costs, folder / "claims.csv"),
        "Table I\n" + aligned(table.lines(experiments)),
        table.notes(experiments),
        _section(
            f"Cost per solve (constants: {experiments.constants('')})",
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


def _constants(experiments: Experiments, folder: Path) -> str:
    """Store both sets of constants, and say how they differ."""
    given = experiments.first.settings
    write_whole(folder / "settings.yaml", to_yaml(given).encode())
    if experiments.refusal:
        return f"{TABLE_ONE} was not tried: {experiments.refusal}"
    preset = load_settings(TABLE_ONE, base=given)
    write_whole(folder / f"settings-{TABLE_ONE}.yaml", to_yaml(preset).encode())
    ours, theirs = (flattened(as_tree(each)) for each in (given, preset))
    pairs = ((key, ours[key], value) for key, value in theirs.items() if value != ours[key])
    rows = [["null" if cell is None else cell for cell in row] for row in pairs]
    columns = ("setting", *map(experiments.constants, experiments.presets))
    return _section("Where the constants differ", folder / "constants.csv", columns, rows)


def _claims(experiments: Experiments, costs: list[Cost], path: Path) -> str:
    """The file has one row for each claim, and the page a line for each set of constants."""
    preset = {each.claim: each for each in judge(experiments, TABLE_ONE)} if TABLE_ONE in experiments.presets else {}
    rows, lines = [], [("claim", "constants", "verdict", "evidence")]
    for given in (*judge(experiments, ""), cost_claim(costs)):
        other = preset.get(given.claim)
        ours = experiments.constants(""), given.verdict, given.evidence
        theirs = experiments.constants(TABLE_ONE), *((other.verdict, other.evidence) if other else ("not tried", ""))
        rows.append((given.claim, given.verdict, given.evidence, ours[0], *theirs[1:]))
        lines += [(given.claim, *ours), ("", *theirs)]
    _write_csv(
        path, ("claim", "verdict", "evidence", "constants", f"{TABLE_ONE} verdict", f"{TABLE_ONE} evidence"), rows
    )
    return "Claims\n" + aligned(lines)


def _sensing(experiments: Experiments, path: Path) -> str:
    rows = []
    broken: dict[str, float] = {}
    for trial, results in experiments.results.items():
        if trial.variant in SENSING:
            violations = sum(each.violated for each in results)
            unsound = sum(each.infeasible for each in results)
            lowest = min(each.lowest_barrier for each in results)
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
    title += f" (constants: {experiments.constants('')})"
    return _section(title, path, columns, rows) + "\n" + " ".join(verdicts)


def _rounds(experiments: Experiments, path: Path) -> None:
    rows = [
        {
            "controller": trial.controller,
            "driver": trial.driver,
            "variant": ", ".join(filter(None, (trial.preset, trial.variant))),
            "amount": trial.amount,
            "seed": seed,
            **{name: getattr(each, name) for name in ("outcome", "t_f", "energy")},
            **{f"min_b_{pair}": lowest for pair, lowest in each.min_b.items()},
            "qp_infeasible": each.qp_infeasible,
            "event_limit_ticks": each.event_limit_ticks,
            "constants": experiments.constants(trial.preset),
            "min_b_CH_to_t_f": each.min_b_manoeuvre["CH"],
        }
        for trial, results in experiments.results.items()
        for seed, each in enumerate(results, experiments.first.seed)
    ]
    _write_csv(path, list(rows[0]), (list(row.values()) for row in rows))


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
