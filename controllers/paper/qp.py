"""The CBF-CLF-QP for both CAVs, (20) or with robust constraints (30), and what happens when it has no answer."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from msgspec import Struct

from controllers.decision import Decision, QpStatus
from controllers.guard.allowed import Allowed
from controllers.paper.cbf import ACCEL, STEER, CbfConstraint
from controllers.paper.clf import Cost
from controllers.paper.closed_form import solve_without_rows
from controllers.paper.control_ranges import ControlRange, control_ranges
from controllers.paper.events import Bounds
from controllers.paper.fallback import rule
from controllers.paper.plane import solve_in_the_plane
from controllers.paper.program import build, stack
from controllers.paper.solver import Solution, solve
from controllers.paper.state_sets import StateSets
from controllers.roles import CAVS, MERGER, PARTNER
from controllers.scene import Scene, road_of
from controllers.settings import ControlSettings
from controllers.vehicle import COAST, Control

GuardLimits = Mapping[str, Allowed]  # by the car's name

_UNUSED = ControlRange(-1.0, 1.0, "", "")


class Answer(Struct):
    """Its parts mean what those of a Decision do."""

    merger: Control
    partner: Control
    status: QpStatus
    held_by: str | None = None
    fallback: str | None = None

    def decision(self, until: float | None, trigger: Bounds | None = None) -> Decision:
        return Decision(self.merger, self.partner, until, trigger, self.status, self.held_by, self.fallback)


@dataclass(frozen=True, slots=True)
class CbfClfQp:
    """Minimises a cost subject to the CBF constraints, and to each control's own range."""

    settings: ControlSettings
    max_lateral_accel: float | None  # [m/s²]
    min_speed: float | None  # [m/s]

    def solve(
        self, scene: Scene, cost: Cost, cbfs: list[CbfConstraint], sets: StateSets, guard: GuardLimits | None = None
    ) -> Answer:
        """Return the QP's optimum, or the fallback's controls with a status that says so. guard narrows the ranges."""
        best = self._optimum(cost, self._ranges(scene, sets, self.max_lateral_accel, guard), cbfs)
        if best.status != "feasible":
            grip = self.settings.fallback.max_lateral_accel
            ranges = self._ranges(scene, sets, min(grip, self.max_lateral_accel or grip), guard)
            return self._fall_back(scene, cost, ranges, cbfs, best.status)
        partner = _control(best.controls, PARTNER) if PARTNER in sets else COAST
        return Answer(_control(best.controls, MERGER), partner, "feasible", best.held_by)

    def _ranges(
        self, scene: Scene, sets: StateSets, lateral_accel: float | None, guard: GuardLimits | None
    ) -> list[ControlRange]:
        road, ranges = road_of(scene, self.settings), []
        for name in CAVS:
            if name in sets:
                accel, steer = control_ranges(self.settings, road, sets[name], self.min_speed, lateral_accel)
                if guard:
                    accel, steer = accel.within(guard[name].accel, "guard"), steer.within(guard[name].steer, "guard")
                ranges += [accel, steer]
        return ranges

    def _optimum(self, cost: Cost, ranges: list[ControlRange], cbfs: list[CbfConstraint]) -> Solution:
        """Begin with no CBF, and add those that the answer breaks. An answer that keeps them all is the optimum.

        Each round's QP is solved in closed form if it acts on C alone, and by the solver otherwise.
        """
        solution = free = solve_without_rows(cost, ranges)
        program, waiting, on_c_alone = build(cost, ranges, ()), cbfs, True
        while solution.status == "feasible":
            broken = [each for each in waiting if not each.holds_for(solution.controls)]
            if not broken:
                break
            waiting = [each for each in waiting if each not in broken]
            try:
                for each in broken:
                    stack(program, each)
                    on_c_alone = on_c_alone and each.acts_on_c_alone()
            except ArithmeticError:
                return Solution("solver-error")
            solution = (on_c_alone and solve_in_the_plane(program, free)) or solve(program, self.settings.qp.solver)
        return solution

    def _fall_back(
        self, scene: Scene, cost: Cost, ranges: list[ControlRange], cbfs: list[CbfConstraint], status: QpStatus
    ) -> Answer:
        """Give one car to the rule if the other can then keep its own barriers; otherwise both."""
        ruled = {name: rule(self.settings, scene, name) for name in CAVS if name in scene.cars}
        if PARTNER not in ruled:
            return Answer(ruled[MERGER], COAST, status, fallback=MERGER)
        for given, free in ((PARTNER, MERGER), (MERGER, PARTNER)):
            fixed = {ACCEL[given]: ruled[given].accel, STEER[given]: ruled[given].steer}
            own = [each.given(fixed) for each in cbfs if free in (each.pair.owner, each.pair.other)]
            rest = self._optimum(cost, [_UNUSED if at in fixed else each for at, each in enumerate(ranges)], own)
            if rest.status == "feasible":
                controls = ruled | {free: _control(rest.controls, free)}
                held_by = rest.held_by if free == MERGER else None
                return Answer(controls[MERGER], controls[PARTNER], status, held_by, fallback=given)
        return Answer(ruled[MERGER], ruled[PARTNER], status, fallback="both")


def _control(z: Sequence[float], cav: str) -> Control:
    return Control(z[ACCEL[cav]], z[STEER[cav]])
