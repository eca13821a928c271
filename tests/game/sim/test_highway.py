import json
from dataclasses import replace
from itertools import pairwise

import msgspec
import pytest

from controllers.vehicle import Control, VehicleState
from game.drivers.steering import DeviceInput
from game.play import highway_road
from game.play.episodes import default_controller, episode_for
from game.play.highway_score import Score
from game.records.drivers import find_driver
from game.records.listing import read_entry
from game.records.reader import read_log
from game.records.rounds import ROLES, Round, RoundSpec, Takeover
from game.records.verify import verify
from game.settings.loading import load_settings
from game.sim import catalog
from game.sim.catalog import find_controller
from game.sim.frame import Handover

IDM = find_controller("idm")


def highway(seconds, **more):
    """A long tick keeps these runs quick."""
    overrides = {"manoeuvre.time_limit": seconds, "simulation.tick": 0.05, **more}
    return load_settings(overrides=overrides, scenario="highway")


def driven(settings, controller=IDM, driver="steady", seed=2, **spec):
    running = Round(RoundSpec(settings, seed, controller, find_driver(driver), **spec))
    running.run()
    return running


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    return driven(highway(35), driver="conservative", role="conservative", out=tmp_path_factory.mktemp("highway"))


@pytest.fixture(scope="module")
def log(run):
    return read_log(run.path)


def test_one_merge_follows_another(log):
    starts = [(before, frame) for before, frame in pairwise(log.frames) if frame.handover]
    result, last = log.result, log.frames[-1]
    assert len(starts) >= 2
    assert (result.outcome, result.duration, result.merges_tried) == ("finished", 35.0, len(starts) + 1)
    assert result.merges == len({frame.t_f for frame in log.frames} - {None})
    assert result.distance == pytest.approx(last.human.x, abs=0.1)
    assert result.min_b["CH"] <= min(frame.barriers.merger_human for frame in log.frames)
    for before, frame in starts:
        assert frame.t_f is None
        assert frame.merger.x > frame.human.x
        assert abs(frame.target - frame.merger.y) == pytest.approx(4.0, abs=0.3)
        was, became = before.traffic.named(frame.handover.was), frame.traffic.named(frame.handover.became)
        assert was.after(0.1).x == pytest.approx(frame.merger.x, abs=0.01)
        assert became.x == pytest.approx(before.merger.x, abs=2.0)


def test_no_car_appears_or_vanishes_in_view(log):
    changes = 0
    for before, frame in pairwise(log.frames):
        old, new = ({car.name: car for car in each.traffic.cars} for each in (before, frame))
        for name in (old.keys() ^ new.keys()) - set(frame.handover[1:] if frame.handover else ()):
            changes += 1
            assert abs((old | new)[name].x - frame.human.x) > 250
    assert changes


def test_a_car_on_the_ramp_is_timed_to_meet_the_player():
    start = {"scenario.human.lane": 1, "scenario.human.x": 300, "scenario.merger.lane": 2, "scenario.merger.x": 330}
    frames = driven(highway(25, **start, **{"scenario.target_lane": 1})).frames
    joining = next(frame for frame in frames if frame.handover and frame.merger.y < 1.0)
    assert joining.target == 4.0
    assert 700 < joining.merger.x < 1040
    assert 5 <= joining.merger.x - joining.human.x <= 60


def test_drivers_make_room_for_a_player_whose_lane_ends():
    def speed_beside(closed_from):
        follower = {"x": -70, "lane": 3, "v": 10, "desired_speed": 10}
        closed = [{"lane": 1, "from": closed_from}, {"lane": 2, "from": closed_from}]
        changes = {"closed": closed, "cars": [follower], "density": 0.01, "human.v": 0}
        settings = highway(7, **{f"scenario.{key}": value for key, value in changes.items()}, **{"traffic.courtesy": 1})
        return driven(settings).frames[-1].traffic.named("T1").v

    assert speed_beside(190) < 5 < speed_beside(5000)


