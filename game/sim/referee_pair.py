"""Which of the two bodies in a contact brought it about. It never asks who drives them."""

from typing import Literal, NamedTuple

from controllers.bodies import touching
from game.sim.referee_motion import (
    STANDING,
    TREMBLE,
    Brakes,
    History,
    acceleration,
    alongside,
    continued,
    forward_speed,
    index_at,
    moved_towards,
    side_gap,
    travel,
    wrong_way,
)

Cause = Literal["rear-end", "cut-in", "sideswipe", "wrong-way", "closed-lane", "appeared", "no-room", "pushed"]

_REACTION = 0.5  # [s]
_DROPPING_BACK = 2.0  # [m/s²] Nobody need brake harder merely because the car ahead is close.
_LAST_STRETCH = 0.5  # [m] of the side gap. Whoever closed more of it moved in on the other.
_RECENT = 1.5  # [s]
_IN_SIGHT = 100.0  # [m] A body that enters the history farther off has only come into range.


class Encounter(NamedTuple):
    pair: History  # of the two alone
    follower: str
    leader: str
    mover: str | None
    entry: int  # the instant since which they have been in line


def encounter(history: History, names: tuple[str, str]) -> Encounter:
    pair = [(t, {name: bodies[name] for name in names}) for t, bodies in history if set(names) <= bodies.keys()]
    entry, mover = _coming_into_line(pair, names)
    then = pair[entry][1]
    follower, leader = sorted(names, key=lambda name: (then[name].x, -then[name].v, name))
    return Encounter(pair, follower, leader, mover, entry)


def at_fault(history: History, names: tuple[str, str], brakes: Brakes, from_start: bool) -> tuple[str, Cause]:
    """Return the culprit and the cause. from_start says that nothing happened before the history."""
    pair, follower, leader, mover, entry = encounter(history, names)
    first, then, last = pair[0][1], pair[entry][1], pair[-1][1]

    def had_room(since: int, reaction: float = _REACTION) -> bool:
        return _had_room(pair, follower, leader, since, reaction, brakes)

    before = history[index_at(history, pair[0][0] - 1e-3)][1]
    newcomers = [name for name in names if name not in before]
    sudden = len(newcomers) == 1 and abs(first[leader].x - first[follower].x) < _IN_SIGHT
    if sudden and entry == 0 and not had_room(0):
        return newcomers[0], "appeared"
    if any(map(wrong_way, last.values())):
        return min(names, key=lambda name: (forward_speed(last[name]), name)), "wrong-way"
    if last[follower].v < STANDING <= last[leader].v and len(pair) > 1:
        return leader, "sideswipe"

    beside = alongside(*then.values())
    if mover and beside and (mover == follower or last[mover].v >= STANDING):
        return mover, "sideswipe"
    if mover == leader and not had_room(entry):
        return leader, "sideswipe" if beside else "cut-in"
    turned = next((index for index in range(entry, len(pair)) if wrong_way(pair[index][1][leader])), None)
    if turned is not None and not had_room(turned):
        return leader, "wrong-way"
    if mover is None and from_start and len(pair) == len(history) and not had_room(0, reaction=0.0):
        return follower, "no-room"
    return follower, "rear-end"


def _coming_into_line(pair: History, names: tuple[str, str]) -> tuple[int, str | None]:
    """Return the instant since which the two have been in line, and the one that moved in, if either did."""
    gaps = [side_gap(*bodies.values()) for _, bodies in pair]
    end = len(pair) - 1

    def last_wider(width: float) -> int:
        return next((index for index in reversed(range(end)) if gaps[index] > width), -1)

    entry = last_wider(0.0) + 1
    if entry == 0:
        return 0, None
    # If they have swapped sides, what was "towards" is now "away". Only moves since they were widest apart count.
    sides = [bodies[names[0]].y > bodies[names[1]].y for _, bodies in pair[:entry]]
    swap = next((index + 1 for index in reversed(range(entry)) if sides[index] != sides[-1]), 0)
    earliest = max(range(swap, entry), key=gaps.__getitem__) if swap else 0

    def farther(since: int) -> tuple[float, str]:
        before, after = pair[max(since, earliest)][1], pair[entry][1]
        return max((moved_towards(before[one], after[one], before[other]), one) for one, other in (names, names[::-1]))

    distance, mover = farther(max(last_wider(_LAST_STRETCH), index_at(pair, pair[entry][0] - _RECENT)))
    if distance > TREMBLE:
        return entry, mover
    # Neither made a clear move, so they have been as good as in line since a tremble could close the gap.
    near = last_wider(TREMBLE) + 1
    if swap and near <= swap:
        return _coming_into_line(pair[: swap + 1], names)
    if near == 0 and not alongside(*pair[0][1].values()):
        return 0, None
    return near, farther(last_wider(TREMBLE + _LAST_STRETCH))[1]


def _had_room(pair: History, follower: str, leader: str, since: int, reaction: float, brakes: Brakes) -> bool:
    """Tell whether a careful driver in the follower's place would have stayed clear of what the leader went on to do.

    For the reaction time it carries on as it was. Then it drops back gently, and brakes fully whenever
    the leader, as it was a reaction time ago, is slower than it or brakes more than gently.
    """
    start, bodies = pair[since]
    x, speed, hardest = bodies[follower].x, max(0.0, forward_speed(bodies[follower])), brakes(follower)
    if touching(bodies[follower], bodies[leader]):
        return False
    gently = min(_DROPPING_BACK, hardest)
    carrying_on = max(-hardest, min(hardest, acceleration(pair, follower, since)))
    future = continued(pair, reaction + speed / hardest + 1.0, brakes)
    seen = since
    for index in range(since + 1, len(future)):
        previous, (t, bodies) = future[index - 1][0], future[index]
        accel = carrying_on
        if previous >= start + reaction - 1e-6:
            while future[seen][0] < t - reaction - 1e-6:
                seen += 1
            slower = forward_speed(future[seen][1][leader]) < speed
            urgent = slower or not reaction or acceleration(future, leader, seen) < -gently
            accel = -hardest if urgent else -gently
        distance, speed = travel(speed, accel, t - previous)
        x += distance
        if touching(bodies[follower]._replace(x=x), bodies[leader]):
            return False
    return True
