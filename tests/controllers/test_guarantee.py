"""The central invariant, checked at every integration step by code that shares nothing with the event logic."""

from math import cos, sin

import numpy as np
import pytest
from drives import spec
from qps import sets_of

from controllers import BARRIER_NAMES, Anticipating, Control, Decision, EventTriggered
from controllers.paper import algorithm
from controllers.paper.state_sets import at_instant
from controllers.settings import Safety
from game import keep_lane, load_settings, simulate
from game.drivers.hostile import HOSTILE
from game.drivers.scripted import SCRIPTED
from game.sim.episode import Episode


class Erratic:
    """Stamps on either pedal, and makes for any line, at random moments."""

    def __init__(self, _, rng):
        self.rng, self.until = rng, 0.0

    def drive(self, scene):
        if scene.t >= self.until:
            self.until = scene.t + self.rng.uniform(0.01, 1.0)
            self.accel, self.line = float(self.rng.choice([-7.0, 0.0, 3.3])), self.rng.uniform(1.5, 6.5)
        return Control(self.accel, keep_lane(scene, self.line) + self.rng.normal(0, 0.01))


DRIVERS = [Erratic, *SCRIPTED.values(), Erratic, *HOSTILE.values()]


class Auditor:
    """Wraps a controller, remembers what its last QP assumed, and counts each breach."""

    def __init__(self, settings, controller):
        self.settings, self.controller = settings, controller
        self.escapes = self.unexcused = self.steps = self.feasible_steps = 0
        self.excused = False

    def control(self, scene):
        decision = self.controller.control(scene)
        if decision.status:
            self.anchor, self.status = scene, decision.status
            self.reaches = sets_of(self.settings.for_controller(), scene).values()
            self.model = decision.bounds or self.controller.bounds
        return decision

    def observe(self, before, after, _):
        self.steps += 1
        self.feasible_steps += self.status == "feasible"
        if min(self.barriers(after)) >= 0:
            self.excused = False
        elif self.status != "feasible":
            self.excused = True
        elif not self.excused:
            self.unexcused += 1
        if self.status == "feasible":
            self.escapes += not (self.inside(before) and self.inside(after))

    def barriers(self, scene):
        safety, (_, c, one, h, u, _) = self.settings.safety, scene
        for name, (owner, other) in {"CH": (c, h), "1C": (one, c), "1H": (one, h), "UC": (c, u)}.items():
            own = safety.pairs[name]
            along = (owner.x - other.x) / (own.headway or safety.headway)
            across = (owner.y - other.y) / (own.clearance or safety.clearance)
            yield along**2 + across**2 - owner.v**2

    def inside(self, scene):
        events, anchor = self.settings.events, self.anchor
        box, error = (np.array([each.x, each.y, each.theta, each.v]) for each in (events.state_box, events.error_bound))
        shift = np.array([(scene.t - anchor.t) * anchor.merger.v * events.travelling, 0, 0, 0])
        model = self.model.estimate(scene.t)
        states = np.array([scene.merger, scene.partner, model, scene.slow]) - shift - np.array(anchor[1:5])
        velocities = [(car.v * cos(car.theta), car.v * sin(car.theta)) for car in scene[1:5]]
        velocities[2] = scene.human_rate[:2]
        return (
            (abs(states) <= box).all()
            and (abs(np.subtract(scene.human, model)) <= error).all()
            and all(
                abs(along - reach.along) <= reach.along_radius and abs(across - reach.across) <= reach.across_radius
                for (along, across), reach in zip(velocities, self.reaches, strict=True)
            )
        )


def audited(settings, seed, controller, driver):
    auditor = Auditor(settings, controller(settings.for_controller()))
    episode = Episode(settings, seed, auditor, auditor.observe)
    driving = driver(settings, np.random.default_rng(seed))
    while not episode.finished:
        episode.step(driving.drive(episode.scene))
    return auditor, episode.result()


