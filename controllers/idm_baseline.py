"""The baseline that papers compare with: IDM following, and a change of lane when MOBIL finds it safe.

It has no barriers and no guarantee, and its cars do not cooperate.
"""

from math import inf

from controllers.bodies import Body
from controllers.decision import Decision
from controllers.driving import steer_to
from controllers.idm import Style, idm_accel, mobil_incentive, mobil_safe
from controllers.road import BARRIER
from controllers.roles import MERGER, PARTNER
from controllers.scene import Scene
from controllers.settings import ControlSettings
from controllers.vehicle import COAST, Control, clip

REACH = 300.0  # [m] how far a driver looks
_LATERAL_ACCEL = 3.0  # [m/s²]

_PERIOD = 0.1  # [s]
_HEADWAY, _STANDSTILL_GAP, _ACCEL, _BRAKE = 1.3, 2.0, 1.5, 2.0  # [s, m, m/s², m/s²] the traffic's defaults
_SAFE_BRAKE = 4.0  # [m/s²] b_safe
_SIDE_MARGIN = 0.3  # [m] A body this near to a car's path is in it.
_PULL_OUT = 2.5  # [car lengths] left before whatever stands in a lane, so that there is room to steer out


class Outlook:
    """What one IDM driver makes of the bodies around it. It takes the others to drive as it does."""

    def __init__(self, style: Style, car: Body, others: list[Body]) -> None:
        self._style, self._car, self._others = style, car, others

    def accel(self, y: float, waiting: bool = False) -> float:
        """Return its acceleration on its way to the line y. A waiting driver stops well short of what stands there."""
        car = self._car
        ahead, _ = self._on_path(car.y, y)
        accel = self._behind(car, ahead)
        for body in ahead if waiting else ():
            if body.v < 0.1:
                gap = _gap(car, body) - _PULL_OUT * car.length
                accel = min(accel, max(float(idm_accel(self._style, car.v, gap, 0.0)), -2 * self._style.brake))
        return accel

    def is_safe(self, y: float, safe_brake: float) -> bool:
        """Tell whether MOBIL's safety criterion allows a change to the line y."""
        ahead, follower = self._on_path(y, y)
        imposed = self._behind(follower, [self._car]) if follower else 0.0
        return bool(mobil_safe(self._behind(self._car, ahead), imposed, safe_brake))

    def incentive(self, y: float, politeness: float) -> float:
        """Return MOBIL's incentive for a change to the line y [m/s²]."""
        car = self._car
        (here, old), (there, new) = self._on_path(car.y, car.y), self._on_path(y, y)
        own_gain = self._behind(car, there) - self._behind(car, here)
        new_gain = self._behind(new, [car, *there]) - self._behind(new, there) if new else 0.0
        old_gain = self._behind(old, here) - self._behind(old, [car, *here]) if old else 0.0
        return float(mobil_incentive(own_gain, new_gain, old_gain, politeness))

    def _on_path(self, y: float, other_y: float) -> tuple[list[Body], Body | None]:
        """Return the bodies ahead, and the follower, that are in the way of the car anywhere between two lines."""
        car = self._car
        middle, reach = (y + other_y) / 2, abs(y - other_y) / 2 + car.width / 2 + _SIDE_MARGIN
        ahead, behind = [], []
        for body in self._others:
            if abs(body.y - middle) < reach + body.extent()[1]:
                if body.x > car.x or (body.name == BARRIER and _gap(body, car) < 0):
                    ahead.append(body)
                elif body.name != BARRIER:
                    behind.append(body)
        return ahead, min(behind, key=lambda body: _gap(body, car), default=None)

    def _behind(self, car: Body, ahead: list[Body]) -> float:
        """Return a car's IDM acceleration behind the nearest of some bodies, and behind any that stands."""
        style = self._style if car is self._car else self._style._replace(desired_speed=car.v)
        nearest = min(ahead, key=lambda body: _gap(car, body), default=None)
        leaders = [(_gap(car, body), body.v) for body in ahead if body is nearest or body.v < 0.1]
        return min(float(idm_accel(style, car.v, gap, speed)) for gap, speed in leaders or [(inf, 0.0)])


def _gap(rear: Body, front: Body) -> float:
    return front.x - rear.x - (front.length + rear.length) / 2


class Idm:
    """C changes lane as soon as that is safe, and CAV 1 holds its lane."""

    def __init__(self, settings: ControlSettings) -> None:
        self._settings = settings
        speed = min(settings.cav.desired_speed, settings.cav.max_speed)
        self._style = Style(speed, _HEADWAY, _STANDSTILL_GAP, _ACCEL, _BRAKE)
        self._changing = False

    def control(self, scene: Scene) -> Decision:
        target, width = self._settings.road.lane_width, self._settings.vehicle.width
        outlook = self._outlook(scene, MERGER)
        over_the_line = scene.merger.y + width / 2 > target / 2
        if not (self._changing and over_the_line):
            self._changing = scene.merger.y > target / 2 or outlook.is_safe(target, _SAFE_BRAKE)
        line = target if self._changing else 0.0
        merger = self._driven(scene, MERGER, outlook.accel(line, waiting=not self._changing), line)
        partner = self.holding_lane(scene) if PARTNER in scene.cars else COAST
        return Decision(merger, partner, until=scene.t + _PERIOD)

    def holding_lane(self, scene: Scene) -> Control:
        """Return CAV 1's control."""
        line = scene.road.nearest_centre(scene.partner.y) if scene.road else self._settings.road.lane_width
        return self._driven(scene, PARTNER, self._outlook(scene, PARTNER).accel(line), line)

    def _outlook(self, scene: Scene, name: str) -> Outlook:
        vehicle = self._settings.vehicle
        return Outlook(self._style, scene.body(name, vehicle), scene.around(name, vehicle, REACH))

    def _driven(self, scene: Scene, name: str, accel: float, line: float) -> Control:
        cav, car = self._settings.cav, scene.cars[name]
        accel = clip(accel, cav.min_accel, cav.max_accel)
        fastest = car._replace(v=car.v + max(accel, 0.0) * _PERIOD)
        grip = min(_LATERAL_ACCEL, self._settings.cav.max_lateral_accel or _LATERAL_ACCEL)
        steer = steer_to(fastest, line, grip, self._settings.vehicle.wheelbase)
        return cav.clip((accel, steer))
