"""A script written against the commands, flags and output that release 0.2.0 added keeps working."""

import csv
import json
import re
import shlex

import pytest
import yaml
from released import BRIEF, LOGS_2, MANUAL, MANUAL_2, SUMMARY_2, flat, lines_of, objects

import game

SETTING = "--config --scenario --set --guard --guardian --duration"
READING = "--driver --columns --units --rate --car --start"
FLAGS = {
    **dict.fromkeys(("", "reproduce", "config"), SETTING),
    **dict.fromkeys(("play", "simulate"), f"{SETTING} {READING} --challenge --traffic"),
    "stress": f"{SETTING} {READING} --search",
    "study": f"{SETTING} {READING}",
    "challenges": "--json",
    "export": "--cars",
}
SCENARIOS = ("parked-car", "on-ramp", "roadworks", "jam", "highway", "wide", "random-highway", "random-urban")
CHALLENGES = {
    *("me-first", "second-thoughts", "after-you", "stall-it", "stall-the-planner", "between-the-samples"),
    *("near-as-you-can", "old-news", "no-answer", "let-it-sleep", "dead-end", "on-ramp", "zip", "crash-test"),
}
MEASURES = (
    *("merge_time", "mean_speed", "lowest_speed", "merger_lowest_speed", "changes_of_mind", "energy"),
    *("lowest_margin", "qp_solves", "infeasible_time", "guard_time", "guardian_time"),
)
RUN = {"seed", "driver", "controller", "wall_time", "log", *SUMMARY_2}


@pytest.fixture
def simulate(cli, tmp_path):
    def run(*flags):
        done = cli("simulate", "--json", "--out", tmp_path / "logs", *flags)
        assert done.status == 0, done
        return objects(done.out)[0]

    return run


@pytest.mark.parametrize("command", FLAGS)
def test_every_command_has_its_flags(cli, command):
    assert set(re.findall(r"--[a-z-]+", cli(*command.split(), "--help").out)) >= set(FLAGS[command].split())


@pytest.mark.parametrize("name", SCENARIOS)
def test_every_scenario_has_its_name(simulate, name):
    driver = () if name.startswith("random-") else ("--driver", "idm")
    run = simulate("--scenario", name, "--controller", "idm", "--duration", 0.1, *driver)
    assert set(run) >= RUN
    assert (lines_of(run["log"])[0]["settings"]["scenario"]["name"], run["duration"]) == (name, 0.1)


def test_the_manuals_scenarios_and_every_key_of_one(simulate, tmp_path):
    for name in ("closing-lane.yaml", "random-starts.yaml"):
        assert simulate("--scenario", MANUAL_2 / name, "--driver", "steady", *BRIEF)["outcome"] == "aborted"
    scenario = {"name": "mine", "lanes": 3, "target_lane": 0, "merger": {"x": 0, "y": 4, "v": 20, "theta": 0.01}}
    scenario |= dict.fromkeys(("human", "partner", "slow"), "absent") | {"closed": [{"lane": 2, "to": 50}]}
    scenario["cars"] = [
        {"x": 90, "lane": 0, "v": 20, "desired_speed": 22, "driver": "idm"},
        {"x": 200, "lane": 1, "v": 20, "driver": "steady", "accel": 1, "max_speed": 25, "to_lane": 2},
    ]
    (tmp_path / "mine.yaml").write_text(yaml.safe_dump(scenario))
    run = simulate("--scenario", tmp_path / "mine.yaml", "--set", "scenario.cars.1.v=10", *BRIEF)
    header, start, *_ = lines_of(run["log"])
    assert (header["version"], start["H"], start["b"], run["min_b"]["CH"]) == (2, None, [None] * 4, None)
    assert start["cars"][0][:7] == ["T1", 90, 0, 0, 10, 4.5, 1.8]
    assert len(start["cars"][0]) == 10


def test_every_setting_is_printed_and_read(cli):
    documented = flat(yaml.safe_load((MANUAL_2 / "settings.yaml").read_text("utf-8")))
    printed = flat(yaml.safe_load(cli("config", "--config", MANUAL_2 / "settings.yaml").out))
    assert printed.items() >= documented.items()
    printed = flat(yaml.safe_load(cli("config", "--guard", "--guardian", "--duration", 7).out))
    assert [printed[key] for key in ("guard.enabled", "guard.guardian", "manoeuvre.time_limit")] == [True, True, 7]


def test_an_endless_runs_log_has_the_documented_keys(simulate):
    run = simulate("--scenario", "highway", "--driver", "idm", "--duration", 0.3)
    header, *ticks, summary = lines_of(run["log"])
    assert (run["controller"], run["outcome"], header["driver_kind"]) == ("anticipating", "finished", "script")
    assert set(header) >= {"revision", "referee", "traffic", "challenge"}
    assert set(ticks[0]) >= {"cars", "b_traffic", "min_b_traffic", "target", "run"}
    assert ticks[-1]["run"] == [summary[key] for key in ("score", "distance", "merges", "merges_tried")]
    assert set(game.load_log(run["log"]).columns) >= {"b_traffic", "guard"}


def test_the_guardian_says_what_it_changed(simulate):
    run = simulate("--driver", "ramming", "--guardian", "--guard", "--seed", 1, "--duration", 2.5)
    changed = [tick for tick in lines_of(run["log"]) if "wish_H" in tick]
    assert run["guard_time"] > 0
    assert changed[0]["wish_H"] != changed[0]["u_H"]
    car, room, _ = changed[0]["guard"][-1]
    assert (car, room in ("ahead", "across", "behind", "edge")) == ("H", True)


