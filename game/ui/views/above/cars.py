"""Every car in view, with its lamps, and markers for the roles that are off screen."""

from math import degrees

import pygame

from controllers.bodies import Body
from game.ui import theme
from game.ui.canvas import Canvas, Point
from game.ui.drawing.cast import ROLE_COLOURS, Car
from game.ui.views.above.road import Overhead
from game.ui.views.above.sprites import look_of, turned
from game.ui.widgets import pill


def draw_cars(canvas: Canvas, view: Overhead, cars: list[Car], subject: Body) -> None:
    taken: list[Point] = []
    unseen = []
    for body, braking, signal in cars:
        if abs(body.x - view.camera) < view.reach + body.length / 2:
            taken.append(view.place(body.x, body.y))
            canvas.image(_image(canvas, view, body, braking, signal), taken[-1])
        elif body.name in ROLE_COLOURS:
            unseen.append(body)
    for car in unseen:
        taken.append(place := _marker_place(view, car, taken))
        away = f"{car.name}  {abs(car.x - subject.x):.0f} m"
        text = f"◀ {away}" if car.x < view.camera else f"{away} ▶"
        pill(canvas, text, place, theme.BACKGROUND, 13, ROLE_COLOURS[car.name])


def _marker_place(view: Overhead, car: Body, taken: list[Point]) -> Point:
    """Return a place at the edge, in the car's lane, or beside that if a car or another marker is there."""
    x, level = view.box.x + 50 if car.x < view.camera else view.box.right - 50, view.place(car.x, car.y)[1]
    near = [y for across, y in taken if abs(across - x) < 50 + 3 * view.metre]
    free = (level + step for step in (0, -30, 30, -60, 60) if all(abs(level + step - y) >= 26 for y in near))
    return x, next(free, level)


def draw_ghost(canvas: Canvas, view: Overhead, ghost: Car, name: str, row: int) -> None:
    """Draw a car of another round, see-through. The names of ghosts go below and above by turns."""
    car = ghost.body
    x, y = view.place(car.x, car.y)
    if abs(car.x - view.camera) < view.reach + car.length:
        image = _image(canvas, view, car, False, 0).copy()
        image.fill((255, 255, 255, 90), special_flags=pygame.BLEND_RGBA_MULT)
        canvas.image(image, (x, y))
        canvas.text(name, (x, y + (-1) ** row * (car.width / 2 * view.metre + 10)), 12, theme.PALE, "centre")


def _image(canvas: Canvas, view: Overhead, body: Body, braking: bool, signal: int) -> pygame.Surface:
    return turned(look_of(body, view.metre * canvas.scale), braking, signal, round(2 * degrees(body.theta)) / 2)
