"""Works out from a round's frames how a barrier came to break.

b = (Δx/a)² + (Δy/c)² − v². Its change over the last second is split among what each car did along the road and across
it, and the owner's change of speed. The part that lowered it most is the cause. This explains; it is not the referee.
"""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from controllers.bodies import Body
from controllers.paper.ellipses import margin
from controllers.roles import CAVS, PAIRS, ROLES
from game.settings.model import Settings
from game.sim.frame import Frame

_LOOK_BACK = 1.0  # [s]
_OF_A_RUN = 20.0  # [s] A live endless run forgets its older frames.
_BRAKING = 1.5  # [m/s] lost in that time, for a leader to count as having braked

How = Literal["start", "steered", "closed", "braked", "sped-up"]


class Breach(NamedTuple):
    t: float  # [s]
    owner: str  # of the ellipse
    other: str
    mover: str  # the one of the two whose motion did most
    how: How
    qp: Literal["feasible", "infeasible", "none"]  # in the time before


def first_breach(settings: Settings, frames: Sequence[Frame]) -> Breach | None:
    """Return how the first barrier to go below zero did so. Of an endless run, only the last merge is looked at."""
    if settings.scenario.endless:
        frames = _last_merge(frames[-settings.ticks(_OF_A_RUN) :])
        if frames[0].t and min(*frames[0].lowest, frames[0].lowest_traffic) < 0.0:
            return None
    tick = next((k for k, frame in enumerate(frames) if min(*frame.lowest, frame.lowest_traffic) < 0.0), None)
    if tick is None:
        return None
    lately = frames[max(tick - settings.ticks(_LOOK_BACK), 0) : tick + 1]
    then, now = ({body.name: body for body in lately[end].bodies(settings.vehicle)} for end in (0, -1))
    owner, other = _pair(settings, lately[-1], now)
    breach = Breach(lately[-1].t, owner, other, other, "start", "none")
    if not (tick and owner in then and other in then):
        return breach
    mover, how = _largest_part(settings, (then[owner], now[owner]), (then[other], now[other]))
    if not all(frame.feasible for frame in lately):
        return breach._replace(mover=mover, how=how, qp="infeasible")
    return breach._replace(mover=mover, how=how, qp="feasible" if any(frame.events for frame in lately) else "none")


def _last_merge(frames: Sequence[Frame]) -> Sequence[Frame]:
    return frames[max((k for k, frame in enumerate(frames) if frame.handover), default=0) :]


def _pair(settings: Settings, frame: Frame, bodies: dict[str, Body]) -> tuple[str, str]:
    lowest, pair = min(zip(frame.lowest, PAIRS.values(), strict=True))
    pairs = [(cav, name) for cav in CAVS if cav in bodies for name in bodies if name not in ROLES]
    if lowest < 0.0 or not pairs:
        return pair
    return min(pairs, key=lambda each: margin(settings.safety, bodies[each[0]], bodies[each[1]]))


def _largest_part(settings: Settings, owner: tuple[Body, Body], other: tuple[Body, Body]) -> tuple[str, How]:
    """Each car is given as it was, and as it is."""
    safety = settings.safety.between(owner[0].name, other[0].name)
    dx, dy = ([getattr(a, axis) - getattr(b, axis) for a, b in zip(owner, other, strict=True)] for axis in "xy")
    per_metre = sum(dy) / safety.clearance**2
    follower, leader = (other, owner) if sum(dx) > 0.0 else (owner, other)
    along = (dx[1] ** 2 - dx[0] ** 2) / safety.headway**2
    braked = leader[0].v - leader[1].v > max(_BRAKING, follower[0].v - leader[0].v)
    parts: list[tuple[float, str, How]] = [
        (per_metre * (owner[1].y - owner[0].y), owner[0].name, "steered"),
        (-per_metre * (other[1].y - other[0].y), other[0].name, "steered"),
        (along, leader[0].name, "braked") if braked else (along, follower[0].name, "closed"),
        (owner[0].v ** 2 - owner[1].v ** 2, owner[0].name, "sped-up"),
    ]
    return min(parts)[1:]
