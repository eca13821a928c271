"""The paper's claims, each judged from our runs under one set of constants."""

from collections.abc import Iterator
from typing import NamedTuple

from game.lab.reproduction.experiments import CASES, Cost, Experiments, Results, Trial, table_trials
from game.records.table_one import PAPER, Row, merged, row_of
from game.sim.catalog import DEFAULT_CONTROLLER
from game.sim.frame import Result

_NEAR = 0.1  # of the paper's b_CH, for which it gives no spread


class Claim(NamedTuple):
    claim: str
    held: bool
    evidence: str

    @property
    def verdict(self) -> str:
        return "held" if self.held else "DID NOT HOLD"


def judge(experiments: Experiments, preset: str) -> list[Claim]:
    """A claim about the conservative driver must hold however it brakes. Its figures are judged for each way."""
    results = {trial._replace(preset=""): each for trial, each in experiments.results.items() if trial.preset == preset}
    rows = {trial: row_of(results[trial]) for trial in table_trials("")}
    return [*_figure_three(results), *_outcomes(results), *_costliest(rows), *_digits(experiments, rows)]


def cost_claim(costs: list[Cost]) -> Claim:
    sampled, triggered = costs[0].median, costs[-1].median
    evidence = f"{triggered / sampled:.1f} times; the paper has 24 ms against 1.5 ms"
    return Claim("An event costs over ten time-driven steps", triggered >= 10 * sampled, evidence)


def _stays_safe(claim: str, results: list[Result]) -> Claim:
    broken, lowest = sum(each.violated for each in results), min(each.lowest_barrier for each in results)
    unsound = sum(each.infeasible for each in results)
    return Claim(
        claim, not broken, f"b < 0 in {broken} of {len(results)}, infeasible QP in {unsound}; lowest {lowest:.1f}"
    )


def _figure_three(results: Results) -> Iterator[Claim]:
    for case in ("Case 1", "Case 2"):
        lows = [low for each in results[Trial(CASES[case], "random")] if (low := each.min_b["CH"]) is not None]
        broken = sum(low < 0 for low in lows)
        yield Claim(
            f"{case} lets b_CH go below zero", broken > 0, f"in {broken} of {len(lows)}; lowest {min(lows):.1f}"
        )
    yield _stays_safe("Case 3 keeps all barriers at or above zero", results[Trial(DEFAULT_CONTROLLER, "random")])
    printed = [each for trial, found in results.items() if trial.variant == "paper" for each in found]
    yield _stays_safe("... also with the thresholds as printed", printed)
    yield _stays_safe("... also with the random driver as printed", results[Trial(DEFAULT_CONTROLLER, "random-paper")])
    guarded = [
        each
        for trial, found in results.items()
        if trial.controller == DEFAULT_CONTROLLER and not trial.amount
        for each in found
    ]
    broken = sum(each.violation_while_feasible for each in guarded)
    yield Claim(
        "No barrier goes negative while the QP is feasible", not broken, f"broken in {broken} of {len(guarded)}"
    )


def _outcomes(results: Results) -> Iterator[Claim]:
    def counts(row: Row) -> str:
        return f"{row.ahead} ahead, {row.behind} behind, {row.aborted} aborted, {row.collisions} with contact"

    rounds = [(trial.driver, each) for trial in table_trials("") for each in results[trial]]
    aggressive, hesitant, conservative = (row_of(each for driver, each in rounds if driver == role) for role in PAPER)
    yield Claim("C merges behind an aggressive driver", aggressive.behind == sum(aggressive[:4]), counts(aggressive))
    yield Claim(
        "C merges ahead of a conservative one", conservative.ahead == sum(conservative[:4]), counts(conservative)
    )
    yield Claim("With a hesitant one it goes either way", min(hesitant.ahead, hesitant.behind) > 0, counts(hesitant))
    everything = [each for _, each in rounds]
    merges = sum(map(merged, everything))
    yield Claim("Every round of Table I merges", merges == len(everything), f"{merges} of {len(everything)}")
    yield _stays_safe("Every round of Table I is safe", everything)


def _costliest(rows: dict[Trial, Row]) -> Iterator[Claim]:
    times = {trial: row.t_f.mean for trial, row in rows.items() if row.t_f}
    energies = {trial: row.energy.mean for trial, row in rows.items() if row.energy}
    for what, means in (("time", times), ("energy", energies)):
        most = len(means) == len(rows) and means[Trial(DEFAULT_CONTROLLER, "hesitant")] == max(means.values())
        by_role = {role: [f"{mean:.1f}" for trial, mean in means.items() if trial.driver == role] for role in PAPER}
        figures = ", ".join(f"{role} {' / '.join(each)}" for role, each in by_role.items() if each)
        yield Claim(f"A hesitant driver costs the most {what}", most, figures or "no merges")


def _digits(experiments: Experiments, rows: dict[Trial, Row]) -> Iterator[Claim]:
    times, barriers = [], []
    for trial, row in rows.items():
        paper, who = PAPER[trial.driver], ", ".join(filter(None, (trial.driver, trial.variant)))
        how = f", braking at {braking}" if (braking := experiments.braking(trial)) else ""
        assert paper.t_f
        assert paper.lowest
        near = row.t_f is not None and abs(row.t_f.mean - paper.t_f.mean) <= (paper.t_f.deviation or 0.0)
        evidence = f"{row.t_f.mean:.1f} s{how}" if row.t_f else "no merges"
        times.append(Claim(f"Mean t_f, {who}, is within {paper.t_f} s", near, evidence))
        if row.lowest is not None:
            off = row.lowest / paper.lowest - 1.0
            claim = f"Lowest b_CH, {who}, is within {_NEAR:.0%} of {paper.lowest}"
            barriers.append(Claim(claim, abs(off) <= _NEAR, f"{row.lowest:.1f} ({off:+.0%}){how}"))
    yield from times + barriers
