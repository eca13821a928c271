"""Times an event against IPOPT, and the simulation against highway-env, in one run. Needs the `peers` extra."""

from statistics import median
from time import perf_counter
from typing import Any

import casadi
import gymnasium
import highway_env
import numpy as np

from controllers import ControlSettings, Decision, EventTriggered, Scene
from controllers.paper.cbf import cbf_constraint
from controllers.paper.clf import clf_cost
from controllers.paper.control_ranges import control_ranges
from controllers.paper.neighbours import neighbourhood
from controllers.paper.program import build
from controllers.paper.solver import matrices
from controllers.paper.state_sets import state_sets
from controllers.scene import road_of
from game import load_settings, simulate

DRIVERS = ("aggressive", "hesitant", "conservative")


def scenes_of_a_round() -> list[Scene]:
    scenes: list[Scene] = []

    class Watched(EventTriggered):
        def control(self, scene: Scene) -> Decision:
            scenes.append(scene)
            return super().control(scene)

    simulate("aggressive", Watched, settings=load_settings("paper"))
    return scenes


def qp_of(settings: ControlSettings, scene: Scene) -> tuple[Any, ...]:
    """Return the QP with every barrier's rows, as a general solver would be given it."""
    (cars, pairs), road = neighbourhood(settings, scene), road_of(scene, settings)
    reaches = state_sets(settings.events, cars, scene.human_rate)
    limits = [
        each for cav in "C1" for each in control_ranges(settings, road, reaches[cav], settings.cav.min_speed, None)
    ]
    conditions = [cbf_constraint(settings.safety, pair, reaches) for pair in pairs]
    return matrices(build(clf_cost(settings, scene), limits, conditions))


def ipopt_for(rows: int, size: int) -> Any:
    """Build the solver once for each shape, with the QP's numbers as parameters. Building is not timed."""
    x, p, g = casadi.SX.sym("x", size), casadi.SX.sym("p", size), casadi.SX.sym("g", rows, size)
    problem = {"x": x, "p": casadi.vertcat(p, casadi.vec(g)), "f": 0.5 * casadi.dot(p, x * x), "g": g @ x}
    return casadi.nlpsol("qp", "ipopt", problem, {"print_time": False, "ipopt.print_level": 0, "ipopt.sb": "yes"})


def events() -> None:
    settings = load_settings("paper").for_controller()
    controller, scenes = EventTriggered(settings), scenes_of_a_round()
    solvers: dict[tuple[int, int], Any] = {}
    ours, theirs, gaps = [], [], []
    for first in range(0, len(scenes) - 20, len(scenes) // 25):  # By turns, so that both see the same machine.
        batch = scenes[first : first + 20]
        began = perf_counter()
        decisions = [controller.control(scene) for scene in batch]
        ours.append((perf_counter() - began) / len(batch))
        took = 0.0
        for scene, decision in zip(batch, decisions, strict=True):
            cost, _, rows, bounds = qp_of(settings, scene)
            if rows.shape not in solvers:
                solvers[rows.shape] = ipopt_for(*rows.shape)
            parameters = np.concatenate([np.diag(cost), rows.ravel("F")])
            began = perf_counter()
            answer = solvers[rows.shape](p=parameters, ubg=bounds)
            took += perf_counter() - began
            gaps.append(abs(np.array(answer["x"]).ravel()[:4] - (*decision.merger, *decision.partner)).max())
        theirs.append(took / len(batch))
    print(f"one whole event {1e6 * median(ours):.0f} µs; IPOPT, solving alone, {1e6 * median(theirs):.0f} µs")
    print(f"  {median(theirs) / median(ours):.0f}× faster on {len(gaps)} QPs; median difference {median(gaps):.1g}")


def our_speed(config: tuple[str, ...], seeds: int) -> float:
    settings, began = load_settings(config), perf_counter()
    driven = sum(simulate(name, settings=settings, seed=seed).duration for name in DRIVERS for seed in range(seeds))
    return driven / (perf_counter() - began)


def highway_env_speed() -> float:
    gymnasium.register_envs(highway_env)
    config = {"vehicles_count": 3, "lanes_count": 2, "simulation_frequency": 60, "policy_frequency": 60}
    environment = gymnasium.make("highway-v0", config=config)
    environment.reset(seed=0)
    steps, began = 900, perf_counter()
    for _ in range(steps):
        environment.step(1)
    return steps / 60 / (perf_counter() - began)


if __name__ == "__main__":
    events()
    default, peer = our_speed((), 10), highway_env_speed()
    print(f"simulate, default settings: {default:.0f}× real time")
    print(f"highway-env, four cars at 60 Hz: {peer:.1f}× real time; ours is {default / peer:.0f}× that")
    print(f"simulate --config paper: {our_speed(('paper',), 1):.1f}× real time")
