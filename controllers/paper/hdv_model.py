"""The adaptive model of the HDV, (10) and (15), which stands in for dynamics that the CAVs do not know.

    d/dt (x̄, ȳ, θ̄, v̄) = (v̄ cos θ̄ + h_x,  v̄ sin θ̄ + h_y,  h_θ,  h_v)

The paper's heading row also holds v̄/L_w, which h_θ would cancel at the first update; we leave it out.
"""

from math import cos, sin

from msgspec import Struct

from controllers.scene import Scene
from controllers.vehicle import VehicleState


class HdvModel(Struct):
    """The model as it stands from one event to the next."""

    t: float  # [s] the time of the event
    start: VehicleState  # x̄ then
    start_rate: VehicleState  # its derivative then
    h_x: float  # [m/s]
    h_y: float  # [m/s]

    @classmethod
    def synchronised(cls, scene: Scene) -> "HdvModel":
        """Reset the HDV's model, as (14) and (32) do: set x̄ to the measured state, and add the latest ė to h.

        That leaves e = 0 and ė = 0. The old h cancels in the sum, so the new one depends on this measurement alone.
        """
        human, measured = scene.human, scene.human_rate
        h_x = measured.x - human.v * cos(human.theta)
        h_y = measured.y - human.v * sin(human.theta)
        return cls(scene.t, human, measured, h_x, h_y)

    def at(self, t: float) -> tuple[float, float, float, float, float, float]:
        """Return x̄, ȳ, θ̄, v̄ and the derivatives of x̄ and ȳ at time t.

        The trapezoid rule is enough: whatever it misses becomes part of e, which is measured and bounded.
        """
        start, rate, elapsed = self.start, self.start_rate, t - self.t
        theta, v = start.theta + rate.theta * elapsed, start.v + rate.v * elapsed
        along, across = v * cos(theta) + self.h_x, v * sin(theta) + self.h_y
        x, y = start.x + 0.5 * (rate.x + along) * elapsed, start.y + 0.5 * (rate.y + across) * elapsed
        return x, y, theta, v, along, across
