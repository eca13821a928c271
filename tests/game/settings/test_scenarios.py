import pytest

from game import load_settings
from game.settings.loading import to_yaml


@pytest.fixture
def path(tmp_path):
    return tmp_path / "mine.yaml"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("cars: [{x: 22, lane: 0, v: 20}]", "starts touching"),
        ("cars: [{x: 200, lane: 1, length: 20}, {x: 210, lane: 1}]", "cars.1: starts touching scenario.cars.2"),
        ("closed: [{lane: 0, from: 10}]", "starts where lane 0 is closed"),
        ("cars: [{x: 200, lane: 2}]", "cars.1.lane: there is no lane 2; the road has lanes 0 to 1"),
        ("closed: [{lane: -1}]", "there is no lane -1"),
        ("target_lane: 2", "there is no lane 2"),
        ("lanes: 4\ntarget_lane: 3", "expected a lane next to C's"),
        ("target_lane: 0", "C starts in lane 0 too"),
        ("lanes: 7", "from 1 to 6"),
        ("merger: absent", "merger"),
        ("human: abesnt", "did you mean 'absent'"),
        ("merger: {lane: 0, y: 1}", "give lane or y, not both"),
        ("cars: [{lane: 1}]", "cars.1.x: missing"),
        ("cars: [{x: 1e6}]", "from -100000 to 100000"),
        ("cars: [{x: 200, y: 30}]", "expected a place on the road"),
        ("cars: [{x: 200, accel: -2}]", "driver: steady"),
        ("cars: [" + "{x: 200}, " * 1001 + "]", "more than the limit of 1,000"),
        ("closed: [{lane: 0, from: 300, to: 200}]", "expected more than from"),
        ("density: 500", "from 0 to 140"),
        ("draw: {merger.speed: {low: 0, high: 1}}", "unknown key"),
        ("draw: {merger.v: {low: 9, high: 1}}", "low to be at most high"),
        ("settings: {cav.desired_sped: 3}", "did you mean 'desired_speed'"),
    ],
    ids=lambda value: value[:30],
)
def test_a_bad_scenario_gets_one_line(cli, path, content, cause):
    path.write_text(content)
    cli("simulate", "--driver", "steady", "--scenario", path).refused("mine.yaml", cause)


def test_cars_start_on_their_lanes_centre_unless_y_is_given(path):
    path.write_text("partner: {y: 3.5}\ncars: [{x: 200, lane: 1}]")
    scenario = load_settings((), {"road.lane_width": 3.25}, scenario=path).scenario
    assert (scenario.merger.y, scenario.human.y, scenario.cars[0].y, scenario.partner.y) == (0, 3.25, 3.25, 3.5)


def test_an_empty_scenario_is_the_papers_start_with_a_warning(cli, path):
    path.write_text("# nothing yet\n")
    done = cli("simulate", "--driver", "steady", "--scenario", path, "--set", "manoeuvre.time_limit=0.1")
    assert (done.status, done.err.count("mine.yaml is empty")) == (0, 1)
    assert load_settings(scenario=path).scenario.starts() == load_settings().scenario.starts()


@pytest.mark.parametrize("name", ["roadworks", "wide", "jam"])
def test_printed_settings_read_back_the_same(path, name):
    settings = load_settings((), {"scenario.cars": [{"x": 900, "lane": 1, "v": 9, "length": 12}]}, scenario=name)
    path.write_text(to_yaml(settings))
    assert load_settings(path) == settings
