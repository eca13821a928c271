"""A small map of the lanes around the car that is followed, with ahead at the top. It shows what no mirror does."""

import numpy as np

from game.ui import theme
from game.ui.canvas import Box, Canvas, Point, hairlines
from game.ui.drawing.cast import ROLE_COLOURS
from game.ui.drawing.sites import ORANGE, is_ramp
from game.ui.drawing.stage import Stage

_REACH, _BESIDE = 20.0, 9.0  # [m] ahead and behind, and that within which a car in the next lane is marked
_WIDER = 1.5  # times the scale along the road
_ASPHALT, _VERGE, _LINE, _TRAFFIC = (52, 57, 68), (36, 56, 40), (104, 112, 126), (190, 197, 208)


def draw_blind_spot(canvas: Canvas, box: Box, stage: Stage) -> None:
    canvas.glass(box)
    area, roadway, subject = box.inset(6), stage.roadway, stage.subject
    metre, (middle, level) = area.height / 2 / _REACH, area.centre

    def place(x: float, y: float) -> Point:
        return middle - (y - subject.y) * metre * _WIDER, level - (x - subject.x) * metre

    def block(x: float, y: float, length: float, width: float) -> Box:
        return Box(*place(x + length / 2, y + width / 2), width * metre * _WIDER, length * metre)

    with canvas.clipped(area):
        low, high = roadway.edges
        canvas.fill(block(subject.x, (low + high) / 2, 2 * _REACH, high - low), _ASPHALT)
        for line in range(roadway.lanes + 1):
            canvas.fill(Box(place(0.0, low + line * roadway.lane_width)[0], area.y, 1, area.height), _LINE)
        for lane, start, end in roadway.closed:
            if (first := max(start, subject.x - _REACH)) < (last := min(end, subject.x + _REACH)):
                closed = block((first + last) / 2, roadway.centre(lane), last - first, roadway.lane_width)
                canvas.fill(closed, _VERGE if is_ramp(roadway, lane) else theme.mix(ORANGE, _ASPHALT, 0.6))
        for mark in stage.marks + stage.guard_marks:
            if mark.width:
                outline = (mark.points[:, ::-1] - (subject.y, subject.x)) * (-metre * _WIDER, -metre) + area.centre
                if abs(outline[:, 1] - level).min() < area.height:
                    hairlines(canvas.surface, [mark.colour], np.clip(outline * canvas.scale, -9e3, 9e3)[None])
        for body, _, _ in stage.cars:
            away, role = body.x - subject.x, ROLE_COLOURS.get(body.name)
            if abs(away) < _REACH + body.length / 2:
                shape = block(body.x, body.y, body.length, body.width)
                next_lane = subject.width < abs(body.y - subject.y) < 1.5 * roadway.lane_width
                if next_lane and abs(away) < _BESIDE + (body.length - subject.length) / 2:
                    canvas.fill(shape.inset(-2), theme.AMBER, 4)
                canvas.fill(shape, role or _TRAFFIC, 3)
                if role and body is not subject:
                    canvas.text(body.name, shape.centre, 10, theme.BACKGROUND, "centre", bold=True)
        behind = [body for body, _, _ in stage.cars if body.name in ROLE_COLOURS and body.x < subject.x - _REACH]
        for row, body in enumerate(sorted(behind, key=lambda body: body.x)):
            words, y = f"▼ {body.name} {subject.x - body.x:.0f} m", area.bottom - 6 - 12 * row
            canvas.fill(Box(area.x, y - 6, area.width, 12), theme.BACKGROUND)
            canvas.text(words, (middle, y), 10, ROLE_COLOURS[body.name], "centre")
