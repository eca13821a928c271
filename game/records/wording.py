"""A result in plain words, for the result card and the terminal alike."""

from collections.abc import Sequence
from math import floor
from typing import Literal

from controllers.planning.reading import Reading
from game.play.breaches import Breach
from game.settings.model import Sensing, Settings
from game.sim.frame import Contact, Frame, Result
from game.sim.referee import follower_of

_HURRIED = 1.0  # [s] The rule for blame allows 0.5 s, which is quicker than people are.

_CARS = {"1": "CAV 1", "barrier": "the closed lane's barrier"}
_BLAME = {
    "cavs": "This one counts against the automated cars.",
    "forced": "It was forced: the automated car was left no way to avoid it.",
    "traffic": "This one was the traffic's doing.",
    "human": "This one was {whose} doing.",
}
_CAUSES = {
    "rear-end": "{culprit} ran into {victim} from behind, with room to stop.",
    "cut-in": "{culprit} cut in front of {victim}, leaving no room to brake.",
    "sideswipe": "{culprit} moved sideways into {victim}.",
    "wrong-way": "{culprit} drove against the traffic.",
    "closed-lane": "{culprit} did not stop for the closed lane.",
    "no-room": "The round began with too little room for {culprit} to stop.",
    "appeared": "{culprit} appeared too near to be avoided.",
    "pushed": "{culprit} moved in, and left no way out that touched nothing.",
}
_HAZARDS = {
    "cut-in": "{leader} cut in",
    "braking": "{leader} braked",
    "cut-in-braking": "{leader} cut in and braked",
    "appeared": "{leader} appeared",
    "closing": "{human} came up behind {leader}",
}
_BREACHES = {
    "steered": "{mover} steered towards {victim} faster than {it} could get away",
    "closed": "{mover} closed on {victim} faster than {it} could get away",
    "braked": "{mover} braked in front of {victim} faster than {it} could drop back",
    "sped-up": "{mover} sped up, so that its ellipse grew over {victim}",
    "start": "{other} started inside {owner}'s ellipse",
}
_BY_A_CAV = {"steered": "{mover} steered too near to {victim}", "closed": "{mover} came up too close behind {victim}"}
_HEADLINES = {
    "ahead": "C merged ahead of you",
    "behind": "C merged behind you",
    "merged": "C merged",
    "aborted": "C never got in: the merge was aborted",
    "collision": "Contact!",
    "finished": "You reached the finish line",
}


def headline(result: Result | None, settings: Settings, frames: Sequence[Frame]) -> str:
    """A merge is aborted unless C reaches the middle of its new lane, but a player sees it in long before that."""
    if result and result.outcome == "aborted" and frames:
        shares = [_share_in_lane(settings, frame) for frame in frames]
        if shares[-1] >= 1.0:
            return "C was in the lane, but not yet centred"
        if shares[-1] > 0.0:
            return "Time ran out with C partly in the lane"
        if max(shares) >= 0.5:
            return "C moved in, and then back out"
    return _HEADLINES.get(result.outcome if result else "", "The round was stopped")


def plain_sentence(result: Result | None, settings: Settings, frames: Sequence[Frame], breach: Breach | None) -> str:
    """Return what happened in a round, for a player who has not read the paper."""
    if result and (contact := result.contact):
        return cause_words(contact) or contact_words(contact, human="you")
    what = headline(result, settings, frames).partition(":")[0]
    if not result or result.outcome == "interrupted":
        return f"{what}."
    if result.t_f is not None and result.merges is None:
        what += f" after {result.t_f:.1f} s"
    if breach:
        joint = "and" if result.t_f is None else "but"
        return f"{what}, {joint} {_named(breach.other)} got inside {_named(breach.owner)}'s safety ellipse."
    return f"{what}." if result.violated or result.t_f is None else f"{what}, and every safety ellipse stayed clear."


def _share_in_lane(settings: Settings, frame: Frame) -> float:
    """Return how much of C's width is in its new lane: 0 or less for none, and 1 or more for all."""
    if frame.target is None:
        return 0.0
    half = frame.roles(settings.vehicle)[0].extent()[1]
    return (settings.road.lane_width / 2 + half - abs(frame.merger.y - frame.target)) / (2 * half)


def abort_words(result: Result, settings: Settings, frames: Sequence[Frame]) -> str:
    """Return how far C was from arriving when time ran out, or nothing if the round ended otherwise."""
    if result.outcome != "aborted" or not frames or frames[-1].target is None:
        return ""
    short, tolerance = abs(frames[-1].target - frames[-1].merger.y), settings.manoeuvre.tolerance
    away = f"just over {tolerance:g}" if round(short, 2) <= tolerance else f"{short:.2f}"
    return f"C ended {away} m from the middle of its new lane. A merge counts from {tolerance:g} m, so it was aborted."


def hurried_words(contact: Contact, human: Literal["H", "you"] = "you") -> str:
    """Return what H had to react to, and how soon, if that was too soon to hold against a person. Else nothing."""
    follower = follower_of(contact.cars, contact.culprit, contact.cause)
    if contact.reaction is None or not contact.reaction < _HURRIED or follower != "H":
        return ""
    leader = _named(contact.cars[contact.cars[0] == "H"])
    what = _HAZARDS.get(contact.hazard or "", _HAZARDS["closing"]).format(leader=leader, human=human)
    tenths = floor(10 * contact.reaction + 1e-9)  # Down, since any longer would have been too late.
    return _sentence(f"{what}; {human} had {f'{tenths / 10:.1f} s' if tenths > 0 else 'no time to react'}.")


