"""The bounds that a robust QP assumed. Reaching one is an event, and calls for a new QP.

    error (event 1):  |e| ≤ w, where e is H's measured state less the model's
    rate  (event 2):  |ė| ≤ ν
    box   (event 3):  |state − state at the last event| ≤ s, for C, 1, U and the model of H

With travelling boxes, x is taken in one frame that moves at C's speed at the last event.
"""

from math import cos, sqrt
from typing import Literal

from controllers.paper.estimator import HumanModel
from controllers.scene import Scene
from controllers.settings import ControlSettings
from controllers.vehicle import Control, VehicleState

BoundKind = Literal["error", "rate", "box"]

_KINDS: tuple[BoundKind, ...] = ("rate",) * 4 + ("error",) * 4 + ("box",) * 16


class Bounds:
    """Tells a simulator how much of each bound is used, so that it can find when the first is reached."""

    __slots__ = ("_anchor", "_events", "_frame_speed", "_model", "longest_step")

    def __init__(
        self, settings: ControlSettings, scene: Scene, model: HumanModel, merger: Control, partner: Control
    ) -> None:
        self._events = events = settings.events
        self._anchor = scene
        self._model = model
        self._frame_speed = frame = scene.merger.v if events.travelling else 0.0

        c, p, measured = scene.merger, scene.partner, scene.human_rate
        fastest = max(
            abs(c.v * cos(c.theta) - frame),
            abs(p.v * cos(p.theta) - frame),
            abs(scene.slow.v - frame),
            abs(measured.x - frame),
            1e-9,
        )
        wheelbase, box, w, nu = settings.vehicle.wheelbase, events.state_box, events.error_bound, events.rate_bound
        sharpest = max(
            abs(merger.accel) + c.v * c.v * abs(merger.steer) / wheelbase,
            abs(partner.accel) + p.v * p.v * abs(partner.steer) / wheelbase,
            abs(measured.v) + nu.v + abs(scene.human.v) * (abs(measured.theta) + nu.theta),
            1e-9,
        )
        # [s] Looking this often, no path bulges by more than 1.25% of a bound between two looks,
        # and a car that crosses its box lengthwise is caught just short of the wall.
        self.longest_step = min(sqrt(0.1 * min(box.x, box.y, w.x, w.y) / sharpest), 0.985 * box.x / fastest)

    def shares(self, scene: Scene) -> tuple[float, ...]:
        """Return each bounded quantity over its bound. The QP's promise holds while all are in [−1, 1]."""
        t, c, p, h, u, measured = scene
        since, c0, p0, h0, u0, rate0 = self._anchor
        events = self._events
        s, w, nu = events.state_box, events.error_bound, events.rate_bound
        sx, sy, stheta, sv = s.x, s.y, s.theta, s.v
        x, y, theta, v, along, across = self._model.at(t)
        moved = self._frame_speed * (t - since)
        # fmt: off
        return (
            (measured.x - along) / nu.x, (measured.y - across) / nu.y,
            (measured.theta - rate0.theta) / nu.theta, (measured.v - rate0.v) / nu.v,
            (h.x - x) / w.x, (h.y - y) / w.y, (h.theta - theta) / w.theta, (h.v - v) / w.v,
            (x - h0.x - moved) / sx, (y - h0.y) / sy, (theta - h0.theta) / stheta, (v - h0.v) / sv,
            (c.x - c0.x - moved) / sx, (c.y - c0.y) / sy, (c.theta - c0.theta) / stheta, (c.v - c0.v) / sv,
            (p.x - p0.x - moved) / sx, (p.y - p0.y) / sy, (p.theta - p0.theta) / stheta, (p.v - p0.v) / sv,
            (u.x - u0.x - moved) / sx, (u.y - u0.y) / sy, (u.theta - u0.theta) / stheta, (u.v - u0.v) / sv,
        )
        # fmt: on

    @staticmethod
    def kind(index: int) -> BoundKind:
        """Return which event the share at this index belongs to."""
        return _KINDS[index]

    def estimate(self, t: float) -> VehicleState:
        """Return where the adaptive model puts H at time t."""
        return VehicleState(*self._model.at(t)[:4])
