"""Turns an agent's actions into the controls of C."""

from collections.abc import Callable
from dataclasses import replace
from inspect import signature
from typing import Any, cast

import numpy as np

from controllers.decision import Decision
from controllers.idm_baseline import Idm
from controllers.scene import Scene, road_of
from controllers.settings import ControlSettings
from controllers.vehicle import COAST, Control, VehicleState, clip
from game.drivers.steering import SteeringLayer
from game.envs.observation import Observation, observe
from game.envs.seat import BEAT, Seat, device_input
from game.errors import InputError, shown
from game.settings.loading import default_settings
from game.settings.model import Human, Simulation


class Pilot:
    """A controller in which the seat drives C through a player's steering layer, and IDM drives CAV 1."""

    def __init__(self, seat: Seat, settings: ControlSettings) -> None:
        self._seat, self._settings, self._idm = seat, settings, Idm(settings)
        self._layer: SteeringLayer | None = None
        self._decision = Decision(COAST, COAST)

    def control(self, scene: Scene) -> Decision:
        seat, partner = self._seat, self._decision.partner
        if seat.show(scene):  # The guard may ask again in between.
            road, cav = road_of(scene, self._settings), self._settings.cav
            car = scene.merger._replace(y=scene.merger.y - road.first_centre)  # The layer has lane 0 at y = 0.
            self._layer = self._layer or self._new_layer(road.lanes, car)
            merger = self._layer.control(seat.held, car)
            if "partner" not in scene.absent and seat.beat % 2 == 0:
                partner = self._idm.control(scene).partner
            # The layer trusts the car to have a top speed, as H has. A CAV's is its controller's job.
            accel = min(merger.accel, max((cav.max_speed - car.v) / BEAT, cav.min_accel))
            merger = Control(accel, clip(merger.steer, -cav.max_steer, cav.max_steer))
            self._decision = Decision(merger, partner, until=(seat.beat + 1) * BEAT)
        return self._decision

    def _new_layer(self, lanes: int, car: VehicleState) -> SteeringLayer:
        """Return a player's layer with C's limits. A plug-in is not told the `steering` settings: it has the usual."""
        settings, usual, cav = self._settings, default_settings(), self._settings.cav
        as_player = replace(
            usual,
            road=settings.road,
            vehicle=settings.vehicle,
            human=Human(cav.max_speed, cav.min_accel, cav.max_accel, cav.max_steer),
            simulation=Simulation(BEAT),
            scenario=replace(usual.scenario, lanes=lanes),
        )
        return SteeringLayer(as_player, car)


def mergers_view(scene: Scene, settings: ControlSettings) -> Observation:
    """Return what C's agent sees of a scene in the merge's frame, where its target is always to the left."""
    road = road_of(scene, settings)
    return observe(scene, "merger", road, road.lane_width, settings.vehicle, settings.cav.desired_speed)


class _Model:
    """Asks a model as Stable-Baselines3's are asked: for its best action, handing a recurrent one its state back."""

    def __init__(self, model: Any) -> None:
        self._model, self._takes = model, _parameters(model.predict)
        self._state, self._begun = None, False

    def __call__(self, observation: Observation) -> Any:
        options = {"deterministic": True, "state": self._state, "episode_start": np.array([not self._begun])}
        answer = self._model.predict(observation, **{name: options[name] for name in self._takes & options.keys()})
        if "state" in self._takes:
            self._state, self._begun = answer[1], True
        return answer


def _parameters(function: Any) -> set[str]:
    try:
        return set(signature(function).parameters)
    except (TypeError, ValueError):  # It is no function, or a compiled one.
        return set()


def _as_function(policy: Any) -> Callable[[Observation], Any]:
    """Stable-Baselines3's model.policy can be called too, but only with tensors."""
    predict = getattr(policy, "predict", None)
    if callable(policy) and "deterministic" not in _parameters(predict):
        return cast("Callable[[Observation], Any]", policy)
    if not callable(predict):
        raise InputError(
            f"policy: expected a function of the observation, or a model with predict, found {shown(policy)}"
        )
    return _Model(policy)


class PolicyController:
    """A policy as a `--controller` plug-in. It sees and acts exactly as it did in Merge-v0."""

    def __init__(self, settings: ControlSettings, policy: Any) -> None:
        """policy is a function from an observation to (pedal, steering) or (action, state), or a model with predict."""
        self._settings, self._policy, self._seat = settings, _as_function(policy), Seat()
        self._pilot = Pilot(self._seat, settings)

    def control(self, scene: Scene) -> Decision:
        looks, decision = self._seat.looks, self._pilot.control(scene)
        if self._seat.looks > looks:
            self._seat.chosen = device_input(self._policy(mergers_view(scene, self._settings)))
        return decision
