"""What the two environments share: a round that pauses whenever the agent has looked."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from controllers.roles import HUMAN
from game.envs.clock import PERIOD, AgentClock, device_input
from game.envs.observation import BOUND, SIZE, Observation
from game.errors import InputError, PluginError, shown
from game.records.rounds import Round, RoundSpec
from game.records.writer import check_folder
from game.settings.loading import NameOrPath, load_settings
from game.settings.model import Settings
from game.sim.frame import Frame, Result
from game.ui.views.viewpoint import VIEWS, ViewName

try:
    from gymnasium import Env
    from gymnasium.error import ResetNeeded
    from gymnasium.spaces import Box
except ImportError:
    raise ImportError('training needs an extra: in the project\'s folder, run pip install ".[gym]"') from None

if TYPE_CHECKING:
    from game.ui.viewer import Viewer

CRASH = 5.0  # More than driving badly can cost in 30 s, so that a crash is no way out.
_SPEED_COST, _EFFORT_COST = 0.1, 0.02  # [1/s] at a standstill, and for a pedal or the steering at its stop

Info = dict[str, Any]


def settings_for(
    scenario: NameOrPath,
    config: Iterable[NameOrPath] | NameOrPath,
    overrides: Mapping[str, object] | None,
    switches: Mapping[str, bool],
) -> Settings:
    """A switch that is off leaves its setting as the scenario and the overrides have it."""
    return load_settings(
        config, {**(overrides or {}), **{key: on for key, on in switches.items() if on}}, scenario=scenario
    )


class DrivingEnv(Env[Observation, NDArray[np.float32]], ABC):
    metadata = {"render_modes": ["human", "rgb_array"], "render_fps": round(1 / PERIOD)}  # noqa: RUF012

    def __init__(
        self, settings: Settings, car: str, out: NameOrPath | None, render_mode: str | None, view: ViewName | None
    ) -> None:
        """car is the name of the agent's."""
        if render_mode not in (None, *self.metadata["render_modes"]):
            raise InputError(f"render_mode: expected human or rgb_array, found {shown(render_mode)}")
        if view not in (None, *VIEWS):
            raise InputError(f"view: expected {', '.join(VIEWS[:-1])} or {VIEWS[-1]}, found {shown(view)}")
        self._view = view
        self.observation_space = Box(-BOUND, BOUND, (SIZE,), np.float32)
        self.action_space = Box(-1.0, 1.0, (2,), np.float32)
        self.render_mode, self.settings = render_mode, settings
        self._car, self._out = car, None if out is None else Path(out)
        if self._out:
            check_folder(self._out)
        self._round: Round | None = None
        self._viewer: Viewer | None = None

    def __getstate__(self) -> dict[str, Any]:
        """A copy makes a viewer of its own when it first draws."""
        return vars(self) | {"_viewer": None}

    @abstractmethod
    def _spec(self, clock: AgentClock, seed: int) -> RoundSpec:
        """Return a round in which the agent drives, by this clock."""

    @abstractmethod
    def _observe(self, clock: AgentClock) -> Observation: ...

    @abstractmethod
    def _task_rewards(self, before: Frame, after: Frame, result: Result | None) -> dict[str, float]:
        """Return the parts of a step's reward that depend on the agent's car. There is a result at the end."""

    def reset(self, *, seed: int | None = None, options: Info | None = None) -> tuple[Observation, Info]:
        """A seed gives the round that `--seed` does. There are no options."""
        super().reset(seed=seed)
        self._abandon()
        seed = int(self.np_random.integers(10**12)) if seed is None else seed
        self._clock = AgentClock()
        spec = self._spec(self._clock, seed)
        self._caption = spec.controller.label
        self._round = running = Round(spec, keep_frames=self.render_mode is not None)
        self._frame = running.frames[0]
        self._drive(running)
        self._show()
        return self._observe(self._clock), {"seed": seed}

    def step(self, action: NDArray[np.float32]) -> tuple[Observation, float, bool, bool, Info]:
        running = self._round
        if running is None or running.result:
            raise ResetNeeded("the round has ended, or not begun; call reset()")
        self._clock.chosen = chosen = device_input(action)
        before, guarded = self._frame, self._drive(running)
        result = running.close() if running.finished else None

        car = self._frame.human if self._car == HUMAN and self._frame.human else self._frame.merger
        desired = max(self.settings.cav.desired_speed, 1.0)
        parts = self._task_rewards(before, self._frame, result) | {
            "speed": -_SPEED_COST * PERIOD * min(abs(car.v - desired) / desired, 1.0),
            "effort": -_EFFORT_COST * PERIOD * sum(each * each for each in chosen),
        }
        info: Info = {"rewards": parts, "guarded": guarded}
        if result:
            if running.problem:
                raise OSError(running.problem)
            info |= {"result": result, "log": running.path}
        # Only the clock ends a round with neither an arrival nor a contact, and the agent cannot see the clock.
        arrived = self._frame.t_f is not None and not self.settings.scenario.endless
        terminated = result is not None and (result.contact is not None or arrived)
        self._show()
        return self._observe(self._clock), sum(parts.values()), terminated, bool(result) and not terminated, info

    def _drive(self, running: Round) -> bool:
        """Go on until the agent has looked again. Tell whether the guard changed its car's controls."""
        clock, looks, guarded = self._clock, self._clock.looks, False
        try:
            while clock.looks == looks and not running.finished:
                self._frame = frame = running.step()
                if frame.guarded and not guarded:
                    guarded = any(each.car == self._car for each in frame.guarded)
        except PluginError as error:
            running.close(str(error))
            raise
        return guarded

    def render(self) -> Any:
        if self.render_mode is None or self._round is None:
            return None
        if self._viewer is None:
            from game.ui.viewer import Viewer  # Only now is pygame loaded.

            self._viewer = Viewer(self.metadata["render_fps"] if self.render_mode == "human" else None, self._view)
        return self._viewer.draw(self._round.settings, self._round.frames, self._car, self._caption)

    def _show(self) -> None:
        if self.render_mode == "human":
            self.render()

    def _abandon(self) -> None:
        """End the round. One in which the agent never acted, as after a last reset, leaves no log."""
        if running := self._round:
            if running.writer and not running.result and self._clock.beat < 1:
                running.writer.discard()
            else:
                running.close()
        self._round = None

    def close(self) -> None:
        self._abandon()
        if self._viewer:
            self._viewer.close()
            self._viewer = None