def test_the_log_verifies_with_and_without_its_controller(run, log, monkeypatch):
    assert log.result == run.result
    assert verify(log).agrees
    monkeypatch.setitem(catalog._REVISIONS, log.header.controller, 99)
    verdict = verify(log)
    assert verdict.agrees
    assert "the controller was not run again" in verdict.message


def test_the_score_holds_only_for_the_role_in_the_header(log):
    assert log.result.score > log.result.distance + 50 * log.result.merges
    verdict = verify(replace(log, header=msgspec.structs.replace(log.header, role="free")))
    assert "run.score" in verdict.message


def test_a_log_that_was_cut_off_is_scored_and_verifies(run, log, tmp_path):
    lines = run.path.read_bytes().splitlines(keepends=True)
    (cut := tmp_path / "cut.jsonl").write_bytes(b"".join(lines[:302]) + lines[302][:40])
    short = read_log(cut)
    assert (short.result.outcome, short.result.score) == ("interrupted", log.frames[300].run.score)
    assert verify(short).agrees


def test_a_run_that_is_taken_over_and_left_is_scored_by_its_ticks(log, tmp_path):
    tick = next(index for index, frame in enumerate(log.frames) if frame.handover) + 5
    running = Round(RoundSpec(log.settings, 2, IDM, role="conservative", out=tmp_path, takeover=Takeover(log, tick)))
    for _ in range(10):
        running.step(DeviceInput(brake=1.0))
    result = running.close()
    assert (result.outcome, result.merges_tried) == ("interrupted", 2)
    assert result.score > log.frames[tick].run.score
    *lines, summary = running.path.read_text().splitlines()
    running.path.write_text("\n".join([*lines, json.dumps(json.loads(summary) | {"score": 1e6}), ""]))
    again = read_log(running.path)
    assert again.result.score == result.score
    assert verify(again).agrees


def test_a_round_forgets_frames_older_than_thirty_seconds(run, log):
    kept = [frame.t for frame in run.frames if frame is not run.frames[0]]
    assert len(run.frames) == len(log.frames)
    assert kept[0] == pytest.approx(5.0, abs=0.06)
    assert kept == [frame.t for frame in log.frames[-len(kept) :]]


def test_a_contact_of_the_players_ends_the_run():
    episode = episode_for(highway(30, **{"scenario.closed": [{"lane": 2, "from": 60, "to": 90}]}), 1, IDM)
    while not episode.finished:
        episode.step(DeviceInput(throttle=1.0))
    result = episode.result()
    assert (result.outcome, "H" in result.contact.cars) == ("collision", True)
    assert result.score >= int(result.distance) > 0


def test_the_run_goes_on_after_a_contact_between_others():
    class Reckless:
        """It never steers or brakes."""

        def __init__(self, settings):
            starts.append(None)

        def control(self, scene):
            starts[-1] = starts[-1] or scene
            return Control(0.0, 0.0), Control(0.0, 0.0)

    starts = []
    closed = {"scenario.closed": [{"lane": 1, "from": 70, "to": 80}], "sensing.delay": 0.3}
    running = driven(highway(8, **closed), find_controller(Reckless))
    result, contacts = running.result, [each for frame in running.frames for each in frame.contacts]
    assert contacts[0].cars == ("C", "barrier")
    assert (result.outcome, result.contact, result.traffic_contacts) == ("finished", None, len(contacts))
    assert (result.merges, len(starts)) == (0, result.merges_tried)
    assert len(starts) > 1
    for scene in starts:  # Each controller has its own frame and clock, and does not see its own car as traffic.
        assert (scene.t, scene.merger.y) == pytest.approx((0.0, 0.0), abs=0.3)
        assert not [car for car in scene.others if abs(car.y) < 1 and abs(car.x - scene.merger.x) < 10]


