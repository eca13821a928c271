"""Integrates the four cars through a tick, calling the controller at the instant that each event occurs."""

from collections.abc import Callable
from typing import Protocol

from controllers.decision import Decision
from controllers.scene import Scene
from controllers.vehicle import COAST, VehicleState, advance
from game.settings.model import Settings
from game.sim.frame import Cause, Event
from game.sim.human import Leg
from game.sim.rails import rail_limits, within_rails
from game.sim.sensing import Sensor
from game.sim.tally import Tally

# Shares of a bound. A step may end at _MOST, a step back aims for _AIM, and from _DUE the event fires.
_DUE, _AIM, _MOST = 0.97, 0.985, 0.995
_STEPS_BACK = 30
_INSTANT = 1e-9  # [s]

Observer = Callable[[Scene, Scene, Decision], None]


class Decider(Protocol):
    def control(self, scene: Scene) -> Decision: ...


class Stepper:
    """After each tick, scene, decision, events, feasible and fallback describe it."""

    def __init__(
        self,
        settings: Settings,
        start: Scene,
        controller: Decider,
        tally: Tally,
        sensor: Sensor | None,
        observer: Observer | None,
    ) -> None:
        self._wheelbase, self._max_events = settings.vehicle.wheelbase, settings.events.max_per_tick
        self._rails = rail_limits(settings)
        self._controller, self._tally, self._sensor, self._observer = controller, tally, sensor, observer
        self._cause: Cause | None = "start"  # why a decision is due now, if one is
        self._decisions = 0
        self._sound = True  # whether the decision in force came from no infeasible QP
        self.scene = start
        self.decision = Decision(COAST, COAST)
        self.events: list[Event] = []
        self.feasible = True
        self.fallback: str | None = None

    def run_tick(self, legs: list[Leg]) -> None:
        self.events, self.feasible, self.fallback, self._decisions = [], True, None, 0
        if self.decision.bounds is None and self.decision.until is None:
            self._cause = self._cause or "timer"
        for leg in legs:
            self._follow(leg)

    def _follow(self, leg: Leg) -> None:
        t, merger, partner, _, slow, _ = self.scene
        human, human_rate = leg.first
        scene = Scene(t, merger, partner, human, slow, human_rate)
        sensor = self._sensor
        seen = sensor.measure(scene) if sensor else scene
        if self._cause is None and self.decision.bounds:  # H's rate may have jumped.
            self._cause = self._reached(self.decision.bounds.shares(seen))
        while scene.t < leg.until:
            until = self.decision.until
            if self._cause is None and until is not None and until <= scene.t + _INSTANT:
                self._cause = "timer"
            if self._cause:
                self._decide(seen, self._cause)
            after, seen = self._step(scene, seen, leg)
            decision = self.decision
            self._tally.add(scene, after, decision.merger, self._sound)
            if not self._sound:
                self.feasible, self.fallback = False, decision.fallback
            if self._observer:
                self._observer(scene, after, decision)
            scene = after
        self.scene = scene

    def _decide(self, seen: Scene, cause: Cause) -> None:
        self._cause = None
        self._decisions += 1
        if self._decisions > self._max_events:
            # The last controls hold for the rest of the tick, with no promise.
            self.decision, self._sound = self.decision._replace(until=None, bounds=None), False
            self.events.append(Event(seen.t, cause, "event-limit"))
            return
        self.decision = decision = self._controller.control(seen)
        self._sound = decision.status is None or decision.status == "feasible"
        if decision.status:
            self.events.append(Event(seen.t, cause, decision.status))

    def _step(self, scene: Scene, seen: Scene, leg: Leg) -> tuple[Scene, Scene]:
        """Go as far as the decision holds, and return the true and the measured scene there."""
        t, end = scene.t, leg.until
        until, bounds, sensor = self.decision.until, self.decision.bounds, self._sensor
        if until is not None and until < end - _INSTANT:
            end = max(until, t + _INSTANT)
        if bounds is None:
            after = self._moved(scene, leg, end)
            return after, sensor.measure(after) if sensor else after

        if t + bounds.longest_step < end:
            end = t + bounds.longest_step
        for _ in range(_STEPS_BACK):
            after = self._moved(scene, leg, end)
            measured = sensor.measure(after) if sensor else after
            shares = bounds.shares(measured)
            high, low = max(shares), min(shares)
            if high <= _MOST and low >= -_MOST:
                break
            shorter = t + (end - t) * _fraction_inside(bounds.shares(seen), shares)
            if shorter <= t + _INSTANT:
                break  # A jump: no step is short enough, so the event fires just after it.
            end = shorter
        largest = high if high > -low else low
        if abs(largest) >= _DUE:
            self._cause = bounds.kind(shares.index(largest))
        return after, measured

    def _reached(self, shares: tuple[float, ...]) -> Cause | None:
        largest = max(shares, key=abs)
        bounds = self.decision.bounds
        return bounds.kind(shares.index(largest)) if bounds and abs(largest) >= _DUE else None

    def _moved(self, scene: Scene, leg: Leg, t: float) -> Scene:
        elapsed, (low, high) = t - scene.t, self._rails
        merger = advance(scene.merger, self.decision.merger, elapsed, self._wheelbase)
        partner = advance(scene.partner, self.decision.partner, elapsed, self._wheelbase)
        if not (low <= merger.y <= high and low <= partner.y <= high):
            merger, partner = within_rails(merger, low, high), within_rails(partner, low, high)
        x, y, theta, v = scene.slow
        human, human_rate = leg.at(t)
        return Scene(t, merger, partner, human, VehicleState(x + v * elapsed, y, theta, v), human_rate)


def _fraction_inside(before: tuple[float, ...], after: tuple[float, ...]) -> float:
    """Return the part of a step that ends just inside the first bound crossed, by linear interpolation."""
    fraction = 1.0
    for first, last in zip(before, after, strict=True):
        if not -_MOST <= last <= _MOST:
            aim = _AIM if last > 0.0 else -_AIM
            fraction = min(fraction, (aim - first) / (last - first) if last != first else 0.5)
    return max(fraction, 1e-6)
