"""Each way of doing less, against the solver with every row."""

from collections import Counter

import numpy as np
import pytest
from drives import drive, random_scene
from msgspec.structs import replace
from qps import constraints_of, sets_of

from controllers import Body, Control
from controllers.paper import qp
from controllers.paper.cbf import TOLERANCE
from controllers.paper.clf import clf_cost, nominal_cost
from controllers.paper.closed_form import solve_without_rows
from controllers.paper.control_ranges import ControlRange, control_ranges
from controllers.paper.plane import solve_in_the_plane
from controllers.paper.program import build
from controllers.paper.qp import CbfClfQp
from controllers.paper.solver import solve
from controllers.scene import road_of
from game import load_settings

SETTINGS = load_settings().for_controller()


def some_cost(rng, scene):
    if rng.random() < 0.5:
        return clf_cost(SETTINGS, scene)
    nominal = {car: Control(rng.uniform(-9, 5), rng.uniform(-0.2, 0.2)) for car in "C1"}
    return nominal_cost(SETTINGS, scene, nominal)


def scene_in_traffic(rng):
    scene, stretch = random_scene(rng), rng.uniform(1, 4)
    spread = {role: car._replace(x=stretch * car.x) for role, car in list(scene._asdict().items())[1:5]}
    cars = [Body(*rng.uniform((-90, -1, -0.1, 10), (90, 9, 0.1, 35)), 4.5, 1.8) for _ in range(rng.integers(5))]
    return scene._replace(**spread, others=cars)


def near_binding(rng, constraint):
    """Return it with a floor that the controls can just make up for, or just not."""
    return replace(constraint, floor=rng.uniform(-1, 1) * abs(constraint.terms[0][1]) * 4)


def test_the_closed_form_is_the_solvers_answer():
    rng, named = np.random.default_rng(11), set()
    for _ in range(300):
        cost = some_cost(rng, random_scene(rng))
        ends = np.sort(rng.uniform(-1, 1, (4, 2))) * np.array([[7], [0.1], [7], [0.1]])
        limits = [ControlRange(low, high, f"low {at}", f"high {at}") for at, (low, high) in enumerate(ends.tolist())]
        ours, plain = solve_without_rows(cost, limits), solve(build(cost, limits, []), "quadprog")
        assert (ours.status, ours.held_by) == (plain.status, plain.held_by)
        assert ours.controls == pytest.approx(plain.controls, abs=1e-7)
        named.add(ours.held_by)
    assert named == {None, "low 0", "high 0", "low 1", "high 1"}
    assert solve_without_rows(cost, [ControlRange(1, 0, "", "")] * 4).status == "infeasible"


@pytest.mark.parametrize("config", [(), "paper"])
def test_the_answer_in_the_plane_is_the_solvers(config):
    settings, rng, seen = load_settings(config).for_controller(), np.random.default_rng(13), Counter()
    for _ in range(800):
        scene = random_scene(rng)
        cost, ends = some_cost(rng, scene), rng.uniform((-1, 0), (0.1, 1), (4, 2)) * np.array([[7], [0.3], [7], [0.3]])
        limits = [ControlRange(low, high, "low", "high") for low, high in np.sort(ends).tolist()]
        program = build(
            cost,
            limits,
            [near_binding(rng, each) for each in constraints_of(settings, scene) if each.acts_on_c_alone()],
        )
        ours, plain = solve_in_the_plane(program, solve_without_rows(cost, limits)), solve(program, "quadprog")
        if ours is None:
            seen[plain.status, "left to the solver", plain.held_by not in (None, "low", "high")] += 1
            continue
        assert (ours.status, ours.held_by) == (plain.status, plain.held_by)
        assert ours.controls == pytest.approx(plain.controls, abs=1e-8)
        spare = [row.floor + np.dot(row.gains, ours.controls) for row in program.rows]
        assert min(spare) > 0
        at_an_end = any(
            min(z - each.low, each.high - z) < 1e-12 for z, each in zip(ours.controls[:2], limits, strict=False)
        )
        seen[sum(each < 1.01 * TOLERANCE for each in spare), at_an_end] += 1
    # One row binds, or two, or one and a range; and few QPs in which a row binds are left to the solver.
    assert min(seen[1, False], seen[2, False], seen[1, True], seen["infeasible", "left to the solver", False]) >= 20
    assert seen["feasible", "left to the solver", True] < 0.1 * seen[1, False]


@pytest.mark.parametrize("config", [(), "paper"])
def test_a_round_is_the_same_with_the_solver_alone(monkeypatch, config):
    def round_():
        return drive("hesitant", config=config, overrides={"manoeuvre.time_limit": 0.8 if config else 6}).frames

    ours = round_()
    monkeypatch.setattr(qp, "solve_in_the_plane", lambda *_: None)
    plain = round_()
    assert "CH" in {frame.held_by for frame in ours}
    assert [(len(each.events), each.held_by) for each in ours] == [(len(each.events), each.held_by) for each in plain]
    assert ours[-1].merger == pytest.approx(plain[-1].merger, abs=1e-8)


@pytest.mark.parametrize("config", [(), "paper"])
def test_adding_barriers_only_when_broken_gives_the_answer_with_all_rows(config):
    settings, rng, held = load_settings(config).for_controller(), np.random.default_rng(12), []
    cav = settings.cav
    for _ in range(200):
        scene = scene_in_traffic(rng)
        cost, sets, road = some_cost(rng, scene), sets_of(settings, scene), road_of(scene, settings)
        limits = [
            each
            for car in "C1"
            for each in control_ranges(settings, road, sets[car], cav.min_speed, cav.max_lateral_accel)
        ]
        plain = solve(build(cost, limits, constraints_of(settings, scene)), "quadprog")
        staged = CbfClfQp(settings, cav.max_lateral_accel, cav.min_speed)
        ours = staged.solve(scene, cost, constraints_of(settings, scene), sets)
        assert ours.status == plain.status
        if plain.status == "feasible":
            assert [*ours.merger, *ours.partner] == pytest.approx(plain.controls, abs=1e-6)
        held.append(ours.held_by if plain.status == "feasible" else "no answer")
    assert {"no answer", "CH", "CT1", None} <= set(held)
