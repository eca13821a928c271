"""Human-v0: the agent drives H, against a controller."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from controllers.roles import HUMAN
from controllers.scene import Scene
from game.drivers.steering import DeviceInput
from game.envs.clock import AgentClock
from game.envs.driving import CRASH, DrivingEnv, settings_for
from game.envs.observation import Observation, observe
from game.errors import InputError, shown
from game.play.episodes import default_controller
from game.records.drivers import NamedDriver
from game.records.rounds import RoundSpec
from game.settings.loading import NameOrPath
from game.sim.catalog import find_controller
from game.sim.frame import Frame, Result
from game.ui.views.viewpoint import ViewName

_HOLD_UP = 0.1  # [1/s]


class _AgentDriver:
    def __init__(self, clock: AgentClock) -> None:
        self._clock = clock

    def drive(self, scene: Scene) -> DeviceInput:
        self._clock.show(scene)
        return self._clock.held


class HumanEnv(DrivingEnv):
    """The agent drives H against a controller, given by name or as a class. An endless scenario is one episode."""

    def __init__(
        self,
        scenario: NameOrPath = "random",
        *,
        controller: NameOrPath | Callable[[Any], Any] | None = None,
        guard: bool = False,
        guardian: bool = False,
        config: Iterable[NameOrPath] | NameOrPath = (),
        overrides: Mapping[str, object] | None = None,
        out: NameOrPath | None = None,
        render_mode: str | None = None,
        view: ViewName | None = None,
    ) -> None:
        """guard goes under the controller, and guardian under the agent. The rest are as in Merge-v0."""
        settings = settings_for(scenario, config, overrides, {"guard.enabled": guard, "guard.guardian": guardian})
        if HUMAN not in settings.scenario.starts():
            raise InputError(f"scenario {shown(settings.scenario.name)} has no H for the agent to drive; try Merge-v0")
        super().__init__(settings, HUMAN, out, render_mode, view)
        controller = controller or default_controller(settings)
        self._controller = find_controller(controller if callable(controller) else str(controller))
        self._road = settings.roadway()
        self._line = self._road.nearest_centre(settings.scenario.starts()[HUMAN].y)

    def _spec(self, clock: AgentClock, seed: int) -> RoundSpec:
        agent = NamedDriver("agent", lambda *_: _AgentDriver(clock), kind="plug-in")
        return RoundSpec(self.settings, seed, self._controller, agent, out=self._out)

    def _observe(self, clock: AgentClock) -> Observation:
        settings = self.settings
        return observe(clock.scene, HUMAN, self._road, self._line, settings.vehicle, settings.cav.desired_speed)

    def _task_rewards(self, before: Frame, after: Frame, result: Result | None) -> dict[str, float]:
        """The agent is paid for troubling the controller fairly: only a contact that is the CAVs' doing earns."""
        blame = result.contact.blame if result and result.contact else None
        return {
            "hold_up": _HOLD_UP * (after.t - before.t) if after.t_f is None else 0.0,
            "crash": 0.0 if blame is None else CRASH if blame == "cavs" else -CRASH,
        }
