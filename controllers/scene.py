"""What a controller or a driver is shown at one instant."""

from collections.abc import Iterable
from typing import Any, NamedTuple, Self

from controllers.bodies import NOBODY, Body, Others
from controllers.road import Roadway
from controllers.settings import ControlSettings, Vehicle
from controllers.vehicle import VehicleState

ROLE_NAMES = {"merger": "C", "partner": "1", "human": "H", "slow": "U"}


class _Roles(NamedTuple):
    t: float  # [s]
    merger: VehicleState  # C, which wants the next lane
    partner: VehicleState  # CAV 1, which cooperates
    human: VehicleState  # H
    slow: VehicleState  # U
    human_rate: VehicleState  # H's measured state derivative


class Scene(_Roles):
    """A tuple of the paper's six things. The rest of the world rides along as attributes.

    Any real numbers, in any sequences or arrays, become plain floats here, since the QP needs all their digits.
    """

    others: Others = NOBODY  # the bodies that have no role
    road: Roadway | None = None  # None for two open lanes
    absent: tuple[str, ...] = ()  # the roles, such as "partner", that are only stand-ins far out of reach

    def __new__(
        cls,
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
    ) -> Self:
        states = (VehicleState(*map(float, car)) for car in (merger, partner, human, slow, human_rate))
        bodies = others if isinstance(others, Others) else Others(others)
        return cls._of((float(t), *states), bodies, road, tuple(absent))

    @classmethod
    def _of(cls, six: tuple[Any, ...], others: Others, road: Roadway | None, absent: tuple[str, ...]) -> Self:
        """Build one from values that are known to be of the right types, as a simulation does at every step."""
        scene = tuple.__new__(cls, six)
        scene.others, scene.road, scene.absent = others, road, absent
        return scene

    @classmethod
    def _make(cls, iterable: Iterable[Any]) -> Self:  # type: ignore[override]
        return cls(*iterable)

    def _replace(self, /, **changes: Any) -> Self:
        return type(self)(**{**self._asdict(), **vars(self), **changes})

    __replace__ = _replace

    def body(self, role: str, vehicle: Vehicle) -> Body:
        """Return the car that has a role, such as "merger"."""
        x, y, theta, v = getattr(self, role)
        return Body(x, y, theta, v, vehicle.length, vehicle.width, ROLE_NAMES[role])

    def around(self, role: str, vehicle: Vehicle, reach: float) -> list[Body]:
        """Return all that a car could meet: the other roles, and the traffic and closed lanes within reach [m]."""
        x = getattr(self, role).x
        bodies = [self.body(each, vehicle) for each in ROLE_NAMES if each != role and each not in self.absent]
        if self.others:
            bodies += self.others.near(x, reach)
        return bodies + self.road.barriers_near(x, reach) if self.road and self.road.closed else bodies


def road_of(scene: Scene, settings: ControlSettings) -> Roadway:
    """Return a scene's road. One that was built from six values has the paper's two lanes."""
    return scene.road or Roadway(2, settings.road.lane_width)
