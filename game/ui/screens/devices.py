"""Shows live inputs, and leads to calibrating a device or rebinding the keys."""

from collections.abc import Callable
from functools import partial

import pygame

from game.ui import theme
from game.ui.canvas import Box, Canvas
from game.ui.input.keyboard import ACTIONS, RESERVED, SCHEMES, Keyboard
from game.ui.input.layout import position_of
from game.ui.input.pad import Pad
from game.ui.screen import BACK, CONFIRM, Command, Host, Screen
from game.ui.screens.calibrate import CalibrateScreen, draw_pad
from game.ui.widgets import pedals, title

_SCHEME_WORDS = {"car": "as in a car (↑ is faster)", "screen": "as on screen (→ is faster)"}
_ACTION_WORDS = {"gas": "Gas", "brake": "Brake", "left": "Steer left (up)", "right": "Steer right (down)"}
_ROWS = 12

_Item = tuple[str, str, Callable[[], object]]


class DevicesScreen(Screen):
    def __init__(self, app: Host, leave: Callable[[], object]) -> None:
        super().__init__(app)
        self._leave = leave
        self._chosen = 0
        self._binding: str | None = None  # the action that waits for a key

    def _items(self) -> list[_Item]:
        keyboard, pads = self.app.devices.keyboard, self.app.devices.pads.values()
        bindings = keyboard.bindings
        scheme = next((words for name, words in _SCHEME_WORDS.items() if SCHEMES[name] == bindings), "your own")
        items: list[_Item] = [("Keys", scheme, self._next_scheme)]
        for action in ACTIONS:
            keys = "press a key…" if action == self._binding else "  or  ".join(map(keyboard.label, bindings[action]))
            items.append((f"   {_ACTION_WORDS[action]}", keys, partial(setattr, self, "_binding", action)))
        if pads:
            items.append(("Wheel, pedals or pad", "calibrate", self._calibrate))
        return items + [
            (f"   {pad.name}", "forget its calibration", partial(self._forget, pad)) for pad in pads if pad.profile
        ]

    def _next_scheme(self) -> None:
        usual = self.app.devices.keyboard.bindings == SCHEMES["car"]
        self.app.devices.keyboard = Keyboard(SCHEMES["screen" if usual else "car"])
        self._remember_keys()

    def _remember_keys(self) -> None:
        self.app.preferences.keys = self.app.devices.keyboard.bindings
        self.app.remember()

    def _calibrate(self) -> None:
        self.app.show(CalibrateScreen(self.app, partial(self.app.show, self)))

    def _forget(self, pad: Pad) -> None:
        if problem := pad.forget():
            self.app.toast(problem)
        self._chosen = min(self._chosen, len(self._items()) - 1)

    def _move(self, step: int) -> None:
        self._chosen = (self._chosen + step) % len(self._items())

    def _activate(self, index: int) -> None:
        items = self._items()
        self._chosen, self._binding = min(index, len(items) - 1), None
        items[self._chosen][2]()

    def event(self, event: pygame.event.Event) -> bool:
        if self._binding is None or event.type != pygame.KEYDOWN:
            return False
        keyboard, position = self.app.devices.keyboard, position_of(event)
        self.app.devices.stop_repeating()
        if position in RESERVED and position != "escape":
            self.app.toast(f"{keyboard.label(position)} is taken. Press another key")
            return True
        if position != "escape":
            if owner := keyboard.bind(self._binding, position):
                self.app.toast(f"{keyboard.label(position)} is the only key for {owner}. Press another key")
                return True
            self._remember_keys()
        self._binding = None
        return True

    def commands(self) -> list[Command]:
        if self._binding:
            return [Command("cancel", BACK, partial(setattr, self, "_binding", None))]
        return [
            Command("choose", (), None, "↑ ↓"),
            Command("", ("up", "wheel-up"), partial(self._move, -1)),
            Command("", ("down", "wheel-down"), partial(self._move, 1)),
            Command("change", CONFIRM, partial(self._activate, self._chosen)),
            Command("back", BACK, self._leave),
        ]

    def draw(self, canvas: Canvas) -> None:
        title(canvas, "Devices", "Driving keys go by position. A shortcut whose key drives moves to another.")
        first = max(self._chosen - _ROWS + 1, 0)
        for index, (name, value, _) in list(enumerate(self._items()))[first : first + _ROWS]:
            box = Box(24, 96 + 46 * (index - first), 600, 42)
            hovered = self.clickable(box, partial(self._activate, index))
            canvas.fill(box, theme.RAISED if hovered or index == self._chosen else theme.PANEL, 9)
            canvas.text("▶" * (index == self._chosen), (box.x + 12, box.centre[1]), 12, theme.AMBER)
            canvas.text(name, (box.x + 34, box.centre[1]), 16, within=320)
            canvas.text(value, (box.right - 18, box.centre[1]), 16, theme.MUTED, "right", within=230)

        canvas.fill(Box(648, 96, 608, 134), theme.PANEL, 12)
        canvas.text("WHAT THE CAR WOULD GET", (668, 118), 13, theme.MUTED)
        pedals(canvas, Box(730, 150, 500, 56), *self.app.devices.read())
        pads = list(self.app.devices.pads.values())
        if not pads:
            canvas.text("No gamepad or wheel is plugged in. You can plug one in now.", (668, 268), 15, theme.MUTED)
        for place, pad in enumerate(pads[:3]):
            colour = theme.AMBER if pad.problem else theme.MUTED
            draw_pad(canvas, pad, Box(648, 242 + 144 * place, 608, 134), pad.status, colour)
