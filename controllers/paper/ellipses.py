"""The safety ellipses (7), and the control barrier functions (CBFs) that they give (8)."""

from math import inf
from typing import NamedTuple

from controllers.bodies import Body
from controllers.roles import PAIRS
from controllers.scene import Scene
from controllers.settings import Safety
from controllers.vehicle import VehicleState

BARRIER_NAMES = tuple(PAIRS)


class Barriers(NamedTuple):
    """The value of each pair's CBF, in the order of BARRIER_NAMES [m²/s²]. Safe at or above zero."""

    merger_human: float  # b_CH
    partner_merger: float  # b_1C
    partner_human: float  # b_1H
    slow_merger: float  # b_UC


def margin(safety: Safety, owner: VehicleState | Body, other: VehicleState | Body) -> float:
    """Return the CBF b = (Δx/headway)² + (Δy/clearance)² − v², negative inside the owner's ellipse.

    The ellipse is aligned with the road, and v is its owner's speed. For one of the paper's four pairs, give it
    safety.between(…), since a pair may have constants of its own.
    """
    along = (owner.x - other.x) / safety.headway
    across = (owner.y - other.y) / safety.clearance
    return along * along + across * across - owner.v * owner.v


def barriers(safety: Safety, scene: Scene) -> Barriers:
    """Return b_CH, b_1C, b_1H and b_UC. One with a car that is absent is infinite."""
    cars, found = scene.cars, []
    for (owner, other), own in zip(PAIRS.values(), safety.of_pairs, strict=False):
        found.append(margin(own, cars[owner], cars[other]) if owner in cars and other in cars else inf)
    return Barriers._make(found)
