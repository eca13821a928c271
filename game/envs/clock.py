"""The rhythm in which an agent drives, in training and as a plug-in alike."""

from math import floor, isfinite
from typing import Any

from controllers.scene import Scene
from controllers.vehicle import clip
from game.drivers.steering import HANDS_OFF, DeviceInput
from game.errors import InputError, shown

PERIOD = 0.1  # [s] between actions
BEAT = PERIOD / 2  # [s] from a look to its action taking effect. No tick is longer, so a round can pause in between.


def _is_pair(value: Any) -> bool:
    return len(value) == 2 if isinstance(value, list | tuple) else getattr(value, "shape", None) in ((2,), (1, 2))


def device_input(action: Any) -> DeviceInput:
    """Return (pedal, steering) as a player's input. Each is clipped to ±1.

    It may come as Stable-Baselines3's predict gives it: as (action, state), and as a batch of one.
    """
    try:
        pair = action[0] if isinstance(action, tuple) and len(action) == 2 and _is_pair(action[0]) else action
        pedal, steering = map(float, pair[0] if getattr(pair, "shape", None) == (1, 2) else pair)
    except (TypeError, ValueError):
        pedal = steering = float("nan")
    if not (isfinite(pedal) and isfinite(steering)):
        raise InputError(f"action: expected two finite numbers, pedal and steering, found {shown(action)}")
    return DeviceInput(clip(pedal, 0.0, 1.0), clip(-pedal, 0.0, 1.0), clip(steering, -1.0, 1.0))


class AgentClock:
    """The agent looks on every other beat, and what it then chooses holds from the next beat on."""

    scene: Scene  # the last that it was shown on a beat

    def __init__(self) -> None:
        self.beat = -1
        self.looks = 0
        self.chosen = self.held = HANDS_OFF

    def show(self, scene: Scene) -> bool:
        """Tell whether a new beat has begun."""
        beat = floor(scene.t / BEAT + 1e-6)
        if beat == self.beat:
            return False
        self.beat, self.scene = beat, scene
        if beat % 2:
            self.held = self.chosen
        else:
            self.looks += 1
        return True
