"""Keyboards, pads and wheels."""
