"""A car's mirrors. Each is one more camera, at the mirror's place on the car, looking back with its picture flipped."""

from functools import lru_cache
from math import pi, radians, tan
from typing import NamedTuple

import pygame

from game.ui.canvas import Box, Canvas
from game.ui.drawing.stage import Stage
from game.ui.views.perspective.camera import Camera
from game.ui.views.perspective.world import draw_world

_HOUSING, _RIM, _BORDER = (20, 21, 25), (62, 65, 74), 6  # The last is in units.


class Mirror(NamedTuple):
    side: int  # 1 on the left door, −1 on the right, 0 on the windscreen
    height: float  # [m]
    outwards: float  # [°] from straight back
    field_of_view: float  # [°] across the glass


INNER, LEFT, RIGHT = Mirror(0, 1.3, 0.0, 40.0), Mirror(1, 1.05, 14.0, 34.0), Mirror(-1, 1.05, 14.0, 34.0)


def inner_box(canvas: Canvas) -> Box:
    width = min(0.28 * canvas.box.width, 360.0)
    return Box((canvas.box.width - width) / 2, 12, width, 98)


def mirror_camera(mirror: Mirror, stage: Stage, yaw: float, size: tuple[int, int]) -> Camera:
    pose, aside = stage.pose, mirror.side * (stage.subject.width / 2 + 0.1)
    focal = size[0] / 2 / tan(radians(mirror.field_of_view) / 2)
    turned = yaw + pi - mirror.side * radians(mirror.outwards)
    x = pose.x + 0.14 * stage.subject.length
    return Camera(x, pose.y + aside, mirror.height, turned, focal, size, 0.42 * size[1], True)


def draw_mirror(canvas: Canvas, box: Box, mirror: Mirror, stage: Stage, yaw: float) -> None:
    glass = box.inset(_BORDER)

    def reflect() -> None:
        part = canvas.part(glass, canvas.scale)
        draw_world(part, mirror_camera(mirror, stage, yaw, part.surface.get_size()), stage, from_inside=True)

    if min(canvas.pixels(glass).size) < 8:
        return
    # When they are drawn less often, they take turns.
    beat = int(stage.t * stage.detail.mirror_rate + (mirror.side + 1) / 3)
    kept = stage.kept if stage.detail.mirror_rate < 60 else None
    canvas.reusing(kept, glass, (beat, stage.subject.name, stage.viewpoint, len(stage.marks)), reflect)
    rect = canvas.pixels(box)
    canvas.surface.blit(_housing(rect.size, round(_BORDER * canvas.scale)), rect)


@lru_cache(maxsize=6)
def _housing(size: tuple[int, int], border: int) -> pygame.Surface:
    large = pygame.Surface((3 * size[0], 3 * size[1]), pygame.SRCALPHA)
    large.fill((*_HOUSING, 0))
    rect = large.get_rect()
    for colour, inset, radius in ((_RIM, 0, 9), (_HOUSING, 0.7, 8.5), ((*_HOUSING, 0), 3.4, 6)):
        shrunk = rect.inflate(-2 * round(inset * border), -2 * round(inset * border))
        pygame.draw.rect(large, colour, shrunk, border_radius=round(radius * border))
    return pygame.transform.smoothscale(large, size)
