"""What the player must be told at once, in plain words."""

from typing import NamedTuple

from controllers.paper.ellipses import BARRIER_NAMES
from game.settings.model import Settings
from game.sim.frame import Frame
from game.ui import theme
from game.ui.canvas import Box, Canvas
from game.ui.drawing.margins import margin_text
from game.ui.drawing.track import Moment, Track
from game.ui.widgets import pill

_LINGER = 0.7  # [s] so that even one bad tick can be read
_TIME_TO_CONTACT = 3.0  # [s]
_INSIDE = (
    "you are inside C's safety ellipse",
    "C is inside CAV 1's safety ellipse",
    "you are inside CAV 1's safety ellipse",
    "U is inside C's safety ellipse",
)
_FALLBACK = {"C": "C is", "1": "CAV 1 is", "both": "both CAVs are"}
_FAILURES = {
    "infeasible": "NO SAFE CONTROL: the QP is infeasible",
    "solver-error": "NO SAFE CONTROL: the solver failed",
    "event-limit": "NO GUARANTEE: too many events in one tick",
}


class Notice(NamedTuple):
    text: str
    grave: bool = False


def safety_notices(track: Track, moment: Moment) -> list[Notice]:
    """Return a notice for a negative barrier, and one for an infeasible QP, now or a moment ago."""
    notices = []
    lowest, pair = min((value, pair) for pair, value in enumerate(track.lowest_lately(moment.tick, _LINGER)))
    if lowest < 0.0:
        words = _INSIDE[pair]
        if moment.frame.barriers[pair] >= 0.0:
            words = words.replace(" are ", " were ").replace(" is ", " was ")
        notices.append(Notice(f"✖ UNSAFE: {words} (b_{BARRIER_NAMES[pair]} fell to {margin_text(lowest)})", True))
    if track.unsound_lately(moment.tick, _LINGER):
        lately = track.frames[track.recent(moment.tick, _LINGER) : moment.tick + 1]
        last = next(frame for frame in reversed(lately) if not frame.feasible)
        status = next((event.status for event in last.events if event.status != "feasible"), "infeasible")
        rule = f", so {_FALLBACK[last.fallback]} on the fallback rule" if last.fallback in _FALLBACK else ""
        notices.append(Notice(f"✖ {_FAILURES[status]}{rule}", True))
    return notices


def closing_warning(settings: Settings, frame: Frame) -> Notice | None:
    """Warn of the nearest car in H's line that H would soon reach, or whose ellipse it would."""
    human, vehicle = frame.human, settings.vehicle
    cars = ((frame.merger, "C"), (frame.partner, "CAV 1"), (frame.slow, "U"))
    for car, name in sorted(cars):
        room = vehicle.length if name == "U" else max(settings.safety.headway * car.v, vehicle.length)
        closing = human.v - car.v
        in_line = car.x > human.x and abs(car.y - human.y) < vehicle.width + 0.2
        if in_line and closing > 0.5 and car.x - human.x - room < _TIME_TO_CONTACT * closing:
            return Notice(f"⚠ Closing on {name}: {max(car.x - human.x - vehicle.length, 0.0):.0f} m. Ease off")
    return None


def draw_notices(canvas: Canvas, road: Box, notices: list[Notice]) -> None:
    """Grave ones go above the carriageway, in a red frame, and the rest below it."""
    grave, mild = ([notice.text for notice in notices if notice.grave == kind] for kind in (True, False))
    if grave:
        for edge in (
            road._replace(height=4),
            road._replace(width=4),
            road._replace(y=road.bottom - 4, height=4),
            road._replace(x=road.right - 4, width=4),
        ):
            canvas.fill(edge, theme.RED)
    for row, text in enumerate(grave):
        pill(canvas, text, (road.centre[0], road.y + 20 + 34 * row), theme.ALARM, 17)
    for row, text in enumerate(mild):
        pill(canvas, text, (road.centre[0], road.bottom - 22 - 32 * row), theme.AMBER, 16, theme.BACKGROUND)
