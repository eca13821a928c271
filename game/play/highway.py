"""The director of an endless run: it says when one merge is over, and begins the next. See docs/highway.md."""

from dataclasses import replace
from math import inf

from controllers.roles import MERGER
from controllers.scene import Scene
from game.play.highway_mergers import Candidate, MergerFinder
from game.play.highway_score import Score
from game.play.highway_traffic import HighwayTraffic
from game.settings.model import Settings
from game.sim.active_merge import NextMerge
from game.sim.catalog import NamedController
from game.sim.frame import Frame, Handover, Run
from game.sim.merge import Merge
from game.sim.stepper import Decider

PATIENCE = 15.0  # [s] that a merge is given, as in the paper

_BREATHER = 3.0  # [s] after the run-on, in which only a car whose lane ends may be next
_LEFT_BEHIND, _GONE_AHEAD = 60.0, 150.0  # [m] from H, at which a merge is no longer the player's business
_OVERDUE = 8.0  # [s] of looking for a car that needs the player's lane, after which any lane will do
_CROSSING_TIME = 5.0  # [s] more, for a C that is between two lanes
_IN_LANE = 0.7  # [m] from a lane's centre


class Highway:
    """A Director."""

    def __init__(self, settings: Settings, seed: int, controller: NamedController, score: Score) -> None:
        self._settings, self._road, self._controller = settings, settings.roadway(), controller
        self.traffic = HighwayTraffic(settings, seed)
        self._finder, self._score = MergerFinder(settings, self._road), score
        self._began, self._over = 0.0, inf  # [s] of the present merge
        self._crashed = False  # whether its C has touched anything

    def fresh_controller(self) -> Decider:
        """Return a controller for one merge, whose time limit is that merge's and not the run's."""
        sections = self._settings.for_controller()
        return self._controller.build(replace(sections, manoeuvre=replace(sections.manoeuvre, time_limit=PATIENCE)))

    def scored(self, frame: Frame) -> Run:
        self._crashed |= any(MERGER in contact.cars for contact in frame.contacts)
        return self._score.after(frame, self._crashed)

    def next_merge(self, last: Frame, scene: Scene) -> NextMerge | None:
        astray = not -_LEFT_BEHIND < scene.merger.x - scene.human.x < _GONE_AHEAD
        due = self._began + PATIENCE if last.t_f is None else last.t_f + self._settings.manoeuvre.run_on
        if self._crashed or scene.t >= due or (astray and last.t_f is None):
            self._over = min(self._over, scene.t)
        waited = scene.t - self._over
        crossing = abs(scene.merger.y - self._road.nearest_centre(scene.merger.y)) > _IN_LANE
        if waited < 0.0 or (crossing and waited < _CROSSING_TIME and not self._crashed):
            return None
        urgent = self._crashed or self._heading_for_closure(scene)
        breathing = waited < _BREATHER and last.t_f is not None
        resting = breathing or (waited < _OVERDUE and self.traffic.ramp_car_comes_for(scene.human))
        found = self._finder.best(
            scene,
            self.traffic.cars(scene.t),
            only_pressed=resting and not (urgent or astray),
            anywhere=urgent or waited > _OVERDUE,
        )
        return self._hand_over(scene, found) if found else None

    def _heading_for_closure(self, scene: Scene) -> bool:
        """A controller makes one change of lane. If C needs another, it must be traffic again."""
        return self._finder.lane_ends(self._road.lane_at(scene.merger.y), scene.merger.x)

    def _hand_over(self, scene: Scene, found: Candidate) -> NextMerge:
        merger, became = self.traffic.swap(found.name, scene.body(MERGER, self._settings.vehicle))
        self._began, self._over, self._crashed = scene.t, inf, False
        merge = Merge(self._road, found.lane, found.target, began=scene.t)
        return NextMerge(merge, merger.state, self.fresh_controller(), Handover(scene.merger, became, found.name))
