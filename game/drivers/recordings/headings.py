"""What a column's heading says: its quantity and its unit."""

import math
import re
from enum import IntEnum
from typing import NamedTuple

_LENGTHS = {"m": 1.0, "cm": 0.01, "mm": 0.001, "km": 1000.0, "ft": 0.3048, "mi": 1609.344}
_DEGREES = {"deg": math.pi / 180, "rad": 1.0}
_SPEEDS = {"m/s": 1.0, "km/h": 1 / 3.6, "mph": 0.44704, "ft/s": 0.3048, "knots": 1852 / 3600}
# The factors to SI units. Each quantity's first unit is the one assumed.
UNITS = {
    "t": {"s": 1.0, "ms": 1e-3, "us": 1e-6, "ns": 1e-9, "min": 60.0, "h": 3600.0, "days": 86_400.0},
    **dict.fromkeys(("v", "vx", "vy"), _SPEEDS),
    **dict.fromkeys(("x", "y", "length", "width", "distance"), _LENGTHS),
    "a": {"m/s2": 1.0, "ft/s2": 0.3048, "km/h/s": 1 / 3.6, "mph/s": 0.44704, "g": 9.80665},
    "theta": {"rad": 1.0, "deg": _DEGREES["deg"]},
    **dict.fromkeys(("lat", "lon"), _DEGREES),
}
# Spellings, like names, are compared by their letters and digits alone.
_SPELLINGS = {
    "s": "sec secs second seconds",
    "ms": "msec millis milliseconds",
    "us": "μs usec micros microseconds",
    "ns": "nsec nanos nanoseconds",
    "min": "minutes",
    "h": "hours",
    "m/s": "mps ms1 msec meterssecond metressecond meterspersecond metrespersecond",
    "km/h": "kph kmph kmhr kmh1 kilometersperhour kilometresperhour",
    "mph": "mih mihr milesperhour mileshour",
    "ft/s": "fps ftsec feetpersecond",
    "knots": "kn kt kts",
    "m": "metres meters metre meter",
    "ft": "feet",
    "mi": "miles",
    "m/s2": "mps2 mss metersps",
    "rad": "radians",
    "deg": "degrees",
}
# The usual names, and then the rarer ones, which count only where no usual one is found.
NAMES = {
    "t": ("t time timestamp elapsed elapsedtime", "times timesteptime"),
    "frame": ("frame frameid", "framenum framenumber frameno frameindex frames"),
    "v": ("v speed velocity", "vel spd vehiclespeed sog vego"),
    "vx": ("vx", "xvelocity velocityx velx xvel speedx xspeed"),
    "vy": ("vy", "yvelocity velocityy vely yvel speedy yspeed"),
    "x": ("x", "xcenter centerx carcenterx posx xpos positionx xposition vehiclex position pos"),
    "y": ("y lateral lateraloffset offset", "ycenter centery carcentery posy ypos positiony yposition vehicley"),
    "a": ("a acc accel acceleration", "aego vehicleacceleration"),
    "distance": ("distance", "dist odometer tripdistance"),
    "lat": ("lat latitude", "gpslatitude"),
    "lon": ("lon longitude", "lng long gpslongitude"),
    "theta": ("theta", "psi"),
    "length": ("length", "vehiclelength len"),
    "width": ("width", "vehiclewidth"),
    "id": ("vehicleid carid trackid vehid", "id car vehicle veh agentid objectid trajectoryid"),
    "lane": ("lane laneid", "laneindex lanenumber"),
    "site": ("location", "caseid recordingid"),
}
# A word that gives a longer heading away, as in 'Dyno_Spd[mph]', unless one of _OTHER_THINGS is there too.
_TELLING = {
    "t": {"time", "timestamp", "datetime", "date", "utc", "sec", "secs", "seconds", "millis"},
    "v": {"speed", "spd", "velocity", "vel", "mph", "kph", "kmh", "mps"},
}
_OTHER_THINGS = re.compile(
    r"\b(engine|eng|motor|rpm|wind|fan|limit|average|avg|mean|max|difference|diff|delta|relative|rel|lateral|vertical"
    r"|angular|yaw|accuracy|error|headway|gap|collision|zone|acc|accel|acceleration)\b"
)
_BRACKETED = re.compile(r"(.*?)\s*[(\[]([^(\[]*)[)\]]")


class Match(IntEnum):
    USUAL = 0
    RARER = 1
    BY_A_WORD = 2


class Heading(NamedTuple):
    words: tuple[str, ...]  # without the unit
    unit: str  # as it was written, and perhaps unknown; empty if there is none

    @property
    def name(self) -> str:
        return "".join(self.words)


def squashed(text: str) -> str:
    return "".join(filter(str.isalnum, text.casefold().replace("²", "2")))


_SPELT = {
    quantity: {spelling: unit for unit in units for spelling in (squashed(unit), *_SPELLINGS.get(unit, "").split())}
    for quantity, units in UNITS.items()
}


def known_unit(quantity: str, text: str) -> str | None:
    """Return our name for a unit of this quantity, such as 'km/h' for 'in KPH'."""
    return _SPELT.get(quantity, {}).get(squashed(text.lower().removeprefix("in ")))


def unit_choices(quantity: str) -> str:
    return "one of " + ", ".join(UNITS[quantity])


def _words(text: str) -> tuple[str, ...]:
    return tuple(re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[XY])(?=ft$)", " ", text).lower()))


def heading(quantity: str, cell: str) -> Heading:
    """Part 'Speed (km/h)', 'v_mph' or 'Test Time, secs' into its words and its unit, as a heading of this quantity."""
    cell = cell[:120].strip()
    if bracketed := _BRACKETED.fullmatch(cell):
        return Heading(_words(bracketed[1]), bracketed[2].strip(" -"))
    words = _words(cell)
    for cut in range(max(len(words) - 3, 0), len(words)):
        if known_unit(quantity, unit := " ".join(words[cut:])):
            return Heading(tuple(word for word in words[:cut] if word != "in"), unit)
    return Heading(words, "")


def match(quantity: str, cell: str) -> Match | None:
    """Return how surely a heading names this quantity, if it does."""
    name = heading(quantity, cell).name
    for sureness, names in zip(Match, NAMES[quantity], strict=False):
        if name in names.split():
            return sureness
    words = _words(cell[:120])
    if quantity == "t" and _TELLING["v"].intersection(words):
        return None
    if _TELLING.get(quantity, set()).intersection(words) and not _OTHER_THINGS.search(" ".join(words)):
        return Match.BY_A_WORD
    return None
