"""How long the follower in a contact had to react. It is measured beside the verdict, and has no part in it."""

from bisect import bisect_left
from itertools import pairwise
from typing import Literal, NamedTuple

from controllers.bodies import touching
from game.sim.referee_motion import Brakes, History, acceleration, continued, forward_speed, index_at, travel
from game.sim.referee_pair import Encounter

# What there was to react to. With "closing" the leader did nothing new: the follower came up on it.
Hazard = Literal["cut-in", "braking", "cut-in-braking", "appeared", "closing"]

_BRAKING = 1.0  # [m/s²] Anything less is easing off, or a disturbance.
_IN_VIEW = 8.0  # [s] of time to collision, under which a slower car is a danger
_PRESSING = 3.0  # [s] of time to collision, under which the leader's braking is no longer the news
_LULL = 0.5  # [s] A shorter break ends neither a danger nor a spell of braking.
_JUST_NOW = 3.0  # [s] for which a leader has only just cut in


class Chance(NamedTuple):
    reaction: float  # [s] rounded down to 0.01; 0 if even braking at once would have failed
    hazard: Hazard


def chance(met: Encounter, brakes: Brakes) -> Chance:
    """Find when the danger began, and how long from then the follower could have waited."""
    pair, follower, leader, mover, entry = met
    steps = list(pairwise((t, forward_speed(bodies[leader])) for t, bodies in pair))
    slowing = [(before - after) / (now - then) for (then, before), (now, after) in steps] + [0.0]
    in_line = range(entry, len(pair))
    braking = [index for index in in_line if slowing[index] > _BRAKING]
    near = [index for index in in_line if _touches_within(_IN_VIEW, pair, index, follower, leader)]
    onset = _last_spell(pair, sorted({*braking, *near, len(pair) - 1}))
    began = pair[onset][0]
    lights = _last_spell(pair, braking) if braking else -1
    if lights >= onset and not _touches_within(_PRESSING, pair, lights, follower, leader):
        onset, began = lights, pair[lights][0]
    if onset == lights > entry and slowing[onset + 1] > slowing[onset]:  # It began between two instants.
        began += (pair[onset + 1][0] - began) * (1.0 - slowing[onset] / slowing[onset + 1])

    reaction = _longest_wait(pair, follower, leader, onset, began, brakes)
    braked = any(index >= onset and pair[index][0] <= began + reaction + _LULL for index in braking)
    if mover == leader and began - pair[entry][0] < _JUST_NOW:
        return Chance(reaction, "cut-in-braking" if braked else "cut-in" if onset == entry else "closing")
    return Chance(reaction, "braking" if braked and not (mover == follower and onset == entry) else "closing")


def _touches_within(seconds: float, pair: History, index: int, follower: str, leader: str) -> bool:
    """Tell whether the time to collision, at the speeds of an instant, is shorter than this."""
    behind, ahead = pair[index][1][follower], pair[index][1][leader]
    gap = ahead.x - behind.x - ahead.extent()[0] - behind.extent()[0]
    return gap < seconds * (forward_speed(behind) - forward_speed(ahead))


def _last_spell(pair: History, instants: list[int]) -> int:
    """Return the first of the instants that follow the last lull."""
    after_lulls = [later for earlier, later in pairwise(instants) if pair[later][0] - pair[earlier][0] > _LULL + 1e-6]
    return max(after_lulls, default=instants[0])


def _longest_wait(pair: History, follower: str, leader: str, onset: int, began: float, brakes: Brakes) -> float:
    """Return how long after began [s] the follower could have waited, then braked fully, and stayed clear.

    While it waits it keeps its speed or its braking, or speeds up as it did. What it did to slow down is left out,
    so that the time does not depend on how well it was used.
    """
    start, first, hardest = pair[onset][0], pair[onset][1][follower], brakes(follower)
    easing = max(-hardest, min(0.0, acceleration(pair, follower, onset)))
    fastest = max(bodies[follower].v for _, bodies in pair)
    future = continued(pair, fastest / hardest + 1.0, brakes)[onset:]

    def waiting(t: float) -> tuple[float, float]:
        index = index_at(pair, t)
        then, real = pair[index][0], pair[index][1][follower]
        gaining = acceleration(pair, follower, min(index + 1, len(pair) - 1))
        driven, real_speed = travel(max(0.0, forward_speed(real)), gaining, t - then)
        kept, speed = travel(max(0.0, forward_speed(first)), easing, t - start)
        return max(first.x + kept, real.x + driven), max(speed, real_speed)

    def too_late(hundredths: int) -> bool:
        pressed = began + hundredths / 100
        x, speed = waiting(pressed)
        for t, bodies in future:
            if t >= pressed:
                ghost = bodies[follower]._replace(x=x + travel(speed, -hardest, t - pressed)[0])
                if ghost.x > bodies[leader].x or touching(ghost, bodies[leader]):
                    return True
        return False

    waits = range(int(100 * (pair[-1][0] - began)) + 1)
    return max(bisect_left(waits, True, key=too_late) - 1, 0) / 100
