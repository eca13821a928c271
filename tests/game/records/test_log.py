import errno
import gzip
import json
import os
import re
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from types import SimpleNamespace

import pytest
from drives import COMMAND, FIXTURES, ROOT, SHORT, drive, hands, spec, wait_for

from game import InputError, load_log
from game.drivers.steering import DeviceInput
from game.records import reader, verify, writer
from game.records.listing import list_logs
from game.records.reader import read_log
from game.records.rounds import Round


def test_a_log_reads_back_as_it_was_driven_with_or_without_gzip(tmp_path):
    running = drive("hesitant", "anticipating", 3, SHORT, out=tmp_path)
    packed = tmp_path / "packed.jsonl.gz"
    packed.write_bytes(gzip.compress(running.path.read_bytes()))
    for log in map(read_log, (running.path, packed)):
        assert (log.frames, log.result, log.settings) == (running.frames, running.result, running.settings)


def test_a_json_parser_is_enough_and_the_docs_name_every_key(merged_log):
    header, *ticks, summary = map(json.loads, merged_log.read_text("utf-8").splitlines())
    assert (header["type"], header["version"], summary["type"]) == ("header", 1, "summary")
    assert {"safemerge", "quadprog"} <= set(header["versions"])
    assert ticks[1]["input"] == [1, 0, 0]
    documented = set(re.findall(r"`(\w+)`", (ROOT / "docs" / "logs.md").read_text("utf-8")))
    assert {key for line in (header, *ticks, summary) for key in line} <= documented


def test_the_version_1_fixture_opens_whole_and_verifies(cli, monkeypatch):
    monkeypatch.setattr(verify, "versions", lambda _: {})  # It was recorded on another machine.
    path = FIXTURES / "version-1.jsonl"
    log = load_log(path)
    assert (len(log["t"]), log["t"][-1], log["v_H"][0], log["throttle"][-1]) == (41, 0.4, 28.0, 1.0)
    assert (log.header["seed"], log.header["controller"], log.summary["outcome"]) == (7, "event-triggered", "aborted")
    assert log["b_CH"][0] == pytest.approx(1252.8, abs=0.05)
    assert cli("verify", path).status == 0


@pytest.mark.parametrize("controller", ["event-triggered", "anticipating"])
def test_fifteen_seconds_take_under_1_5_mb(tmp_path, controller):
    weaving = hands(lambda t: DeviceInput(round(t % 1, 3), round(t % 0.51, 3), round(t % 0.4 - 0.2, 3)))
    running = drive(weaving, controller, overrides={"manoeuvre.run_on": 15}, out=tmp_path)
    assert running.result.duration >= 15
    assert running.path.stat().st_size * 15 / running.result.duration < 1.5e6


def test_a_log_cut_at_any_byte_opens_as_interrupted(short_log):
    data = short_log.read_bytes()
    second_line_ends = data.index(b"\n", data.index(b"\n") + 1) + 1
    for size in range(second_line_ends, len(data) - 1, 397):
        short_log.write_bytes(data[:size])
        log = read_log(short_log)
        assert (log.complete, log.result.outcome) == (False, "interrupted")
        assert len(log.frames) >= data[:size].count(b"\n") - 1
        assert list_logs(short_log.parent)[0].outcome == "interrupted"


def test_a_killed_game_leaves_a_log_that_verifies(cli, tmp_path):
    with subprocess.Popen([*COMMAND, "play", "--driver", "steady", "--out", tmp_path]) as game:
        path = wait_for(lambda: next((each for each in tmp_path.glob("*.jsonl") if each.stat().st_size > 40_000), None))
        game.kill()
    done = cli("verify", path)
    assert done.status == 0
    assert "interrupted" in done.err


def test_ticks_reach_the_disk_without_the_round_being_closed(tmp_path):
    batch, live = Round(spec(out=tmp_path)), Round(spec(out=tmp_path), live=True)
    for _ in range(95):
        assert batch.step().t - read_log(batch.path).frames[-1].t <= 0.25
        live.step()
    wait_for(lambda: len(read_log(live.path).frames) == 96)
    live.close()


def test_a_slow_disk_never_stalls_a_live_round(tmp_path, monkeypatch):
    running, disk, real = Round(spec(overrides=SHORT, out=tmp_path), live=True), threading.Event(), Path.open
    monkeypatch.setattr(Path, "open", lambda *arguments, **options: disk.wait(60) and real(*arguments, **options))
    while not running.finished:
        running.step()
    assert running.path.stat().st_size < 5000
    disk.set()
    running.close()
    assert read_log(running.path).frames == running.frames


