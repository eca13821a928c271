"""The safety ellipses, and which pairs of cars have a barrier between them."""

from math import inf
from typing import NamedTuple

from controllers.bodies import Body
from controllers.scene import ROLE_NAMES, Scene
from controllers.settings import PAIRS, Safety
from controllers.vehicle import VehicleState

BARRIER_NAMES = tuple(PAIRS)

_ROLES = {name: role for role, name in ROLE_NAMES.items()}


class Barriers(NamedTuple):
    """One value for each pair, in the order of BARRIER_NAMES [m²/s²]. Safe at or above zero."""

    merger_human: float
    partner_merger: float
    partner_human: float
    slow_merger: float


def margin(safety: Safety, owner: VehicleState | Body, other: VehicleState | Body) -> float:
    """Return b = (Δx/headway)² + (Δy/clearance)² − v², negative inside the owner's ellipse.

    The ellipse is aligned with the road, and v is its owner's speed. For one of the paper's four pairs, give it
    safety.between(…), since a pair may have constants of its own.
    """
    along = (owner.x - other.x) / safety.headway
    across = (owner.y - other.y) / safety.clearance
    return along * along + across * across - owner.v * owner.v


def barriers(safety: Safety, scene: Scene) -> Barriers:
    """Return b_CH, b_1C, b_1H and b_UC. One with a car that is absent is infinite."""
    _, merger, partner, human, slow, _ = scene
    c_h, one_c, one_h, u_c = safety.of_pairs
    found = Barriers(
        margin(c_h, merger, human),
        margin(one_c, partner, merger),
        margin(one_h, partner, human),
        margin(u_c, merger, slow),
    )
    if not scene.absent:
        return found
    lacking = (_ROLES[owner] in scene.absent or _ROLES[other] in scene.absent for owner, other in PAIRS.values())
    return Barriers(*(inf if gone else value for value, gone in zip(found, lacking, strict=True)))
