import numpy as np
import pytest
from drives import random_scene, start
from qps import constraints_of, promised, sets_of

from controllers import Control, EventTriggered, TimeDrivenKnown, VehicleState, barriers
from controllers.paper import neighbours
from controllers.paper.clf import clf_cost
from controllers.paper.control_ranges import accel_range, steer_range
from controllers.vehicle import advance, rate
from game import load_settings

SETTINGS = load_settings().for_controller()
WHEELBASE, SAFETY = SETTINGS.vehicle.wheelbase, SETTINGS.safety


def moved(scene, z, dt):
    def along(car, derivative):
        return VehicleState(*(np.array(car) + dt * np.array(derivative)))

    return scene._replace(
        merger=along(scene.merger, rate(scene.merger, Control(*z[:2]), WHEELBASE)),
        partner=along(scene.partner, rate(scene.partner, Control(*z[2:]), WHEELBASE)),
        human=along(scene.human, scene.human_rate),
        slow=along(scene.slow, (scene.slow.v, 0, 0, 0)),
    )


def true_condition(scene, z, safety=SAFETY, gains=SAFETY.gain):
    """ḃ + k·b, by central differences."""
    after, before = (np.array(barriers(safety, moved(scene, z, dt))) for dt in (1e-6, -1e-6))
    return (after - before) / 2e-6 + gains * np.array(barriers(safety, scene))


def random_controls(rng):
    return rng.uniform((-7, -0.7, -7, -0.7), (3.3, 0.7, 3.3, 0.7))


def test_the_papers_start_has_its_margin():
    assert barriers(SAFETY, start()).merger_human == pytest.approx(1252.8, abs=0.05)


def test_holding_a_control_matches_small_euler_steps():
    car = exact = VehicleState(1.0, 2.0, 0.1, 20.0)
    control = Control(-3.0, 0.05)
    for _ in range(20_000):
        car = VehicleState(*(a + 2.5e-5 * b for a, b in zip(car, rate(car, control, WHEELBASE), strict=True)))
    assert advance(exact, control, 0.5, WHEELBASE) == pytest.approx(car, abs=1e-3)


def test_braking_stops_a_car_and_never_reverses_it():
    assert advance(VehicleState(0, 0, 0, 7.0), Control(-7.0, 0.0), 5.0, WHEELBASE) == pytest.approx((3.5, 0, 0, 0))


def test_lie_derivatives_agree_with_finite_differences():
    rng = np.random.default_rng(1)
    for _ in range(200):
        scene, z = random_scene(rng), random_controls(rng)
        ours = [promised(each, z) for each in constraints_of(SETTINGS, scene, robust=False)]
        assert ours == pytest.approx(true_condition(scene, z), rel=1e-6, abs=1e-2)


def test_each_pair_has_its_own_constants_in_its_barrier_and_its_constraint():
    pairs = {"CH": {"headway": 0.4, "gain": 2}, "1C": {"clearance": 0.2}, "UC": {"headway": 0.8, "gain": 9}}
    rng, settings = np.random.default_rng(5), load_settings((), {"safety.pairs": pairs}).for_controller()
    by_hand = (25**2 + 40**2 - 25**2, 50**2 + 20**2 - 29**2, (40 / 0.6) ** 2 - 29**2, 50**2 - 25**2)
    assert barriers(settings.safety, start()) == pytest.approx(by_hand)
    for _ in range(50):
        scene, z = random_scene(rng), random_controls(rng)
        ours = [promised(each, z) for each in constraints_of(settings, scene, robust=False)]
        assert ours == pytest.approx(true_condition(scene, z, settings.safety, (2, 5, 5, 9)), rel=1e-6, abs=1e-2)


def test_lyapunov_rows_agree_with_finite_differences():
    def goals(scene):
        c, p = scene.merger, scene.partner
        return np.array([c.v - 30, c.y - 4, p.v - 30, p.y - 4]) ** 2

    rng = np.random.default_rng(2)
    for _ in range(100):
        scene, z = random_scene(rng), random_controls(rng)
        truth = (goals(moved(scene, z, 1e-6)) - goals(moved(scene, z, -1e-6))) / 2e-6 + goals(scene)
        ours = [cost.clf.gain * u + cost.clf.offset for cost, u in zip(clf_cost(SETTINGS, scene), z, strict=True)]
        assert ours == pytest.approx(truth, abs=1e-4)


def within(rng, bounds):
    """A random point of a box, mostly on its walls, where a wrong bound shows."""
    return np.clip(rng.uniform(-3, 3, 4), -1, 1) * (bounds.x, bounds.y, bounds.theta, bounds.v)


def somewhere_in_the_boxes(rng, events, scene):
    merger, partner, model, slow = (VehicleState(*(car + within(rng, events.state_box))) for car in scene[1:5])
    drift = np.subtract(*(rate(car, Control(0, 0), WHEELBASE) for car in (model, scene.human)))
    return scene._replace(
        merger=merger,
        partner=partner,
        slow=slow._replace(theta=0.0),
        human=VehicleState(*(model + within(rng, events.error_bound))),
        human_rate=VehicleState(*(scene.human_rate + drift + within(rng, events.rate_bound))),
    )


@pytest.mark.parametrize("overrides", [{}, {"events.state_box": {"x": 1, "y": 0.3, "theta": 0.2, "v": 2}}])
@pytest.mark.parametrize("config", [(), "paper"])
def test_robust_rows_are_lower_bounds_all_over_their_boxes(config, overrides):
    rng, settings = np.random.default_rng(3), load_settings(config, overrides).for_controller()
    for _ in range(100):
        scene = random_scene(rng)
        conditions = constraints_of(settings, scene)
        for _ in range(15):
            z = random_controls(rng) * rng.integers(0, 2, 4)
            least = np.array([promised(each, z) for each in conditions])
            assert (true_condition(somewhere_in_the_boxes(rng, settings.events, scene), z) >= least - 1e-2).all()


def test_speed_and_road_limits_hold_all_over_the_box():
    rng, gain = np.random.default_rng(4), SAFETY.gain
    for _ in range(300):
        scene = random_scene(rng)
        reach = sets_of(SETTINGS, scene)["C"]
        accel, steer = accel_range(SETTINGS, reach, 15.0), steer_range(SETTINGS, reach, 20.0, (-2.0, 6.0))
        car = somewhere_in_the_boxes(rng, SETTINGS.events, scene).merger
        assert -gain * (car.v - 15) - 1e-9 <= accel.low <= accel.high <= gain * (35 - car.v) + 1e-9
        for phi in (steer.low, steer.high) * (steer.low <= steer.high):
            assert -gain * (car.y + 2) <= rate(car, Control(0, phi), WHEELBASE).y <= gain * (6 - car.y)
            assert car.v**2 * abs(phi) / WHEELBASE <= 20 + 1e-9


@pytest.mark.parametrize("kind", [EventTriggered, TimeDrivenKnown])
def test_one_more_pair_in_the_list_is_all_that_a_new_ellipse_takes(monkeypatch, kind):
    closing = start(partner=(200, 4, 0, 29), slow=(219, 4, 0, 20))
    assert kind(SETTINGS).control(closing).partner.accel >= 0
    monkeypatch.setattr(neighbours, "ALWAYS_KEPT", [*neighbours.ALWAYS_KEPT, neighbours.Pair("1U", "1", "U")])
    decision = kind(SETTINGS).control(closing)
    assert decision.status == "feasible"
    assert decision.partner.accel < -1
