"""The time that a follower had to react, on drives whose answer is known, and what a player is told of it."""

import json
from math import sqrt

import pytest
from motions import IN, at, drive

from controllers.bodies import Body, touching
from game import load_log, load_settings, simulate
from game.records.wording import cause_words, contact_words, one_liner
from game.sim.frame import Contact
from game.sim.referee import followers_chance, judge
from game.sim.referee_motion import side_gap, travel

LENGTH = 4.5


def chance(history, brakes=lambda _: 7.0):
    names = list(history[-1][1])[:2]
    return followers_chance(history, *names, judge(history, *names, brakes), brakes)


def in_line(gap, speed, leaders_speed, lights, braking, reacts=99.0, hardest=7.0):
    """The leader brakes from the time lights, and the follower from the time reacts. Both move exactly."""

    def body(name, x, v, since, accel, t):
        distance, final = travel(v, accel, max(t - since, 0.0))
        return Body(x + v * min(t, since) + distance, 0.0, 0.0, final, LENGTH, 1.8, name)

    history = []
    while not (history and touching(*history[-1][1].values())):
        t = 0.05 * len(history)
        assert t < 30
        follower, leader = (
            body("H", 0, speed, reacts, -hardest, t),
            body("C", gap + LENGTH, leaders_speed, lights, -braking, t),
        )
        history.append((t, {"H": follower, "C": leader}))
    return history[-161:]


@pytest.mark.parametrize(("gap", "speed"), [(20, 30), (3, 25), (8, 5), (45, 35), (30, 60)])
@pytest.mark.parametrize("lights", [1.0, 2.02, 9.04])
@pytest.mark.parametrize("late", [0.1, 99])
def test_behind_a_leader_that_brakes_as_hard_it_is_the_time_gap(gap, speed, lights, late):
    found = chance(in_line(gap, speed, speed, lights, 7.0, lights + gap / speed + late))
    assert found == (pytest.approx(gap / speed, abs=0.015), "braking")


def test_behind_one_that_brakes_harder_the_stopping_distances_count():
    found = chance(in_line(40, 20, 20, 1, 8.0), lambda name: 4.0 if name == "H" else 8.0)
    assert found.reaction == pytest.approx((40 + 20**2 / 16 - 20**2 / 8) / 20, abs=0.015)
    assert chance(in_line(20, 20, 20, 1, 8.0), lambda name: 4.0 if name == "H" else 8.0) == (0.0, "braking")


def test_behind_one_that_brakes_gently_the_speeds_meet_first():
    assert chance(in_line(10, 30, 30, 1, 3.0)).reaction == pytest.approx(sqrt(2 * 10 * (7 - 3) / (3 * 7)), abs=0.015)


@pytest.mark.parametrize(("gap", "speed", "leaders"), [(55, 30, 20), (135, 25, 0), (50, 25, 0)])
def test_behind_a_slower_car_it_is_the_time_until_the_braking_distance(gap, speed, leaders):
    closing = speed - leaders
    found = chance(in_line(gap, speed, leaders, 99, 0.0))
    assert found == (pytest.approx((gap - closing**2 / 14) / closing, abs=0.015), "closing")


def test_it_runs_from_the_brake_lights_unless_the_follower_was_about_to_hit_anyway():
    news = chance(in_line(26, 30, 27, 2, 7.0))
    assert news == (pytest.approx((20 + (27**2 - 30**2) / 14) / 30, abs=0.015), "braking")
    stale = chance(in_line(55, 30, 20, 5, 7.0))
    assert stale == (pytest.approx((55 + 5 * 20 + (20**2 - 30**2) / 14) / 30, abs=0.015), "closing")


def test_a_cut_in_counts_from_coming_into_line_or_from_the_braking_that_follows():
    history = drive({"H": at(0, 0, 30), "C": at(35, 4, 20, lines=IN)})
    gap = next(cars["C"].x - cars["H"].x - LENGTH for _, cars in history if side_gap(*cars.values()) <= 0)
    assert chance(history) == (pytest.approx((gap - 10**2 / 14) / 10, abs=0.02), "cut-in")
    checked = {"H": at(0, 0, 30, pedal=[(3.75, -7)]), "C": at(LENGTH + 20, 4, 30, lines=IN, pedal=[(3, -7)])}
    assert chance(drive(checked)) == (pytest.approx(20 / 30, abs=0.02), "cut-in-braking")
    appeared = chance(drive({"H": at(0, 0, 25), "T1": at(LENGTH + 20, 0, 10, enters=0.0001)}))
    assert appeared == (pytest.approx((20 - 15 * 0.05 - 15**2 / 14) / 15, abs=0.015), "appeared")


