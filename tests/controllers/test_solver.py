from itertools import combinations, product
from math import inf, nan
from types import SimpleNamespace

import numpy as np
import pytest
import qpsolvers
from drives import SHORT, drive, random_scene, start
from msgspec.structs import replace
from qps import constraints_of, gains_and_radii

from controllers import EventTriggered, SafetyFilter
from controllers.paper import qp
from controllers.paper.cbf import CbfConstraint
from controllers.paper.clf import CostTerm
from controllers.paper.control_ranges import ControlRange
from controllers.paper.program import build
from controllers.paper.solver import _OPTIONS, matrices, solve
from game import load_settings
from game.sim import catalog

SETTINGS = load_settings().for_controller()
LIMITS = [ControlRange(-7, 3.3, "brakes", "engine"), ControlRange(-0.1, 0.1, "grip", "grip")] * 2


def nearest(*target):
    return list(map(CostTerm, (1.0, 100.0, 1.0, 100.0), target))


def plain_solution(cost, constraints):
    """The oracle: every corner of every condition, with nothing pruned or folded."""
    rows = [
        (gains + np.array(signs) * radii, each.floor)
        for each in constraints
        for gains, radii in [gains_and_radii(each)]
        for signs in product((-1, 1), repeat=4)
    ]
    scale = np.array([abs(gains).max() for gains, _ in rows])
    (weights, targets), (low, high) = (
        np.array([(term.weight, term.nominal) for term in cost]).T,
        np.array([(limit.low, limit.high) for limit in LIMITS]).T,
    )
    g, h = -np.array([gains for gains, _ in rows]) / scale[:, None], np.array([floor for _, floor in rows]) / scale
    return qpsolvers.solve_qp(np.diag(weights), -weights * targets, g, h, lb=low, ub=high, solver="daqp")


@pytest.mark.parametrize("solver", ["quadprog", "daqp"])
def test_the_pruned_program_has_the_plain_ones_answer(solver):
    rng, statuses = np.random.default_rng(5), []
    for _ in range(300):
        cost = nearest(*rng.uniform((-7, -0.1, -7, -0.1), (3.3, 0.1, 3.3, 0.1)).tolist())
        constraints = constraints_of(SETTINGS, random_scene(rng))
        ours, plain = solve(build(cost, LIMITS, constraints), solver), plain_solution(cost, constraints)
        statuses.append(ours.status)
        assert ours.status == ("infeasible" if plain is None else "feasible")
        if plain is not None:
            assert ours.controls == pytest.approx(plain, abs=5e-3)
    assert min(statuses.count("feasible"), statuses.count("infeasible")) > 30


def test_a_cap_that_cannot_bind_changes_no_answer():
    free, capped = (load_settings("paper", {"cav.max_lateral_accel": cap}).for_controller() for cap in (None, 1000))
    rng, answers = np.random.default_rng(8), 0
    for _ in range(400):
        scene = random_scene(rng)
        ours, plain = EventTriggered(free).control(scene), EventTriggered(capped).control(scene)
        assert ours.status == plain.status
        assert [*ours.merger, *ours.partner] == pytest.approx([*plain.merger, *plain.partner], abs=1e-5)
        answers += ours.status == "feasible"
    assert answers > 100


@pytest.mark.parametrize("radius", [0.0, 1e-14, 1e-9])
def test_no_repeated_or_nearly_repeated_row_reaches_the_solver(radius):
    rng = np.random.default_rng(6)
    for _ in range(100):
        constraints = constraints_of(SETTINGS, random_scene(rng), robust=False)
        constraints = [
            replace(each, terms=[(at, gain, radius) for at, gain, _ in each.terms]) for each in constraints * 2
        ]
        constraints.append(
            CbfConstraint(constraints[0].pair, 1.0, [(0, -50.0, 0.0), (1, 1e-9, 0.0)])
        )  # parallel to a limit
        program = build(nearest(0, 0, 0, 0), LIMITS, constraints)
        for one, other in combinations(matrices(program)[2], 2):
            assert abs(one - other).sum() >= 1e-6


@pytest.mark.parametrize("bad", [nan, inf])
@pytest.mark.parametrize("car", ["human", "human_rate", "slow"])
def test_nothing_that_is_not_finite_reaches_the_solver(monkeypatch, bad, car):
    real = qpsolvers.solve_problem
    finite = []

    def watched(problem, solver):
        finite.append(all(np.isfinite(each).all() for each in (problem.P, problem.q, problem.G, problem.h)))
        return real(problem, solver)

    monkeypatch.setattr(qpsolvers, "solve_problem", watched)
    decision = EventTriggered(SETTINGS).control(start(**{car: (bad, 4.0, 0.0, 28.0)}))
    assert decision.status == "solver-error"
    assert all(finite)
    assert np.isfinite([*decision.merger, *decision.partner]).all()


def _raises(*_):
    raise RuntimeError("no")


