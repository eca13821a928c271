"""One merge with all that belongs to it alone: the part of an episode that an endless run replaces."""

from typing import NamedTuple, Protocol

from controllers.planning.reading import DriverReader
from controllers.roles import HUMAN, PARTNER, SLOW
from controllers.scene import Scene
from controllers.vehicle import VehicleState
from game.settings.model import Settings
from game.sim.driven import Applied
from game.sim.frame import Frame, Handover, Run
from game.sim.merge import Merge
from game.sim.sensing import Sensor
from game.sim.stepper import Decider, Observer, Stepper
from game.sim.tally import Tally
from game.sim.world import World


class ActiveMerge:
    def __init__(
        self,
        settings: Settings,
        world: World,
        merge: Merge,
        start: Scene,
        controller: Decider,
        *,
        sensor: Sensor | None,
        observer: Observer | None,
    ) -> None:
        self._world, self.merge, self.reader = world, merge, DriverReader()
        self.tally = tally = Tally(settings, start, merge.target, world.moves)
        self.stepper = Stepper(settings, world, merge, start, controller, tally=tally, sensor=sensor, observer=observer)

    def carry_on(self, earlier: "ActiveMerge") -> None:
        self.tally.carry_on(earlier.tally)
        self.stepper.carry_on(earlier.stepper)

    def frame(self, human: Applied, merger: Applied, handover: Handover | None) -> Frame:
        """Return the present instant, with what became of the commands for H and C in the tick up to it."""
        stepper, tally, merge = self.stepper, self.tally, self.merge
        scene, decision = stepper.scene, stepper.decision
        estimate = decision.bounds.estimate(scene.t - merge.began) if decision.bounds else None
        return Frame(
            t=scene.t,
            merger=scene.merger,
            partner=scene.cars.get(PARTNER),
            human=scene.cars.get(HUMAN),
            slow=scene.cars.get(SLOW),
            merger_control=stepper.merger_control,
            partner_control=stepper.partner_control,
            human_control=human.control,
            barriers=tally.barriers,
            lowest=tally.lowest,
            energy=tally.energy,
            device_input=human.device_input,
            estimate=merge.state_on_road(estimate),
            events=tuple(stepper.events),
            feasible=stepper.feasible,
            fallback=stepper.fallback,
            held_by=decision.held_by,
            t_f=tally.t_f,
            side=tally.side,
            reading=self.reader.reading if HUMAN in scene.cars and scene.t else None,
            plan=merge.plan_on_road(decision.plan),
            traffic=self._world.moves,
            traffic_barrier=tally.traffic_barrier,
            lowest_traffic=tally.lowest_traffic,
            guarded=merger.guarded + stepper.guarded + human.guarded,
            human_wish=human.nominal,
            target=merge.target,
            handover=handover,
            merger_input=merger.device_input,
            merger_wish=merger.nominal,
        )


class NextMerge(NamedTuple):
    """In it, C and H are the only roles."""

    merge: Merge
    merger: VehicleState
    controller: Decider
    handover: Handover


class Director(Protocol):
    """The rules of an endless run."""

    def next_merge(self, last: Frame, scene: Scene) -> NextMerge | None:
        """Return a new merge if one is due, having swapped its C for the former one in the traffic.

        It is asked just before the traffic plans. last is the frame of a tick ago.
        """

    def scored(self, frame: Frame) -> Run:
        """Return how the run stands. It is shown every frame, in order."""
