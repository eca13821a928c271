"""All that is automated when a person drives C: CAV 1 looks after itself, and counts on nobody."""

from controllers.decision import Decision
from controllers.guarded import SceneGuard
from controllers.idm_baseline import Idm
from controllers.roles import PARTNER
from controllers.scene import Scene
from controllers.settings import ControlSettings
from controllers.vehicle import COAST

_LONGEST_TICK = 0.05  # [s]


class PartnerAlone:
    """CAV 1 holds its lane by IDM, under the guard. To it, C is one more car that may do anything."""

    has_guard = True

    def __init__(self, settings: ControlSettings) -> None:
        self._idm, self._guard = Idm(settings), SceneGuard(settings, look_every=_LONGEST_TICK)
        self.merger = COAST  # what C's own driver is doing, which the episode sets before each tick

    def control(self, scene: Scene) -> Decision:
        if PARTNER not in scene.cars:
            return Decision(self.merger, COAST)
        nominal = self._idm.holding_lane(scene)
        return self._guard.ruling(scene, {PARTNER: nominal}).clip(Decision(self.merger, nominal))
