"""The layer between a device and a car. It runs every tick, so the frame rate cannot change a drive."""

from typing import NamedTuple

from controllers.driving import approach_speed, steer_for_speed
from controllers.road import Roadway
from controllers.settings import Actuators, Vehicle
from controllers.vehicle import Control, VehicleState, clip
from game.settings.model import Steering

_TRACKING_RATE = 3.0  # [1/s] at which the car is drawn onto the line that the player asks for
_CENTRING_REACH = 1.0  # [m]
_MAX_LEAD = 0.5  # [m] by which that line may run ahead of the car


class DeviceInput(NamedTuple):
    """What a person's hands and feet are doing."""

    throttle: float = 0.0  # 0 to 1
    brake: float = 0.0  # 0 to 1
    steer: float = 0.0  # −1 to 1, left positive


HANDS_OFF = DeviceInput()
Command = DeviceInput | Control  # The first goes through the steering layer; the second is applied as it is.


def _towards(value: float, target: float, most: float) -> float:
    return clip(target, value - most, value + most)


class SteeringLayer:
    """Ramps the pedals, and turns steering into a sideways speed. Letting go straightens the car."""

    def __init__(
        self, steering: Steering, limits: Actuators, vehicle: Vehicle, road: Roadway, tick: float, car: VehicleState
    ) -> None:
        """tick [s] is the time between its calls, and car is the state at the first."""
        self._steering, self._limits, self._vehicle, self._road, self._tick = steering, limits, vehicle, road, tick
        self._throttle = self._brake = self._wheel = 0.0
        self._line = car.y  # [m] where the player has asked the car to be
        self._drift = 0.0  # [m/s] how fast that line moves

    def control(self, wanted: DeviceInput, car: VehicleState) -> Control:
        steering, limits = self._steering, self._limits
        ramp = self._tick / steering.pedal_time
        self._throttle = _towards(self._throttle, wanted.throttle, ramp)
        self._brake = _towards(self._brake, wanted.brake, ramp)
        accel = self._throttle * (1.0 - self._brake) * limits.max_accel + self._brake * limits.min_accel
        if steering.assist:
            return Control(accel, self._assisted(wanted.steer, car))
        self._wheel = _towards(self._wheel, wanted.steer, ramp)
        return Control(accel, self._wheel * steering.direct_angle)

    def _assisted(self, steer: float, car: VehicleState) -> float:
        steering, road, tick = self._steering, self._road, self._tick
        drift = steer * min(steering.sideways_speed, 0.25 * car.v)
        off_centre = road.nearest_centre(self._line) - self._line
        if not steer and abs(off_centre) < _CENTRING_REACH:
            drift = clip(off_centre, -steering.centring_speed, steering.centring_speed)

        # The line slows to a stop with the car's side at the edge of the road.
        inset, gentle = self._vehicle.width / 2, 0.8 * steering.sideways_accel
        right, left = road.edges[0] + inset, road.edges[1] - inset
        drift = clip(drift, approach_speed(right - self._line, gentle), approach_speed(left - self._line, gentle))

        self._drift = _towards(self._drift, drift, steering.sideways_accel * tick)
        self._line = clip(self._line + self._drift * tick, car.y - _MAX_LEAD, car.y + _MAX_LEAD)
        sideways = self._drift + _TRACKING_RATE * (self._line - car.y)
        return steer_for_speed(car, sideways, steering.grip, self._vehicle.wheelbase)
