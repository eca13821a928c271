"""The driver `idm`: H drives as the traffic does, by IDM and MOBIL."""

from math import inf

from numpy.random import Generator

from controllers.driving import steer_to
from controllers.idm_baseline import REACH, Outlook
from controllers.road import Roadway
from controllers.roles import HUMAN
from controllers.scene import Scene
from controllers.vehicle import Control, clip
from game.drivers.traffic.blockages import CLEAR_RUN, changes_needed
from game.drivers.traffic.cars import drawn_style
from game.settings.model import Settings

_PERIOD = 0.1  # [s] between its decisions. It steers at every tick, against the disturbances.
_REST = 4.0  # [s] after a change of lane, before another that is a matter of choice
_SIDEWAYS_SPEED = 1.5  # [m/s] of the line that it steers for
_MAX_LEAD = 1.0  # [m] by which that line may run ahead of the car
_SETTLED = 0.5  # [m] from the lane's centre


class IdmDriver:
    """Follows by IDM, and changes lane when MOBIL says that it pays or when its lane ends."""

    def __init__(self, settings: Settings, rng: Generator) -> None:
        self._settings = settings
        style = drawn_style(settings.traffic, rng, settings.vehicle.length)
        self._style = style._replace(desired_speed=min(style.desired_speed, settings.human.max_speed))
        self._lane: int | None = None
        self._line = self._accel = 0.0
        self._now = self._decided = self._changed = -inf  # [s]

    def drive(self, scene: Scene) -> Control:
        settings, car = self._settings, scene.human
        road = scene.road or settings.roadway()
        if self._lane is None:
            self._lane, self._line, self._now = road.lane_at(car.y), car.y, scene.t
        if scene.t >= self._decided + _PERIOD - 1e-9:
            outlook = Outlook(
                self._style, scene.body(HUMAN, settings.vehicle), scene.around(HUMAN, settings.vehicle, REACH)
            )
            self._decided, self._lane = scene.t, self._chosen(scene, road, outlook, self._lane)
            centre, end = road.centre(self._lane), road.lane_end(self._lane, car.x)
            waiting = end is not None and end - car.x < REACH and abs(centre - car.y) < _SETTLED
            self._accel = clip(outlook.accel(centre, waiting), settings.human.min_accel, settings.human.max_accel)

        step, self._now = _SIDEWAYS_SPEED * (scene.t - self._now), scene.t
        line = clip(road.centre(self._lane), self._line - step, self._line + step)
        self._line = clip(line, car.y - _MAX_LEAD, car.y + _MAX_LEAD)
        return Control(self._accel, steer_to(car, self._line, settings.steering.grip, settings.vehicle.wheelbase))

    def _chosen(self, scene: Scene, road: Roadway, outlook: Outlook, lane: int) -> int:
        """Return the lane to be in."""
        traffic, car = self._settings.traffic, scene.human
        if abs(road.centre(lane) - car.y) > _SETTLED:
            self._changed = scene.t
            return lane if outlook.is_safe(road.centre(lane), -self._settings.human.min_accel) else road.lane_at(car.y)

        to_end, changes = self._way_on(road, lane, car.x)
        best, best_incentive = lane, -inf
        for other in (each for each in (lane + 1, lane - 1) if 0 <= each < road.lanes):
            there, changes_there = self._way_on(road, other, car.x)
            escapes = to_end < REACH and (there > to_end + CLEAR_RUN or changes_there < changes)
            may_choose = there > REACH and scene.t - self._changed > _REST
            if (escapes or may_choose) and outlook.is_safe(road.centre(other), traffic.safe_brake):
                incentive = outlook.incentive(road.centre(other), traffic.politeness)
                if (escapes or incentive > traffic.threshold) and incentive > best_incentive:
                    best, best_incentive = other, incentive
        return best

    @staticmethod
    def _way_on(road: Roadway, lane: int, x: float) -> tuple[float, int]:
        """Return how far a lane goes on [m], and how many changes of lane lead round its end."""
        ahead = [each for each in road.closed if each.lane == lane and each.end > x]
        closure = min(ahead, default=None)
        return (closure.start - x, changes_needed(closure, road.closed, road.lanes)) if closure else (inf, 0)
