"""The inner loop of the paper's Algorithm 1: apply the controls, watch for the next event (31), and decide again.

Events are located in time, not polled. controllers/paper/events.py says how near each one is. To follow one, read
_drive_until: _step_to_event stops just short of a bound, _detect_event names it, and _decide calls the controller.
"""

from collections.abc import Callable
from typing import Protocol

from controllers.decision import Decision, Intervention
from controllers.guarded import SceneGuard
from controllers.roles import HUMAN, MERGER, PARTNER, SLOW
from controllers.scene import Scene
from controllers.vehicle import COAST, INSTANT, Control, VehicleState, advance
from game.settings.model import Settings
from game.sim.frame import Cause, Event
from game.sim.human import Leg
from game.sim.merge import Merge
from game.sim.rails import rail_limits, within_rails
from game.sim.sensing import Sensor
from game.sim.tally import Tally
from game.sim.world import World

# Shares of a bound. A step may end at _MOST, a step back aims for _AIM, and from _DUE the event fires.
_DUE, _AIM, _MOST = 0.97, 0.985, 0.995
_STEPS_BACK = 30

Observer = Callable[[Scene, Scene, Decision], None]


class Decider(Protocol):
    def control(self, scene: Scene) -> Decision: ...


class Stepper:
    """After each tick, its public attributes describe that tick.

    scene and the two controls are in the road's frame. decision, and whatever is called seen, are in the merge's.
    """

    def __init__(
        self,
        settings: Settings,
        world: World,
        merge: Merge,
        start: Scene,
        controller: Decider,
        *,
        tally: Tally,
        sensor: Sensor | None,
        observer: Observer | None,
    ) -> None:
        self._wheelbase, self._max_events = settings.vehicle.wheelbase, settings.events.max_per_tick
        self._rails = rail_limits(settings)
        self._world, self._merge, self._controller = world, merge, controller
        self._tally, self._sensor, self._observer = tally, sensor, observer
        self._seen_as_is = merge.is_road_frame and not sensor
        self._guard: SceneGuard | None = None
        if settings.guard.enabled and not getattr(controller, "has_guard", False):
            self._guard = SceneGuard(settings.for_controller(), look_every=settings.simulation.tick)
        self._cause: Cause | None = "start"  # why a decision is due now, if one is
        self._decisions = 0
        self._until: float | None = None  # [s] when the decision in force runs out, by the road's clock
        self._sound = True  # whether the decision in force came from no infeasible QP
        self.scene = start
        self.decision = Decision(COAST, COAST)
        self.merger_control = self.partner_control = COAST
        self.events: list[Event] = []
        self.feasible = True
        self.fallback: str | None = None
        self.guarded: tuple[Intervention, ...] = ()

    def run_tick(self, end: float, legs: list[Leg]) -> None:
        """legs are H's motion up to the end of the tick; there are none if there is no H."""
        self.events, self.feasible, self.fallback, self.guarded, self._decisions = [], True, None, (), 0
        newly_crowded = self._world.moves and self._world.moves.cars and not self.scene.others
        if (self.decision.bounds is None and self.decision.until is None) or newly_crowded:
            self._cause = self._cause or "timer"
        for leg in legs:
            self._drive_until(leg.until, leg)
        if not legs:
            self._drive_until(end, None)

    def carry_on(self, earlier: "Stepper") -> None:
        """Take over the account of the tick at whose end this merge begins."""
        self.events, self.feasible = earlier.events, earlier.feasible
        self.fallback, self.guarded = earlier.fallback, earlier.guarded

    def _see(self, scene: Scene) -> Scene:
        return self._merge.seen(self._sensor.measure(scene) if self._sensor else scene)

    def _drive_until(self, end: float, leg: Leg | None) -> None:
        scene = self.moved(self.scene, leg, self.scene.t)
        seen = scene if self._seen_as_is else self._see(scene)
        if self._cause is None and (bounds := self.decision.bounds):  # H's rate may have jumped.
            # No other car's state jumps, unless it is a recording's or is measured with noise.
            shares = bounds.shares(seen) if seen.others or not leg else bounds.human_shares(seen)
            self._detect_event(shares, max(shares, default=0.0), min(shares, default=0.0))
        if self._cause is None and self._guard and self._guard_objects(self._guard, seen):
            self._cause = "timer"
        while scene.t < end:
            if self._cause is None and self._until is not None and self._until <= scene.t + INSTANT:
                self._cause = "timer"
            if self._cause:
                self._decide(seen, self._cause)
            after, seen = self._step_to_event(scene, seen, leg, end)
            decision = self.decision
            self._tally.add(scene, after, decision.merger, self._sound)
            if not self._sound:
                self.feasible, self.fallback = False, decision.fallback
            self.guarded = decision.guarded or self.guarded
            if self._observer:
                self._observer(scene, after, decision)
            scene = after
        self.scene = scene

    def _guard_objects(self, guard: SceneGuard, seen: Scene) -> bool:
        """Tell whether the decision in force must be made again: the guard changed it before, or refuses it now."""
        return bool(self.decision.guarded or guard.ruling(seen, self.decision.controls).objections)

    def _decide(self, seen: Scene, cause: Cause) -> None:
        self._cause = None
        self._decisions += 1
        began = self._merge.began
        if self._decisions > self._max_events:
            # The last controls hold for the rest of the tick, with no promise about the barriers.
            decision, self._sound = self.decision._replace(until=None, bounds=None), False
            decision = self._guard.filter(seen, decision) if self._guard else decision
            self.events.append(Event(began + seen.t, cause, "event-limit"))
        else:
            decision = self._controller.control(seen)
            decision = self._guard.filter(seen, decision) if self._guard else decision
            self._sound = decision.status is None or decision.status == "feasible"
            if decision.status:
                self.events.append(Event(began + seen.t, cause, decision.status))
        self.decision, self._until = decision, None if decision.until is None else began + decision.until
        self.merger_control = self._merge.control_on_road(decision.merger)
        self.partner_control = self._merge.control_on_road(decision.partner) if PARTNER in seen.cars else COAST

    def _step_to_event(self, scene: Scene, seen: Scene, leg: Leg | None, end: float) -> tuple[Scene, Scene]:
        """Go as far as the decision holds, and return the true and the seen scene there."""
        t, until, bounds = scene.t, self._until, self.decision.bounds
        if until is not None and until < end - INSTANT:
            end = max(until, t + INSTANT)
        if bounds and t + bounds.longest_step < end:
            end = t + bounds.longest_step
        for _ in range(_STEPS_BACK):
            after = self.moved(scene, leg, end)
            measured = after if self._seen_as_is else self._see(after)
            if bounds is None:
                return after, measured
            shares = bounds.shares(measured)
            high, low = max(shares), min(shares)
            if high <= _MOST and low >= -_MOST:
                break
            shorter = t + (end - t) * _fraction_inside(bounds.shares(seen), shares)
            if shorter <= t + INSTANT:
                break  # A jump: no step is short enough, so the event fires just after it.
            end = shorter
        self._detect_event(shares, high, low)
        return after, measured

    def _detect_event(self, shares: tuple[float, ...], high: float, low: float) -> None:
        """Make a decision due if a bound is all but reached: (31). high and low are the extremes of the shares."""
        largest = high if high > -low else low
        if abs(largest) >= _DUE and self.decision.bounds:
            self._cause = self.decision.bounds.kind(shares.index(largest))

    def moved(self, scene: Scene, leg: Leg | None, t: float) -> Scene:
        """Return a scene as it is at a later time, under the controls in force."""
        elapsed, cars, human_rate = t - scene.t, scene.cars.copy(), scene.human_rate
        cars[MERGER] = self._driven(cars[MERGER], self.merger_control, elapsed)
        if partner := cars.get(PARTNER):
            cars[PARTNER] = self._driven(partner, self.partner_control, elapsed)
        if slow := cars.get(SLOW):
            cars[SLOW] = VehicleState(slow.x + slow.v * elapsed, slow.y, slow.theta, slow.v)
        if leg:
            cars[HUMAN], human_rate = leg.at(t)
        return Scene.of(t, cars, human_rate, self._world.others(t), scene.road)

    def _driven(self, car: VehicleState, control: Control, elapsed: float) -> VehicleState:
        if not elapsed:
            return car
        car, (low, high) = advance(car, control, elapsed, self._wheelbase), self._rails
        return car if low <= car.y <= high else within_rails(car, low, high)


def _fraction_inside(before: tuple[float, ...], after: tuple[float, ...]) -> float:
    """Return the part of a step that ends just inside the first bound crossed, by linear interpolation."""
    fraction = 1.0
    for first, last in zip(before, after, strict=True):
        if not -_MOST <= last <= _MOST:
            aim = _AIM if last > 0.0 else -_AIM
            fraction = min(fraction, (aim - first) / (last - first) if last != first else 0.5)
    return max(fraction, 1e-6)
