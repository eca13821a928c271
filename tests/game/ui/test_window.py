from unittest.mock import Mock

import pygame

from game.ui.window import Window


def test_full_screen_leaves_the_size_to_the_desktop_and_the_window_fits_every_monitor(player, monkeypatch):
    """pygame changes the video mode for any size but (0, 0) or that of the monitor which the window is on."""
    monkeypatch.setattr(pygame.display, "get_driver", lambda: "windows")
    monkeypatch.setattr(pygame.display, "get_desktop_sizes", lambda: [(3840, 2160), (1024, 768)])
    monkeypatch.setattr(pygame.display, "set_mode", set_mode := Mock())
    Window(full_screen=True).set_full_screen(False)
    asked = [call.args for call in set_mode.call_args_list]
    assert asked == [((0, 0), pygame.FULLSCREEN), ((1024, 576), pygame.RESIZABLE)]
