"""Two players' shares of the devices: half of the keyboard, a pad, or both."""

import pygame

from game.drivers.steering import HANDS_OFF, DeviceInput
from game.ui.input.devices import Devices, together
from game.ui.input.keyboard import ACTIONS, SCHEMES
from game.ui.input.layout import position_of
from game.ui.input.pad import Pad

ARROWS, WASD = "arrows", "wasd"

Source = str | Pad  # a half of the keyboard, or a device

_ARROW_KEYS = ("up", "left", "down", "right")
_HALVES = (ARROWS, WASD)  # in the order that a scheme lists each action's keys


def _keys(devices: Devices, half: str) -> dict[str, list[str]]:
    """The halves stay put whatever keys a lone player has chosen, but turn with the scheme."""
    scheme = SCHEMES["screen" if devices.keyboard.bindings == SCHEMES["screen"] else "car"]
    return {action: [scheme[action][_HALVES.index(half)]] for action in ACTIONS}


def source_of(devices: Devices, event: pygame.event.Event) -> Source | None:
    """Return where a driving key or a button went down, if that is what the event is."""
    if event.type == pygame.KEYDOWN:
        return next((half for half in _HALVES if [position_of(event)] in _keys(devices, half).values()), None)
    pad = devices.pads.get(event.instance_id) if event.type == pygame.JOYBUTTONDOWN else None
    return pad if pad and not pad.problem else None


class Hands:
    """What one player drives with."""

    def __init__(self, devices: Devices, sources: list[Source]) -> None:
        self._devices, self.sources = devices, sources
        self._lately: Source | None = None

    @property
    def present(self) -> list[Source]:
        return [each for each in self.sources if isinstance(each, str) or each in self._devices.pads.values()]

    @property
    def _main(self) -> Source | None:
        """The one last driven with, or else a pad before the keys."""
        return self._lately if self._lately in self.present else next(reversed(self.present), None)

    @property
    def kind(self) -> str:
        """As a log names the device."""
        return "gamepad" if isinstance(self._main, Pad) else "keyboard"

    def _read(self, source: Source) -> DeviceInput:
        return source.read() if isinstance(source, Pad) else self._devices.keyboard.read(_keys(self._devices, source))

    def read(self) -> DeviceInput:
        inputs = {source: self._read(source) for source in self.present}
        self._lately = next((source for source, each in inputs.items() if each != HANDS_OFF), self._lately)
        return together(inputs.values())

    def in_use(self) -> set[str]:
        return {
            "gamepad" if isinstance(each, Pad) else "keyboard" for each in self.present if self._read(each) != HANDS_OFF
        }

    def made(self, event: pygame.event.Event) -> bool:
        """Tell whether an event is of this player's pad or driving keys."""
        if event.type == pygame.KEYDOWN:
            return source_of(self._devices, event) in self.sources
        return self._devices.pads.get(getattr(event, "instance_id", -1)) in self.sources

    def rumble(self, low: float, high: float, milliseconds: int) -> None:
        for pad in self.present if self.kind == "gamepad" else ():
            if isinstance(pad, Pad):
                pad.rumble(low, high, milliseconds)

    def describe(self) -> str:
        return " or ".join(map(self._name, self.present)) or "nothing"

    def _name(self, source: Source) -> str:
        if isinstance(source, Pad):
            return f"pad {list(self._devices.pads.values()).index(source) + 1}"
        return " ".join(self._devices.keyboard.label(key) for key in ("wasd" if source == WASD else _ARROW_KEYS))

    def controls(self) -> list[tuple[str, str]]:
        """Return the names of the driving controls, each with what it does."""
        main, names = self._main, ("RT", "LT", "Stick")
        if isinstance(main, Pad) and main.profile:
            return [("Gas, brake, steer", "as calibrated")]
        if isinstance(main, str):
            gas, brake, left, right = (
                self._devices.keyboard.label(key) for (key,) in _keys(self._devices, main).values()
            )
            names = gas, brake, f"{left} {right}"
        return list(zip(names, ("gas", "brake", "steer"), strict=True))


def usual_sources(devices: Devices) -> tuple[list[Source], list[Source]]:
    """Return those of the player who begins in C, and of the one who begins in H."""
    rigs = _rigs(devices)
    return [WASD, *(rigs[1] if len(rigs) > 1 else ())], [ARROWS, *(rigs[0] if rigs else ())]


def _rigs(devices: Devices) -> list[list[Pad]]:
    """Return the devices that can drive. A wheel and pedals that are separate devices go together."""
    rigs: list[list[Pad]] = []
    for pad in devices.pads.values():
        if not pad.problem:
            if rig := next((rig for rig in rigs if _does(pad).isdisjoint(set().union(*map(_does, rig)))), None):
                rig.append(pad)
            else:
                rigs.append([pad])
    return rigs


def _does(pad: Pad) -> set[str]:
    return set(pad.profile.bindings if pad.profile else ACTIONS)


class Pair:
    """Two players' hands. The first begins in C, and has the left half of the screen."""

    def __init__(
        self, devices: Devices, names: tuple[str, str] = ("Player 1", "Player 2"), *, bound: bool = True
    ) -> None:
        """Unless they are bound, as is usual, each has nothing until they claim something."""
        self._devices, self.names = devices, names
        self.hands = [Hands(devices, sources * bound) for sources in usual_sources(devices)]

    @property
    def lacking(self) -> list[int]:
        """The players who have nothing to drive with, or whose wheel has lost its pedals."""
        return [
            player
            for player, hands in enumerate(self.hands)
            if not any(isinstance(each, str) for each in hands.sources)
            and (not hands.sources or hands.present != hands.sources)
        ]

    def claim(self, event: pygame.event.Event) -> bool:
        """Give what was pressed, if nobody has it, to a player who lacks a device or has lost a pad."""
        source, wanting = source_of(self._devices, event), self.lacking
        if isinstance(source, Pad) and not wanting:
            wanting = [player for player, hands in enumerate(self.hands) if hands.present != hands.sources]
        if source is None or not wanting or any(source in self.hands[other].sources for other in {0, 1} - {*wanting}):
            return False
        usual = usual_sources(self._devices)
        hands = self.hands[next((player for player in wanting if source in usual[player]), wanting[0])]
        rig: list[Source] = [*next((rig for rig in _rigs(self._devices) if source in rig), ())]
        hands.sources = [each for each in hands.sources if isinstance(each, str)] + (rig or [source])
        return True

    def fill_in(self) -> None:
        """Give whoever lacks a device those that are usual and free."""
        for player in self.lacking:
            taken, usual = self.hands[1 - player].sources, usual_sources(self._devices)
            free = [[each for each in usual[whose] if each not in taken] for whose in (player, 1 - player)]
            self.hands[player].sources = free[0] or free[1]
