"""One merge with all that belongs to it alone: the part of an episode that an endless run replaces."""

from typing import NamedTuple, Protocol

from controllers.decision import Intervention
from controllers.planning.reading import DriverReader
from controllers.scene import Scene
from controllers.vehicle import COAST, Control, VehicleState
from game.drivers.steering import DeviceInput
from game.settings.model import Settings
from game.sim.frame import Frame, Handover, Run
from game.sim.merge import Merge
from game.sim.sensing import Sensor
from game.sim.stepper import Decider, Observer, Stepper
from game.sim.tally import Tally
from game.sim.world import World


class Attempt:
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

    def carry_on(self, earlier: "Attempt") -> None:
        self.tally.carry_on(earlier.tally)
        self.stepper.carry_on(earlier.stepper)

    def frame(
        self,
        control: Control = COAST,
        wish: Control | None = None,
        device_input: DeviceInput | None = None,
        guarded: tuple[Intervention, ...] = (),
        handover: Handover | None = None,
    ) -> Frame:
        """Return the present instant. control, wish, device_input and guarded are H's, in the tick up to it."""
        stepper, tally, merge = self.stepper, self.tally, self.merge
        scene, decision, absent = stepper.scene, stepper.decision, merge.absent
        estimate = decision.bounds.estimate(scene.t - merge.began) if decision.bounds else None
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
            reading=self.reader.reading if "human" not in absent and scene.t else None,
            plan=merge.plan_on_road(decision.plan),
            traffic=self._world.moves,
            traffic_barrier=tally.traffic_barrier,
            lowest_traffic=tally.lowest_traffic,
            guarded=stepper.guarded + guarded,
            human_wish=wish,
            target=merge.target,
            handover=handover,
        )


class Casting(NamedTuple):
    """The next merge, in which C and H are the only roles."""

    merge: Merge
    merger: VehicleState
    controller: Decider
    handover: Handover


class Director(Protocol):
    """The rules of an endless run."""

    def cast(self, last: Frame, scene: Scene) -> Casting | None:
        """Return a new merge if one is due, having swapped its C for the former one in the traffic.

        It is asked just before the traffic plans. last is the frame of a tick ago.
        """

    def scored(self, frame: Frame) -> Run:
        """Return how the run stands. It is shown every frame, in order."""
