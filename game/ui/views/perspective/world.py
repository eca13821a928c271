"""All that one camera sees, painted from far to near."""

from collections.abc import Callable
from functools import partial
from math import ceil, inf
from typing import NamedTuple

import pygame

from controllers.bodies import Body
from controllers.vehicle import clip
from game.drivers.traffic.generating import VIEW
from game.ui import theme
from game.ui.canvas import Canvas, Point
from game.ui.drawing.cast import ROLE_COLOURS, Car
from game.ui.drawing.incidents import draw_burst
from game.ui.drawing.sites import ORANGE, SIGNS, Site, sites_between
from game.ui.drawing.stage import Stage
from game.ui.views.perspective import props, roadside
from game.ui.views.perspective.backdrop import draw_sky
from game.ui.views.perspective.camera import NEAR, Camera
from game.ui.views.perspective.ground import PAINT, draw_ground
from game.ui.views.perspective.vehicles import draw_vehicle, height_of
from game.ui.widgets import pill

_CONE_PITCH = 6.0  # [m]
_GHOST = 0.4  # of opaque
_MIRRORS_SIGHT = 150.0  # [m] where a car is five pixels wide
_CAPTIONS_SIGHT = 70.0  # [m]
_FADING = 0.25  # of the distance that can be seen, in which cars fade in


class _Solid(NamedTuple):
    far: float  # [m] the depth of its far end
    near: float  # [m]
    aside: float  # [m] from the camera's line along the road
    draw: Callable[[], None]


def draw_world(canvas: Canvas, camera: Camera, stage: Stage, *, from_inside: bool) -> None:
    """The camera's size is the canvas's. From inside the car that is followed, that car is left out."""
    coarse = stage.detail.coarseness
    if coarse == 1 or camera.mirrored:
        _draw_scene(canvas, camera, stage, from_inside)
    else:
        size = ceil(camera.size[0] / coarse), ceil(camera.size[1] / coarse)
        small = canvas.on(pygame.Surface(size, 0, canvas.surface), canvas.scale / coarse)
        shrunk = camera._replace(size=size, focal=camera.focal / coarse, horizon=camera.horizon / coarse)
        _draw_scene(small, shrunk, stage, from_inside)
        pygame.transform.scale(small.surface, camera.size, canvas.surface)
        _draw_captions(canvas, camera, stage)
    _draw_labels(canvas, camera, stage)


def _draw_scene(canvas: Canvas, camera: Camera, stage: Stage, from_inside: bool) -> None:
    surface, roadway, shoulder = canvas.surface, stage.roadway, stage.shoulder
    detail = stage.detail._replace(scenery=False) if camera.mirrored else stage.detail
    draw_sky(surface, camera)
    draw_ground(canvas, camera, roadway, shoulder, stage.marks + stage.guard_marks, detail)
    roadside.draw_trees(surface, camera, roadway, shoulder, stage.detail)
    sites = sites_between(roadway, shoulder, *camera.stretch(VIEW + 100.0))
    for solid in sorted((each for site in sites for each in _signs(surface, camera, site)), key=lambda each: -each.far):
        solid.draw()
    if detail.scenery:
        roadside.draw_lamps(surface, camera, roadway, shoulder)
    roadside.draw_rails(surface, camera, roadway, shoulder, detail)
    solids = [solid for site in sites for solid in _furniture(surface, camera, site)]
    sight = _MIRRORS_SIGHT if camera.mirrored else VIEW - 5.0
    for number, car in enumerate(stage.cars + stage.ghosts):
        body = car.body
        depth, left = camera.relative(body.x, body.y)
        own, reach = body is stage.subject, body.length / 2 + 1.0
        if not NEAR - reach < depth < sight or (own and from_inside):
            continue
        if (abs(left) - body.width - 0.4 * body.length) * camera.focal > (depth + reach) * camera.size[0] / 2:
            continue
        if depth < 0.5 * camera.nearest_ground and depth + reach < camera.near_for(0.0, height_of(car)):
            continue
        opaque = min((1.0 - depth / sight) / _FADING, 1.0)
        if number >= len(stage.cars):  # A ghost fades as it nears the lens, which may well be inside it.
            opaque *= _GHOST * min(max(depth - reach, 0.0) / 4.0, 1.0)
        elif not (own or from_inside):
            opaque *= _unless_in_the_way(camera, car, stage.subject)
        if opaque > 0.0:
            draw = partial(draw_vehicle, surface, camera, car, detail, opaque)
            solids.append(_Solid(depth + body.length / 2, depth - body.length / 2, abs(body.y - camera.y), draw))
    if detail.coarseness == 1 and not camera.mirrored:
        _draw_captions(canvas, camera, stage)  # They lie on the road, so cars hide them.
    for solid in _in_order(solids):
        solid.draw()


def _unless_in_the_way(camera: Camera, car: Car, subject: Body) -> float:
    """Return how opaque to draw a vehicle, so that a tall one behind the car that is followed never hides it."""
    body = car.body
    if body.x > subject.x or height_of(car) < 2.0:
        return 1.0
    gap = subject.x - body.x - (subject.length + body.length) / 2
    least = 0.3 * clip(1.0 - gap / 3.0, 0.0, 1.0)  # Unless it is about to touch, the mirror is enough.
    return clip((abs(body.y - camera.y) - body.width / 2 - 0.6) / 1.2, least, 1.0)


