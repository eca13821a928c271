"""Works the game from inside the test's process, through SDL's event queue."""

import time
from unittest.mock import patch

import game.ui  # noqa: F401 (it sets SDL's hints before pygame starts)

# isort: split
import pygame
from drives import SHORT, spec, wait_for
from virtual_pad import VirtualPad

from game import load_settings
from game.ui.app import App
from game.ui.canvas import Canvas
from game.ui.input import lull
from game.ui.screens import drive, message
from game.ui.session import Session


def settings_with(overrides):
    return lambda scenario, base: load_settings((), overrides, scenario=scenario, base=base)


class Player:
    def __init__(self, folder, monkeypatch):
        monkeypatch.setattr(drive, "_BEAT", 0.02)
        monkeypatch.setattr(drive, "_QUICK_BEAT", 0.02)
        monkeypatch.setattr(message, "_GUARD", 0.0)
        monkeypatch.setattr(lull, "_AT_MOST", 0.0)
        self.folder, self.app, self._pads = folder, App(), []
        pygame.event.clear()

    def close(self):
        self.app.quit()
        for pad in self._pads:
            pad.unplug()
        self.app.poll()
        pygame.mixer.quit()
        pygame.display.quit()

    def session(self, overrides=SHORT, **options):
        first = spec(None, overrides=overrides, **options)
        return Session(self.app, first, self.folder, 0, first.controller, settings_with(overrides))

    @property
    def screen(self):
        return self.app.screen

    def frame(self):
        self.app.poll()
        self.app.draw()

    def until(self, condition):
        return wait_for(condition, lambda: (self.frame(), time.sleep(0.005)))

    def reach(self, kind):
        self.until(lambda: isinstance(self.screen, kind))
        self.frame()
        return self.screen

    def driving(self, ticks=5):
        """Wait until a round has run for some more ticks, and return it."""
        screen = self.reach(drive.DriveScreen)
        running = self.until(lambda: screen.thread.round)
        enough = len(running.frames) + ticks
        self.until(lambda: len(running.frames) >= enough)
        return running

    def post(self, kind, **fields):
        pygame.event.post(pygame.event.Event(kind, **fields))
        self.frame()

    def key(self, name, down):
        """name is the key's position."""
        self.post(pygame.KEYDOWN if down else pygame.KEYUP, scancode=getattr(pygame, f"KSCAN_{name.upper()}"))

    def tap(self, *names):
        for name in names:
            pygame.event.post(pygame.event.Event(pygame.KEYDOWN, scancode=getattr(pygame, f"KSCAN_{name.upper()}")))
            self.key(name, False)

    def click(self, x, y):
        self.post(pygame.MOUSEBUTTONDOWN, pos=(x, y), button=1)
        self.post(pygame.MOUSEBUTTONUP, pos=(x, y), button=1)

    def plug(self, *arguments):
        self._pads.append(pad := VirtualPad(*arguments))
        self.frame()
        return pad

    def push(self, pad, *buttons):
        for button in buttons:
            for down in (True, False):
                pad.button(button, down)
                self.app.poll()
            self.frame()

    def move(self, pad, axis, *levels):
        for level in levels:
            pad.axis(axis, level)
            self.frame()

    def texts(self):
        """Return all the text of one frame, with every panel drawn afresh."""
        drawn, real = [], Canvas.text

        def spy(canvas, text, *arguments, **options):
            drawn.append(text)
            return real(canvas, text, *arguments, **options)

        with patch.object(Canvas, "text", spy), patch.object(Canvas, "reusing", lambda *arguments: arguments[-1]()):
            self.frame()
        return " ".join(drawn)
