"""Constants for single pairs, from every source of settings and in everything that reads them."""

import json
import pickle
from dataclasses import asdict, replace

import pytest

from controllers import BARRIER_NAMES
from game import InputError, load_settings, simulate
from game.play.challenges import CHALLENGES, load_challenge
from game.settings.loading import to_yaml

WANTED = load_settings((), {"safety.pairs": {"UC": {"gain": 10, "clearance": 0.15}}})


def load(tmp_path, text, *earlier):
    (tmp_path / "mine.yaml").write_text(text)
    return load_settings([*earlier, tmp_path / "mine.yaml"])


def in_force(settings):
    return [(each.headway, each.clearance, each.gain) for each in settings.safety.of_pairs]


@pytest.mark.parametrize(
    "text",
    [
        "safety:\n  pairs: {UC: {gain: 10, clearance: 0.15}}",
        "Safety:\n  Pairs:\n    uc:\n      Gain: 1e1\n      clearance: 0,15\n    CH:",
        "safety.pairs.UC.gain: 10\nsafety.pairs.UC.clearance: 0.15",
        "safety:\n  pairs.UC.gain: 10\n  pairs: {UC.clearance: 0.15}",
        to_yaml(WANTED),
    ],
)
def test_a_pair_changes_only_what_it_names(tmp_path, text):
    assert load(tmp_path, text) == WANTED
    assert in_force(WANTED) == [(0.6, 0.1, 5)] * 3 + [(0.6, 0.15, 10)]


def test_later_sources_add_to_a_pair_or_take_it_away(tmp_path):
    changed = load_settings("table-1", {"safety.pairs.UC.gain": None, "safety.pairs.1C": {}, "safety.gain": 2})
    assert in_force(changed) == [(0.6, 0.1, 2)] * 3 + [(0.6, 0.15, 2)]
    for nothing in ({}, None):
        assert load_settings("table-1", {"safety.pairs": nothing, "safety.gain": 5}).safety == load_settings().safety
    assert load(tmp_path, to_yaml(load_settings()), "table-1") == load_settings()


@pytest.mark.parametrize(
    ("pairs", "words"),
    [
        ("{CU: {gain: 2}}", "safety.pairs.CU: unknown pair; did you mean 'UC'"),
        ("{gain: 2}", "safety.pairs.gain: unknown pair; expected one of CH, 1C, 1H, UC"),
        ("{UC: {gian: 2}}", "safety.pairs.UC.gian: unknown key; did you mean 'gain'"),
        ("{UC: {gain: 0}}", "safety.pairs.UC.gain: expected a number from 0.01 to 100"),
        ("{1H: {headway: .nan}}", "safety.pairs.1H.headway: expected a number"),
        ("{UC: {gain: 2}, uc: {gain: 3}}", "safety.pairs.UC: appears twice"),
        ("{UC: 0}", "safety.pairs.UC: expected lines of the form"),
        ("{UC: []}", "safety.pairs.UC: expected lines of the form"),
        ("[UC]", "safety.pairs: expected lines of the form"),
        ("{1H: {headway: 2}}", "scenario.human: starts inside the safety ellipse of CAV 1"),
        ("{UC: {headway: 2}}", "scenario.slow: starts inside the safety ellipse of C"),
    ],
)
def test_bad_pairs_get_one_line_that_names_the_cause(tmp_path, pairs, words):
    with pytest.raises(InputError, match=words):
        load(tmp_path, f"safety: {{pairs: {pairs}}}")


def test_pairs_survive_what_programs_do_with_settings():
    safety = WANTED.safety
    assert safety.between("C", "U").gain == 10
    assert {pickle.loads(pickle.dumps(WANTED)), WANTED} == {WANTED}
    assert type(safety)(**json.loads(json.dumps(asdict(safety)))) == safety
    assert replace(safety, gain=2).between("C", "H").gain == 2
    with pytest.raises(ValueError, match="no pair is called 'CU'"):
        replace(safety, pairs={"CU": {"gain": 2}})


@pytest.mark.parametrize("controller", ["event-triggered", "time-driven", "anticipating"])
@pytest.mark.parametrize("driver", ["tailgating", "conservative"])
def test_four_equal_pairs_drive_as_the_same_constants_for_all_do(controller, driver):
    """With no traffic, whatever still read the common ellipse would make these differ."""
    ellipse, short = {"headway": 0.75, "clearance": 0.12}, {"manoeuvre.time_limit": 5, "manoeuvre.run_on": 1}
    for_all = load_settings((), {"safety": ellipse} | short)
    one_by_one = load_settings((), {"safety.pairs": dict.fromkeys(BARRIER_NAMES, ellipse)} | short)
    assert simulate(driver, controller, settings=one_by_one) == simulate(driver, controller, settings=for_all)


def test_a_log_keeps_its_pairs_and_verifies_only_with_them(cli, tmp_path):
    flags = ("--config", "table-1", "--set", "safety.pairs.CH.headway=0.5", "--duration", 0.5)
    assert cli("simulate", "--driver", "steady", *flags, "--out", tmp_path).status == 0
    (log,) = tmp_path.glob("*.jsonl")
    assert cli("verify", log).status == 0
    log.write_bytes(log.read_bytes().replace(b'"CH":{"headway":0.5', b'"CH":{"headway":null'))
    assert cli("verify", log).status == 1


def test_a_study_takes_pairs_and_notices_a_change_in_them(cli, tmp_path):
    def pilot(who, gain):
        settings = f"{{manoeuvre: {{time_limit: 0.1, run_on: 0}}, safety.pairs: {{UC: {{gain: {gain}}}}}}}"
        (tmp_path / "p.yaml").write_text(f"conditions: {{roles: [aggressive]}}\nrepeats: 1\nsettings: {settings}")
        return cli("study", tmp_path / "p.yaml", "--participant", who, "--driver", "role", "--out", tmp_path / "s")

    assert pilot("a", 10).status == pilot("b", 10).status == 0
    pilot("c", 9).refused("safety.pairs.UC.gain was '10.0', now '9.0'")


def test_a_challenge_takes_pairs(tmp_path):
    text = (CHALLENGES / "after-you.yaml").read_text("utf-8")
    (tmp_path / "c.yaml").write_text(f"{text}\nsettings: {{safety.pairs.UC: {{gain: 10, clearance: 0.15}}}}", "utf-8")
    assert load_challenge(tmp_path / "c.yaml").settings.safety == WANTED.safety
