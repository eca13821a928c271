import pytest
from drives import drive, hands
from player import Player

from game.drivers.steering import DeviceInput


@pytest.fixture
def player(tmp_path, monkeypatch):
    playing = Player(tmp_path / "logs", monkeypatch)
    yield playing
    playing.close()


@pytest.fixture(scope="session")
def merged_log(tmp_path_factory):
    """A whole round, with a merge, an infeasible QP and a negative barrier. Do not change the file."""
    return drive(hands(DeviceInput(throttle=1.0)), out=tmp_path_factory.mktemp("merged")).path


@pytest.fixture
def short_log(tmp_path):
    return drive("hesitant", overrides={"manoeuvre.time_limit": 0.5}, out=tmp_path / "short").path
