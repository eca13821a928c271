"""Where the keys are, and what is printed on them. A position is named after the key that a US keyboard has there."""

from string import ascii_lowercase, digits

import pygame

CHARACTERS = {**{letter: letter for letter in ascii_lowercase}, "comma": ",", "period": "."}  # for shortcuts

_SCANCODES = {name[6:].lower(): code for name, code in vars(pygame).items() if name.startswith("KSCAN_")}
_POSITIONS = {code: name for name, code in _SCANCODES.items()}
_LATIN = (*range(0x21, 0x7F), *range(0xA1, 0x180))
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


def position_named(name: str) -> str:
    """Return the one name that we use for a position. pygame has several for some, such as kp_1 and kp1."""
    return _POSITIONS[_SCANCODES.get(name, 0)]


def digit_at(position: str) -> str | None:
    """Digits go by position, since AZERTY needs Shift for the top row, and the number pad needs Num Lock."""
    digit = position.removeprefix("kp").removeprefix("_")
    return digit if len(digit) == 1 and digit in digits else None


def current_layout() -> dict[str, str]:
    """Return the Latin character at each position that has one, as the system has it now."""
    if not pygame.display.get_init():
        return {}
    # pygame's only way from a character to its key: this tuple is indexed by character, and looks up by scancode.
    scancode_of = pygame.key.ScancodeWrapper(range(512))  # type: ignore[arg-type]
    return {_POSITIONS[code]: chr(each) for each in _LATIN if (code := scancode_of[each]) and code in _POSITIONS}


def key_label(position: str, layout: dict[str, str]) -> str:
    if position.startswith("kp"):
        return f"Num {position[2:].removeprefix('_').capitalize()}"
    if position in layout and not digit_at(position):
        character = layout[position]
        return character.upper() if len(character.upper()) == 1 else character
    return _LABELS.get(position, position.capitalize())
