import json
import re
import subprocess
import sys

import pytest
from drives import COMMAND, ROOT, SHORT_FLAGS

import game
from game.cli.parser import build_parser

COMMANDS = "play simulate replay verify export reproduce stress study report config devices"
KEYS = (
    "seed driver controller outcome t_f energy min_b min_b_manoeuvre qp_solves qp_infeasible "
    "peak_lateral_accel duration wall_time log"
)


def test_simulate_prints_the_agreed_keys_and_writes_no_log_unless_asked(cli, home):
    run = json.loads(cli("simulate", "--driver", "aggressive", "--json").out)
    assert set(KEYS.split()) <= set(run)
    assert (run["outcome"], run["log"], list(run["min_b"])) == ("behind", None, ["CH", "1C", "1H", "UC"])
    assert run["energy"] == game.simulate("aggressive").energy
    assert not home.exists()


def test_a_seed_gives_the_same_states_in_a_new_process(tmp_path):
    flags = ["simulate", "--driver", "hesitant", "--controller", "anticipating", "--seed", "9", *SHORT_FLAGS]
    for _ in range(2):
        subprocess.run([*COMMAND, *flags, "--out", tmp_path], check=True, capture_output=True)
    first, second = (path.read_text().splitlines()[1:] for path in tmp_path.glob("*.jsonl"))
    assert first == second


@pytest.mark.parametrize("command", ["", *COMMANDS.split()])
def test_each_help_has_an_example_that_parses(cli, command):
    done = cli(*command.split(), "--help")
    example = done.out.split("example:\n")[1].split(">")[0].split()
    assert (done.status, example[0]) == (0, "safemerge")
    assert build_parser().parse_args(example[1:]).run[1] == (command or "menu")


def test_every_command_in_the_docs_parses():
    text = "\n".join(path.read_text("utf-8") for path in (ROOT / "README.md", *(ROOT / "docs").glob("*.md")))
    blocks = "\n".join(re.findall(r"```sh\n(.*?)```", text, re.DOTALL))
    commands = re.findall(r"^safemerge ([^#>\n]*)", blocks, re.MULTILINE)
    assert {build_parser().parse_args(command.split()).run[1] for command in commands} >= set(COMMANDS.split())


def test_version(cli):
    assert cli("--version")[:2] == (0, f"safemerge {game.__version__}\n")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("simulate", "--driver"),
        ("simulate --driver agressive", "did you mean 'aggressive'"),
        ("simulate --driver steady --controller event", "no controller is called"),
        ("simulate --driver steady --runs 0", "--runs"),
        ("simulate --driver steady --seed -1", "--seed"),
        ("simulate --driver nowhere.csv", "cannot be read"),
        ("simulate --driver steady --set qp.solver=gurobi", "not installed"),
        ("simulate --driver steady --set safety.gain", "KEY=VALUE"),
        ("simulate --driver steady --config papr", "did you mean 'paper'"),
        ("reproduce", "--out"),
        ("verify .", "cannot be read"),
        ("fly", "invalid choice"),
    ],
)
def test_bad_arguments_get_one_line(cli, arguments, cause):
    cli(*arguments.split()).refused(cause)


def test_a_flag_before_the_command_counts(cli):
    assert json.loads(cli("--seed", 5, "simulate", "--driver", "steady", "--json", *SHORT_FLAGS).out)["seed"] == 5


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_with_no_display_play_says_so_and_the_bare_command_runs_a_scripted_round(monkeypatch, home):
    monkeypatch.delenv("SDL_VIDEODRIVER")
    monkeypatch.delenv("XDG_RUNTIME_DIR", raising=False)
    play, bare = (
        subprocess.run([*COMMAND, *each], capture_output=True, text=True, check=False)
        for each in (["play"], SHORT_FLAGS)
    )
    assert (play.returncode, play.stdout, play.stderr) == (
        2,
        "",
        "safemerge: there is no display to open a window on\n",
    )
    assert (bare.returncode, "no display" in bare.stderr) == (0, True)
    assert str(next((home / "logs").glob("*.jsonl"))) in bare.stdout


def test_a_driver_with_no_car_to_drive_gets_a_notice(cli):
    done = cli("simulate", "--driver", "steady", "--set", "scenario.human=absent", *SHORT_FLAGS)
    assert (done.status, done.err) == (0, "safemerge: this scenario has no H, so steady drives nothing\n")


def test_an_endless_run_is_summed_up_by_its_merges_and_distance(cli):
    flags = ("simulate", "--scenario", "highway", "--driver", "idm", "--duration", 3)
    result = json.loads(cli(*flags, "--json").out)
    assert f"finished, {result['distance']:.0f} m, 1 of 1 merges, lowest b_CH" in cli(*flags).out
