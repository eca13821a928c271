"""H and the traffic as the CAVs measure them, when the settings add noise or delay.

Both are outside the barriers' guarantee. The guard allows for them.
"""

from collections import deque
from functools import partial

from controllers.bodies import Body
from controllers.roles import HUMAN
from controllers.scene import Scene
from controllers.vehicle import VehicleState
from game.drivers.moves import Move, Moves
from game.drivers.streams import Stream, generator
from game.settings.model import Settings
from game.sim.frame import Handover
from game.sim.human import Leg
from game.sim.world import Snapshot


def _blurred(noise: dict[str, list[float]], body: Body) -> Body:
    off_x, off_y, off_v = noise.get(body.name, (0.0, 0.0, 0.0))
    return body._replace(x=body.x + off_x, y=body.y + off_y, v=max(0.0, body.v + off_v))


class Sensor:
    def __init__(self, settings: Settings, seed: int, start: VehicleState | None, moves: Moves | None) -> None:
        self._sensing = settings.sensing
        self._rng, self._traffic_rng = generator(seed, Stream.SENSING), generator(seed, Stream.TRAFFIC_SENSING)
        self._ticks_per_draw = settings.ticks(settings.disturbance.hold)
        self._noise = [0.0] * 5
        self._traffic_noise: dict[str, list[float]] = {}
        # Before the round began, every car is taken to have driven straight on at its starting speed.
        cruise = [Leg(0.0, 0.0, start, 0.0, 0.0, 0.0)] if start else []
        earlier = moves and Moves(0.0, (car._replace(accel=0.0, curvature=0.0) for car in moves.cars))
        late = settings.ticks(settings.sensing.delay)
        self._ticks = deque([(cruise, earlier)] * late, maxlen=late + 1)

    def record(self, tick: int, legs: list[Leg], moves: Moves | None) -> None:
        """Take in the true motion for the coming tick. There are no legs if there is no H."""
        self._ticks.append((legs, moves))
        if tick % self._ticks_per_draw == 0:
            self._noise = self._rng.normal(0.0, self._sensing.noise, 5).tolist()
            if moves and self._sensing.noise:
                draws = self._traffic_rng.normal(0.0, self._sensing.noise, (len(moves.cars), 3)).tolist()
                self._traffic_noise = {car.name: draw for car, draw in zip(moves.cars, draws, strict=True)}

    def hand_over(self, handover: Handover, moves: Moves) -> None:
        """Rewrite the past that is still to be seen, or the new C would see itself, and miss the former one."""
        former = moves.named(handover.became)
        for index, (legs, past) in enumerate(list(self._ticks)):
            if former and past:
                then = Move(*former._replace(accel=0.0, curvature=0.0).after(past.since - moves.since))
                cars = [car for car in past.cars if car.name != handover.was]
                self._ticks[index] = legs, Moves(past.since, [*cars, then])

    def measure(self, scene: Scene) -> Scene:
        """Return the scene as it is measured."""
        then, (legs, moves) = scene.t - self._sensing.delay, self._ticks[0]
        cars, human_rate = scene.cars, scene.human_rate
        if HUMAN in cars:
            leg = next((leg for leg in legs if then < leg.until), legs[-1])
            (x, y, theta, v), (along, across, turn, accel) = leg.at(then)
            off_x, off_y, off_v, off_along, off_across = self._noise
            cars = cars | {HUMAN: VehicleState(x + off_x, y + off_y, theta, max(0.0, v + off_v))}
            human_rate = VehicleState(along + off_along, across + off_across, turn, accel)
        blurred = partial(_blurred, self._traffic_noise) if self._traffic_noise else None
        others = Snapshot(moves, then, blurred) if moves else scene.others
        return Scene.of(scene.t, cars, human_rate, others, scene.road)
