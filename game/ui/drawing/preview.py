"""A scenario's start, for the menu."""

from functools import lru_cache
from time import perf_counter

from game.drivers.moves import Moves
from game.errors import InputError
from game.play.episodes import episode_for
from game.settings.model import Settings
from game.sim.catalog import find_controller
from game.ui import theme
from game.ui.canvas import Box, Canvas
from game.ui.drawing import strip
from game.ui.drawing.picture import Picture
from game.ui.drawing.stage import stage_of
from game.ui.drawing.track import Track, followed
from game.ui.drawing.voice import PLAYER, Voice
from game.ui.views.above import cars, labels
from game.ui.views.above.closures import draw_closures
from game.ui.views.above.road import Overhead, draw_marks, draw_road

_SCROLL = 12.0  # [m/s]


@lru_cache(maxsize=32)
def _start(settings: Settings) -> Track | str:
    """Return the first frame of seed 0, or why there is none."""
    try:
        return Track(settings, [episode_for(settings, 0, find_controller("idm"), None, None).frame])
    except InputError as error:
        return str(error)


def draw_start(canvas: Canvas, box: Box, settings: Settings, voice: Voice = PLAYER) -> None:
    """Show a scenario's start with its traffic, on a moving road."""
    track, now = _start(settings), perf_counter()
    if isinstance(track, str):
        canvas.text(track, box.centre, 15, theme.AMBER, "centre", within=box.width - 40)
        return
    first, roadway = track.frames[0], track.roadway
    frame = first._replace(t=now, traffic=first.traffic and Moves(now, first.traffic.cars))
    stage = stage_of(
        track, track.at(0.0)._replace(frame=frame), Picture("free", "", overlays=frozenset(("ellipses",)), voice=voice)
    )
    top = strip.HEIGHT if roadway.closed else 0
    road = box._replace(y=box.y + top, height=box.height - top)
    view = Overhead(road, settings.road, min(followed(frame).x, frame.merger.x) + 28.0, roadway.lanes)
    with canvas.clipped(box):
        if top:
            strip.draw_strip(canvas, box._replace(height=top), view, stage)
    with canvas.clipped(road):
        if roadway.barriers_near(view.camera, view.reach):  # It would slide along a road that moved.
            draw_road(canvas, view)
            draw_closures(canvas, view, roadway)
        else:
            draw_road(canvas, view._replace(camera=_SCROLL * now))
        draw_marks(canvas, view, stage.marks)
        cars.draw_cars(canvas, view, stage.cars, stage.subject)
        labels.draw_tag(canvas, view, stage)  # On a road this small, a neighbour would hide it.
