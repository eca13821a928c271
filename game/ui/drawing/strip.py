"""A map of the road beyond the screen, as far as traffic is sure to exist."""

from controllers.road import Roadway
from controllers.settings import Vehicle
from game.drivers.traffic.generating import VIEW
from game.sim.frame import Frame
from game.ui import theme
from game.ui.canvas import Box, Canvas
from game.ui.drawing.cars import is_braking
from game.ui.drawing.closures import ORANGE, is_ramp
from game.ui.drawing.road import ASPHALT, View
from game.ui.drawing.sprites import ROLE_COLOURS
from game.ui.drawing.track import followed

HEIGHT = 44

_BEHIND = 80.0  # [m]
_IN_VIEW, _CAR = (66, 72, 86), (170, 178, 192)


def draw_strip(canvas: Canvas, box: Box, view: View, roadway: Roadway, vehicle: Vehicle, frame: Frame) -> None:
    here, metre = followed(frame).x, box.width / (_BEHIND + VIEW)
    first, last = here - _BEHIND, here + VIEW
    pitch = min((box.height - 16) / roadway.lanes, 10.0)
    level = box.y + 14 + (box.height - 16) / 2

    def block(left: float, right: float, y: float, height: float) -> Box:
        left, right = max(left, first), min(right, last)
        middle = level - (y / roadway.lane_width - (roadway.lanes - 1) / 2) * pitch
        return Box(box.x + (left - first) * metre, middle - height / 2, max(right - left, 0.0) * metre, height)

    canvas.fill(box, theme.BACKGROUND)
    for lane in range(roadway.lanes):
        y = roadway.centre(lane)
        canvas.fill(block(first, last, y, pitch - 1), ASPHALT)
        canvas.fill(block(view.camera - view.reach, view.camera + view.reach, y, pitch - 1), _IN_VIEW)
    labels = {float(ahead): (f"{ahead} m", theme.MUTED) for ahead in (50, 100, 150, 200)}
    for lane, start, end in roadway.closed:
        if start < last and end > first:
            ramp, area = is_ramp(roadway, lane), block(start, end, roadway.centre(lane), pitch)
            canvas.fill(area, theme.BACKGROUND)
            for dash in range(0 if ramp else int(area.width // 10)):
                canvas.fill(Box(area.x + 10 * dash, area.y + 1, 5, pitch - 3), ORANGE)
            if start > here:
                canvas.fill(area._replace(width=3), theme.RED)
                labels = {at: label for at, label in labels.items() if abs(at - start + here) > 26}
                labels[start - here] = (
                    f"⚠ {'lane ends' if ramp else 'roadworks'} {round(start - here, -1):.0f} m",
                    ORANGE,
                )
    if moves := frame.traffic:
        for move in moves.candidates(frame.t, (first + last) / 2, (last - first) / 2):
            car = move.after(frame.t - moves.since)
            if first - car.length / 2 < car.x < last + car.length / 2:
                shape = block(car.x - car.length / 2, car.x + car.length / 2, car.y, 0.6 * pitch)
                canvas.fill(shape, _CAR)
                if is_braking(car.v, move.accel):
                    canvas.fill(Box(shape.x, shape.y - 1, 3, shape.height + 2), theme.RED)
    for ahead, (text, colour) in labels.items():
        x = min(box.x + (ahead + _BEHIND) * metre, box.right - 66)
        canvas.text(text, (x, box.y + 7), 11, colour, "centre")
    for car in frame.roles(vehicle):
        if first < car.x < last:
            shape = block(car.x - car.length / 2, car.x + car.length / 2, car.y, max(pitch - 1, 6))
            canvas.fill(shape, ROLE_COLOURS[car.name], 2)
            canvas.text(car.name, (shape.centre[0], box.y + 7), 11, ROLE_COLOURS[car.name], "centre", bold=True)
