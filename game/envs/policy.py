"""Turns an agent's actions into the controls of C."""

from collections.abc import Callable
from dataclasses import replace
from inspect import signature
from typing import Any, cast

import numpy as np

from controllers.decision import Decision
from controllers.idm_baseline import Idm
from controllers.roles import MERGER, PARTNER
from controllers.scene import Scene, road_of
from controllers.settings import ControlSettings
from controllers.vehicle import COAST
from game.drivers.steering import SteeringLayer
from game.envs.clock import BEAT, AgentClock, device_input
from game.envs.observation import Observation, observe
from game.errors import InputError, shown
from game.settings.loading import default_settings


class AgentInC:
    """A controller in which an agent drives C through a player's steering layer, and IDM drives CAV 1."""

    def __init__(self, clock: AgentClock, settings: ControlSettings) -> None:
        self._clock, self._settings, self._idm = clock, settings, Idm(settings)
        self._layer: SteeringLayer | None = None
        self._decision = Decision(COAST, COAST)

    def control(self, scene: Scene) -> Decision:
        clock, partner = self._clock, self._decision.partner
        if clock.show(scene):  # The guard may ask again in between.
            road, cav = road_of(scene, self._settings), self._settings.cav
            car = scene.merger._replace(y=scene.merger.y - road.first_centre)  # The layer has lane 0 at y = 0.
            # A plug-in is not told the `steering` settings, so it has the usual ones.
            self._layer = self._layer or SteeringLayer(
                default_settings().steering, cav, self._settings.vehicle, replace(road, first_centre=0.0), BEAT, car
            )
            accel, steer = self._layer.control(clock.held, car)
            if PARTNER in scene.cars and clock.beat % 2 == 0:
                partner = self._idm.control(scene).partner
            # The layer trusts the car to have a top speed, as H has. A CAV's is its controller's job.
            merger = cav.clip((min(accel, (cav.max_speed - car.v) / BEAT), steer))
            self._decision = Decision(merger, partner, until=(clock.beat + 1) * BEAT)
        return self._decision


def mergers_view(scene: Scene, settings: ControlSettings) -> Observation:
    """Return what C's agent sees of a scene in the merge's frame, where its target is always to the left."""
    road = road_of(scene, settings)
    return observe(scene, MERGER, road, road.lane_width, settings.vehicle, settings.cav.desired_speed)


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
        self._settings, self._policy, self._clock = settings, _as_function(policy), AgentClock()
        self._agent = AgentInC(self._clock, settings)

    def control(self, scene: Scene) -> Decision:
        looks, decision = self._clock.looks, self._agent.control(scene)
        if self._clock.looks > looks:
            self._clock.chosen = device_input(self._policy(mergers_view(scene, self._settings)))
        return decision
