"""Merge-v0: the agent drives C."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from controllers.roles import HUMAN, MERGER
from game.envs.clock import AgentClock
from game.envs.driving import CRASH, DrivingEnv, settings_for
from game.envs.observation import Observation
from game.envs.policy import AgentInC, mergers_view
from game.play.highway import PATIENCE
from game.records.drivers import find_driver
from game.records.rounds import RoundSpec, role_of
from game.settings.loading import NameOrPath
from game.settings.model import Settings
from game.sim.catalog import NamedController
from game.sim.frame import Frame, Result
from game.ui.views.viewpoint import ViewName

_MERGE = 2.0


def _one_merge(settings: Settings) -> Settings:
    """Cut an endless scenario down to its first merge. The later ones are other cars'."""
    if not settings.scenario.endless:
        return settings
    manoeuvre = replace(settings.manoeuvre, time_limit=min(settings.manoeuvre.time_limit, PATIENCE))
    return replace(settings, scenario=replace(settings.scenario, endless=False), manoeuvre=manoeuvre)


class MergeEnv(DrivingEnv):
    """The agent drives C, and IDM drives CAV 1. Of an endless scenario it takes the first merge."""

    def __init__(
        self,
        scenario: NameOrPath = "random",
        *,
        guard: bool = False,
        driver: NameOrPath | Callable[[Any], Any] = "hesitant",
        config: Iterable[NameOrPath] | NameOrPath = (),
        overrides: Mapping[str, object] | None = None,
        out: NameOrPath | None = None,
        render_mode: str | None = None,
        view: ViewName | None = None,
    ) -> None:
        """The arguments mean what the command line's flags do, and overrides is --set. driver may also be a class.

        With out, every round leaves a log there. render_mode is "human", or "rgb_array" (720 × 1280, with no display).
        A view follows the agent's car; with none, the picture has the panels.
        """
        settings = _one_merge(settings_for(scenario, config, overrides, {"guard.enabled": guard}))
        super().__init__(settings, MERGER, out, render_mode, view)
        self._driver = find_driver(driver) if HUMAN in settings.scenario.starts() else None
        self._seen_settings = settings.for_controller()
        self._target = settings.roadway().centre(settings.scenario.merge_lanes(settings.road.lane_width)[1])

    def _spec(self, clock: AgentClock, seed: int) -> RoundSpec:
        agent, role = (
            NamedController("agent", partial(AgentInC, clock)),
            role_of(self._driver) if self._driver else "free",
        )
        return RoundSpec(self.settings, seed, agent, self._driver, role, out=self._out)

    def _observe(self, clock: AgentClock) -> Observation:
        return mergers_view(clock.scene, self._seen_settings)

    def _task_rewards(self, before: Frame, after: Frame, result: Result | None) -> dict[str, float]:
        nearer = abs(before.merger.y - self._target) - abs(after.merger.y - self._target)
        crashed = result is not None and result.contact is not None
        return {
            "progress": nearer / self.settings.road.lane_width,
            "merge": _MERGE if result and result.t_f is not None and not crashed else 0.0,
            "crash": -CRASH if crashed else 0.0,
        }