def random_settings(seed):
    rng = np.random.default_rng([seed, 99])

    def scaled(*values):
        return dict(zip(("x", "y", "theta", "v"), (values * 2.0 ** rng.uniform(-1, 1, 4)).tolist(), strict=True))

    overrides = {
        "safety.gain": rng.uniform(1.5, 12.0),
        "events.state_box": scaled(0.1, 0.02, 0.01, 0.25),
        "events.error_bound": scaled(0.2, 0.1, 0.1, 1.0),
        "events.rate_bound": scaled(0.5, 0.2, 0.1, 1.0),
        "events.travelling": bool(rng.random() < 0.75),
        "qp.goal_weight.merger_lane": 10 ** rng.uniform(0, 3),
        "manoeuvre.time_limit": 6.0,
        "manoeuvre.run_on": 1.0,
    }
    return load_settings((), overrides, scenario="random")


@pytest.mark.parametrize("controller", [EventTriggered, Anticipating])
@pytest.mark.parametrize("seed", range(2 * len(DRIVERS)))
def test_no_barrier_goes_negative_while_the_qp_is_feasible(controller, seed):
    auditor, result = audited(random_settings(seed), seed, controller, DRIVERS[seed % len(DRIVERS)])
    assert auditor.feasible_steps > 0
    assert (auditor.unexcused, auditor.escapes, result.event_limit_ticks) == (0, 0, 0)
    assert not result.violation_while_feasible


def with_random_pairs(seed):
    rng, ranges = (
        np.random.default_rng([seed, 98]),
        {"headway": (0.35, 0.8), "clearance": (0.06, 0.13), "gain": (1, 12)},
    )
    pairs = {
        name: {key: rng.uniform(*ends) for key, ends in ranges.items() if rng.random() < 0.8} for name in BARRIER_NAMES
    }
    return load_settings((), {"safety.pairs": pairs}, base=random_settings(seed))


@pytest.mark.parametrize("seed", range(len(DRIVERS)))
def test_it_holds_with_different_constants_for_different_pairs(seed):
    controller = Anticipating if seed % 3 == 2 else EventTriggered
    auditor, result = audited(with_random_pairs(seed), seed, controller, DRIVERS[seed])
    assert auditor.feasible_steps > 0
    assert (auditor.unexcused, auditor.escapes, result.event_limit_ticks) == (0, 0, 0)
    assert not result.violation_while_feasible


def test_the_audit_catches_a_pairs_constants_being_overlooked(monkeypatch):
    settings = load_settings((), {"safety.pairs.CH.clearance": 0.14, "manoeuvre.time_limit": 2})
    assert audited(settings, 0, EventTriggered, SCRIPTED["steady"])[0].unexcused == 0
    monkeypatch.setattr(Safety, "between", lambda self, *_: self)
    auditor, result = audited(settings, 0, EventTriggered, SCRIPTED["steady"])
    assert auditor.unexcused > 0
    assert result.violation_while_feasible


def test_it_holds_with_the_papers_thresholds():
    auditor, result = audited(
        load_settings("paper", {"manoeuvre.time_limit": 2}), 0, EventTriggered, SCRIPTED["random"]
    )
    assert (auditor.unexcused, auditor.escapes, result.qp_infeasible) == (0, 0, 0)
    assert 2500 < result.qp_solves / result.duration < 4000


def test_the_audit_catches_the_margins_being_removed(monkeypatch):
    monkeypatch.setattr(algorithm, "state_sets", lambda _, cars, human_rate: at_instant(cars, human_rate))
    auditor, result = audited(spec().settings, 0, EventTriggered, SCRIPTED["hesitant"])
    assert auditor.unexcused > 0
    assert result.violation_while_feasible


class Polled(EventTriggered):
    """Looks at its bounds once a tick."""

    bounds = None

    def control(self, scene):
        if self.bounds and max(map(abs, self.bounds.shares(scene))) < 1.0:
            return self.held._replace(status=None)
        decision = super().control(scene)
        self.bounds, self.held = decision.bounds, decision._replace(bounds=None)
        return self.held


@pytest.mark.parametrize("config", [(), "paper"])
def test_the_audit_catches_events_being_polled(config):
    auditor, _ = audited(load_settings(config, {"manoeuvre.time_limit": 2}), 0, Polled, SCRIPTED["hesitant"])
    assert auditor.escapes > auditor.steps / 10


def test_one_early_infeasible_qp_excuses_nothing_later():
    class Reckless:
        def __init__(self, _):
            pass

        def control(self, scene):
            return Decision(Control(0, 0.01), Control(0, 0), status="feasible" if scene.t else "infeasible")

    result = simulate("steady", Reckless)
    assert (result.qp_infeasible, result.violation_while_feasible) == (1, True)
