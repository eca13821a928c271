"""A small world in which a random policy drives under the guard, among traffic that keeps the promise's assumptions.

Its verdicts come from the bodies' motion and from formulas of its own, never from the guard's rooms.
Run it for a larger campaign: python tests/support/guard_trials.py RUNS
"""

import sys
from collections import Counter, deque
from dataclasses import dataclass, replace
from math import cos
from random import Random
from typing import NamedTuple

from controllers import Body, Control, Guard
from controllers.bodies import touching
from controllers.road import BARRIER
from controllers.vehicle import advance
from game.settings.loading import default_settings

DEFAULTS = default_settings()
# The promise does not rest on the margins, and with them nearly gone a wrong formula has nowhere to hide.
THIN = {"side_margin": 0.01, "gap_margin": 0.02, "brake_share": 1.0, "own_reaction": 0.0, "rate": 100.0}
THIN |= {"foresight": False}
# The strip enters a lane before the body does, and a follower may use up this share of its reaction time in between.
CUT_IN_GRACE = 0.5


def settings_with(cav=None, vehicle=None, **guard):
    return replace(
        DEFAULTS,
        cav=replace(DEFAULTS.cav, **cav or {}),
        vehicle=replace(DEFAULTS.vehicle, **vehicle or {}),
        guard=replace(DEFAULTS.guard, **guard),
    )


@dataclass(frozen=True)
class World:
    """What is true, whatever the guard is told."""

    hold: float = 0.05
    brake: float = 7.0
    others_brake: float = 7.7
    noise: float = 0.0  # errors go up to three times this
    delay: float = 0.0
    reaction: float = 0.5  # a follower's
    top_speed: float = 35.0
    length: float = 4.5
    width: float = 1.8
    wheelbase: float = 2.7
    duration: float = 40.0

    def settings(self, **guard):
        told = {"others_brake": self.others_brake, "others_reaction": self.reaction}
        told |= {"noise": self.noise, "delay": self.delay, **guard}
        return settings_with(
            {"min_accel": -self.brake, "max_speed": self.top_speed}, {"wheelbase": self.wheelbase}, **told
        )


WORLDS = {
    "plain": World(),
    "short hold": World(hold=0.01, duration=20),
    "long hold": World(hold=0.1),
    "weak brakes": World(brake=2.94, others_brake=3.0, length=4.92, width=1.86),
    "weaker others": World(others_brake=3.0),
    "noisy": World(noise=0.15, delay=0.15),
    "late": World(noise=0.15, delay=0.3),
    "walking": World(top_speed=2.0, hold=0.1),
    "town": World(top_speed=8.0),
    "truck": World(length=12.0, width=2.5, top_speed=15.0),
    "walking truck": World(length=12.0, width=2.5, wheelbase=4.0, top_speed=2.0, hold=0.1),
    "fast": World(top_speed=70.0),
}


class Verdict(NamedTuple):
    fault: str | None  # what our car did wrong
    hit_from_behind: bool
    distance: float  # [m]
    top_speed: float  # [m/s]


def gap(rear, front):
    return front.x - front.extent()[0] - rear.x - rear.extent()[0]


def side_gap(one, other):
    return abs(one.y - other.y) - one.extent()[1] - other.extent()[1]


class Car:
    """Keeps its lane, at times brakes as hard as it may, and moves over only where that leaves our car room."""

    def __init__(self, body, rng, world, lanes):
        self.body, self.rng, self.world, self.lanes = body, rng, world, lanes
        self.accel, self.until, self.target, self.parked = 0.0, 0.0, body.y, body.v == 0
        self.seen = deque([body], maxlen=round(world.delay / world.hold) + 1)
        self.lag = rng.choice((0, 0, -1))  # Some are seen at once, although the guard must allow for delay.

    def sighting(self):
        body = self.seen[self.lag]
        if body.name == BARRIER or not self.world.noise:
            return body
        x, y, v = (3 * self.world.noise * self.rng.choice((-1, 1, self.rng.uniform(-1, 1))) for _ in range(3))
        return body._replace(x=body.x + x, y=body.y + y, v=body.v + v)

    def move(self, t, duration, me):
        if self.parked:
            return
        body, world, rng = self.body, self.world, self.rng
        if t >= self.until:
            self.until = t + rng.uniform(0.5, 4)
            self.accel = rng.choice((0.0, 0.0, 2.0, 4.0, -world.others_brake))
            self.target = rng.choice(self.lanes) if rng.random() < 0.4 else self.target
        accel = min(self.accel, 0.0) if body.v >= world.top_speed else self.accel
        following = body.x < me.x and side_gap(me, body) < 0.5
        if following and gap(body, me) < 2 + 0.5 * body.v + (body.v**2 - (me.v * cos(me.theta)) ** 2) / world.brake / 2:
            accel = -world.others_brake
        x, y, _, v = advance(body.state, Control(accel, 0.0), duration, 2.7)
        if y != self.target:
            stopping = me.v**2 / (1.9 * world.brake) + 0.1 * me.v - v**2 / (2 * max(world.others_brake, world.brake))
            if gap(me, body) > 2 + me.v * world.hold + max(0.0, stopping):
                most = min(2.0, v) * duration
                y += min(max(self.target - y, -most), most)
        self.body = body._replace(x=x, y=y, v=v)


