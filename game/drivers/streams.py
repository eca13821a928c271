"""Separate random streams from one seed, so that drawing from one never shifts another."""

from enum import IntEnum

import numpy as np


class Stream(IntEnum):
    """Logs are verified from their seed, so these numbers never change."""

    DISTURBANCE = 1
    DRIVER = 2
    START = 3
    SENSING = 4
    TRAFFIC = 5
    TRAFFIC_SENSING = 6


def generator(seed: int, stream: Stream) -> np.random.Generator:
    return np.random.default_rng([seed, int(stream)])