@pytest.mark.parametrize(
    ("fake", "status"),
    [
        (lambda *_: SimpleNamespace(found=False), "infeasible"),
        (lambda *_: None, "solver-error"),
        (lambda *_: SimpleNamespace(found=True, x=np.full(8, nan), z=None), "solver-error"),
        (lambda *_: SimpleNamespace(found=True, x=np.full(8, 99.0), z=None), "solver-error"),
        (_raises, "solver-error"),
    ],
)
def test_a_failing_solver_gets_the_fallback_and_is_logged(monkeypatch, fake, status):
    monkeypatch.setattr(qpsolvers, "solve_problem", fake)
    # Every QP goes to the solver, also one that has a closed form.
    monkeypatch.setattr(qp, "solve_without_rows", lambda *parts: solve(build(*parts, []), "quadprog"))
    running = drive(overrides=SHORT)
    assert running.result.qp_infeasible == running.result.qp_solves > 0
    assert {(frame.feasible, frame.fallback) for frame in running.frames[1:]} == {(False, "both")}
    assert {event.status for frame in running.frames for event in frame.events} == {status}
    assert abs(running.frames[-1].merger.y) < 0.01


def test_the_multipliers_name_what_holds_c_back():
    assert "CH" in {frame.held_by for frame in drive(overrides=SHORT).frames[-20:]}
    clear = start(human=(-200, 4, 0, 28), partner=(300, 4, 0, 29), slow=(400, 0, 0, 20))
    slippery = load_settings((), {"cav.max_lateral_accel": 5}).for_controller()
    assert [EventTriggered(each).control(clear).held_by for each in (SETTINGS, slippery)] == [None, "grip"]


def test_the_filter_leaves_safe_controls_alone_and_changes_unsafe_ones():
    safe = SafetyFilter(SETTINGS).filter(start(), (1.0, 0.001), (-1.0, 0.0))
    assert [*safe.merger, *safe.partner] == pytest.approx([1.0, 0.001, -1.0, 0.0], abs=1e-9)
    beside = start(human=(20, 4, 0, 25), merger=(20, 1.0, 0, 25), human_rate=(25, 0, 0, 0))
    unsafe = SafetyFilter(SETTINGS).filter(beside, (0.0, 0.08), (0.0, 0.0))
    assert unsafe.status == "feasible"
    assert unsafe.held_by == "CH"
    assert unsafe.merger.steer < 0.08
    assert unsafe.merger.accel < 0  # Braking shrinks the ellipse.


def test_a_very_heavy_weight_does_not_make_feasible_qps_look_infeasible():
    overrides = {"qp.goal_weight.merger_lane": 1e6, "manoeuvre.time_limit": 1}
    assert drive("hesitant", seed=1, overrides=overrides).result.qp_infeasible == 0


@pytest.mark.parametrize("seed", [0, 6])
def test_daqp_finds_the_answer_when_two_rows_are_close(seed):
    assert drive("steady", seed=seed, overrides={"qp.solver": "daqp"}).result.qp_infeasible == 0


def test_both_solvers_drive_the_same_merge():
    quadprog, daqp = (drive("aggressive", overrides={"qp.solver": name}).result for name in ("quadprog", "daqp"))
    assert (daqp.outcome, daqp.qp_infeasible) == ("behind", 0)
    assert daqp.t_f == pytest.approx(quadprog.t_f, abs=0.05)


@pytest.mark.parametrize("solver", ["osqp", "clarabel"])
def test_a_sparse_solver_drives_the_same_merge(solver):
    pytest.importorskip(solver)
    ours, theirs = (
        drive("conservative", overrides={"qp.solver": name, "manoeuvre.run_on": 0}).result
        for name in ("quadprog", solver)
    )
    assert (theirs.outcome, theirs.qp_infeasible) == (ours.outcome, 0)
    assert theirs.t_f == pytest.approx(ours.t_f, abs=0.05)


@pytest.mark.parametrize(
    ("fake", "cause"),
    [
        (_raises, "RuntimeError: no"),
        (lambda *_: SimpleNamespace(found=False), "it found no answer"),
        (lambda *_: SimpleNamespace(found=True, x=[0.9]), "off by 0.1"),
    ],
)
def test_a_solver_that_is_installed_but_broken_is_refused_before_the_round(cli, monkeypatch, fake, cause):
    monkeypatch.setattr(qpsolvers, "solve_problem", lambda *_, **__: fake())
    monkeypatch.setattr(catalog, "_problem_with", catalog._problem_with.__wrapped__)  # without its cache
    cli("simulate", "--driver", "steady", "--set", "qp.solver=daqp").refused("is installed, but fails", cause)


@pytest.mark.parametrize("name", ["osqp", "clarabel"])
def test_a_solver_that_runs_out_of_steps_does_not_call_the_qp_infeasible(monkeypatch, name):
    pytest.importorskip(name)
    pair = constraints_of(SETTINGS, start())[0].pair
    possible, impossible = (
        build(nearest(0, 0, 0, 0), LIMITS, [CbfConstraint(pair, floor, [(0, 1.0, 0.0), (2, 1.0, 0.0)])])
        for floor in (-1, -9)
    )
    assert [solve(each, name).status for each in (possible, impossible)] == ["feasible", "infeasible"]
    monkeypatch.setitem(_OPTIONS, name, {"max_iter": 1})
    assert solve(possible, name).status == "solver-error"


@pytest.mark.parametrize(("floor", "status"), [(-1.0, "infeasible"), (1.0, "feasible")])
def test_a_condition_that_no_control_acts_on_holds_or_fails_by_itself(floor, status):
    pair = constraints_of(SETTINGS, start())[0].pair
    program = build(nearest(0, 0, 0, 0), LIMITS, [CbfConstraint(pair, floor, [(0, 0.0, 0.0), (1, 0.0, 0.0)])])
    assert solve(program, "quadprog").status == status
