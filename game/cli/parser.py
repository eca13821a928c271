"""Every command and flag."""

import argparse
from collections.abc import Callable
from pathlib import Path
from typing import Any, NoReturn

from game.errors import one_line, shown
from game.settings.text import parse_number
from game.version import __version__

_CONTROLLERS = "event-triggered (default), anticipating, time-driven, time-driven-known, or FILE.py:Class"
_DRIVERS = (
    "aggressive, hesitant, conservative, steady, random, random-paper; a family of `stress`, such as "
    "blocking; a recorded drive (FILE.csv, .txt or .xlsx); a log; or FILE.py:Class"
)


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        # An abbreviation that works today would break when a later release adds a flag.
        super().__init__(allow_abbrev=False, formatter_class=argparse.RawDescriptionHelpFormatter, **options)

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {one_line(message)} (see {self.prog} --help)\n")


def _whole(low: int, high: int) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if not (text.isascii() and text.isdigit() and len(text) < 20 and low <= int(text) <= high):
            raise argparse.ArgumentTypeError(f"expected a whole number from {low} to {high:,}, found {shown(text)}")
        return int(text)

    return parse


def _number(text: str) -> float:
    if (number := parse_number(text)) is None:
        raise argparse.ArgumentTypeError(f"expected a number, found {shown(text)}")
    return number


def _path(text: str) -> Path:
    if not text:
        raise argparse.ArgumentTypeError("expected a path, found nothing")
    return Path(text).expanduser() if text.startswith(("~/", "~\\")) else Path(text)


def _settings_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--config",
        action="append",
        metavar="NAME_OR_FILE",
        help="settings to lay over the defaults; `paper` is bundled; repeatable",
    )
    add(
        "--scenario",
        metavar="NAME_OR_FILE",
        help="the start: paper, random, closing-door, neck-and-neck, overtaken, or a YAML file",
    )
    add("--set", action="append", metavar="KEY=VALUE", help="one setting, such as safety.gain=2; repeatable")


def _driving_flags(parser: argparse.ArgumentParser, out: str, **controller: Any) -> None:
    parser.add_argument("--controller", metavar="NAME", **{"help": _CONTROLLERS, **controller})
    _settings_flags(parser)
    parser.add_argument("--seed", type=_whole(0, 10**15), metavar="N", help="round i uses N + i")
    parser.add_argument("--out", type=_path, metavar="DIR", help=out)


def _driver_flags(parser: argparse.ArgumentParser, help: str) -> None:
    parser.add_argument("--driver", metavar="D", help=help)
    add = parser.add_argument_group("how to read a recording").add_argument
    add(
        "--columns",
        action="append",
        metavar="t=NAME,v=NAME",
        help="the columns that need naming; with no header, their numbers from 1",
    )
    add("--units", action="append", metavar="v=km/h,t=ms", help="the units that the file does not give")
    add("--rate", type=_number, metavar="HZ", help="frames a second, if it has frame numbers or no time")
    add("--car", metavar="ID", help="which car, if it holds several")
    add("--start", type=_number, metavar="S", help="begin this many seconds after its first row")


def _jobs_flag(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--jobs",
        type=_whole(0, 1024),
        metavar="N",
        help="worker processes; 0 is one a core (default: that, if there is enough to do)",
    )


def _batch_flags(parser: argparse.ArgumentParser, runs: int, json: str) -> None:
    parser.add_argument(
        "--runs", type=_whole(1, 10**8), default=runs, metavar="N", help=f"rounds in all (default: {runs})"
    )
    _jobs_flag(parser)
    parser.add_argument("--dask", metavar="ADDRESS", help="run on the Dask cluster with this scheduler")
    parser.add_argument("--json", action="store_true", help=f"print one JSON object a line for each {json}")


