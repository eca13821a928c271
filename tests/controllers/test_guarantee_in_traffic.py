"""The barriers' guarantee, audited at every integration step against every car, watched or not."""

import numpy as np
import pytest
from worlds import loaded, steady

from controllers import EventTriggered, SafetyFilter
from controllers.paper import neighbours
from controllers.roles import HUMAN
from game.drivers.scripted import SCRIPTED
from game.sim.episode import Episode


class Barging:
    """Floors it and makes for the target lane, whoever is there."""

    def __init__(self, settings):
        self.filter = SafetyFilter(settings)

    def control(self, scene):
        cars = scene.merger, scene.cars.get("1", scene.merger)
        return self.filter.filter(scene, *((3.3, 0.04 * (4.0 - car.y) - car.theta) for car in cars))


class Audit:
    def __init__(self, safety):
        self.safety, self.excused = safety, False
        self.unexcused = self.feasible_steps = 0
        self.lowest_with_traffic = np.inf

    def margin(self, cav, car):
        return ((cav.x - car.x) / self.safety.headway) ** 2 + ((cav.y - car.y) / self.safety.clearance) ** 2 - cav.v**2

    def __call__(self, before, after, decision):
        here = {role: getattr(after, role) for role in after._fields[1:5] if role not in after.absent}
        pairs = (("merger", "human"), ("merger", "slow"), ("partner", "merger"), ("partner", "human"))
        roles = [self.margin(here[one], here[other]) for one, other in pairs if one in here and other in here]
        traffic = min(
            self.margin(here[cav], car) for car in after.others for cav in ("merger", "partner") if cav in here
        )
        self.lowest_with_traffic = min(self.lowest_with_traffic, traffic)
        self.feasible_steps += decision.status == "feasible"
        if min([traffic, *roles]) >= 0:
            self.excused = False
        elif decision.status != "feasible":
            self.excused = True
        else:
            self.unexcused += not self.excused


def audited(settings, seed, controller):
    audit = Audit(settings.safety)
    episode = Episode(settings, seed, controller(settings.for_controller()), audit)
    driver = (
        SCRIPTED["hesitant"](settings, np.random.default_rng(seed)) if HUMAN in settings.scenario.starts() else None
    )
    while not episode.finished:
        episode.step(driver.drive(episode.scene) if driver else (0.0, 0.0))
    return audit, episode.result()


def random_world(seed):
    """Three lanes, a merge either way, some roles absent, and cars that brake, speed up and cut in."""
    rng = np.random.default_rng([seed, 7])
    own, target = [(0, 1), (2, 1), (1, 0), (1, 2)][seed % 4]
    third, speed = 3 - own - target, rng.uniform(20, 30)
    cars = [
        steady(rng.uniform(10, 30), target, speed + rng.uniform(-2, 2), accel=rng.uniform(-3, 2)),
        steady(rng.uniform(45, 60), own, speed - rng.uniform(0, 6), accel=rng.uniform(-3, 0), min_speed=14),
        {"x": rng.uniform(-10, 50), "lane": third, "v": speed + rng.uniform(-3, 3)},
        {"x": rng.uniform(-60, -40), "lane": own, "v": speed, "length": 12, "width": 2.5},
    ]
    starts = {"partner": {"x": 75, "v": speed}, "human": {"x": -20, "v": speed}, "slow": {"x": 130, "v": 20}}
    roles = {role: start if rng.random() < 0.5 else "absent" for role, start in starts.items()}
    settings = {"safety.gain": rng.uniform(1.5, 12.0), "manoeuvre.run_on": 1.0}
    merger = {"x": 20, "lane": own, "v": speed}
    return loaded(2.5, settings, lanes=3, target_lane=target, merger=merger, cars=cars, **roles)


@pytest.mark.parametrize("seed", range(8))
def test_no_barrier_with_any_car_goes_negative_while_the_qp_is_feasible(seed):
    audit, result = audited(random_world(seed), seed, (EventTriggered, Barging)[seed // 4])
    assert audit.feasible_steps > 100
    assert (audit.unexcused, result.violation_while_feasible, result.event_limit_ticks) == (0, False, 0)
    assert result.min_b_traffic == pytest.approx(audit.lowest_with_traffic)


def test_the_audit_catches_a_neighbour_being_overlooked(monkeypatch):
    monkeypatch.setattr(neighbours, "_within_reach", lambda *_: [])
    audit, result = audited(random_world(0), 0, Barging)
    assert audit.unexcused > 0
    assert result.violation_while_feasible
    assert result.violated
