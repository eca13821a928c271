"""Rounds in recorded traffic, and the two random tests."""

import json
from dataclasses import replace

import numpy as np
import pytest

import game
from controllers.bodies import Body
from game.drivers.recordings.hints import Hints
from game.drivers.recordings.playback import excerpt
from game.drivers.recordings.traffic import read_traffic
from game.lab.recorded.casting import cast_for, with_player
from game.lab.recorded.comparison import figures
from game.lab.recorded.staging import stage
from game.records.drivers import find_driver
from game.records.reader import read_log
from game.records.rounds import Round, RoundSpec, Takeover
from game.sim import start
from game.sim.catalog import find_controller

QUICK = ("--controller", "idm", "--set", "manoeuvre.run_on=0.2", "--set", "simulation.tick=0.05")


def scene(path, *, lanes=2, width=3.5, old=0, new=1, v=10.0, x=0.0, size=(5.2, 2.0), more=()):
    """Car 1 moves over from 2 s to 6 s. Each lane has a car far ahead. more holds (id, lead, lane, speed)."""
    rows = ["t,id,x,y,v,lane,length,width"]
    steady = [(f"far{lane}", 120, lane, v) for lane in range(lanes)] + list(more)
    for t in np.arange(81) / 10:
        lane = old + (new - old) * min(max((t - 2) / 4, 0), 1)
        rows.append(f"{t},1,{x + v * t},{lane * width + 7},{v},{round(lane)},{size[0]},{size[1]}")
        rows += [f"{t},{id},{x + lead + u * t},{own * width + 7},{u},{own},4.5,1.8" for id, lead, own, u in steady]
    path.write_text("\n".join(rows))
    return path


def spec():
    settings = game.load_settings(overrides={"simulation.tick": 0.05, "manoeuvre.run_on": 0.5})
    return RoundSpec(settings, 0, find_controller("idm"))


def test_c_takes_the_drivers_place_and_the_log_needs_no_file(cli, tmp_path):
    file = scene(tmp_path / "road.csv", more=[("C", -40, 1, 12.0), ("barrier", 40, 0, 10.0), ("gone", 900, 0, 10.0)])
    row = json.loads(cli("simulate", "--traffic", file, "--json", "--out", tmp_path, *QUICK).out)
    file.unlink()
    log = read_log(next(tmp_path.glob("*.jsonl")))
    first, begins = log.frames[0], row["start"]
    assert (row["car"], row["merged"], log.settings.vehicle.length) == ("1", True, 5.2)
    assert first.merger == pytest.approx((10 * begins, 0, 0, 10), abs=0.01)
    assert {car.name for car in first.traffic.cars} == {"TC", "Tbarrier", "Tfar0", "Tfar1"}
    assert first.traffic.named("TC")[:2] == pytest.approx((-40 + 12 * begins, 3.5), abs=0.01)
    assert row["real"]["time"] == pytest.approx(5.7 - begins)
    assert row["real"]["closest_gap"] == pytest.approx(40 - 2 * 5.9 - 4.85, abs=0.01)
    assert cli("verify", log.path).out.endswith("largest difference 0\n")
    again = Round(RoundSpec(log.settings, 0, find_controller("idm"), takeover=Takeover(log, 10)))
    assert again.run().t_f == row["t_f"]


def test_c_has_not_merged_if_the_recording_ends_first(cli, tmp_path):
    wall = [(f"w{lead}", lead, 1, 10.0) for lead in range(-90, 91, 6)]
    done = cli("simulate", "--traffic", scene(tmp_path / "road.csv", more=wall), *QUICK)
    assert "aborted" in done.out
    assert "C merged in 0 of 1 " in done.out


@pytest.mark.parametrize(
    "road",
    [
        {"lanes": 8, "old": 7, "new": 6},
        {"lanes": 8, "old": 1, "new": 0, "width": 2.5},
        {"v": 48.0, "x": 4e6},
        {"v": 1.0, "size": (18.0, 2.6)},
        {"more": [("tight", 5.5, 0, 10.0)]},
    ],
)
def test_odd_roads_and_cars_run_and_verify(cli, tmp_path, road):
    done = cli("simulate", "--traffic", scene(tmp_path / "road.csv", **road), "--json", "--out", tmp_path, *QUICK)
    row = json.loads(done.out)
    assert row["real"]["time"] == pytest.approx(5.65 - row["start"], abs=0.11)
    assert cli("verify", row["log"]).status == 0


