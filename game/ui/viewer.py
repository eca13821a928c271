"""Shows a round that a program drives, as pixels or in a window."""

import numpy as np
import pygame
from numpy.typing import NDArray

from game.settings.model import Settings
from game.sim.frame import Frame
from game.ui.canvas import HEIGHT, WIDTH, Canvas
from game.ui.drawing.scene import Picture, draw_drive
from game.ui.drawing.track import Track
from game.ui.drawing.voice import ONLOOKER
from game.ui.window import Window


class Viewer:
    def __init__(self, rate: int | None) -> None:
        """With a rate [frames/s] it opens a window, and keeps to that rate. With none it needs no display."""
        self._rate, self._clock = rate, pygame.time.Clock()
        self._window = Window(full_screen=False) if rate else None
        self._track: Track | None = None

    def draw(self, settings: Settings, frames: list[Frame], car: str, caption: str) -> NDArray[np.uint8] | None:
        """Draw the last of the frames. With no window, return its rows of RGB pixels."""
        if self._track is None or self._track.frames is not frames:
            self._track = Track(settings, frames)
        track = self._track
        picture = Picture("free", caption, brief=f"An agent drives {car}.", bottom=704, voice=ONLOOKER)
        if not self._rate:
            surface = pygame.Surface((WIDTH, HEIGHT))
            draw_drive(Canvas(surface), track, track.at(track.duration), picture)
            return np.frombuffer(bytearray(pygame.image.tobytes(surface, "RGB")), np.uint8).reshape(HEIGHT, WIDTH, 3)
        if self._window and any(event.type == pygame.QUIT for event in pygame.event.get()):
            self.close()  # The program goes on, unseen and at full speed.
        if self._window:
            draw_drive(self._window.fresh_canvas(), track, track.at(track.duration), picture)
            pygame.display.flip()
            self._clock.tick(self._rate)
        return None

    def close(self) -> None:
        if self._window:
            self._window = None
            pygame.display.quit()
