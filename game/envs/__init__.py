"""Gymnasium environments, registered on import, and the way from a trained policy to a plug-in.

docs/training.md describes them. The names in __all__ are public and stable.
"""

from importlib.util import find_spec

from game.envs.policy import PolicyController

__all__ = ["PolicyController"]

# A trained policy drives as a plug-in without Gymnasium.
if find_spec("gymnasium"):
    from gymnasium import register

    register("safemerge/Merge-v0", "game.envs.merge:MergeEnv")
    register("safemerge/Human-v0", "game.envs.human:HumanEnv")
