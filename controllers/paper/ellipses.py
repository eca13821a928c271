"""The safety ellipses, and which pairs of cars have a barrier between them."""

from math import inf
from typing import NamedTuple

from controllers.bodies import Body
from controllers.scene import ROLE_NAMES, Scene
from controllers.settings import Safety
from controllers.vehicle import VehicleState

# The paper's four barriers: the CAV that owns the ellipse, and the car that must stay out of it.
PAIRS = {"CH": ("C", "H"), "1C": ("1", "C"), "1H": ("1", "H"), "UC": ("C", "U")}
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

    The ellipse is aligned with the road, and v is its owner's speed.
    """
    along = (owner.x - other.x) / safety.headway
    across = (owner.y - other.y) / safety.clearance
    return along * along + across * across - owner.v * owner.v


def barriers(safety: Safety, scene: Scene) -> Barriers:
    """Return b_CH, b_1C, b_1H and b_UC. One with a car that is absent is infinite."""
    _, merger, partner, human, slow, _ = scene
    found = Barriers(
        margin(safety, merger, human),
        margin(safety, partner, merger),
        margin(safety, partner, human),
        margin(safety, merger, slow),
    )
    if not scene.absent:
        return found
    lacking = (_ROLES[owner] in scene.absent or _ROLES[other] in scene.absent for owner, other in PAIRS.values())
    return Barriers(*(inf if gone else value for value, gone in zip(found, lacking, strict=True)))
