"""The panelled sheet: a bar, the road from the top in a band, and three panels.

It is the picture of an export that names no view, and of a study whose first participants saw it.
"""

from game.ui import theme
from game.ui.canvas import HEIGHT, WIDTH, Box, Canvas
from game.ui.drawing import incidents, panels, strip
from game.ui.drawing.notices import Notice, draw_alarm_frame, draw_notice
from game.ui.drawing.payouts import merges_text
from game.ui.drawing.picture import Picture
from game.ui.drawing.stage import Stage
from game.ui.drawing.track import Moment, Track
from game.ui.views.above.road import DUSK, Overhead
from game.ui.views.top import draw_top, overhead
from game.ui.widgets import medal, meter, pill

ROAD = Box(0, 56, WIDTH, 330)

_ROW = 34  # [units]


def draw_sheet(
    canvas: Canvas, track: Track, moment: Moment, picture: Picture, stage: Stage, notices: list[Notice]
) -> None:
    _draw_bar(canvas, track, moment, picture)
    settings, shown, road = track.settings, picture.overlays, ROAD
    if not settings.scenario.is_the_papers_kind:
        road = ROAD._replace(y=ROAD.y + strip.HEIGHT, height=ROAD.height - strip.HEIGHT)
        with canvas.clipped(ROAD):
            strip.draw_strip(canvas, ROAD._replace(height=strip.HEIGHT), overhead(stage, road), stage)
    with canvas.clipped(road):
        draw_top(canvas, stage, road, DUSK)
        if "notices" in shown and settings.guard.guardian and moment.frame.human:
            for words, x in zip(incidents.GUARDIAN_ON, (road.x, road.right), strict=True):  # clear of the notices
                pill(canvas, picture.voice.say(words), (x, road.y + 16), theme.BACKGROUND, 12, theme.VIOLET)
        _draw_notices(canvas, overhead(stage, road), notices)
    top = ROAD.bottom + 14
    height = HEIGHT - picture.foot - top
    left = 16 + (0 if shown & panels.PLOTTED else 324) + (0 if "status" in shown else 150)  # What is shown is centred.
    panels.draw_player_panel(canvas, Box(left, top, 300, height if "margin" in shown else 130), track, moment, picture)
    plot, status = Box(left + 312, top, 636, height), Box(WIDTH - left - 288, top, 288, height)
    panels.draw_lab(canvas, plot, status, track, moment, picture)


def _draw_notices(canvas: Canvas, view: Overhead, notices: list[Notice]) -> None:
    """Grave ones go above the carriageway, as many as hide no lane. The rest go below it."""
    road = view.box
    verge = view.place(0.0, (view.lanes - 0.5) * view.road.lane_width)[1] - road.y
    fitting = max(int(verge // _ROW), 1)
    grave = [notice for notice in notices if notice.grave]
    if grave:
        draw_alarm_frame(canvas, road)
    for row, notice in enumerate(grave[:fitting]):
        draw_notice(canvas, notice, (road.centre[0], road.y + 20 + _ROW * row), 17)
    for row, notice in enumerate(grave[fitting:] + [notice for notice in notices if not notice.grave]):
        draw_notice(canvas, notice, (road.centre[0], road.bottom - 18 - 32 * row), 16)


def _draw_bar(canvas: Canvas, track: Track, moment: Moment, picture: Picture) -> None:
    frame, manoeuvre, driven = moment.frame, track.settings.manoeuvre, moment.frame.human is not None
    canvas.fill(Box(16, 13, 206, 30), (62, 36, 40) if driven else theme.RAISED, 11)
    canvas.text(picture.heading(driven=driven), (119, 28), 15, align="centre", within=196)
    (standing, merged), goal = merges_text(frame, manoeuvre.time_limit), picture.goal
    if frame.run and not goal:
        goal = f"Score {frame.run.score:.0f}  ·  {frame.run.distance / 1000:.2f} km", frame.t / manoeuvre.time_limit
    if goal:
        text, progress = goal
        done = progress >= 1.0
        canvas.text("✔ " * done + text, (236, 19), 15, within=486)
        meter(canvas, Box(236, 38, 486, 6), progress, theme.GREEN if done else theme.AMBER)
        for name, share in picture.medals:
            medal(canvas, (236 + 486 * share, 41), 9, name)
    else:
        canvas.text(picture.task(driven=driven), (236, 28), 14, theme.MUTED, within=356)
        share = (frame.t_f or frame.t) / manoeuvre.time_limit
        meter(canvas, Box(688, 24, 130, 8), share, theme.GREEN if merged else theme.TEXT)
    canvas.text(f"{frame.t:.1f} s", (818 if goal else 676, 28), 21, align="right", bold=True)
    canvas.text(standing, (826, 28), 13, theme.GREEN if merged else theme.MUTED)
    badge = canvas.text(picture.badge, (WIDTH - 16, 28), 15, align="right")
    if picture.badge == "REC":
        canvas.dot((WIDTH - 28 - badge, 28), 5, theme.RED)
    room = WIDTH - (986 if frame.run else 936) - badge
    size = next((size for size in (15, 14, 13, 12) if canvas.text_width(picture.caption, size) <= room), 11)
    canvas.text(picture.caption, (WIDTH - 46 - badge, 28), size, theme.MUTED, "right", within=room)
