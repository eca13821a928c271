"""What a controller or a driver is shown at one instant."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Self

from controllers.bodies import NOBODY, Body, Others
from controllers.road import Roadway
from controllers.roles import HUMAN, MERGER, PARTNER, ROLES, SLOW
from controllers.settings import ControlSettings, Vehicle
from controllers.unpacking import Unpackable
from controllers.vehicle import VehicleState

Cars = dict[str, VehicleState]  # by name. A car that is absent is not in it.


@dataclass(frozen=True, init=False)
class Scene(Unpackable):
    """The measured world. It unpacks into the paper's six things: t, C, CAV 1, the HDV, U and the HDV's rate.

    A plug-in that asks for an absent role gets a stand-in, 2 km or more ahead at C's speed.
    """

    t: float  # [s]
    cars: Cars  # the roles that are present. Our own code reads these, and never meets a stand-in.
    human_rate: VehicleState  # the HDV's measured state derivative
    others: Others  # the bodies that have no role
    road: Roadway | None  # None for two open lanes
    _stand_ins: Cars

    _fields = __match_args__ = ("t", "merger", "partner", "human", "slow", "human_rate")
    _keywords = ("others", "road", "absent")

    def __init__(
        self,
        t: float,
        merger: Iterable[float],
        partner: Iterable[float],
        human: Iterable[float],
        slow: Iterable[float],
        human_rate: Iterable[float],
        *,
        others: Iterable[Iterable[Any]] = NOBODY,
        road: Roadway | None = None,
        absent: Iterable[str] = (),
    ) -> None:
        """Any real numbers, in any sequences or arrays, become plain floats, since the QP needs all their digits."""
        *states, rate = (VehicleState(*map(float, car)) for car in (merger, partner, human, slow, human_rate))
        cars, lacking = dict(zip(ROLES, states, strict=True)), tuple(absent)
        stand_ins = {name: cars.pop(name) for name, role in ROLES.items() if role in lacking}
        bodies = others if isinstance(others, Others) else Others(others)
        vars(self).update(t=float(t), cars=cars, human_rate=rate, others=bodies, road=road, _stand_ins=stand_ins)

    @classmethod
    def of(cls, t: float, cars: Cars, human_rate: VehicleState, others: Others, road: Roadway | None) -> Self:
        """Build one from values that are known to be of the right types, as a simulation does at every step."""
        scene = object.__new__(cls)
        vars(scene).update(t=t, cars=cars, human_rate=human_rate, others=others, road=road, _stand_ins={})
        return scene

    def __hash__(self) -> int:
        return hash((self.t, *self.cars.values()))

    @property
    def merger(self) -> VehicleState:
        """C, the CAV that wants the next lane."""
        return self.cars.get(MERGER) or self._stand_ins[MERGER]

    @property
    def partner(self) -> VehicleState:
        """CAV 1, which helps it."""
        return self.cars.get(PARTNER) or self._stand_ins[PARTNER]

    @property
    def human(self) -> VehicleState:
        """H, the HDV."""
        return self.cars.get(HUMAN) or self._stand_ins[HUMAN]

    @property
    def slow(self) -> VehicleState:
        """U, the slow car in C's lane."""
        return self.cars.get(SLOW) or self._stand_ins[SLOW]

    @property
    def absent(self) -> tuple[str, ...]:
        """The roles that the scenario lacks, such as "partner"."""
        return tuple(role for name, role in ROLES.items() if name not in self.cars)

    def body(self, name: str, vehicle: Vehicle) -> Body:
        """Return the car that has a role."""
        return Body(*self.cars[name], vehicle.length, vehicle.width, name)

    def around(self, name: str, vehicle: Vehicle, reach: float) -> list[Body]:
        """Return all that a car could meet: the other roles, and the traffic and closed lanes within reach [m]."""
        x = self.cars[name].x
        bodies = [self.body(each, vehicle) for each in self.cars if each != name]
        if self.others:
            bodies += self.others.near(x, reach)
        return bodies + self.road.barriers_near(x, reach) if self.road and self.road.closed else bodies


def road_of(scene: Scene, settings: ControlSettings) -> Roadway:
    """Return a scene's road. One that was built from six values has the paper's two lanes."""
    return scene.road or Roadway(2, settings.road.lane_width)
