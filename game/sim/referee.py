"""Says whose doing a contact was, from the bodies' motion alone. docs/blame.md states the rule.

It shares no code and no setting with the guard, which must not mark its own work.
"""

from typing import Literal, NamedTuple

from controllers.roles import HUMAN, MERGER, PARTNER
from game.sim.referee_motion import Brakes, History, alongside
from game.sim.referee_pair import Cause, at_fault, encounter
from game.sim.referee_pushing import pusher
from game.sim.referee_reaction import Chance, chance

REVISION = 3  # It goes up whenever a contact could be judged differently. The tests pin the verdicts of each.
SAME_BLAME = (2, 3)  # the revisions that lay the blame as this one does. Revision 2 gave no reaction times.
HISTORY = 8.0  # [s] that judge wants

Blame = Literal["cavs", "forced", "human", "traffic", "merger"]  # The last is for a person in C.

_PARTIES: dict[str, Blame] = {MERGER: "cavs", PARTNER: "cavs", HUMAN: "human"}


class Verdict(NamedTuple):
    blame: Blame  # the culprit's party, or "forced" where a CAV had no way to stay clear
    culprit: str  # one of the two bodies; but a third, if the cause is "pushed"
    cause: Cause


def judge(history: History, first: str, second: str, brakes: Brakes, *, person_in_c: bool = False) -> Verdict:
    """Judge the contact between two bodies with which the history ends.

    The history has an instant about every 0.05 s, for HISTORY seconds or since the round began.
    """
    from_start = history[-1][0] - history[0][0] < HISTORY - 0.25
    culprit, cause = at_fault(history, (first, second), brakes, from_start)
    victim = second if culprit == first else first
    if _is_closure(culprit):
        culprit, victim = victim, culprit
    if _is_closure(victim) and cause != "no-room":
        cause = "closed-lane"

    def party_of(name: str) -> Blame:
        return "merger" if person_in_c and name == MERGER else _PARTIES.get(name, "traffic")

    party = party_of(culprit)
    if cause == "no-room":
        # Between two CAVs, the one ahead could have made room.
        return Verdict("forced" if party == "cavs" != party_of(victim) else party, culprit, cause)
    third = None if cause == "appeared" else pusher(history, culprit, victim, brakes)
    if third is None:
        return Verdict(party, culprit, cause)
    return Verdict("forced" if party == "cavs" != party_of(third) else party_of(third), third, "pushed")


def followers_chance(history: History, first: str, second: str, verdict: Verdict, brakes: Brakes) -> Chance | None:
    """Return how long the follower had to react, or None unless it ran into the back of the other."""
    met = encounter(history, (first, second))
    if verdict.cause in ("sideswipe", "wrong-way", "pushed") or alongside(*met.pair[met.entry][1].values()):
        return None
    last = history[-1][1]
    passed = last[met.follower].x > last[met.leader].x
    if passed or follower_of((first, second), verdict.culprit, verdict.cause) != met.follower:
        return None
    found = chance(met, brakes)
    return found._replace(hazard="appeared") if verdict.cause == "appeared" else found


def follower_of(cars: tuple[str, str], culprit: str | None, cause: str | None) -> str | None:
    """Return the car whose reaction time a contact gives, if it gives one."""
    return cars[cars[0] == culprit] if cause in ("cut-in", "appeared") else culprit


def _is_closure(name: str) -> bool:
    return name.partition("-")[0] == "barrier"
