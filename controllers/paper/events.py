"""Detects the triggering events (31). Each is the reaching of a bound that the robust QP assumed.

    error (event 1):  |e| ≤ w, where e (11) is the HDV's measured state less its model's
    rate  (event 2):  |ė| ≤ ν
    box   (event 3):  |state − state at the last event| ≤ s, for the HDV's model and every other car in the QP

This file measures how much of each bound is used. game/sim/stepper.py finds the instant at which one is used up.
With travelling boxes, x is taken in one frame that moves at C's speed at the last event.
"""

from math import cos, sqrt
from typing import Literal

from controllers.paper.hdv_model import HdvModel
from controllers.roles import CAVS, HUMAN, MERGER, SLOW
from controllers.scene import Cars, Scene
from controllers.settings import ControlSettings
from controllers.vehicle import Control, VehicleState, lateral_accel

BoundKind = Literal["error", "rate", "box"]

_TRAFFIC_ACCEL = 10.0  # [m/s²] more than any other car's, in any direction


class Bounds:
    """The event trigger. It tells a simulator how much of each bound is used, to find when the first is reached."""

    __slots__ = ("_anchors", "_events", "_frame_speed", "_model", "_since", "longest_step")

    def __init__(
        self,
        settings: ControlSettings,
        scene: Scene,
        cars: Cars,
        merger: Control,
        partner: Control,
        model: HdvModel | None = None,
    ) -> None:
        """cars are those in the QP, as they are at this event. With no model, the HDV's is taken from the scene."""
        self._events = events = settings.events
        self._since, self._anchors = scene.t, [each for each in cars.items() if each[0] != HUMAN]
        self._model = (model or HdvModel.synchronised(scene)) if HUMAN in cars else None
        self._frame_speed = frame = cars[MERGER].v if events.travelling else 0.0

        box, w, nu, measured = events.state_box, events.error_bound, events.rate_bound, scene.human_rate
        fastest = sharpest = 1e-9  # the most speed through a box, and the most acceleration
        for name, car in cars.items():
            along = car.v * cos(car.theta)
            if name == HUMAN:
                along, accel = measured.x, abs(measured.v) + nu.v + abs(car.v) * (abs(measured.theta) + nu.theta)
            elif name in CAVS:
                control = merger if name == MERGER else partner
                accel = abs(control.accel) + lateral_accel(car.v, abs(control.steer), settings.vehicle.wheelbase)
            else:
                accel = 0.0 if name == SLOW else _TRAFFIC_ACCEL
            if abs(along - frame) > fastest:
                fastest = abs(along - frame)
            if accel > sharpest:
                sharpest = accel
        # A car that crosses its box lengthwise is caught just short of the wall.
        # [s] Look at `shares` this often, and no path bulges by more than 1.25% of a bound between two looks.
        self.longest_step = min(sqrt(0.1 * min(box.x, box.y, w.x, w.y) / sharpest), 0.985 * box.x / fastest)

    def human_shares(self, scene: Scene) -> tuple[float, ...]:
        """Return the shares of ė, of e, and of the model's box. They come first in `shares`."""
        if not self._model:
            return ()
        x, y, theta, v, along, across = self._model.at(scene.t)
        human, rate, expected = scene.cars[HUMAN], scene.human_rate, self._model.start_rate
        w, nu, box, then = self._events.error_bound, self._events.rate_bound, self._events.state_box, self._model.start
        return (
            (rate.x - along) / nu.x,
            (rate.y - across) / nu.y,
            (rate.theta - expected.theta) / nu.theta,
            (rate.v - expected.v) / nu.v,
            (human.x - x) / w.x,
            (human.y - y) / w.y,
            (human.theta - theta) / w.theta,
            (human.v - v) / w.v,
            (x - then.x - self._frame_speed * (scene.t - self._since)) / box.x,
            (y - then.y) / box.y,
            (theta - then.theta) / box.theta,
            (v - then.v) / box.v,
        )

    def shares(self, scene: Scene) -> tuple[float, ...]:
        """Return each bounded quantity over its bound. The QP's promise holds while all are in [−1, 1]."""
        shares, box = self.human_shares(scene), self._events.state_box
        moved = self._frame_speed * (scene.t - self._since)
        for name, (x_then, y_then, theta_then, v_then) in self._anchors:
            if car := scene.cars.get(name):
                x, y, theta, v = car
            elif body := scene.others.named(name):
                x, y, theta, v = body[:4]
            else:  # It has left the world.
                x, y, theta, v = x_then + moved, y_then, theta_then, v_then
            shares += (
                (x - x_then - moved) / box.x,
                (y - y_then) / box.y,
                (theta - theta_then) / box.theta,
                (v - v_then) / box.v,
            )
        return shares

    def kind(self, index: int) -> BoundKind:
        """Return which event the share at this index belongs to."""
        return "box" if index >= 8 or not self._model else "rate" if index < 4 else "error"

    def estimate(self, t: float) -> VehicleState | None:
        """Return where the adaptive model puts H at time t, if there is an H."""
        return VehicleState(*self._model.at(float(t))[:4]) if self._model else None
