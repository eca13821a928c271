"""The lab's two panels, and the player's beside them on the panelled sheet."""

from functools import partial

from controllers.roles import HUMAN, MERGER
from game.records.wording import verdict_words
from game.settings.model import Settings
from game.sim.frame import Frame
from game.ui import theme
from game.ui.canvas import Box, Canvas
from game.ui.drawing import plot
from game.ui.drawing.cast import controls, usual_subject
from game.ui.drawing.margins import headline_margin, margin_colour, margin_text, margin_words
from game.ui.drawing.marks import GAP_WORDS
from game.ui.drawing.notices import BARRIER_SYMBOLS, broken_lately, pair_words
from game.ui.drawing.picture import Picture
from game.ui.drawing.track import Moment, Track, followed
from game.ui.drawing.voice import PLAYER, Voice
from game.ui.widgets import pedals

PLOTTED = frozenset(("barriers", "events"))

_PERIOD = 1 / 15  # [s]
_HELD_BY = {
    None: "nothing",
    "CH": "{H} (C–H)",
    "1C": "CAV 1 (1–C)",
    "UC": "U (U–C)",
    "brakes": "its brakes",
    "engine": "its engine",
    "steering": "steering lock",
    "grip": "its tyres",
    "road": "the road's edge",
    "min-speed": "lowest speed",
    "max-speed": "top speed",
    "guard": "the guard",
    "lane-end": "its lane's end",
}
_PAIR_LABELS = ("C–H", "1–C", "1–H", "U–C", "traffic")


def held_by_words(held_by: str | None, voice: Voice = PLAYER) -> str:
    if held_by in _HELD_BY or held_by is None:
        return voice.say(_HELD_BY[held_by])
    return f"traffic ({held_by[1:]})" if held_by.startswith(("CT", "1T")) else held_by


def pedals_of(settings: Settings, frame: Frame, car: str) -> tuple[float, float, float]:
    """Return a car's gas, brake and steering, as shares of their travel."""
    if pressed := {HUMAN: frame.device_input, MERGER: frame.merger_input}.get(car):
        return pressed
    accel, steer = controls(frame).get(car, (0.0, 0.0))
    return accel / settings.human.max_accel, accel / settings.human.min_accel, steer / settings.steering.direct_angle


def draw_lab(canvas: Canvas, plot: Box, status: Box, track: Track, moment: Moment, picture: Picture) -> None:
    """Draw those of the two panels that are shown. They are costly, so they take turns, and no frame pays for both."""
    shown, beat = picture.overlays, moment.frame.t / _PERIOD
    if picture.voice.person_in_c:  # No QP is solved.
        shown -= {"events"}
    if shown & PLOTTED:
        canvas.fill(plot, theme.PANEL, 10)
        draw = partial(_draw_plot, canvas, plot, track, moment, barriers="barriers" in shown, events="events" in shown)
        canvas.reusing(picture.kept, plot.inset(4), (int(beat), shown), draw)
    if "status" in shown:
        canvas.fill(status, theme.PANEL, 10)
        draw = partial(_draw_status, canvas, status, track, moment, picture.voice, plan="plan" in shown)
        canvas.reusing(picture.kept, status.inset(4), (int(beat + 0.5), shown), draw)


