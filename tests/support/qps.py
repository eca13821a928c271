"""The parts of a scene's QP, as plain arrays."""

import numpy as np

from controllers.paper.cbf import cbf_constraint
from controllers.paper.neighbours import neighbourhood
from controllers.paper.state_sets import at_instant, state_sets


def sets_of(settings, scene, *, robust=True):
    cars = neighbourhood(settings, scene).cars
    return state_sets(settings.events, cars, scene.human_rate) if robust else at_instant(cars, scene.human_rate)


def constraints_of(settings, scene, *, robust=True):
    sets = sets_of(settings, scene, robust=robust)
    return [cbf_constraint(settings.safety, pair, sets) for pair in neighbourhood(settings, scene).pairs]


def gains_and_radii(each):
    gains, radii = np.zeros((2, 4))
    for index, gain, radius in each.terms:
        gains[index], radii[index] = gain, radius
    return gains, radii


def promised(each, z):
    """The least that a condition says ḃ + k·b can be under the controls z."""
    gains, radii = gains_and_radii(each)
    return each.floor + gains @ z - radii @ np.abs(z)
