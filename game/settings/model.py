"""All settings: the controller's, and those of the world that it may not know.

configs/default.yaml gives each one's value, unit and meaning.
"""

from dataclasses import dataclass, field, fields, replace
from typing import Annotated

from controllers import settings as control
from controllers.road import Roadway
from controllers.settings import Accel, Angle, Brake, ControlSettings, Distance, Duration, Range, Speed
from game.settings.scenario import Scenario

Share = Annotated[float, Range(0, 1)]
Amplitude = Annotated[float, Range(0, 10)]


@dataclass(frozen=True, slots=True)
class Simulation:
    tick: Annotated[float, Range(0.001, 0.05)]


@dataclass(frozen=True, slots=True)
class Human(control.Actuators):
    max_speed: Annotated[float, Range(1, 100)]
    min_accel: Brake
    max_accel: Accel
    max_steer: Angle


@dataclass(frozen=True, slots=True)
class Disturbance:
    hold: Duration
    scale: Annotated[float, Range(0, 0.5)]
    x: Amplitude
    y: Amplitude
    theta: Amplitude
    v: Amplitude
    fade_speed: Annotated[float, Range(0.1, 100)]


@dataclass(frozen=True, slots=True)
class Sensing:
    noise: Amplitude
    delay: Annotated[float, Range(0, 5)]

    @property
    def exact(self) -> bool:
        """Whether H is measured as the guarantee assumes."""
        return not (self.noise or self.delay)


@dataclass(frozen=True, slots=True)
class Steering:
    assist: bool
    sideways_speed: Annotated[float, Range(0.1, 10)]
    sideways_accel: Accel
    grip: Accel
    centring_speed: Amplitude
    direct_angle: Annotated[float, Range(0.001, 1.5)]
    pedal_time: Duration


@dataclass(frozen=True, slots=True)
class Span:
    low: Annotated[float, Range(0.01, 60)]
    high: Annotated[float, Range(0.01, 60)]


@dataclass(frozen=True, slots=True)
class Drivers:
    variation: Annotated[float, Range(0, 0.9)]
    following_gap: Distance
    aggressive_accel: Accel
    conservative_brake: Accel
    conservative_speed: Speed
    hesitant_accel: Span
    hesitant_hold: Span
    hesitant_bias: Share
    random_accel: Amplitude
    random_steer: Annotated[float, Range(0, 1.5)]
    random_hold: Duration


@dataclass(frozen=True, slots=True)
class Traffic:
    desired_speed: Annotated[float, Range(0.5, 100)] = 30.0
    headway: Annotated[float, Range(0.5, 5)] = 1.3
    standstill_gap: Annotated[float, Range(1, 20)] = 2.0
    accel: Accel = 1.5
    comfortable_brake: Accel = 2.0
    max_brake: Accel = 7.0
    politeness: Share = 0.3
    threshold: Amplitude = 0.2
    safe_brake: Accel = 2.5
    courtesy: Share = 0.5
    variation: Annotated[float, Range(0, 0.5)] = 0.15
    trucks: Share = 0.1


@dataclass(frozen=True, slots=True)
class Settings:
    """Frozen, with an attribute for each section of configs/default.yaml, as in settings.safety.gain."""

    road: control.Road
    vehicle: control.Vehicle
    cav: control.Cav
    safety: control.Safety
    qp: control.Qp
    events: control.Events
    fallback: control.Fallback
    manoeuvre: control.Manoeuvre
    time_driven: control.TimeDriven
    anticipating: control.Anticipating
    simulation: Simulation
    human: Human
    disturbance: Disturbance
    sensing: Sensing
    steering: Steering
    drivers: Drivers
    scenario: Scenario
    guard: control.GuardSettings = field(default_factory=control.GuardSettings)
    traffic: Traffic = Traffic()

    def for_controller(self) -> ControlSettings:
        """Return the sections that a controller may see. The guard is told of the sensing that it must allow for."""
        sections = {each.name: getattr(self, each.name) for each in fields(ControlSettings)}
        noise = self.sensing.noise if self.guard.noise is None else self.guard.noise
        delay = self.sensing.delay if self.guard.delay is None else self.guard.delay
        sections["guard"] = replace(self.guard, noise=noise, delay=delay)
        return ControlSettings(**sections)

    def roadway(self) -> Roadway:
        return self.scenario.road(self.road.lane_width)

    def ticks(self, duration: float) -> int:
        """Return the number of ticks nearest to a duration."""
        return round(duration / self.simulation.tick)
