import os
from typing import NamedTuple

import pytest

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """No test sees the real user's files, display or speakers."""
    monkeypatch.setenv("SAFEMERGE_HOME", str(tmp_path / "home"))
    monkeypatch.setenv("SDL_VIDEODRIVER", "dummy")
    monkeypatch.setenv("SDL_AUDIODRIVER", "dummy")
    monkeypatch.delenv("DISPLAY", raising=False)
    monkeypatch.delenv("WAYLAND_DISPLAY", raising=False)
    return tmp_path / "home"


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    def refused(self, *words):
        """Bad input: status 2, nothing on stdout, and one line that names the cause."""
        assert (self.status, self.out, len(self.err.splitlines())) == (2, "", 1), self
        for word in words:
            assert word in self.err


@pytest.fixture
def cli(capsys):
    from game.cli import main

    def run(*arguments):
        capsys.readouterr()
        status = main([str(each) for each in arguments])
        return Outcome(status, *capsys.readouterr())

    return run