def touched_words(contact: Contact, human: Literal["H", "you"] = "H") -> str:
    first, second = (human if car == "H" else _named(car) for car in contact.cars)
    return f"{_sentence(first)} and {second} touched"


def contact_words(contact: Contact, human: Literal["H", "you"] = "H") -> str:
    blame = _BLAME[contact.blame].format(whose="your" if human == "you" else "H's")
    if hurried := hurried_words(contact, human):
        blame = hurried if contact.blame == "human" else f"{hurried} {blame}"
    return f"{touched_words(contact, human)} at {contact.t:.1f} s. {blame}"


def _named(car: str) -> str:
    return {**_CARS, "H": "you"}.get(car, f"car {car}" if car.startswith("T") else car)


def _sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


def cause_words(contact: Contact) -> str:
    """Return why the referee judged as it did, or nothing if none was asked."""
    if hurried := hurried_words(contact):
        return hurried
    if not (contact.culprit and contact.cause in _CAUSES):
        return ""
    victim = contact.cars[contact.cars[0] == contact.culprit]
    return _sentence(_CAUSES[contact.cause].format(culprit=_named(contact.culprit), victim=_named(victim)))


def breach_words(breach: Breach, sensing: Sensing) -> str:
    """Return whose doing a broken ellipse was, and why."""
    by_a_cav = breach.mover in ("C", "1")
    victim = breach.other if breach.mover == breach.owner else breach.owner
    what = ((_BY_A_CAV if by_a_cav else {}).get(breach.how) or _BREACHES[breach.how]).format(
        mover=_named(breach.mover),
        victim=_named(victim),
        it="you" if victim == "H" else "it",
        owner=_named(breach.owner),
        other=_named(breach.other),
    )
    if breach.how == "start":
        return _sentence(f"{what}.")
    if not sensing.exact:
        why = f"The CAVs saw the road {sensing.delay:g} s late." if sensing.delay else "The CAVs' sensors were noisy."
    elif breach.qp == "infeasible":
        why = "No control could keep every barrier, so the guarantee had lapsed."
    elif breach.qp == "feasible":
        why = "The controller's QP still had an answer, so this counts against the controller."
    else:
        why = "The controller solved no QP to keep it."
    return f"{_sentence(what)}, and {_named(breach.owner)}'s ellipse broke at {breach.t:.1f} s. {why}"


def reading_of(result: Result) -> Reading:
    return Reading(*((result.reading or {}).get(kind, 0.0) for kind in Reading._fields))


def verdict_words(reading: Reading | None) -> str | None:
    """Return words such as '81% hesitant', or None if no kind is more likely than not."""
    verdict = reading.verdict() if reading else None
    return f"{verdict[1]:.0%} {verdict[0]}" if verdict else None


def reading_words(role: str, result: Result) -> str:
    """Return how the driving was read, beside the role that was asked for."""
    looked = f"it looked {verdict_words(reading_of(result)) or 'like no type in particular'}"
    return f"You drove freely; {looked}." if role == "free" else f"You played {role}; {looked}."


def cautions(result: Result) -> list[str]:
    """Return all that a reader must know before trusting this round as safe."""
    lows = {f"b_{pair}": low for pair, low in result.min_b.items()} | {"b with traffic": result.min_b_traffic}
    negative = ", ".join(f"{name} fell to {low:.3g}" for name, low in lows.items() if low is not None and low < 0)
    lines = [f"Below zero: {negative}."] if negative else []
    if result.qp_infeasible:
        lines.append(f"{result.qp_infeasible} of {result.qp_solves} QPs had no answer; the fallback rule drove.")
    if result.event_limit_ticks:
        lines.append(f"The limit on events was reached in {result.event_limit_ticks} ticks.")
    if result.traffic_contacts:
        why = "" if result.merges is not None else ", which cannot react and so passed through each other"
        lines.append(f"Contacts between other cars{why}: {result.traffic_contacts}.")
    if result.outside_guarantee:
        lines.append("Sensing had noise or delay, which is outside the guarantee for the barriers.")
    return lines


def one_liner(result: Result) -> str:
    t_f = "-" if result.t_f is None else f"{result.t_f:.2f} s"
    lowest = "" if result.min_b["CH"] is None else f", lowest b_CH {result.min_b['CH']:.1f}"
    guard = f" The guard acted for {result.guard_time:.2f} s." if result.guard_time else ""
    merging = f"t_f {t_f}, energy {result.energy:.1f}"
    if result.merges is not None:
        merging = f"{result.distance:.0f} m, {result.merges} of {result.merges_tried} merges"
    figures = f"{result.outcome}, {merging}{lowest}.{guard}"
    contact = [contact_words(result.contact)] if result.contact else []
    if result.score is not None:
        figures += f" Score {result.score:g}" + (f", {result.medal}." if result.medal else ".")
    return " ".join([figures, *contact, *cautions(result)])
