"""The view from above and behind a car, with one mirror."""

from controllers.vehicle import clip
from game.ui.canvas import Box, Canvas
from game.ui.drawing.stage import Stage
from game.ui.views.mirrors import INNER, draw_mirror, inner_box
from game.ui.views.perspective.camera import Camera, focal_length
from game.ui.views.perspective.world import draw_world

_FIELD_OF_VIEW = 66.0  # [°]
_BEHIND, _HEIGHT = 9.8, 4.3  # [m] from the car's tail, and from the ground
_CROPPING = 1.5  # A narrow picture, such as half of a screen, loses its verges before the car shrinks.
_LEAST_HEIGHT = 450  # [units] In a lower picture, the mirror would hide the road ahead.
_PULL = 0.16  # [m per m/s²] The car draws away from the camera as it speeds up.
_SWING = 0.45  # of the car's heading


def chase_camera(stage: Stage, size: tuple[int, int]) -> Camera:
    pose, focal = stage.pose, focal_length((round(_CROPPING * size[0]), size[1]), _FIELD_OF_VIEW)
    behind, y, yaw = _BEHIND + stage.subject.length / 2, pose.y, 0.0
    if stage.viewpoint.camera_motion:
        yaw = _SWING * clip(pose.heading, -0.4, 0.4)
        behind += _PULL * clip(pose.accel, -4.0, 4.0)
        y = pose.trailing_y - 0.5 * behind * yaw
    return Camera(pose.x - behind, y, _HEIGHT, yaw, focal, size, size[1] / 2 - 0.135 * focal)


def draw_chase(canvas: Canvas, stage: Stage, clear: Box) -> None:
    draw_world(canvas, chase_camera(stage, canvas.surface.get_size()), stage, from_inside=False)
    if canvas.box.height > _LEAST_HEIGHT:
        draw_mirror(canvas, inner_box(canvas), INNER, stage, 0.0)
