import errno
import io
import subprocess
import sys

import pytest
from drives import COMMAND

from game.cli import main
from game.cli.output import spell_out_symbols


def redirected(monkeypatch, encoding):
    monkeypatch.setattr(sys, "stdout", stream := io.TextIOWrapper(io.BytesIO(), encoding, write_through=True))
    return lambda: stream.buffer.getvalue().decode(encoding)


@pytest.mark.parametrize(
    ("encoding", "expected"),
    [
        ("utf-8", "∫ ½u² dt ± 1 − ✔ é Ж"),
        ("cp1252", "integral of ½u² dt ± 1 - [heavy check mark] é \\u0416"),
        ("ascii", "integral of 1/2u^2 dt +/- 1 - [heavy check mark] \\xe9 \\u0416"),
    ],
)
def test_symbols_that_a_code_page_lacks_are_spelled_out(monkeypatch, encoding, expected):
    written = redirected(monkeypatch, encoding)
    spell_out_symbols()
    print("∫ ½u² dt ± 1 − ✔ é Ж", end="")
    assert written() == expected


@pytest.mark.parametrize("encoding", ["cp1252", "cp437", "cp932", "ascii"])
def test_a_table_has_no_escapes(monkeypatch, encoding):
    written = redirected(monkeypatch, encoding)
    assert main(["simulate", "--driver", "steady", "--runs", "2", "--set", "manoeuvre.time_limit=0.1"]) == 0
    assert not {"\\", "?"} & set(written())
    assert "energy" in written()


class ClosedOnWindows(io.StringIO):
    def flush(self):
        raise OSError(errno.EINVAL, "Invalid argument")


@pytest.mark.parametrize("command", ["config", "--help", "simulate --driver steady --set manoeuvre.time_limit=0.1"])
def test_a_pipe_that_windows_has_closed_ends_the_command_quietly(cli, monkeypatch, command):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", ClosedOnWindows())
        assert cli(*command.split()) == (0, "", "")


def test_the_same_error_from_anything_else_is_a_failure(cli, monkeypatch):
    monkeypatch.setattr("game.cli.options.config", lambda _: ClosedOnWindows().flush())
    done = cli("config")
    assert (done.status, "Invalid argument" in done.err) == (1, True)


def test_a_real_closed_pipe():
    with subprocess.Popen([*COMMAND, "--help"], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as command:
        command.stdout.close()
        assert (command.stderr.read(), command.wait()) == (b"", 0)
