"""Each car's acceleration: IDM behind whatever is ahead, room for those who ask, and always able to stop."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from controllers.idm import Style, idm_accel
from game.drivers.traffic.cars import Floats
from game.drivers.traffic.steering import pull_out_distance
from game.drivers.traffic.survey import Survey
from game.settings.model import Settings

ASKING_DISTANCE = 200.0  # [m] This near to its lane's end, a car signals even with no gap, and is let in.

_STOPPING_MARGIN = 0.5  # [m] left after an emergency stop
_WAITING_BRAKE = 4.0  # [m/s²] the most that a driver spends on stopping well short of a lane's end
_ZONE_BRAKE = 1.0  # [m/s²] on the way into a slow zone
_GENTLE_BRAKE = 1.5  # [m/s²] the most that courtesy costs
_COURTESY_GAP = 2.0  # [m] left on top of the usual gap
_SLOW = 10.0  # [m/s] Below it, any car that signals is let in.
_QUEUEING = 3.0  # [m/s] Below it, only the first of a queue is, so that the two lanes take turns.


class SlowZone(NamedTuple):
    start: float  # [m]
    end: float  # [m]
    speed: float  # [m/s]


def speed_limits(zones: Sequence[tuple[float, float, float]], x: Floats) -> Floats:
    """Return the speed at each x from which a driver slows gently for every zone [m/s]."""
    limits = np.full(len(x), np.inf)
    for start, end, speed in zones:
        approach = np.sqrt(speed * speed + 2 * _ZONE_BRAKE * np.maximum(start - x, 0.0))
        limits = np.where(x < end, np.minimum(limits, approach), limits)
    return limits


class Following:
    """What each body would do in each lane, which is also what MOBIL asks."""

    def __init__(self, settings: Settings, survey: Survey, limits: Floats) -> None:
        self._settings, self._survey = settings, survey
        cars = survey.cars
        self.style = cars.style._replace(desired_speed=np.minimum(cars.desired_speed, limits))
        self.behind_leader: Floats = idm_accel(self.style, cars.v, survey.gap, survey.speed[survey.leader])
        # Looking past the leader matters when it swerves round something that stands.
        stops = survey.rear + survey.rooms.shortest_stop(survey.speed)
        self.to_stop: Floats = survey.least_ahead(stops, np.inf) - survey.front  # [m] whatever those ahead do

    def accels(self, period: float) -> Floats:
        """Return the acceleration of each body that is ours [m/s²]."""
        survey, cars = self._survey, self._survey.cars
        wishes, to_stop = self.behind_leader, self.to_stop
        if survey.blockages:
            own_lane = survey.lanes == survey.lane
            to_end = np.where(own_lane | (survey.to_end > 0), survey.to_end, np.inf)
            # Even where the whole road is shut, another lane may open first.
            changes = np.maximum(survey.changes_needed, min(survey.road.lanes - 1, 1))
            short_by = own_lane * changes * pull_out_distance(cars.length)
            waiting = np.maximum(idm_accel(self.style, cars.v, to_end - short_by, 0.0), -_WAITING_BRAKE)
            wishes, to_stop = np.minimum(wishes, waiting), np.minimum(to_stop, to_end)
        wish = wishes.min(axis=0, where=survey.inside, initial=np.inf)
        room = to_stop.min(axis=0, where=survey.inside, initial=np.inf)
        if (cars.signal * (1.0 - cars.changing)).any():
            wish = np.minimum(wish, self._making_room())

        # No step may carry a car past its desired speed, nor past rest.
        wish = np.minimum(wish, np.maximum((self.style.desired_speed - cars.v) / period, -cars.brake))
        wish = np.minimum(wish, self._able_to_stop(room - _STOPPING_MARGIN, period))
        driven = np.maximum(wish, np.maximum(cars.v / -period, -self._settings.traffic.max_brake))
        push = np.abs(cars.push)
        steady = np.minimum(np.maximum((cars.desired_speed - cars.v) / period, -push), push)
        chosen: Floats = np.where(survey.driven, driven, steady)
        return chosen

    def _able_to_stop(self, room: Floats, period: float) -> Floats:
        """Return the most acceleration for which (v + v′)·period/2 + v′²/(2β) ≤ room, where v′ is the next speed."""
        v, brake = self._survey.cars.v, self._settings.traffic.max_brake
        half = 0.5 * brake * period
        next_speed = np.sqrt(np.maximum(half * half + 2 * (brake * room - half * v), 0.0)) - half
        most: Floats = (next_speed - v) / period
        return most

    def _making_room(self) -> Floats | float:
        """Return each courteous driver's acceleration behind the cars that ask for its lane, where gentle will do."""
        survey, cars = self._survey, self._survey.cars
        to_end = survey.to_end[survey.lane, survey.index]
        first = to_end < survey.gap[survey.lane, survey.index] + 1.0
        moving = (cars.v > _QUEUEING) | first | ~survey.ours
        pressed = (to_end < ASKING_DISTANCE) | (cars.v < _SLOW)
        askers = ((cars.signal != 0) & (cars.changing == 0) & moving & pressed).nonzero()[0][:, None]
        if not askers.size:
            return np.inf
        gap, speed = survey.rear[askers] - survey.front, survey.speed[askers]
        slowing = np.square(np.maximum(cars.v - speed, 0.0)) / (2 * _GENTLE_BRAKE)
        yields = (survey.signalled_lane[askers] == survey.lane) & (gap > cars.standstill_gap + slowing)
        behind = np.maximum(idm_accel(self.style, cars.v, gap - _COURTESY_GAP, speed), -_GENTLE_BRAKE)
        most: Floats = behind.min(axis=0, where=yields & (cars.courteous > 0), initial=np.inf)
        return most

    def style_of(self, bodies: np.ndarray) -> Style:
        return Style._make(each[bodies] for each in self.style)
