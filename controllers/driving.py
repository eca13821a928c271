"""Plain driving laws with no solver: steer for a line, keep a gap, be able to stop."""

from math import copysign, cos, sin, sqrt

from controllers.bodies import Body
from controllers.vehicle import VehicleState, clip, stopping_distance

MAX_HEADING = 0.35  # [rad] keeps a slow car from turning across the road
SETTLING_RATE = 2.5  # [1/s] of the last stretch of a sideways move
BRISK_SETTLING_RATE = 7.0  # [1/s] for a CAV, whose sideways motion is not disturbed
BRAKING_SHARE = 0.9  # of the lateral acceleration, for ending that move; the rest is for corrections


def steer_for_speed(
    car: VehicleState, sideways_speed: float, lateral_accel: float, wheelbase: float, max_heading: float = MAX_HEADING
) -> float:
    """Return the φ that gives ẏ = sideways_speed, as far as |v²φ/L_w| ≤ lateral_accel allows.

    The heading then follows by itself, at the rate v/L_w, and φ returns to zero.
    """
    v = max(car.v, 0.5)
    wanted = clip(sideways_speed / v, -max_heading, max_heading)
    most = min(lateral_accel * wheelbase / (v * v), 2 * max_heading)
    return clip((wanted - sin(car.theta)) / max(cos(car.theta), 0.3), -most, most)


def approach_speed(distance: float, lateral_accel: float, settling: float = SETTLING_RATE) -> float:
    """Return the sideways speed from which a car settles after this signed distance, without overshoot."""
    knee = lateral_accel / settling
    return copysign(sqrt(2 * lateral_accel * abs(distance) + knee * knee) - knee, distance)


def steer_to(
    car: VehicleState,
    y: float,
    lateral_accel: float,
    wheelbase: float,
    settling: float = SETTLING_RATE,
    max_heading: float = MAX_HEADING,
) -> float:
    """Return the φ that takes a car to the line y, and holds it there."""
    speed = approach_speed(y - car.y, BRAKING_SHARE * lateral_accel, settling)
    return steer_for_speed(car, speed, lateral_accel, wheelbase, max_heading)


def nearest_part(body: Body, x: float, length: float) -> Body:
    """Return the part of a truck or a closed lane that is nearest to x, as a body of a car's length."""
    excess = max(body.length - length, 0.0) / 2
    return body._replace(x=clip(x, body.x - excess, body.x + excess), length=length) if excess else body


def gap_accel(car: VehicleState, other: VehicleState, offset: float) -> float:
    """Return the acceleration that settles a car at offset metres ahead of another (behind, if negative)."""
    return 0.6 * (other.x + offset - car.x) + 1.6 * (other.v - car.v)


def stopping_accel(car: VehicleState, ahead: VehicleState, distance: float, brake: float) -> float:
    """Return the most acceleration that lets a car stop this distance behind one that may brake as hard.

    It keeps the room h = gap − distance − τv − v²/2β' + v_ahead²/2β from shrinking faster than 5·h,
    whatever the car ahead does. β is the brake, and β' a little less, to leave some in hand.
    """
    own, delay = 0.95 * brake, 0.1
    room = ahead.x - car.x - distance - delay * car.v - stopping_distance(car.v, own)
    room += stopping_distance(ahead.v, brake)
    return (5.0 * room - car.v) / (delay + car.v / own)
