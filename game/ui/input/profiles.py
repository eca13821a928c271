"""A device's profile: which of its axes and buttons drive the car."""

import re
from pathlib import Path
from typing import Annotated, Literal

import msgspec

from controllers.vehicle import clip
from game.drivers.steering import DeviceInput
from game.places import preferences_folder
from game.stored import Versioned
from game.ui.input.keyboard import ACTIONS

Source = tuple[Literal["axis", "button"], int]
Levels = dict[Source, float]  # only of the axes and buttons that have really moved

_Level = Annotated[float, msgspec.Meta(ge=-1.01, le=1.01)]


class Binding(msgspec.Struct, frozen=True):
    """One direction of travel. So two pedals, or left and right, can share an axis."""

    kind: Literal["axis", "button"]
    number: Annotated[int, msgspec.Meta(ge=0)]
    rest: _Level
    full: _Level

    def share(self, levels: Levels, dead_zone: float) -> float:
        level = levels.get((self.kind, self.number))
        if level is None or self.full == self.rest:
            return 0.0
        travel = (level - self.rest) / (self.full - self.rest)
        return clip((travel - dead_zone) / (0.98 - dead_zone), 0.0, 1.0)


class Profile(Versioned, kw_only=True):
    """A wheel and pedals that are separate devices have one each, and each leaves out what the other does."""

    name: str
    left: Binding | None = None
    right: Binding | None = None
    gas: Binding | None = None
    brake: Binding | None = None
    dead_zone: Annotated[float, msgspec.Meta(ge=0, le=0.9)] = 0.06

    @property
    def bindings(self) -> dict[str, Binding]:
        return {action: binding for action in ACTIONS if (binding := getattr(self, action))}

    @property
    def is_whole(self) -> bool:
        return len(self.bindings) == len(ACTIONS)

    def read(self, levels: Levels) -> DeviceInput:
        gas, brake, left, right = (
            binding.share(levels, self.dead_zone) if binding else 0.0
            for binding in (self.gas, self.brake, self.left, self.right)
        )
        # Three decimals are finer than any hand, and keep logs small.
        return DeviceInput(round(gas, 3), round(brake, 3), round(left - right, 3))

    def misfit(self, axes: int, buttons: int) -> str | None:
        """Say what the profile names that a device does not have."""
        if not self.bindings:
            return "its profile is empty"
        for action, binding in self.bindings.items():
            if binding.number >= (axes if binding.kind == "axis" else buttons):
                return f"its profile puts {action} on {binding.kind} {binding.number}, which it lacks"
        return None


# SDL's game-controller layout: the left stick, and the two triggers.
MAPPED = Profile(
    name="gamepad",
    left=Binding("axis", 0, 0.0, -1.0),
    right=Binding("axis", 0, 0.0, 1.0),
    gas=Binding("axis", 5, 0.0, 1.0),
    brake=Binding("axis", 4, 0.0, 1.0),
    dead_zone=0.12,
)


def profile_file(guid: str, part: str = "") -> Path:
    return preferences_folder() / "devices" / f"{re.sub('[^0-9a-f]', '', guid.lower())}{part}.json"
