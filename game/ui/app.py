"""The main loop: it reads the devices, and shows one screen at a time."""

import sys
from collections.abc import Callable
from contextlib import redirect_stdout
from time import perf_counter

import pygame

from game.sim.turns import Turns
from game.ui import theme
from game.ui.canvas import WIDTH, Point
from game.ui.drawing.overlay_names import PRESETS
from game.ui.input.devices import LOST, Devices
from game.ui.input.events import waiting_events
from game.ui.input.lull import Lull
from game.ui.preferences import Preferences, preferences_file, recalled, store
from game.ui.screen import MUTE, Screen
from game.ui.sound import Sound
from game.ui.widgets import pill
from game.ui.window import Window

FRAME = 1 / 60  # [s]

_POLL = 0.003  # [s] between looks at the devices while waiting for the next frame
_FORGETTING = 0.99  # of the longest time that drawing has lately taken, each frame
_TOAST = 4.0  # [s]
_SWITCH_INTERVAL = 0.002  # [s] for which one thread can keep the other waiting


class App:
    def __init__(self, fixed: Preferences | None = None, *, sound_is_optional: bool = True) -> None:
        """With fixed preferences, the stored ones are neither read nor written."""
        self._remembers, self.sound_is_optional = fixed is None, sound_is_optional
        self.preferences = fixed or recalled(preferences_file(), Preferences) or Preferences()
        self.window = Window(full_screen=self.preferences.full_screen)
        self.devices = Devices(self.preferences.keys)
        self.sound = Sound(muted=self.preferences.muted)
        self.turns = Turns()
        self.screen: Screen | None = None
        self.mouse: Point | None = None
        self.errors: list[str] = []  # for the terminal, once the window has closed
        self._lull: Lull | None = None
        self._toast, self._toast_until, self._toast_seen = "", 0.0, False

    def show(self, screen: Screen | None) -> None:
        """Change to another screen, or with None close the window."""
        leaving, self.screen = self.screen, None
        if leaving:
            leaving.exit()
        self.devices.stop_repeating()
        if leaving and self._toast_seen:
            self._toast_until = 0.0
        if screen and screen.is_drive:
            self._lull = None
        elif leaving and leaving.is_drive:
            self._lull = Lull(perf_counter())
        self.screen = screen
        if screen:
            screen.enter()

    def quit(self) -> None:
        self.show(None)

    def toast(self, text: str) -> None:
        self._toast, self._toast_until, self._toast_seen = text, perf_counter() + _TOAST, False

    def remember(self) -> None:
        if self._remembers and (problem := store(preferences_file(), self.preferences)):
            self.toast(problem)

    @property
    def overlays(self) -> frozenset[str]:
        return PRESETS.get(self.preferences.overlays, PRESETS["all"])

    def cycle_overlays(self) -> None:
        following = (list(PRESETS.values()).index(self.overlays) + 1) % len(PRESETS)
        self.preferences.overlays = list(PRESETS)[following]
        self.remember()

    def toggle_mute(self) -> None:
        self.preferences.muted = self.sound.muted = not self.sound.muted
        self.toast("Sound off" if self.sound.muted else "Sound on")
        self.remember()

    def toggle_full_screen(self) -> None:
        self.preferences.full_screen = not self.preferences.full_screen
        self.window.set_full_screen(self.preferences.full_screen)
        self.remember()

    def run(self, begin: Callable[[], object]) -> None:
        """Call begin, which shows a screen, and go on until the window closes, however that happens."""
        usual = sys.getswitchinterval()
        sys.setswitchinterval(_SWITCH_INTERVAL)
        try:
            with redirect_stdout(sys.stderr):  # What a plug-in prints is no result.
                begin()
                self._loop()
        finally:
            self.quit()
            sys.setswitchinterval(usual)
            pygame.mixer.quit()
            pygame.display.quit()

    def _loop(self) -> None:
        """Draw each frame as late as is safe, so that it is fresh, and show it on the beat, so that motion is even."""
        due, needed = perf_counter(), 0.0
        while self.screen:
            self.poll()
            began = perf_counter()
            if began < due - needed:
                self.turns.rest(min(due - needed - began, _POLL))
                continue
            self.draw()
            drawn = perf_counter()
            needed = min(max(drawn - began, _FORGETTING * needed), FRAME)
            if drawn < due:
                self.turns.rest(due - drawn)
            pygame.display.flip()
            due = max(due + FRAME, drawn + FRAME / 2)

    def poll(self) -> None:
        for event in waiting_events():
            self._handle(event)
        if (press := self.devices.repeated()) and self.screen:
            self.screen.press(press)
        while self.devices.news:
            self.toast(self.devices.news.pop(0))
        if self.screen:
            self.screen.update(perf_counter())

    def draw(self) -> None:
        if self.screen:
            canvas = self.window.fresh_canvas()
            self.screen.render(canvas)
            if perf_counter() < self._toast_until:
                self._toast_seen = True
                pill(canvas, self._toast, (WIDTH / 2, 28), theme.TEXT, 15, theme.BACKGROUND)

    def _handle(self, event: pygame.event.Event) -> None:
        screen = self.screen
        press = self.devices.handle(event, screen.presses() if screen and event.type == pygame.KEYDOWN else ())
        if hasattr(event, "pos"):
            self.mouse = self.window.canvas.from_window(event.pos)
        if event.type == pygame.QUIT:
            self.quit()
        elif screen is None or self._in_lull(screen, press):
            self.devices.stop_repeating()
        elif screen.event(event):
            return
        elif event.type == pygame.MOUSEBUTTONDOWN and event.button == pygame.BUTTON_LEFT and self.mouse:
            screen.click(self.mouse)
        elif event.type == pygame.MOUSEWHEEL and event.y:
            screen.press("wheel-up" if event.y > 0 else "wheel-down")
        elif press == "f11":
            self.toggle_full_screen()
        elif press == MUTE and self.sound_is_optional:
            self.toggle_mute()
        elif press:
            screen.press(press)

    def _in_lull(self, screen: Screen, press: str | None) -> bool:
        if not self._lull or not self._lull.swallows(press, perf_counter()):
            return False
        return press != LOST and not any(each.instant and press in each.presses for each in screen.commands())
