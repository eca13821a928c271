"""What lies over every view: the goal, the time, the score, the margin, the speed, the notices, and the lab."""

from typing import NamedTuple

from game.ui import theme
from game.ui.canvas import Box, Canvas
from game.ui.drawing import incidents, panels, strip
from game.ui.drawing.blind_spot import draw_blind_spot
from game.ui.drawing.gauge import draw_gauge
from game.ui.drawing.notices import Notice, draw_alarm_frame, draw_notice
from game.ui.drawing.payouts import merges_text
from game.ui.drawing.picture import Picture
from game.ui.drawing.stage import Stage
from game.ui.drawing.track import Moment, Track
from game.ui.views.mirrors import inner_box
from game.ui.views.top import overhead
from game.ui.views.viewpoint import ViewName
from game.ui.widgets import medal, meter

_EDGE, _HEAD, _CARD, _LAB = 14, 112, 104, 190  # [units] the margin, and the heights of the three rows
_LAB_OVERLAYS = panels.PLOTTED | {"status"}


def _mapped(track: Track, picture: Picture) -> bool:
    """Tell whether the top view has its map of the road ahead."""
    seen_from = picture.viewpoint
    return (
        bool(seen_from and seen_from.view == "top" and seen_from.strip)
        and not track.settings.scenario.is_the_papers_kind
    )


def clear_box(canvas: Canvas, track: Track, picture: Picture) -> Box:
    """Return the band across the picture that no card or panel covers."""
    top, lab = _HEAD + strip.HEIGHT * _mapped(track, picture), picture.overlays & _LAB_OVERLAYS
    cards = _LAB if lab and picture.viewpoint and picture.viewpoint.view == "top" else _CARD
    return Box(0, top, canvas.box.width, max(canvas.box.height - picture.foot - cards - top, 60))


def draw_instruments(
    canvas: Canvas, track: Track, moment: Moment, picture: Picture, stage: Stage, notices: list[Notice]
) -> None:
    box, shown, view = canvas.box, picture.overlays, stage.viewpoint.view
    clear, top = clear_box(canvas, track, picture), strip.HEIGHT * _mapped(track, picture)
    if top:
        strip.draw_strip(canvas, box._replace(height=top), overhead(stage, clear), stage)
    draw_heading(canvas, track, moment, picture, top)
    places = _places(box._replace(height=box.height - picture.foot), view, top)
    if "margin" in shown:
        draw_gauge(canvas, places.gauge, track, moment, picture)
    if not picture.names:  # Two who share a picture have their speeds beside their cars.
        _draw_speed(canvas, places.speed, track, moment, stage)
    if stage.viewpoint.strip and view != "top":
        draw_blind_spot(canvas, places.blind_spot, stage)
    panels.draw_lab(canvas, places.plot, places.status, track, moment, picture)
    if any(notice.grave for notice in notices):
        draw_alarm_frame(canvas, box)
    # They go where the eyes are, over the horizon, unless that would hide a lane or the lab's plot.
    for place, notice in enumerate(sorted(notices, key=lambda notice: not notice.grave)):
        y = _HEAD + 18.0 + 32 * place
        if view == "top":
            y = _below_road(stage, clear, len(notices) - 1) + 32 * (place - 1) if place else clear.y + 6
        elif view == "chase" and shown & _LAB_OVERLAYS:
            y = clear.bottom - 20 - 34 * place
        draw_notice(canvas, notice, (box.centre[0], y), 16)


def _below_road(stage: Stage, clear: Box, rows: int) -> float:
    """Return the level of the first of some notices under the top view's road: off the lab, if the verge has room."""
    _, edge = overhead(stage, clear).place(0.0, stage.roadway.edges[0])
    return min(max(clear.bottom + 16 - 32 * rows, edge + 16), clear.bottom - 16)


class _Places(NamedTuple):
    gauge: Box
    speed: Box
    blind_spot: Box
    plot: Box
    status: Box


def _places(box: Box, view: ViewName, top: float) -> _Places:
    """Keep all clear of the traffic: on the dashboard from the seat, and otherwise over the verges and the sky."""
    row, lab_row, right = box.bottom - _CARD, box.bottom - _LAB, box.right - _EDGE
    gauge, speed = Box(_EDGE, row, 320, _CARD), Box(right - 190, row, 190, _CARD)
    blind_spot, status = Box(speed.x - 120, row - 44, 112, _CARD + 44), Box(right - 288, top + _HEAD - 8, 288, _LAB)
    plot = Box(gauge.right + 8, lab_row, blind_spot.x - gauge.right - 16, _LAB)
    if view == "chase":
        blind_spot = blind_spot._replace(x=right - 112, y=row - 8 - blind_spot.height)
        plot = Box(_EDGE, top + _HEAD + 6, min(0.36 * box.width, 520), _LAB)
    elif view == "top" and box.width > 1200:
        status = status._replace(x=speed.x - 296, y=lab_row)
        plot = plot._replace(width=status.x - plot.x - 8)
    return _Places(gauge, speed, blind_spot, plot, status)


