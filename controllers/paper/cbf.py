"""The CBF constraint ḃ + k·b ≥ 0 of a pair of cars: (16) for C and H, and (18) for any pair.

With Δ the owner's position less the other's, a the headway, c the clearance, v the owner's speed, and k the gain of the
linear class-K function, the terms of (17) add up to

    ḃ + k·b = Δx (2Δẋ + kΔx)/a² + Δy (2Δẏ + kΔy)/c² − k v² − 2 v u

Steering enters through Δẋ and Δẏ, so this is linear in z = (u_C, φ_C, u_1, φ_1). Taken at its worst over the cars'
state sets, it is the robust CBF constraint, (28) and (29).
"""

from collections.abc import Sequence
from math import inf

from msgspec import Struct

from controllers.paper.neighbours import Pair
from controllers.paper.state_sets import StateSets
from controllers.roles import MERGER, PARTNER
from controllers.settings import Safety

# Where each CAV's acceleration and steering are in z.
ACCEL, STEER = {MERGER: 0, PARTNER: 2}, {MERGER: 1, PARTNER: 3}

# Rows are tightened by this much, so that an answer within a solver's own tolerance truly satisfies them.
TOLERANCE = 4e-6

Term = tuple[int, float, float]  # a control's place in z, and the centre and radius of its entry of L_g b


class CbfConstraint(Struct, eq=False):
    """floor + Σ g_i z_i ≥ 0 must hold for every g_i within its term's interval."""

    pair: Pair
    floor: float  # a lower bound of L_f b + k·b: (25)
    terms: list[Term]

    def holds_for(self, z: Sequence[float]) -> bool:
        """Tell whether z keeps it, with the tolerance to spare. It does not if it holds NaN or infinity."""
        worst = self.floor
        for index, gain, radius in self.terms:
            worst += gain * z[index] - radius * abs(z[index]) - TOLERANCE * (abs(gain) + radius)
        return 0.0 <= worst < inf

    def acts_on_c_alone(self) -> bool:
        return all(term[0] <= STEER[MERGER] for term in self.terms)

    def given(self, fixed: dict[int, float]) -> "CbfConstraint":
        """Return what is left of it once some controls are fixed."""
        floor = self.floor
        for index, gain, radius in self.terms:
            if index in fixed:
                floor += gain * fixed[index] - radius * abs(fixed[index])
        return CbfConstraint(self.pair, floor, [term for term in self.terms if term[0] not in fixed])


def cbf_constraints(safety: Safety, pairs: list[Pair], sets: StateSets) -> list[CbfConstraint]:
    """Return the CBF constraints between cars, for every controller that solves the QP.

    To add a barrier that is an ellipse, list its pair in neighbours.py. To add one of another shape, append its
    constraint here. One on a single car's speed or place belongs in control_ranges.py.
    """
    return [cbf_constraint(safety, pair, sets) for pair in pairs]


def cbf_constraint(safety: Safety, pair: Pair, sets: StateSets) -> CbfConstraint:
    """Build the C-H constraint, which keeps b_CH ≥ 0, or any other pair's, at its worst before the next event."""
    owner, other = sets[pair.owner], sets[pair.other]
    own = safety.between(pair.owner, pair.other)
    k, a2, c2 = own.gain, own.headway * own.headway, own.clearance * own.clearance
    dx, dx_radius = owner.x - other.x, owner.x_radius + other.x_radius
    dy, dy_radius = owner.y - other.y, owner.y_radius + other.y_radius
    fastest = abs(owner.v) + owner.v_radius
    floor = (
        _lowest(dx, dx_radius, owner.along - other.along, owner.along_radius + other.along_radius, k) / a2
        + _lowest(dy, dy_radius, owner.across - other.across, owner.across_radius + other.across_radius, k) / c2
        - k * fastest * fastest
    )
    terms = [(ACCEL[pair.owner], -2.0 * owner.v, 2.0 * owner.v_radius)]
    for name, car, sign in ((pair.owner, owner, 2.0), (pair.other, other, -2.0)):
        if name in STEER:  # ±2 (Δy·v cos θ/c² − Δx·v sin θ/a²)
            centre = dy * car.along / c2 - dx * car.across / a2
            radius = ((abs(dy) + dy_radius) * car.along_radius + dy_radius * abs(car.along)) / c2
            radius += ((abs(dx) + dx_radius) * car.across_radius + dx_radius * abs(car.across)) / a2
            terms.append((STEER[name], sign * centre, 2.0 * radius))
    return CbfConstraint(pair, floor, terms)


def _lowest(gap: float, gap_radius: float, speed: float, speed_radius: float, k: float) -> float:
    """Return the exact minimum of Δ (2Δ̇ + kΔ) over the intervals of Δ and Δ̇."""
    near, far, lowest = gap - gap_radius, gap + gap_radius, inf
    # It is linear in Δ̇, so one end of that interval is worst; and a parabola in Δ, lowest at −Δ̇/k.
    for rate in (speed - speed_radius, speed + speed_radius):
        worst = -rate / k
        worst = near if worst < near else far if worst > far else worst
        value = worst * (2.0 * rate + k * worst)
        if not value >= lowest:  # NaN gets through.
            lowest = value
    return lowest
