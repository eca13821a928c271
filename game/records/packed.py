"""A log's traffic, kept packed until it is looked at. Unpacked, a long round of a thousand cars takes gigabytes."""

from functools import lru_cache

import msgspec

from game.drivers.moves import Move, Moves

# name, x, y, θ, v, length, width, acceleration, curvature, indicator
StoredCar = tuple[str, float, float, float, float, float, float, float, float, int]


@lru_cache(maxsize=128)
def _unpacked(since: float, packed: bytes) -> Moves:
    cars = msgspec.msgpack.decode(packed)
    return Moves(since, (Move(*car[1:7], car[0], *car[7:]) for car in cars))  # type: ignore[call-arg]


class PackedMoves(Moves):
    __slots__ = ("_packed",)

    def __init__(self, since: float, cars: list[StoredCar]) -> None:
        self.since, self._packed = since, msgspec.msgpack.encode(cars)

    def __getattr__(self, name: str) -> object:
        """All that a Moves works out from its cars is left unset, and so is asked for here."""
        if name not in Moves.__slots__ or name == "since":
            raise AttributeError(name)
        return getattr(_unpacked(self.since, self._packed), name)
