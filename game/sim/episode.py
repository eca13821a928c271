"""One round: a deterministic function of the settings, the seed and H's input at each tick."""

from controllers.paper.ellipses import BARRIER_NAMES
from controllers.planning.reading import DriverReader
from controllers.scene import Scene
from controllers.vehicle import COAST
from game.drivers.steering import Command, DeviceInput, SteeringLayer
from game.settings.model import Settings
from game.sim.contacts import Contact, Referee
from game.sim.frame import Frame, Outcome, Result
from game.sim.human import TrueHuman
from game.sim.sensing import Sensor
from game.sim.start import starting_scene
from game.sim.stepper import Decider, Observer, Stepper
from game.sim.tally import Tally


class Episode:
    """Play, batches and verification all call the same step."""

    def __init__(self, settings: Settings, seed: int, controller: Decider, observer: Observer | None = None) -> None:
        """observer, if given, is shown every integration step: the scenes at its ends, and the decision."""
        self._settings = settings
        start = starting_scene(settings, seed)
        self._human = TrueHuman(settings, seed, start.human)
        self._sensor = None if settings.sensing.exact else Sensor(settings, seed, start.human)
        self._tally = tally = Tally(settings, start)
        self._stepper = Stepper(settings, start, controller, tally, self._sensor, observer)
        self._referee = Referee(settings, start)
        self._reader = DriverReader()
        self._layer: SteeringLayer | None = None
        self._ticks = self._solves = self._infeasible = self._event_limit_ticks = 0
        self._contact: Contact | None = None
        self.finished = False
        self.frame = Frame(0.0, *start[1:5], COAST, COAST, COAST, tally.barriers, tally.lowest, 0.0)

    @property
    def scene(self) -> Scene:
        """The true scene at the start of the coming tick."""
        return self._stepper.scene

    def step(self, command: Command) -> Frame:
        """Advance one tick."""
        settings, stepper, tally = self._settings, self._stepper, self._tally
        if isinstance(command, DeviceInput):
            self._layer = self._layer or SteeringLayer(settings, stepper.scene.human)
            device_input, control = command, self._layer.control(command, stepper.scene.human)
        else:
            self._layer, device_input, control = None, None, command
        control = self._human.limited(control)

        if tally.t_f is None:
            self._reader.observe(stepper.scene)
        # Rounded so that times print as 0.07, not 0.07000000000000001.
        end = round((self._ticks + 1) * settings.simulation.tick, 9)
        legs = self._human.move(self._ticks, stepper.scene.t, end, control)
        if self._sensor:
            self._sensor.record(self._ticks, legs)
        stepper.run_tick(legs)
        self._ticks += 1

        for _, _, status in stepper.events:
            if status == "event-limit":
                self._event_limit_ticks += 1
            else:
                self._solves += 1
                self._infeasible += status != "feasible"
        scene, decision, manoeuvre = stepper.scene, stepper.decision, settings.manoeuvre
        self._contact = self._referee.watch(scene)
        last = manoeuvre.time_limit if tally.t_f is None else tally.t_f + manoeuvre.run_on
        self.finished = self._contact is not None or end >= last - 1e-9

        # fmt: off
        self.frame = Frame(
            end, scene.merger, scene.partner, scene.human, scene.slow,
            decision.merger, decision.partner, control, tally.barriers, tally.lowest, tally.energy,
            device_input, decision.bounds.estimate(end) if decision.bounds else None,
            tuple(stepper.events), stepper.feasible, stepper.fallback, decision.held_by,
            tally.t_f, tally.side, self._reader.reading, decision.plan,
        )
        # fmt: on
        return self.frame

    def result(self, error: str | None = None) -> Result:
        """Return how the round has gone. Before it has finished, the outcome is "interrupted"."""
        tally = self._tally
        outcome: Outcome = "interrupted"
        if self.finished:
            outcome = "collision" if self._contact else tally.side or "aborted"
        return Result(
            outcome=outcome,
            t_f=tally.t_f,
            energy=tally.energy,
            min_b=dict(zip(BARRIER_NAMES, tally.lowest, strict=True)),
            min_b_manoeuvre=dict(zip(BARRIER_NAMES, tally.lowest_in_manoeuvre, strict=True)),
            qp_solves=self._solves,
            qp_infeasible=self._infeasible,
            peak_lateral_accel=tally.peak_lateral_accel,
            duration=self.frame.t,
            side=tally.side,
            contact=self._contact,
            event_limit_ticks=self._event_limit_ticks,
            violation_while_feasible=tally.violation_while_feasible,
            outside_guarantee=not self._settings.sensing.exact,
            reading=self._reader.reading._asdict(),
            error=error,
        )
