"""One gamepad, wheel or set of pedals."""

from collections.abc import Iterable
from contextlib import suppress
from itertools import count
from pathlib import Path

import pygame
from pygame._sdl2 import controller

from game.drivers.steering import HANDS_OFF, DeviceInput
from game.errors import one_line, reason
from game.ui.input.profiles import MAPPED, Levels, Profile, profile_file
from game.ui.preferences import recalled, store

# fmt: off
_MAPPED_BUTTONS = {
    0: "pad-a", 1: "pad-b", 2: "pad-x", 3: "pad-y", 4: "pad-back", 6: "pad-start", 7: "pad-l3", 8: "pad-stick",
    9: "pad-lb", 10: "pad-rb", 11: "up", 12: "down", 13: "left", 14: "right",
}
# fmt: on
_RAW_BUTTONS = ("pad-a", "pad-b", "pad-x", "pad-y", "pad-lb", "pad-rb", "pad-back", "pad-start", "pad-stick")
_HAT = {(0, 1): "up", (0, -1): "down", (-1, 0): "left", (1, 0): "right"}
_TRIGGERS = (4, 5)
_UNMOVED = 0.02  # A pedal that has never moved reads raw 0, which is half pressed.
_PUSHED, _RELEASED = 0.6, 0.4  # of a stick that works a menu


def _delete(file: Path) -> str | None:
    try:
        file.unlink(missing_ok=True)
    except OSError as error:
        return f"Could not remove {file}: {reason(error)}"
    return None


class Pad:
    """Drives by its saved profile if it has one, and otherwise by SDL's mapping if there is one."""

    def __init__(self, index: int, others: Iterable["Pad"]) -> None:
        self._stick = pygame.joystick.Joystick(index)
        self._mapped = controller.Controller(index) if controller.is_controller(index) else None
        self.instance, self.guid = self._stick.get_instance_id(), self._stick.get_guid()
        self.name = one_line(self._stick.get_name() or "unnamed device")
        self.axes, self.buttons = self._stick.get_numaxes(), self._stick.get_numbuttons()
        # A wheel and its pedals may share a GUID. Then their sizes tell them apart, or else the order they came in.
        files = (profile_file(self.guid, f"-{self.axes}-{self.buttons}-{number}") for number in count(1))
        taken = {other._part_file for other in others}
        self._part_file: Path = next(file for file in files if file not in taken)
        self.profile = recalled(self._part_file, Profile) or recalled(profile_file(self.guid), Profile)
        self.raw: Levels = {}
        self._levels: Levels = {}  # as SDL maps them
        self._pushed: dict[int, int] = {}
        self.held: str | None = None  # the direction in which it is pushed, for repeating

    @property
    def problem(self) -> str | None:
        """Why it cannot drive, if it cannot."""
        if self.profile:
            return self.profile.misfit(self.axes, self.buttons)
        return None if self._mapped else "SDL does not know its layout"

    @property
    def status(self) -> str:
        if self.problem:
            return f"needs calibrating: {self.problem}"
        if not self.profile:
            return "standard gamepad"
        return "calibrated" if self.profile.is_whole else f"calibrated for {', '.join(self.profile.bindings)}"

    def adopt(self, profile: Profile) -> str | None:
        """Drive by a profile from now on. Return what went wrong in saving it, if anything did."""
        self.profile = profile
        return self.save_profile()

    def save_profile(self) -> str | None:
        if (profile := self.profile) is None:
            return None
        if profile.is_whole:
            return store(profile_file(self.guid), profile) or _delete(self._part_file)
        return store(self._part_file, profile)

    def forget(self) -> str | None:
        """Do without a profile from now on. Return what went wrong, if anything did."""
        if problem := _delete(self._part_file) or _delete(profile_file(self.guid)):
            return problem
        self.profile = None
        return None

    def read(self) -> DeviceInput:
        if self.problem:
            return HANDS_OFF
        return self.profile.read(self.raw) if self.profile else MAPPED.read(self._levels)

    def raw_now(self) -> Levels:
        """Return every axis and button, moved or not."""
        levels: Levels = {("axis", axis): self._stick.get_axis(axis) for axis in range(self.axes)}
        levels.update({("button", each): float(self._stick.get_button(each)) for each in range(self.buttons)})
        return levels

    def handle(self, event: pygame.event.Event) -> str | None:
        """Take in one of this device's events, and return the press that it makes in a menu, if any."""
        if event.type in (pygame.JOYBUTTONDOWN, pygame.JOYBUTTONUP):
            self.raw["button", event.button] = float(event.type == pygame.JOYBUTTONDOWN)
        elif event.type == pygame.JOYAXISMOTION and (("axis", event.axis) in self.raw or abs(event.value) > _UNMOVED):
            self.raw["axis", event.axis] = event.value
        press = self._mapped_press(event) if self._mapped else self._raw_press(event)
        if press in _HAT.values():
            self.held = press
        elif event.type in (pygame.CONTROLLERBUTTONUP, pygame.JOYHATMOTION):
            self.held = None
        return press

    def _mapped_press(self, event: pygame.event.Event) -> str | None:
        if event.type == pygame.CONTROLLERBUTTONDOWN:
            return _MAPPED_BUTTONS.get(event.button)
        if event.type != pygame.CONTROLLERAXISMOTION:
            return None
        level = event.value / 32767
        if event.axis not in _TRIGGERS or ("axis", event.axis) in self._levels or abs(level - 0.5) > _UNMOVED:
            self._levels["axis", event.axis] = level
        only_pedals = self.profile and not (self.profile.left or self.profile.right)
        return self._flick(event.axis, level) if event.axis < 2 and not only_pedals else None

    def _raw_press(self, event: pygame.event.Event) -> str | None:
        if event.type == pygame.JOYHATMOTION:
            return _HAT.get(tuple(event.value))
        profile = self.profile
        if event.type == pygame.JOYBUTTONDOWN and event.button < len(_RAW_BUTTONS):
            bindings = profile.bindings.values() if profile else ()
            drives = any((binding.kind, binding.number) == ("button", event.button) for binding in bindings)
            return None if drives else _RAW_BUTTONS[event.button]
        return self._flick(0, -self.read().steer) if event.type == pygame.JOYAXISMOTION else None

    def _flick(self, axis: int, level: float) -> str | None:
        before, sign = self._pushed.get(axis, 0), 1 if level > 0 else -1
        if abs(level) < _RELEASED and before:
            self._pushed[axis], self.held = 0, None
        elif abs(level) > _PUSHED and before != sign:
            self._pushed[axis] = sign
            return (("left", "right"), ("up", "down"))[axis][sign > 0]
        return None

    def rumble(self, low: float, high: float, milliseconds: int) -> None:
        with suppress(pygame.error):
            self._stick.rumble(low, high, milliseconds)

    def close(self) -> None:
        with suppress(pygame.error):
            if self._mapped:
                self._mapped.quit()
            self._stick.quit()