@pytest.mark.parametrize(("old", "earlier"), [(1, 7.0), (0, 0.0)], ids=["another lane", "a ramp"])
def test_a_cast_waits_until_the_car_is_in_its_old_lane(tmp_path, old, earlier):
    change = read_traffic(scene(tmp_path / "road.csv", lanes=3, old=old, new=old + 1)).lane_changes[0]
    y = np.where(change.track.t < 1, earlier, change.track.y)
    cast = cast_for(change._replace(track=replace(change.track, y=y)))
    assert cast.start == 1.0
    assert stage(spec(), "road", cast).spec.settings.scenario.merger.y == pytest.approx(3.5 * old, abs=0.01)


def test_smoothing_calms_the_speed_and_leaves_the_places(tmp_path):
    track = read_traffic(scene(tmp_path / "road.csv")).lane_changes[0].track
    calm = excerpt(replace(track, v=track.v + np.resize([0.5, -0.5], 81)), 0.0, 8.0)
    assert np.abs(calm.v[2:-2] - 10).max() == pytest.approx(0.1)
    assert (calm.x == track.x).all()
    assert (calm.y == track.y).all()


def test_figures_follow_their_definitions():
    def sample(t, y, gap):
        return t, Body(0, y, 0, 10, 4, 2), [Body(-4 - gap, 4, 0, 14, 4, 2)]

    samples = [sample(0, 0, 1), sample(1, 2.5, 8), sample(2, 3.8, 4), sample(9, 4, 0.5)]
    assert figures(samples, game.load_settings()) == (2, 4, 2)


def test_a_corner_that_touches_a_neighbour_leaves_no_gap():
    others = [Body(0, 2.2, 0, 10, 4, 2), Body(30, 0, 0, 10, 4, 2)]
    gaps = [figures([(0, Body(0, 0, turn, 10, 4, 2), others)], game.load_settings()).closest_gap for turn in (0, 0.2)]
    assert gaps == [26, 0]


@pytest.mark.parametrize(("player", "merger"), [("behind", "1"), ("far0", "far1")])
def test_the_player_meets_a_real_lane_changer_or_else_a_neighbour(cli, tmp_path, player, merger):
    recording = read_traffic(scene(tmp_path / "road.csv", more=[("behind", -30, 1, 10.0)]), Hints(car=player))
    staged, cast = with_player(replace(spec(), driver=find_driver("steady"), out=tmp_path), "road", *recording.car)
    running = Round(staged)
    running.run()
    assert cast.merger.id == merger
    assert running.frames[0].human.x == pytest.approx(recording.car[1].x[0] + 10 * cast.start)
    assert not {f"T{player}", f"T{merger}"} & {car.name for car in running.frames[0].traffic.cars}
    assert cli("verify", running.path).status == 0


def test_the_bundled_scene_runs_by_its_name(cli):
    assert "of 1 real lane changes" in cli("simulate", "--traffic", "synthetic", "--car", "6", *QUICK).out


def test_flags_that_do_not_fit_are_refused(cli):
    cli("simulate", "--traffic", "synthetic", "--scenario", "jam").refused("--scenario")
    cli("simulate", "--traffic", "synthetic", "--driver", "steady").refused("--driver")
    cli("play", "--traffic", "synthetic").refused("--car")
    cli("study", "--participant", "1", "--driver", "role", "--units", "v=mph").refused("need a recording")


def test_simulate_reads_a_drive_as_it_is_told(tmp_path):
    (file := tmp_path / "drive.csv").write_text("a,b\n0,72\n5,72\n")
    settings = game.load_settings(overrides={"manoeuvre.time_limit": 0.1})
    game.simulate(file, settings=settings, out=tmp_path, read_as={"columns": {"t": 1, "v": 2}, "units": {"v": "km/h"}})
    assert read_log(next(tmp_path.glob("*.jsonl"))).frames[0].human.v == pytest.approx(20)
    with pytest.raises(game.InputError, match="units"):
        game.simulate(file, read_as={"unit": {}})


@pytest.mark.parametrize("name", ["random-highway", "random-urban"])
def test_the_random_tests_keep_their_first_draw(name, monkeypatch):
    settings = game.load_settings(scenario=name)
    monkeypatch.setattr(start, "_ATTEMPTS", 1)
    assert len({start.drawn(settings, seed).scenario.cars for seed in range(30)}) == 30
