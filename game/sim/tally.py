"""Keeps a merge's barriers, energy and arrival, at every integration step and not only at ticks."""

from math import hypot, inf

from controllers.paper.ellipses import Barriers, barriers, margin
from controllers.roles import CAVS, HUMAN, MERGER
from controllers.scene import Scene
from controllers.vehicle import Control, lateral_accel
from game.drivers.moves import PERIOD, Move, Moves
from game.settings.model import Settings
from game.sim.frame import Side


class Violations:
    """Looks for what the guarantee forbids: a barrier below zero, with no infeasible QP since all were last safe."""

    def __init__(self, lowest_at_start: float) -> None:
        self.found = False
        self._excused = lowest_at_start < 0.0

    def add(self, lowest: float, feasible: bool) -> None:
        if lowest >= 0.0:
            self._excused = False
        elif not feasible:
            self._excused = True
        elif not self._excused:
            self.found = True


class Tally:
    def __init__(self, settings: Settings, start: Scene, target: float, moves: Moves | None) -> None:
        """target [m] is the centre of the lane that C wants."""
        self._settings, self._target = settings, target
        self._nearest: list[tuple[str, Move]] = []
        self._since = 0.0
        self.watch(start, moves)
        self.barriers = self.lowest = self.lowest_in_manoeuvre = barriers(settings.safety, start)
        self.traffic_barrier = self.lowest_traffic = self._lowest_with_traffic(start)
        self.violations = Violations(min(*self.barriers, self.traffic_barrier))
        self.energy = 0.0
        self.peak_lateral_accel = 0.0
        self.t_f: float | None = None
        self.side: Side | None = None

    def carry_on(self, earlier: "Tally") -> None:
        """Count in the merges before this one."""
        self.lowest = self.lowest_in_manoeuvre = Barriers(*map(min, self.lowest, earlier.lowest))
        self.lowest_traffic = min(self.lowest_traffic, earlier.lowest_traffic)
        self.energy, self.peak_lateral_accel = earlier.energy, earlier.peak_lateral_accel
        self.violations.found = earlier.violations.found

    def watch(self, scene: Scene, moves: Moves | None) -> None:
        """Pick the cars that could have a CAV's lowest barrier during the traffic's coming period."""
        if not (moves and moves.cars):
            self._nearest = []
            return
        safety, self._since, self._nearest = self._settings.safety, moves.since, []
        # b + v² is a distance squared, in which this is more than two cars can close or part in a period.
        slack = 2 * PERIOD * self._settings.cav.max_speed * hypot(1.5 / safety.headway, 0.75 / safety.clearance)
        for name in CAVS:
            if cav := scene.cars.get(name):
                apart = [
                    hypot((car.x - cav.x) / safety.headway, (car.y - cav.y) / safety.clearance) for car in moves.cars
                ]
                farthest = min(apart) + slack
                self._nearest += [(name, car) for car, each in zip(moves.cars, apart, strict=True) if each <= farthest]

    def _lowest_with_traffic(self, scene: Scene) -> float:
        safety, elapsed = self._settings.safety, scene.t - self._since
        return min([margin(safety, scene.cars[name], car.after(elapsed)) for name, car in self._nearest], default=inf)

    def look(self, scene: Scene, feasible: bool) -> None:
        """Note the barriers at one instant."""
        self.barriers = now = barriers(self._settings.safety, scene)
        lowest = self.lowest
        if now[0] < lowest[0] or now[1] < lowest[1] or now[2] < lowest[2] or now[3] < lowest[3]:
            self.lowest = Barriers(*map(min, now, lowest))
        self.traffic_barrier = traffic = self._lowest_with_traffic(scene) if self._nearest else inf
        if traffic < self.lowest_traffic:
            self.lowest_traffic = traffic
        self.violations.add(min(*now, traffic), feasible)

    def add(self, before: Scene, after: Scene, control: Control, feasible: bool) -> None:
        """Count one step, in which C held this control."""
        self.look(after, feasible)
        settings, merger, was = self._settings, after.cars[MERGER], before.cars[MERGER]
        lateral = lateral_accel(
            merger.v if control.accel > 0.0 else was.v, abs(control.steer), settings.vehicle.wheelbase
        )
        if lateral > self.peak_lateral_accel:
            self.peak_lateral_accel = lateral
        if self.t_f is None:
            # u·Δv is u²·Δt, but for time spent braking at a standstill.
            self.energy += 0.5 * control.accel * (merger.v - was.v)
            self.lowest_in_manoeuvre = self.lowest
            if abs(merger.y - self._target) <= settings.manoeuvre.tolerance:
                self.t_f = after.t
                if HUMAN in after.cars:
                    self.side = "ahead" if merger.x > after.human.x else "behind"
