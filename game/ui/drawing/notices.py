"""What the player must be told at once, in plain words."""

from typing import NamedTuple

from controllers.bodies import Body
from controllers.paper.ellipses import BARRIER_NAMES
from controllers.road import BARRIER, Roadway
from controllers.roles import CAVS, HUMAN, MERGER, PARTNER, SLOW, Drivable
from game.play.goals import Dare
from game.settings.model import Settings
from game.sim.frame import Frame
from game.ui import theme
from game.ui.canvas import Box, Canvas, Point
from game.ui.drawing.margins import margin_text
from game.ui.drawing.track import Moment, Track, curves
from game.ui.drawing.veil import NO_VEIL, Veil
from game.ui.drawing.voice import PLAYER, Voice
from game.ui.widgets import pill

BARRIER_SYMBOLS = (*(f"b_{name}" for name in BARRIER_NAMES), "")  # The last is the lowest with traffic.

_LINGER = 0.7  # [s] so that even one bad tick can be read
_TIME_TO_CONTACT, _REACTION = 3.0, 0.6  # [s]
_FIRM_BRAKING = 3.0  # [m/s²]
_SIGHT = 250.0  # [m]
_AHEAD = {HUMAN: "H", MERGER: "C", PARTNER: "CAV 1", SLOW: "U", BARRIER: "a closed lane"}
_INSIDE = (
    "{H_is} inside {Cs} safety ellipse",
    "{C_is} inside CAV 1's safety ellipse",
    "{H_is} inside CAV 1's safety ellipse",
    "U is inside {Cs} safety ellipse",
    "a car of the traffic is inside a CAV's safety ellipse",
)
_PAIRS = ("{H} and {C}", "{C} and CAV 1", "{H} and CAV 1", "U and {C}", "a CAV and traffic")
_FALLBACK = {MERGER: "C is", PARTNER: "CAV 1 is", "both": "both CAVs are"}
_FAILURES = {
    "infeasible": "NO SAFE CONTROL: the QP is infeasible",
    "solver-error": "NO SAFE CONTROL: the solver failed",
    "event-limit": "NO GUARANTEE: too many events in one tick",
}


class Notice(NamedTuple):
    text: str
    grave: bool = False
    guard: bool = False
    plate: theme.Colour = theme.AMBER  # if it is neither
    wanted: bool = False  # A challenge asks for it, so it sounds no alarm.


def broken_lately(track: Track, moment: Moment) -> tuple[int, float] | None:
    """Return the lowest barrier's place in CURVE_NAMES and its low, if it is negative or was a moment ago."""
    lowest, pair = min((value, pair) for pair, value in enumerate(track.lowest_lately(moment.tick, _LINGER)))
    return (pair, lowest) if lowest < 0.0 else None


def pair_words(pair: int, voice: Voice) -> str:
    return _said(_PAIRS[pair], voice)


def _said(words: str, voice: Voice) -> str:
    if voice.person_in_c:
        words = words.replace("a CAV's", "{Cs} or CAV 1's").replace("a CAV ", "{C} or CAV 1 ")
    return voice.say(words)


def safety_notices(
    track: Track, moment: Moment, voice: Voice = PLAYER, dares: frozenset[Dare] = frozenset()
) -> list[Notice]:
    """Return a notice for a negative barrier, and one for an infeasible QP, now or a moment ago."""
    notices = []
    if broken := broken_lately(track, moment):
        pair, lowest = broken
        words = _said(_INSIDE[pair], voice)
        if curves(moment.frame)[pair] >= 0.0:
            words = words.replace(" are ", " were ").replace(" is ", " was ")
        name = BARRIER_SYMBOLS[pair] or "its barrier"
        words += f" ({name} fell to {margin_text(lowest)})"
        notices.append(_as_asked(words) if "breach" in dares else Notice(f"✖ UNSAFE: {words}", True))
    if track.unsound_lately(moment.tick, _LINGER):
        lately = track.frames[track.recent(moment.tick, _LINGER) : moment.tick + 1]
        last = next(frame for frame in reversed(lately) if not frame.feasible)
        status = next((event.status for event in last.events if event.status != "feasible"), "infeasible")
        rule = f", so {_FALLBACK[last.fallback]} on the fallback rule" if last.fallback in _FALLBACK else ""
        words = _FAILURES[status] + rule
        notices.append(_as_asked(words) if "infeasible" in dares else Notice(f"✖ {words}", True))
    return notices


