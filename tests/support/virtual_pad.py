"""A device that SDL takes for real, made through the very SDL library that pygame has loaded."""

import ctypes
import re
from pathlib import Path

import pygame
import pytest

GAMEPAD, WHEEL = 1, 2
A, B, X, Y, BACK, START, L3, RB, DPAD_DOWN, DPAD_RIGHT = 0, 1, 2, 3, 4, 6, 7, 10, 12, 14
STICK_X, LEFT_TRIGGER, RIGHT_TRIGGER = 0, 4, 5


def _sdl():
    maps, folder = Path("/proc/self/maps"), Path(pygame.__file__).parent
    found = re.findall(r"/\S*libSDL2-2\S*", maps.read_text()) if maps.exists() else []
    found += [*folder.glob("SDL2.dll"), *folder.glob(".dylibs/libSDL2-2*")]
    if not found:
        pytest.skip("cannot find the SDL library that pygame uses, so there is no virtual gamepad")
    sdl = ctypes.CDLL(str(found[0]))
    sdl.SDL_JoystickOpen.restype = ctypes.c_void_p
    sdl.SDL_JoystickInstanceID.argtypes = [ctypes.c_void_p]
    sdl.SDL_JoystickSetVirtualAxis.argtypes = [ctypes.c_void_p, ctypes.c_int, ctypes.c_int16]
    sdl.SDL_JoystickSetVirtualButton.argtypes = [ctypes.c_void_p, ctypes.c_int, ctypes.c_uint8]
    return sdl


class VirtualPad:
    def __init__(self, kind=GAMEPAD, axes=6, buttons=15):
        self._sdl = _sdl()
        self._handle = self._sdl.SDL_JoystickOpen(self._sdl.SDL_JoystickAttachVirtual(kind, axes, buttons, 0))
        self.instance = self._sdl.SDL_JoystickInstanceID(self._handle)

    def axis(self, number, level):
        self._sdl.SDL_JoystickSetVirtualAxis(self._handle, number, max(round(32768 * level - (level > 0)), -32768))

    def button(self, number, down):
        self._sdl.SDL_JoystickSetVirtualButton(self._handle, number, down)

    def unplug(self):
        for index in range(self._sdl.SDL_NumJoysticks()):
            if self._sdl.SDL_JoystickGetDeviceInstanceID(index) == self.instance:
                self._sdl.SDL_JoystickDetachVirtual(index)
                return
