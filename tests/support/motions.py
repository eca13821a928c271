"""Histories that a car could drive, for the referee."""

from itertools import islice, permutations
from math import asin, cos, radians, sin

from controllers.bodies import Body, touching
from game.sim.referee import HISTORY

TICK = 0.05
IN = [(0, 0)]  # makes for y = 0 at once


def car(x, y, v, pedal=(), lines=(), rate=1.5, theta=0.0, turn=None, enters=0.0, size=(4.5, 1.8)):
    """Yield a car tick by tick. pedal is (from t, accel), lines is (from t, y to make for at rate [m/s]).

    With turn [rad/m] it drives an arc instead.
    """
    for tick in range(600):
        t = tick * TICK + 1e-9
        yield Body(x, y, theta, v, *size) if t >= enters else None
        accel = next((value for since, value in reversed(pedal) if t >= since), 0.0)
        line = next((value for since, value in reversed(lines) if t >= since), y)
        speed = max(0.0, v + accel * TICK)
        distance, v = (v + speed) / 2 * TICK, speed
        if turn is not None:
            theta += turn * distance
        elif v:
            wanted = asin(max(-0.6, min(0.6, max(-rate, min(rate, 3.0 * (line - y))) / v)))
            most = min(0.2 * distance, 8.0 / v * TICK)  # the steering lock, and the tyres' grip
            theta += max(-most, min(most, wanted - theta))
        x, y = x + distance * cos(theta), y + distance * sin(theta)


def drive(cars, mirror=1, tremble=None, ticks=600, surely=True):
    """Return the history up to the first contact, which must be between the first two cars.

    Unless it surely is, None stands for any other ending.
    """
    history, names = [], list(cars)
    for tick, found in enumerate(islice(zip(*(car(**spec) for spec in cars.values()), strict=True), ticks)):
        bodies = {}
        for name, body in zip(names, found, strict=True):
            if body:
                shake = tremble.uniform(-1, 1) if tremble and name == "H" and body.v > 3 else 0.0
                theta, y = body.theta + radians(2) * shake, body.y + 0.1 * shake
                bodies[name] = body._replace(y=mirror * y, theta=mirror * theta, name=name)
        history.append((tick * TICK, bodies))
        for one, other in permutations(bodies, 2):
            if touching(bodies[one], bodies[other]):
                assert [one, other] == names[:2] or not surely
                return history[-round(HISTORY / TICK) - 1 :] if [one, other] == names[:2] else None
    assert not surely, "no contact"
    return None


def at(x, y, v, **more):
    return {"x": x, "y": y, "v": v, **more}