def _traffic(rng, world, me, lanes, lane_width):
    """Half of the roads begin crowded. On the others most bodies are far ahead, and are met at top speed."""
    span, run_up = 15 + 6 * world.top_speed, rng.choice((0.0, 0.5 * world.duration * world.top_speed))
    for number in range(rng.randint(4, 10)):
        x, y, kind = rng.uniform(-0.3 * span, span) + run_up * (number > 1), rng.choice(lanes), rng.random()
        size = rng.choice(((4.5, 1.8), (4.5, 1.8), (12.0, 2.5), (2.0, 0.8)))
        if kind < 0.1:
            body = Body(x + 500, y, 0.0, 0.0, 1000.0, lane_width - 0.5, BARRIER)
        elif kind < 0.35:
            body = Body(x, y + rng.uniform(-1, 1), rng.choice((0.0, rng.uniform(-3, 3))), 0.0, *size, f"T{number}")
        else:
            body = Body(x, y + rng.uniform(-0.3, 0.3), 0.0, rng.uniform(0.3, 1) * world.top_speed, *size, f"T{number}")
        stopping = me.v**2 / (1.9 * world.brake) - body.v**2 / (2 * max(world.others_brake, world.brake))
        if side_gap(me, body) > 0.25 or gap(me, body) > 1.2 + max(0.0, stopping):
            yield Car(body, rng, world, lanes)


def _wishes(rng, world):
    """Yield (accel, steer): mostly full pedals, and anything from a nudge to full lock."""
    while True:
        accel = rng.choice((3.3, 3.3, 3.3, 0.0, rng.uniform(-7, 3.3), -world.brake))
        steer = rng.choice((-1, 1)) * rng.choice((0.785, 0.785, 0.0, 10 ** rng.uniform(-3, 0)))
        for _ in range(max(1, round(rng.choice((0.05, 0.3, 1, 4)) / world.hold))):
            yield accel, steer


def trial(seed, world, guard):
    """Drive once. Half of the runs switch among the ends of the allowed intervals within each hold."""
    rng = Random(seed)
    lane_width = rng.choice((3.0, 3.6, 4.0))
    lanes = [lane * lane_width for lane in range(rng.randint(2, 4))]
    edges = (-lane_width / 2, lanes[-1] + lane_width / 2)
    me = Body(0.0, rng.choice(lanes), 0.0, rng.uniform(0, world.top_speed), world.length, world.width)
    cars, switching = list(_traffic(rng, world, me, lanes, lane_width)), rng.random() < 0.5
    wishes, fastest, parts = _wishes(rng, world), 0.0, 3
    for step in range(round(world.duration / world.hold)):
        wish, allowed = Control(*next(wishes)), None
        if guard:
            near = [car for car in cars if abs(car.body.x - me.x) < guard.reach + car.body.length / 2]
            allowed = guard.limits(me, [car.sighting() for car in near], wish, edges, world.hold)
        close = [car for car in cars if abs(car.body.x - me.x) < car.body.length / 2 + world.length + 10]
        for _ in range(parts):
            control = allowed.clip(wish) if allowed else wish
            if allowed and switching and rng.random() < 0.5:
                control = Control(allowed.accel[rng.random() < 0.8], rng.choice(allowed.steer))
            before, me = me, Body(*advance(me.state, control, world.hold / parts, world.wheelbase), *me[4:])
            fastest = max(fastest, me.v)
            for car in cars:
                car.move(step * world.hold, world.hold / parts, me)
            if fault := _fault(before, me, cars, close, edges, world):
                behind = fault == "hit from behind"
                return Verdict(None if behind else fault, behind, me.x, fastest)
        for car in cars:
            car.seen.append(car.body)
    return Verdict(None, False, me.x, fastest)


def _fault(before, me, cars, close, edges, world):
    reach = me.extent()[1]
    if me.y - reach < edges[0] or me.y + reach > edges[1]:
        return "left the road"
    for car in close:
        if touching(me, car.body):
            from_behind = car.body.v > 0 and gap(car.body, me) > -1.0 and side_gap(before, car.body) < 0
            return "hit from behind" if from_behind else "drove into a body"
    for other in (car.body for car in cars if car.body.x < me.x and car.body.v > 0):
        if side_gap(me, other) < 0 <= side_gap(before, other):
            # By the speed and not its part along the road: our car may yet straighten.
            needed = world.reaction * other.v + (other.v**2 - me.v**2) / (2 * world.brake)
            if gap(other, me) < needed - world.reaction * other.v * CUT_IN_GRACE:
                return "cut off a follower"
    return None


if __name__ == "__main__":
    for name, each in WORLDS.items():
        guards = Guard(each.settings()), Guard(each.settings(**THIN))
        verdicts = [trial(seed, each, guards[seed % 2]) for seed in range(int(sys.argv[1]))]
        print(
            f"{name}: faults {dict(Counter(verdict.fault for verdict in verdicts if verdict.fault))}",
            [seed for seed, verdict in enumerate(verdicts) if verdict.fault][:5],
            f"hit from behind {sum(verdict.hit_from_behind for verdict in verdicts)},",
            f"mean distance {sum(verdict.distance for verdict in verdicts) / len(verdicts):.0f} m,",
            f"at top speed in {sum(verdict.top_speed > 0.999 * each.top_speed for verdict in verdicts)}",
            flush=True,
        )
