"""Integrates a merge through a tick, calling its controller at the instant that each event occurs."""

from collections.abc import Callable
from typing import Protocol

from controllers.decision import Decision, Intervention
from controllers.guarded import CavGuard
from controllers.scene import Scene
from controllers.vehicle import COAST, Control, VehicleState, advance
from game.settings.model import Settings
from game.sim.frame import Cause, Event, Frame
from game.sim.human import Leg
from game.sim.merge import Merge
from game.sim.rails import rail_limits, within_rails
from game.sim.sensing import Sensor
from game.sim.tally import Tally
from game.sim.world import World

# Shares of a bound. A step may end at _MOST, a step back aims for _AIM, and from _DUE the event fires.
_DUE, _AIM, _MOST = 0.97, 0.985, 0.995
_STEPS_BACK = 30
_INSTANT = 1e-9  # [s]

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
        self._guard: CavGuard | None = None
        if settings.guard.enabled and not getattr(controller, "has_guard", False):
            self._guard = CavGuard(settings.for_controller(), look_every=settings.simulation.tick)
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
            self._follow(leg.until, leg)
        if not legs:
            self._follow(end, None)

    def follow_log(self, frame: Frame, legs: list[Leg]) -> None:
        """In place of a tick, put the CAVs where a log has them, and take its word for what their controller did."""
        moved = self._moved(self.scene, legs[-1] if legs else None, frame.t)
        merger = frame.handover.former if frame.handover else frame.merger
        self.scene = moved._replace(merger=merger, partner=frame.partner or moved.partner)
        self.merger_control, self.partner_control = frame.merger_control, frame.partner_control
        self.events, self.feasible, self.fallback = list(frame.events), frame.feasible, frame.fallback
        self._tally.follow_log(self.scene, frame)

    def carry_on(self, earlier: "Stepper") -> None:
        """Take over the account of the tick at whose end this merge begins."""
        self.events, self.feasible = earlier.events, earlier.feasible
        self.fallback, self.guarded = earlier.fallback, earlier.guarded

    def _see(self, scene: Scene) -> Scene:
        return self._merge.seen(self._sensor.measure(scene) if self._sensor else scene)

    def _follow(self, end: float, leg: Leg | None) -> None:
        scene = self._moved(self.scene, leg, self.scene.t)
        seen = scene if self._seen_as_is else self._see(scene)
        if self._cause is None and (bounds := self.decision.bounds):  # H's rate may have jumped.
            # No other car's state jumps, unless it is a recording's or is measured with noise.
            shares = bounds.shares(seen) if seen.others or not leg else bounds.human_shares(seen)
            self._note_event(shares, max(shares, default=0.0), min(shares, default=0.0))
        if self._cause is None and self._guard and self._guard.objects(seen, self.decision):
            self._cause = "timer"
        while scene.t < end:
            if self._cause is None and self._until is not None and self._until <= scene.t + _INSTANT:
                self._cause = "timer"
            if self._cause:
                self._decide(seen, self._cause)
            after, seen = self._step(scene, seen, leg, end)
            decision = self.decision
            self._tally.add(scene, after, decision.merger, self._sound)
            if not self._sound:
                self.feasible, self.fallback = False, decision.fallback
            self.guarded = decision.guarded or self.guarded
            if self._observer:
                self._observer(scene, after, decision)
            scene = after
        self.scene = scene

    def _decide(self, seen: Scene, cause: Cause) -> None:
        self._cause = None
        self._decisions += 1
        began = self._merge.began
        if self._decisions > self._max_events:
            # The last controls hold for the rest of the tick, with no promise about the barriers.
            decision, self._sound = self.decision._replace(until=None, bounds=None), False
            decision = self._guard.apply(seen, decision) if self._guard else decision
            self.events.append(Event(began + seen.t, cause, "event-limit"))
        else:
            decision = self._controller.control(seen)
            decision = self._guard.apply(seen, decision) if self._guard else decision
            self._sound = decision.status is None or decision.status == "feasible"
            if decision.status:
                self.events.append(Event(began + seen.t, cause, decision.status))
        self.decision, self._until = decision, None if decision.until is None else began + decision.until
        self.merger_control = self._merge.control_on_road(decision.merger)
        self.partner_control = COAST if "partner" in seen.absent else self._merge.control_on_road(decision.partner)

    def _step(self, scene: Scene, seen: Scene, leg: Leg | None, end: float) -> tuple[Scene, Scene]:
        """Go as far as the decision holds, and return the true and the seen scene there."""
        t, until, bounds = scene.t, self._until, self.decision.bounds
        if until is not None and until < end - _INSTANT:
            end = max(until, t + _INSTANT)
        if bounds and t + bounds.longest_step < end:
            end = t + bounds.longest_step
        for _ in range(_STEPS_BACK):
            after = self._moved(scene, leg, end)
            measured = after if self._seen_as_is else self._see(after)
            if bounds is None:
                return after, measured
            shares = bounds.shares(measured)
            high, low = max(shares), min(shares)
            if high <= _MOST and low >= -_MOST:
                break
            shorter = t + (end - t) * _fraction_inside(bounds.shares(seen), shares)
            if shorter <= t + _INSTANT:
                break  # A jump: no step is short enough, so the event fires just after it.
            end = shorter
        self._note_event(shares, high, low)
        return after, measured

    def _note_event(self, shares: tuple[float, ...], high: float, low: float) -> None:
        largest = high if high > -low else low
        if abs(largest) >= _DUE and self.decision.bounds:
            self._cause = self.decision.bounds.kind(shares.index(largest))

    def _moved(self, scene: Scene, leg: Leg | None, t: float) -> Scene:
        elapsed, absent = t - scene.t, scene.absent
        merger = self._driven(scene.merger, self.merger_control, elapsed)
        partner = None if "partner" in absent else self._driven(scene.partner, self.partner_control, elapsed)
        x, y, theta, v = scene.slow
        slow = None if "slow" in absent else VehicleState(x + v * elapsed, y, theta, v)
        human, human_rate = leg.at(t) if leg else (None, None)
        return self._merge.scene(t, merger, partner, human, slow, human_rate, self._world.others(t))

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
