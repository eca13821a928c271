"""A scripted player with a person's limits, who drives through the real keyboard's path with no window."""

from typing import NamedTuple

import game.ui  # noqa: F401 (it sets SDL's hints before pygame starts)

# isort: split
import pygame

from game.ui.input.keyboard import Keyboard

REACTION = 0.25  # [s] It acts on what it saw this long ago.
SHORTEST_PRESS = 0.1  # [s]


class Aim(NamedTuple):
    """What the player tries for, from some time on."""

    since: float = 0.0  # [s]
    speed: float | None = None  # [m/s]
    lead: float | None = None  # [m] over the other of C and H, in place of a speed
    y: float | None = None  # [m] None leaves the steering alone
    gap: float | None = None  # [m] kept behind the car ahead, centre to centre
    pace: float | None = None  # [m/s] over that car's speed, in place of a speed


def keys_for(aim, seen, vehicle, car="H"):
    (me, other), keys = (seen.human, seen.merger) if car == "H" else (seen.merger, seen.human), set()
    wanted = me.v if aim.speed is None else aim.speed
    if aim.lead is not None:
        wanted = other.v + 0.8 * (other.x + aim.lead - me.x)
    if aim.pace is not None:
        wanted = other.v + aim.pace
    if aim.gap is not None:
        for body in seen.bodies(vehicle, near=(me.x, 80)):
            if body.x > me.x and abs(body.y - me.y) < 2.5:
                wanted = min(wanted, body.v + 0.7 * (body.x - me.x - aim.gap))
    keys |= {"UP"} if wanted > me.v + 0.5 else {"DOWN"} if wanted < me.v - 1.2 else set()
    if aim.y is not None and abs(aim.y - me.y) > 0.45:
        keys.add("LEFT" if aim.y > me.y else "RIGHT")
    return keys


def inputs(running, aims, car="H"):
    """Yield what the keyboard says before each tick of a round, which the caller steps."""
    settings, keyboard, held = running.settings, Keyboard({}), set()
    late, every = settings.ticks(REACTION), settings.ticks(SHORTEST_PRESS)
    while not running.finished:
        tick = len(running.frames) - 1 - late
        if tick >= 0 and tick % every == 0:
            seen = running.frames[tick]
            aim = next((aim for aim in reversed(aims) if aim.since <= seen.t), Aim())
            keys = keys_for(aim, seen, settings.vehicle, car)
            for key in keys ^ held:
                kind = pygame.KEYDOWN if key in keys else pygame.KEYUP
                keyboard.handle(pygame.event.Event(kind, scancode=getattr(pygame, f"KSCAN_{key}")))
            held = keys
        yield keyboard.read()
