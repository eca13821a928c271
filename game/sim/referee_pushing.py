"""Whether a third body pushed the culprit into a contact, found by trying what else the culprit could have done."""

from collections.abc import Iterator
from math import sin

from controllers.bodies import touching
from game.sim.referee_motion import (
    TREMBLE,
    Brakes,
    History,
    alongside,
    continued,
    forward_speed,
    index_at,
    moved_towards,
    side_gap,
    travel,
    wrong_way,
)

_MEMORY = 4.0  # [s] before the contact, in which a push can explain it
_MOVE_TIME = 1.0  # [s] A body that comes more than a tremble nearer in this time is moving in.
_FOLLOW_THROUGH = 0.5  # [s] for which one that is still moving in at the contact is taken to go on
_STRIDE = 2  # instants between two tries at an escape


def pusher(history: History, culprit: str, victim: str, brakes: Brakes) -> str | None:
    """Return the third body that left the culprit no way to stay clear, if there is one."""
    history = [(t, bodies) for t, bodies in history if culprit in bodies]
    threats = list(_threats(history, culprit, victim))
    if not threats:
        return None
    hardest = brakes(culprit)
    ahead = continued(history, max(bodies[culprit].v for _, bodies in history) / hardest, brakes)
    # Straight on with full, half or no braking, or braking fully on the path that it took.
    escapes = ((hardest, False), (hardest / 2, False), (0.0, False), (hardest, True))
    for onset, name in threats:
        future = _still_coming(ahead, len(history) - 1, name)
        hit = set(_hits(future, culprit, onset, hardest, False))
        if name not in hit or victim in hit:
            continue  # Braking would have answered this body, or it was already too late for the victim.
        starts = range(onset, len(history), _STRIDE)
        if all(any(_hits(future, culprit, start, *escape)) for start in starts for escape in escapes):
            return name
    return None


def _threats(history: History, culprit: str, victim: str) -> Iterator[tuple[int, str]]:
    """Yield each instant at which a third body began to move in on the culprit, or to drive the wrong way."""
    known: set[str] = set()
    for index in range(index_at(history, history[-1][0] - _MEMORY), len(history)):
        t, bodies = history[index]
        earlier, own = history[index_at(history, t - _MOVE_TIME)][1], bodies[culprit]
        now = {
            name
            for name, body in bodies.items()
            if wrong_way(body)
            or (side_gap(body, own) > 0.0 and moved_towards(earlier.get(name, body), body, own) > TREMBLE)
        }
        yield from ((index, name) for name in sorted(now - known - {culprit, victim}))
        known = now


def _still_coming(future: History, contact: int, name: str) -> History:
    """Return the future with a body's sideways move carried on, since the contact cut the record of it short."""
    end, bodies = future[contact]
    body, before = bodies.get(name), future[index_at(future, end - _FOLLOW_THROUGH)][1].get(name)
    if body is None or before is None or abs(body.y - before.y) <= TREMBLE:
        return future
    # The lesser of its recent and its present sideways speed, so that a move that is ending counts for little.
    rate = sorted((0.0, (body.y - before.y) / _FOLLOW_THROUGH, body.v * sin(body.theta)))[1]
    return [
        (
            t,
            {**later, name: later[name]._replace(y=body.y + rate * min(t - end, _FOLLOW_THROUGH))}
            if t > end
            else later,
        )
        for t, later in future
    ]


def _hits(future: History, culprit: str, start: int, braking: float, same_path: bool) -> Iterator[str]:
    """Yield the bodies that the culprit would have touched, had it braked so [m/s²] from an instant on.

    One that comes to be behind it and in line is left out: that one would have had to brake as well.
    """
    began, own = future[start][0], future[start][1][culprit]
    ignored, passed = {culprit}, start
    for t, bodies in future[start:]:
        x = own.x + travel(max(0.0, forward_speed(own)), -braking, t - began)[0]
        while same_path and passed + 1 < len(future) and future[passed + 1][1][culprit].x <= x:
            passed += 1
        ghost = future[passed][1][culprit]._replace(x=x) if same_path else own._replace(x=x, theta=0.0)
        for name, body in bodies.items():
            if name in ignored or side_gap(ghost, body) > 0.0:
                continue
            if touching(ghost, body):
                ignored.add(name)
                yield name
            elif body.x < x and not alongside(ghost, body):
                ignored.add(name)