def build_parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="safemerge",
        description="Drive against an automated car that must merge into your lane.\nWith no command, opens the menu.",
        epilog="example:\n  safemerge --controller anticipating",
    )
    parser.add_argument("--version", action="version", version=f"safemerge {__version__}")
    _driving_flags(parser, "where logs go (default: safemerge/logs in your documents)")
    parser.set_defaults(run=("playing", "menu"), role=None, driver=None)
    parser.set_defaults(columns=None, units=None, rate=None, car=None, start=0.0)
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")

    def command(module: str, name: str, purpose: str, example: str) -> argparse.ArgumentParser:
        sub: argparse.ArgumentParser = commands.add_parser(
            name,
            help=purpose,
            description=purpose[0].upper() + purpose[1:] + ".",
            epilog=f"example:\n  safemerge {name} {example}".rstrip(),
            argument_default=argparse.SUPPRESS,  # So that a flag given before the command is not lost.
        )
        sub.set_defaults(run=(module, name))
        return sub

    parser.set_defaults(jobs=None, dask=None, json=False, plugins=None)

    sub = command("playing", "play", "drive in a window", "--role hesitant --controller anticipating")
    sub.add_argument(
        "--role",
        choices=("aggressive", "hesitant", "conservative", "free"),
        help="skip the menu, and drive in this role",
    )
    _driver_flags(sub, f"watch D drive one round, then exit: {_DRIVERS}")
    _driving_flags(sub, "where logs go (default: safemerge/logs in your documents)")

    sub = command("batches", "simulate", "run rounds with no window", "--driver hesitant --runs 20 --json")
    _driver_flags(sub, f"who drives H, if the scenario has one: {_DRIVERS}")
    _batch_flags(sub, 1, "round")
    _driving_flags(sub, "where logs go (default: none are written)")

    sub = command("playing", "replay", "watch a log, or list the logs", "logs/round.jsonl")
    sub.add_argument(
        "log",
        nargs="?",
        type=_path,
        default=None,
        metavar="LOG",
        help="a log, or a folder to list (default: your logs)",
    )
    sub.add_argument("--list", action="store_true", default=False, help="only print the list; open no window")
    sub.add_argument("--controller", metavar="NAME", help="FILE.py:Class, to take over a round that it drove")
    sub.add_argument(
        "--out", type=_path, metavar="DIR", help="where logs are listed from, and where a take-over's goes"
    )

    sub = command("logs", "verify", "run a log's inputs again, and compare", "logs/round.jsonl")
    sub.add_argument("log", type=_path, metavar="LOG")
    sub.add_argument("--controller", metavar="NAME", help="FILE.py:Class, if a plug-in drove the round")

    sub = command("logs", "export", "turn a log into a table, a figure or a video", "logs/round.jsonl round.gif")
    sub.add_argument("log", type=_path, metavar="LOG")
    sub.add_argument("file", type=_path, metavar="FILE", help=".csv, .mat, .png, .gif or .mp4")
    sub.add_argument(
        "--width",
        type=_whole(320, 3840),
        default=None,
        metavar="PIXELS",
        help="of a video (default: 640 for GIF, 1280 for MP4)",
    )

    sub = command(
        "batches", "reproduce", "reproduce the paper's figures and table, and test its claims", "--out results"
    )
    _driving_flags(sub, "where the results go (required)", help="one more controller for Table I, beside the paper's")
    sub.add_argument(
        "--runs",
        type=_whole(1, 10**4),
        default=10,
        metavar="N",
        help="rounds for each row (default: 10, as in the paper)",
    )
    _jobs_flag(sub)

    sub = command(
        "batches", "stress", "run a controller against hostile drivers", "--controller anticipating --runs 600"
    )
    _driver_flags(
        sub,
        "this driver alone (default: blocking, luring, brake-checking, tailgating, swerving and ramming)",
    )
    sub.add_argument(
        "--keep",
        type=_whole(0, 1000),
        default=2,
        metavar="N",
        help="how many of each family's worst rounds to save (default: 2)",
    )
    _batch_flags(sub, 120, "family")
    _driving_flags(sub, "where the worst rounds go (default: safemerge/logs/stress in your documents)")

    sub = command("studies", "study", "run a participant through a protocol, or resume", "--participant 007")
    sub.add_argument(
        "protocol",
        nargs="?",
        default="paper",
        metavar="PROTOCOL",
        help="paper (default), blind-comparison, or a YAML file",
    )
    sub.add_argument("--participant", required=True, metavar="ID", help="letters, digits, - and _")
    _driver_flags(sub, "pilot with no window; `role` uses each round's scripted type")
    _driving_flags(
        sub,
        "the study's folder (default: safemerge/studies/NAME in your documents)",
        action="append",
        dest="plugins",
        help="for conditions that name none; also each plug-in that the protocol names",
    )

    sub = command("studies", "report", "make one page, a CSV and a LaTeX table from logs", "my-study --out report.html")
    sub.add_argument("paths", nargs="+", type=_path, metavar="PATH", help="studies, folders of logs, or logs")
    sub.add_argument("--out", required=True, type=_path, metavar="FILE.html")
    _jobs_flag(sub)

    _settings_flags(
        command(
            "options",
            "config",
            "print the settings in force, as YAML that --config reads",
            "--config paper > mine.yaml",
        )
    )

    sub = command("playing", "devices", "show live inputs, calibrate a wheel or pad, and rebind keys", "")
    sub.add_argument("--list", action="store_true", default=False, help="only print the devices; open no window")
    return parser
