"""The sounds. With no audio device they are silently left out."""

import numpy as np
import pygame

from game.places import ASSETS
from game.ui.quiet import stderr_muted

_VOLUMES = {"count": 0.3, "go": 0.3, "warning": 0.3, "merged": 0.3, "contact": 0.7}
_PITCH_STEP = 1.0  # [m/s] between the engine's notes


class Sound:
    def __init__(self, *, muted: bool) -> None:
        self.muted = muted
        self._sounds: dict[str, pygame.mixer.Sound] | None = None  # None until the first is wanted
        self._notes: dict[int, pygame.mixer.Sound] = {}
        self._note: int | None = None
        self._voice = 0

    def _loaded(self) -> dict[str, pygame.mixer.Sound]:
        if self._sounds is None:
            try:
                with stderr_muted():
                    pygame.mixer.init(22050, -16, 1, 512, allowedchanges=0)
                pygame.mixer.set_reserved(2)
                self._sounds = {name: pygame.mixer.Sound(ASSETS / f"{name}.wav") for name in (*_VOLUMES, "engine")}
            except (pygame.error, NotImplementedError, OSError):
                self._sounds = {}
        return self._sounds

    def play(self, name: str) -> None:
        if not self.muted and (sound := self._loaded().get(name)):
            sound.set_volume(_VOLUMES[name])
            sound.play()

    def engine(self, speed: float | None, throttle: float = 0.0) -> None:
        """Let the engine's pitch follow a speed [m/s], or stop it with None."""
        note = None if speed is None or self.muted or not self._loaded() else round(speed / _PITCH_STEP)
        if note != self._note:
            if self._note is not None:
                pygame.mixer.Channel(self._voice).fadeout(80)
            self._note, self._voice = note, 1 - self._voice
            if note is not None:
                pygame.mixer.Channel(self._voice).play(self._pitched(note), loops=-1, fade_ms=80)
        if note is not None:
            self._pitched(note).set_volume(0.1 + 0.12 * throttle)

    def _pitched(self, note: int) -> pygame.mixer.Sound:
        if note not in self._notes:
            loop = np.frombuffer(self._loaded()["engine"].get_raw(), np.int16)
            length = round(len(loop) / (0.6 + note * _PITCH_STEP / 28.0))
            samples = np.interp(np.linspace(0, len(loop) - 1, length), np.arange(len(loop)), loop)
            self._notes[note] = pygame.mixer.Sound(buffer=samples.astype(np.int16).tobytes())
        return self._notes[note]
