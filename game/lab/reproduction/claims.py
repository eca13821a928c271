"""The paper's claims, each judged from our runs."""

from collections.abc import Iterator
from typing import NamedTuple

from game.lab.reproduction.experiments import CASES, Cost, Trial
from game.records.table_one import PAPER, Row, merged, row_of
from game.sim.catalog import DEFAULT_CONTROLLER
from game.sim.frame import Result

Results = dict[Trial, list[Result]]


class Claim(NamedTuple):
    claim: str
    held: bool
    evidence: str


def judge(results: Results, costs: list[Cost]) -> list[Claim]:
    rows = {role: row_of(results[Trial(DEFAULT_CONTROLLER, role)]) for role in PAPER}
    return [*_figure_three(results), *_outcomes(results, rows), *_means(rows), _cost(costs)]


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


def _outcomes(results: Results, rows: dict[str, Row]) -> Iterator[Claim]:
    def counts(row: Row) -> str:
        return f"{row.ahead} ahead, {row.behind} behind, {row.aborted} aborted, {row.collisions} with contact"

    aggressive, hesitant, conservative = rows.values()
    yield Claim("C merges behind an aggressive driver", aggressive.behind == sum(aggressive[:4]), counts(aggressive))
    yield Claim(
        "C merges ahead of a conservative one", conservative.ahead == sum(conservative[:4]), counts(conservative)
    )
    yield Claim("With a hesitant one it goes either way", min(hesitant.ahead, hesitant.behind) > 0, counts(hesitant))
    everything = [each for role in PAPER for each in results[Trial(DEFAULT_CONTROLLER, role)]]
    merges = sum(map(merged, everything))
    yield Claim("Every round of Table I merges", merges == len(everything), f"{merges} of {len(everything)}")
    yield _stays_safe("Every round of Table I is safe", everything)


def _means(rows: dict[str, Row]) -> Iterator[Claim]:
    times = {role: row.t_f.mean for role, row in rows.items() if row.t_f}
    energies = {role: row.energy.mean for role, row in rows.items() if row.energy}
    for what, means in (("time", times), ("energy", energies)):
        most = len(means) == len(PAPER) and means["hesitant"] == max(means.values())
        figures = ", ".join(f"{role} {value:.1f}" for role, value in means.items())
        yield Claim(f"A hesitant driver costs the most {what}", most, figures or "no merges")
    for role, row in PAPER.items():
        if paper := row.t_f:
            near = role in times and abs(times[role] - paper.mean) <= (paper.deviation or 0.0)
            yield Claim(
                f"Mean t_f, {role}, is within {paper} s", near, f"{times[role]:.1f} s" if role in times else "no merges"
            )


def _cost(costs: list[Cost]) -> Claim:
    sampled, triggered = costs[0].median, costs[-1].median
    evidence = f"{triggered / sampled:.1f} times; the paper has 24 ms against 1.5 ms"
    return Claim("An event costs over ten time-driven steps", triggered >= 10 * sampled, evidence)
