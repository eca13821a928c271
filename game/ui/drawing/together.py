"""One round, as two people see it: from the top in one picture, and otherwise in half of the screen each."""

from dataclasses import replace

from controllers.vehicle import clip
from game.sim.frame import Frame
from game.ui import theme
from game.ui.canvas import Box, Canvas
from game.ui.drawing.picture import Picture
from game.ui.drawing.scene import draw_drive
from game.ui.drawing.track import Moment, Track

_LEAD, _MOST_AWAY = 10.0, 30.0  # [m] of the middle of the top view: ahead of the two cars' own, and from C
_PARTED, _REJOINED = 46.0, 30.0  # [m]


def have_parted(frame: Frame, *, had: bool) -> bool:
    """Tell whether C and H are too far apart for one picture. Those that had must come well together again."""
    return frame.human is not None and abs(frame.human.x - frame.merger.x) > (_REJOINED if had else _PARTED)


def draw_both(
    canvas: Canvas, track: Track, moment: Moment, shared: Picture, halves: list[Picture], *, parted: bool = False
) -> None:
    """halves are the left one's picture, and the right one's. Cars that have parted have those from the top too."""
    merger, human = moment.frame.merger, moment.frame.human or moment.frame.merger
    if shared.viewpoint is None or (shared.viewpoint.view == "top" and not parted):
        middle = clip((merger.x + human.x) / 2 + _LEAD, merger.x - _MOST_AWAY, merger.x + _MOST_AWAY)
        draw_drive(canvas, track, moment._replace(camera=middle), shared)
        return
    canvas.spread()
    moment = moment._replace(camera=human.x + _LEAD)  # H's own half need not keep C in sight.
    width, height = canvas.box.width / 2, canvas.box.height
    for place, picture in enumerate(halves):
        half = canvas.part(Box(place * width, 0, width, height))
        draw_drive(half, track, moment, replace(picture, foot=picture.foot * canvas.scale / half.scale))
    canvas.fill(Box(width - 2, 0, 4, height), theme.BACKGROUND)
