"""One round: a deterministic function of the settings, the seed and H's input at each tick."""

from controllers.bodies import NOBODY
from controllers.decision import Intervention
from controllers.scene import Scene
from controllers.vehicle import COAST, Control
from game.drivers.moves import TrafficSource
from game.drivers.steering import Command, DeviceInput, SteeringLayer
from game.settings.model import Settings
from game.sim.attempt import Attempt, Casting, Director
from game.sim.contacts import Contacts, passes_through
from game.sim.frame import Contact, Frame, Handover, Outcome, Result, by_pair, finite
from game.sim.guardian import Guardian, undisturbed
from game.sim.human import Leg, TrueHuman
from game.sim.measures import Measures
from game.sim.merge import Merge
from game.sim.sensing import Sensor
from game.sim.start import drawn, merge_of, written_scene
from game.sim.stepper import Decider, Observer
from game.sim.world import World, role_moves


class Episode:
    """Play, batches and verification all call the same step."""

    def __init__(
        self,
        settings: Settings,
        seed: int,
        controller: Decider,
        observer: Observer | None = None,
        traffic: TrafficSource | None = None,
        *,
        director: Director | None = None,
    ) -> None:
        """observer is shown every integration step: the scenes at its ends, and the decision.

        traffic takes the place of the scenario's. With a director, one merge follows another.
        """
        self._settings = settings = drawn(settings, seed)
        self._observer, self._director, merge = observer, director, merge_of(settings)
        roles = role_moves(written_scene(settings), settings.vehicle, {}, merge.side)
        self._world = world = World(settings, seed, roles, traffic)
        start = written_scene(settings, world.others(0.0))
        self._sensor = None if settings.sensing.exact else Sensor(settings, seed, start.human, world.moves)
        self._attempt = self._begun(merge, start, controller)
        self._human: TrueHuman | None = None
        self._guardian: Guardian | None = None
        if "human" not in merge.absent:
            self._guardian = Guardian(settings) if settings.guard.guardian else None
            self._human = TrueHuman(undisturbed(settings) if self._guardian else settings, seed, start.human)
        self._layer: SteeringLayer | None = None
        self._contacts, self._measures = Contacts(settings), Measures(settings, world.road, merge.target)
        self._ticks = self._traffic_contacts = 0
        self._contact: Contact | None = None
        self.finished = False
        self.frame = self._attempt.frame()
        if director:
            self.frame = self.frame._replace(run=director.scored(self.frame))
        self._contacts.remember(self.frame)
        self._measures.add(self.frame)

    @property
    def scene(self) -> Scene:
        """The true scene at the start of the coming tick, in the road's frame."""
        return self._attempt.stepper.scene

    def step(self, command: Command, logged: Frame | None = None, guardian: Frame | None = None) -> Frame:
        """Advance one tick. With no H, the command is ignored.

        With logged, the controller is not asked, and the CAVs go where that frame has them.
        With either frame, the guardian is not asked, and H gets the control that the frame has.
        """
        settings, world, attempt = self._settings, self._world, self._attempt
        stepper = attempt.stepper
        # Rounded so that times print as 0.07, not 0.07000000000000001.
        end = round((self._ticks + 1) * settings.simulation.tick, 9)
        wish = control = COAST
        legs: list[Leg] = []
        guarded: tuple[Intervention, ...] = ()
        if self._human:
            wish = control = self._human.limited(self._steered(command))
            if self._guardian and (past := logged or guardian):
                guarded = tuple(each for each in past.guarded if each.car == "H")
                control = self._human.limited(past.human_control) if past.human_wish else wish
            elif self._guardian:
                control, guarded = self._guardian.filter(stepper.scene, wish)
            if attempt.tally.t_f is None:
                attempt.reader.observe(stepper.scene)
            legs = self._human.move(self._ticks, stepper.scene.t, end, control)
        if self._sensor:
            self._sensor.record(self._ticks, legs, world.moves)
        if logged:
            stepper.follow_log(logged, legs)
        else:
            stepper.run_tick(end, legs)
        self._ticks += 1

        handover = self._plan_traffic(end, control) if world.source and not self._ticks % world.ticks_per_plan else None
        device_input = command if self._human and isinstance(command, DeviceInput) else None
        self.frame = self._attempt.frame(control, None if wish == control else wish, device_input, guarded, handover)
        if logged:
            told = ("estimate", "held_by", "plan", "guarded")
            self.frame = self.frame._replace(**{name: getattr(logged, name) for name in told})
        self._find_contacts()
        self._measures.add(self.frame)
        t_f, limits = self.frame.t_f, settings.manoeuvre
        last = limits.time_limit if t_f is None or self._director else t_f + limits.run_on
        self.finished = self._contact is not None or end >= last - 1e-9
        if self._director:
            self.frame = self.frame._replace(run=self._director.scored(self.frame))
        return self.frame

    def _begun(self, merge: Merge, start: Scene, controller: Decider) -> Attempt:
        return Attempt(
            self._settings, self._world, merge, start, controller, sensor=self._sensor, observer=self._observer
        )

    def _plan_traffic(self, t: float, control: Control) -> Handover | None:
        """Only between two plans can a car leave the traffic or join it, so that is when a new merge may begin."""
        if self._director and (casting := self._director.cast(self.frame, self.scene)):
            self._replace_merge(casting, control)
            return casting.handover
        stepper, tally = self._attempt.stepper, self._attempt.tally
        controls = {"merger": stepper.merger_control, "partner": stepper.partner_control, "human": control}
        signal = self._attempt.merge.side * (tally.t_f is None)
        self._world.plan(t, role_moves(stepper.scene, self._settings.vehicle, controls, signal))
        tally.watch(stepper.scene, self._world.moves)
        return None

    def _replace_merge(self, casting: Casting, control: Control) -> None:
        world, merge, earlier, now = self._world, casting.merge, self._attempt, self.scene
        roles = now.t, casting.merger, None, now.human, None, now.human_rate
        alone = merge.scene(*roles, NOBODY)
        world.plan(now.t, role_moves(alone, self._settings.vehicle, {"human": control}, merge.side))
        if self._sensor and world.moves:
            self._sensor.hand_over(casting.handover, world.moves)
        self._attempt = self._begun(merge, merge.scene(*roles, world.others(now.t)), casting.controller)
        self._attempt.carry_on(earlier)

    def _steered(self, command: Command) -> Control:
        if not isinstance(command, DeviceInput):
            self._layer = None
            return command
        human = self.scene.human
        self._layer = self._layer or SteeringLayer(self._settings, human)
        return self._layer.control(command, human)

    def _find_contacts(self) -> None:
        if found := self._contacts.watch(self.frame, self._world.road):
            self.frame = self.frame._replace(contacts=tuple(found))
            ending = [contact for contact in found if self._ends_round(contact)]
            self._traffic_contacts += len(found) - len(ending)
            self._contact = next(iter(ending), None)

    def _ends_round(self, contact: Contact) -> bool:
        return "H" in contact.cars if self._director else not passes_through(self.frame, contact.cars)

    def result(self, error: str | None = None) -> Result:
        """Return how the round has gone. Before it has finished, the outcome is "interrupted"."""
        tally = self._attempt.tally
        outcome: Outcome = "interrupted"
        if self._contact:
            outcome = "collision"
        elif self.finished:
            outcome = "finished" if self._director else "aborted" if tally.t_f is None else tally.side or "merged"
        return Result(
            outcome=outcome,
            t_f=tally.t_f,
            energy=tally.energy,
            min_b=by_pair(tally.lowest),
            min_b_manoeuvre=by_pair(tally.lowest_in_manoeuvre),
            peak_lateral_accel=tally.peak_lateral_accel,
            duration=self.frame.t,
            side=tally.side,
            contact=self._contact,
            violation_while_feasible=tally.violations.found,
            outside_guarantee=not self._settings.sensing.exact,
            reading=self._attempt.reader.reading._asdict() if self._human else None,
            error=error,
            min_b_traffic=finite(tally.lowest_traffic),
            traffic_contacts=self._traffic_contacts,
            **self._measures.figures(),
        ).with_run(self.frame.run)
