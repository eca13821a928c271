import threading
import time

import pytest
from drives import SHORT, drive, spec, wait_for

from game.records.reader import read_log
from game.records.rounds import Round
from game.records.verify import verify
from game.sim import realtime, turns
from game.sim.pace import Pace
from game.sim.realtime import RealTime


def started(first):
    thread = RealTime(lambda: Round(first, live=True), 0.01)
    wait_for(lambda: thread.round)
    thread.set_paused(False)
    return thread


def controller(each_call):
    class Hooked:
        def __init__(self, _):
            pass

        def control(self, scene):
            each_call(scene.t)
            return (0.0, 0.0), (0.0, 0.0)

    return Hooked


def test_a_paused_and_delayed_thread_gives_the_same_states_and_says_that_it_slowed(monkeypatch):
    real = Round.step

    def slow(running, *inputs):
        time.sleep(0.25 * (len(running.frames) == 60))
        return real(running, *inputs)

    expected = drive("hesitant", overrides=SHORT).frames
    monkeypatch.setattr(Round, "step", slow)
    monkeypatch.setattr(realtime, "_NOTICE", 600)
    thread = started(spec("hesitant", overrides=SHORT))
    thread.set_paused(True)
    time.sleep(0.1)
    before = len(thread.round.frames)
    time.sleep(0.1)
    assert len(thread.round.frames) <= before + 1
    thread.set_paused(False)
    wait_for(lambda: thread.ended)
    assert thread.round.frames == expected
    assert thread.slowed


@pytest.mark.parametrize("tick", [0.01, 0.1])
@pytest.mark.parametrize(
    ("lost", "slowest"),
    [
        (lambda t: 0.0, 1.0),
        (lambda t: t, 0.5),  # half speed throughout
        (lambda t: 0.3 * (t > 2), 0.7),
        (lambda t: 0.3 * (t > 0.25), 0.7),
        (lambda t: 0.2 * (t > 1) + 0.2 * (t > 3), 0.8),  # in two different seconds
        (lambda t: 0.2 * (t > 1) + 0.2 * (t > 1.3), 0.6),
        (lambda t: 100.0 * (t > 2), 0.0),
    ],
)
def test_the_slowest_pace_is_that_of_the_worst_second_and_owes_nothing_to_a_pause(tick, lost, slowest):
    pace = Pace()
    pace.waited(3.0)  # the countdown
    assert (pace.pauses, pace.slowest) == (None, None)
    for t in (round(number * tick, 9) for number in range(1, round(6 / tick))):
        pace.ticked(500 + t + lost(t) + 9 * (t > 5), t)
        if t == 5:
            pace.waited(8.0)
            pace.waited(1.0)
    assert (pace.pauses, pace.slowest) == (((5.0, 9.0),), pytest.approx(slowest, abs=0.002))


def test_a_pause_and_a_slow_tick_are_in_a_log_that_still_verifies(tmp_path, monkeypatch):
    real = Round.step

    def step(running, *inputs):
        time.sleep(0.4 * (len(running.frames) == 10))
        if len(running.frames) == 50:
            thread.set_paused(True)
            threading.Timer(0.3, thread.set_paused, [False]).start()
        return real(running, *inputs)

    monkeypatch.setattr(Round, "step", step)
    thread = started(spec(None, overrides=SHORT, out=tmp_path))
    wait_for(lambda: thread.ended)
    log = read_log(thread.round.path)
    ((t, seconds),) = log.result.pauses
    assert (t, seconds > 0, log.result.slowest_pace < 0.62, verify(log).agrees) == (0.5, True, True, True)


def test_the_controller_gives_way_only_while_the_window_is_due(monkeypatch):
    monkeypatch.setattr(turns, "_LONGEST_WAIT", 600)
    shared = turns.Turns()
    shared.give_way()  # The window has never rested, so nothing is due.
    shared.rest(0.0)
    waiting = threading.Thread(target=shared.give_way, daemon=True)
    waiting.start()
    waiting.join(0.1)
    assert waiting.is_alive()
    wait_for(lambda: not waiting.is_alive(), lambda: shared.rest(0.01))


def test_an_exception_in_the_thread_is_reported_and_the_log_is_closed(tmp_path):
    thread = started(spec(controller=controller(lambda t: 1 / (t < 0.1)), out=tmp_path))
    wait_for(lambda: thread.ended)
    assert "ZeroDivisionError" in thread.error
    log = read_log(thread.round.path)
    assert (log.complete, log.result.outcome, log.result.error) == (True, "interrupted", thread.error)


def test_a_stalled_thread_says_so_and_can_be_left(tmp_path, monkeypatch):
    monkeypatch.setattr(realtime, "_STALL", 0.2)
    entered, released = threading.Event(), threading.Event()
    thread = started(spec(controller=controller(lambda t: t > 0.1 and (entered.set(), released.wait())), out=tmp_path))
    try:
        wait_for(lambda: entered.is_set() and thread.stalled)
        thread.stop()
        assert read_log(thread.round.path).result.error == "the controller stalled"
    finally:
        released.set()
