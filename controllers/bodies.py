"""Anything solid on the road, and the collection of those that have no role in a merge."""

from collections.abc import Iterable, Iterator, Sequence
from math import cos, sin
from typing import Any, NamedTuple

from controllers.vehicle import VehicleState

LONGEST = 30.0  # [m] No vehicle is longer.


class Body(NamedTuple):
    """A rectangle that moves along its heading. x and y are its centre."""

    x: float  # [m]
    y: float  # [m]
    theta: float  # [rad] heading, left positive
    v: float  # [m/s]
    length: float  # [m]
    width: float  # [m]
    name: str = ""  # "C", "1", "H", "U", "T1", …, or "barrier" for a closed lane

    @property
    def state(self) -> VehicleState:
        return VehicleState(self.x, self.y, self.theta, self.v)

    def extent(self) -> tuple[float, float]:
        """Return how far it reaches from its centre, along the road and across it [m]."""
        aligned, crossed = abs(cos(self.theta)), abs(sin(self.theta))
        return (
            0.5 * (self.length * aligned + self.width * crossed),
            0.5 * (self.width * aligned + self.length * crossed),
        )


def as_body(values: Iterable[Any]) -> Body:
    """Return a Body of plain floats, from six real numbers of any type and perhaps a name."""
    x, y, theta, v, length, width, *name = values
    return Body(float(x), float(y), float(theta), float(v), float(length), float(width), *map(str, name))


def touching(one: Body, other: Body) -> bool:
    """Tell whether two rotated rectangles overlap: no side of either separates them."""
    dx, dy = other.x - one.x, other.y - one.y
    for own, far in ((one, other), (other, one)):
        along, across = far._replace(theta=far.theta - own.theta).extent()
        cosine, sine = cos(own.theta), sin(own.theta)
        if abs(dx * cosine + dy * sine) > along + own.length / 2:
            return False
        if abs(dy * cosine - dx * sine) > across + own.width / 2:
            return False
    return True


class Others(Sequence[Body]):
    """The bodies that have no role, at one instant. Each has a name of its own.

    A simulation with many cars gives a subclass that works out only those that are asked for,
    so `near` and `named` cost the same however many there are.
    """

    def __init__(self, bodies: Iterable[Iterable[Any]] = ()) -> None:
        found = enumerate(map(as_body, bodies), 1)
        self._bodies = tuple(body._replace(name=body.name or f"T{number}") for number, body in found)

    def near(self, x: float, reach: float) -> list[Body]:
        """Return those of which any part may be within reach of x, along the road."""
        return [body for body in self if abs(body.x - x) <= reach + body.length / 2]

    def named(self, name: str) -> Body | None:
        return next((body for body in self if body.name == name), None)

    def __iter__(self) -> Iterator[Body]:
        return iter(self._bodies)

    def __len__(self) -> int:
        return len(self._bodies)

    def __getitem__(self, index: Any) -> Any:
        return tuple(self)[index]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and tuple(self) == tuple(other)

    def __hash__(self) -> int:
        return hash(tuple(self))

    def __repr__(self) -> str:
        return repr(tuple(self))


NOBODY = Others()
