"""The main loop: it reads the devices, and shows one screen at a time."""

import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stdout
from time import perf_counter

import pygame

from game.sim.turns import Turns
from game.ui import theme
from game.ui.canvas import Point
from game.ui.drawing.detail import Governor
from game.ui.drawing.overlay_names import PRESETS
from game.ui.input.devices import LOST, Devices
from game.ui.input.events import waiting_events
from game.ui.input.lull import Lull
from game.ui.preferences import Preferences, is_there, preferences_file, recalled_preferences, store
from game.ui.screen import MUTE, Screen
from game.ui.sound import Sound
from game.ui.widgets import pill
from game.ui.window import Window

FRAME = 1 / 60  # [s]

_POLL = 0.003  # [s] between looks at the devices while waiting for the next frame
_FORGETTING = 0.99  # of the longest time that drawing has lately taken, each frame
_TOAST = 4.0  # [s]
_SWITCH_INTERVAL = 0.002  # [s] for which one thread can keep the other waiting


@contextmanager
def _closing_on_signals() -> Iterator[None]:
    """Let the closing of the terminal, or a logout, close the window in the usual way, which saves everything."""
    ours = threading.current_thread() is threading.main_thread()
    numbers = [getattr(signal, name) for name in ("SIGHUP", "SIGTERM") if ours and hasattr(signal, name)]
    numbers = [number for number in numbers if signal.getsignal(number) == signal.SIG_DFL]  # nohup is respected.
    for number in numbers:
        signal.signal(number, lambda *_: pygame.event.post(pygame.event.Event(pygame.QUIT)))
    try:
        yield
    finally:
        for number in numbers:
            signal.signal(number, signal.SIG_DFL)


class App:
    def __init__(self, fixed: Preferences | None = None, *, sound_is_optional: bool = True) -> None:
        """With fixed preferences, the stored ones are neither read nor written."""
        self._remembers, self.sound_is_optional = fixed is None, sound_is_optional
        found = fixed or recalled_preferences()
        self.preferences = found or Preferences()
        self._unread = found is None and is_there(preferences_file())
        self._unsaved: dict[Callable[[], str | None], str] = {}  # each save that has failed, and why
        self.window = Window(full_screen=self.preferences.full_screen)
        self.devices = Devices(self.preferences.keys)
        self.sound = Sound(muted=self.preferences.muted)
        self.turns, self.governor = Turns(), Governor()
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
        self._unsaved = {attempt: problem for attempt in self._unsaved if (problem := attempt())}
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
        """An empty one takes away the last."""
        self._toast, self._toast_until, self._toast_seen = text, perf_counter() + _TOAST, False

    def save(self, attempt: Callable[[], str | None]) -> None:
        """attempt returns what went wrong. If anything did, it is repeated at each change of screen and on closing."""
        self._unsaved.pop(attempt, None)
        if problem := attempt():
            self._unsaved[attempt] = problem
            self.toast(problem)

    def remember(self) -> None:
        if self._remembers:
            self.save(self._store_preferences)

    def _store_preferences(self) -> str | None:
        if self._unread:  # It may hold a player's own keys, which the defaults must not replace.
            return f"{preferences_file()} could not be read, so it is left as it is"
        return store(preferences_file(), self.preferences)

    @property
    def overlays(self) -> frozenset[str]:
        return PRESETS.get(self.preferences.overlays, PRESETS["road"])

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
            with _closing_on_signals(), redirect_stdout(sys.stderr):  # What a plug-in prints is no result.
                begin()
                self._loop()
        finally:
            self.quit()
            sys.setswitchinterval(usual)
            pygame.mixer.quit()
            pygame.display.quit()
            for problem in self._unsaved.values():
                print(f"safemerge: {problem}", file=sys.stderr)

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
            if self._toast and perf_counter() < self._toast_until:
                self._toast_seen = True
                # A view has its mirror at the top. In a drive, only the bar of keys can be spared.
                level = canvas.box.bottom - (24 if self.screen.is_drive else 104) if canvas.is_spread else 28
                pill(canvas, self._toast, (canvas.box.centre[0], level), theme.TEXT, 15, theme.BACKGROUND)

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
