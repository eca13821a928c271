"""The Gymnasium environments, and a policy as a plug-in."""

import subprocess
import sys

import numpy as np
import pytest

from game import InputError, load_settings, simulate
from game.envs import PolicyController
from game.records.reader import read_log

gymnasium = pytest.importorskip("gymnasium")

MERGE, HUMAN = "game.envs:safemerge/Merge-v0", "game.envs:safemerge/Human-v0"
QUICK = {"simulation.tick": 0.05}
MIRRORED = QUICK | {
    "scenario.lanes": 3,
    "scenario.merger": {"lane": 2},
    "scenario.density": 8,
    "sensing.noise": 0.1,
    "manoeuvre.time_limit": 3,
}


def merging(observation):
    return [0.3 * observation[3] - observation[9], 4 * observation[0]]


def drive(env, policy, seed=0):
    observations, steps = [env.reset(seed=seed)[0]], []
    while not (steps and any(steps[-1][2:4])):
        steps.append(env.step(policy(observations[-1])))
        observations.append(steps[-1][0])
    return observations, steps


@pytest.mark.parametrize(("name", "options"), [(MERGE, {"guard": True, "scenario": "on-ramp"}), (HUMAN, {})])
def test_passes_gymnasiums_checks(name, options):
    from gymnasium.utils.env_checker import check_env

    check_env(gymnasium.make(name, **options).unwrapped)


@pytest.mark.parametrize("mode", ["sync", "async"])
def test_runs_in_a_vector_and_begins_again_by_itself(mode):
    envs = gymnasium.make_vec("safemerge/Merge-v0", 2, mode, overrides=QUICK | {"manoeuvre.time_limit": 0.3})
    first, _ = envs.reset(seed=0)
    steps = [envs.step(np.zeros((2, 2), np.float32)) for _ in range(5)]
    envs.close()
    assert not np.array_equal(*first)
    assert [bool(step[3].all()) for step in steps] == [False, False, True, False, False]
    assert [result.outcome for result in steps[2][4]["result"]] == ["aborted", "aborted"]


def test_the_observation_holds_the_nearest_cars_and_the_lanes_end():
    env = gymnasium.make(MERGE, scenario="paper", overrides={"scenario.closed": [{"lane": 0, "from": 172.25}]})
    observation, _ = env.reset(seed=0)
    assert observation[:8] == pytest.approx([1, 0, 2.5, 0.5, 0, 0, 0.5, 1])
    rows = observation[8:].reshape(8, 8)
    assert rows[0] == pytest.approx([1, -0.2, 1, 0.3, 0, 0.45, 0.45, 1])  # H
    assert list(rows[:, 0]) == [1, 1, 1, 0, 0, 0, 0, 0]


def test_a_merge_and_a_crash_terminate_and_the_clock_truncates():
    def ending(policy, **options):
        _, steps = drive(gymnasium.make(MERGE, overrides=QUICK, driver="steady", **options), policy)
        assert all(reward == sum(info["rewards"].values()) for _, reward, _, _, info in steps)
        *_, terminated, truncated, info = steps[-1]
        guarded = any(step[4]["guarded"] for step in steps)
        return (
            info["result"].outcome,
            terminated,
            truncated,
            info["rewards"]["merge"],
            info["rewards"]["crash"],
            guarded,
        )

    assert ending(lambda _: (1, 0), scenario="paper") == ("collision", True, False, 0, -5, False)
    assert ending(lambda _: (1, 0), scenario="paper", guard=True) == ("aborted", False, True, 0, 0, True)
    patient = ending(lambda seen: (-0.3 * (seen[2] > 1.8), 4 * seen[0]), scenario="paper", guard=True)
    assert patient[:5] == ("behind", True, False, 2, 0)


@pytest.mark.parametrize("overrides", [{"manoeuvre.time_limit": 3}, MIRRORED])
def test_a_plug_in_sees_and_does_just_what_the_agent_did(overrides):
    observations, steps = drive(gymnasium.make(MERGE, scenario="paper", guard=True, overrides=overrides), merging, 3)
    seen = []

    class Plugged(PolicyController):
        def __init__(self, settings):
            super().__init__(settings, lambda observation: seen.append(observation) or merging(observation))

    settings = load_settings(scenario="paper", overrides=overrides | {"guard.enabled": True})
    assert simulate("hesitant", Plugged, settings=settings, seed=3) == steps[-1][4]["result"]
    assert len(seen) >= 30
    assert np.array_equal(seen[: len(steps)], observations[:-1])
    assert observations[-1][0] < observations[0][0] - 0.01  # Steering left is towards the target on either side.


