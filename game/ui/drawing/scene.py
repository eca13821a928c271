"""The whole picture of a drive: the bar on top, the road, and the panels."""

from dataclasses import dataclass, field, replace
from functools import partial

from game.drivers.moves import PERIOD
from game.records.format import Header
from game.settings.model import Settings
from game.ui import theme
from game.ui.canvas import WIDTH, Box, Canvas, Kept
from game.ui.drawing import cars, incidents, overlays, panels, strip
from game.ui.drawing.closures import draw_closures
from game.ui.drawing.notices import Notice, closing_warning, draw_notices, safety_notices
from game.ui.drawing.overlay_names import PRESETS
from game.ui.drawing.payouts import run_notices
from game.ui.drawing.road import View, draw_road
from game.ui.drawing.track import Moment, Track
from game.ui.drawing.voice import ONLOOKER, PLAYER, Voice
from game.ui.widgets import medal, meter, pill

BRIEFS = {
    "aggressive": "Speed up past C. Stay out of the ellipses.",
    "hesitant": "Speed up, back off. Stay out of the ellipses.",
    "conservative": "Slow down, and let C in ahead of you.",
    "free": "Drive as you like. Try to trouble C.",
}

ROAD = Box(0, 56, WIDTH, 330)

_PANEL_PERIOD = 1 / 15  # [s]


@dataclass(slots=True)
class Picture:
    """What to show besides the cars."""

    role: str
    caption: str  # the controller and the device
    badge: str = ""  # such as REC
    overlays: frozenset[str] = PRESETS["all"]
    ghost: Track | None = None
    notices: list[Notice] = field(default_factory=list)
    brief: str | None = None  # in place of the role's usual one
    kept: Kept | None = None  # lets live play redraw the plot and C's figures less often
    bottom: float = 672  # of the panels
    goal: tuple[str, float] | None = None  # text, and progress from 0 to 1, in place of the brief
    voice: Voice = PLAYER
    title: str | None = None  # in place of the role
    medals: tuple[tuple[str, float], ...] = ()  # each with its place on the goal's meter


def with_guards(controller: str, settings: Settings) -> str:
    return controller + " + guard" * settings.guard.enabled + " + guardian" * settings.guard.guardian


def logged_picture(header: Header, settings: Settings) -> Picture:
    caption = f"{with_guards(header.controller, settings)}  ·  {header.driver or header.device}"
    return Picture(header.role, caption, voice=ONLOOKER if header.scripted else PLAYER)


def draw_drive(canvas: Canvas, track: Track, moment: Moment, picture: Picture) -> None:
    _draw_top(canvas, track, moment, picture)
    draw_traffic(canvas, ROAD, track, moment, picture)
    shown, top = picture.overlays, ROAD.bottom + 14
    height = picture.bottom - top
    plotted = "barriers" in shown or "events" in shown
    left = 16 + (0 if plotted else 324) + (0 if "status" in shown else 150)  # So that what is shown is centred.
    player = Box(left, top, 300, height if "margin" in shown else 130)
    panels.draw_player_panel(canvas, player, track.settings, moment.frame, picture.voice, with_margin="margin" in shown)
    # The two costly panels take turns, so that no frame pays for both.
    beat = moment.frame.t / _PANEL_PERIOD
    if plotted:
        box, barriers, events = Box(left + 312, top, 636, height), "barriers" in shown, "events" in shown
        draw = partial(panels.draw_plot_panel, canvas, box, track, moment, barriers=barriers, events=events)
        canvas.reusing(picture.kept, box, (int(beat), shown), draw)
    if "status" in shown:
        box = Box(WIDTH - left - 288, top, 288, height)
        draw = partial(panels.draw_merger_panel, canvas, box, track, moment, picture.voice, plan="plan" in shown)
        canvas.reusing(picture.kept, box, (int(beat + 0.5), shown), draw)


def draw_ending(canvas: Canvas, track: Track, picture: Picture, bottom: float) -> None:
    """Draw how a drive ended, with every lane above bottom. It is too late for advice."""
    moment = track.at(track.duration)
    picture = replace(picture, badge="", notices=[], overlays=picture.overlays - {"warning"})
    _draw_top(canvas, track, moment, picture)
    draw_traffic(canvas, ROAD._replace(height=bottom - ROAD.y), track, moment, picture)


