import json
from dataclasses import replace

import pytest
from drives import drive, hands

from controllers.decision import Intervention
from game.drivers.steering import DeviceInput
from game.errors import InputError
from game.play.breaches import first_breach
from game.play.challenges import bundled_challenges, load_challenge
from game.play.figures import Figures
from game.play.goals import Attempt, Goal
from game.records.reader import read_log
from game.records.verify import verify
from game.records.wording import breach_words, cause_words
from game.sim import catalog
from game.sim.frame import Contact
from game.ui.bests import bests_file

OWN = """
brief: Slow down.
settings: {manoeuvre.time_limit: 1}
goal: {measure: lowest_speed, bronze: 27, silver: 26, gold: 10}
"""


@pytest.fixture
def own(tmp_path):
    (path := tmp_path / "own.yaml").write_text(OWN)
    return path


def test_the_list_begins_with_the_papers_three_roles(cli):
    listed = [json.loads(line) for line in cli("challenges", "--json").out.splitlines()]
    assert len(listed) >= 12
    assert [(each["role"], each["controller"], each["scenario"]) for each in listed[:3]] == [
        (role, "event-triggered", "paper") for role in ("aggressive", "hesitant", "conservative")
    ]
    assert all(each.lesson for each in bundled_challenges())


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("lowest_speed", "lowest_sped", "goal.measure: 'lowest_sped' is unknown; did you mean 'lowest_speed'"),
        ("silver: 26", "silver: 28", "goal.silver: expected a number between"),
        (", gold: 10", "", "goal.gold: missing"),
        ("gold: 10", "gold: 10, needs: [fast]", "goal.needs: 'fast' is unknown"),
        ("gold: 10", "gold: 10, at_most: {speed: 3}", "goal.at_most: 'speed' is unknown"),
        ("brief", "controller: mine.py:Mine\nbrief", "controller: 'mine.py:Mine' is not one of ours"),
        ("brief", "scenario: highway\nbrief", "it is endless"),
        ("brief", "scenario: papr\nbrief", "did you mean 'paper'"),
        ("limit: 1", "limit: 1, scenario.human: absent", "it has no H"),
        ("time_limit", "time_limt", "did you mean 'time_limit'"),
    ],
)
def test_a_mistake_in_a_file_is_named(own, old, new, words):
    own.write_text(OWN.replace(old, new))
    with pytest.raises(InputError, match=r"own\.yaml") as caught:
        load_challenge(own)
    assert words in str(caught.value)


def test_a_flag_that_would_change_the_world_is_refused(cli, own):
    refused = cli("simulate", "--challenge", own, "--driver", "steady", "--set", "safety.gain=2")
    assert (refused.status, refused.err.count("\n")) == (2, 1)
    assert "--set: a challenge fixes this" in refused.err


def test_only_what_makes_scores_incomparable_changes_the_fingerprint(own):
    def fingerprint(text):
        own.write_text(text)
        return load_challenge(own).fingerprint

    assert fingerprint(OWN) == fingerprint(OWN.replace("Slow", "Calm").replace("gold: 10", "gold: 11"))
    assert fingerprint(OWN) != fingerprint(OWN + "seed: 4")


@pytest.mark.parametrize("revised", [False, True])
def test_verify_works_the_score_out_from_the_log_alone(cli, own, tmp_path, monkeypatch, revised):
    run = json.loads(cli("simulate", "--challenge", own, "--driver", "conservative", "--json", "--out", tmp_path).out)
    (path,) = tmp_path.glob("*.jsonl")
    own.unlink()
    if revised:
        monkeypatch.setitem(catalog._REVISIONS, "event-triggered", 2)
    log, text = read_log(path), path.read_text()
    assert (run["score"], run["medal"]) == (round(min(frame.human.v for frame in log.frames), 1), "silver")
    assert verify(log).agrees
    assert not bests_file().exists()
    for true, false in (('"medal":"silver"', '"medal":"gold"'), (f'"score":{run["score"]}', '"score":25.01')):
        path.write_text(text.replace(true, false))
        assert verify(read_log(path)).message.startswith("differs in the summary")


