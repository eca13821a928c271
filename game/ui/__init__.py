"""The window, the input devices, the screens, and all pictures of a drive. Only this package uses pygame."""

import os
import warnings

# All of these are read when pygame or SDL starts, so they are set before any module here imports it.
os.environ.setdefault("PYGAME_HIDE_SUPPORT_PROMPT", "1")
os.environ.setdefault("SDL_JOYSTICK_ALLOW_BACKGROUND_EVENTS", "1")
os.environ.setdefault("SDL_VIDEO_X11_WMCLASS", "safemerge")
os.environ.setdefault("SDL_WINDOWS_DPI_AWARENESS", "permonitorv2")  # Real pixels, not a stretched bitmap.
warnings.filterwarnings("ignore", module=r"pygame\.pkgdata")  # It warns about its own use of pkg_resources.