def _as_asked(words: str) -> Notice:
    return Notice(f"★ {words[0].upper()}{words[1:]}", plate=theme.GREEN, wanted=True)


def closing_warning(
    settings: Settings,
    frame: Frame,
    roadway: Roadway,
    veil: Veil = NO_VEIL,
    dares: frozenset[Dare] = frozenset(),
    *,
    of: Drivable = HUMAN,
) -> Notice | None:
    """Warn of the nearest body in a car's line that it would soon reach, or come within an ellipse of.

    It looks a reaction time ahead, with the pedal held, so that there is still room to brake for one who heeds it.
    """
    car, control = (frame.human, frame.human_control) if of == HUMAN else (frame.merger, frame.merger_control)
    if car is None:
        return None
    vehicle = settings.vehicle
    bodies = frame.bodies(vehicle, (car.x + _SIGHT / 2, _SIGHT / 2)) + roadway.barriers_near(car.x, _SIGHT)
    in_line = [
        body for body in bodies if _tail(body) > car.x and abs(body.y - car.y) < (body.width + vehicle.width) / 2 + 0.2
    ]
    gained = max(control.accel, 0.0) * _REACTION
    for body in sorted(in_line, key=_tail)[:2]:
        room = gap = _tail(body) - car.x - vehicle.length / 2
        if body.name in CAVS and not veil.ellipses:
            room = min(room, body.x - car.x - settings.safety.between(body.name, of).headway * body.v)
        elif of == MERGER and body.name != BARRIER and not veil.ellipses:
            room = min(room, body.x - car.x - settings.safety.between(of, body.name).headway * car.v)
        closing = car.v - body.v
        needed = (closing + gained / 2) * _REACTION + (closing + gained) ** 2 / (2 * _FIRM_BRAKING)
        if closing + gained > 0.5 and closing > -0.5 and room < max(needed + 1.0, _TIME_TO_CONTACT * closing):
            advice = "Change lane or brake" if body.name == BARRIER or (of == MERGER and body.name == SLOW) else "Brake"
            what = _AHEAD.get(body.name, "the car ahead")
            if 0.5 < room < gap:  # Past the ellipse's tail, it is the car that is left to run into.
                what, gap = f"{what}'s ellipse" if body.name in CAVS else f"{what} with your ellipse", room
            if "closeness" in dares and body.name != BARRIER:
                return Notice(f"{max(gap, 0.0):.0f} m to {what}", plate=theme.BLUE, wanted=True)
            return Notice(f"⚠ Closing on {what}: {max(gap, 0.0):.0f} m. {advice}")
    return None


def _tail(body: Body) -> float:
    return body.x - body.length / 2


def draw_notice(canvas: Canvas, notice: Notice, centre: Point, size: float) -> None:
    plate, ink = (theme.BACKGROUND, theme.VIOLET) if notice.guard else (notice.plate, theme.BACKGROUND)
    if notice.grave:
        plate, ink = theme.ALARM, theme.TEXT
    pill(canvas, notice.text, centre, plate, size, ink)


def draw_alarm_frame(canvas: Canvas, box: Box) -> None:
    for edge in (
        box._replace(height=4),
        box._replace(width=4),
        box._replace(y=box.bottom - 4, height=4),
        box._replace(x=box.right - 4, width=4),
    ):
        canvas.fill(edge, theme.RED)
