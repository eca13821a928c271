"""One merge with all that belongs to it alone: the part of an episode that an endless run replaces."""

from typing import NamedTuple, Protocol

from controllers.planning.reading import DriverReader
from controllers.scene import Scene
from controllers.vehicle import VehicleState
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
        self.merge, self.reader = merge, DriverReader()
        self.tally = tally = Tally(settings, start, merge.target, world.moves)
        self.stepper = Stepper(settings, world, merge, start, controller, tally=tally, sensor=sensor, observer=observer)

    def carry_on(self, earlier: "Attempt") -> None:
        self.tally.carry_on(earlier.tally)
        self.stepper.carry_on(earlier.stepper)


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
