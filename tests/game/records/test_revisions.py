"""An untouched log agrees and an edited one differs, whichever parts have been revised since it was written."""

import csv
import shutil

import msgspec
import pytest
from drives import drive
from released import HOME_2, LOGS, LOGS_2, MANUAL, MANUAL_2, STUDY_2, lines_of
from worlds import edit

from controllers import Guard, guard
from game.drivers.steering import DeviceInput
from game.play.challenges import load_challenge
from game.records.reader import read_log
from game.records.rounds import Round, RoundSpec, Takeover
from game.records.verify import verify
from game.sim import catalog, referee
from game.sim.tally import Tally
from game.ui.bests import Bests


@pytest.fixture
def revise(monkeypatch):
    """Put in a guard of the next revision, under which every car brakes."""

    def now():
        limits = Guard.limits

        def braking(self, me, others, *more, **options):
            return limits(self, me, [*others, me._replace(x=me.x + 8.0, v=0.0, name="T9")], *more, **options)

        monkeypatch.setattr(Guard, "limits", braking)
        monkeypatch.setattr(guard, "REVISION", guard.REVISION + 1)

    return now


@pytest.fixture
def copied(tmp_path):
    def copy(name):
        path = tmp_path / f"{name}.jsonl"
        path.write_bytes(msgspec.json.Encoder().encode_lines(lines_of(LOGS_2 / f"{name}.jsonl.gz")))
        return path

    return copy


def nudged(key, index, by):
    return lambda line: line[key].__setitem__(index, line[key][index] + by)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("guard", "the controller was not run again"),
        ("challenge", "the controller was not run again"),
        ("guardian", "the guardian was not run again"),
    ],
)
def test_a_log_outlives_its_guard(revise, tmp_path, name, words):
    revise()
    log = read_log(LOGS_2 / f"{name}.jsonl.gz")
    agrees, message = verify(log)
    assert agrees
    assert words in message

    tick, controller = len(log.frames) - 10, catalog.find_controller(log.header.controller)
    running = Round(RoundSpec(log.settings, log.header.seed, controller, out=tmp_path, takeover=Takeover(log, tick)))
    for _ in range(5):
        running.step(DeviceInput(throttle=1.0))
    running.close()
    child = read_log(running.path)
    assert child.frames[tick].human == pytest.approx(log.frames[tick].human, abs=1e-9)
    assert child.frames[tick].merger == log.frames[tick].merger
    assert (child.header.guard, verify(child).agrees) == (guard.REVISION, True)
    edit(running.path, 20, nudged("u_C", 0, 50.0))
    assert not verify(read_log(running.path)).agrees


def test_a_guard_that_changes_and_keeps_its_revision_is_noticed(revise, monkeypatch, tmp_path):
    log = read_log(drive(overrides={"manoeuvre.time_limit": 0.1, "guard.enabled": True}, out=tmp_path).path)
    revise()
    monkeypatch.setattr(guard, "REVISION", log.header.guard)
    assert not verify(log).agrees


def test_a_round_with_no_guard_is_still_run_in_full(revise, short_log):
    revise()
    assert verify(read_log(short_log)).message == "agrees: 50 ticks, largest difference 0"


def test_a_ghost_outlives_its_guard(revise, home):
    revise()
    shutil.copytree(HOME_2, home)
    assert len(Bests().ghost(load_challenge(MANUAL_2 / "my-challenge.yaml")).frames) == 151


@pytest.mark.parametrize("where", ["self.guard", "guard"])
def test_a_plugin_that_calls_the_guard_outlives_it(cli, revise, tmp_path, where):
    (tmp_path / "mine.py").write_text(
        "from controllers import Body, Guard\n"
        + "guard = Guard()\n" * (where == "guard")
        + "class Mine:\n    def __init__(self, settings):\n"
        + ("        pass\n" if where == "guard" else "        self.guard = Guard(settings)\n")
        + "    def control(self, scene):\n"
        + f"        return {where}.filter(Body(*scene.merger, 4.5, 1.8), [], (1.0, 0.0)), (0.0, 0.0)\n"
    )
    plugin = f"{tmp_path / 'mine.py'}:Mine"
    path = drive(controller=plugin, overrides={"manoeuvre.time_limit": 0.2}, out=tmp_path).path
    revise()
    done = cli("verify", path, "--controller", plugin)
    assert (done.status, "of the guard" in done.out) == (0, True), done


def test_a_plugin_with_no_guard_gets_no_such_excuse(cli, revise, tmp_path):
    plugin = f"{MANUAL / 'cautious.py'}:Cautious"
    path = drive(controller=plugin, overrides={"manoeuvre.time_limit": 0.2}, out=tmp_path).path
    revise()
    edit(path, 10, nudged("u_C", 0, 0.001))
    assert cli("verify", path, "--controller", plugin).status == 1


