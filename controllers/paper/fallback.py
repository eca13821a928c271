"""The rule that drives a CAV when the QP has no answer for it. It needs no solver.

Its priorities are the actuators' limits, the road, other cars, and last the speed range.
"""

from controllers.driving import gap_accel, steer_to
from controllers.planning.spacing import able_to_stop, shortest_gap
from controllers.scene import Scene
from controllers.settings import ControlSettings
from controllers.traffic import clear_line, others_than, shares_line
from controllers.vehicle import Control, VehicleState, clip


def rule(settings: ControlSettings, scene: Scene, car: VehicleState) -> Control:
    """Hold the nearer lane centre, pull away from what is behind, and brake for what is ahead."""
    cav, vehicle = settings.cav, settings.vehicle
    others = others_than(scene, car)
    lane = clear_line(settings, car, settings.road.nearer_lane(car.y), others)
    in_line = [other for other in others if shares_line(settings, other, car.y, lane)]
    wanted = shortest_gap(settings) + settings.safety.headway * car.v

    accel = 0.5 * (cav.desired_speed - car.v)
    for other in in_line:
        if other.x <= car.x:
            accel = max(accel, gap_accel(car, other, wanted))
    accel = min(accel, settings.safety.gain * (cav.max_speed - car.v))
    for other in in_line:
        if other.x > car.x:
            accel = min(accel, gap_accel(car, other, -wanted), able_to_stop(settings, car, other))

    # The speed may rise a little before the next decision, and the lateral acceleration with it.
    grip = 0.97 * settings.fallback.max_lateral_accel
    steer = steer_to(car._replace(v=car.v + settings.events.state_box.v), lane, grip, vehicle.wheelbase)
    return Control(clip(accel, cav.min_accel, cav.max_accel), clip(steer, -cav.max_steer, cav.max_steer))
