"""The Intelligent Driver Model (Treiber, Hennecke and Helbing, 2000) and MOBIL (Kesting, Treiber and Helbing, 2007).

Each law takes floats, or arrays with an entry for each car.
"""

from typing import Any, NamedTuple, TypeAlias

import numpy as np

Values: TypeAlias = Any  # a float, or an array of them

_TOUCHING = 0.01  # [m] A smaller gap, or an overlap, counts as this.
_CRAWL = 0.1  # [m/s] A lower desired speed counts as this.


class Style(NamedTuple):
    """How a driver follows."""

    desired_speed: Values  # [m/s] v₀
    headway: Values  # [s] T
    standstill_gap: Values  # [m] s₀
    accel: Values  # [m/s²] a
    brake: Values  # [m/s²] b, the comfortable one


def idm_accel(style: Style, v: Values, gap: Values, leader_speed: Values) -> Values:
    """Return a·(1 − (v/v₀)⁴ − (s*/s)²) [m/s²], where s* = s₀ + max(0, vT + v(v − v_leader)/(2√(ab))).

    s is the gap between bumpers, infinite on an empty road. Being too fast alone never calls for more than b.
    """
    desired_speed, headway, standstill_gap, accel, brake = style
    closing = (v - leader_speed) * (0.5 / np.sqrt(accel * brake))
    wanted_gap = standstill_gap + v * np.maximum(headway + closing, 0.0)
    free = np.maximum(accel * (1.0 - np.square(np.square(v / np.maximum(desired_speed, _CRAWL)))), -brake)
    return free - accel * np.square(wanted_gap / np.maximum(gap, _TOUCHING))


def mobil_safe(own: Values, new_follower: Values, safe_brake: float) -> Values:
    """Tell whether neither car would brake by more than b_safe, given their accelerations after a change of lane."""
    return np.minimum(own, new_follower) >= -safe_brake


def mobil_incentive(own: Values, new_follower: Values, old_follower: Values, politeness: float) -> Values:
    """Return Δa_own + p·(Δa_new + Δa_old) [m/s²], given what each car would gain. Above a threshold, a change pays."""
    return own + politeness * (new_follower + old_follower)