def _in_order(solids: list[_Solid]) -> list[_Solid]:
    """Far ones go first. Of two that are side by side, such as a car and a truck, the outer one does."""
    ordered: list[_Solid] = []
    for solid in sorted(solids, key=lambda each: -each.far):
        place = len(ordered)
        for earlier in range(len(ordered) - 1, -1, -1):
            other = ordered[earlier]
            if other.far > solid.far + 30.0:
                break
            if other.near < solid.far and other.aside < solid.aside:
                place = earlier
        ordered.insert(place, solid)
    return ordered


def _standing(
    surface: pygame.Surface, camera: Camera, prop: props.Prop, x: float, y: float, height: float, reach: float
) -> list[_Solid]:
    depth, left = camera.relative(x, y)
    if not 1.0 < depth < reach or (abs(left) - 2.5) * camera.focal > depth * camera.size[0] / 2:
        return []
    draw = partial(
        props.stand, surface, prop, [*camera.pixel(depth, left)], height * camera.focal / depth, depth, reach
    )
    return [_Solid(depth, depth, abs(y - camera.y), draw)]


def _signs(surface: pygame.Surface, camera: Camera, site: Site) -> list[_Solid]:
    words, plate = site.warning * (camera.facing > 0), PAINT if site.ramp else ORANGE
    y, solids = site.verge + 2.8 * site.side, []
    for distance in SIGNS:
        prop = props.sign, (words, f"{distance} m", plate)
        solids += _standing(surface, camera, prop, site.closure.start - distance, y, 3.8, VIEW + 100.0)
    return solids


def _furniture(surface: pygame.Surface, camera: Camera, site: Site) -> list[_Solid]:
    """Return a closure's barriers and cones, which are all within it."""
    (_, start, end), solids = site.closure, []
    board = props.barrier, (round(512 * (2 * site.half - 0.5) / 1.5),)
    for x in (start,) if site.ramp else (start, end):
        solids += _standing(surface, camera, board, x, site.y(0.0), 1.5, VIEW + 100.0)
    if not site.ramp:
        reach = 0.17 * camera.focal
        first, last = camera.stretch(reach)
        for step in range(ceil(max(first, start + 0.5) / _CONE_PITCH), ceil(min(last, end) / _CONE_PITCH)):
            for out in (0.55 - site.half, site.half - 0.55):
                solids += _standing(surface, camera, (props.cone, ()), step * _CONE_PITCH, site.y(out), 0.8, reach)
    return solids


def _over(canvas: Canvas, camera: Camera, x: float, y: float, z: float) -> Point | None:
    """Return where a place is on the canvas, if it is in sight."""
    depth, left = camera.relative(x, y)
    if not 1.0 < depth < VIEW:
        return None
    across, down = camera.pixel(depth, left, z)
    return (across / canvas.scale, down / canvas.scale) if 0 < across < camera.size[0] else None


def _draw_captions(canvas: Canvas, camera: Camera, stage: Stage) -> None:
    for words, (x, y), ink in stage.captions:
        if x - stage.subject.x < _CAPTIONS_SIGHT and (at := _over(canvas, camera, x, y, 0.0)):
            pill(canvas, words, at, theme.BACKGROUND, 11, ink)


def _draw_labels(canvas: Canvas, camera: Camera, stage: Stage) -> None:
    """Put each role's letter over it. It shows even when the car is hidden behind another."""
    over = partial(_over, canvas, camera)
    size = 10 if camera.mirrored else 13
    named = [car for car in stage.cars if car.body.name in ROLE_COLOURS or car.body.name in stage.touched]
    for car in sorted(named, key=lambda car: -abs(car.body.x - camera.x)):
        body, alarmed = car.body, car.body.name in stage.alarmed | stage.touched
        if body is not stage.subject and (at := over(body.x, body.y, height_of(car) + 0.1)):
            plate, ink = (theme.ALARM, theme.TEXT) if alarmed else (theme.BACKGROUND, ROLE_COLOURS[body.name])
            fitting = clip(16.0 - abs(body.x - camera.x) / 12.0, 9.0, size)  # Far off, it would hide the cars beyond.
            pill(canvas, "✖ " * alarmed + body.name, (at[0], max(at[1] - 1.3 * fitting, size)), plate, fitting, ink)
    ceiling = inf  # Each ghost's name goes above the last, whichever of them is the farther.
    for ghost, name in zip(stage.ghosts, stage.ghost_names, strict=True):
        near = abs(ghost.body.x - camera.x) < ghost.body.length  # From inside it, its name would hang in the sky.
        if not near and (at := over(ghost.body.x, ghost.body.y, height_of(ghost) + 0.1)):
            ceiling = min(at[1] - size, ceiling - 1.8 * size)
            pill(canvas, name, (at[0], ceiling), theme.BACKGROUND, size - 2, theme.PALE)
    for x, y in stage.bursts:
        if at := over(x, y, 0.7):
            draw_burst(canvas, at, 1.0 if camera.mirrored else 2.2)