def draw_traffic(canvas: Canvas, box: Box, track: Track, moment: Moment, picture: Picture) -> None:
    settings, frame, shown, voice = track.settings, moment.frame, picture.overlays, picture.voice
    notices, mapped = list(picture.notices), not settings.scenario.is_the_papers_kind
    road = box._replace(y=box.y + strip.HEIGHT, height=box.height - strip.HEIGHT) if mapped else box
    view = View(road, settings.road, moment.camera, track.roadway.lanes)
    if mapped:
        with canvas.clipped(box):
            strip.draw_strip(canvas, box._replace(height=strip.HEIGHT), view, track.roadway, settings.vehicle, frame)
    with canvas.clipped(road):
        draw_road(canvas, view)
        draw_closures(canvas, view, track.roadway)
        if "ellipses" in shown:
            overlays.draw_ellipses(canvas, view, settings.safety, frame)
        if "ellipses" in shown and "warning" in shown:
            overlays.draw_keep_out(canvas, view, settings.safety, frame)
        if "margin" in shown:
            overlays.draw_link(canvas, view, frame)
        if "plan" in shown:
            overlays.draw_plan(canvas, view, frame)
        if picture.ghost and frame.t <= picture.ghost.duration:
            cars.draw_ghost(canvas, view, settings.vehicle, picture.ghost.at(frame.t).frame)
        overlays.draw_tag(canvas, view, frame, voice, with_margin="margin" in shown)
        cars.draw_cars(canvas, view, settings.vehicle, frame)
        if "warning" in shown and (warning := closing_warning(settings, frame, track.roadway)):
            notices.append(warning)
        if "notices" in shown:
            incidents.draw_incidents(canvas, view, track, moment)
            notices += safety_notices(track, moment, voice) + incidents.incident_notices(track, moment, voice)
            notices += run_notices(track, moment, picture.role, voice)
            if not settings.sensing.exact:
                noise, delay = settings.sensing.noise, settings.sensing.delay
                sensing = ", ".join([f"noise {noise:g}"] * bool(noise) + [f"delay {delay:g} s"] * bool(delay))
                notices.insert(0, Notice(voice.say("Outside the guarantee: {H_is} measured with ") + sensing))
            if settings.guard.guardian and frame.human:
                for words, x in zip(incidents.GUARDIAN_ON, (road.x, road.right), strict=True):  # clear of the notices
                    pill(canvas, voice.say(words), (x, road.y + 16), theme.BACKGROUND, 12, theme.VIOLET)
        draw_notices(canvas, view, notices)


def _draw_top(canvas: Canvas, track: Track, moment: Moment, picture: Picture) -> None:
    frame, manoeuvre = moment.frame, track.settings.manoeuvre
    canvas.fill(Box(16, 13, 206, 30), (62, 36, 40) if frame.human else theme.RAISED, 11)
    role = f"{picture.voice.whose} role: {picture.role}" if frame.human else "Watching C"
    canvas.text(picture.title or role, (119, 28), 15, align="centre", within=196)
    merged, goal = frame.t_f is not None, picture.goal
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
        usual = BRIEFS.get(picture.role, "") if frame.human else "Nobody drives in this scenario."
        canvas.text(picture.brief or usual, (236, 28), 14, theme.MUTED, within=356)
        share = (frame.t_f or frame.t) / manoeuvre.time_limit
        meter(canvas, Box(688, 24, 130, 8), share, theme.GREEN if merged else theme.TEXT)
    canvas.text(f"{frame.t:.1f} s", (818 if goal else 676, 28), 21, align="right", bold=True)
    limit = f"✔ {frame.t_f:.1f} s" if merged else f"of {manoeuvre.time_limit:g} s"
    if frame.run:
        # The count is brought up to date only ten times a second, and the tick must not come before it.
        merged = merged and frame.t - (frame.t_f or 0.0) >= PERIOD
        limit = "✔ " * merged + f"merges {frame.run.merges}/{frame.run.tries}"
    canvas.text(limit, (826, 28), 13, theme.GREEN if merged else theme.MUTED)
    badge = canvas.text(picture.badge, (WIDTH - 16, 28), 15, align="right")
    if picture.badge == "REC":
        canvas.dot((WIDTH - 28 - badge, 28), 5, theme.RED)
    room = WIDTH - (986 if frame.run else 936) - badge
    size = next((size for size in (15, 14, 13, 12) if canvas.text_width(picture.caption, size) <= room), 11)
    canvas.text(picture.caption, (WIDTH - 46 - badge, 28), size, theme.MUTED, "right", within=room)
