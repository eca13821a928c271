"""Where the bodies that matter to C will be, on the planner's grid of times."""

from math import cos, exp, sin
from typing import NamedTuple

import numpy as np

from controllers.bodies import Body
from controllers.planning.candidates import TIMES, Array, travelled
from controllers.planning.reading import Prediction
from controllers.road import BARRIER
from controllers.roles import HUMAN, PARTNER

_SMOOTHING = 0.4  # [s] of a car's measured acceleration
_PERSISTENCE = 2.0  # [s] for which it lasts
_GAINED = _PERSISTENCE * (1.0 - np.exp(-TIMES / _PERSISTENCE))
_SIDEWAYS = 2.0 * (1.0 - np.exp(-TIMES / 2.0))  # [s] A sideways move is taken to last two seconds more.
_WANDERING = 0.4  # [m/s] Less than this sideways is no change of lane.
_SPREAD = 0.35 * (TIMES - 1.0 + np.exp(-TIMES))  # [m] as for a driver who varies the pedal by 0.35 m/s²
_HEEDED = {"own lane": (1, 2), "target lane": (4, 3)}  # how many behind C, and how many ahead


class Forecast(NamedTuple):
    """One row for each body. The arrays of motion have a column for each time."""

    bodies: list[Body]  # as they are now
    x: Array  # [m]
    y: Array  # [m]
    v: Array  # [m/s]
    spread: Array  # [m] one standard deviation of x


class Forecaster:
    """Takes each car's acceleration to fade, and its sideways motion to end in a lane."""

    def __init__(self, lane_width: float) -> None:
        self._lane = lane_width
        self._t = 0.0
        self._seen: dict[str, tuple[float, float]] = {}  # each car's last speed, and its acceleration

    def forecast(self, t: float, merger: Body, bodies: list[Body], known: dict[str, Prediction]) -> Forecast:
        """known holds the predictions that are made elsewhere, by name."""
        self._observe(t, bodies)
        bodies = self._heeded(merger, bodies)
        rows = [
            (body.x, body.y, body.v * cos(body.theta), self._seen[body.name][1], self._drift(body)) for body in bodies
        ]
        x, y, v, accel, drift = np.array(rows).reshape(-1, 5).T[..., None]
        speeds = np.maximum(v + accel * _GAINED, np.minimum(v, 0.0))
        line = self._lane * np.where(drift > 0.0, np.floor(y / self._lane + 1.1), np.ceil(y / self._lane - 1.1))
        ys = y + np.copysign(np.minimum(np.abs(drift) * _SIDEWAYS, np.abs(line - y)), drift)
        found = Forecast(bodies, travelled(x, speeds), ys, speeds, _SPREAD * np.minimum(np.abs(v) / 10.0, 1.0))
        for row, body in enumerate(bodies):
            if body.name in known:
                found.x[row], found.y[row], found.v[row], found.spread[row] = known[body.name]
        return found

    def _observe(self, t: float, bodies: list[Body]) -> None:
        elapsed, seen = t - self._t, {}
        for body in bodies:
            speed, accel = self._seen.get(body.name, (body.v, 0.0))
            if elapsed > 0.0 and body.name != BARRIER:
                accel += (1.0 - exp(-elapsed / _SMOOTHING)) * ((body.v - speed) / elapsed - accel)
            seen[body.name] = body.v, accel
        self._t, self._seen = t, seen

    @staticmethod
    def _drift(body: Body) -> float:
        sideways = body.v * sin(body.theta)
        return sideways if abs(sideways) > _WANDERING else 0.0

    def _heeded(self, merger: Body, bodies: list[Body]) -> list[Body]:
        """Return the nearest few in each of the two lanes, counting those that are moving into them."""
        lanes: dict[str, list[Body]] = {"own lane": [], "target lane": []}
        heeded = []
        for body in sorted(bodies):
            soon = body.y + 2.0 * self._drift(body)
            if min(body.y, soon) < 1.8 * self._lane and max(body.y, soon) > -0.8 * self._lane:
                if body.name in (BARRIER, HUMAN, PARTNER):
                    heeded.append(body)
                else:
                    lanes["target lane" if body.y > self._lane / 2 else "own lane"].append(body)
        for lane, (behind, ahead) in _HEEDED.items():
            passed = sum(body.x < merger.x for body in lanes[lane])
            heeded += lanes[lane][max(passed - behind, 0) : passed + ahead]
        return heeded
