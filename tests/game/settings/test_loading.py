import pytest
import yaml

from game import InputError, load_settings
from game.places import CONFIGS
from game.settings.schema import as_tree

CLEAN = "safety:\n  gain: 2.5\nevents:\n  state_box: {x: 0.001}\n  travelling: false\n"


def load(tmp_path, content, how="configs"):
    path = tmp_path / "mine.yaml"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return load_settings(**{how: path})


def test_default_yaml_holds_every_setting_and_nothing_else():
    written = yaml.safe_load((CONFIGS / "default.yaml").read_text("utf-8"))
    for role, y in {"merger": 0, "partner": 4, "human": 4, "slow": 0}.items():  # These follow from the lanes.
        written["scenario"][role]["y"] = y
    assert written == as_tree(load_settings())


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("0.001", "1e-3"),
        CLEAN.replace("2.5", "2,5"),
        CLEAN.replace("2.5", '"2.5"').replace("false", "No"),
        CLEAN.replace("safety", "Safety"),
        "# größer\n".encode("cp1252") + CLEAN.encode(),
        "---\n" + CLEAN + "...\n",
        "safety.gain: 2.5\nevents.state_box.x: .001\nevents.travelling: off",
    ],
)
def test_a_file_as_people_save_it_reads_like_a_clean_one(tmp_path, content):
    settings = load(tmp_path, content)
    assert (settings.safety.gain, settings.events.state_box.x, settings.events.travelling) == (2.5, 0.001, False)
    assert settings.events.state_box.y == 0.02


BOMB = "a: &a [1,1,1,1,1,1,1,1,1,1]\n" + "".join(
    f"{b}: &{b} [{f'*{a},' * 10}]\n" for a, b in zip("abcdefgh", "bcdefghi", strict=True)
)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("safety: {gian: 2}", "safety.gian: unknown key; did you mean 'gain'"),
        ("gain: 2", "did you mean 'safety.gain'"),
        ("safety:\n  gain: 2\n  gain: 3", "line 3: the key 'gain' appears twice"),
        ("safety: {gain: .nan}", "safety.gain: expected a number from 0.01 to 100"),
        ("safety: {gain: yes}", "safety.gain: expected a number"),
        ("safety: {gain: '1,500'}", "expected a number"),
        ("events: {error_bound: {x: -0.2}}", "events.error_bound.x: expected a number from 0.0001"),
        ("events: {max_per_tick: 1000000}", "from 1 to 2000"),
        ("manoeuvre: {time_limit: 1e9}", "from 0.1 to 600"),
        ("manoeuvre: {time_limit: 600}\nsimulation: {tick: 0.001}", "120,000 ticks"),
        ("cav: {min_speed: 40}", "cav.min_speed: expected less than"),
        ("sensing: {delay: 0.015}", "whole number of ticks"),
        ("scenario: {human: {x: 45}}", "starts inside the safety ellipse of CAV 1"),
        ("```yaml\nsafety: {gain: 2}\n```", "line 1: not valid YAML: remove the lines of ```"),
        ("scenario.cars.1.x: 3", "scenario.cars.1: scenario.cars is empty; give the whole list"),
        ("safety: 3", "expected lines of the form"),
        ("safety:\n\tgain: 2", "spaces, not tabs"),
        ("safety: !!python/object/apply:os.getcwd []", "is not supported"),
        ("[" * 30 + "]" * 30, "nested deeper"),
        ("[" * 500_000, "nest"),
        (BOMB, "counting aliases in full"),
        ("#" * 1_000_001, "larger than the limit"),
    ],
    ids=lambda value: value[:30],
)
def test_a_wrong_file_gets_one_line_with_its_name_and_the_cause(tmp_path, content, cause):
    with pytest.raises(InputError) as raised:
        load(tmp_path, content)
    assert "mine.yaml" in str(raised.value)
    assert cause in str(raised.value)
    assert "\n" not in str(raised.value)


def test_accents_are_the_same_however_they_were_composed(tmp_path):
    assert load(tmp_path, "name: cafe\u0301", "scenario").scenario.name == "caf\u00e9"


def test_a_scenario_takes_the_rest_from_the_papers_start(tmp_path):
    scenario = load(tmp_path, "human: {v: 20}", "scenario").scenario
    assert (scenario.name, scenario.human.v, scenario.human.x, scenario.merger.v) == ("mine", 20, 10, 25)


def test_config_prints_what_config_reads_and_later_sources_win(cli, tmp_path):
    printed = cli("config", "--config", "paper", "--scenario", "random", "--set", "events.state_box.x=1e-4").out
    expected = load_settings("paper", {"events.state_box.x": 0.0001}, scenario="random")
    assert load(tmp_path, printed) == expected
    assert (expected.events.state_box.y, expected.cav.max_lateral_accel) == (0.005, None)


def test_a_controller_is_told_nothing_of_the_human():
    assert not {"human", "disturbance", "drivers", "scenario", "sensing"} & set(
        as_tree(load_settings().for_controller())
    )


@pytest.mark.parametrize("content", ["road: {lane_width: 3}", "lanes: 3\nCav.desired_speed: 20"])
def test_a_setting_among_a_scenarios_keys_is_told_where_it_goes(tmp_path, content):
    with pytest.raises(InputError, match="put it under `settings`, or use --config"):
        load(tmp_path, content, "scenario")


def test_a_name_in_capitals_gets_the_right_one_suggested(cli):
    cli("config", "--scenario", "JAM").refused("did you mean 'jam'")
    cli("simulate", "--driver", "IDM").refused("did you mean 'idm'")


def test_a_duration_out_of_range_is_refused_under_its_own_name(cli):
    cli("config", "--duration", 1000).refused("--duration: ", "from 0.1 to 600")
