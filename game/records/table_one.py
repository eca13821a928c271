"""The paper's Table I, and the same row worked out from our own rounds."""

from collections import Counter
from collections.abc import Iterable
from statistics import fmean, stdev
from typing import NamedTuple

from game.sim.frame import Result

ENERGY_CAVEAT = "Our energy is ∫ ½ u² dt of C. The paper's may be another quantity."
HEADINGS = ("ahead", "behind", "aborted", "contact", "t_f [s]", "energy", "lowest b_CH")


class Mean(NamedTuple):
    mean: float
    deviation: float | None  # the sample standard deviation; None for a single value

    def __str__(self) -> str:
        return f"{self.mean:.1f}" + ("" if self.deviation is None else f" ± {self.deviation:.1f}")


class Row(NamedTuple):
    """t_f and energy are over the merges alone. b_CH is the lowest up to t_f in any finished round."""

    ahead: int
    behind: int
    aborted: int
    collisions: int
    t_f: Mean | None
    energy: Mean | None
    lowest: float | None

    def cells(self) -> list[str]:
        """Return the text under each of HEADINGS."""
        lowest = None if self.lowest is None else f"{self.lowest:.1f}"
        return ["–" if value is None else str(value) for value in (*self[:6], lowest)]


# Li, Cassandras and Xiao, Table I: ten rounds a role, with people driving.
PAPER = {
    "aggressive": Row(0, 10, 0, 0, Mean(3.4, 0.3), Mean(27.1, 25.9), 627.7),
    "hesitant": Row(5, 5, 0, 0, Mean(8.8, 1.4), Mean(63.2, 46.2), 521.2),
    "conservative": Row(10, 0, 0, 0, Mean(3.8, 0.7), Mean(18.8, 17.0), 575.6),
}


def mean_of(values: list[float]) -> Mean | None:
    return Mean(fmean(values), stdev(values) if len(values) > 1 else None) if values else None


def merged(result: Result) -> bool:
    return result.outcome in ("ahead", "behind", "merged")


def row_of(results: Iterable[Result]) -> Row:
    """Return the row for some rounds. Interrupted ones have no part in it."""
    finished = [result for result in results if result.outcome != "interrupted"]
    count = Counter(result.outcome for result in finished)
    merges = [result for result in finished if merged(result)]
    return Row(
        count["ahead"],
        count["behind"],
        count["aborted"],
        count["collision"],
        mean_of([result.t_f for result in merges if result.t_f is not None]),
        mean_of([result.energy for result in merges]),
        min((b for result in finished if (b := result.min_b_manoeuvre["CH"]) is not None), default=None),
    )
