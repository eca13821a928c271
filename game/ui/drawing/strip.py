"""A map of the road beyond the screen, as far as traffic is sure to exist."""

from math import inf
from typing import NamedTuple

from controllers.bodies import Body
from controllers.road import Roadway
from controllers.vehicle import clip
from game.drivers.traffic.generating import VIEW
from game.ui import theme
from game.ui.canvas import Box, Canvas
from game.ui.drawing.cast import ROLE_COLOURS
from game.ui.drawing.sites import ORANGE, is_ramp
from game.ui.drawing.stage import Stage
from game.ui.views.above.road import DUSK, Overhead

HEIGHT = 44

_Label = tuple[float, str, theme.Colour]  # with its middle [units]

_BEHIND = 80.0  # [m]
_IN_VIEW, _CAR = (66, 72, 86), (170, 178, 192)


class _Map(NamedTuple):
    box: Box
    roadway: Roadway
    here: float  # [m] the x of the car that the camera follows

    @property
    def pitch(self) -> float:
        """The height of a lane [units]."""
        return min((self.box.height - 16) / self.roadway.lanes, 10.0)

    def across(self, x: float) -> float:
        return self.box.x + self.box.width * clip((x - self.here + _BEHIND) / (_BEHIND + VIEW), 0.0, 1.0)

    def block(self, left: float, right: float, y: float, height: float) -> Box:
        lane = y / self.roadway.lane_width - (self.roadway.lanes - 1) / 2
        middle, first = self.box.centre[1] + 6 - lane * self.pitch, self.across(left)
        return Box(first, middle - height / 2, self.across(right) - first, height)

    def car(self, body: Body, height: float) -> Box:
        return self.block(body.x - body.length / 2, body.x + body.length / 2, body.y, height)


def draw_strip(canvas: Canvas, box: Box, view: Overhead, stage: Stage) -> None:
    roadway = stage.roadway
    chart = _Map(box, roadway, stage.subject.x)
    canvas.fill(box, theme.BACKGROUND)
    for y in map(roadway.centre, range(roadway.lanes)):
        canvas.fill(chart.block(-inf, inf, y, chart.pitch - 1), DUSK.asphalt)
        canvas.fill(chart.block(view.camera - view.reach, view.camera + view.reach, y, chart.pitch - 1), _IN_VIEW)
    warnings = _draw_closures(canvas, chart)
    letters = []
    for car, braking, _ in stage.cars:
        role = ROLE_COLOURS.get(car.name)
        if not (shape := chart.car(car, max(chart.pitch - 1, 6) if role else 0.6 * chart.pitch)).width:
            continue
        canvas.fill(shape, role or _CAR, 2 if role else 0)
        if role:
            letters.append((shape.centre[0], car.name, role))
        elif braking:
            canvas.fill(Box(shape.x, shape.y - 1, 3, shape.height + 2), theme.RED)
    distances = [(chart.across(chart.here + ahead), f"{ahead} m", theme.MUTED) for ahead in (50, 100, 150, 200)]
    _draw_labels(canvas, box, letters[::-1] + warnings + distances)


def _draw_closures(canvas: Canvas, chart: _Map) -> list[_Label]:
    """Return a label for each that is ahead."""
    labels = []
    for lane, start, end in chart.roadway.closed:
        if (area := chart.block(start, end, chart.roadway.centre(lane), chart.pitch)).width:
            ramp = is_ramp(chart.roadway, lane)
            canvas.fill(area, theme.BACKGROUND)
            for dash in range(0 if ramp else int(area.width // 10)):
                canvas.fill(Box(area.x + 10 * dash, area.y + 1, 5, chart.pitch - 3), ORANGE)
            if start > chart.here:
                canvas.fill(area._replace(width=3), theme.RED)
                text = f"⚠ {'lane ends' if ramp else 'roadworks'} {round(start - chart.here, -1):.0f} m"
                labels.append((min(area.x + 56, chart.box.right - 66), text, ORANGE))
    return labels


def _draw_labels(canvas: Canvas, box: Box, labels: list[_Label]) -> None:
    """Leave out any that would overlap an earlier one."""
    taken: list[tuple[float, float]] = []
    for x, text, colour in labels:
        half = canvas.text_width(text, 11) / 2 + 2
        if all(abs(x - other) > half + reach for other, reach in taken):
            taken.append((x, half))
            canvas.text(text, (x, box.y + 7), 11, colour, "centre")