def test_an_arrival_between_two_ticks_has_a_lowest_barrier_between_theirs(tmp_path):
    lines = lines_of(LOGS.with_name("arrival-0.1.0.jsonl.gz"))
    arrival = next(number for number, line in enumerate(lines) if "t_f" in line)
    most, least = (lines[number]["min_b"][2] for number in (arrival - 1, arrival))
    assert least < lines[-1]["min_b_manoeuvre"]["1H"] < most
    path = tmp_path / "old.jsonl"
    path.write_bytes(msgspec.json.Encoder().encode_lines(lines))
    assert verify(read_log(path)).agrees
    for value in (least - 0.01, most + 0.01):
        edit(path, -1, lambda summary, value=value: summary["min_b_manoeuvre"].update({"1H": value}))
        assert not verify(read_log(path)).agrees


@pytest.mark.parametrize(
    ("name", "line", "change"),
    [
        ("guardian", 190, nudged("u_H", 1, 0.001)),
        ("guardian", 190, nudged("u_C", 0, 0.001)),
        ("guardian", -1, lambda summary: summary.update(guard_time=0.0)),
        ("guard", 0, lambda header: header.update(outside_guarantee=True)),
        ("guard", -1, lambda summary: summary["contact"].update(blame="cavs")),
        ("guard", -2, lambda tick: tick.pop("contacts")),
        ("guard", -1, lambda summary: summary.update(outcome="interrupted", contact=None)),
        ("guard", 20, lambda tick: tick.update(feasible=False)),
        ("challenge", -1, lambda summary: summary.update(violation_while_feasible=True, traffic_contacts=1)),
        ("challenge", -1, lambda summary: summary.update(peak_lateral_accel=999.0)),
        ("interrupted", -1, lambda summary: summary["min_b"].update(CH=99999.0)),
        ("interrupted", -1, lambda summary: summary.update(qp_solves=1)),
        ("interrupted", -1, lambda summary: summary.update(traffic_contacts=1)),
        ("interrupted", -1, lambda summary: summary.update(violation_while_feasible=True)),
        ("interrupted", 20, nudged("u_C", 0, 0.001)),
        ("interrupted", 20, nudged("C", 2, 0.0001)),
    ],
)
def test_an_edit_is_still_found(revise, monkeypatch, copied, name, line, change):
    revise()
    monkeypatch.setattr(referee, "REVISION", referee.REVISION + 1)
    edit(path := copied(name), line, change)
    assert not verify(read_log(path)).agrees


def test_an_edited_plan_is_found(tmp_path):
    path = drive(controller="anticipating", overrides={"manoeuvre.time_limit": 0.1}, out=tmp_path).path
    edit(path, 2, lambda tick: tick["plan"].__setitem__(0, "merged"))
    assert "plan.gap" in verify(read_log(path)).message


@pytest.mark.parametrize("step", [7, 30, 61])
def test_a_round_that_was_stopped_within_a_tick_agrees(monkeypatch, tmp_path, step):
    add, steps = Tally.add, iter(range(10**6))

    def interrupted(*arguments):
        add(*arguments)
        if next(steps) == step:
            raise KeyboardInterrupt

    monkeypatch.setattr(Tally, "add", interrupted)
    with pytest.raises(KeyboardInterrupt):
        drive("aggressive", out=tmp_path / "logs")
    log = read_log(next((tmp_path / "logs").iterdir()))
    assert log.complete
    assert verify(log).agrees
    monkeypatch.setitem(catalog._REVISIONS, "event-triggered", 99)
    assert verify(log).agrees


def test_a_report_keeps_two_guards_apart(cli, revise, tmp_path):
    settings = {"manoeuvre.time_limit": 0.1, "guard.enabled": True}
    drive(overrides=settings, out=tmp_path / "logs")
    revise()
    drive(seed=1, overrides=settings, out=tmp_path / "logs")
    assert cli("report", tmp_path / "logs", "--out", tmp_path / "report.html").status == 0
    assert f"event-triggered (guard {guard.REVISION})" in (tmp_path / "report.html").read_text("utf-8")
    with (tmp_path / "report.csv").open(encoding="utf-8") as file:
        assert sorted(int(row["guard_revision"]) for row in csv.DictReader(file)) == [
            guard.REVISION - 1,
            guard.REVISION,
        ]


def test_a_study_that_resumes_under_another_guard_says_so(cli, revise, tmp_path):
    revise()
    folder = shutil.copytree(STUDY_2, tmp_path / "study")
    done = cli("study", folder / "protocol.yaml", "--participant", "007", "--driver", "role", "--out", folder)
    assert f"the guard is now at revision {guard.REVISION}, and this study has rounds under revision 1" in done.err
