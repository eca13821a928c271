"""The guard's answer: an interval for each control, and the room that set each end."""

from collections.abc import Iterable
from math import isnan
from typing import Literal, NamedTuple, SupportsFloat

from controllers.vehicle import Control, clip

Room = Literal["ahead", "across", "behind", "edge", "conduct"]  # The last is what the car owes to others.
Reason = tuple[Room, str]  # and the body's name, or ""


class End(NamedTuple):
    """One end of an interval."""

    value: float
    reason: Reason | None = None  # None if it is the actuator's own


class Allowed(NamedTuple):
    """The controls that keep the rooms for one hold. A car may switch among them as it likes during that hold."""

    accel: tuple[float, float]  # [m/s²] the least and the most
    steer: tuple[float, float]  # [rad] the furthest right and the furthest left
    escape: Control  # brake as hard as is allowed, and straighten
    accel_reason: Reason | None = None
    right_reason: Reason | None = None
    left_reason: Reason | None = None
    brake_reason: Reason | None = None

    def clip(self, control: Iterable[SupportsFloat]) -> Control:
        """Return the nearest allowed control. A part that is NaN is taken from the escape."""
        accel, steer = map(float, control)
        return Control(
            self.escape.accel if isnan(accel) else clip(accel, *self.accel),
            self.escape.steer if isnan(steer) else clip(steer, *self.steer),
        )

    def holds(self, control: Iterable[SupportsFloat]) -> bool:
        """Tell whether a control is within both intervals."""
        accel, steer = map(float, control)
        return self.accel[0] <= accel <= self.accel[1] and self.steer[0] <= steer <= self.steer[1]

    def reason(self, control: Iterable[SupportsFloat]) -> Reason | None:
        """Return the room that stops a control, the pedals' first. None if nothing does, or only the actuators."""
        accel, steer = map(float, control)
        if accel > self.accel[1] and self.accel_reason:
            return self.accel_reason
        if accel < self.accel[0] and self.brake_reason:
            return self.brake_reason
        if steer < self.steer[0]:
            return self.right_reason
        return self.left_reason if steer > self.steer[1] else None
