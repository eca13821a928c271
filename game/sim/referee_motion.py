"""What the referee measures in a history of bodies. "Along" and "sideways" are the road's x and y."""

from collections.abc import Callable, Mapping, Sequence
from math import cos

from controllers.bodies import Body

History = Sequence[tuple[float, Mapping[str, Body]]]  # (t [s], the bodies by name), oldest first
Brakes = Callable[[str], float]  # a body's hardest braking [m/s²], positive

TREMBLE = 0.3  # [m] the most that the side of a car moves while it holds a line
STANDING = 0.1  # [m/s]
_BACKWARDS = 0.5  # [m/s] against the traffic
_SMOOTHING = 0.2  # [s] over which an acceleration is measured
_STEP = 0.05  # [s]


def forward_speed(body: Body) -> float:
    """Return v cos θ [m/s]."""
    return body.v * cos(body.theta)


def wrong_way(body: Body) -> bool:
    return forward_speed(body) < -_BACKWARDS


def side_gap(one: Body, other: Body) -> float:
    """Return the clear width between two bodies [m]. At 0 or less they are in line: one is in the other's path."""
    return abs(one.y - other.y) - one.extent()[1] - other.extent()[1]


def alongside(one: Body, other: Body) -> bool:
    return abs(one.x - other.x) <= one.extent()[0] + other.extent()[0]


def moved_towards(before: Body, after: Body, target: Body) -> float:
    """Return how far the side that faced the target has moved towards it [m]. A nose that swings out counts."""
    side = 1.0 if target.y > before.y else -1.0
    return side * (after.y - before.y) + after.extent()[1] - before.extent()[1]


def index_at(history: History, t: float) -> int:
    """Return the last instant that is not after t, or else the first."""
    return next((index for index in reversed(range(len(history))) if history[index][0] <= t + 1e-6), 0)


def acceleration(history: History, name: str, index: int) -> float:
    """Return a body's acceleration along the road just before an instant [m/s²], or 0 if it was not there."""
    now, bodies = history[index]
    then, earlier = history[index_at(history, now - _SMOOTHING)]
    if then == now or name not in earlier:
        return 0.0
    return (forward_speed(bodies[name]) - forward_speed(earlier[name])) / (now - then)


def travel(speed: float, accel: float, duration: float) -> tuple[float, float]:
    """Return the distance [m] and the final speed [m/s] of a body that stops rather than reverses."""
    if speed + accel * duration < 0.0:
        return (speed * speed / (-2.0 * accel) if speed > 0.0 else 0.0), 0.0
    return (speed + 0.5 * accel * duration) * duration, speed + accel * duration


def continued(history: History, duration: float, brakes: Brakes) -> History:
    """Return the history and what would have followed: each body keeps its line, and its speed or its braking.

    A car that had braked would have reached the place of the contact later, so the past alone cannot clear it.
    """
    end, last = history[-1]
    braking = {name: max(-brakes(name), min(0.0, acceleration(history, name, -1))) for name in last}

    def later(name: str, elapsed: float) -> Body:
        body, speed = last[name], forward_speed(last[name])
        if speed <= 0.0:
            return body._replace(x=body.x + speed * elapsed)
        distance, final = travel(speed, braking[name], elapsed)
        return body._replace(x=body.x + distance, v=body.v * final / speed)

    times = (_STEP * step for step in range(1, int(duration / _STEP) + 2))
    return [*history, *((end + elapsed, {name: later(name, elapsed) for name in last}) for elapsed in times)]
