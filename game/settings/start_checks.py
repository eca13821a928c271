"""The rules that a scenario's road and start must keep."""

from collections.abc import Iterator

from controllers.bodies import LONGEST, Body, touching
from controllers.paper.ellipses import margin
from controllers.road import BARRIER
from controllers.roles import HUMAN, MERGER, PAIRS, PARTNER, ROLES, SLOW
from game.errors import InputError
from game.settings.model import Settings
from game.settings.scenario import MAX_CARS, MAX_CLOSURES, Scenario
from game.settings.schema import build

_OWNERS = {MERGER: "C", PARTNER: "CAV 1"}


def scenario_problems(settings: Settings) -> Iterator[str]:
    """Yield 'key: what is wrong' for each rule broken. The later rules count on the earlier ones."""
    scenario = settings.scenario
    for key, items, limit in (("cars", scenario.cars, MAX_CARS), ("closed", scenario.closed, MAX_CLOSURES)):
        if len(items) > limit:
            yield f"scenario.{key}: more than the limit of {limit:,}"
    only_c_and_h = set(scenario.starts()) == {MERGER, HUMAN}
    dense = scenario.density and all(draw.high for key, draw in scenario.draw.items() if key == "density")
    if scenario.endless and not (only_c_and_h and scenario.lanes > 1 and dense):
        yield "scenario.endless: needs a human, `partner: absent`, `slow: absent`, two lanes or more, and a density"
    yield from _lane_problems(scenario, settings.road.lane_width)
    for number, closed in enumerate(scenario.closed, 1):
        if closed.to <= closed.from_:
            yield f"scenario.closed.{number}.to: expected more than from, {closed.from_:g}"
    for number, car in enumerate(scenario.cars, 1):
        if car.driver != "steady" and (car.accel or car.to_lane is not None):
            yield f"scenario.cars.{number}: accel and to_lane are for a car with `driver: steady`"
        if car.driver == "steady" and not car.min_speed <= car.v <= car.max_speed:
            yield f"scenario.cars.{number}.v: expected a speed from its min_speed to its max_speed"
    yield from _draw_problems(scenario)
    yield from start_problems(settings, scenario.bodies(settings.vehicle))


def _lane_problems(scenario: Scenario, lane_width: float) -> Iterator[str]:
    count, target = scenario.lanes, scenario.target_lane
    lanes = {f"{ROLES[name]}.lane": start.lane for name, start in scenario.starts().items()}
    lanes["target_lane"] = None if (count, target) == (1, 1) else target  # The default, on a road with no other lane.
    lanes |= {f"closed.{number}.lane": each.lane for number, each in enumerate(scenario.closed, 1)}
    for number, car in enumerate(scenario.cars, 1):
        lanes |= {f"cars.{number}.lane": car.lane, f"cars.{number}.to_lane": car.to_lane}
    for key, lane in lanes.items():
        if lane is not None and not 0 <= lane < count:
            have = "only lane 0" if count == 1 else f"lanes 0 to {count - 1}"
            yield f"scenario.{key}: there is no lane {lane}; the road has {have} (see scenario.lanes)"
    own = scenario.merger.lane_on(scenario.road(lane_width))
    # A y within the target lane is a merge that is already under way.
    if count > 1 and (abs(own - target) > 1 or (own == target and scenario.merger.lane is not None)):
        yield f"scenario.target_lane: expected a lane next to C's, which is lane {own}, found {target}"
    if count > 1 and own == target == 0 and scenario.merger.y == 0.0:
        yield "scenario.target_lane: C starts in lane 0 too; give merger a lane next to it"


def _draw_problems(scenario: Scenario) -> Iterator[str]:
    for key, draw in scenario.draw.items():
        if draw.low > draw.high:
            yield f"scenario.draw.{key}: expected low to be at most high"
        try:
            for value in (draw.low, draw.high, draw.low + 0.3183 * (draw.high - draw.low)):
                build(Scenario, {key: value}, "scenario.draw", scenario)
        except InputError as error:
            yield str(error)


def _key(body: Body) -> str:
    return f"scenario.{ROLES[body.name]}" if body.name in ROLES else f"scenario.cars.{body.name[1:]}"


def start_problems(settings: Settings, cars: list[Body]) -> Iterator[str]:
    """Yield what makes a start unfit to drive from."""
    road, named = settings.roadway(), {car.name: car for car in cars}
    right, left = road.edges
    for car in cars:
        if not right <= car.y <= left:
            yield f"{_key(car)}.y: expected a place on the road, from {right:g} to {left:g}"
        fastest = settings.cav.max_speed if car.name in _OWNERS else settings.human.max_speed
        if car.name in ROLES and not 0.0 <= car.v <= fastest:
            yield f"{_key(car)}.v: expected a speed from 0 to {fastest:g}, found {car.v:g}"
    if SLOW in named and named[SLOW].theta:
        yield "scenario.slow.theta: expected 0, since U never steers"
    for owner, other in PAIRS.values():
        if owner in named and other in named:
            value = margin(settings.safety.between(owner, other), named[owner], named[other])
            if value < 0 and not touching(named[owner], named[other]):
                inside = f"starts inside the safety ellipse of {_OWNERS[owner]} (b = {value:.0f})"
                yield f"{_key(named[other])}: {inside}; move them apart"
    for one, second in _overlaps(cars, road.barriers):
        if second.name == BARRIER:
            yield f"{_key(one)}: starts where lane {road.lane_at(second.y)} is closed; move it, or the closure"
        else:
            yield f"{_key(one)}: starts touching {_key(second)}, and bodies may not overlap; move them apart"


def _overlaps(cars: list[Body], barriers: tuple[Body, ...]) -> Iterator[tuple[Body, Body]]:
    ordered = sorted(cars)
    for index, one in enumerate(ordered):
        for other in ordered[index + 1 :]:
            if other.x - one.x > LONGEST + 4.0:
                break
            if touching(one, other):
                yield one, other
        yield from ((one, barrier) for barrier in barriers if touching(one, barrier))
