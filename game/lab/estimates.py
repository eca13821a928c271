"""Estimates with 95% confidence intervals."""

from collections.abc import Sequence
from math import sqrt
from statistics import NormalDist, fmean, stdev
from typing import NamedTuple

_Z = NormalDist().inv_cdf(0.975)


class Estimate(NamedTuple):
    value: float
    low: float | None  # None if one observation is all there is
    high: float | None


def proportion(count: int, total: int) -> Estimate:
    """Return count/total with Wilson's score interval, which stays honest at none and at all."""
    centre = (count + _Z**2 / 2) / (total + _Z**2)
    half = _Z * sqrt(count * (total - count) / total + _Z**2 / 4) / (total + _Z**2)
    return Estimate(count / total, centre - half if count else 0.0, centre + half if count < total else 1.0)


def mean(values: Sequence[float]) -> Estimate:
    """Return the mean of independent values with Student's t interval."""
    from scipy.special import stdtrit

    centre, count = fmean(values), len(values)
    if count < 2:
        return Estimate(centre, None, None)
    half = float(stdtrit(count - 1, 0.975)) * stdev(values) / sqrt(count)
    return Estimate(centre, centre - half, centre + half)
