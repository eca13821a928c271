"""A program written against the manual of release 0.1.0 keeps working. Only public names are used here."""

import runpy
from operator import attrgetter

import numpy as np
import pytest
import yaml
from released import CSV_COLUMNS, MANUAL, PAIRS, SUMMARY, flat, lines_of

import controllers
import game
from controllers import Control, Decision, Plan, Scene, VehicleState

SHORT = {"manoeuvre.time_limit": 0.3}
SETTINGS = flat(yaml.safe_load((MANUAL / "settings.yaml").read_text("utf-8")))
CARS = [
    VehicleState(*car)
    for car in ((20.0, 0.0, 0.0, 25.0), (50.0, 4.0, 0.0, 29.0), (10.0, 4.0, 0.0, 28.0), (60.0, 0.0, 0.0, 20.0))
]
RATE = VehicleState(28.0, 0.0, 0.0, 0.0)
START = Scene(0.0, *CARS, RATE)


def test_every_public_name_is_there():
    assert {*game.__all__} >= {
        "InputError",
        "PluginError",
        "Result",
        "__version__",
        "keep_lane",
        "load_log",
        "load_settings",
        "simulate",
    }
    assert {*controllers.__all__} >= {
        *("BARRIER_NAMES", "Anticipating", "Barriers", "Bounds", "Control", "ControlSettings", "Controller"),
        *("Decision", "DriverReader", "EventTriggered", "Plan", "Reading", "SafetyFilter", "Scene", "TimeDriven"),
        *("TimeDrivenKnown", "VehicleState", "barriers"),
    }
    for package in (game, controllers):
        assert [name for name in package.__all__ if not hasattr(package, name)] == []


@pytest.mark.parametrize(
    ("kind", "fields"),
    [
        (VehicleState, {"x": 1.0, "y": 2.0, "theta": 0.1, "v": 25.0}),
        (Control, {"accel": 1.0, "steer": 0.1}),
        (Plan, {"gap": "behind", "path": ((0.0, 20.0, 0.0),)}),
        (controllers.Reading, {"aggressive": 0.5, "hesitant": 0.3, "conservative": 0.2}),
        (controllers.Barriers, {"merger_human": 1.0, "partner_merger": 2.0, "partner_human": 3.0, "slow_merger": 4.0}),
        (
            Scene,
            {"t": 1.0, "merger": CARS[0], "partner": CARS[1], "human": CARS[2], "slow": CARS[3], "human_rate": RATE},
        ),
        (
            Decision,
            {"merger": Control(1.0, 0.0), "partner": Control(0.0, 0.1), "until": 0.5, "bounds": None}
            | {"status": "infeasible", "held_by": "CH", "fallback": "C", "plan": Plan("none", ())},
        ),
    ],
)
def test_a_record_is_built_and_unpacked_by_position_or_by_name(kind, fields):
    record = kind(*fields.values())
    assert record == kind(**fields)
    assert [*record] == [getattr(record, name) for name in fields] == [*fields.values()]
    first, *_ = fields
    assert record._replace(**{first: record[0]}) == record


def test_a_decision_needs_only_the_two_controls():
    assert Decision(Control(1.0, 0.0), Control(0.0, 0.0))[2:] == (None,) * 6


def test_every_setting_is_read_and_set_by_its_name():
    defaults, given = game.load_settings(), game.load_settings(overrides=SETTINGS)
    assert {key: attrgetter(key)(given) for key in SETTINGS} == SETTINGS
    assert game.load_settings([MANUAL / "settings.yaml"]) == given
    control = defaults.for_controller()
    assert isinstance(control, controllers.ControlSettings)
    for section in (
        "road",
        "vehicle",
        "cav",
        "safety",
        "qp",
        "events",
        "fallback",
        "manoeuvre",
        "time_driven",
        "anticipating",
    ):
        assert getattr(control, section) == getattr(defaults, section)


def test_a_round_from_python(tmp_path):
    settings = game.load_settings("paper", {"safety.gain": 2, "manoeuvre.time_limit": 0.1}, scenario="random")
    assert (settings.safety.gain, settings.events.travelling, settings.scenario.name) == (2, False, "random")
    result = game.simulate("aggressive", "event-triggered", settings=settings, seed=3, out=tmp_path)
    assert isinstance(result, game.Result)
    assert (result.outcome, result.t_f, result.violated, result.infeasible) == ("aborted", None, False, False)
    assert [key for key in (*SUMMARY, "devices") if not hasattr(result, key)] == []
    assert set(result.min_b) == set(result.min_b_manoeuvre) == PAIRS

    log = game.load_log(next(tmp_path.glob("*.jsonl")))
    more = ("energy", "throttle", "brake", "steer", "x_H_estimate", "y_H_estimate", "theta_H_estimate", "v_H_estimate")
    assert {log.columns[name].shape for name in (*CSV_COLUMNS, *more)} == {(11,)}
    assert np.isnan(log["throttle"]).all()
    assert log["b_CH"].min() >= result.min_b["CH"]
    assert (log.summary["outcome"], log.header["seed"], log.events["cause"][0]) == ("aborted", 3, "start")
    assert len(log.events["t"]) == len(log.events["status"]) == result.qp_solves


