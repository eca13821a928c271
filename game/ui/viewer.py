"""Shows a round that a program drives, as pixels or in a window."""

from weakref import WeakSet

import numpy as np
import pygame
from numpy.typing import NDArray

from game.settings.model import Settings
from game.sim.frame import Frame
from game.ui import fonts
from game.ui.canvas import HEIGHT, WIDTH, Canvas
from game.ui.drawing.overlay_names import PRESETS
from game.ui.drawing.picture import Picture
from game.ui.drawing.scene import draw_drive
from game.ui.drawing.track import Track
from game.ui.drawing.voice import ONLOOKER
from game.ui.views.viewpoint import ViewName, Viewpoint
from game.ui.window import Window


def _taken_over(surface: pygame.Surface) -> bool:
    """Tell whether other code has set a mode of its own. Drivers that show nothing keep our flags, but not our size."""
    if pygame.display.get_driver() in ("dummy", "offscreen"):
        return surface.get_size() != (WIDTH, HEIGHT)
    return not surface.get_flags() & pygame.RESIZABLE


class _SharedWindow:
    """pygame has one window for the whole process. Other environments use it too, and may close it at any time."""

    def __init__(self) -> None:
        self.viewers: WeakSet[Viewer] = WeakSet()
        self._window: Window | None = None
        self._borrowed = False  # whether it was open before we came

    def opened(self) -> Window:
        surface = pygame.display.get_surface()
        if surface is None or self._window is None:
            self._window, self._borrowed = Window(full_screen=False), surface is not None
        return self._window

    def leave(self, *viewers: "Viewer") -> None:
        """The last to leave closes it, unless another kind of environment draws there."""
        self.viewers -= set(viewers)
        if self._window and not self.viewers:
            self._window, surface = None, pygame.display.get_surface()
            if surface and not (self._borrowed or _taken_over(surface)):
                pygame.display.quit()


_shared = _SharedWindow()


class Viewer:
    def __init__(self, rate: int | None, view: ViewName | None = None) -> None:
        """With a rate [frames/s] it opens a window, and keeps to that rate. With none it needs no display."""
        self._rate, self._view, self._clock = rate, view, pygame.time.Clock()
        if rate:
            _shared.opened()
            _shared.viewers.add(self)
        self._track: Track | None = None

    def draw(self, settings: Settings, frames: list[Frame], car: str, caption: str) -> NDArray[np.uint8] | None:
        """Draw the last of the frames. With no window, return its rows of RGB pixels."""
        if self._track is None or self._track.frames is not frames:
            self._track = Track(settings, frames)
        track = self._track
        fonts.close()
        picture = Picture("free", caption, brief=f"An agent drives {car}.", foot=16, voice=ONLOOKER)
        if self._view:
            picture.viewpoint, picture.overlays = Viewpoint(self._view, car), PRESETS["road"]
        if not self._rate:
            surface = pygame.Surface((WIDTH, HEIGHT))
            draw_drive(Canvas(surface), track, track.at(track.duration), picture)
            return np.frombuffer(bytearray(pygame.image.tobytes(surface, "RGB")), np.uint8).reshape(HEIGHT, WIDTH, 3)
        if self in _shared.viewers:
            window = _shared.opened()
            if any(event.type == pygame.QUIT for event in pygame.event.get()):
                _shared.leave(*_shared.viewers)  # The program goes on, unseen and at full speed.
                return None
            draw_drive(window.fresh_canvas(), track, track.at(track.duration), picture)
            pygame.display.flip()
            self._clock.tick(self._rate)
        return None

    def close(self) -> None:
        if self in _shared.viewers:
            _shared.leave(self)
