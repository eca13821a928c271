"""The barrier conditions ḃ + k·b ≥ 0 for the four pairs, bounded over the cars' intervals.

With Δ the owner's position less the other's, a the headway, c the clearance and v the owner's speed:

    ḃ + k·b = Δx (2Δẋ + kΔx)/a² + Δy (2Δẏ + kΔy)/c² − k v² − 2 v u

Steering enters through Δẋ and Δẏ. So the condition is linear in z = (u_C, φ_C, u_1, φ_1).
"""

from math import inf
from typing import NamedTuple

from controllers.paper.intervals import Reach, Reaches
from controllers.settings import Safety

Four = tuple[float, float, float, float]


class Condition(NamedTuple):
    """floor + Σ g_i z_i ≥ 0 must hold for every g_i within gains_i ± radii_i."""

    name: str
    floor: float  # a lower bound of L_f b + k·b
    gains: Four  # L_g b
    radii: Four

    def holds_for(self, z: Four) -> bool:
        _, floor, (g0, g1, g2, g3), (r0, r1, r2, r3) = self
        a, b, c, d = z
        return floor + g0 * a + g1 * b + g2 * c + g3 * d >= r0 * abs(a) + r1 * abs(b) + r2 * abs(c) + r3 * abs(d)

    def holds_within(self, sizes: Four) -> bool:
        """Tell whether it holds for every z with |z_i| ≤ sizes_i. It does not if it holds NaN or infinity."""
        _, floor, (g0, g1, g2, g3), (r0, r1, r2, r3) = self
        a, b, c, d = sizes
        return (abs(g0) + r0) * a + (abs(g1) + r1) * b + (abs(g2) + r2) * c + (abs(g3) + r3) * d <= floor < inf


def _lowest(gap: float, gap_radius: float, speed: float, speed_radius: float, gain: float) -> float:
    """Return the exact minimum of Δ (2Δ̇ + kΔ) over the intervals of Δ and Δ̇."""
    near, far = gap - gap_radius, gap + gap_radius
    # It is linear in Δ̇, so one end of that interval is worst; and a parabola in Δ, lowest at −Δ̇/k.
    closing, opening = speed - speed_radius, speed + speed_radius
    first, second = -closing / gain, -opening / gain
    first = near if first < near else far if first > far else first
    second = near if second < near else far if second > far else second
    first *= 2.0 * closing + gain * first
    second *= 2.0 * opening + gain * second
    return first if first < second else second


def _pair(safety: Safety, owner: Reach, other: Reach, steered: Reach) -> tuple[float, float, float]:
    """Return the floor, and the centre and radius of L_g b for the steering of one of the two cars."""
    x, x_radius, y, y_radius, along, along_radius, across, across_radius, v, v_radius = owner
    x -= other.x
    y -= other.y
    x_radius += other.x_radius
    y_radius += other.y_radius
    gain, a2, c2 = safety.gain, safety.headway * safety.headway, safety.clearance * safety.clearance
    fastest = abs(v) + v_radius
    floor = (
        _lowest(x, x_radius, along - other.along, along_radius + other.along_radius, gain) / a2
        + _lowest(y, y_radius, across - other.across, across_radius + other.across_radius, gain) / c2
        - gain * fastest * fastest
    )
    # 2 (Δy·v cos θ/c² − Δx·v sin θ/a²), with the other sign if it is the other car that steers.
    along, along_radius, across, across_radius = steered[4:8]
    centre = 2.0 * (y * along / c2 - x * across / a2)
    radius = 2.0 * (
        ((abs(y) + y_radius) * along_radius + y_radius * abs(along)) / c2
        + ((abs(x) + x_radius) * across_radius + x_radius * abs(across)) / a2
    )
    return floor, centre if steered is owner else -centre, radius


def pair_conditions(safety: Safety, reaches: Reaches) -> list[Condition]:
    """Return the conditions for b_CH, b_1C, b_1H and b_UC."""
    merger, partner, human, slow = reaches
    push_c, push_c_radius = -2.0 * merger.v, 2.0 * merger.v_radius
    push_1, push_1_radius = -2.0 * partner.v, 2.0 * partner.v_radius

    floor, steer, radius = _pair(safety, merger, human, merger)
    c_h = Condition("CH", floor, (push_c, steer, 0.0, 0.0), (push_c_radius, radius, 0.0, 0.0))

    floor, steer, radius = _pair(safety, partner, merger, partner)
    _, steer_c, radius_c = _pair(safety, partner, merger, merger)
    one_c = Condition("1C", floor, (0.0, steer_c, push_1, steer), (0.0, radius_c, push_1_radius, radius))

    floor, steer, radius = _pair(safety, partner, human, partner)
    one_h = Condition("1H", floor, (0.0, 0.0, push_1, steer), (0.0, 0.0, push_1_radius, radius))

    floor, steer, radius = _pair(safety, merger, slow, merger)
    u_c = Condition("UC", floor, (push_c, steer, 0.0, 0.0), (push_c_radius, radius, 0.0, 0.0))
    return [c_h, one_c, one_h, u_c]
