"""Importing this registers the Gymnasium environments. See docs/training.md."""

from game.envs import PolicyController

__all__ = ["PolicyController"]
