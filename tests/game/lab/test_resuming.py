"""A later release is played by changing a copy of the bundled files, under a study that has begun."""

import json
import shutil

import pytest
import yaml

from game.lab.study import protocol, request
from game.lab.study.protocol import Question
from game.places import CONFIGS
from game.records.listing import list_logs
from game.settings import loading

SHORT = ("--set", "manoeuvre.time_limit=0.1")
FILES = {
    "mine.yaml": """
name: mine
conditions: {roles: [hesitant], scenarios: [start.yaml, overtaken]}
blind: true
config: [gains.yaml, paper]
settings: {cav: {max_speed: 34}}
questions:
  - {name: a, text: A}
  - {name: b, text: B, high: 5}
""",
    "gains.yaml": "safety: {gain: 4}\n",
    "start.yaml": "human: {v: 27}\nslow: {x: 170}\nsettings: {cav.desired_speed: 29}\n",
}


@pytest.fixture
def release(tmp_path, monkeypatch):
    """Return a function that changes one value in one of our own files."""
    ours = shutil.copytree(CONFIGS, tmp_path / "configs")
    for module in (loading, protocol, request):
        for name, folder in (("CONFIGS", ours), ("SCENARIOS", ours / "scenarios"), ("PROTOCOLS", ours / "protocols")):
            if hasattr(module, name):
                monkeypatch.setattr(module, name, folder)

    def change(file, key, value):
        tree = section = yaml.safe_load((ours / file).read_text("utf-8"))
        *path, last = key.split(".")
        for name in path:
            section = section.setdefault(name, {})
        section[last] = value
        (ours / file).write_text(yaml.safe_dump(tree))
        loading.default_settings.cache_clear()

    yield change
    loading.default_settings.cache_clear()


@pytest.fixture
def pilot(cli, tmp_path):
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)
    return lambda name, *flags, protocol=tmp_path / "mine.yaml": cli(
        "study", protocol, "--participant", name, "--driver", "role", "--out", tmp_path / "s", *SHORT, *flags
    )


def driven(tmp_path, name):
    headers = (entry.header for entry in list_logs(tmp_path / "s/pilot/participants" / name))
    rounds = [(each.role, each.controller, each.settings) for each in headers]
    return sorted(rounds, key=repr)


def restore(tmp_path, change):
    path = tmp_path / "s/pilot/study.json"
    change(stored := json.loads(path.read_text()))
    path.write_text(json.dumps(stored))


def as_released(stored):
    del stored["choices"]
    for settings in stored["settings"].values():
        del settings["guard"], settings["traffic"]


@pytest.mark.parametrize("begun", [as_released, lambda stored: None])
def test_a_study_keeps_its_settings_through_a_release(pilot, release, tmp_path, monkeypatch, begun):
    assert pilot("a").err == pilot("z").err == ""
    restore(tmp_path, begun)
    release("default.yaml", "vehicle.wheelbase", 3)
    release("default.yaml", "scenario.human.x", 5)
    release("scenarios/overtaken.yaml", "human.v", 22)
    release("paper.yaml", "events.state_box.x", 0.02)
    monkeypatch.setattr(Question.__init__, "__defaults__", ("round", 0, 9, "", ""))
    monkeypatch.setattr("game.sim.catalog.DEFAULT_CONTROLLER", "time-driven")
    resumed = pilot("b")
    assert (resumed.status, "keeps the values that it began with" in resumed.err) == (0, True)
    release("default.yaml", "guard.others_brake", 6.5)  # That was new to a released study, which has now met it.
    release("default.yaml", "cav.desired_speed", 34.5)  # With the owner's max_speed, no new study could begin.
    assert pilot("c").status == 0
    assert driven(tmp_path, "a") == driven(tmp_path, "b") == driven(tmp_path, "c")
    assert len(driven(tmp_path, "c")) == 2


def test_a_study_keeps_the_bundled_protocol_that_it_began_with(pilot, release, tmp_path):
    for key, value in (("repeats", 1), ("practice", 0), ("conditions.roles", ["hesitant"])):
        release("protocols/paper.yaml", key, value)
    pilot("a", "--seed", 5, protocol="paper")
    for key, value in (("repeats", 2), ("conditions.scenarios", ["random"]), ("settings", {"safety.gain": 2})):
        release("protocols/paper.yaml", key, value)
    assert "1 of 1" in pilot("b", "--seed", 5, protocol="paper").out
    assert driven(tmp_path, "a") == driven(tmp_path, "b")
    pilot("c", protocol="paper").refused("seed was '5', now '0'")
    pilot("c", "--seed", 5, protocol="blind-comparison").refused("name was 'paper'")


