"""A merge, as a view of the world: which lane C wants, and the frame that its controller sees.

That frame is shifted and mirrored so that C's lane is at y = 0 and its target at y = lane_width, as in the paper.
Its clock starts when the merge does.
"""

from controllers.bodies import Body
from controllers.decision import Plan
from controllers.road import Roadway
from controllers.scene import Scene
from controllers.vehicle import Control, VehicleState
from game.sim.world import Snapshot


class Merge:
    def __init__(self, road: Roadway, own_lane: int, target_lane: int, began: float = 0.0) -> None:
        self.road, self.began = road, began  # [s]
        self.side = 1 if target_lane > own_lane else -1  # 1 if C goes to the left
        self.origin, self.target = road.centre(own_lane), road.centre(target_lane)  # [m] the two lanes' centres
        self.is_road_frame = self.side == 1 and not self.origin and not began
        self._seen_road = road.seen_from(own_lane, self.side)

    def seen(self, scene: Scene) -> Scene:
        """Return a scene as the controller sees it."""
        if self.is_road_frame:
            return scene
        side, origin, rate = self.side, self.origin, scene.human_rate
        cars = {
            name: VehicleState(x, side * (y - origin), side * theta, v) for name, (x, y, theta, v) in scene.cars.items()
        }
        rate = VehicleState(rate.x, side * rate.y, side * rate.theta, rate.v)
        others = scene.others.altered(self._seen_body) if isinstance(scene.others, Snapshot) else scene.others
        return Scene.of(scene.t - self.began, cars, rate, others, self._seen_road)

    def _seen_body(self, body: Body) -> Body:
        x, y, theta, v, length, width, name = body
        return Body(x, self.side * (y - self.origin), self.side * theta, v, length, width, name)

    def control_on_road(self, control: Control) -> Control:
        return control if self.side > 0 else Control(control.accel, -control.steer)

    def state_on_road(self, car: VehicleState | None) -> VehicleState | None:
        if car is None or self.is_road_frame:
            return car
        return VehicleState(car.x, self.origin + self.side * car.y, self.side * car.theta, car.v)

    def plan_on_road(self, plan: Plan | None) -> Plan | None:
        if plan is None or self.is_road_frame:
            return plan
        path = ((round(self.began + t, 6), x, round(self.origin + self.side * y, 6)) for t, x, y in plan.path)
        return Plan(plan.gap, tuple(path))