def draw_player_panel(canvas: Canvas, box: Box, track: Track, moment: Moment, picture: Picture) -> None:
    frame, voice, with_margin = moment.frame, picture.voice, "margin" in picture.overlays
    canvas.fill(box, theme.PANEL, 10)
    left, right, y = box.x + 18, box.right - 18, box.y + ((box.height + 70) / 2 if with_margin else 22)
    if with_margin:
        name, barrier, lowest = headline_margin(frame)
        heading, words = f"SAFETY MARGIN  {name}", margin_words(frame, voice)
        broken = broken_lately(track, moment) if "notices" in picture.overlays and frame.human else None
        if broken and broken[0]:
            heading = f"✖ UNSAFE: {pair_words(broken[0], voice)}  {BARRIER_SYMBOLS[broken[0]]}"
            words = f"{pair_words(0, voice)}: b_CH {margin_text(barrier)}"
            barrier, lowest = broken[1], (*frame.lowest, frame.lowest_traffic)[broken[0]]
        canvas.text(heading, (left, box.y + 22), 13, theme.RED if broken and broken[0] else theme.MUTED)
        text = margin_text(barrier)
        size = 56 if len(text) < 5 else 42 if len(text) < 7 else 30
        canvas.text(text, (left, box.y + 68), size, margin_colour(barrier, frame.merger.v), bold=True)
        canvas.text("lowest", (right, box.y + 60), 13, theme.MUTED, "right")
        canvas.text(margin_text(lowest), (right, box.y + 80), 16, theme.RED if lowest < 0 else theme.TEXT, "right")
        canvas.text(words, (left, box.y + 116), 15)
        canvas.fill(Box(left, y - 22, right - left, 1), theme.RAISED)
    own = MERGER if voice.you == MERGER else usual_subject(frame)
    car = frame.merger if own == MERGER else followed(frame)
    canvas.text(voice.name(own).upper() if frame.human or voice.person_in_c else "CAV C", (left, y), 13, theme.MUTED)
    width = canvas.text(f"{car.v:.1f}", (left, y + 32), 32, bold=True)
    canvas.text("m/s", (left + max(width, 80) + 5, y + 38), 14, theme.MUTED)
    canvas.text(f"{3.6 * car.v:.0f} km/h", (left, y + 64), 14, theme.MUTED)
    pedals(canvas, Box(right - 80, y + 10, 80, 54), *pedals_of(track.settings, frame, own))


def _draw_plot(canvas: Canvas, box: Box, track: Track, moment: Moment, *, barriers: bool, events: bool) -> None:
    canvas.text(
        "BARRIERS" + "  (safe above zero)" * (box.width > 600) if barriers else "EVENTS",
        (box.x + 18, box.y + 22),
        13,
        theme.MUTED,
    )
    area = Box(box.x + 68, box.y + 40, box.width - 96, box.height - (124 if events else 66))
    axis = plot.TimeAxis(track, moment.tick, area)
    if barriers:
        right = box.right - 18
        for pair in reversed(axis.pairs):
            right -= 16 + canvas.text(f"— {_PAIR_LABELS[pair]}", (right, box.y + 22), 13, theme.CURVES[pair], "right")
        plot.draw_barriers(canvas, axis)
    if events:
        plot.draw_events(canvas, axis, Box(area.x, box.bottom - 64, area.width, 57))


def _draw_status(canvas: Canvas, box: Box, track: Track, moment: Moment, voice: Voice, *, plan: bool) -> None:
    frame, since = moment.frame, track.recent(moment.tick, 1.0)
    elapsed = (moment.tick - since) * track.settings.simulation.tick
    rate = int((track.events[moment.tick] - track.events[since]).sum()) / elapsed if elapsed else 0.0
    # The multipliers flicker from one QP to the next, so show what has mostly held C back of late.
    lately = [each.held_by for each in track.frames[track.recent(moment.tick, 0.3) : moment.tick + 1]]
    held_by = max(dict.fromkeys(lately), key=lately.count)
    unsound = track.unsound_lately(moment.tick, 0.3)
    status = "INFEASIBLE" if unsound else "feasible" if rate else "–"
    rows = [
        ("speed", f"{frame.merger.v:.1f} m/s", theme.TEXT),
        ("acceleration", f"{round(frame.merger_control.accel, 1) + 0.0:+.1f} m/s²".replace("-", "−"), theme.TEXT),
        ("held back by", held_by_words(held_by, voice), theme.AMBER if held_by else theme.TEXT),
        ("QP", status, theme.RED if unsound else theme.GREEN),
        ("events", f"{rate:.0f} /s", theme.TEXT),
        ("energy", f"{frame.energy:.1f}", theme.TEXT),
    ]
    if voice.person_in_c:
        del rows[2:5]  # They are of a controller.
    if plan and frame.plan:
        rows.append(("chosen gap", voice.say(GAP_WORDS[frame.plan.gap]), theme.GREEN))
    if plan and frame.plan and frame.human:
        rows.append((voice.say("reads {H} as"), verdict_words(frame.reading) or "not sure yet", theme.TEXT))
    canvas.text(voice.name(MERGER).upper() if voice.person_in_c else "CAV C", (box.x + 18, box.y + 22), 13, theme.MUTED)
    pitch = (box.height - 50) / len(rows)
    for row, (name, value, colour) in enumerate(rows):
        y = box.y + 40 + (row + 0.5) * pitch
        canvas.text(name, (box.x + 18, y), 15, theme.MUTED)
        canvas.text(value, (box.right - 18, y), 15, colour, "right", within=150)
