import json
import os
import signal
import subprocess
import sys

import pytest
from distributed import LocalCluster
from drives import COMMAND, SHORT_FLAGS, wait_for
from scipy.stats import binomtest

from game import __version__
from game.drivers.hostile import HOSTILE
from game.drivers.plugin_folder import folder_of
from game.lab.estimates import mean, proportion
from game.records.listing import list_logs
from game.records.reader import read_log

BATCH = (
    "simulate",
    "--driver",
    "hesitant",
    "--controller",
    "anticipating",
    "--runs",
    5,
    "--seed",
    40,
    "--json",
    *SHORT_FLAGS,
)


def figures(done):
    assert done.status == 0
    return [json.loads(line) | {"wall_time": 0} for line in done.out.splitlines()]


@pytest.fixture(scope="module")
def cluster():
    with LocalCluster(n_workers=1, threads_per_worker=2, host="127.0.0.1", dashboard_address=None) as running:
        yield running.scheduler_address


def test_any_number_of_workers_and_a_dask_cluster_give_the_same_results(cli, cluster):
    alone = figures(cli(*BATCH, "--jobs", 1))
    assert [run["seed"] for run in alone] == [40, 41, 42, 43, 44]
    assert len({run["energy"] for run in alone}) == 5
    assert figures(cli(*BATCH, "--jobs", 3)) == alone
    assert figures(cli(*BATCH, "--dask", cluster)) == alone


PLUGIN = """
from pathlib import Path
from gains import GAIN
WEIGHT = float(Path(__file__).with_name("weight.txt").read_text())
class Mine:
    def __init__(self, _): pass
    def control(self, scene): return (WEIGHT * GAIN * 1.0, 0), (0, 0)
    def drive(self, scene): return 0, 0
"""


def test_a_cluster_runs_a_plugin_as_it_is_now(cli, cluster, tmp_path):
    def accel():
        name = f"{tmp_path / 'mine.py'}:Mine"
        runs = figures(
            cli(
                "simulate",
                "--driver",
                name,
                "--controller",
                name,
                "--runs",
                3,
                "--json",
                "--dask",
                cluster,
                *SHORT_FLAGS,
            )
        )
        (energy,) = {run["energy"] for run in runs}
        return pytest.approx((2 * energy) ** 0.5)

    for file, text in {"mine.py": PLUGIN, "gains.py": "GAIN = 1", "weight.txt": "1"}.items():
        (tmp_path / file).write_text(text)
    assert accel() == 1
    (tmp_path / "mine.py").write_text(PLUGIN.replace("1.0", "0.5"))
    assert accel() == 0.5
    (tmp_path / "gains.py").write_text("GAIN = 3")
    assert accel() == 1.5
    (tmp_path / "weight.txt").write_text("2")
    folder_of(tmp_path / "mine.py").forget(neighbours=True)  # as in the new process of a new command
    assert accel() == 3


def test_a_cluster_with_other_code_is_refused(cli, cluster, monkeypatch):
    monkeypatch.setattr("game.lab.cluster.identity", lambda: "safemerge 9.9")
    done = cli(*BATCH, "--dask", cluster)
    assert (done.status, done.out) == (2, "")
    assert f"a worker has safemerge {__version__}" in done.err
    assert "this is safemerge 9.9" in done.err


def test_dask_without_its_extra_says_how_to_install_it(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    cli(*BATCH, "--dask", "tcp://127.0.0.1:1").refused('pip install ".[dask]"')


@pytest.mark.skipif(not hasattr(os, "killpg"), reason="needs POSIX process groups")
def test_ctrl_c_stops_a_batch_and_its_workers_cleanly(tmp_path):
    command = [*COMMAND, "simulate", "--driver", "steady", "--runs", "9999", "--jobs", "2", "--json", "--out", tmp_path]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, start_new_session=True
    ) as batch:
        wait_for(batch.stdout.readline)
        os.killpg(batch.pid, signal.SIGINT)
        _, err = batch.communicate(timeout=60)  # The pipes close only when every worker has gone.
    assert batch.returncode == 130
    assert "Traceback" not in err
    assert "unreadable" not in {entry.outcome for entry in list_logs(tmp_path)}


def test_stress_counts_each_family_and_saves_its_worst_round(cli, tmp_path):
    flags = ("--controller", "time-driven", "--set", "manoeuvre.time_limit=3")
    families = figures(cli("stress", "--runs", 12, "--keep", 1, "--json", "--out", tmp_path, *flags))
    assert [(each["family"], each["runs"]) for each in families] == [(name, 2) for name in HOSTILE]
    for place, family in enumerate(families):
        single = ("simulate", "--driver", family["family"], "--scenario", "random", "--json", *flags)
        runs = [figures(cli(*single, "--seed", seed))[0] for seed in (place, place + 6)]
        assert family["violations"]["count"] == sum(min(run["min_b"].values()) < 0 for run in runs)
        assert family["merges"]["count"] == sum(run["t_f"] is not None for run in runs)
        assert read_log(tmp_path / family["worst"][0]["log"]).result.violated == (family["violations"]["count"] > 0)
    assert sum(family["violations"]["count"] for family in families) > 0


def test_intervals_match_independent_values():
    for count, total in ((81, 263), (0, 20), (7, 7)):
        assert proportion(count, total)[1:] == pytest.approx(binomtest(count, total).proportion_ci(method="wilson"))
    # Mean 4, deviation 2, and 4.303 from a table of Student's t with 2 degrees of freedom.
    assert mean([2, 4, 6]) == pytest.approx((4, 4 - 4.303 * 2 / 3**0.5, 4 + 4.303 * 2 / 3**0.5), abs=1e-3)
    assert mean([3]) == (3, None, None)


def test_stress_prints_a_table_and_its_worst_round(cli, tmp_path):
    done = cli("stress", "--driver", "blocking", "--runs", 2, "--keep", 1, "--out", tmp_path, "--duration", 0.5)
    row = next(line for line in done.out.splitlines() if line.startswith("blocking"))
    assert row.split()[:4] == ["blocking", "2", "0", "(0.0-65.8%)"]  # No merges in two, by Wilson's interval.
    assert str(next(tmp_path.glob("*.jsonl"))) in done.out
