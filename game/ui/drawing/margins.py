"""How much room is left, as a colour and in words."""

from math import inf, sqrt

from controllers.roles import HUMAN
from controllers.vehicle import clip
from game.sim.frame import Frame
from game.ui import theme
from game.ui.drawing.voice import Voice
from game.ui.theme import Colour

# How far away the other car is, in radii of the ellipse: 1 on its edge.
_CLOSE, _CLEAR = 1.25, 1.7
_SIDES = {"ahead": "ahead of {H}", "behind": "behind {H}", None: ""}


def closeness(barrier: float, owner_speed: float) -> float:
    """Return 0 when clear of an ellipse, rising to 1 at its edge."""
    radii = sqrt(max(1.0 + barrier / max(owner_speed, 0.1) ** 2, 0.0))
    return clip((_CLEAR - radii) / (_CLEAR - 1.0), 0.0, 1.0)


def is_close(barrier: float, owner_speed: float) -> bool:
    return closeness(barrier, owner_speed) >= (_CLEAR - _CLOSE) / (_CLEAR - 1.0)


def margin_colour(barrier: float, owner_speed: float) -> Colour:
    if barrier < 0.0:
        return theme.RED
    share = round(8 * min(1.5 * closeness(barrier, owner_speed), 1.0)) / 8  # In steps, so that text caches.
    return theme.mix(theme.BLUE, theme.AMBER, share)


def margin_text(barrier: float) -> str:
    """A negative value keeps its sign and a digit, however small it is."""
    if barrier == inf:
        return "–"
    return f"{barrier:.1g}".replace("-", "−", 1) if -1.0 < barrier < 0.0 else f"{barrier:.0f}".replace("-", "−")


def headline_margin(frame: Frame) -> tuple[str, float, float]:
    """Return the name, the value and the low of b_CH, or with no H of the lowest barrier of all."""
    if frame.human:
        return "b_CH", frame.barriers.merger_human, frame.lowest.merger_human
    return "(least)", min(*frame.barriers, frame.traffic_barrier), min(*frame.lowest, frame.lowest_traffic)


def margin_words(frame: Frame, voice: Voice) -> str:
    _, barrier, _ = headline_margin(frame)
    if frame.human is None:
        if barrier < 0.0:
            return "Unsafe: a car is in an ellipse"
        return voice.begin("{C_is} looking for a gap" if frame.t_f is None else "{C_has} merged")
    if barrier < 0.0:
        return voice.say("Unsafe: {H_is} in {Cs} ellipse")
    if frame.t_f is not None:
        return voice.begin("{C_has} merged " + _SIDES[frame.side])
    if frame.held_by == "CH":
        return voice.say("C is holding back for {H}")
    where = "close to" if is_close(barrier, frame.merger.v) else "clear of"
    if voice.person_in_c and voice.you != HUMAN:
        return voice.say(f"H is {where} {{Cs}} ellipse")
    return f"{where.capitalize()} C's ellipse"
