"""The keyboard. Driving keys go by position, so WASD is in the same place on any layout. Shortcuts go by letter."""

from collections.abc import Iterable

import pygame

from game.drivers.steering import DeviceInput
from game.ui.input.layout import CHARACTERS, current_layout, digit_at, key_label, position_named, position_of

ACTIONS = ("gas", "brake", "left", "right")
SCHEMES = {
    "car": {"gas": ["up", "w"], "brake": ["down", "s"], "left": ["left", "a"], "right": ["right", "d"]},
    "screen": {"gas": ["right", "d"], "brake": ["left", "a"], "left": ["up", "w"], "right": ["down", "s"]},
}
RESERVED = ("escape", "return", "kp_enter", "space", "tab", "f11", "unknown")  # These can never drive.

_MENU_ALIASES = {"w": "up", "s": "down", "a": "left", "d": "right", "kp_enter": "return"}
# For shortcuts that have lost their own key. Those near WASD come late, since a driving hand may brush them.
_SPARES = (
    *"pouynbhjklimgtvcxzrfeq",
    *("comma", "period", "slash", "semicolon", "apostrophe", "leftbracket", "rightbracket", "minus", "equals"),
    *("backslash", "grave"),
)


def _usable(wanted: dict[str, list[str]]) -> dict[str, list[str]]:
    """Return bindings in which no key does two things, whatever an edited file asked for."""
    bindings, taken = {}, set(RESERVED)
    for action in sorted(ACTIONS, key=lambda action: not wanted.get(action)):
        positions = dict.fromkeys(map(position_named, wanted.get(action) or SCHEMES["car"][action]))
        bindings[action] = [position for position in positions if position not in taken]
        taken.update(positions)
    return {action: bindings[action] for action in ACTIONS} if all(bindings.values()) else _usable({})


class Keyboard:
    def __init__(self, bindings: dict[str, list[str]]) -> None:
        self.bindings = _usable(bindings)
        self._layout = current_layout()
        self._held: set[str] = set()

    def handle(self, event: pygame.event.Event) -> None:
        if event.type == pygame.KEYDOWN:
            self._held.add(position_of(event))
        elif event.type == pygame.KEYUP:
            self._held.discard(position_of(event))
        elif event.type in (pygame.KEYMAPCHANGED, pygame.WINDOWFOCUSGAINED):
            self._layout = current_layout()

    def release(self) -> None:
        self._held.clear()

    def read(self, bindings: dict[str, list[str]] | None = None) -> DeviceInput:
        """Read the player's own keys, or else the ones given."""
        keys = bindings or self.bindings
        gas, brake, left, right = (float(not self._held.isdisjoint(keys[action])) for action in ACTIONS)
        return DeviceInput(gas, brake, left - right)

    def bind(self, action: str, position: str) -> str | None:
        """Make one key the only one for an action, unless it is another's only key. Then return that action."""
        if owner := next((other for other in ACTIONS if other != action and self.bindings[other] == [position]), None):
            return owner
        self.bindings = {other: [key for key in keys if key != position] for other, keys in self.bindings.items()}
        self.bindings[action] = [position]
        return None

    def label(self, position: str) -> str:
        return key_label(position, self._layout)

    def place(self, presses: Iterable[str]) -> dict[str, str]:
        """Give each character among a screen's presses a position of its own, which neither drives nor moves in menus.

        That is the key with the character on it, or else the one where a US keyboard has it, or else a spare.
        """
        shortcuts = sorted(CHARACTERS.keys() & presses)
        printed = {character: position for position, character in self._layout.items() if not digit_at(position)}
        offers = [(name, printed[CHARACTERS[name]]) for name in shortcuts if CHARACTERS[name] in printed]
        offers += [(name, name) for name in shortcuts]
        offers += [(name, spare) for name in shortcuts for spare in _SPARES]
        taken, placed = set(_MENU_ALIASES).union(*self.bindings.values()), {}
        for name, position in offers:
            if name not in placed and position not in taken:
                placed[name] = position
                taken.add(position)
        return placed

    def press_at(self, position: str, presses: Iterable[str]) -> str | None:
        """Return the press that a key makes on a screen which takes these presses."""
        shortcuts = {place: name for name, place in self.place(presses).items()}
        own_name = None if position in CHARACTERS else position
        return shortcuts.get(position) or _MENU_ALIASES.get(position) or digit_at(position) or own_name
