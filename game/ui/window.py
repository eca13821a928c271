"""Opens the window, or says why it cannot be opened."""

import os
import warnings

import pygame

from game.errors import InputError
from game.places import ASSETS
from game.ui.canvas import HEIGHT, WIDTH, Canvas
from game.ui.quiet import stderr_muted


class NoDisplayError(InputError):
    pass


def connect() -> None:
    """Start SDL's video. With no display it may pick a driver that shows nothing, which nobody asked for."""
    asked = os.environ.get("SDL_VIDEODRIVER")
    try:
        with stderr_muted():
            pygame.display.init()
    except pygame.error as error:
        raise NoDisplayError(f"there is no display to open a window on ({error})") from None
    if not asked and pygame.display.get_driver() in ("offscreen", "dummy", "evdev"):
        pygame.display.quit()
        raise NoDisplayError("there is no display to open a window on")


def _scale_on(desktop: tuple[int, int]) -> float:
    width, height = desktop
    return min(max(1.0, 0.5 * width / WIDTH), width / WIDTH, height / HEIGHT)


class Window:
    def __init__(self, *, full_screen: bool) -> None:
        connect()
        if pygame.display.get_driver() == "x11":
            # SDL would copy each frame through OpenGL, which with no graphics card takes longer than drawing it.
            os.environ.setdefault("SDL_FRAMEBUFFER_ACCELERATION", "0")
        pygame.display.set_caption("safemerge")
        pygame.display.set_icon(pygame.image.load(ASSETS / "icon.png"))
        # Larger on a dense screen, and small enough for any monitor. Drivers that show nothing invent a desktop.
        real = pygame.display.get_driver() not in ("offscreen", "dummy")
        scale = min(map(_scale_on, pygame.display.get_desktop_sizes())) if real else 1.0
        self._windowed = round(WIDTH * scale), round(HEIGHT * scale)
        self._canvas: Canvas | None = None
        self.set_full_screen(full_screen)

    def set_full_screen(self, wanted: bool) -> None:
        self._canvas = None
        was_full = pygame.display.get_surface() is not None and pygame.display.is_fullscreen()
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Requested window")  # pygame-ce's, if the system picks another size
            if wanted:
                # No size means that of the desktop which the window is on. Any other would change the video mode.
                pygame.display.set_mode((0, 0), pygame.FULLSCREEN)
            else:
                pygame.display.set_mode(self._windowed, pygame.RESIZABLE)
                if was_full:  # The window manager has just put back the desktop's size, which pygame set on the way in.
                    pygame.event.pump()
                    pygame.display.set_mode(self._windowed, pygame.RESIZABLE)
        pygame.key.stop_text_input()  # So that no input method or accent menu takes the driving keys.

    @property
    def canvas(self) -> Canvas:
        return self._canvas or self.fresh_canvas()

    def fresh_canvas(self) -> Canvas:
        """Return a blank canvas. Any pump of the events may replace the window's memory, so never keep one."""
        surface = pygame.display.get_surface()
        assert surface is not None
        self._canvas = Canvas(surface)
        return self._canvas
