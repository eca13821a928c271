"""The rules that tie settings to one another."""

from collections.abc import Iterator

from controllers.settings import GuardSettings
from game.settings.model import Settings
from game.settings.start_checks import scenario_problems

MAX_TICKS = 120_000


def problems(settings: Settings) -> Iterator[str]:
    """Yield 'key: what is wrong' for each rule broken."""
    cav, tick = settings.cav, settings.simulation.tick
    if cav.min_speed + 2 * settings.events.state_box.v >= cav.max_speed:
        yield "cav.min_speed: expected less than cav.max_speed, by over twice events.state_box.v"
    if cav.desired_speed > cav.max_speed:
        yield f"cav.desired_speed: expected at most cav.max_speed, {cav.max_speed:g}"
    if settings.road.shoulder < settings.vehicle.width / 2:
        yield "road.shoulder: expected at least half of vehicle.width"
    if settings.anticipating.planned_lateral_accel > settings.anticipating.max_lateral_accel:
        yield "anticipating.planned_lateral_accel: expected at most anticipating.max_lateral_accel"
    # The default is never refused, since settings that predate the guard do not mention it.
    vehicle = settings.vehicle
    longest = max(min(vehicle.wheelbase + vehicle.length / 2, vehicle.length) / cav.max_speed, GuardSettings().hold)
    if settings.guard.hold > longest:
        yield f"guard.hold: expected at most {int(1000 * longest) / 1000:g} s, for the guard's promise at cav.max_speed"
    for key, duration in (("disturbance.hold", settings.disturbance.hold), ("sensing.delay", settings.sensing.delay)):
        if abs(settings.ticks(duration) * tick - duration) > 1e-9:
            yield f"{key}: expected a whole number of ticks of {tick:g} s, found {duration:g}"
    if settings.ticks(settings.manoeuvre.time_limit + settings.manoeuvre.run_on) > MAX_TICKS:
        yield f"manoeuvre.time_limit: with run_on, more than the limit of {MAX_TICKS:,} ticks in a round"
    for name in ("hesitant_accel", "hesitant_hold"):
        span = getattr(settings.drivers, name)
        if span.low > span.high:
            yield f"drivers.{name}: expected low to be at most high"
    yield from scenario_problems(settings)
