"""Drives highway-env's highway-v0 with random actions, with and without the guard. Needs the `peers` extra."""

from math import atan, cos, tan
from typing import Any

import gymnasium
import highway_env
import numpy as np

from controllers import Body, Guard
from controllers.bodies import as_body
from game import load_settings

RATE = 10  # [Hz] of actions; the simulation runs at twice that
CONFIG = {
    "action": {"type": "ContinuousAction"},
    "observation": {"type": "AttributesObservation", "attributes": ["time"]},  # Nothing reads it, so it is cheap.
    "simulation_frequency": 2 * RATE,
    "policy_frequency": RATE,
    "lanes_count": 3,
    "vehicles_count": 8,
    "vehicles_density": 2,
    "duration": 10,  # [s]
}
# Their bicycle is ours with L_w = 2.5 m and φ = ½ tan δ. Their actions reach ±5 m/s² and δ = ±π/4.
LIMITS = {"vehicle.wheelbase": 2.5, "cav.min_accel": -5, "cav.max_accel": 5, "cav.max_steer": 0.5}


def body(vehicle: Any) -> Body:
    return as_body((*vehicle.position, vehicle.heading, vehicle.speed, vehicle.LENGTH, vehicle.WIDTH))


def guarded(guard: Guard, world: Any, action: Any) -> Any:
    me = body(world.vehicle)
    others = [body(each) for each in world.road.vehicles if each is not world.vehicle]
    wish = (5 * action[0], 0.5 * tan(action[1] * np.pi / 4))
    accel, steer = guard.filter(me, others, wish, edges=(-2, 4 * world.config["lanes_count"] - 2), hold=1 / RATE)
    accel = max(accel, -me.v * RATE)  # Their cars reverse if they brake at rest.
    return np.array([accel / 5, atan(2 * steer) * 4 / np.pi])


def driven_into(history: list[list[Body]]) -> bool:
    """Tell whether our car, the first of each instant's bodies, drove into the body that it crashed with.

    It did if that body was in front when the two last were apart along the road. If they met side to side, or it
    came into a follower's path during the last second, it did if it made most of the sideways approach.
    """

    def gaps(bodies: list[Body], index: int) -> tuple[float, float]:
        me, other = bodies[0], bodies[index]
        along, across = (own + far for own, far in zip(me.extent(), other.extent(), strict=True))
        return abs(other.x - me.x) - along, abs(other.y - me.y) - across

    index = min(range(1, len(history[-1])), key=lambda each: max(gaps(history[-1], each)))
    first, last = history[max(0, len(history) - 2 - RATE)], history[-2]
    if gaps(first, index)[1] <= 0:
        return last[index].x > last[0].x and last[0].v * cos(last[0].theta) > 0
    side = 1 if first[index].y > first[0].y else -1
    return side * (last[0].y - first[0].y) >= side * (first[index].y - last[index].y)


def crashes(episodes: int = 100) -> dict[str, dict[str, int]]:
    """Return the counts without and with the guard. A crash is whatever highway-env flags as one."""
    gymnasium.register_envs(highway_env)
    env = gymnasium.make("highway-v0", config=CONFIG, disable_env_checker=True)
    world: Any = env.unwrapped
    counts = {}
    for name, guard in (("without", None), ("with", Guard(load_settings(overrides=LIMITS).for_controller()))):
        count = {"episodes": episodes, "crashes": 0, "driven_into": 0, "left_the_road": 0, "metres": 0}
        for seed in range(episodes):
            env.reset(seed=seed)
            rng, over = np.random.default_rng(seed), False
            lock = 10 ** rng.uniform(-2.5, 0)  # At full lock an unguarded car is off the road before it meets anyone.
            cars = [world.vehicle, *(each for each in world.road.vehicles if each is not world.vehicle)]
            history = [[body(each) for each in cars]]
            while not over:
                if len(history) % RATE == 1:  # Drawn anew at each step, the actions would average out to nothing.
                    action = rng.uniform(-1, 1, 2) * (1, lock)
                _, _, ended, timed_out, _ = env.step(guarded(guard, world, action) if guard else action)
                history.append([body(each) for each in cars])
                over = ended or timed_out or not world.vehicle.on_road
            count["crashes"] += bool(world.vehicle.crashed)
            count["driven_into"] += bool(world.vehicle.crashed) and driven_into(history)
            count["left_the_road"] += not world.vehicle.on_road
            count["metres"] += round(history[-1][0].x - history[0][0].x)
        counts[name] = count
    return counts


if __name__ == "__main__":
    for label, found in crashes().items():
        print(f"{label} the guard: {found}")