def test_each_merge_is_paid_for_once(log):
    first = log.frames[0]
    passed = first._replace(human=VehicleState(first.merger.x + 8, 8.0, 0.0, 30.0), reading=log.frames[1].reading)
    arrived = passed._replace(t_f=1.0)
    begun = passed._replace(handover=Handover(first.merger, "T1", "T2"))

    def points(role, frames, crashed=False):
        score = Score(log.settings, role)
        run = [score.after(frame, crashed) for frame in [first, *frames, frames[-1]._replace(handover=None)]][-1]
        return run.score - run.distance, run.merges

    assert points("free", [arrived] * 3) == (50, 1)
    assert points("aggressive", [arrived] * 3) == (300, 1)
    assert points("conservative", [arrived] * 3) == (50, 1)
    assert points("aggressive", [passed, passed, begun]) == (250, 0)
    assert points("aggressive", [arrived] * 3, crashed=True) == (0, 0)


def test_the_first_rule_paid_a_parked_or_aided_car_and_this_one_does_not(log):
    first = log.frames[0]
    parked = first._replace(human=first.human._replace(v=0.0), t_f=1.0)
    aided = [first._replace(human=first.human._replace(x=x), human_wish=Control(3.0, 0.0)) for x in (10.0, 20.0, 30.0)]

    def total(revision, frames):
        score = Score(log.settings, "free", revision)
        return [score.after(frame, False) for frame in [first, *frames, frames[-1]]][-1].score

    assert [total(revision, [parked]) for revision in (1, 2)] == [50, 0]
    arrived = aided[-1]._replace(human=first.human._replace(x=40.0), human_wish=None, t_f=1.0)
    assert [total(revision, [*aided, arrived]) for revision in (1, 2)] == [40 + 50, 10 + 20]


def test_neither_parking_nor_leaning_on_the_guardian_pays():
    def scores(keys=None, **more):
        settings = highway(29, **more)
        driver = None if keys else find_driver("idm")
        running = Round(RoundSpec(settings, 1, find_controller("anticipating"), driver))
        while not running.finished:
            running.step(keys)
        by_role = [Score(settings, role) for role in ROLES]
        return [[score.after(frame, False).score for frame in running.frames] for score in by_role]

    careful, parked = scores(), scores(DeviceInput(brake=1.0))
    leaning = scores(DeviceInput(throttle=1.0), **{"guard.guardian": True})
    for whole, standing, aided in zip(careful, parked, leaning, strict=True):
        assert standing[-1] == standing[80]  # It stands from 4 s on. While braking, it did give way to a merge.
        assert 3 * standing[-1] < whole[-1]
        assert aided[-1] < whole[-1]


def test_the_road_has_ramps_jams_and_thickening_traffic():
    settings = load_settings(scenario="highway")
    ramps, jams = highway_road.ramps(settings.roadway()), highway_road.jams(settings)
    assert ramps[0] == (700, 1040)
    assert ramps[-1].start > settings.human.max_speed * settings.manoeuvre.time_limit
    assert [highway_road.density(settings, jams, x) for x in (0, 2900, 6000, 20000)] == [12, 40, 18, 24]
    assert (default_controller(settings), default_controller(load_settings())) == ("anticipating", "event-triggered")


@pytest.mark.parametrize(
    ("scenario", "change"),
    [
        ("paper", "endless=true"),
        ("highway", "human=absent"),
        ("highway", "density=0"),
        ("highway", "draw={density: {low: 0, high: 0}}"),
    ],
)
def test_a_scenario_that_cannot_be_endless_is_refused_as_it_loads(cli, scenario, change):
    cli("config", "--scenario", scenario, "--set", f"scenario.{change}").refused(
        "scenario.endless: needs a human, `partner: absent`"
    )


def test_a_plain_round_has_a_target_that_its_log_does_not_spell_out(short_log):
    assert {(frame.target, frame.run) for frame in read_log(short_log).frames} == {(4.0, None)}
    assert '"target"' not in short_log.read_text()


def test_the_list_of_logs_gives_a_runs_score(run):
    assert f"finished, {int(run.result.score)}" in read_entry(run.path).cells()
