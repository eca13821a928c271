"""The guard: the rooms that a car needs, and the limits on its controls that keep them. See docs/guard.md."""