def test_a_disk_that_fills_is_reported_and_the_whole_log_is_rescued(tmp_path, monkeypatch):
    (tmp_path / "spare").mkdir()
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path / "spare"))
    running, real = Round(spec(overrides=SHORT, out=tmp_path / "logs")), Path.open

    def full(path, mode="r", **options):
        if "logs" in path.parts and mode != "rb":
            raise OSError(errno.ENOSPC, "No space left on device")
        return real(path, mode, **options)

    monkeypatch.setattr(Path, "open", full)
    assert running.run().outcome == "aborted"
    assert "no space left" in running.problem
    assert tmp_path / "spare" in running.path.parents
    assert read_log(running.path).frames == running.frames


def test_a_folder_that_cannot_be_written_is_refused_before_the_round(cli, tmp_path):
    (tmp_path / "file").touch()
    cli("simulate", "--driver", "steady", "--out", tmp_path / "file" / "logs").refused("cannot be written to")


def test_a_folder_that_refuses_is_tried_once_even_on_windows(tmp_path, monkeypatch):
    running, tries = Round(spec(overrides=SHORT, out=tmp_path)), []

    def refuse(path, *_, **__):
        tries.append(path)
        raise PermissionError(errno.EACCES, "Access is denied")

    with monkeypatch.context() as patch:
        patch.setattr("tempfile.tempdir", str(tmp_path))
        patch.setattr("tempfile._os", SimpleNamespace(**vars(os) | {"name": "nt", "open": refuse, "mkdir": refuse}))
        patch.setattr("tempfile.TMP_MAX", 50)  # It is two billion there.
        patch.setattr(Path, "write_bytes", refuse)
        with pytest.raises(InputError, match="access is denied"):
            writer.check_folder(tmp_path)
        assert len(tries) == 1

        patch.setattr(Path, "mkdir", refuse)
        running.writer._rescue()
        assert len(tries) == 2
    running.close()


def test_probing_a_folder_leaves_nothing_in_it(tmp_path):
    writer.check_folder(tmp_path / "new")
    assert list((tmp_path / "new").iterdir()) == []


def test_two_rounds_never_share_a_name(tmp_path):
    with ThreadPoolExecutor(8) as pool:
        paths = list(pool.map(lambda number: writer._create(tmp_path, "same", b"%d" % number), range(60)))
    assert [int(path.read_text()) for path in paths] == list(range(60))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda lines: [*lines[:9], lines[9][:50] + b"\n", *lines[10:]], "line 10 is damaged"),
        (lambda lines: [*lines[:9], *lines[10:]], "line 10 is damaged: expected the tick at t = 0.080"),
        (lambda lines: [*lines[:9], lines[-1]], "ticks are missing"),
        (lambda lines: [*lines, lines[3]], "after the summary"),
        (lambda lines: [lines[0].replace(b'"version":1', b'"version":4'), *lines[1:]], "version 4 is newer"),
        (lambda lines: [lines[0].replace(b'"gain":5.0', b'"gain":-5'), *lines[1:]], "safety.gain"),
        (lambda lines: [lines[0].replace(b'"seed":', b'"seed":-1,"x":'), *lines[1:]], "its seed"),
        (lambda lines: [lines[0][:60] + b"\n", *lines[1:]], "not a whole header"),
        (lambda lines: lines[:1], "holds no ticks"),
        (lambda lines: [lines[0], lines[1].replace(b'"C":[20.0', b'"C":[2e9'), *lines[2:]], "out of all range"),
        (lambda lines: [b"t,v\n0,1\n"], "not a safemerge log"),
        (lambda lines: [], "not a safemerge log"),
        (lambda lines: [gzip.compress(b"".join(lines))[:900]], "gzip data is damaged"),
        (lambda lines: [gzip.compress(lines[0] + b" " * 10**7)], "longer than the limit"),
    ],
)
@pytest.mark.parametrize("command", ["verify", "replay"])
def test_a_bad_log_gets_one_line_saying_which_and_where(cli, short_log, change, cause, command):
    short_log.write_bytes(b"".join(change(short_log.read_bytes().splitlines(keepends=True))))
    cli(command, short_log).refused(short_log.name, cause)


def test_a_log_that_unpacks_beyond_the_limit_is_refused(cli, short_log, monkeypatch):
    monkeypatch.setattr(reader, "MAX_BYTES", 1_000_000)
    short_log.write_bytes(gzip.compress(short_log.read_bytes() + (b" " * 99_999 + b"\n") * 11))
    cli("verify", short_log).refused("limit of 1 MB unpacked")


def test_the_list_shows_each_log_and_the_unreadable_ones(cli, tmp_path):
    result = drive("conservative", out=tmp_path).result
    (tmp_path / "junk.jsonl").write_text("?")
    _, good, bad = cli("replay", tmp_path, "--list").out.splitlines()
    for cell in ("conservative", "ahead", f"{result.t_f:.2f} s", f"{result.min_b['CH']:.1f}"):
        assert cell in good
    assert "unreadable" in bad