def test_a_contact_has_its_culprit_and_cause(simulate):
    run = simulate("--driver", "ramming", "--seed", 1, "--scenario", "neck-and-neck")
    contact = {"t": 2.72, "cars": ["C", "H"], "blame": "human", "culprit": "H", "cause": "sideswipe"}
    assert run["contact"].items() >= contact.items()
    assert lines_of(run["log"])[-2]["contacts"] == [run["contact"]]


def test_the_challenges_are_listed(cli):
    listed = objects(cli("challenges", "--json").out)
    assert {each["name"] for each in listed} >= CHALLENGES
    assert set(listed[0]) >= {"title", "brief", "controller", "role", "seed", "scenario", "goal", "best", "medal"}
    cli("simulate", "--challenge", "stall-it", "--driver", "steady", "--seed", 2).refused("--seed")


@pytest.mark.parametrize("measure", MEASURES)
def test_a_challenge_is_scored_by_every_measure(simulate, tmp_path, measure):
    goal = {"measure": measure, "bronze": -3, "silver": -2, "gold": -1, "needs": ["ellipses-whole", "no-contact"]}
    challenge = {"brief": "Drive.", "goal": goal, "order": 3, "settings": {"manoeuvre.time_limit": 0.1}}
    (tmp_path / "mine.yaml").write_text(yaml.safe_dump(challenge))
    run = simulate("--challenge", tmp_path / "mine.yaml", "--driver", "steady", "--controller", "idm")
    assert (run["score"] >= 0, run["medal"]) == (True, "gold")


def test_a_drive_is_read_as_the_flags_say(simulate, tmp_path):
    (tmp_path / "cycle.txt").write_text("".join(f"{car} {n} {45 + n / 10}\n" for car in (7, 8) for n in range(40)))
    flags = "--columns id=1,frame=2,v=3 --units v=mph --rate 2 --car 8 --start 5"
    run = simulate("--driver", tmp_path / "cycle.txt", *flags.split(), *BRIEF)
    assert game.load_log(run["log"])["v_H"][0] == pytest.approx(46 * 0.44704)


def test_recorded_traffic(cli, simulate, tmp_path):
    run = simulate("--traffic", "synthetic", "--car", 1, "--guard", *BRIEF)
    assert set(run) >= {*RUN, "traffic", "car", "start", "merged"}
    assert set(run["ours"]) & set(run["real"]) >= {"time", "closest_gap", "imposed_braking"}
    assert cli("play", "--traffic", "synthetic", "--car", 2, "--driver", "idm", *BRIEF).status == 0
    assert cli("export", LOGS_2 / "traffic.jsonl.gz", tmp_path / "cars.csv", "--cars").status == 0
    assert (tmp_path / "cars.csv").read_text().startswith("t,id,x,y,theta,v,length,width\n0.0,C,")


def test_stress_counts_the_traffics_contacts(cli, tmp_path):
    done = cli("stress", "--driver", "idm", "--runs", 1, "--guard", "--json", "--out", tmp_path, *BRIEF)
    assert set(objects(done.out)[0]["contacts_traffic"]) >= {"count", "share", "ci95"}


def test_a_search_prints_its_goals_and_a_command_that_repeats_a_find(cli, tmp_path):
    plugin = f"{MANUAL / 'cautious.py'}:Cautious"
    flags = "--runs", 3, "--keep", 1, "--jobs", 1, "--json", "--out", tmp_path
    goals = {
        each["goal"]: each for each in objects(cli("stress", "--search", "--controller", plugin, *flags, *BRIEF).out)
    }
    assert set(goals) >= {"contact", "barrier", "stall", "others-contact"}
    assert set(goals["stall"]) >= {"controller", "runs", "found", "first_round", "blame", "worst"}
    (worst,) = goals["stall"]["worst"]
    assert set(worst) >= {*RUN, "scenario", "command", "summary"}
    (again,) = objects(cli(*shlex.split(worst["command"])[1:], "--json").out)
    assert again["min_b"] == worst["min_b"]


def test_a_policy_drives_as_a_plugin(simulate):
    run = simulate("--driver", "steady", "--controller", f"{MANUAL_2 / 'mine.py'}:Mine", "--guard", "--duration", 0.3)
    assert game.load_log(run["log"])["u_C"][-1] > 0


def test_a_study_and_its_report_have_the_documented_keys_in_their_order(cli, tmp_path):
    protocol = "{conditions: {scenarios: [on-ramp]}, settings: {manoeuvre.time_limit: 0.1}}"
    (tmp_path / "mine.yaml").write_text(protocol)
    assert cli("study", tmp_path / "mine.yaml", "--participant", "a", "--driver", "role", "--out", tmp_path).status == 0
    assert "choices" in json.loads((tmp_path / "pilot" / "study.json").read_bytes())
    logs = tmp_path / "pilot", LOGS_2 / "challenge.jsonl.gz"
    assert cli("report", *logs, "--out", tmp_path / "report.html", "--jobs", 1).status == 0
    with (tmp_path / "report.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert [row["status"] for row in rows] == ["scored", "game"]
    later = ["problem", "revision", "referee", "min_b_traffic", "guard_time", "min_ttc", "peak_jerk", "imposed_braking"]
    assert (next(iter(rows[0])), list(rows[0])[38:46]) == ("log", later)
