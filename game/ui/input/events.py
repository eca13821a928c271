"""Empties SDL's event queue, and loses nothing to a loose cable."""

import pygame


def waiting_events() -> list[pygame.event.Event]:
    """Return the events so far, with those about unplugged devices last.

    pygame 2.6.1 raises SystemError over a device that went before it was seen, and drops all that it was reading.
    So those events are read apart, and a key's release is never among the dropped.
    """
    events = pygame.event.get(exclude=pygame.JOYDEVICEREMOVED)
    try:
        return events + pygame.event.get(pygame.JOYDEVICEREMOVED, pump=False)
    except SystemError:
        return [*events, pygame.event.Event(pygame.JOYDEVICEREMOVED)]
