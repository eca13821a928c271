"""A car whose driver, a person or a script, gives a command every tick."""

from dataclasses import replace
from typing import NamedTuple

from controllers.decision import Intervention
from controllers.guarded import SceneGuard
from controllers.roles import HUMAN
from controllers.scene import Scene
from controllers.vehicle import COAST, Control
from game.drivers.steering import Command, DeviceInput, SteeringLayer
from game.settings.model import Settings


class Applied(NamedTuple):
    """What became of one command."""

    control: Control = COAST
    nominal: Control | None = None  # what the driver asked for, if the guard changed it
    device_input: DeviceInput | None = None
    guarded: tuple[Intervention, ...] = ()


class DrivenCar:
    """Takes each command through the steering layer, the car's limits, and the guard if it has one."""

    def __init__(self, settings: Settings, name: str, *, guarded: bool) -> None:
        self._settings, self._name = settings, name
        self._limits = limits = settings.human if name == HUMAN else settings.cav
        self._layer: SteeringLayer | None = None
        self._guard: SceneGuard | None = None
        if guarded:
            own = {key: getattr(limits, key) for key in ("max_speed", "min_accel", "max_accel", "max_steer")}
            sections = replace(settings.for_controller(), cav=replace(settings.cav, **own))
            self._guard = SceneGuard(sections, settings.simulation.tick, exact=True)

    def drive(self, command: Command, scene: Scene) -> Applied:
        """scene is the true one, in the road's frame."""
        nominal = self.nominal(command, scene)
        device_input = command if isinstance(command, DeviceInput) else None
        if not self._guard:
            return Applied(nominal, None, device_input)
        # The car cannot pass its top speed anyway, so a pedal that is held down there is nothing to report.
        spare = max(self._limits.max_speed - scene.cars[self._name].v, 0.0)
        asked = nominal._replace(accel=min(nominal.accel, spare / self._guard.hold))
        allowed, objections = self._guard.ruling(scene, {self._name: asked})
        control = allowed[self._name].clip(asked)
        return Applied(control, None if control == nominal else nominal, device_input, objections)

    def nominal(self, command: Command, scene: Scene) -> Control:
        """Return the control that a command asks for. Call it once a tick, since the steering layer remembers."""
        settings, car, tick = self._settings, scene.cars[self._name], self._settings.simulation.tick
        if isinstance(command, DeviceInput):
            self._layer = self._layer or SteeringLayer(
                settings.steering, self._limits, settings.vehicle, settings.roadway(), tick, car
            )
            accel, steer = self._layer.control(command, car)
        else:
            self._layer, (accel, steer) = None, command
        if self._name != HUMAN:  # H's true motion has a top speed. A CAV's is left to whoever drives it.
            accel = min(accel, (self._limits.max_speed - car.v) / tick)
        return self._limits.clip((accel, steer))
