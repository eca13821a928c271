"""A road on which every car is guarded, and holds random pedals and lock. It uses the guard's public calls alone.

Run it for a larger campaign: python tests/support/guarded_fleet.py ROUNDS [FLEET ...]
"""

import sys
from collections import deque
from dataclasses import dataclass
from itertools import combinations
from math import cos
from random import Random
from typing import NamedTuple

from guard_trials import settings_with

from controllers import Body, Guard
from controllers.bodies import touching
from controllers.vehicle import advance

_PARTS = 2  # looks for a contact in each hold


@dataclass(frozen=True)
class Fleet:
    cars: int = 8
    lanes: int = 3
    lane_width: float = 4.0
    duration: float = 60.0
    hold: float = 0.05
    noise: float = 0.0  # Gaussian, so the guard's allowance is sometimes exceeded
    delay: float = 0.0
    top_speed: float = 35.0
    length: float = 4.5
    width: float = 1.8
    staggered: bool = False  # whether every other car asks its guard half a hold after the rest

    def settings(self, **guard):
        return settings_with({"max_speed": self.top_speed}, **{"noise": self.noise, "delay": self.delay, **guard})


class Outcome(NamedTuple):
    fault: str | None
    distances: list[float]  # [m] that each car covered
    top_speed: float  # [m/s]
    hardest_slowing: float  # [m/s²] along the road


def _start(rng, fleet):
    """Put the cars close together, each pair either in different lanes or with a stopping distance between them."""
    cars, pace = [], rng.uniform(0.1, 1) * fleet.top_speed

    def apart(one, other):
        rear, front = sorted((one, other))
        stopping = max(0.0, rear.v**2 / 14 - front.v**2 / 15.4)
        return one.y != other.y or front.x - rear.x > fleet.length + 1.5 + stopping

    while len(cars) < fleet.cars:
        x = rng.uniform(0, fleet.cars * (fleet.length + 2 + pace / 2) / fleet.lanes * 2)
        v = min(pace * rng.uniform(0.7, 1.3), fleet.top_speed)
        car = Body(x, rng.randrange(fleet.lanes) * fleet.lane_width, 0.0, v, fleet.length, fleet.width, f"T{len(cars)}")
        if all(apart(car, other) for other in cars):
            cars.append(car)
    return cars


def _wishes(rng, hold):
    while True:
        accel = rng.choice((3.3, 3.3, 3.3, 3.3, 0.0, -7.0))
        steer = rng.choice((-1, 1)) * rng.choice((0.785, 0.785, 0.0, 10 ** rng.uniform(-3, 0)))
        yield from [(accel, steer)] * max(1, round(rng.choice((0.05, 0.3, 1, 3)) / hold))


def _sighted(rng, car, noise):
    x, y, v = (rng.gauss(0, noise) for _ in range(3))
    return Body(car.x + x, car.y + y, car.theta, car.v + v, *car[4:])


def drive(seed, fleet, guard=None):
    rng, guard, step = Random(seed), guard or Guard(fleet.settings()), fleet.hold / _PARTS
    edges = (-fleet.lane_width / 2, (fleet.lanes - 0.5) * fleet.lane_width)
    first = cars = _start(rng, fleet)
    wishes, controls = [_wishes(rng, fleet.hold) for _ in cars], [(0.0, 0.0)] * fleet.cars
    history, fault, fastest, slowing = deque([cars], maxlen=round(fleet.delay / step) + 1), None, 0.0, 0.0
    for tick in range(round(fleet.duration / step)):
        for at, me in enumerate(cars):
            if (tick + at * fleet.staggered) % _PARTS == 0:
                seen = [car for car in history[0] if car.name != me.name]
                seen = [_sighted(rng, car, fleet.noise) for car in seen] if fleet.noise else seen
                controls[at] = guard.filter(me, seen, next(wishes[at]), edges, fleet.hold)
        before = cars
        cars = [Body(*advance(car[:4], u, step, 2.7), *car[4:]) for car, u in zip(cars, controls, strict=True)]
        history.append(cars)
        for was, car in zip(before, cars, strict=True):
            fastest = max(fastest, car.v)
            slowing = max(slowing, (was.v * cos(was.theta) - car.v * cos(car.theta)) / step)
            if not edges[0] <= car.y - car.extent()[1] <= car.y + car.extent()[1] <= edges[1]:
                fault = "left the road"
        if any(abs(a.x - b.x) < a.length + a.width and touching(a, b) for a, b in combinations(cars, 2)):
            fault = "contact"
        if fault:
            break
    return Outcome(fault, [car.x - start.x for car, start in zip(cars, first, strict=True)], fastest, slowing)


FLEETS = {
    "prompt": Fleet(),
    "late and noisy": Fleet(noise=0.15, delay=0.3),
    "staggered": Fleet(staggered=True),
    "town": Fleet(top_speed=8.0, lane_width=3.0),
    "late in town": Fleet(top_speed=8.0, delay=0.5),
    "fast": Fleet(top_speed=70.0),
    "trucks": Fleet(top_speed=15.0, length=12.0, width=2.5),
    "crowd": Fleet(cars=24, lanes=5, duration=30.0),
}

if __name__ == "__main__":
    for name in sys.argv[2:] or FLEETS:
        outcomes = [drive(seed, FLEETS[name]) for seed in range(int(sys.argv[1]))]
        distances = sorted(distance for outcome in outcomes for distance in outcome.distances)
        print(
            f"{name}: faults {[(seed, each.fault) for seed, each in enumerate(outcomes) if each.fault]},",
            f"distance: mean {sum(distances) / len(distances):.0f} m, least {distances[0]:.0f} m,",
            f"top speed {max(each.top_speed for each in outcomes):.2f} m/s,",
            f"hardest slowing {max(each.hardest_slowing for each in outcomes):.2f} m/s²",
            flush=True,
        )
