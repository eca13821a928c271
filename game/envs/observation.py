"""What an agent sees: a vector of a fixed size, whatever the road and the traffic. docs/training.md lists it."""

from math import cos, sin

import numpy as np
from numpy.typing import NDArray

from controllers.bodies import Body
from controllers.road import Roadway
from controllers.roles import HUMAN, MERGER, PARTNER
from controllers.scene import Scene
from controllers.settings import Vehicle

Observation = NDArray[np.float32]

OWN, NEIGHBOURS, EACH = 8, 8, 8  # numbers for the car itself, rows for neighbours, and numbers in each row
SIZE = OWN + NEIGHBOURS * EACH
BOUND = 6.0  # No number is larger. Up to 60 m/s and on six lanes, none needs to be.

_SIGHT = 150.0  # [m] for cars
_SIGNS = 300.0  # [m] for the end of a lane
_METRES, _SPEED, _LENGTH = 50.0, 10.0, 10.0  # [m, m/s, m] the units of the vector
_WHO = {MERGER: 1.0, HUMAN: 1.0, PARTNER: -1.0}  # the agent's opponent, and CAV 1


def observe(scene: Scene, role: str, road: Roadway, line: float, vehicle: Vehicle, desired_speed: float) -> Observation:
    """line [m] is the centre of the lane that the car should be in."""
    me, width = scene.body(role, vehicle), road.lane_width
    lane = road.lane_at(me.y)
    values = [(line - me.y) / width, me.theta, me.v / _SPEED, (desired_speed - me.v) / _SPEED]
    values.append((road.centre(lane) - me.y) / width)
    values += [_open_for(road, each, me.x, me.length / 2) / _SIGNS for each in (lane - 1, lane, lane + 1)]

    def distance(body: Body) -> float:
        return abs(body.x - me.x) + abs(body.y - me.y)

    roles = [scene.body(each, vehicle) for each in scene.cars if each != role]
    near = [body for body in roles + scene.others.near(me.x, _SIGHT) if abs(body.x - me.x) <= _SIGHT]
    forwards = me.v * cos(me.theta)
    for x, y, theta, v, length, breadth, name in sorted(near, key=distance)[:NEIGHBOURS]:
        values += 1.0, (x - me.x) / _METRES, (y - me.y) / width
        values += (v * cos(theta) - forwards) / _SPEED, v * sin(theta) / _SPEED
        values += length / _LENGTH, breadth / width, _WHO.get(name, 0.0)
    observation = np.zeros(SIZE, np.float32)
    observation[: len(values)] = values
    return np.clip(observation, -BOUND, BOUND, out=observation)


def _open_for(road: Roadway, lane: int, x: float, overhang: float) -> float:
    """Return how far a lane is open ahead of the car's front [m]: 0 if it is closed alongside, or does not exist."""
    if not 0 <= lane < road.lanes:
        return 0.0
    end = road.lane_end(lane, x - overhang)
    return _SIGNS if end is None else min(max(end - x - overhang, 0.0), _SIGNS)
