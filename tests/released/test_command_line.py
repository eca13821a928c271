"""A script written against the commands, flags and output of release 0.1.0 keeps working."""

import csv
import json
import re
import shutil

import matplotlib
import pytest
import yaml
from PIL import Image
from released import BRIEF, CONTROLLERS, CSV_COLUMNS, FAMILIES, MANUAL, PAIRS, SUMMARY, flat, lines_of, objects
from scipy.io import loadmat

import game

SETTING = "--config --scenario --set"
DRIVING = f"{SETTING} --controller --seed --out"
FLAGS = {
    "": f"{DRIVING} --version",
    "play": f"{DRIVING} --role --driver",
    "simulate": f"{DRIVING} --driver --runs --jobs --dask --json",
    "replay": "--list --controller --out",
    "verify": "--controller",
    "export": "--width",
    "reproduce": f"{DRIVING} --runs --jobs",
    "stress": f"{DRIVING} --driver --keep --runs --jobs --dask --json",
    "study": f"{DRIVING} --participant --driver",
    "report": "--out --jobs",
    "config": SETTING,
    "devices": "--list",
}


@pytest.fixture
def simulate(cli):
    def run(*flags):
        done = cli("simulate", "--json", *BRIEF, *flags)
        assert done.status == 0, done
        return objects(done.out)

    return run


@pytest.mark.parametrize("command", FLAGS)
def test_every_command_has_its_flags(cli, command):
    done = cli(*command.split(), "--help")
    assert done.status == 0
    assert set(re.findall(r"--[a-z-]+", done.out)) >= set(FLAGS[command].split())


def test_every_driver_controller_and_scenario_has_its_name(simulate, tmp_path):
    for name in ("aggressive", "hesitant", "conservative", "steady", "random", "random-paper", *FAMILIES):
        assert simulate("--driver", name)[0]["driver"] == name
    for name in CONTROLLERS:
        assert simulate("--driver", "steady", "--controller", name)[0]["controller"] == name
    for name in ("paper", "random", "closing-door", "neck-and-neck", "overtaken", MANUAL / "my-start.yaml"):
        (run,) = simulate("--driver", "steady", "--scenario", name, "--out", tmp_path)
        assert game.load_log(run["log"]).header["settings"]["scenario"]["name"] == getattr(name, "stem", name)


def test_simulate_prints_an_object_for_each_round(simulate):
    runs = simulate("--driver", "hesitant", "--runs", 2, "--seed", 5, "--jobs", 1, "--config", "paper")
    assert [(run["seed"], run["log"], run["controller"]) for run in runs] == [(n, None, CONTROLLERS[0]) for n in (5, 6)]
    assert set(runs[0]) >= {"seed", "driver", "controller", "wall_time", "log", *SUMMARY}
    assert set(runs[0]["min_b"]) == set(runs[0]["min_b_manoeuvre"]) == PAIRS
    assert set(runs[0]["reading"]) == {"aggressive", "hesitant", "conservative"}


def test_a_new_log_has_the_documented_keys(simulate, tmp_path):
    (run,) = simulate("--driver", "steady", "--controller", "anticipating", "--out", tmp_path)
    header, *ticks, summary = lines_of(run["log"])
    assert [line["type"] for line in (header, *ticks, summary)] == ["header", *["tick"] * 11, "summary"]
    assert (header["format"], header["device"], header["role"]) == ("safemerge-log", "scripted", "free")
    assert set(header) >= {
        "version",
        "created",
        "seed",
        "controller",
        "driver",
        "outside_guarantee",
        "parent",
        "study",
        "settings",
    }
    assert set(header["versions"]) >= {"safemerge", "python", "numpy", "qpsolvers", "quadprog", "platform"}
    sizes = dict.fromkeys(("C", "1", "H", "U", "b", "min_b"), 4) | dict.fromkeys(("u_C", "u_1", "u_H"), 2)
    assert {key: len(ticks[1][key]) for key in sizes} == sizes
    assert {key for tick in ticks for key in tick} >= {"t", "energy", "events", "reading", "plan"}
    assert ticks[1]["events"][0] == [0, "start", "feasible"]
    assert set(summary) >= {*SUMMARY, "devices"}


def test_a_recorded_drive(simulate, tmp_path):
    (tmp_path / "drive.csv").write_text("Time;Speed (km/h);offset\n0;90;0\n1;90;0\n2;93,6;0,1\n")
    (run,) = simulate("--driver", tmp_path / "drive.csv", "--out", tmp_path)
    assert game.load_log(run["log"])["v_H"][0] == pytest.approx(25)


def test_stress_prints_an_object_for_each_family(cli, tmp_path):
    plugin = f"{MANUAL / 'cautious.py'}:Cautious"
    done = cli("stress", "--controller", plugin, "--runs", 6, "--keep", 1, "--json", "--out", tmp_path, *BRIEF)
    families = objects(done.out)
    assert [family["family"] for family in families] == FAMILIES
    first = families[0]
    assert (first["controller"], first["runs"]) == ("cautious.py:Cautious", 1)
    for key in (
        "merges",
        "infeasible",
        "violations",
        "violations_while_feasible",
        "contacts_cavs",
        "contacts_forced",
        "contacts_human",
    ):
        assert (first[key]["count"], first[key]["share"], first[key]["ci95"]) == (
            0,
            0,
            pytest.approx([0, 0.79], abs=0.01),
        )
    (worst,) = first["worst"]
    assert game.load_log(worst["log"]).header["seed"] == worst["seed"]
    assert cli("verify", worst["log"]).status == 2
    assert cli("verify", worst["log"], "--controller", plugin).status == 0


