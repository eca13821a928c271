"""Rounds in which a person's hands, here scripted, drive C."""

import json
from dataclasses import replace

import pytest
from drives import hands, spec

from controllers import guard
from game import InputError
from game.drivers.steering import HANDS_OFF, DeviceInput
from game.records.drivers import STAND_IN_FOR_C, find_driver
from game.records.reader import read_log
from game.records.rounds import Round, Takeover
from game.records.verify import verify
from game.sim.catalog import PERSON_IN_C

GAS, LEFT = DeviceInput(throttle=1.0), DeviceInput(steer=1.0)


def in_c(driver="steady", overrides=None, **more):
    return replace(spec(driver, overrides=overrides, **more), controller=PERSON_IN_C, merger_device="keyboard")


def driven(round_spec, merger, human=lambda t: HANDS_OFF):
    running = Round(round_spec)
    while not running.finished:
        t = running.frames[-1].t
        running.step(human(t), merger(t))
    running.close()
    return running


def drops_back_and_merges(t):
    return DeviceInput(brake=0.5) if t < 1.5 else LEFT if t < 3.4 else HANDS_OFF


def test_a_person_merges_and_the_log_says_who_drove_and_verifies(tmp_path):
    running = driven(in_c(out=tmp_path), drops_back_and_merges)
    log = read_log(running.path)
    assert (log.result.outcome, log.result.qp_solves) == ("behind", 0)
    assert (log.header.version, log.header.controller, log.header.people) == (3, "person", ("C",))
    assert log.frames[200].merger_input == LEFT
    assert verify(log).message.endswith("largest difference 0")

    lines = [json.loads(line) for line in running.path.read_text().splitlines()]
    lines[50]["input_C"] = [0, 0, 0]
    running.path.write_text("".join(json.dumps(line) + "\n" for line in lines))
    assert not verify(read_log(running.path)).agrees


def test_two_people_drive_a_car_each(tmp_path):
    both = in_c(None, {"manoeuvre.time_limit": 1}, out=tmp_path, device="gamepad")
    log = read_log(driven(both, lambda t: DeviceInput(brake=1.0), lambda t: GAS).path)
    first, last = log.frames[0], log.frames[-1]
    assert last.merger.v < first.merger.v - 4
    assert last.human.v > first.human.v + 1
    assert log.header.people == ("C", "H")
    assert verify(log).agrees


@pytest.mark.parametrize("guarded", [False, True])
def test_the_guard_is_optional_and_keeps_c_off_the_slow_car(tmp_path, monkeypatch, guarded):
    running = driven(
        in_c(overrides={"guard.enabled": guarded, "manoeuvre.time_limit": 10}, out=tmp_path), lambda t: GAS
    )
    contact = running.result.contact
    assert (contact and (contact.cars, contact.culprit)) == (None if guarded else (("C", "U"), "C"))
    assert guarded or (contact.blame, running.result.violation_while_feasible) == ("merger", False)
    assert any(frame.merger_wish for frame in running.frames) == guarded
    assert max(frame.merger.v for frame in running.frames) <= running.settings.cav.max_speed + 1e-9
    assert verify(read_log(running.path)).agrees
    monkeypatch.setattr(guard, "REVISION", guard.REVISION + 1)
    assert "not run again" in (later := verify(read_log(running.path))).message
    assert later.agrees


def test_cav_1_brakes_for_a_c_that_cuts_in_and_stops():
    overrides = {"scenario.partner.x": -25, "scenario.partner.v": 25, "manoeuvre.run_on": 9}
    overrides |= {"scenario.human": "absent", "scenario.slow": "absent"}
    running = driven(in_c(None, overrides), lambda t: LEFT if t < 2 else DeviceInput(brake=1.0))
    last = running.frames[-1]
    assert (running.result.outcome, last.merger.v) == ("merged", 0)
    assert last.partner.v < 3
    assert last.partner.x < last.merger.x


def test_steering_left_goes_left_also_where_the_merge_is_to_the_right():
    settings = {"scenario.lanes": 3, "scenario.merger.y": 4, "scenario.target_lane": 0, "manoeuvre.time_limit": 1}
    settings |= {f"scenario.{role}": "absent" for role in ("partner", "human", "slow")}
    assert driven(in_c(None, settings), lambda t: LEFT).frames[-1].merger.y > 4.5


def test_a_recorded_h_drives_as_it_did_whatever_c_does(tmp_path):
    limit = {"manoeuvre.time_limit": 2}
    first = Round(spec(hands(lambda t: GAS if t < 1 else DeviceInput(brake=0.3)), overrides=limit, out=tmp_path))
    first.run()
    again = driven(in_c(find_driver(first.path), limit), lambda t: DeviceInput(brake=1.0))
    assert [frame.human for frame in again.frames] == [frame.human for frame in first.frames]


def test_a_round_is_taken_over_with_cs_inputs_repeated(tmp_path):
    limit = {"manoeuvre.time_limit": 3}
    log = read_log(driven(in_c(overrides=limit, out=tmp_path), drops_back_and_merges).path)
    later = driven(in_c(find_driver(log.path), limit, out=tmp_path, takeover=Takeover(log, 200)), lambda t: GAS)
    assert later.frames[200].merger == log.frames[200].merger
    assert later.frames[-1].merger.v > log.frames[-1].merger.v + 1
    assert verify(read_log(later.path)).agrees


def test_a_stand_in_takes_the_seat_and_is_not_called_a_person(tmp_path):
    running = Round(in_c("aggressive", out=tmp_path, merger_driver=STAND_IN_FOR_C))
    assert running.run().t_f
    log = read_log(running.path)
    assert (log.header.merger_device, log.header.people) == ("scripted", ())
    assert verify(log).agrees


def test_the_endless_highway_has_no_seat_in_c():
    with pytest.raises(InputError, match="C passes from car to car"):
        Round(in_c(scenario="highway"))
