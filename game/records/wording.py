"""A result in plain words, for the result card and the terminal alike.

`you` is the car of whoever is spoken to. With None, every car goes by its name.
"""

from collections.abc import Sequence
from math import floor

from controllers.planning.reading import Reading
from controllers.roles import HUMAN, MERGER, Drivable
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
}
_AT_THE_WHEEL = {"human": HUMAN, "merger": MERGER}  # the other kinds of blame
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
    "closing": "{follower} came up behind {leader}",
}
_BREACHES = {
    "steered": "{mover} steered towards {victim} faster than {it} could get away",
    "closed": "{mover} closed on {victim} faster than {it} could get away",
    "braked": "{mover} braked in front of {victim} faster than {it} could drop back",
    "sped-up": "{mover} sped up, so that {its} ellipse grew over {victim}",
    "start": "{other} started inside {owners} ellipse",
}
_BY_A_CAV = {"steered": "{mover} steered too near to {victim}", "closed": "{mover} came up too close behind {victim}"}
_HEADLINES = {
    "ahead": "{C} merged ahead of {H}",
    "behind": "{C} merged behind {H}",
    "merged": "{C} merged",
    "aborted": "{C} never got in: the merge was aborted",
    "collision": "Contact!",
    "finished": "You reached the finish line",
}


def headline(result: Result | None, settings: Settings, frames: Sequence[Frame], you: Drivable | None = HUMAN) -> str:
    """A merge is aborted unless C reaches the middle of its new lane, but a player sees it in long before that."""
    words = _headline(result, settings, frames)
    return _sentence(words.format(C=_named(MERGER, you), H=_named(HUMAN, you), was="were" if you == MERGER else "was"))


def _headline(result: Result | None, settings: Settings, frames: Sequence[Frame]) -> str:
    if result and result.outcome == "aborted" and frames:
        shares = [_share_in_lane(settings, frame) for frame in frames]
        if shares[-1] >= 1.0:
            return "{C} {was} in the lane, but not yet centred"
        if shares[-1] > 0.0:
            return "Time ran out with {C} partly in the lane"
        if max(shares) >= 0.5:
            return "{C} moved in, and then back out"
    return _HEADLINES.get(result.outcome if result else "", "The round was stopped")


def plain_sentence(
    result: Result | None,
    settings: Settings,
    frames: Sequence[Frame],
    breach: Breach | None,
    you: Drivable | None = HUMAN,
) -> str:
    """Return what happened in a round, for a player who has not read the paper."""
    if result and (contact := result.contact):
        return cause_words(contact, you) or contact_words(contact, you)
    what = headline(result, settings, frames, you).partition(":")[0]
    if not result or result.outcome == "interrupted":
        return f"{what}."
    if result.t_f is not None and result.merges is None:
        what += f" after {result.t_f:.1f} s"
    if breach:
        joint = "and" if result.t_f is None else "but"
        return f"{what}, {joint} {_named(breach.other, you)} got inside {_whose(breach.owner, you)} safety ellipse."
    return f"{what}." if result.violated or result.t_f is None else f"{what}, and every safety ellipse stayed clear."


def _share_in_lane(settings: Settings, frame: Frame) -> float:
    """Return how much of C's width is in its new lane: 0 or less for none, and 1 or more for all."""
    if frame.target is None:
        return 0.0
    half = frame.roles(settings.vehicle)[0].extent()[1]
    return (settings.road.lane_width / 2 + half - abs(frame.merger.y - frame.target)) / (2 * half)


def abort_words(result: Result, settings: Settings, frames: Sequence[Frame], you: Drivable | None = HUMAN) -> str:
    """Return how far C was from arriving when time ran out, or nothing if the round ended otherwise."""
    if result.outcome != "aborted" or not frames or frames[-1].target is None:
        return ""
    short, tolerance = abs(frames[-1].target - frames[-1].merger.y), settings.manoeuvre.tolerance
    away = f"just over {tolerance:g}" if round(short, 2) <= tolerance else f"{short:.2f}"
    where = f"{_named(MERGER, you)} ended {away} m from the middle of {'your' if you == MERGER else 'its'} new lane."
    return _sentence(f"{where} A merge counts from {tolerance:g} m, so it was aborted.")


