"""The gap that a car leaves when it enters a lane, so that it takes nobody's stopping distance."""

from dataclasses import replace

import numpy as np

from controllers.guard.rooms import Rooms
from controllers.idm import Values
from game.settings.model import Settings

_SPARE = 0.1  # [m] The guard measures from a little beyond a car's bumper.


def shared_rooms(settings: Settings) -> Rooms:
    """Return the guard's rooms for the weakest brakes on the road, behind the strongest."""
    control, brake = settings.for_controller(), settings.traffic.max_brake
    cav = replace(control.cav, min_accel=max(control.cav.min_accel, settings.human.min_accel, -brake))
    guard = replace(control.guard, others_brake=max(control.guard.others_brake, brake))
    return Rooms(replace(control, cav=cav, guard=guard), exact=True)


def needed_gap(rooms: Rooms, rear_speed: Values, front_speed: Values) -> Values:
    """Return the least gap between bumpers at which the rear car has its room ahead, and the front one behind [m]."""
    return _SPARE + np.maximum(rooms.gap_ahead(rear_speed, front_speed), rooms.gap_behind(front_speed, rear_speed))
