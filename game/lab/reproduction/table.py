"""The paper's Table I, beside ours under each set of constants."""

from statistics import fmean

from game.lab.reproduction.experiments import BRAKINGS, SENSING, Experiments, Trial
from game.records.table_one import HEADINGS, PAPER, mean_of, merged, row_of
from game.sim.catalog import DEFAULT_CONTROLLER
from game.sim.frame import Result

COLUMNS = ("driver", "source", *HEADINGS, "∫u²", "mean lowest b_CH", "constants", "braking")

_ON_THE_PAGE = ("driver", "source", "constants", "braking", *HEADINGS[:-1], "∫u²", HEADINGS[-1], "mean lowest b_CH")


def rows(experiments: Experiments) -> list[list[str]]:
    """Return the text under each of COLUMNS. No two rows have the same driver and source."""
    return [
        [role, _source(trial, whole=True), *cells] if trial else [role, "the paper", *cells]
        for role, trial, cells in _rows(experiments)
    ]


def lines(experiments: Experiments) -> list[list[str]]:
    """Return the table as the page has it, headings first."""
    found = [["∫½u²" if name == "energy" else name for name in _ON_THE_PAGE]]
    for role, trial, cells in _rows(experiments):
        named = dict(zip(COLUMNS, (role, _source(trial) if trial else "the paper", *cells), strict=True))
        found.append([named[name] for name in _ON_THE_PAGE])
    return found


def notes(experiments: Experiments) -> str:
    """Say how to read the table, and how far the paper's energy is from ours."""
    text = [
        "t_f and both energies are over the rounds that merged. b_CH is up to t_f: the lowest of all rounds, as in the",
        "paper, and the mean of each round's lowest. The paper does not say how hard its conservative drivers braked,",
        "so three ways are shown and none is picked. Nor does it define its energy, which stands in both columns.",
    ]
    for preset in experiments.presets:
        ratios = []
        for role, paper in PAPER.items():
            ours = row_of(experiments.results[Trial(DEFAULT_CONTROLLER, role, preset=preset)]).energy
            if paper.energy and ours and ours.mean:
                ratios.append(f"{role} {paper.energy.mean / (2 * ours.mean):.1f}")
        if ratios:
            text.append(f"The paper's energy over our ∫u², with {experiments.constants(preset)}: {', '.join(ratios)}.")
    return "\n".join(text)


def _rows(experiments: Experiments) -> list[tuple[str, Trial | None, list[str]]]:
    found: list[tuple[str, Trial | None, list[str]]] = []
    for role, paper in PAPER.items():
        trials = [trial for trial in experiments.results if trial.driver == role and trial.variant not in SENSING]
        for trial in sorted(trials, key=lambda trial: (trial.preset, trial.variant == "paper")):
            words = experiments.constants(trial.preset), experiments.braking(trial)
            found.append((role, trial, [*_cells(experiments.results[trial]), *words]))
        found.append((role, None, [*paper.cells(), str(paper.energy), "–", "", ""]))
    return found


def _cells(results: list[Result]) -> list[str]:
    whole = mean_of([2 * each.energy for each in results if merged(each)])
    lows = [low for each in results if (low := each.min_b_manoeuvre["CH"]) is not None]
    return [*row_of(results).cells(), str(whole or "–"), f"{fmean(lows):.1f}" if lows else "–"]


def _source(trial: Trial, *, whole: bool = False) -> str:
    words = [trial.controller, "printed thresholds" * (trial.variant == "paper")]
    if whole:
        words += trial.preset, trial.variant * (trial.variant in BRAKINGS)
    return ", ".join(filter(None, words))
