"""The guard under H's driver, person or script."""

from dataclasses import replace

from controllers.decision import Intervention
from controllers.guarded import RoleGuard
from controllers.scene import Scene
from controllers.vehicle import Control
from game.settings.model import Settings


class Guardian:
    """It sees the true scene, and knows H's limits."""

    def __init__(self, settings: Settings) -> None:
        human, sections = settings.human, settings.for_controller()
        limits = replace(
            settings.cav,
            max_speed=human.max_speed,
            min_accel=human.min_accel,
            max_accel=human.max_accel,
            max_steer=human.max_steer,
        )
        self._guard = RoleGuard(replace(sections, cav=limits), "human", settings.simulation.tick, exact=True)
        self._top_speed, self._hold = human.max_speed, max(settings.guard.hold, settings.simulation.tick)

    def filter(self, scene: Scene, wish: Control) -> tuple[Control, tuple[Intervention, ...]]:
        # H cannot pass its top speed anyway, so a pedal that is held down there is nothing to report.
        wish = wish._replace(accel=min(wish.accel, max(self._top_speed - scene.human.v, 0.0) / self._hold))
        allowed = self._guard.allowed(scene, wish)
        return allowed.clip(wish), self._guard.interventions(wish)


def undisturbed(settings: Settings) -> Settings:
    """Return settings in which H follows its equations. The disturbances turn it faster than any guard can answer."""
    return replace(settings, disturbance=replace(settings.disturbance, scale=0.0, x=0.0, y=0.0, theta=0.0, v=0.0))
