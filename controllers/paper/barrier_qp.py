"""The barrier QP for both CAVs, and what happens when it has no answer."""

from dataclasses import dataclass

from controllers.decision import Decision, QpStatus
from controllers.paper.conditions import Condition, pair_conditions
from controllers.paper.fallback import rule
from controllers.paper.intervals import Reaches
from controllers.paper.limits import Limit, accel_limit, steer_limit
from controllers.paper.objective import Objective
from controllers.paper.program import build
from controllers.paper.solver import Solution, solve
from controllers.scene import Scene
from controllers.settings import ControlSettings
from controllers.vehicle import Control

_UNUSED = Limit(-1.0, 1.0, "", "")
_USUAL = (4.0, 0.02, 4.0, 0.02)  # [m/s², rad]


@dataclass(frozen=True, slots=True)
class BarrierQp:
    """Minimises an objective subject to the barriers, over whatever intervals it is given."""

    settings: ControlSettings
    max_lateral_accel: float | None  # [m/s²]
    min_speed: float | None  # [m/s]

    def decide(self, scene: Scene, reaches: Reaches, objective: Objective) -> Decision:
        """Return the QP's answer, or the fallback's with a status that says so."""
        conditions = pair_conditions(self.settings.safety, reaches)
        solver = self._solve if self.max_lateral_accel else self._solve_lazily
        status, z, held_by = solver(objective, self._limits(reaches, self.max_lateral_accel), conditions)
        if status != "feasible":
            return self._fall_back(scene, reaches, objective, conditions, status)
        return Decision(Control(z[0], z[1]), Control(z[2], z[3]), None, None, status, held_by)

    def _limits(self, reaches: Reaches, lateral_accel: float | None) -> list[Limit]:
        settings = self.settings
        return [
            accel_limit(settings, reaches.merger, self.min_speed),
            steer_limit(settings, reaches.merger, lateral_accel),
            accel_limit(settings, reaches.partner, self.min_speed),
            steer_limit(settings, reaches.partner, lateral_accel),
        ]

    def _solve(self, objective: Objective, limits: list[Limit], conditions: list[Condition]) -> Solution:
        try:
            return solve(build(objective, limits, conditions), self.settings.qp.solver)
        except ArithmeticError:
            return Solution("solver-error")

    def _solve_lazily(self, objective: Objective, limits: list[Limit], conditions: list[Condition]) -> Solution:
        """Give the same answer sooner when steering is all but free, so that the limits rule out few rows.

        Leave out the conditions that no usual control breaks. An answer that keeps them too is the optimum.
        """
        near = [condition for condition in conditions if not condition.holds_within(_USUAL)]
        solution = self._solve(objective, limits, near)
        if solution.status == "feasible":
            for condition in conditions:
                if not condition.holds_for(solution.controls):
                    return self._solve(objective, limits, conditions)
        return solution

    def _fall_back(
        self, scene: Scene, reaches: Reaches, objective: Objective, conditions: list[Condition], status: QpStatus
    ) -> Decision:
        """Give one car to the rule if the other can then keep its own barriers; otherwise both."""
        settings = self.settings
        merger, partner = rule(settings, scene, scene.merger), rule(settings, scene, scene.partner)
        grip = settings.fallback.max_lateral_accel
        limits = self._limits(reaches, min(grip, self.max_lateral_accel or grip))
        c_h, one_c, one_h, u_c = conditions

        rest = self._solve(objective, [*limits[:2], _UNUSED, _UNUSED], [c_h, u_c, _given(one_c, 2, partner)])
        if rest.status == "feasible":
            return Decision(Control(*rest.controls[:2]), partner, None, None, status, rest.held_by, "1")
        rest = self._solve(objective, [_UNUSED, _UNUSED, *limits[2:]], [one_h, _given(one_c, 0, merger)])
        if rest.status == "feasible":
            return Decision(merger, Control(*rest.controls[2:]), None, None, status, None, "C")
        return Decision(merger, partner, None, None, status, None, "both")


def _given(condition: Condition, first: int, control: Control) -> Condition:
    """Return what is left of a condition once one car's two controls, from index first, are fixed."""
    floor, gains, radii = condition.floor, list(condition.gains), list(condition.radii)
    for index, value in enumerate(control, first):
        floor += gains[index] * value - radii[index] * abs(value)
        gains[index] = radii[index] = 0.0
    g0, g1, g2, g3 = gains
    r0, r1, r2, r3 = radii
    return Condition(condition.name, floor, (g0, g1, g2, g3), (r0, r1, r2, r3))
