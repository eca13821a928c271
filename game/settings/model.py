"""All settings: the controller's, and those of the world that it may not know.

configs/default.yaml gives each one's value, unit and meaning.
"""

from dataclasses import dataclass, fields
from typing import Annotated

from controllers import settings as control
from controllers.settings import Accel, Angle, Brake, ControlSettings, Distance, Duration, Range, Speed
from controllers.vehicle import Scene, VehicleState

Share = Annotated[float, Range(0, 1)]
Amplitude = Annotated[float, Range(0, 10)]


@dataclass(frozen=True, slots=True)
class Simulation:
    tick: Annotated[float, Range(0.001, 0.05)]


@dataclass(frozen=True, slots=True)
class Human:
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
class Start:
    x: Annotated[float, Range(-10_000, 10_000)]
    y: Annotated[float, Range(-10, 20)]
    theta: Annotated[float, Range(-0.5, 0.5)]
    v: Speed


@dataclass(frozen=True, slots=True)
class Spread:
    x: Distance
    v: Speed


@dataclass(frozen=True, slots=True)
class Scenario:
    name: str
    description: str
    merger: Start
    partner: Start
    human: Start
    slow: Start
    spread: Spread

    def scene(self) -> Scene:
        """Return the start as written, before any spread."""
        starts = (self.merger, self.partner, self.human, self.slow)
        merger, partner, human, slow = (VehicleState(car.x, car.y, car.theta, car.v) for car in starts)
        return Scene(0.0, merger, partner, human, slow, VehicleState(human.v, 0.0, 0.0, 0.0))


@dataclass(frozen=True, slots=True)
class Settings:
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

    def for_controller(self) -> ControlSettings:
        """Return the sections that a controller may see."""
        return ControlSettings(*(getattr(self, field.name) for field in fields(ControlSettings)))

    def ticks(self, duration: float) -> int:
        """Return the number of ticks nearest to a duration."""
        return round(duration / self.simulation.tick)