def test_a_missed_condition_costs_the_medal_and_shows_at_once():
    running = drive(hands(DeviceInput(brake=1.0)), overrides={"manoeuvre.time_limit": 1})
    goal = Goal("merge_time", 3, 2, 1, needs=("merged",), at_least={"lowest_speed": 25.0})
    frames = running.frames[:10]
    attempt = Attempt(goal, running.settings, frames)
    assert attempt.progress() == ("merge time 0.09 s  ·  now let C in", 0.9)
    frames += running.frames[10:]
    assert attempt.progress() == ("✖ Missed: your lowest speed ≥ 25.0 m/s", 0.0)
    assert attempt.excuse() == "you did not let C in"
    assert Attempt(replace(goal, needs=()), running.settings, frames).excuse().endswith("least allowed is 25.0 m/s")
    judged = goal.judged(running.settings, frames, running.result)
    assert (judged.score, judged.medal) == (1.0, None)


def test_the_lane_the_cars_kept_from_and_the_margin_in_the_merge_are_followed():
    running = drive(overrides={"manoeuvre.time_limit": 0.1})
    start, last = running.frames[:2]

    def frame(y, margin, t_f, *others):
        guarded = tuple(Intervention("H", "across", other) for other in others)
        human, lowest = last.human._replace(y=y), last.lowest._replace(merger_human=margin)
        return last._replace(human=human, lowest=lowest, t_f=t_f, guarded=guarded)

    frames = [start, frame(1.9, 30.0, None, "C", ""), frame(4.0, -5.0, 0.01, "C", "T1", "barrier")]
    goal = Goal("guardian_cars", 1, 2, 3, ("keep-lane", "end-in-lane"), at_least={"lowest_margin_in_merge": 30})
    away, back = (Attempt(goal, running.settings, frames[:end]) for end in (2, 3))
    assert (away.score, away.lost(), len(away.unmet())) == (1, ["stay in your lane"], 2)
    assert (back.score, back.unmet()) == (2, ["stay in your lane"])


def test_changes_of_mind_ignore_a_tremor_and_rounding_hides_no_negative_barrier():
    running = drive(overrides={"manoeuvre.time_limit": 0.1})
    start, last = running.frames[:2]
    figures = Figures(running.settings, start)
    for speed in (28.5, 27.9, 30, 29.5, 30.2, 28, 28.6, 27, 29):
        figures.add(last._replace(human=last.human._replace(v=speed), lowest=last.lowest._replace(merger_human=-0.01)))
    assert (figures["changes_of_mind"], figures["lowest_margin"]) == (2, -0.1)


@pytest.mark.parametrize(
    ("controller", "inputs", "overrides", "words"),
    [
        (
            None,
            DeviceInput(throttle=1.0),
            {"scenario.human": {"x": 100, "v": 35}, "scenario.partner": {"x": 120, "v": 25}},
            ("You closed on CAV 1 faster than it could get away", "the guarantee had lapsed"),
        ),
        (
            None,
            DeviceInput(),
            {"sensing.delay": 0.4},
            ("C steered too near to you", "saw the road 0.4 s late"),
        ),
        ("time-driven", DeviceInput(), {"scenario.human.x": 4, "scenario.human.v": 32}, ("against the controller",)),
    ],
)
def test_a_broken_ellipse_is_explained(controller, inputs, overrides, words):
    running = drive(hands(inputs), controller, overrides={"manoeuvre.time_limit": 2.5, **overrides})
    breach = first_breach(running.settings, running.frames)
    assert breach.t == next(frame.t for frame in running.frames if min(frame.lowest) < 0)
    said = breach_words(breach, running.settings.sensing)
    assert all(each in said for each in words), said
    assert first_breach(running.settings, running.frames[:5]) is None


def test_a_contact_is_explained_by_the_referees_cause():
    assert cause_words(Contact(1.0, ("C", "H"), "human", "H", "sideswipe")) == "You moved sideways into C."
    assert cause_words(Contact(1.0, ("C", "H"), "cavs", "C", "cut-in")).startswith("C cut in front of you")
