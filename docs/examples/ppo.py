"""Trains PPO on Merge-v0 under the guard, with Stable-Baselines3, and tries it as a plug-in on unseen seeds."""

from collections import Counter
from functools import partial

import gymnasium
import torch
from stable_baselines3 import PPO
from stable_baselines3.common.vec_env import DummyVecEnv, VecMonitor

import safemerge
from safemerge.envs import PolicyController

DRIVERS = ("aggressive", "hesitant", "conservative")
STEPS = 60_000
FAST = {"simulation.tick": 0.05}
UNSEEN = range(1_000_000, 1_000_060)
MODEL = "ppo.zip"


class Trained(PolicyController):
    """The plug-in: `--controller ppo.py:Trained --guard`."""

    def __init__(self, settings):
        super().__init__(settings, PPO.load(MODEL, device="cpu"))


def outcomes(model, guard):
    """Count how the rounds end on seeds that training did not use."""
    settings = safemerge.load_settings(overrides=FAST | {"guard.enabled": guard}, scenario="random")
    controller, counts = partial(PolicyController, policy=model), Counter()
    for seed in UNSEEN:
        result = safemerge.simulate(DRIVERS[seed % 3], controller, settings=settings, seed=seed)
        counts[f"crash ({result.contact.blame})" if result.contact else "merged" if result.t_f else "no merge"] += 1
    return dict(counts)


if __name__ == "__main__":
    torch.set_num_threads(1)  # A network this small is slower on more.
    make = partial(gymnasium.make, "safemerge/Merge-v0", scenario="random", guard=True, overrides=FAST)
    envs = VecMonitor(DummyVecEnv([partial(make, driver=driver) for driver in DRIVERS]))
    model = PPO("MlpPolicy", envs, n_steps=512, batch_size=256, policy_kwargs={"log_std_init": -1}, seed=0)
    print("untrained, with the guard:", outcomes(model, guard=True))
    model.learn(STEPS).save(MODEL)
    print("trained, with the guard:", outcomes(model, guard=True))
    print("trained, without it:", outcomes(model, guard=False))
