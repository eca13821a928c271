"""The view from a car's left seat, with three mirrors."""

from controllers.vehicle import clip
from game.ui.canvas import Box, Canvas
from game.ui.drawing.cast import livery
from game.ui.drawing.stage import Stage
from game.ui.views.cockpit import draw_cockpit
from game.ui.views.mirrors import INNER, LEFT, RIGHT, draw_mirror, inner_box
from game.ui.views.perspective.camera import Camera, focal_length
from game.ui.views.perspective.world import draw_world

_EYE_LEFT, _EYE_HEIGHT = 0.36, 1.22  # [m] from the car's middle, and from the ground
_PITCH = 0.0016  # [rad per m/s²] The nose dips under braking.
_FULL_WHEEL = 4.0  # [m/s] across the road. The wheel follows that, as the steering layer does.
_DOOR_MIRROR = (190, 112)  # [units]


def driver_camera(stage: Stage, size: tuple[int, int]) -> Camera:
    pose, focal = stage.pose, focal_length(size, stage.viewpoint.field_of_view)
    yaw, horizon = 0.0, _level(size)
    if stage.viewpoint.camera_motion:
        yaw = clip(pose.heading, -0.4, 0.4)
        horizon += _PITCH * clip(pose.accel, -6.0, 6.0) * focal
    return Camera(pose.x, pose.y + _EYE_LEFT, _EYE_HEIGHT, yaw, focal, size, horizon)


def _level(size: tuple[int, int]) -> float:
    return size[1] / 2 - 0.055 * focal_length(size, 53.0)


def draw_driver(canvas: Canvas, stage: Stage, clear: Box) -> None:
    camera = driver_camera(stage, canvas.surface.get_size())
    draw_world(canvas, camera, stage, from_inside=True)
    paint = livery(stage.subject.name, stage.subject.length)[1]
    wheel = clip(stage.subject.v * stage.pose.rough_heading / _FULL_WHEEL, -1.0, 1.0)
    draw_cockpit(canvas, camera.focal, _level(camera.size), paint, stage.subject.v, wheel)
    draw_mirror(canvas, inner_box(canvas), INNER, stage, camera.yaw)
    # The doors' mirrors are outside any field of view that suits a screen, so they are brought in to its edges.
    width, height = _DOOR_MIRROR
    top = clear.bottom - height - 8
    for mirror, left in ((LEFT, 14.0), (RIGHT, canvas.box.width - width - 14)):
        draw_mirror(canvas, Box(left, top, width, height), mirror, stage, camera.yaw)