def draw_heading(canvas: Canvas, track: Track, moment: Moment, picture: Picture, top: float = 0.0) -> None:
    """Draw the goal on the left of the mirror's place, and the time and the score on its right."""
    width = min(inner_box(canvas).x - 2 * _EDGE, 400)
    _draw_goal(canvas, Box(_EDGE, top + 12, width, 0), track, moment, picture)
    width = min(width, 330 if moment.frame.run else 290)
    _draw_clock(canvas, Box(canvas.box.right - _EDGE - width, top + 12, width, 84), track, moment, picture)


def _draw_goal(canvas: Canvas, box: Box, track: Track, moment: Moment, picture: Picture) -> None:
    driven, goal, left, room = moment.frame.human is not None, picture.goal, box.x + 16, box.width - 32
    words = "✔ " * (goal[1] >= 1.0) + goal[0] if goal else picture.task(driven=driven)
    size = 15 if canvas.text_width(words, 15) <= room else 13
    lines = canvas.wrapped(words, size, room)
    lines = lines if len(lines) < 3 else [lines[0], " ".join(lines[1:])]
    guarded = driven and track.settings.guard.guardian and "notices" in picture.overlays
    canvas.glass(box._replace(height=42 + 18 * len(lines) + 16 * bool(goal) + 15 * guarded))
    canvas.text(picture.heading(driven=driven), (left, box.y + 20), 18, bold=True, within=room)
    y = box.y + 24
    for line in lines:
        canvas.text(line, (left, y := y + 18), size, theme.PALE, within=room)
    if goal:
        meter(
            canvas, Box(left, (y := y + 16) - 1, room - 6, 6), goal[1], theme.GREEN if goal[1] >= 1.0 else theme.AMBER
        )
        for name, share in picture.medals:
            medal(canvas, (left + (room - 6) * share, y + 2), 8, name)
    if guarded:
        canvas.text(
            picture.voice.say(". ".join(incidents.GUARDIAN_ON)), (left, y + 18), 10, theme.VIOLET, within=room + 10
        )


def _draw_clock(canvas: Canvas, box: Box, track: Track, moment: Moment, picture: Picture) -> None:
    frame, limit, left, right = moment.frame, track.settings.manoeuvre.time_limit, box.x + 16, box.right - 16
    standing, merged = merges_text(frame, limit)
    ink = theme.GREEN if merged else theme.PALE
    canvas.glass(box)
    if frame.run:
        canvas.text(f"{frame.run.score:,.0f}", (left, box.y + 29), 34, theme.AMBER, bold=True)
        canvas.text("{}:{:02}".format(*divmod(int(frame.t), 60)), (right, box.y + 20), 20, align="right", bold=True)
        canvas.text(standing, (right, box.y + 41), 13, ink, "right")
    else:
        canvas.text(f"{frame.t:.1f} s", (left, box.y + 28), 30, bold=True)
        canvas.text(standing, (right, box.y + 32), 15, ink, "right")
    share = (frame.t if frame.run else frame.t_f or frame.t) / limit
    meter(canvas, Box(left, box.y + 54, right - left, 4), share, ink)
    badge = canvas.text(picture.badge, (right, box.y + 70), 11, theme.PALE, "right")
    if picture.badge == "REC":
        canvas.dot((right - badge - 7, box.y + 70), 4, theme.RED)
    canvas.text(picture.caption, (left, box.y + 70), 11, theme.PALE, within=right - left - badge - 14 * bool(badge))


def _draw_speed(canvas: Canvas, box: Box, track: Track, moment: Moment, stage: Stage) -> None:
    speed, right = stage.subject.v, box.right - 16
    canvas.glass(box)
    canvas.text(f"{3.6 * speed:.0f}", (right - 42, box.y + 36), 44, align="right", bold=True)
    canvas.text("km/h", (right, box.y + 47), 14, theme.PALE, "right")
    canvas.text(f"{speed:.1f} m/s", (right, box.y + 70), 12, theme.PALE, "right")
    gas, brake, _ = panels.pedals_of(track.settings, moment.frame, stage.subject.name)
    bar = Box(box.x + 16, box.bottom - 20, box.width - 32, 7)
    canvas.fill(bar, theme.RAISED, 3.5)
    for share, way, colour in ((gas, 1, theme.GREEN), (brake, -1, theme.RED)):
        if (length := min(share, 1.0) * bar.width / 2) > 1:
            canvas.fill(bar._replace(x=bar.centre[0] + min(way * length, 0), width=length), colour, 3.5)