def test_config_prints_what_config_reads(cli, tmp_path):
    printed = cli("config", "--config", "paper", "--scenario", "random", "--set", "safety.gain=2").out
    settings = flat(yaml.safe_load(printed))
    assert set(settings) >= set(flat(yaml.safe_load((MANUAL / "settings.yaml").read_text("utf-8"))))
    assert (settings["safety.gain"], settings["events.travelling"], settings["scenario.name"]) == (2, False, "random")
    (tmp_path / "mine.yaml").write_text(printed, "utf-8")
    assert cli("config", "--config", tmp_path / "mine.yaml").out == printed
    cli("config", "--set", "safety.gian=2").refused("gian")


def test_playing_listing_and_exporting(cli, home, tmp_path):
    assert cli("--version").out == f"safemerge {game.__version__}\n"
    assert cli("devices", "--list").out.startswith("keyboard")
    assert cli("play", "--role", "hesitant", "--driver", "aggressive", "--seed", 4, *BRIEF).status == 0
    (log,) = (home / "logs").glob("*.jsonl")
    assert (lines_of(log)[0]["role"], lines_of(log)[0]["seed"]) == ("hesitant", 4)
    assert log.name in cli("replay", "--list").out
    for ending in ("csv", "mat", "png", "gif"):
        assert (
            cli("export", log, tmp_path / f"round.{ending}", *(["--width", 320] if ending == "gif" else [])).status == 0
        )
    assert (tmp_path / "round.csv").read_text().splitlines()[0].split(",")[: len(CSV_COLUMNS)] == CSV_COLUMNS
    matlab = {"event_t", "event_cause", "event_status", "header_json", "summary_json", *CSV_COLUMNS}
    assert set(loadmat(tmp_path / "round.mat")) >= matlab
    with Image.open(tmp_path / "round.gif") as video, Image.open(tmp_path / "round.png") as figure:
        assert (video.width, figure.format) == (320, "PNG")


def test_exporting_an_mp4(cli, simulate, tmp_path):
    av = pytest.importorskip("av")
    (run,) = simulate("--driver", "steady", "--out", tmp_path)
    assert cli("export", run["log"], tmp_path / "round.mp4", "--width", 320).status == 0
    with av.open(str(tmp_path / "round.mp4")) as video:
        assert (video.streams.video[0].width, video.streams.video[0].average_rate) == (320, 50)


def test_a_study_with_every_key_of_a_protocol_and_its_report(cli, tmp_path):
    shutil.copy(MANUAL / "my-start.yaml", tmp_path)
    protocol = yaml.safe_load((MANUAL / "protocol.yaml").read_text("utf-8")) | {
        "name": "mine",
        "repeats": 1,
        "instructions": "Drive.",
        "closing": "Thanks.",
        "show_results": False,
        "briefs": {"aggressive": "Push."},
        "keys": "screen",
        "sound": False,
        "font": f"{matplotlib.get_data_path()}/fonts/ttf/DejaVuSans.ttf",
        "seed": 7,
        "overlays": ["ellipses", "margin", "barriers", "events", "status", "plan", "warning", "notices"],
        "config": [str(MANUAL / "settings.yaml")],
        "settings": {"manoeuvre.time_limit": 0.1},
    }
    (tmp_path / "mine.yaml").write_text(yaml.safe_dump(protocol))
    done = cli("study", tmp_path / "mine.yaml", "--participant", "007", "--driver", "role", "--out", tmp_path / "study")
    assert done.status == 0, done
    pilot = tmp_path / "study" / "pilot"
    assert set(json.loads((pilot / "study.json").read_bytes())) >= {"version", "id", "protocol", "settings", "plugins"}
    person = json.loads((pilot / "participants" / "007" / "participant.json").read_bytes())
    assert set(person) >= {"version", "study_id", "participant", "enrolment", "scripted", "blocks", "ratings"}
    place = lines_of(pilot / "participants" / "007" / "round-010.jsonl")[0]["study"]
    assert set(place) >= {"name", "study_id", "participant", "step", "block", "repeat", "practice"}

    assert cli("report", tmp_path / "study", "--out", tmp_path / "report.html", "--jobs", 1).status == 0
    assert "tabular" in (tmp_path / "report.tex").read_text("utf-8")
    with (tmp_path / "report.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    assert [row["participant"] for row in rows] == ["007"] * 10
    assert set(rows[0]) >= {
        *("log", "status", "pool", "scripted", "study", "step", "block", "repeat", "created", "role", "controller"),
        *("scenario", "driver", "device", "seed", "contact_blame", "problem"),
        *("read_aggressive", "read_hesitant", "read_conservative"),
        *(f"{prefix}_{pair}" for prefix in ("min_b", "min_b_manoeuvre") for pair in PAIRS),
        *(SUMMARY - {"side", "min_b", "min_b_manoeuvre", "contact", "reading", "error"}),
    }


@pytest.mark.parametrize("protocol", ["paper", "blind-comparison"])
def test_the_bundled_protocols(cli, home, protocol):
    assert cli("study", protocol, "--participant", "p1", "--driver", "role", *BRIEF).status == 0
    assert len(list((home / "studies" / protocol).glob("pilot/participants/p1/round-001.jsonl"))) == 1


def test_reproduce_writes_its_files(cli, tmp_path):
    assert cli("reproduce", "--out", tmp_path, "--runs", 1, "--jobs", 1, *BRIEF).status == 0
    assert {path.name for path in tmp_path.iterdir()} >= {
        *(f"{name}.csv" for name in ("claims", "cost", "figure3", "figure4", "rounds", "sensing", "table1")),
        *("figure3.png", "figure4.png", "sensing.png", "settings.yaml", "summary.txt"),
    }
