"""The cars in a picture: where each is, what it looks like, and which of its lamps are lit."""

from functools import lru_cache
from typing import NamedTuple
from zlib import crc32

from controllers.bodies import Body
from controllers.roles import HUMAN, MERGER, PARTNER, SLOW
from controllers.settings import Vehicle
from controllers.vehicle import Control
from game.sim.frame import Frame
from game.ui import theme
from game.ui.theme import Colour

# In the order of drawing.
ROLE_COLOURS = {SLOW: theme.STEEL, PARTNER: theme.GREEN, MERGER: theme.GREEN, HUMAN: theme.RED}

_TRUCK = 7.0  # [m] Anything longer is drawn as one.
# No red and no green: those are the player's and the automated cars'.
_PAINTS = ((226, 228, 232), (104, 132, 184), (196, 180, 146), (118, 124, 138), (146, 126, 170), (140, 172, 200))
_SHAPES = ("estate", "saloon", "saloon", "tall", "saloon", "saloon")
_BRAKING, _AT_REST = -0.6, 0.1  # [m/s²], [m/s]
_BLINK = 0.7  # [s]


class Car(NamedTuple):
    body: Body
    braking: bool = False
    signal: int = 0  # the indicator that is lit just now: 1 left, −1 right


@lru_cache(maxsize=512)
def livery(name: str, length: float) -> tuple[str, Colour]:
    """Return a car's shape and paint, which for traffic follow from its name."""
    if name in ROLE_COLOURS:
        return "saloon", ROLE_COLOURS[name]
    luck, paint = divmod(crc32(name.encode(errors="replace")), len(_PAINTS))
    return "truck" if length > _TRUCK else _SHAPES[luck % len(_SHAPES)], _PAINTS[paint]


def is_braking(speed: float, accel: float) -> bool:
    return accel < _BRAKING or (speed < _AT_REST and accel <= 0.0)


def controls(frame: Frame) -> dict[str, Control]:
    return {MERGER: frame.merger_control, PARTNER: frame.partner_control, HUMAN: frame.human_control}


def usual_subject(frame: Frame) -> str:
    return HUMAN if frame.human else MERGER


def body_named(frame: Frame, vehicle: Vehicle, name: str) -> Body | None:
    if frame.traffic and (move := frame.traffic.named(name)):
        return move.after(frame.t - frame.traffic.since)
    return next((body for body in frame.roles(vehicle) if body.name == name), None)


def signals(frame: Frame) -> dict[str, int]:
    """Return the indicators of C and H: 1 left, −1 right."""
    off = frame.target - frame.merger.y if frame.t_f is None and frame.target is not None else 0.0
    found = {MERGER: (off > 0.1) - (off < -0.1)}
    if human := frame.human:
        steer = frame.device_input.steer if frame.device_input else human.v * human.theta / 5.0
        found[HUMAN] = (steer > 0.3) - (steer < -0.3)
    return found


def cars_near(frame: Frame, vehicle: Vehicle, x: float, reach: float) -> list[Car]:
    """Return the traffic within reach of x, and then every role, however far away."""
    lit, cars = frame.t % _BLINK < 0.6 * _BLINK, []
    if moves := frame.traffic:
        for move in moves.candidates(frame.t, x, reach):
            body = move.after(frame.t - moves.since)
            cars.append(Car(body, is_braking(body.v, move.accel), move.signal * lit))
    held, indicators = controls(frame), signals(frame)
    for body in sorted(frame.roles(vehicle), key=lambda body: list(ROLE_COLOURS).index(body.name)):
        accel = held[body.name].accel if body.name in held else 0.0
        cars.append(Car(body, is_braking(body.v, accel), indicators.get(body.name, 0) * lit))
    return cars
