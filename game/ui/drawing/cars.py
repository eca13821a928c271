"""Every car in view, with its lamps, and markers for the roles that are off screen."""

from math import degrees

import pygame

from controllers.bodies import Body
from controllers.settings import Vehicle
from game.sim.frame import Frame
from game.ui import theme
from game.ui.canvas import Canvas, Point
from game.ui.drawing.road import View
from game.ui.drawing.sprites import ROLE_COLOURS, look_of, turned
from game.ui.drawing.track import followed
from game.ui.widgets import pill

_BRAKING, _AT_REST = -0.6, 0.1  # [m/s²], [m/s]
_BLINK = 0.7  # [s]


def is_braking(speed: float, accel: float) -> bool:
    return accel < _BRAKING or (speed < _AT_REST and accel <= 0.0)


def signals(frame: Frame) -> dict[str, int]:
    """Return the indicators of C and H: 1 left, −1 right."""
    off = frame.target - frame.merger.y if frame.t_f is None and frame.target is not None else 0.0
    found = {"C": (off > 0.1) - (off < -0.1)}
    if human := frame.human:
        steer = frame.device_input.steer if frame.device_input else human.v * human.theta / 5.0
        found["H"] = (steer > 0.3) - (steer < -0.3)
    return found


def draw_cars(canvas: Canvas, view: View, vehicle: Vehicle, frame: Frame) -> None:
    lit = frame.t % _BLINK < 0.6 * _BLINK
    taken: list[Point] = []
    if moves := frame.traffic:
        for move in moves.candidates(frame.t, view.camera, view.reach):
            body = move.after(frame.t - moves.since)
            image = _image(canvas, view, body, is_braking(body.v, move.accel), move.signal * lit)
            canvas.image(image, view.place(body.x, body.y))
            taken.append(view.place(body.x, body.y))
    accels = {"C": frame.merger_control.accel, "1": frame.partner_control.accel, "H": frame.human_control.accel}
    indicators, unseen = signals(frame), []
    for car in sorted(frame.roles(vehicle), key=lambda car: "U1CH".index(car.name)):
        x, y = view.place(car.x, car.y)
        if abs(car.x - view.camera) < view.reach + car.length / 2:
            braking = is_braking(car.v, accels.get(car.name, 0.0))
            canvas.image(_image(canvas, view, car, braking, indicators.get(car.name, 0) * lit), (x, y))
            taken.append((x, y))
        else:
            unseen.append(car)
    for car in unseen:
        taken.append(place := _marker_place(view, car, taken))
        away = f"{car.name}  {abs(car.x - followed(frame).x):.0f} m"
        text = f"◀ {away}" if car.x < view.camera else f"{away} ▶"
        pill(canvas, text, place, theme.BACKGROUND, 13, ROLE_COLOURS[car.name])


def _marker_place(view: View, car: Body, taken: list[Point]) -> Point:
    """Return a place at the edge, in the car's lane, or beside that if a car or another marker is there."""
    x, level = view.box.x + 50 if car.x < view.camera else view.box.right - 50, view.place(car.x, car.y)[1]
    near = [y for across, y in taken if abs(across - x) < 50 + 3 * view.metre]
    free = (level + step for step in (0, -30, 30, -60, 60) if all(abs(level + step - y) >= 26 for y in near))
    return x, next(free, level)


def draw_ghost(canvas: Canvas, view: View, vehicle: Vehicle, frame: Frame) -> None:
    """Draw the H of another round, see-through, or its C if it has no H."""
    car = Body(*followed(frame), vehicle.length, vehicle.width, "H" if frame.human else "C")
    x, y = view.place(car.x, car.y)
    if abs(car.x - view.camera) < view.reach + car.length:
        image = _image(canvas, view, car, False, 0).copy()
        image.fill((255, 255, 255, 90), special_flags=pygame.BLEND_RGBA_MULT)
        canvas.image(image, (x, y))
        canvas.text("ghost", (x, y + car.width / 2 * view.metre + 10), 12, theme.MUTED, "centre")


def _image(canvas: Canvas, view: View, body: Body, braking: bool, signal: int) -> pygame.Surface:
    return turned(look_of(body, view.metre * canvas.scale), braking, signal, round(2 * degrees(body.theta)) / 2)