@pytest.mark.parametrize(
    "cars",
    [
        {"H": at(0, 4, 25, lines=IN), "C": at(3, 0, 25)},
        {"H": at(0, 0, 28, pedal=[(3.6, -7), (6, 0)]), "C": at(25, -2, 18, lines=[(4.5, -1.72)], pedal=[(3.6, 3.3)])},
        {"H": at(0, 0, 20), "C": at(120, 0, 15, theta=3.14, turn=0)},
        {"H": at(200, 4, 25, lines=IN), "barrier": at(5100, 0, 0, size=(10000, 4))},
    ],
)
def test_it_does_not_apply_from_the_side_head_on_or_after_passing(cars):
    assert chance(drive(cars)) is None


class BrakeCheck:
    def __init__(self, settings):
        pass

    def control(self, scene):
        return (0.0, 0.0), (-7.0 if scene.t >= 0.995 else 0.0, 0.0)


class Asleep:
    def __init__(self, rng):
        pass

    def drive(self, scene):
        return 0.0, 0.0


def test_a_round_gives_it_in_its_result_and_its_log_and_verify_checks_it(tmp_path, cli):
    start = {
        "scenario.human": {"x": 100, "v": 30},
        "scenario.partner": {"x": 124.5, "v": 30},
        "scenario.slow": "absent",
    }
    start |= {f"disturbance.{name}": 0 for name in ("scale", "x", "y", "theta", "v")}
    result = simulate(Asleep, BrakeCheck, settings=load_settings(overrides=start), out=tmp_path / "logs")
    assert (result.contact.blame, result.contact.reaction) == ("human", pytest.approx(20 / 30, abs=0.015))
    assert "CAV 1 braked; H had 0.6 s." in one_liner(result)
    assert "doing" not in one_liner(result)
    (log,) = (tmp_path / "logs").iterdir()
    assert load_log(log).summary["contact"]["reaction"] == result.contact.reaction

    named = "--controller", f"{__file__}:BrakeCheck"
    assert cli("verify", log, *named).status == 0
    *ticks, summary = map(json.loads, log.read_text().splitlines())
    for edited in (2.0, None):
        summary["contact"]["reaction"] = edited
        log.write_text("".join(json.dumps(line) + "\n" for line in (*ticks, summary)))
        assert "contact.reaction" in cli("verify", log, *named).out

    def as_revision_2(culprit):
        lines = [ticks[0] | {"referee": 2}, *ticks[1:], summary]
        for contact in (summary["contact"], *ticks[-1]["contacts"]):
            contact.update(culprit=culprit)
            contact.pop("reaction", None), contact.pop("hazard", None)
        log.write_text("".join(json.dumps(line) + "\n" for line in lines))
        return cli("verify", log, *named).status

    assert [as_revision_2("H"), as_revision_2("1")] == [0, 1]


@pytest.mark.parametrize(
    ("contact", "words"),
    [
        (("human", "H", "rear-end", 0.66, "cut-in-braking"), "C cut in and braked; you had 0.6 s."),
        (("human", "H", "rear-end", 0.99, "braking"), "C braked; you had 0.9 s."),
        (("human", "H", "no-room", 0.0, "closing"), "You came up behind C; you had no time to react."),
        (
            ("cavs", "C", "cut-in", 0.3, "cut-in"),
            "C cut in; you had 0.3 s. This one counts against the automated cars.",
        ),
        (("human", "H", "rear-end", 1.0, "braking"), "This one was your doing."),
        (("human", "H", "cut-in", 0.2, "cut-in"), "This one was your doing."),
        (("human", "H", "rear-end"), "This one was your doing."),
    ],
)
def test_a_player_who_had_under_a_second_is_told_so_and_not_blamed(contact, words):
    contact = Contact(5.0, ("C", "H"), *contact)
    assert contact_words(contact, "H") == f"C and you touched at 5.0 s. {words}"
    assert (cause_words(contact) in words) == ("you had" in words)
