"""Compares the levels of one factor within participants, so that one person, or one pair, is one observation."""

from collections.abc import Iterator
from itertools import combinations
from statistics import fmean
from typing import NamedTuple

from game.lab.estimates import Estimate, mean
from game.lab.report.pools import MEASURES, Cells, Measure, Pool, by_participant, values
from game.records.table_one import merged


class Comparison(NamedTuple):
    first: str
    second: str
    role: str
    measure: str
    participants: int
    difference: Estimate  # the first less the second


def comparisons(pool: Pool, factor: str) -> Iterator[Comparison]:
    """Compare each two controllers, or each two views.

    A participant's difference is the mean, over the conditions in which they have a value for both, of the difference
    between their two means.
    """
    measures = {**MEASURES, "share merged": lambda each: float(merged(each.result)), **pool.questions()}
    for car in pool.seats:
        measures |= {f"{car}'s {label}": measure for label, measure in pool.driving(car).items()}
    place, people = pool.factors.index(factor), [pool.cells(own) for own in by_participant(pool.rounds).values()]
    conditions = list(pool.cells())
    roles = list(dict.fromkeys(role for role, *_ in conditions))
    role_sets = {"all": roles} | {role: [role] for role in roles if len(roles) > 1}
    for first, second in combinations(sorted({cell[place] for cell in conditions}), 2):
        for label, chosen in role_sets.items():
            firsts = (cell for cell in conditions if cell[place] == first and cell[0] in chosen)
            twins = [(cell, (*cell[:place], second, *cell[place + 1 :])) for cell in firsts]
            for name, measure in measures.items():
                if gaps := [gap for own in people if (gap := _gap(own, twins, measure)) is not None]:
                    yield Comparison(first, second, label, name, len(gaps), mean(gaps))


def _gap(own: Cells, twins: list[tuple[tuple[str, ...], tuple[str, ...]]], measure: Measure) -> float | None:
    both = ([values(own.get(cell, ()), measure) for cell in twin] for twin in twins)
    gaps = [fmean(one) - fmean(other) for one, other in both if one and other]
    return fmean(gaps) if gaps else None
