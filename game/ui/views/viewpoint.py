"""Where a drive is seen from. Flags and protocols name views too, so this file does not import pygame."""

from typing import Literal, NamedTuple, get_args

ViewName = Literal["top", "chase", "driver"]

VIEWS: tuple[ViewName, ...] = get_args(ViewName)
NARROWEST, USUAL_FIELD, WIDEST = 40, 75, 110  # [°] the driver's field of view


class Viewpoint(NamedTuple):
    view: ViewName = "top"
    follows: str | None = None  # a car's name; None for the player's, or else H, or else C
    field_of_view: float = USUAL_FIELD  # [°] the driver's, across the widest 16:9 picture that fits
    camera_motion: bool = True  # False fixes the camera to the car's place and the road's direction
    strip: bool = True  # the small map from above
