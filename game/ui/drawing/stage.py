"""All that there is to see at one instant, in metres. A view gets nothing else, so none can show what is hidden."""

from math import inf
from typing import NamedTuple

from controllers.bodies import Body
from controllers.road import Roadway
from controllers.roles import PAIRS
from controllers.settings import Road
from game.drivers.traffic.generating import VIEW
from game.ui import theme
from game.ui.canvas import Kept, Point
from game.ui.drawing import incidents, marks
from game.ui.drawing.cast import Car, body_named, cars_near, usual_subject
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
    marks: list[Mark]
    guard_marks: list[Mark]
    captions: list[Caption]
    tag: tuple[Caption, int] | None  # It names H, on the side away from C: 1 for the left, and −1 for the right.
    bursts: list[Point]  # where H has touched something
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
    followed = body_named(frame, vehicle, viewpoint.follows or usual) or body_named(frame, vehicle, usual)
    assert followed
    cars = cars_near(frame, vehicle, followed.x, VIEW)
    subject = next(car.body for car in cars if car.body.name == followed.name)
    pose = moment.poses.get(subject.name, unsteadied(*subject[:3]))._replace(x=subject.x, y=subject.y)
    ghosts = []
    if picture.ghost and frame.t <= picture.ghost.duration:
        then = picture.ghost.at(frame.t).frame
        ghost = body_named(then, vehicle, subject.name) or body_named(then, vehicle, usual_subject(then))
        ghosts = [Car(ghost)] if ghost else []
    drawn, captions = marks.road_marks(settings.safety, frame, shown)
    told = "notices" in shown
    broken = broken_lately(track, moment) if told else None
    return Stage(
        frame.t,
        settings.road,
        track.roadway,
        viewpoint,
        subject,
        pose,
        moment.camera if subject.name == usual else subject.x + _LEAD,
        cars,
        ghosts,
        drawn,
        incidents.guard_marks(track, moment) if told else [],
        captions,
        _tag(moment, picture),
        incidents.bursts(track, moment) if told else [],
        incidents.touched(track, moment) if told else frozenset(),
        frozenset([*PAIRS.values(), ()][broken[0]]) if broken else frozenset(),
        picture.detail,
        picture.kept,
    )


def _tag(moment: Moment, picture: Picture) -> tuple[Caption, int] | None:
    frame, name = moment.frame, picture.voice.name
    if (human := frame.human) is None:
        return None
    barrier, place, side = frame.barriers.merger_human, human[:2], 1 if human.y > frame.merger.y - 1.0 else -1
    if "margin" in picture.overlays and barrier < inf and not (frame.traffic and abs(frame.merger.x - human.x) > 60):
        return Caption(f"{name}   b_CH {margin_text(barrier)}", place, margin_colour(barrier, frame.merger.v)), side
    return Caption(name, place, theme.TEXT), side
