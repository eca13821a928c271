"""How a car of the traffic gets onto its line. The law is in distance, not time, so it also holds from rest.

κ = (y_line − y)/λ² − 2ζθ/λ        λ = max(λ_min, 0.9 s · v)
"""

import numpy as np

from controllers.idm import Values
from game.drivers.traffic.cars import Cars, Floats

_TIME = 0.9  # [s] λ/v, for which a change of lane takes about 4 s
_DAMPING = 0.9  # ζ
_LATERAL_ACCEL = 1.8  # [m/s²] the most that it asks for
_TAIL_SWING = 0.3  # [m] κL²/8: how far a turn may swing the tail out, towards the lane on the other side
_SHORTEST = 4.5  # [m] A shorter vehicle turns no tighter than one of this length.


def _least_scale(length: Values) -> Values:
    return 0.9 * np.maximum(length, _SHORTEST)


def pull_out_distance(length: Values) -> Values:
    """Return how far a slow vehicle travels until all of it has left its lane [m]."""
    return 3.6 * _least_scale(length)


def curvatures(cars: Cars) -> Floats:
    """Return each car's κ [1/m]."""
    scale = np.maximum(_least_scale(cars.length), _TIME * cars.v)
    wanted = ((cars.line - cars.y) / scale - 2 * _DAMPING * cars.theta) / scale
    most = 1.0 / np.maximum(np.square(cars.v) / _LATERAL_ACCEL, np.square(cars.length) / (8 * _TAIL_SWING))
    limited: Floats = np.minimum(np.maximum(wanted, -most), most)
    return limited
