"""The gap that a car leaves when it enters a lane, so that it takes nobody's stopping distance."""

import numpy as np

from controllers.idm import Values
from game.settings.model import Settings


def needed_gap(settings: Settings, rear_speed: Values, front_speed: Values) -> Values:
    """Return the least gap between bumpers [m] at which the guard's two rooms along the road both hold.

        1 m + max(0,  v²/(2·0.95β) + 0.1 s·v − v_front²/(2β′),  0.5 s·v + (v² − v_front²)/(2β))

    v is the rear car's speed, β the weakest brakes on the road, and β′ the strongest.
    """
    guard = settings.guard
    weakest = min(-settings.cav.min_accel, -settings.human.min_accel, settings.traffic.max_brake)
    rear, front = 0.5 * rear_speed * rear_speed, 0.5 * front_speed * front_speed
    alert = rear / (guard.brake_share * weakest) + guard.own_reaction * rear_speed - front / hardest_brake(settings)
    late = guard.others_reaction * rear_speed + (rear - front) / weakest
    return guard.gap_margin + np.maximum(np.maximum(alert, late), 0.0)


def hardest_brake(settings: Settings) -> float:
    """Return β′ [m/s²], which drivers expect of whoever is ahead."""
    return max(settings.guard.others_brake, settings.traffic.max_brake)