@pytest.mark.parametrize(
    ("file", "old", "new", "cause"),
    [
        ("mine.yaml", "blind: true", "", "blind was 'True', now 'False'"),
        ("mine.yaml", "blind: true", "blind: true\nsound: no", "sound was 'True', now 'False'"),
        ("mine.yaml", ", high: 5", "", "questions.2.high was '5', now '7'"),
        ("mine.yaml", "  - {name: b, text: B, high: 5}", "", "questions.count was '2', now '1'"),
        ("start.yaml", "slow:", "cars: [{x: 200, lane: 1, v: 25}]\nslow:", "scenario.cars.count was '0', now '1'"),
        ("mine.yaml", ", paper]", "]", "cav.max_lateral_accel was nothing"),
        ("mine.yaml", "start.yaml, overtaken", "overtaken, start.yaml", "conditions.scenarios.1 was 'start'"),
        ("mine.yaml", "max_speed: 34", "", "cav.max_speed was '34.0', now '35.0'"),
        ("gains.yaml", "gain: 4", "gain: 3", "safety.gain was '4.0', now '3.0'"),
        ("gains.yaml", "safety: {gain: 4}", "", "safety.gain was '4.0', now '5.0'"),
        ("start.yaml", "slow: {x: 170}", "", "scenario.slow.x was '170.0'"),
        ("start.yaml", "v: 27", "v: 27, x: 8", "scenario.human.x was '10.0', now '8.0'"),
        ("start.yaml", "x: 170", "x: 170, lane: 1", "scenario.slow.y was '0.0', now '4.0'"),
        ("start.yaml", "settings: {cav.desired_speed: 29}", "", "cav.desired_speed was '29.0', now '30.0'"),
        ("start.yaml", "speed: 29", "speed: 28", "cav.desired_speed was '29.0', now '28.0'"),
        ("start.yaml", "slow: {x: 170}", "slow: absent", "scenario.slow was a mapping"),
    ],
)
def test_the_owners_change_is_refused_and_only_it_is_named(pilot, release, tmp_path, file, old, new, cause):
    pilot("a")
    release("default.yaml", "road.shoulder", 1.5)
    (tmp_path / file).write_text(FILES[file].replace(old, new))
    (refusal := pilot("b")).refused("the protocol has changed", cause)
    assert "shoulder" not in refusal.err


def test_a_flag_counts_as_a_file_does_and_a_value_may_move_between_them(pilot, release, tmp_path):
    flags = ("--controller", "time-driven", "--set", "vehicle.wheelbase=3")
    pilot("a", *flags)
    release("default.yaml", "road.shoulder", 1.5)
    pilot("b", *flags[:2]).refused("vehicle.wheelbase was '3.0', now '2.7'")
    pilot("b", *flags[2:]).refused("was 'time-driven', now 'event-triggered'")
    (tmp_path / "gains.yaml").write_text("Vehicle.Wheelbase: 3.00")
    assert pilot("b", *flags[:2], "--set", "safety.gain=4", "--set", "road.shoulder=1.3").status == 0
    restore(tmp_path, as_released)
    pilot("c", *flags[:2], "--set", "safety.gain=3").refused("safety.gain was '4.0', now '3.0'")


def test_a_study_that_resumes_across_revisions_says_so(pilot, monkeypatch):
    pilot("a")
    monkeypatch.setattr("game.lab.study.resuming.revision_of", lambda label: 2)
    assert "event-triggered is now at revision 2, and this study has rounds against revision 1" in pilot("b").err


def test_a_protocol_overrules_what_a_scenario_needs_and_gives_way_to_a_config_in_every_scenario(pilot, tmp_path):
    (tmp_path / "mine.yaml").write_text(FILES["mine.yaml"].replace("34}", "34, desired_speed: 27}"))
    (tmp_path / "slower.yaml").write_text("cav.max_speed: 33")
    assert pilot("a", "--config", tmp_path / "slower.yaml").status == 0
    speeds = [(each["cav"]["desired_speed"], each["cav"]["max_speed"]) for *_, each in driven(tmp_path, "a")]
    assert speeds == [(27, 33), (27, 33)]
