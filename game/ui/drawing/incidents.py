"""The guard at work, and contacts: on the road and in words."""

import numpy as np
from pygame import gfxdraw

from controllers.bodies import Body
from controllers.decision import Intervention
from controllers.road import BARRIER
from controllers.roles import HUMAN, MERGER, PARTNER, ROLES, SLOW
from controllers.vehicle import clip
from game.sim.frame import Contact
from game.ui import theme
from game.ui.canvas import Canvas, Point
from game.ui.drawing.cast import body_named
from game.ui.drawing.marks import Mark
from game.ui.drawing.notices import Notice
from game.ui.drawing.track import Moment, Track
from game.ui.drawing.voice import ONLOOKER, Voice

GUARDIAN_ON = ("Guardian on: it can overrule {H}", "The car's disturbances are off")

_GUARD_LINGER, _CONTACT_LINGER = 1.2, 3.0  # [s] so that even one tick can be read
NAMES = {HUMAN: "{H}", MERGER: "{C}", PARTNER: "CAV 1", SLOW: "U", BARRIER: "the closed lane", "": "the road's edge"}
_WHERE = {"ahead": "ahead", "across": "alongside", "behind": "behind"}
_BOW = np.array([(-0.35, -1.0), (-0.1, -0.6), (0.0, 0.0), (-0.1, 0.6), (-0.35, 1.0)])  # (outwards, along)
_SPIKES = np.linspace(0.0, 2 * np.pi, 16, endpoint=False)
_BURST = np.column_stack([np.cos(_SPIKES), np.sin(_SPIKES)]) * np.resize([1.0, 0.45], (16, 1))


def spoken(name: str, voice: Voice = ONLOOKER) -> str:
    return voice.say(NAMES[name]) if name in NAMES else name


def guard_words(acted: Intervention, voice: Voice) -> str:
    if acted.room == "conduct":
        return voice.say(f"{'Guardian' if acted.car == HUMAN else 'Guard'} keeps {NAMES[acted.car]} within its limits")
    where = _WHERE.get(acted.room)
    other = NAMES.get(acted.other, "the car")
    place = f"{other} ({where})" if acted.other in ROLES else f"{other} {where}" if where else other
    return voice.say(f"{'Guardian' if acted.car == HUMAN else 'Guard'} keeps {NAMES[acted.car]} clear of {place}")


def incident_notices(track: Track, moment: Moment, voice: Voice) -> list[Notice]:
    notices = []
    if acted := track.guarded_lately(moment.tick, _GUARD_LINGER):
        notices.append(Notice("◆ " + "  ·  ".join(guard_words(each, voice) for each in acted), guard=True))
    for contact in _between_others(track, moment, voice.you or HUMAN)[-1:]:
        one, other = (spoken(name, voice) for name in contact.cars)
        notices.append(Notice(f"✖ Contact between {one} and {other}"))
    return notices


def guard_marks(track: Track, moment: Moment) -> list[Mark]:
    marks, vehicle = [], track.settings.vehicle
    for acted in track.guarded_lately(moment.tick, _GUARD_LINGER):
        if car := body_named(moment.frame, vehicle, acted.car):
            marks += _shield(car, acted, body_named(moment.frame, vehicle, acted.other), track)
    return marks


def touched(track: Track, moment: Moment, own: str = HUMAN) -> frozenset[str]:
    """Return the names of the cars, other than the player's own, that have lately touched each other."""
    return frozenset(name for contact in _between_others(track, moment, own) for name in contact.cars)


def bursts(track: Track, moment: Moment, players: tuple[str, ...]) -> list[Point]:
    """Return where their cars touched: midway across the overlap of two bodies, or on the nose at a closed lane."""
    places, vehicle = [], track.settings.vehicle
    for contact in track.contacts_lately(moment.tick, _CONTACT_LINGER):
        own = next((name for name in players if name in contact.cars), None)
        if own and (car := body_named(moment.frame, vehicle, own)):
            x, y = car.x + car.length / 2, car.y
            if other := body_named(moment.frame, vehicle, contact.cars[contact.cars[0] == own]):
                x, y = map(_touching, (car.x, car.y), car.extent(), (other.x, other.y), other.extent())
            places.append((x, y))
    return places


def draw_burst(canvas: Canvas, centre: Point, size: float = 1.0) -> None:
    for radius, colour in ((17, theme.AMBER), (9, theme.TEXT)):
        outline = ((_BURST * radius * size + centre) * canvas.scale).clip(-9e3, 9e3).round().tolist()
        gfxdraw.filled_polygon(canvas.surface, outline, colour)
        gfxdraw.aapolygon(canvas.surface, outline, colour)


def _touching(centre: float, half: float, other_centre: float, other_half: float) -> float:
    """Return the middle of what two intervals share, kept within the first."""
    low, high = max(centre - half, other_centre - other_half), min(centre + half, other_centre + other_half)
    return clip((low + high) / 2, centre - half, centre + half)


def _between_others(track: Track, moment: Moment, own: str) -> list[Contact]:
    return [contact for contact in track.contacts_lately(moment.tick, _CONTACT_LINGER) if own not in contact.cars]


def _shield(car: Body, acted: Intervention, other: Body | None, track: Track) -> list[Mark]:
    """Return two bows on the side of a car where its room is closing, and corners round the body that closes it."""
    if acted.room in ("ahead", "behind"):
        side = 1.0 if acted.room == "ahead" else -1.0
        bows = [(_BOW * (1.0, 0.7 * car.width) + (car.length / 2 + gap, 0.0)) * (side, 1.0) for gap in (0.6, 1.1)]
    else:
        side = 1.0 if _danger(track, car, acted, other) > car.y else -1.0
        bows = [
            (_BOW[:, ::-1] * (car.length / 2, 1.0) + (0.0, car.width / 2 + gap)) * (1.0, side) for gap in (0.4, 0.8)
        ]
    marks = [Mark(bow + car[:2], theme.VIOLET, 2.6) for bow in bows]
    if other:
        corner = np.array(other.extent()) + 0.35 - [(0.8, 0.0), (0.05, 0.0), (0.0, 0.05), (0.0, 0.6)]
        marks += [Mark(corner * signs + other[:2], theme.VIOLET, 2.0) for signs in ((1, 1), (1, -1), (-1, 1), (-1, -1))]
    return marks


def _danger(track: Track, car: Body, acted: Intervention, other: Body | None) -> float:
    """Return the y of what a car is being kept from, sideways."""
    if other:
        return other.y
    closed = [body.y for body in track.roadway.barriers_near(car.x, 100.0)] if acted.other == BARRIER else []
    return min(closed or track.roadway.edges, key=lambda y: abs(y - car.y))
