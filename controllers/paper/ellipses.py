"""The safety ellipses, and the four barriers between pairs of cars."""

from typing import NamedTuple

from controllers.settings import Safety
from controllers.vehicle import Scene, VehicleState

BARRIER_NAMES = ("CH", "1C", "1H", "UC")


class Barriers(NamedTuple):
    """One value for each pair, in the order of BARRIER_NAMES [m²/s²]. Safe at or above zero."""

    merger_human: float
    partner_merger: float
    partner_human: float
    slow_merger: float


def margin(safety: Safety, owner: VehicleState, other: VehicleState) -> float:
    """Return b = (Δx/headway)² + (Δy/clearance)² − v², negative inside the owner's ellipse.

    The ellipse is aligned with the road, and v is its owner's speed.
    """
    along = (owner.x - other.x) / safety.headway
    across = (owner.y - other.y) / safety.clearance
    return along * along + across * across - owner.v * owner.v


def barriers(safety: Safety, scene: Scene) -> Barriers:
    """Return b_CH, b_1C, b_1H and b_UC. The first and last are C's ellipse, the others CAV 1's."""
    _, merger, partner, human, slow, _ = scene
    return Barriers(
        margin(safety, merger, human),
        margin(safety, partner, merger),
        margin(safety, partner, human),
        margin(safety, merger, slow),
    )
