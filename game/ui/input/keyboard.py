"""The keyboard. Driving keys go by position, so WASD is in the same place on any layout."""

import pygame

from game.drivers.steering import DeviceInput

ACTIONS = ("gas", "brake", "left", "right")
SCHEMES = {
    "car": {"gas": ["up", "w"], "brake": ["down", "s"], "left": ["left", "a"], "right": ["right", "d"]},
    "screen": {"gas": ["right", "d"], "brake": ["left", "a"], "left": ["up", "w"], "right": ["down", "s"]},
}
RESERVED = ("escape", "return", "kp_enter", "space", "tab", "r", "m", "f11")

# Positions are named after the key that is there on a US keyboard.
_POSITIONS = {
    code: name.removeprefix("KSCAN_").lower() for name, code in vars(pygame).items() if name.startswith("KSCAN_")
}
_MENU_ALIASES = {"w": "up", "s": "down", "a": "left", "d": "right", "kp_enter": "return"}
_LABELS = {
    "up": "↑",
    "down": "↓",
    "left": "←",
    "right": "→",
    "return": "Enter",
    "escape": "Esc",
    "comma": ",",
    "period": ".",
}


def position_of(event: pygame.event.Event) -> str:
    return _POSITIONS.get(getattr(event, "scancode", 0), "unknown")


def shortcut_of(event: pygame.event.Event) -> str:
    """Return a key's name in menus. A shortcut such as R is the key with that letter on it, if there is one."""
    position, code = position_of(event), getattr(event, "key", 0)
    if position in _MENU_ALIASES:
        return _MENU_ALIASES[position]
    return chr(code) if ord("a") <= code <= ord("z") else position


def key_label(name: str) -> str:
    return _LABELS.get(name, name.replace("kp_", "Num ").capitalize())


class Keyboard:
    def __init__(self, bindings: dict[str, list[str]]) -> None:
        self.bindings = {action: list(bindings.get(action) or SCHEMES["car"][action]) for action in ACTIONS}
        self._held: set[str] = set()

    def handle(self, event: pygame.event.Event) -> None:
        if event.type == pygame.KEYDOWN:
            self._held.add(position_of(event))
        elif event.type == pygame.KEYUP:
            self._held.discard(position_of(event))

    def release(self) -> None:
        self._held.clear()

    def read(self) -> DeviceInput:
        gas, brake, left, right = (float(not self._held.isdisjoint(self.bindings[action])) for action in ACTIONS)
        return DeviceInput(gas, brake, left - right)

    def bind(self, action: str, position: str) -> str | None:
        """Make one key the only one for an action, unless it is another's only key. Then return that action."""
        if owner := next((other for other in ACTIONS if other != action and self.bindings[other] == [position]), None):
            return owner
        self.bindings = {other: [key for key in keys if key != position] for other, keys in self.bindings.items()}
        self.bindings[action] = [position]
        return None
