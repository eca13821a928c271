"""One round, as two people see it: from the top in one picture, and otherwise in half of the screen each."""

from dataclasses import replace

from controllers.vehicle import clip
from game.ui import theme
from game.ui.canvas import Box, Canvas
from game.ui.drawing.picture import Picture
from game.ui.drawing.scene import draw_drive
from game.ui.drawing.track import Moment, Track

_LEAD, _MOST_AWAY = 10.0, 30.0  # [m] of the middle of the top view: ahead of the two cars' own, and from C


def draw_both(canvas: Canvas, track: Track, moment: Moment, shared: Picture, halves: list[Picture]) -> None:
    """halves are the left one's picture, and the right one's."""
    if shared.viewpoint is None or shared.viewpoint.view == "top":
        merger, human = moment.frame.merger, moment.frame.human or moment.frame.merger
        middle = clip((merger.x + human.x) / 2 + _LEAD, merger.x - _MOST_AWAY, merger.x + _MOST_AWAY)
        draw_drive(canvas, track, moment._replace(camera=middle), shared)
        return
    canvas.spread()
    width, height = canvas.box.width / 2, canvas.box.height
    for place, picture in enumerate(halves):
        half = canvas.part(Box(place * width, 0, width, height))
        draw_drive(half, track, moment, replace(picture, foot=picture.foot * canvas.scale / half.scale))
    canvas.fill(Box(width - 2, 0, 4, height), theme.BACKGROUND)
