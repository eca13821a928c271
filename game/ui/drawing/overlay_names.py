"""The overlays that can be switched off. Protocols name them too, so this file does not import pygame."""

from typing import Literal, get_args

Overlay = Literal["ellipses", "margin", "barriers", "events", "status", "plan", "warning", "notices"]

OVERLAYS: tuple[Overlay, ...] = get_args(Overlay)

# What Tab steps through. None of them hides a negative barrier or an infeasible QP.
PRESETS: dict[str, frozenset[str]] = {
    "road": frozenset(("ellipses", "margin", "plan", "warning", "notices")),
    "all": frozenset(OVERLAYS),  # the lab
    "none": frozenset(("notices",)),
}
