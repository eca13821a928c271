"""The whole picture of a drive: a view of the road, and the instruments over it."""

from collections.abc import Callable
from dataclasses import replace

from game.ui.canvas import Box, Canvas
from game.ui.drawing import incidents, instruments, sheet
from game.ui.drawing.notices import Notice, closing_warning, safety_notices
from game.ui.drawing.payouts import run_notices
from game.ui.drawing.picture import Picture
from game.ui.drawing.stage import Stage, stage_of
from game.ui.drawing.track import Moment, Track
from game.ui.views.chase import draw_chase
from game.ui.views.driver import draw_driver
from game.ui.views.top import draw_top
from game.ui.views.viewpoint import ViewName, Viewpoint

View = Callable[[Canvas, Stage, Box], None]  # It fills the canvas. The box is what the instruments leave clear.

_VIEWS: dict[ViewName, View] = {"top": draw_top, "chase": draw_chase, "driver": draw_driver}


def draw_drive(canvas: Canvas, track: Track, moment: Moment, picture: Picture) -> None:
    """With a viewpoint, it spreads the canvas over its whole surface. For half of a screen, give it canvas.part(…)."""
    stage, notices = stage_of(track, moment, picture), _notices(track, moment, picture)
    if picture.viewpoint is None:
        sheet.draw_sheet(canvas, track, moment, picture, stage, notices)
        return
    canvas.spread()
    _VIEWS[picture.viewpoint.view](canvas, stage, instruments.clear_box(canvas, track, picture))
    instruments.draw_instruments(canvas, track, moment, picture, stage, notices)


def draw_ending(canvas: Canvas, track: Track, picture: Picture, bottom: float) -> None:
    """Draw how a drive ended, across the window and above bottom. It is too late for advice."""
    moment, viewpoint = track.at(track.duration), picture.viewpoint or Viewpoint()
    if viewpoint.view == "driver":  # From the seat, what happened beside the car cannot be seen.
        viewpoint = viewpoint._replace(view="chase")
    picture = replace(picture, badge="", notices=[], overlays=picture.overlays - {"warning"}, viewpoint=viewpoint)
    window = canvas.window
    part = canvas.part(window._replace(height=bottom - window.y), canvas.scale)
    stage = stage_of(track, moment, replace(picture, kept=None))
    _VIEWS[viewpoint.view](part, stage, part.box)
    instruments.draw_heading(part, track, moment, picture)


def _notices(track: Track, moment: Moment, picture: Picture) -> list[Notice]:
    settings, shown, voice, notices = track.settings, picture.overlays, picture.voice, list(picture.notices)
    for car in voice.audience * ("warning" in shown):
        if warning := closing_warning(settings, moment.frame, track.roadway, track.veil, picture.dares, of=car):
            notices.append(warning._replace(text=f"{car}:  {warning.text}") if len(voice.audience) > 1 else warning)
    if "notices" in shown:
        notices += safety_notices(track, moment, voice, picture.dares)
        notices += incidents.incident_notices(track, moment, voice)
        notices += run_notices(track, moment, picture.role, voice)
        if not settings.sensing.exact:
            noise, delay = settings.sensing.noise, settings.sensing.delay
            sensing = ", ".join([f"noise {noise:g}"] * bool(noise) + [f"delay {delay:g} s"] * bool(delay))
            who = "CAV 1 measures" if voice.person_in_c else voice.say("Outside the guarantee: {H_is} measured")
            notices.insert(0, Notice(f"{who} with {sensing}"))
    return notices
