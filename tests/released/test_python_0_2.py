"""A program written against what release 0.2.0 added to the manual keeps working. Only public names are used here."""

import runpy
from math import nan

import gymnasium
import numpy as np
import pytest
from released import MANUAL_2, SUMMARY_2, lines_of

import controllers
import game
import game.envs
from controllers import Body, Guard, Scene, VehicleState

BRIEF = {"manoeuvre.time_limit": 0.3}
ME = Body(x=0, y=0, theta=0, v=30, length=4.5, width=1.8)


def test_every_public_name_is_there():
    assert {"Body", "Guard"} <= {*controllers.__all__}
    assert "PolicyController" in game.envs.__all__
    assert Body(1, 2, 0.1, 20, 4.5, 1.8, "T1") == Body(x=1, y=2, theta=0.1, v=20, length=4.5, width=1.8, name="T1")


def test_the_manuals_guard_brakes():
    assert runpy.run_path(MANUAL_2 / "guard_use.py")["accel"] < 0


def test_the_guards_calls():
    limits = {"vehicle.wheelbase": 2.5, "cav.min_accel": -5, "cav.max_accel": 5, "cav.max_steer": 0.5}
    guard = Guard(game.load_settings(overrides=limits).for_controller())
    assert guard.filter(ME, [], (0.5, 0.0)) == (0.5, 0.0)
    assert guard.filter(ME, [], (nan, nan)) == (-5, 0)
    assert guard.filter(ME, [(nan, 0, 0, 0, 4.5, 1.8)], (0.5, 0.0))[0] == -5
    closure = Body(70, 0, 0, 0, 100, 4, "barrier")
    allowed = guard.limits(me=ME, others=[closure], wish=(1.0, 0.0), edges=(-2, 10), hold=0.1)
    assert allowed.accel[0] <= allowed.accel[1] < 0
    assert allowed.steer[0] <= 0 <= allowed.steer[1]
    assert (allowed.holds((1.0, 0.0)), allowed.holds(allowed.clip((1.0, 0.0)))) == (False, True)
    assert allowed.reason((1.0, 0.0)) == ("ahead", "barrier")
    assert guard.reach > 30**2 / (2 * 5)
    for wrong in ({"hold": 0}, {"edges": (6, -2)}):
        with pytest.raises(ValueError, match=r"hold|edges"):
            guard.filter(ME, [], (0.0, 0.0), **wrong)


def test_a_controller_sees_the_traffic_and_the_road_in_its_own_frame():
    seen = []

    class Looking:
        def __init__(self, settings):
            assert settings.guard.hold > 0

        def control(self, scene):
            seen.append(scene)
            return (0.0, 0.0), (0.0, 0.0)

    settings = game.load_settings(overrides=BRIEF, scenario=MANUAL_2 / "closing-lane.yaml")
    result = game.simulate("idm", Looking, settings=settings, seed=np.int64(1))
    assert [key for key in SUMMARY_2 if not hasattr(result, key)] == []
    scene = seen[0]
    road, own = scene.road, scene.road.lane_at(0)
    assert (scene.absent, scene.merger.y, scene.slow.x - scene.merger.x >= 2000) == (("partner", "slow"), 0, True)
    assert (road.lanes, road.lane_width, road.edges, road.centre(own)) == (3, 4, (-2, 10), 0)
    assert (road.lane_end(own, 0), road.lane_end(own + 1, 0)) == (250, None)
    assert (4, 0, 20, 12, 2.5, "T1") in [body[1:] for body in scene.others.near(70, 20)]
    assert len(list(scene.others)) > 2
    again = Scene(*scene, others=scene.others, road=road, absent=scene.absent)
    assert (len([*again]), again.road, again.absent) == (6, road, scene.absent)
    assert isinstance(again.merger, VehicleState)


def test_simulate_needs_no_driver_without_h_and_reads_a_drive_as_told(tmp_path):
    assert game.simulate(settings=game.load_settings(overrides=BRIEF, scenario="random-urban")).reading is None
    (tmp_path / "cycle.txt").write_text("".join(f"{t} {45 + t}\n" for t in range(9)))
    read_as = {"columns": {"t": 1, "v": 2}, "units": {"v": "mph"}, "start": 2}
    game.simulate(tmp_path / "cycle.txt", settings=game.load_settings(overrides=BRIEF), read_as=read_as, out=tmp_path)
    assert game.load_log(next(tmp_path.glob("*.jsonl")))["v_H"][0] == pytest.approx(47 * 0.44704)


def test_the_manuals_environment_runs_to_a_result():
    assert isinstance(runpy.run_path(MANUAL_2 / "environment_use.py")["info"]["result"], game.Result)


@pytest.mark.parametrize(
    ("name", "arguments", "parts"),
    [
        ("Merge-v0", {"driver": "steady"}, {"progress", "merge", "crash", "speed", "effort"}),
        ("Human-v0", {"controller": "idm", "guardian": True}, {"hold_up", "crash", "speed", "effort"}),
    ],
)
def test_an_environment_has_its_arguments_and_its_info(tmp_path, name, arguments, parts):
    shared = {"scenario": "paper", "guard": True, "config": "paper", "overrides": BRIEF, "out": tmp_path}
    env = gymnasium.make(f"game.envs:safemerge/{name}", render_mode="rgb_array", **shared, **arguments)
    observation, _ = env.reset(seed=4)
    assert (observation.shape, observation.dtype, env.action_space.shape) == ((72,), np.float32, (2,))
    assert observation[8:].reshape(8, 8)[:, 0].tolist() == [1] * 3 + [0] * 5
    assert env.render().shape == (720, 1280, 3)
    truncated = False
    while not truncated:
        _, reward, terminated, truncated, info = env.step([0.2, 0.0])
        assert (terminated, set(info["rewards"]), "guarded" in info) == (False, parts, True)
        assert reward == pytest.approx(sum(info["rewards"].values()))
    env.close()
    assert (info["result"].outcome, lines_of(info["log"])[0]["seed"]) == ("aborted", 4)


def test_vector_environments():
    envs = gymnasium.make_vec("safemerge/Merge-v0", 2, "sync", guard=True)
    assert envs.reset(seed=0)[0].shape == (2, 72)
    envs.close()
