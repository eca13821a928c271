"""The barrier QP for both CAVs, and what happens when it has no answer."""

from collections.abc import Sequence
from dataclasses import dataclass

from controllers.decision import Decision, QpStatus
from controllers.paper.closed_form import solve_without_rows
from controllers.paper.conditions import ACCEL, STEER, Condition, condition
from controllers.paper.fallback import rule
from controllers.paper.intervals import Reaches
from controllers.paper.limits import Limit, limits_of
from controllers.paper.neighbours import Pair
from controllers.paper.objective import Objective
from controllers.paper.program import build
from controllers.paper.solver import Solution, solve
from controllers.scene import Scene, road_of
from controllers.settings import ControlSettings
from controllers.vehicle import COAST, Control

Intervals = Sequence[tuple[float, float]]  # the lowest and highest value of each control, in the order of z

_UNUSED = Limit(-1.0, 1.0, "", "")
_ROLES = {"C": "merger", "1": "partner"}


@dataclass(frozen=True, slots=True)
class BarrierQp:
    """Minimises an objective subject to the barriers, over whatever intervals it is given."""

    settings: ControlSettings
    max_lateral_accel: float | None  # [m/s²]
    min_speed: float | None  # [m/s]

    def decide(
        self, scene: Scene, pairs: list[Pair], reaches: Reaches, objective: Objective, guard: Intervals = ()
    ) -> Decision:
        """Return the QP's answer, or the fallback's with a status that says so. guard narrows the limits."""
        conditions = [condition(self.settings.safety, pair, reaches) for pair in pairs]
        limits = self._limits(scene, reaches, self.max_lateral_accel, guard)
        best = self._solve(objective, limits, conditions)
        if best.status != "feasible":
            grip = self.settings.fallback.max_lateral_accel
            limits = self._limits(scene, reaches, min(grip, self.max_lateral_accel or grip), guard)
            return self._fall_back(scene, objective, limits, conditions, best.status)
        z = best.controls
        return Decision(_control(z, "C"), _control(z, "1"), status="feasible", held_by=best.held_by)

    def _limits(self, scene: Scene, reaches: Reaches, lateral_accel: float | None, guard: Intervals) -> list[Limit]:
        settings, road = self.settings, road_of(scene, self.settings)
        limits: list[Limit] = []
        for cav in ACCEL:
            present = cav in reaches
            limits += (
                limits_of(settings, road, reaches[cav], self.min_speed, lateral_accel) if present else [_UNUSED] * 2
            )
        for index, (low, high) in enumerate(guard):
            limits[index] = limits[index].above(low, "guard").below(high, "guard")
        return limits

    def _solve(self, objective: Objective, limits: list[Limit], conditions: list[Condition]) -> Solution:
        """Begin with no barrier, and add those that the answer breaks. An answer that keeps them all is the optimum."""
        solution = solve_without_rows(objective, limits)
        stacked: list[Condition] = []
        while solution.status == "feasible":
            broken = [each for each in conditions if each not in stacked and not each.holds_for(solution.controls)]
            if not broken:
                break
            stacked += broken
            try:
                solution = solve(build(objective, limits, stacked), self.settings.qp.solver)
            except ArithmeticError:
                return Solution("solver-error")
        return solution

    def _fall_back(
        self, scene: Scene, objective: Objective, limits: list[Limit], conditions: list[Condition], status: QpStatus
    ) -> Decision:
        """Give one car to the rule if the other can then keep its own barriers; otherwise both."""
        ruled = {cav: rule(self.settings, scene, role) for cav, role in _ROLES.items() if role not in scene.absent}
        if len(ruled) == 1:
            return Decision(ruled["C"], COAST, status=status, fallback="C")
        for given, free in (("1", "C"), ("C", "1")):
            fixed = {ACCEL[given]: ruled[given].accel, STEER[given]: ruled[given].steer}
            own = [each.given(fixed) for each in conditions if free in (each.pair.owner, each.pair.other)]
            rest = self._solve(objective, [_UNUSED if at in fixed else each for at, each in enumerate(limits)], own)
            if rest.status == "feasible":
                controls = ruled | {free: _control(rest.controls, free)}
                held_by = rest.held_by if free == "C" else None
                return Decision(controls["C"], controls["1"], status=status, held_by=held_by, fallback=given)
        return Decision(ruled["C"], ruled["1"], status=status, fallback="both")


def _control(z: Sequence[float], cav: str) -> Control:
    return Control(z[ACCEL[cav]], z[STEER[cav]])
