"""The view from above, with the traffic going to the right."""

from game.ui import theme
from game.ui.canvas import Box, Canvas
from game.ui.drawing.incidents import draw_burst, spoken
from game.ui.drawing.stage import Stage
from game.ui.views.above import cars, labels
from game.ui.views.above.closures import draw_closures
from game.ui.views.above.road import DAY, Light, Overhead, draw_marks, draw_road
from game.ui.widgets import pill


def overhead(stage: Stage, clear: Box) -> Overhead:
    return Overhead(clear, stage.road, stage.ahead, stage.roadway.lanes)


def draw_top(canvas: Canvas, stage: Stage, clear: Box, light: Light = DAY) -> None:
    """The lanes go in the box that the instruments leave clear, and the country fills the rest."""
    view = overhead(stage, clear)._replace(light=light)
    draw_road(canvas, view)
    draw_closures(canvas, view, stage.roadway)
    draw_marks(canvas, view, stage.marks)
    labels.draw_captions(canvas, view, stage)
    for row, (ghost, name) in enumerate(zip(stage.ghosts, stage.ghost_names, strict=True)):
        cars.draw_ghost(canvas, view, ghost, name, row)
    labels.draw_tag(canvas, view, stage)
    cars.draw_cars(canvas, view, stage.cars, stage.subject)
    draw_marks(canvas, view, stage.guard_marks)
    for body, _, _ in stage.cars:
        if body.name in stage.touched and abs(body.x - view.camera) < view.reach:
            x, y = view.place(body.x, body.y + body.width / 2)
            pill(canvas, f"✖ {spoken(body.name)}", (x, y - 10), theme.ALARM, 12)
    for x, y in stage.bursts:
        draw_burst(canvas, view.place(x, y))
