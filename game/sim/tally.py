"""Keeps a round's figures, at every integration step and not only at ticks."""

from controllers.paper.ellipses import Barriers, barriers
from controllers.scene import Scene
from controllers.vehicle import Control
from game.settings.model import Settings
from game.sim.frame import Side


class Tally:
    def __init__(self, settings: Settings, start: Scene) -> None:
        self._settings = settings
        self.barriers = self.lowest = self.lowest_in_manoeuvre = barriers(settings.safety, start)
        self.energy = 0.0
        self.peak_lateral_accel = 0.0
        self.t_f: float | None = None
        self.side: Side | None = None
        # A barrier went below zero with no infeasible QP since all were last safe: what the guarantee forbids.
        self.violation_while_feasible = False
        self._excused = False

    def add(self, before: Scene, after: Scene, control: Control, feasible: bool) -> None:
        """Count one step, in which C held this control."""
        settings = self._settings
        self.barriers = now = barriers(settings.safety, after)
        lowest = self.lowest
        if now[0] < lowest[0] or now[1] < lowest[1] or now[2] < lowest[2] or now[3] < lowest[3]:
            self.lowest = Barriers(*map(min, now, lowest))
        if min(now) >= 0.0:
            self._excused = False
        elif not feasible:
            self._excused = True
        elif not self._excused:
            self.violation_while_feasible = True

        merger = after.merger
        speed = merger.v if control.accel > 0.0 else before.merger.v
        lateral = speed * speed * abs(control.steer) / settings.vehicle.wheelbase
        if lateral > self.peak_lateral_accel:
            self.peak_lateral_accel = lateral

        if self.t_f is None:
            # u·Δv is u²·Δt, but for time spent braking at a standstill.
            self.energy += 0.5 * control.accel * (merger.v - before.merger.v)
            self.lowest_in_manoeuvre = self.lowest
            if abs(merger.y - settings.road.lane_width) <= settings.manoeuvre.tolerance:
                self.t_f, self.side = after.t, "ahead" if merger.x > after.human.x else "behind"
