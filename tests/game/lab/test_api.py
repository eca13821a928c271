from fractions import Fraction

import numpy as np
import pytest

import game


@pytest.fixture
def brief():
    return game.load_settings(overrides={"manoeuvre.time_limit": 0.1})


class Place:
    """A path that is no pathlib.Path."""

    def __init__(self, path):
        self.path = str(path)

    def __fspath__(self):
        return self.path


@pytest.mark.parametrize("seed", [np.int64(3), np.uint8(3), np.float32(3), np.array(3), 3.0, Fraction(3), 2**64 + 3])
def test_a_seed_is_any_whole_number(tmp_path, brief, seed):
    result = game.simulate("hesitant", settings=brief, seed=seed, out=tmp_path)
    assert result == game.simulate("hesitant", settings=brief, seed=int(seed))
    assert game.load_log(next(tmp_path.glob("*.jsonl"))).header["seed"] == int(seed)


@pytest.mark.parametrize(
    ("argument", "value"),
    [
        *(("seed", seed) for seed in (-1, 1.5, np.nan, np.inf, "3", [3], np.arange(2), 1j)),
        *[("driver", 3), ("driver", None), ("controller", 3), ("out", 3), ("settings", {"safety.gain": 2})],
    ],
)
def test_a_bad_argument_is_named_and_nothing_is_written(tmp_path, argument, value):
    with pytest.raises(game.InputError, match=f"^{argument}: expected"):
        game.simulate(**{"driver": "steady", "out": tmp_path / "logs", argument: value})
    assert not (tmp_path / "logs").exists()


@pytest.mark.parametrize("kind", [np.str_, Place])
def test_names_and_paths_are_of_any_kind(tmp_path, brief, kind):
    (tmp_path / "mine.py").write_text("from controllers import TimeDriven")
    (tmp_path / "drive.csv").write_text("t,v\n0,25\n1,25\n")
    driver, controller = kind(tmp_path / "drive.csv"), kind(tmp_path / "mine.py:TimeDriven")
    game.simulate(driver, controller, settings=brief, out=kind(tmp_path))
    header = game.load_log(kind(next(tmp_path.glob("*.jsonl")))).header
    assert (header["driver"], header["controller"]) == ("drive.csv", "mine.py:TimeDriven")


def test_a_scenario_with_no_h_needs_no_driver():
    assert game.simulate(settings=game.load_settings(overrides={"scenario.human": "absent"})).outcome == "merged"
