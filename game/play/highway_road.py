"""What lies along an endless road, from its settings alone: on-ramps, jams, and how dense the traffic is."""

from itertools import pairwise
from typing import NamedTuple

from controllers.road import FAR, Roadway
from controllers.roles import HUMAN
from game.drivers.traffic.flow import VIEW, SlowZone
from game.settings.model import Settings

_LONGEST_RAMP = 600.0  # [m]
_FIRST_JAM, _JAM_SPACING, _JAM_LENGTH = 3000, 6000, 300.0  # [m]
_JAM_SPEED = 1 / 3  # as a share of traffic.desired_speed
_JAM_DENSITY = 40.0  # [1/km]
_DOUBLING = 12_000.0  # [m] The density grows evenly over this distance, to twice the scenario's.


class Ramp(NamedTuple):
    start: float  # [m]
    end: float  # [m]


def ramps(road: Roadway) -> list[Ramp]:
    """Return each short stretch in which lane 0 is open, in order."""
    closed = sorted(each for each in road.closed if each.lane == 0)
    return [Ramp(one.end, other.start) for one, other in pairwise(closed) if 0 < other.start - one.end <= _LONGEST_RAMP]


def jams(settings: Settings) -> list[SlowZone]:
    """Return the stretches in which the traffic crawls, in order, for as far as H could get."""
    start = settings.scenario.starts()[HUMAN].x
    farthest = min(settings.human.max_speed * settings.manoeuvre.time_limit + 2 * VIEW, FAR)
    speed = _JAM_SPEED * settings.traffic.desired_speed
    return [SlowZone(start + x, start + x + _JAM_LENGTH, speed) for x in range(_FIRST_JAM, int(farthest), _JAM_SPACING)]


def density(settings: Settings, zones: list[SlowZone], x: float) -> float:
    """Return the density of the traffic that is generated while H is at x [1/km]."""
    come = max(x - settings.scenario.starts()[HUMAN].x, 0.0)
    usual = settings.scenario.density * (1.0 + min(come / _DOUBLING, 1.0))
    # Cars are made just out of view, so a jam is filled before the player sees it.
    return max(usual, _JAM_DENSITY) if any(zone.start <= x + VIEW <= zone.end for zone in zones) else usual
