"""The words on the road, from above."""

from controllers.vehicle import clip
from game.ui import theme
from game.ui.canvas import Canvas
from game.ui.drawing.cast import ROLE_COLOURS
from game.ui.drawing.marks import KEEP_OUT
from game.ui.drawing.stage import Stage
from game.ui.views.above.road import Overhead
from game.ui.widgets import pill

_KEEP_OUT_ROOM = 280.0  # [units] At the edge, the marker of a CAV 1 that is out of view would cover the words.


def draw_captions(canvas: Canvas, view: Overhead, stage: Stage) -> None:
    roles = [view.place(body.x, body.y) for body, _, _ in stage.cars if body.name in ROLE_COLOURS]
    for words, place, ink in stage.captions:
        x, y = view.place(*place)
        if words == KEEP_OUT:
            if x + _KEEP_OUT_ROOM < view.box.right and not any(0 < a - x < 200 and abs(b - y) < 9 for a, b in roles):
                canvas.text(words, (x + 28, y - 8), 14, ink, bold=True)
                canvas.text("CAV 1's safety ellipse", (x + 28, y + 10), 13, ink)
        elif view.box.x - 50 < x < view.box.right + 50 and not any(
            abs(x - a) < 32 + 2.5 * view.metre and abs(y - b) < 11 + 1.2 * view.metre for a, b in roles
        ):
            pill(canvas, words, (x, y), theme.BACKGROUND, 11, ink)


def draw_tag(canvas: Canvas, view: Overhead, stage: Stage) -> None:
    """Name a player's car, so that nobody has to look for it. Among traffic the name is small, on the lane's line."""
    crowded = any(body.name not in ROLE_COLOURS for body, _, _ in stage.cars)
    size, away = (12, max(view.road.lane_width / 2 * view.metre, 21)) if crowded else (15, 3.25 * view.metre)
    for (words, place, ink), side in stage.tags:
        x, y = view.place(*place)
        if abs(place[0] - view.camera) < view.reach:
            y = clip(y - away * side, view.box.y + size, view.box.bottom - size)
            pill(canvas, words, (x, y), theme.BACKGROUND, size, ink)