def test_the_two_errors():
    class Broken:
        def __init__(self, settings):
            pass

        def control(self, scene):
            return (np.nan, 0.0), (0.0, 0.0)

    with pytest.raises(game.InputError, match="nobody"):
        game.simulate("nobody")
    with pytest.raises(game.PluginError, match="Broken"):
        game.simulate("steady", Broken)


@pytest.mark.parametrize(("file", "name"), [("cautious.py", "Cautious"), ("filtered.py", "Filtered")])
def test_the_manuals_plugins_drive_as_classes_or_by_name(file, name):
    settings = game.load_settings(overrides=SHORT)
    by_name = game.simulate(f"{MANUAL / 'tailgater.py'}:Tailgater", f"{MANUAL / file}:{name}", settings=settings)
    driver, controller = runpy.run_path(MANUAL / "tailgater.py")["Tailgater"], runpy.run_path(MANUAL / file)[name]
    assert game.simulate(driver=driver, controller=controller, settings=settings) == by_name
    assert (by_name.duration, by_name.violated, by_name.qp_solves > 0) == (0.3, False, name == "Filtered")


def test_the_manuals_cautious_controller_merges_behind():
    settings = game.load_settings(overrides={"manoeuvre.run_on": 0.1})
    assert game.simulate("aggressive", f"{MANUAL / 'cautious.py'}:Cautious", settings=settings).outcome == "behind"


def test_a_plugin_unpacks_its_scene_and_builds_its_decision_by_position(tmp_path):
    calls = []

    class Positional:
        def __init__(self, settings):
            pass

        def control(self, scene):
            t, merger, partner, human, slow, rate = scene
            calls.append(Scene(t, merger, partner, human, slow, rate))
            plan = Plan("behind", ((t, merger.x, merger.y),))
            return Decision(Control(-99.0, 0.0), Control(0.0, 0.0), t + 0.125, None, "infeasible", "CH", "C", plan)

    result = game.simulate("steady", Positional, settings=game.load_settings(overrides=SHORT), out=tmp_path)
    assert [scene.t for scene in calls] == pytest.approx([0, 0.125, 0.25])
    assert calls[0][1:5] == tuple(CARS)
    assert (result.qp_solves, result.qp_infeasible, result.infeasible) == (3, 3, True)
    tick = lines_of(next(tmp_path.glob("*.jsonl")))[2]
    assert (tick["u_C"], tick["feasible"], tick["held_by"], tick["fallback"]) == ([-7, 0], False, "CH", "C")
    assert tick["plan"] == ["behind", [[0, 20, 0]]]


@pytest.mark.parametrize("name", ["EventTriggered", "Anticipating", "TimeDriven", "TimeDrivenKnown"])
def test_a_controller_is_lifted_into_another_simulator(name):
    decision = getattr(controllers, name)(game.load_settings().for_controller()).control(START)
    merger, partner, until, bounds, status, _, fallback, _ = decision
    assert np.isfinite([merger.accel, merger.steer, partner.accel, partner.steer]).all()
    assert (status, fallback) == ("feasible", None)
    assert until is not None or bounds is not None
    if name == "EventTriggered" or bounds is not None:
        assert isinstance(bounds, controllers.Bounds)
        assert 0 < bounds.longest_step < 1
        assert max(map(abs, bounds.shares(START))) <= 1
        assert max(map(abs, bounds.shares(START._replace(human=CARS[2]._replace(x=15.0))))) > 1


def test_the_safety_filter_and_its_options():
    settings = game.load_settings().for_controller()
    decision = controllers.SafetyFilter(settings).filter(START, (0.5, 0.0), [0.0, 0.0])
    assert (decision.merger, decision.until) == (pytest.approx((0.5, 0.0), abs=1e-6), 0.05)
    capped = controllers.SafetyFilter(settings, max_lateral_accel=8, may_stop=True)
    decision = capped.filter(START, (0.0, 0.0), (0.0, -0.5), hold=0.02)
    assert (decision.status, decision.until) == ("feasible", 0.02)
    assert 0 < -decision.partner.steer * 29**2 / 2.7 <= 8 + 1e-6


def test_the_barriers_the_reader_and_keep_lane():
    settings = game.load_settings()
    margins = controllers.barriers(settings.safety, START)
    assert isinstance(margins, controllers.Barriers)
    assert dict(zip(controllers.BARRIER_NAMES, margins, strict=True)) == pytest.approx(
        {"CH": 1252.778, "1C": 3259.0, "1H": 3603.444, "UC": 3819.444}
    )
    reader = controllers.DriverReader()
    for t in np.arange(0.0, 3.0, 0.1).tolist():
        reader.observe(START._replace(t=t, human=VehicleState(-100.0, 4.0, 0.0, 25 + 2.5 * t)))
    assert isinstance(reader.reading, controllers.Reading)
    assert reader.reading.aggressive > 0.8
    assert game.keep_lane(START, 0.0) < game.keep_lane(START) == 0 < game.keep_lane(START, 5.0, settings=settings)
