"""Draws a drive, the same way for play, replay and video."""
