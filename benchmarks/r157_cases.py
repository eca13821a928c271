"""The cut-in and braking-leader tests of UN R157, on the grids of the European Commission's Joint Research Centre.

Our car begins at the origin. Speeds that name a case are in km/h, as in the regulation.
"""

from itertools import product
from math import atan2, hypot
from typing import NamedTuple

from controllers import Body
from controllers.vehicle import travel

KMH, G = 1 / 3.6, 9.81
LENGTH, WIDTH, LANE = 4.3, 1.9, 3.5  # [m]
DURATION = 35.0  # [s]
_BUILD_UP = 1.5  # [m/s²] of the sideways speed


class CutIn(NamedTuple):
    """A slower car moves over from the left. The gap is that when it reaches its sideways speed, one lane off."""

    speed: int  # [km/h] ours
    others_speed: int  # [km/h]
    gap: int  # [m]
    sideways: float  # [m/s]

    def other(self, t: float) -> Body:
        """Before 0 it keeps its lane."""
        along, built = self.others_speed * KMH, self.sideways / _BUILD_UP
        x = LENGTH + self.gap + self.speed * KMH * built + along * (t - built)
        across = min(max(_BUILD_UP * t, 0.0), self.sideways)
        y = LANE + (self.sideways**2 - across**2) / (2 * _BUILD_UP) - self.sideways * max(t - built, 0.0)
        y, across = (y, across) if y > 0.0 else (0.0, 0.0)
        return Body(x, y, -atan2(across, along), hypot(along, across), LENGTH, WIDTH, "T1")

    def decided(self, t: float, me: Body, other: Body) -> bool:
        """Tell whether our car has left it behind, or follows it in line and is hardly faster."""
        closing = me.v - self.others_speed * KMH
        if me.x > other.x + LENGTH + WIDTH:
            return closing >= 0.0
        return other.y < WIDTH / 2 and other.x > me.x + LENGTH + 1.0 and closing < 0.5


class Leader(NamedTuple):
    """A car ahead, as fast as ours, brakes to rest."""

    speed: int  # [km/h]
    braking: float  # [g]
    gap: float = 0.0  # [m]

    def other(self, t: float) -> Body:
        distance, v = travel(self.speed * KMH, -self.braking * G * (t > 0.0), t)
        return Body(LENGTH + self.gap + distance, 0.0, 0.0, v, LENGTH, WIDTH, "T1")

    def decided(self, t: float, me: Body, other: Body) -> bool:
        return other.v == 0.0 and me.v < 0.01


def _cut_ins(speeds: range, step: int, gaps: range) -> list[CutIn]:
    pairs = [(ours, other) for ours in speeds for other in range(10, ours, step)]
    return [CutIn(*pair, gap, tenths / 10) for pair, gap, tenths in product(pairs, gaps, range(18))]


CUT_INS = {
    "low": _cut_ins(range(10, 61, 10), 10, range(1, 60)),
    "high": _cut_ins(range(70, 131, 20), 30, range(1, 120, 2)),
}
LEADERS = [Leader(speed, twentieths / 20) for speed, twentieths in product(range(12, 129, 2), range(1, 20))]
