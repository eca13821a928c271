"""The guard: the rooms that a car needs, and the limits on its controls that keep them. See docs/guard.md."""

REVISION = 3  # It goes up whenever the guard would allow other controls. Logs record it.
