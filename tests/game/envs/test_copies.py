"""A copy of an environment in mid-round goes on exactly as the original does."""

import pickle
import subprocess
import sys
from copy import deepcopy

import numpy as np
import pytest

from game.places import CONFIGS
from game.records.drivers import BUILT_IN_DRIVERS
from game.sim.catalog import CONTROLLERS

gymnasium = pytest.importorskip("gymnasium")

MERGE, HUMAN = "game.envs:safemerge/Merge-v0", "game.envs:safemerge/Human-v0"
SHORT = {"simulation.tick": 0.05, "manoeuvre.time_limit": 1.0}
BLURRED = SHORT | {"sensing.noise": 0.1, "sensing.delay": 0.1}
SCENARIOS = sorted(path.stem for path in (CONFIGS / "scenarios").glob("*.yaml"))
CASES = [
    *((MERGE, {"driver": driver}) for driver in BUILT_IN_DRIVERS),
    *((MERGE, {"scenario": scenario, "guard": True, "overrides": BLURRED}) for scenario in SCENARIOS),
    *((HUMAN, {"controller": controller}) for controller in CONTROLLERS),
    *(
        (HUMAN, {"controller": each, "scenario": "highway", "guard": True, "guardian": True, "overrides": BLURRED})
        for each in CONTROLLERS
    ),
    *(
        (MERGE, {"render_mode": mode, "overrides": SHORT | {"manoeuvre.time_limit": 0.5}})
        for mode in ("human", "rgb_array")
    ),
]
PLUG_IN = """
class Mine:
    def __init__(self, argument):
        self.calls = 0

    def drive(self, scene):
        self.calls += 1
        return -0.1 * self.calls, 0.0

    def control(self, scene):
        return self.drive(scene), (0.0, 0.0)
"""


def begun(name, **options):
    env = gymnasium.make(name, **{"overrides": SHORT} | options)
    env.reset(seed=1)
    for _ in range(3):
        env.step((0.3, 0.2))
    env.unwrapped.render()
    return env


def the_rest(env):
    """Return all that is seen to the end of the round, and the start of the next."""
    seen, over = [], False
    while not over:
        observation, reward, terminated, truncated, info = env.step((-0.2, 0.5))
        seen.append((observation.tolist(), reward, terminated, truncated, info))
        over = terminated or truncated
    picture = env.unwrapped.render()
    observation, info = env.reset()
    env.close()
    return seen, picture is not None and picture.tobytes(), observation.tolist(), info


@pytest.mark.parametrize(("name", "options"), CASES)
def test_a_copy_goes_on_as_the_original_does(name, options):
    env = begun(name, **options)
    copies = deepcopy(env), pickle.loads(pickle.dumps(env))
    expected = the_rest(env)
    assert [the_rest(each) == expected for each in copies] == [True, True]


def test_a_copy_can_be_made_before_a_round_and_after_it():
    env = gymnasium.make(MERGE, overrides=SHORT)
    assert np.array_equal(deepcopy(env).reset(seed=2)[0], env.reset(seed=2)[0])
    while not env.step((0, 0))[3]:
        pass
    assert np.array_equal(pickle.loads(pickle.dumps(env)).reset()[0], env.reset()[0])


def test_each_copy_leaves_a_whole_log_of_its_own(tmp_path, cli):
    env = begun(HUMAN, out=tmp_path / "logs")
    envs = deepcopy(env), pickle.loads(pickle.dumps(env)), env
    logs = [the_rest(each)[0][-1][4]["log"] for each in envs]
    assert sorted(logs) == sorted((tmp_path / "logs").iterdir())
    assert len({log.read_bytes() for log in logs}) == 1
    assert cli("verify", logs[0]).status == 0


def test_a_round_with_a_users_file_goes_on_in_another_process(tmp_path):
    (tmp_path / "mine.py").write_text(PLUG_IN)
    mine = f"{tmp_path / 'mine.py'}:Mine"
    code = "import pickle, sys; print(pickle.load(sys.stdin.buffer).step((0, 0))[0].tolist())"
    for env in (begun(MERGE, driver=mine), begun(HUMAN, controller=mine)):
        there = subprocess.run([sys.executable, "-c", code], input=pickle.dumps(env), capture_output=True, check=True)
        assert there.stdout.decode().strip() == str(deepcopy(env).step((0, 0))[0].tolist())