class Model:
    """It answers as Stable-Baselines3's do, and its state counts the questions."""

    def predict(self, observation, state=None, episode_start=None, deterministic=False):
        self.asked = (state, episode_start, deterministic)
        return np.array(merging(observation)), (state or 0) + 1


class Network(Model):
    def __call__(self, tensor):
        raise TypeError


def test_a_model_or_its_predict_drives_as_the_plain_function_does():
    def driven(policy):
        settings = load_settings(overrides=QUICK | {"manoeuvre.time_limit": 1})
        return simulate("hesitant", lambda seen: PolicyController(seen, policy), settings=settings)

    def plain(observation):
        return np.array(merging(observation))

    model = Model()
    for policy in (model, Network(), Model().predict, lambda seen: (plain(seen)[None], None)):
        assert driven(policy) == driven(plain) != driven(lambda _: (0, 0))
    assert model.asked == (9, [False], True)
    with pytest.raises(InputError, match="a model with predict"):
        PolicyController(load_settings().for_controller(), "model.zip")


def test_an_agent_in_h_leaves_a_log_that_verifies_and_can_have_the_guardian(tmp_path, cli):
    def ramming(seen):
        return np.clip([8 * seen[9] + 3 * seen[11], -1], -1, 1)

    options = {"scenario": "paper", "controller": "time-driven", "overrides": QUICK | {"manoeuvre.time_limit": 5}}
    options["overrides"] |= {"scenario.human.x": 18, "scenario.human.v": 25, "scenario.partner": "absent"}
    env = gymnasium.make(HUMAN, out=tmp_path / "logs", **options)
    info = drive(env, ramming)[1][-1][4]
    env.reset()
    env.close()
    assert list((tmp_path / "logs").iterdir()) == [info["log"]]
    assert read_log(info["log"]).header.driver == "agent"
    assert cli("verify", info["log"]).status == 0
    assert any(step[4]["guarded"] for step in drive(gymnasium.make(HUMAN, guardian=True, **options), ramming)[1])


@pytest.mark.parametrize(("name", "options"), [(MERGE, {}), (HUMAN, {"controller": "idm"})])
def test_the_clock_truncates_an_endless_scenario(name, options):
    env = gymnasium.make(name, scenario="highway", overrides=QUICK | {"manoeuvre.time_limit": 1}, **options)
    _, steps = drive(env, lambda _: (0, 0))
    assert (len(steps), *steps[-1][2:4]) == (10, False, True)
    assert (steps[-1][4]["result"].distance is None) == (name == MERGE)


@pytest.mark.parametrize("scenario", ["paper", "parked-car"])
def test_the_picture_follows_the_round(scenario):
    env = gymnasium.make(MERGE, scenario=scenario, render_mode="rgb_array")
    env.reset(seed=0)
    before = env.render()
    env.step((1, 1))
    assert (before.shape, before.dtype) == ((720, 1280, 3), np.uint8)
    assert len(np.unique(before[::4, ::4])) > 50
    assert (env.render() != before).mean() > 0.001


def test_bad_input_is_named():
    with pytest.raises(InputError, match="did you mean 'on-ramp'"):
        gymnasium.make(MERGE, scenario="onramp")
    with pytest.raises(InputError, match="has no H"):
        gymnasium.make(HUMAN, overrides={"scenario.human": "absent"})
    env = gymnasium.make(MERGE, overrides={"manoeuvre.time_limit": 0.1}).unwrapped
    env.reset(seed=0)
    for action in ([np.nan, 0], 1.0, [0, 0, 0], None):
        with pytest.raises(InputError, match="two finite numbers"):
            env.step(action)
    assert env.step((0, 0))[3]
    with pytest.raises(gymnasium.error.ResetNeeded):
        env.step((0, 0))


def test_training_never_loads_pygame():
    code = f"import sys, gymnasium; env = gymnasium.make({MERGE!r}); env.reset(); env.step((0, 0)); env.close(); "
    subprocess.run([sys.executable, "-c", code + "sys.exit('pygame' in sys.modules)"], check=True)


def test_without_gymnasium_a_policy_still_drives_and_an_environment_names_the_extra():
    code = "import sys; sys.modules['gymnasium'] = None; from game.envs import PolicyController; import game.envs.merge"
    done = subprocess.run([sys.executable, "-c", code], check=False, capture_output=True, text=True)
    assert 'pip install ".[gym]"' in done.stderr.splitlines()[-1]
