"""What every screen is: a state that is entered, takes presses, draws itself, and is left."""

from collections.abc import Callable
from typing import NamedTuple, Protocol

import pygame

from game.sim.turns import Turns
from game.ui import theme
from game.ui.canvas import Box, Canvas, Point
from game.ui.drawing.detail import Governor
from game.ui.input.devices import Devices
from game.ui.preferences import Preferences
from game.ui.sound import Sound

CONFIRM = ("return", "space", "pad-a")
BACK = ("escape", "pad-b")
MUTE = "m"  # on every screen

_PAD_LABELS = {"pad-lb": "LB", "pad-rb": "RB", "pad-back": "Select", "pad-stick": "R3"}
_BAR_SIZES = ((14, 11), (13, 8), (11, 6))  # of the type and of the gap beside it; the first that fits is used


class Command(NamedTuple):
    """One entry of the bar at the bottom. It can be pressed or clicked; with no action it only explains.

    A letter among its presses may be moved to another key (see Keyboard.place), so only the bar can name it.
    """

    label: str  # empty to leave it out of the bar
    presses: tuple[str, ...]
    action: Callable[[], object] | None = None
    shown_as: str | None = None  # in place of its first press
    instant: bool = False  # It works even in the lull after a drive, since no driving hand presses it by chance.


class Host(Protocol):
    """What a screen may ask of the app that shows it."""

    preferences: Preferences
    devices: Devices
    sound: Sound
    sound_is_optional: bool
    turns: Turns
    governor: Governor
    mouse: Point | None
    errors: list[str]

    @property
    def overlays(self) -> frozenset[str]: ...
    def show(self, screen: "Screen | None") -> None: ...
    def quit(self) -> None: ...
    def toast(self, text: str) -> None: ...
    def save(self, attempt: Callable[[], str | None]) -> None: ...
    def remember(self) -> None: ...
    def cycle_overlays(self) -> None: ...
    def toggle_mute(self) -> None: ...
    def toggle_full_screen(self) -> None: ...


class Screen:
    is_drive = False  # If so, the screen that follows it begins with a lull.

    def __init__(self, app: Host) -> None:
        self.app = app
        self._clickable: list[tuple[Box, Callable[[], object]]] = []

    def enter(self) -> None:
        """Called each time that it comes to the front."""

    def exit(self) -> None:
        """Called each time that it leaves, also when the window closes or something breaks."""

    def update(self, now: float) -> None:
        """Called after every look at the devices, which is several times a frame."""

    def draw(self, canvas: Canvas) -> None:
        raise NotImplementedError

    def commands(self) -> list[Command]:
        return []

    def presses(self) -> set[str]:
        return {MUTE}.union(*(command.presses for command in self.commands()))

    def event(self, event: pygame.event.Event) -> bool:
        """See a raw event first. Return True to keep it from becoming a press or a click."""
        return False

    def press(self, name: str) -> None:
        for command in self.commands():
            if command.action and name in command.presses:
                command.action()
                return

    def click(self, point: Point) -> None:
        for box, action in reversed(self._clickable):
            if box.holds(point):
                action()
                return

    def clickable(self, box: Box, action: Callable[[], object]) -> bool:
        """Let a box be clicked until the next frame, and tell whether the mouse is over it."""
        self._clickable.append((box, action))
        return self.app.mouse is not None and box.holds(self.app.mouse)

    def button(
        self,
        canvas: Canvas,
        box: Box,
        label: str,
        action: Callable[[], object],
        *,
        main: bool = False,
        colour: theme.Colour = theme.GREEN,
    ) -> None:
        colour = colour if main else theme.RAISED
        canvas.fill(box, theme.mix(colour, theme.TEXT, 0.15 * self.clickable(box, action)), 9)
        ink = theme.BACKGROUND if main else theme.TEXT
        canvas.text(label, box.centre, 17 if main else 15, ink, "centre", bold=main, within=box.width - 12)

    def render(self, canvas: Canvas) -> None:
        self._clickable = []
        self.draw(canvas)
        placed = self.app.devices.keyboard.place(self.presses())
        shown = [(self._key_text(command, placed), command) for command in self.commands() if command.label]
        for size, gap in _BAR_SIZES:
            widths = [canvas.text_width(f"{key} {command.label}", size) + 2 * gap + 4 for key, command in shown]
            if sum(widths) <= canvas.box.width - 8:
                break
        x, y = (canvas.box.width - sum(widths)) / 2, canvas.box.bottom - 24
        if canvas.is_spread and shown:
            canvas.glass(Box(x - 4, y - 15, sum(widths) + 8, 30))
        for (key, command), width in zip(shown, widths, strict=True):
            box = Box(x + 2, y - 15, width - 4, 30)
            if command.action and self.clickable(box, command.action):
                canvas.fill(box, theme.RAISED, 8)
            canvas.text(key, (x + gap, y), size)
            canvas.text(
                command.label, (x + width - gap, y), size, theme.PALE if canvas.is_spread else theme.MUTED, "right"
            )
            x += width

    def _key_text(self, command: Command, placed: dict[str, str]) -> str:
        if command.shown_as:
            return command.shown_as
        buttons = [name for name in command.presses if name.startswith("pad-")]
        if buttons and self.app.devices.latest == "gamepad":
            return _PAD_LABELS.get(buttons[0], buttons[0].removeprefix("pad-").capitalize())
        first = command.presses[0]
        return self.app.devices.keyboard.label(placed.get(first, first))
