"""Everything public takes any real number type, and sequences or arrays of them."""

from dataclasses import fields, is_dataclass, replace
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from drives import start

import controllers
from controllers import DriverReader, SafetyFilter, Scene, VehicleState, barriers
from game import keep_lane, load_settings

SETTINGS = load_settings().for_controller()
BESIDE = start(human=(20, 4, 0, 25), merger=(20, 1.0, 0, 25), human_rate=(25, 0, 0, 0))  # A barrier binds.
KINDS = [np.float32, np.float16, np.longdouble, Fraction, Decimal]


def scene_of(kind):
    return Scene(kind(0), *(np.array([kind(each) for each in car]) for car in BESIDE[1:]))


def converted(value, kind):
    if is_dataclass(value):
        return replace(value, **{each.name: converted(getattr(value, each.name), kind) for each in fields(value)})
    return kind(value) if isinstance(value, float) else value


@pytest.mark.parametrize("kind", KINDS)
def test_a_scene_and_wishes_of_any_type_get_the_answer_for_floats(kind):
    scene, wish = scene_of(kind), np.array([kind(0), kind(0.0625)])
    expected = SafetyFilter(SETTINGS, max_lateral_accel=8).filter(BESIDE, (0, 0.0625), (0, 0.0625), hold=0.125)
    found = SafetyFilter(SETTINGS, max_lateral_accel=kind(8)).filter(scene, wish, wish, hold=kind(0.125))
    assert (found[:3], found.status, found.held_by) == (expected[:3], "feasible", "CH")
    assert found.bounds.shares(scene) == expected.bounds.shares(BESIDE)
    assert found.bounds.estimate(kind(0.125)) == expected.bounds.estimate(0.125)
    assert barriers(SETTINGS.safety, scene) == barriers(SETTINGS.safety, BESIDE)
    assert keep_lane(scene, kind(3.5)) == keep_lane(BESIDE, 3.5)
    assert BESIDE._replace(merger=VehicleState(*map(kind, BESIDE.merger))) == BESIDE


@pytest.mark.parametrize("kind", [np.float32, Fraction])
@pytest.mark.parametrize("name", ["EventTriggered", "TimeDriven", "TimeDrivenKnown", "Anticipating"])
def test_settings_built_by_hand_may_hold_any_type(name, kind):
    odd = converted(SETTINGS, kind)
    plain = converted(SETTINGS, lambda value: float(kind(value)))
    found, expected = (getattr(controllers, name)(each).control(BESIDE) for each in (odd, plain))
    assert (found[:3], found.status) == (expected[:3], expected.status)
    assert {type(each) for each in (*found.merger, *barriers(odd.safety, BESIDE))} == {float}


@pytest.mark.parametrize("times", [[0, 1, 2], (Fraction(0), Fraction(1), Fraction(2)), np.arange(3, dtype=np.float32)])
def test_the_reader_predicts_at_times_of_any_type(times):
    assert np.array_equal(DriverReader().predict(BESIDE, times), DriverReader().predict(BESIDE, np.arange(3.0)))


@pytest.mark.parametrize("value", [np.float32(2), np.int64(2), np.uint8(2), np.array(2.0), Fraction(2), Decimal(2)])
def test_a_setting_may_be_of_any_type(value):
    settings = load_settings((), {"safety.gain": value, "events.max_per_tick": value})
    assert settings == load_settings((), {"safety.gain": 2, "events.max_per_tick": 2})
    assert (type(settings.safety.gain), type(settings.events.max_per_tick)) == (float, int)
