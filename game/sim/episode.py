"""One round: a deterministic function of the settings, the seed and H's input at each tick."""

from controllers.decision import Intervention
from controllers.planning.reading import DriverReader
from controllers.scene import ROLE_NAMES, Scene
from controllers.vehicle import COAST, Control, VehicleState
from game.drivers.moves import Move, TrafficSource
from game.drivers.steering import Command, DeviceInput, SteeringLayer
from game.settings.model import Settings
from game.sim.contacts import Contacts, passes_through
from game.sim.frame import Contact, Frame, Outcome, Result, by_pair, finite
from game.sim.guardian import Guardian, undisturbed
from game.sim.human import Leg, TrueHuman
from game.sim.measures import Measures
from game.sim.sensing import Sensor
from game.sim.start import drawn, merge_of, written_scene
from game.sim.stepper import Decider, Observer, Stepper
from game.sim.tally import Tally
from game.sim.world import World


class Episode:
    """Play, batches and verification all call the same step."""

    def __init__(
        self,
        settings: Settings,
        seed: int,
        controller: Decider,
        observer: Observer | None = None,
        traffic: TrafficSource | None = None,
    ) -> None:
        """observer is shown every integration step: the scenes at its ends, and the decision.

        traffic takes the place of the scenario's.
        """
        self._settings = settings = drawn(settings, seed)
        self._merge = merge = merge_of(settings)
        self._world = world = World(settings, seed, self._roles(written_scene(settings), {}, merged=False), traffic)
        start = written_scene(settings, world.others(0.0))
        self._sensor = None if settings.sensing.exact else Sensor(settings, seed, start.human, world.moves)
        self._tally = tally = Tally(settings, start, merge.target, world.moves)
        self._stepper = Stepper(
            settings, world, merge, start, controller, tally=tally, sensor=self._sensor, observer=observer
        )
        self._human: TrueHuman | None = None
        self._guardian: Guardian | None = None
        if "human" not in merge.absent:
            self._guardian = Guardian(settings) if settings.guard.guardian else None
            self._human = TrueHuman(undisturbed(settings) if self._guardian else settings, seed, start.human)
        self._layer: SteeringLayer | None = None
        self._reader = DriverReader()
        self._contacts, self._measures = Contacts(settings), Measures(settings, world.road, merge.target)
        self._ticks = self._solves = self._infeasible = self._event_limit_ticks = self._traffic_contacts = 0
        self._contact: Contact | None = None
        self.finished = False
        self.frame = self._frame(COAST, None, None, ())
        self._contacts.remember(self.frame)
        self._measures.add(self.frame)

    @property
    def scene(self) -> Scene:
        """The true scene at the start of the coming tick, in the road's frame."""
        return self._stepper.scene

    def step(self, command: Command, logged: Frame | None = None) -> Frame:
        """Advance one tick. With no H, the command is ignored.

        With logged, the controller is not asked, and the CAVs go where that frame has them.
        """
        settings, stepper, world, tally = self._settings, self._stepper, self._world, self._tally
        # Rounded so that times print as 0.07, not 0.07000000000000001.
        end = round((self._ticks + 1) * settings.simulation.tick, 9)
        wish = control = COAST
        legs: list[Leg] = []
        guarded: tuple[Intervention, ...] = ()
        if self._human:
            wish = control = self._human.limited(self._steered(command))
            if self._guardian:
                control, guarded = self._guardian.filter(stepper.scene, wish)
            if tally.t_f is None:
                self._reader.observe(stepper.scene)
            legs = self._human.move(self._ticks, stepper.scene.t, end, control)
        if self._sensor:
            self._sensor.record(self._ticks, legs, world.moves)
        if logged:
            stepper.follow_log(logged, legs)
        else:
            stepper.run_tick(end, legs)
        self._ticks += 1
        self._count_events()

        if world.source and self._ticks % world.ticks_per_plan == 0:
            controls = {"merger": stepper.merger_control, "partner": stepper.partner_control, "human": control}
            world.plan(end, self._roles(stepper.scene, controls, merged=tally.t_f is not None))
            tally.watch(stepper.scene, world.moves)
        device_input = command if self._human and isinstance(command, DeviceInput) else None
        self.frame = self._frame(control, None if wish == control else wish, device_input, guarded)
        if logged:
            told = ("estimate", "held_by", "plan", "guarded")
            self.frame = self.frame._replace(**{name: getattr(logged, name) for name in told})
        self._find_contacts()
        self._measures.add(self.frame)
        last = settings.manoeuvre.time_limit if tally.t_f is None else tally.t_f + settings.manoeuvre.run_on
        self.finished = self._contact is not None or end >= last - 1e-9
        return self.frame

    def _steered(self, command: Command) -> Control:
        if not isinstance(command, DeviceInput):
            self._layer = None
            return command
        human = self._stepper.scene.human
        self._layer = self._layer or SteeringLayer(self._settings, human)
        return self._layer.control(command, human)

    def _count_events(self) -> None:
        for _, _, status in self._stepper.events:
            if status == "event-limit":
                self._event_limit_ticks += 1
            else:
                self._solves += 1
                self._infeasible += status != "feasible"

    def _roles(self, scene: Scene, controls: dict[str, Control], *, merged: bool) -> list[Move]:
        """Return the roles as the traffic sees them."""
        return [
            Move(
                *scene.body(role, self._settings.vehicle),
                accel=controls.get(role, COAST).accel,
                signal=self._merge.side if role == "merger" and not merged else 0,
                reacts=role != "slow",
            )
            for role in ROLE_NAMES
            if role not in scene.absent
        ]

    def _find_contacts(self) -> None:
        if found := self._contacts.watch(self.frame, self._world.road):
            self.frame = self.frame._replace(contacts=tuple(found))
            ending = [contact for contact in found if not passes_through(self.frame, contact.cars)]
            self._traffic_contacts += len(found) - len(ending)
            self._contact = next(iter(ending), None)

    def _frame(
        self,
        control: Control,
        wish: Control | None,
        device_input: DeviceInput | None,
        guarded: tuple[Intervention, ...],
    ) -> Frame:
        stepper, tally, merge = self._stepper, self._tally, self._merge
        scene, decision, absent = stepper.scene, stepper.decision, merge.absent
        estimate: VehicleState | None = decision.bounds.estimate(scene.t) if decision.bounds else None
        return Frame(
            t=scene.t,
            merger=scene.merger,
            partner=None if "partner" in absent else scene.partner,
            human=None if "human" in absent else scene.human,
            slow=None if "slow" in absent else scene.slow,
            merger_control=stepper.merger_control,
            partner_control=stepper.partner_control,
            human_control=control,
            barriers=tally.barriers,
            lowest=tally.lowest,
            energy=tally.energy,
            device_input=device_input,
            estimate=merge.state_on_road(estimate),
            events=tuple(stepper.events),
            feasible=stepper.feasible,
            fallback=stepper.fallback,
            held_by=decision.held_by,
            t_f=tally.t_f,
            side=tally.side,
            reading=self._reader.reading if self._human and self._ticks else None,
            plan=merge.plan_on_road(decision.plan),
            traffic=self._world.moves,
            traffic_barrier=tally.traffic_barrier,
            lowest_traffic=tally.lowest_traffic,
            guarded=stepper.guarded + guarded,
            human_wish=wish,
        )

    def result(self, error: str | None = None) -> Result:
        """Return how the round has gone. Before it has finished, the outcome is "interrupted"."""
        tally, measures = self._tally, self._measures
        outcome: Outcome = "interrupted"
        if self.finished:
            outcome = "collision" if self._contact else "aborted" if tally.t_f is None else tally.side or "merged"
        return Result(
            outcome=outcome,
            t_f=tally.t_f,
            energy=tally.energy,
            min_b=by_pair(tally.lowest),
            min_b_manoeuvre=by_pair(tally.lowest_in_manoeuvre),
            qp_solves=self._solves,
            qp_infeasible=self._infeasible,
            peak_lateral_accel=tally.peak_lateral_accel,
            duration=self.frame.t,
            side=tally.side,
            contact=self._contact,
            event_limit_ticks=self._event_limit_ticks,
            violation_while_feasible=tally.violations.found,
            outside_guarantee=not self._settings.sensing.exact,
            reading=self._reader.reading._asdict() if self._human else None,
            error=error,
            min_b_traffic=finite(tally.lowest_traffic),
            guard_time=measures.guard_time,
            min_ttc=measures.min_ttc,
            peak_jerk=measures.peak_jerk,
            imposed_braking=measures.imposed_braking,
            traffic_contacts=self._traffic_contacts,
        )
