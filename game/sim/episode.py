"""One round: a deterministic function of the settings, the seed and the drivers' commands at each tick."""

from controllers.bodies import NOBODY
from controllers.partner_alone import PartnerAlone
from controllers.roles import HUMAN, MERGER, PARTNER
from controllers.scene import Scene
from controllers.vehicle import Control
from game.drivers.moves import TrafficSource
from game.drivers.steering import HANDS_OFF, Command
from game.settings.model import Settings
from game.sim.active_merge import ActiveMerge, Director, NextMerge
from game.sim.contacts import Contacts, passes_through
from game.sim.driven import Applied, DrivenCar
from game.sim.frame import Contact, Frame, Handover, Outcome, Result, by_pair, finite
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
        human = start.cars.get(HUMAN)
        self._sensor = None if settings.sensing.exact else Sensor(settings, seed, human, world.moves)
        self._active = self._begun(merge, start, controller)
        self._human = human and TrueHuman(settings, seed, human)
        self._human_car = DrivenCar(settings, HUMAN, guarded=settings.guard.guardian)
        self._merger_car = DrivenCar(settings, MERGER, guarded=settings.guard.enabled)
        self._beside_person = controller if isinstance(controller, PartnerAlone) else None
        self._contacts = Contacts(settings, person_in_c=self._beside_person is not None)
        self._measures = Measures(settings, world.road, merge.target)
        self._ticks = self._traffic_contacts = 0
        self._contact: Contact | None = None
        self.finished = False
        self.frame = self._active.frame(Applied(), Applied(), None)
        if director:
            self.frame = self.frame._replace(run=director.scored(self.frame))
        self._contacts.remember(self.frame)
        self._measures.add(self.frame)

    @property
    def scene(self) -> Scene:
        """The true scene at the start of the coming tick, in the road's frame."""
        return self._active.stepper.scene

    def step(self, command: Command, merger_command: Command = HANDS_OFF) -> Frame:
        """Advance one tick, under these commands for H and for C. Each counts only if its car has such a driver."""
        settings, world, active = self._settings, self._world, self._active
        # Rounded so that times print as 0.07, not 0.07000000000000001.
        end = round((self._ticks + 1) * settings.simulation.tick, 9)
        human, merger, legs = Applied(), Applied(), []
        if self._beside_person:
            merger = self._merger_car.drive(merger_command, self.scene)
            self._beside_person.merger = active.merge.control_on_road(merger.control)  # Mirroring undoes itself.
        if self._human:
            human = self._drive(self._human_car, command)
            if active.tally.t_f is None:
                active.reader.observe(self.scene)
            legs = self._human.move(self._ticks, self.scene.t, end, human.control)
        if self._sensor:
            self._sensor.record(self._ticks, legs, world.moves)
        self._move_cavs(end, legs)
        self._ticks += 1

        plans = world.source and not self._ticks % world.ticks_per_plan
        self.frame = self._framed(human, merger, self._plan_traffic(end, human.control) if plans else None)
        self._find_contacts()
        self._measures.add(self.frame)
        t_f, limits = self.frame.t_f, settings.manoeuvre
        last = limits.time_limit if t_f is None or self._director else t_f + limits.run_on
        self.finished = self._contact is not None or end >= last - 1e-9
        if self._director:
            self.frame = self.frame._replace(run=self._director.scored(self.frame))
        return self.frame

    def _drive(self, car: DrivenCar, command: Command) -> Applied:
        return car.drive(command, self.scene)

    def _move_cavs(self, end: float, legs: list[Leg]) -> None:
        self._active.stepper.run_tick(end, legs)

    def _framed(self, human: Applied, merger: Applied, handover: Handover | None) -> Frame:
        return self._active.frame(human, merger, handover)

    def _begun(self, merge: Merge, start: Scene, controller: Decider) -> ActiveMerge:
        return ActiveMerge(
            self._settings, self._world, merge, start, controller, sensor=self._sensor, observer=self._observer
        )

    def _plan_traffic(self, t: float, control: Control) -> Handover | None:
        """Only between two plans can a car leave the traffic or join it, so that is when a new merge may begin."""
        if self._director and (coming := self._director.next_merge(self.frame, self.scene)):
            self._replace_merge(coming, control)
            return coming.handover
        stepper, tally = self._active.stepper, self._active.tally
        controls = {MERGER: stepper.merger_control, PARTNER: stepper.partner_control, HUMAN: control}
        signal = self._active.merge.side * (tally.t_f is None)
        self._world.plan(t, role_moves(stepper.scene, self._settings.vehicle, controls, signal))
        tally.watch(stepper.scene, self._world.moves)
        return None

    def _replace_merge(self, coming: NextMerge, control: Control) -> None:
        world, merge, earlier, now = self._world, coming.merge, self._active, self.scene
        cars = {MERGER: coming.merger, HUMAN: now.human}
        alone = Scene.of(now.t, cars, now.human_rate, NOBODY, now.road)
        world.plan(now.t, role_moves(alone, self._settings.vehicle, {HUMAN: control}, merge.side))
        if self._sensor and world.moves:
            self._sensor.hand_over(coming.handover, world.moves)
        start = Scene.of(now.t, cars, now.human_rate, world.others(now.t), now.road)
        self._active = self._begun(merge, start, coming.controller)
        self._active.carry_on(earlier)

    def _find_contacts(self) -> None:
        if found := self._contacts.watch(self.frame, self._world.road):
            self.frame = self.frame._replace(contacts=tuple(found))
            ending = [contact for contact in found if self._ends_round(contact)]
            self._traffic_contacts += len(found) - len(ending)
            self._contact = next(iter(ending), None)

    def _ends_round(self, contact: Contact) -> bool:
        return HUMAN in contact.cars if self._director else not passes_through(self.frame, contact.cars)

    def result(self, error: str | None = None) -> Result:
        """Return how the round has gone. Before it has finished, the outcome is "interrupted"."""
        tally = self._active.tally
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
            violation_while_feasible=tally.violations.found and not self._beside_person,  # No QP promised anything.
            outside_guarantee=not self._settings.sensing.exact,
            reading=self._active.reader.reading._asdict() if self._human else None,
            error=error,
            min_b_traffic=finite(tally.lowest_traffic),
            traffic_contacts=self._traffic_contacts,
            **self._measures.figures(),
        ).with_run(self.frame.run)
