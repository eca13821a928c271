"""Which pairs of cars need a CBF constraint just now.

Among C, 1, H and U they are the paper's four. Each CAV also has one with every other car that could reach its
ellipse before the controller looks again, which it then does within LOOK_AGAIN.
"""

from typing import NamedTuple

from msgspec import Struct

from controllers.bodies import Body
from controllers.roles import CAVS, PAIRS
from controllers.scene import Cars, Scene
from controllers.settings import ControlSettings
from controllers.vehicle import VehicleState

LOOK_AGAIN = 0.1  # [s]
_SURGE = 5.0  # [m/s] more speed than any car gains in that time
_FASTEST = 100.0  # [m/s] of any car


class Pair(Struct):
    name: str  # such as "CH", or "CT4"
    owner: str  # the CAV whose ellipse it is
    other: str


class Neighbourhood(NamedTuple):
    cars: Cars  # all that are bounded and watched, by name
    pairs: list[Pair]


# One more, such as Pair("1U", "1", "U"), gets its ellipse kept too. Logs and the screen give b for PAIRS alone.
ALWAYS_KEPT = [Pair(name, *cars) for name, cars in PAIRS.items()]


def neighbourhood(settings: ControlSettings, scene: Scene) -> Neighbourhood:
    cars = dict(scene.cars)
    pairs = [pair for pair in ALWAYS_KEPT if pair.owner in cars and pair.other in cars]
    if scene.others:
        for owner in [name for name in CAVS if name in cars]:
            near = _within_reach(settings, cars[owner], scene)
            cars.update((body.name, body.state) for body in near)
            pairs += [Pair(owner + body.name, owner, body.name) for body in near]
    return Neighbourhood(cars, pairs)


def _within_reach(settings: ControlSettings, owner: VehicleState, scene: Scene) -> list[Body]:
    """Return the traffic that could be inside a CAV's ellipse by the next look, or that the barrier would brake for."""
    safety, box = settings.safety, settings.events.state_box
    length = safety.headway * (owner.v + box.v) + box.x + LOOK_AGAIN * owner.v
    width = safety.clearance * (owner.v + box.v) + box.y
    warning = 2.0 / safety.gain  # [s] ḃ + k·b turns negative this long before a car would arrive

    def within(other: Body) -> bool:
        moved = LOOK_AGAIN * (abs(other.v) + _SURGE)
        along = length + moved + warning * abs(other.v - owner.v)
        return abs(other.x - owner.x) < along and abs(other.y - owner.y) < width + moved

    farthest = length + LOOK_AGAIN * _FASTEST + warning * max(owner.v, settings.cav.max_speed)
    return list(filter(within, scene.others.near(owner.x, farthest)))
