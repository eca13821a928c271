"""All that there is to see at one instant, in metres. A view gets nothing else, so none can show what is hidden."""

from math import inf
from typing import NamedTuple

from controllers.bodies import Body
from controllers.road import Roadway
from controllers.roles import HUMAN, MERGER, PAIRS
from controllers.settings import Road
from game.drivers.traffic.generating import VIEW
from game.ui import theme
from game.ui.canvas import Kept, Point
from game.ui.drawing import incidents, marks
from game.ui.drawing.cast import ROLE_COLOURS, Car, body_named, cars_near, usual_subject
from game.ui.drawing.detail import Detail
from game.ui.drawing.margins import margin_colour, margin_text
from game.ui.drawing.marks import Caption, Mark
from game.ui.drawing.notices import broken_lately
from game.ui.drawing.picture import Picture
from game.ui.drawing.poses import Pose, unsteadied
from game.ui.drawing.track import Moment, Track
from game.ui.views.viewpoint import Viewpoint

_LEAD = 12.0  # [m] from a car to the middle of the top view, unless that keeps both H and C in sight


class Stage(NamedTuple):
    t: float  # [s]
    road: Road
    roadway: Roadway
    viewpoint: Viewpoint
    subject: Body  # the car that is followed
    pose: Pose  # its
    ahead: float  # [m] the x at the middle of the top view
    cars: list[Car]
    ghosts: list[Car]
    ghost_names: list[str]
    marks: list[Mark]
    guard_marks: list[Mark]
    captions: list[Caption]
    tags: list[tuple[Caption, int]]  # Each names C or H, on the side away from the other: 1 for the left, −1 the right.
    bursts: list[Point]  # where a player's car has touched something
    touched: frozenset[str]  # other cars that have lately touched
    alarmed: frozenset[str]  # the two cars whose barrier is broken
    detail: Detail
    kept: Kept | None

    @property
    def shoulder(self) -> float:
        return self.road.shoulder


def stage_of(track: Track, moment: Moment, picture: Picture) -> Stage:
    """A view that asks for a car which is not there follows the usual one."""
    frame, settings, shown = moment.frame, track.settings, picture.overlays
    viewpoint, vehicle, usual = picture.viewpoint or Viewpoint(), settings.vehicle, usual_subject(frame)
    own, audience = picture.voice.you or HUMAN, picture.voice.audience
    followed = body_named(frame, vehicle, viewpoint.follows or own) or body_named(frame, vehicle, usual)
    assert followed
    cars = cars_near(frame, vehicle, followed.x, VIEW)
    subject = next(car.body for car in cars if car.body.name == followed.name)
    pose = moment.poses.get(subject.name, unsteadied(*subject[:3]))._replace(x=subject.x, y=subject.y)
    ghosts = _ghosts(picture, frame.t, subject.name)
    drawn, captions = marks.road_marks(settings.safety, frame, shown if own == HUMAN else shown - {"warning"})
    told = "notices" in shown
    broken = broken_lately(track, moment) if told else None
    alarmed = frozenset([*PAIRS.values(), ()][broken[0]]) if broken else frozenset()
    return Stage(
        frame.t,
        settings.road,
        track.roadway,
        viewpoint,
        subject,
        pose,
        moment.camera if subject.name == usual else subject.x + _LEAD,
        cars,
        list(ghosts.values()),
        list(ghosts),
        drawn,
        incidents.guard_marks(track, moment) if told else [],
        captions,
        _tags(moment, picture, alarmed),
        incidents.bursts(track, moment, audience) if told else [],
        incidents.touched(track, moment, own) if told else frozenset(),
        alarmed,
        picture.detail,
        picture.kept,
    )


def _ghosts(picture: Picture, t: float, subject: str) -> dict[str, Car]:
    rounds = [("ghost", picture.ghost, subject), *((name, track, MERGER) for name, track in picture.rivals)]
    ghosts = {}
    for name, track, car in rounds:
        if track and t <= track.duration:
            then, vehicle = track.at(t).frame, track.settings.vehicle
            if body := body_named(then, vehicle, car) or body_named(then, vehicle, usual_subject(then)):
                ghosts[name] = Car(body)
    return ghosts


def _tags(moment: Moment, picture: Picture, alarmed: frozenset[str]) -> list[tuple[Caption, int]]:
    frame, follows = moment.frame, picture.viewpoint and picture.viewpoint.follows
    own = picture.voice.you or (picture.voice.person_in_c and follows) or HUMAN
    merger, human, barrier = frame.merger, frame.human, frame.barriers.merger_human
    side = 1 if human is None or human.y > merger.y - 1.0 else -1
    cars = {MERGER: (merger, -side)} | ({HUMAN: (human, side)} if human else {})
    if picture.names:
        return [
            (Caption(f"{name}   {3.6 * cars[car][0].v:.0f} km/h", cars[car][0][:2], ROLE_COLOURS[car]), cars[car][1])
            for car, name in picture.names
        ]
    if own not in cars:
        return []
    (car, side), words, ink = cars[own], picture.voice.name(own), theme.TEXT
    if picture.viewpoint and own in alarmed and alarmed != {MERGER, HUMAN}:  # A blue b_CH would say that all is well.
        words, ink = f"✖ {words}", theme.RED
    elif (
        "margin" in picture.overlays
        and human
        and barrier < inf
        and not (frame.traffic and abs(merger.x - human.x) > 60)
    ):
        words, ink = f"{words}   b_CH {margin_text(barrier)}", margin_colour(barrier, merger.v)
    return [(Caption(words, car[:2], ink), side)]
