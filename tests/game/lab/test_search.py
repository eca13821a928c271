"""`stress --search`, and its lawful driver."""

import json
import shlex
from dataclasses import replace
from functools import partial
from types import SimpleNamespace
from unittest.mock import Mock

import numpy as np
import pytest

from game import load_settings
from game.drivers.lawful import Habits, Lawful
from game.lab import workers
from game.lab.search import optimiser
from game.lab.search.goals import SOUGHT, Trial
from game.lab.search.optimiser import Search
from game.lab.search.space import is_fair
from game.lab.workers import Workers
from game.records.drivers import NamedDriver
from game.records.rounds import Round, RoundSpec
from game.sim.catalog import find_controller

QUICK = {"simulation.tick": 0.05}
SETS = ("--set", "simulation.tick=0.05", "--set", "manoeuvre.time_limit=5")
BLIND = "class Blind:\n    def __init__(self, settings): pass\n    def control(self, scene): return (3, 0), (3, 0)\n"


def holding(merger, partner):
    class Holding:
        def __init__(self, settings):
            pass

        def control(self, scene):
            return merger, partner

    return find_controller(Holding)


def driven(habits, controller, **overrides):
    driver = NamedDriver("lawful", partial(Lawful, habits))
    running = Round(RoundSpec(load_settings(overrides=overrides | {"manoeuvre.time_limit": 7}), 0, controller, driver))
    return running.run(), running.frames


@pytest.mark.parametrize("brakes", [-7, -5])
def test_the_lawful_driver_floors_it_and_still_stops_in_lane_for_a_car_that_brakes_hard(brakes):
    overrides = {"human.min_accel": brakes, "scenario.partner.x": 60}
    result, frames = driven(Habits(3.3, 9, 3.3, 0, 0, 4, 0, 0), holding((-7, 0), (-7, 0)), **overrides)
    assert result.contact is None
    assert max(frame.human_control.accel for frame in frames) > 3
    assert 4.5 < frames[-1].partner.x - frames[-1].human.x < 15
    assert max(abs(frame.human.y - 4) for frame in frames) < 0.5


def test_the_lawful_driver_answers_three_tenths_of_a_second_late():
    _, frames = driven(Habits(0, 9, 0, 0, 0, 0.2, -5, 1), holding((0, -0.002), (0, 0)), **{"scenario.partner.x": 99})
    moved = next(frame.t for frame in frames if abs(frame.merger.y) > 0.2)
    braking = [frame.t for frame in frames if frame.human_control.accel == -5]
    assert (braking[0] - moved, braking[-1] - braking[0]) == pytest.approx((0.31, 1.0), abs=0.011)


def test_a_start_is_unfair_if_a_car_could_not_stop():
    def fair(x):
        return is_fair(load_settings(overrides={"scenario.slow": {"x": x, "v": 0}}))

    assert (fair(60), fair(90)) == (False, True)


def test_the_optimiser_homes_in_on_what_its_blind_draws_miss(monkeypatch):
    def needle(spec, ends_on_arrival):
        """A contact only where three of the numbers are each within a small part of their range."""
        assert is_fair(spec.settings)
        habits = spec.driver.build.args[0]
        miss = max(abs(habits.offset - 7) / 40, abs(habits.switch - 3) / 10, abs(habits.answer_time - 5) / 8)
        contact = SimpleNamespace(blame="cavs") if miss < 0.02 else None
        result = SimpleNamespace(contact=contact, error=None, violated=True, outcome="aborted")
        result.lowest_barrier, result.t_f = -1.0, None
        return Trial(result, miss, 0.0)

    monkeypatch.setattr(optimiser, "attempt", needle)
    search = Search(RoundSpec(load_settings(), 0, find_controller()), 1000, 1, Workers(1))
    search.run()  # As many blind draws would meet it one time in twenty.
    assert len(search.finds(SOUGHT[0])) == 1


def test_any_number_of_jobs_drives_the_same_rounds_on_one_pool(monkeypatch):
    pools = Mock(wraps=workers.ProcessPoolExecutor)
    monkeypatch.setattr(workers, "ProcessPoolExecutor", pools)
    settings = load_settings(overrides=QUICK | {"manoeuvre.time_limit": 0.2, "manoeuvre.run_on": 0})
    first = RoundSpec(settings, 1, find_controller("idm"))

    def trials(jobs, seed, rounds=44):
        search = Search(replace(first, seed=seed), rounds, 99, Workers(jobs))
        search.run()
        return [(each.case.habits, each.trial) for each in search.tried]

    alone = trials(1, 1)
    assert len(alone) == 44
    assert (trials(2, 1), pools.call_count) == (alone, 1)
    assert not np.array_equal(trials(1, 2, 1)[0][0], alone[0][0])


@pytest.mark.parametrize("scenario", ["paper", "parked-car"])
def test_each_find_is_saved_with_a_command_that_repeats_it(scenario, cli, tmp_path):
    (tmp_path / "my blind.py").write_text(BLIND)
    flags = ("--controller", f"{tmp_path / 'my blind.py'}:Blind", "--scenario", scenario, "--out", tmp_path / "finds")
    done = cli("stress", "--search", "--json", "--keep", 1, "--runs", 25, "--jobs", 1, "--seed", 4, *flags, *SETS)
    rows = {row["goal"]: row for row in map(json.loads, done.out.splitlines())}
    assert (done.status, list(rows)) == (0, ["contact", "barrier", "stall", "others-contact"])
    (find,) = rows["contact"]["worst"]
    assert find["contact"]["blame"] == "cavs"
    again = json.loads(cli(*shlex.split(find["command"])[1:], "--json").out)
    assert (again["contact"], again["min_b"]) == (find["contact"], find["min_b"])


def test_a_driver_is_refused_and_a_plug_ins_failure_is_named(cli, tmp_path):
    cli("stress", "--search", "--driver", "steady").refused("--driver")
    cli("stress", "--search", "--scenario", "highway").refused("endless")
    (tmp_path / "bad.py").write_text(BLIND.replace("return (3, 0), (3, 0)", "1 / 0"))
    done = cli("stress", "--search", "--jobs", 1, "--controller", f"{tmp_path / 'bad.py'}:Blind")
    assert (done.status, "ZeroDivisionError" in done.err) == (1, True)


@pytest.mark.parametrize("scenario", ["random-urban", "random-highway", "wide"])
def test_a_search_can_begin_in_a_scenario_that_draws_its_cars(scenario):
    settings = load_settings(overrides=QUICK | {"manoeuvre.time_limit": 0.1}, scenario=scenario)
    for seed in range(3):
        search = Search(RoundSpec(settings, seed, find_controller("idm")), 1, 1, Workers(1))
        search.run()
        assert len(search.tried) == 1
