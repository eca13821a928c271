"""Traffic at a density, in a window that travels with the action. Cars come and go only out of view."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from math import inf, sqrt

import numpy as np
from numpy.random import Generator

from controllers.bodies import Body
from controllers.idm import Style, idm_accel
from controllers.paper.ellipses import margin
from controllers.roles import HUMAN, MERGER
from game.drivers.moves import Move
from game.drivers.traffic.cars import Cars, Flags, Floats, usual_style, with_driver
from game.drivers.traffic.following import speed_limits
from game.drivers.traffic.rooms import needed_gap
from game.drivers.traffic.steering import pull_out_distance
from game.drivers.traffic.survey import Survey
from game.settings.model import Settings

VIEW = 250.0  # [m] No part of a car appears or vanishes this near to C or H.

_HIDDEN = VIEW + 20.0  # [m] A centre this far off is out of view, with a period's travel to spare.
_REACH = VIEW + 80.0  # [m] Cars are generated up to here,
_GONE = _REACH + 15.0  # [m] and vanish here.
_CAR_SIZE, _TRUCK_LENGTH, _TRUCK_WIDTH = (0.88, 1.12), (8.0, 14.0), (2.3, 2.5)  # [share of vehicle's, m, m]
_LANE_SPARE = 0.7  # [m] by which a generated vehicle is narrower than its lane
_GAP_SPREAD = 0.25  # the share by which gaps differ
_LEAST_GAP = 1.2  # [m]
_CREEP = 0.5  # [m/s] Even the densest jam moves on.
_STEP = 4.0  # [m] between the places that are tried

Zones = Sequence[tuple[float, float, float]]


def watchers(roles: Sequence[Move]) -> list[float]:
    """Return the x of C and of H, in order."""
    return sorted(role.x for role in roles if role.name in (MERGER, HUMAN))


def gone(cars: Cars, watching: list[float]) -> Flags:
    """Tell which cars have left the window."""
    left: Flags = (cars.generated > 0) & bool(watching)
    for x in watching:
        left &= np.abs(cars.x - x) > _GONE
    return left


@lru_cache(maxsize=16)
def _equilibrium_speed(style: Style, gap: float) -> float:
    low, high = 0.0, style.desired_speed
    for _ in range(20):
        middle = (low + high) / 2
        low, high = (middle, high) if idm_accel(style, middle, gap, middle) > 0 else (low, middle)
    return float(low)


class Supply:
    """The traffic that a density calls for, at one instant."""

    def __init__(self, settings: Settings, density: float, watching: list[float], zones: Zones) -> None:
        self._settings, self._density, self._zones = settings, density, zones
        trucks = settings.traffic.trucks
        mean_length = trucks * sum(_TRUCK_LENGTH) / 2 + (1 - trucks) * settings.vehicle.length
        self._gap = max(1000.0 / density - mean_length, _LEAST_GAP)  # [m] on average
        self._speed = _equilibrium_speed(usual_style(settings.traffic), self._gap)
        together = watching[-1] - watching[0] < 2 * _GONE
        spans = [(watching[0], watching[-1])] if together else [(x, x) for x in watching]
        self._windows = [(first - _REACH, last + _REACH) for first, last in spans]

    def pace(self, survey: Survey) -> Floats:
        """Return a speed limit for the first cars of the window, in place of the traffic beyond it.

        With an empty road ahead of them, any jam would drain away.
        """
        cars, limits = survey.cars, np.full(len(survey.index), inf)
        leader_x = cars.x[survey.leader[survey.lane, survey.index]]
        for _, end in self._windows:
            first = (cars.x > end - _REACH + VIEW) & (cars.x < end + _GONE - _REACH) & (leader_x > end + _GONE - _REACH)
            limits[first & (cars.generated > 0)] = max(self._speed, _CREEP)
        return limits

    def fill(self, survey: Survey, rng: Generator) -> Iterator[Cars]:
        """Yield the cars of the start. Each lane is filled from the front, so that a car's speed suits its leader's."""
        for start, end in self._windows:
            for lane in range(survey.road.lanes):
                leader, rear = None, end + rng.random() * self._gap
                while rear > start:
                    car = self._drawn(survey, lane, rng)
                    x = rear - self._drawn_gap(rng) - car.length / 2
                    places = np.arange(min(x, end), start, -_STEP).tolist()
                    leader = self._first_fit(survey, lane, car, places, leader)
                    if leader is None:
                        break
                    yield leader
                    rear = leader.x - leader.length / 2

    def top_up(self, survey: Survey, rng: Generator) -> Iterator[Cars]:
        """Yield cars for each end of each lane that has run empty."""
        x = survey.cars.x
        for start, end in self._windows:
            within = (x > start - _GONE + _REACH) & (x < end + _GONE - _REACH)
            lacking = self._density * (end - start) / 1000 * survey.road.lanes - np.count_nonzero(within)
            for lane, inside in enumerate(survey.inside & within):
                bodies = inside.nonzero()[0]
                if bodies.size:
                    yield from self._extend(survey, lane, float(survey.rear[bodies[0]]), start, -1, rng)
                    yield from self._extend(survey, lane, float(survey.front[bodies[-1]]), end, 1, rng)
                elif lacking > 0.5:
                    lacking -= 1
                    edge, outward = (start, -1) if rng.random() < 0.5 else (end, 1)
                    yield from self._extend(survey, lane, edge - outward * (self._gap + _STEP), edge, outward, rng)

    def _extend(
        self, survey: Survey, lane: int, bumper: float, edge: float, outward: int, rng: Generator
    ) -> Iterator[Cars]:
        """Yield cars from the outermost bumper of a lane to the window's edge."""
        previous = None
        while outward * (edge - bumper) > self._gap:
            car = self._drawn(survey, lane, rng)
            inset = min(outward * (edge - bumper) - self._drawn_gap(rng) - car.length / 2, _REACH - _HIDDEN)
            places = [edge - outward * each for each in (inset, inset / 2, 0.0) if _REACH - _GONE < each <= inset]
            previous = self._first_fit(survey, lane, car, places, previous)
            if previous is None:
                return
            yield previous
            bumper = previous.x + outward * previous.length / 2

    def _drawn_gap(self, rng: Generator) -> float:
        return self._gap + (self._gap - _LEAST_GAP) * rng.uniform(-_GAP_SPREAD, _GAP_SPREAD)

    def _drawn(self, survey: Survey, lane: int, rng: Generator) -> Cars:
        settings, road = self._settings, survey.road
        if rng.random() < settings.traffic.trucks:
            length, width = rng.uniform(*_TRUCK_LENGTH), rng.uniform(*_TRUCK_WIDTH)
        else:
            size = rng.uniform(*_CAR_SIZE)
            length, width = size * settings.vehicle.length, sqrt(size) * settings.vehicle.width
        width = min(width, road.lane_width - _LANE_SPARE)
        body = Body(0.0, road.centre(lane), 0.0, self._speed, round(length, 2), round(width, 2))
        car = with_driver(body, settings.traffic, road, rng)
        return car._replace(v=min(car.v, car.desired_speed), generated=1.0)

    def _first_fit(self, survey: Survey, lane: int, car: Cars, places: list[float], last: Cars | None) -> Cars | None:
        """Return the car at the first place where it is safe. last is the car made before it, not yet surveyed."""
        inside = survey.inside[lane]
        rows = survey.rear[inside], survey.front[inside], survey.speed[inside], survey.unheeding_reach[inside]
        others = np.array(rows)
        if last:
            others = np.column_stack((others, (last.x - last.length / 2, last.x + last.length / 2, last.v, -inf)))
        fitted = (self._fitted(survey, lane, car._replace(x=x), others) for x in places)
        return next((each for each in fitted if each), None)

    def _fitted(self, survey: Survey, lane: int, car: Cars, others: Floats) -> Cars | None:
        """Return the car, slowed to suit what is ahead, or None if it has no room there."""
        settings = self._settings
        rears, fronts, speeds, reaches = others
        rear, front, ahead = car.x - car.length / 2, car.x + car.length / 2, rears > car.x
        lane_end = min((each.start for each in survey.blockages if each.lane == lane and each.end > rear), default=inf)
        to_wait = lane_end - front - (survey.road.lanes - 1) * pull_out_distance(car.length) - car.standstill_gap
        gaps = np.where(ahead, rears - front, rear - fronts)
        if to_wait < 0 or gaps.min() < _LEAST_GAP or reaches[~ahead].max() > rear:
            return None

        limit = speed_limits(self._zones, np.array([car.x]))[0]
        # Half of its comfortable braking is enough to match the speed of each body ahead, and to wait in good time.
        matching = np.sqrt(np.square(speeds[ahead]) + car.brake * (gaps[ahead] - _LEAST_GAP)).min()
        v = float(min(car.v, limit, matching, sqrt(car.brake * to_wait)))
        rear_speeds, front_speeds = np.where(ahead, v, speeds), np.where(ahead, speeds, v)
        if (gaps < needed_gap(survey.rooms, rear_speeds, front_speeds)).any():
            return None
        if idm_accel(car.style._replace(desired_speed=inf), rear_speeds, gaps, front_speeds).min() < -car.brake:
            return None
        body = car._replace(v=v).body()
        return (
            None if any(margin(settings.safety, role.body(), body) <= 0 for role in survey.roles) else car._replace(v=v)
        )
