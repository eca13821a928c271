"""All devices at once: what they ask of the car, and the presses that they make in menus."""

from collections.abc import Iterable
from time import perf_counter

import pygame
from pygame._sdl2 import controller

from controllers.vehicle import clip
from game.drivers.steering import HANDS_OFF, DeviceInput
from game.ui.input.keyboard import Keyboard
from game.ui.input.layout import position_of
from game.ui.input.pad import Pad

LOST = "lost"  # a press that says that the player can no longer be driving

_REPEATING = ("up", "down", "left", "right", "comma", "period", "pageup", "pagedown")
_REPEAT_AFTER, _REPEAT_EVERY = 0.35, 0.06  # [s]


def together(inputs: Iterable[DeviceInput]) -> DeviceInput:
    gas, brake, steer = zip(HANDS_OFF, *inputs, strict=True)
    return DeviceInput(max(gas), max(brake), clip(sum(steer), -1.0, 1.0))


class Devices:
    def __init__(self, keys: dict[str, list[str]]) -> None:
        self.keyboard = Keyboard(keys)
        self.pads: dict[int, Pad] = {}
        self.latest = "keyboard"  # or "gamepad": whose buttons the hints name
        self.news: list[str] = []  # for the window to show
        self._held_key: str | None = None
        self._repeat_at = 0.0
        pygame.joystick.init()
        controller.init()
        self._scan()

    def read(self) -> DeviceInput:
        return together([self.keyboard.read(), *(pad.read() for pad in self.pads.values())])

    def in_use(self) -> set[str]:
        """Return the kinds of device that are asking something of the car."""
        used = {"gamepad" for pad in self.pads.values() if pad.read() != HANDS_OFF}
        return used | {"keyboard"} if self.keyboard.read() != HANDS_OFF else used

    def handle(self, event: pygame.event.Event, presses: Iterable[str]) -> str | None:
        """Take in an event, and return the press that it makes, if any, on a screen which takes these presses."""
        self.keyboard.handle(event)
        press = None
        if event.type == pygame.KEYDOWN:
            press, self.latest = self.keyboard.press_at(position_of(event), presses), "keyboard"
            self._held_key = press if press in _REPEATING else None
        elif event.type == pygame.KEYUP:
            self._held_key = None
        elif event.type in (pygame.WINDOWFOCUSLOST, pygame.WINDOWMINIMIZED):
            self.keyboard.release()
            self._held_key, press = None, LOST
        elif event.type == pygame.JOYDEVICEADDED:
            self._scan()
        elif event.type == pygame.JOYDEVICEREMOVED:
            self._scan()
            press = LOST
        elif pad := self.pads.get(getattr(event, "instance_id", -1)):
            press = self._pad_event(pad, event)
        if press:
            self._repeat_at = perf_counter() + _REPEAT_AFTER
        return press

    def repeated(self) -> str | None:
        """Return a press again, now and then, while its key or stick is held."""
        held = self._held_key or next((pad.held for pad in self.pads.values() if pad.held), None)
        if held is None or perf_counter() < self._repeat_at:
            return None
        self._repeat_at = perf_counter() + _REPEAT_EVERY
        return held

    def stop_repeating(self) -> None:
        """A key that is still down from one screen must not act on the next."""
        self._held_key = None
        for pad in self.pads.values():
            pad.held = None

    def rumble(self, low: float, high: float, milliseconds: int) -> None:
        if self.latest == "gamepad":
            for pad in self.pads.values():
                pad.rumble(low, high, milliseconds)

    def _pad_event(self, pad: Pad, event: pygame.event.Event) -> str | None:
        press = pad.handle(event)
        if press or pad.read() != HANDS_OFF:
            self.latest = "gamepad"
        return press

    def _remove(self, pad: Pad) -> None:
        self.pads.pop(pad.instance).close()
        self.news.append(f"{pad.name} was unplugged")
        if not self.pads:
            self.latest = "keyboard"

    def _scan(self) -> None:
        """Close what has gone, and open what is new. An event's own index may be stale, or it may come twice."""
        present = {}
        for index in range(pygame.joystick.get_count()):
            try:
                present[pygame.joystick.Joystick(index).get_instance_id()] = index
            except pygame.error as error:
                self.news.append(f"A device could not be opened: {error}")
        for instance in self.pads.keys() - present.keys():
            self._remove(self.pads[instance])
        for instance in sorted(present.keys() - self.pads.keys()):
            try:
                pad = Pad(present[instance], self.pads.values())
            except RuntimeError as error:  # pygame's controller module has an error class of its own.
                self.news.append(f"A device could not be opened: {error}")
                continue
            self.pads[pad.instance] = pad
            self.news.append(f"{pad.name}: {pad.status}" + (". See Devices in the menu" if pad.problem else ""))
