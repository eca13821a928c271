"""The rules that tie settings to one another."""

from collections.abc import Iterator
from itertools import combinations

from controllers.paper.ellipses import barriers
from controllers.vehicle import Scene
from game.settings.model import Settings

MAX_TICKS = 120_000

_CARS = ("merger", "partner", "human", "slow")
_ELLIPSES = (("human", "C"), ("merger", "CAV 1"), ("human", "CAV 1"), ("slow", "C"))


def problems(settings: Settings) -> Iterator[str]:
    """Yield 'key: what is wrong' for each rule broken."""
    cav, tick = settings.cav, settings.simulation.tick
    if cav.min_speed + 2 * settings.events.state_box.v >= cav.max_speed:
        yield "cav.min_speed: expected less than cav.max_speed, by over twice events.state_box.v"
    if not cav.min_speed <= cav.desired_speed <= cav.max_speed:
        yield f"cav.desired_speed: expected a speed from {cav.min_speed:g} to {cav.max_speed:g}, the CAVs' range"
    if settings.road.shoulder < settings.vehicle.width / 2:
        yield "road.shoulder: expected at least half of vehicle.width"
    if settings.anticipating.planned_lateral_accel > settings.anticipating.max_lateral_accel:
        yield "anticipating.planned_lateral_accel: expected at most anticipating.max_lateral_accel"
    for key, duration in (("disturbance.hold", settings.disturbance.hold), ("sensing.delay", settings.sensing.delay)):
        if abs(settings.ticks(duration) * tick - duration) > 1e-9:
            yield f"{key}: expected a whole number of ticks of {tick:g} s, found {duration:g}"
    if settings.ticks(settings.manoeuvre.time_limit + settings.manoeuvre.run_on) > MAX_TICKS:
        yield f"manoeuvre.time_limit: with run_on, more than the limit of {MAX_TICKS:,} ticks in a round"
    for name in ("hesitant_accel", "hesitant_hold"):
        span = getattr(settings.drivers, name)
        if span.low > span.high:
            yield f"drivers.{name}: expected low to be at most high"
    yield from start_problems(settings, settings.scenario.scene())


def start_problems(settings: Settings, scene: Scene) -> Iterator[str]:
    """Yield what makes a start unfit to drive from."""
    cav, lane, vehicle = settings.cav, settings.road.lane_width, settings.vehicle
    cars = dict(zip(_CARS, scene[1:5], strict=True))
    for name, car in cars.items():
        if not -lane / 2 <= car.y <= 1.5 * lane:
            yield f"scenario.{name}.y: expected a place on the road, from {-lane / 2:g} to {1.5 * lane:g}"
        automated = name in ("merger", "partner")
        low, high = (cav.min_speed, cav.max_speed) if automated else (0.0, settings.human.max_speed)
        if not low <= car.v <= high:
            yield f"scenario.{name}.v: expected a speed from {low:g} to {high:g}, found {car.v:g}"
    if scene.slow.theta:
        yield "scenario.slow.theta: expected 0, since U never steers"
    for value, (name, owner) in zip(barriers(settings.safety, scene), _ELLIPSES, strict=True):
        if value < 0:
            yield f"scenario.{name}: starts inside the safety ellipse of {owner} (b = {value:.0f}); move them apart"
    for (first, one), (second, other) in combinations(cars.items(), 2):
        if abs(one.x - other.x) <= vehicle.length and abs(one.y - other.y) <= vehicle.width:
            yield f"scenario.{first}: starts touching scenario.{second}; move them apart"