def hurried_words(contact: Contact, you: Drivable | None = HUMAN) -> str:
    """Return what a driver had to react to, and how soon, if too soon to hold against a person. Else nothing."""
    follower = follower_of(contact.cars, contact.culprit, contact.cause)
    if contact.reaction is None or not contact.reaction < _HURRIED or follower not in (HUMAN, you or HUMAN):
        return ""
    leader, who = _named(contact.cars[contact.cars[0] == follower], you), _named(follower, you)
    what = _HAZARDS.get(contact.hazard or "", _HAZARDS["closing"]).format(leader=leader, follower=who)
    tenths = floor(10 * contact.reaction + 1e-9)  # Down, since any longer would have been too late.
    return _sentence(f"{what}; {who} had {f'{tenths / 10:.1f} s' if tenths > 0 else 'no time to react'}.")


def touched_words(contact: Contact, you: Drivable | None = None) -> str:
    first, second = (_named(car, you) for car in contact.cars)
    return f"{_sentence(first)} and {second} touched"


def contact_words(contact: Contact, you: Drivable | None = None) -> str:
    driver = _AT_THE_WHEEL.get(contact.blame)
    blame = f"This one was {_whose(driver, you)} doing." if driver else _BLAME[contact.blame]
    if hurried := hurried_words(contact, you):
        blame = hurried if driver == follower_of(contact.cars, contact.culprit, contact.cause) else f"{hurried} {blame}"
    return f"{touched_words(contact, you)} at {contact.t:.1f} s. {blame}"


def _named(car: str, you: Drivable | None = HUMAN) -> str:
    return "you" if car == you else _CARS.get(car, f"car {car}" if car.startswith("T") else car)


def _whose(car: str, you: Drivable | None) -> str:
    return "your" if car == you else f"{_named(car, you)}'s"


def _sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


def cause_words(contact: Contact, you: Drivable | None = HUMAN) -> str:
    """Return why the referee judged as it did, or nothing if none was asked."""
    if hurried := hurried_words(contact, you):
        return hurried
    if not (contact.culprit and contact.cause in _CAUSES):
        return ""
    victim = contact.cars[contact.cars[0] == contact.culprit]
    return _sentence(_CAUSES[contact.cause].format(culprit=_named(contact.culprit, you), victim=_named(victim, you)))


def breach_words(breach: Breach, sensing: Sensing, you: Drivable | None = HUMAN, *, person_in_c: bool = False) -> str:
    """Return whose doing a broken ellipse was, and why."""
    by_a_cav = breach.mover in ("C", "1")
    victim = breach.other if breach.mover == breach.owner else breach.owner
    what = ((_BY_A_CAV if by_a_cav else {}).get(breach.how) or _BREACHES[breach.how]).format(
        mover=_named(breach.mover, you),
        victim=_named(victim, you),
        it="you" if victim == you else "it",
        its="your" if breach.mover == you else "its",
        owners=_whose(breach.owner, you),
        other=_named(breach.other, you),
    )
    if breach.how == "start":
        return _sentence(f"{what}.")
    if person_in_c:
        why = ""
    elif not sensing.exact:
        why = f"The CAVs saw the road {sensing.delay:g} s late." if sensing.delay else "The CAVs' sensors were noisy."
    elif breach.qp == "infeasible":
        why = "No control could keep every barrier, so the guarantee had lapsed."
    elif breach.qp == "feasible":
        why = "The controller's QP still had an answer, so this counts against the controller."
    else:
        why = "The controller solved no QP to keep it."
    return f"{_sentence(what)}, and {_whose(breach.owner, you)} ellipse broke at {breach.t:.1f} s. {why}".strip()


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
