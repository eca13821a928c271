"""Every command, with its flags."""

import argparse
from typing import Any, NoReturn

from game.cli.flags import (
    DRIVERS,
    batch_flags,
    driver_flags,
    driving_flags,
    file_path,
    jobs_flag,
    round_flags,
    settings_flags,
    share,
    view_flag,
    whole_number,
)
from game.errors import one_line
from game.version import __version__


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        # An abbreviation that works today would break when a later release adds a flag.
        super().__init__(allow_abbrev=False, formatter_class=argparse.RawDescriptionHelpFormatter, **options)

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {one_line(message)} (see {self.prog} --help)\n")


def build_parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="safemerge",
        description="Drive against an automated car that must merge into your lane.\nWith no command, opens the menu.",
        epilog=(
            "The exit status is 0 whatever a round's outcome, 1 if a check failed or something broke\n"
            "(SAFEMERGE_TRACEBACK=1 shows where), 2 for bad input, and 130 after Ctrl-C.\n\n"
            "example:\n  safemerge --controller anticipating"
        ),
    )
    parser.add_argument("--version", action="version", version=f"safemerge {__version__}")
    driving_flags(parser, "where logs go (default: safemerge/logs in your documents)")
    view_flag(parser, "where you see the road from")
    parser.set_defaults(run=("playing", "menu"), role=None, driver=None)
    parser.set_defaults(columns=None, units=None, rate=None, car=None, start=0.0)
    parser.set_defaults(challenge=None, traffic=None, search=False, view=None, side=None)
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
    sub.add_argument(
        "--as",
        dest="side",
        choices=("human", "merger", "both"),
        help="whom people drive: H (the default); C, against --driver; or one each",
    )
    driver_flags(sub, f"watch D drive H for one round, or with --as merger drive C against it: {DRIVERS}")
    round_flags(sub, "you drive in the place of --car")
    view_flag(sub, "where you see the road from (default: as you last chose, and at first chase)")

    driving_flags(sub, "where logs go (default: safemerge/logs in your documents)")

    sub = command("batches", "simulate", "run rounds with no window", "--driver hesitant --runs 20 --json")
    driver_flags(sub, f"who drives H, if the scenario has one: {DRIVERS}")
    round_flags(sub, "C makes each real change of lane in it, or that of --car")
    batch_flags(sub, 1, "round")
    driving_flags(sub, "where logs go (default: none are written)")

    sub = command("challenges", "challenges", "list the challenges, with your medals", "--json")
    sub.add_argument("--json", action="store_true", help="print one JSON object a line for each challenge")

    sub = command("playing", "replay", "watch a log, or list the logs", "logs/round.jsonl")
    sub.add_argument(
        "log",
        nargs="?",
        type=file_path,
        default=None,
        metavar="LOG",
        help="a log, or a folder to list (default: your logs)",
    )
    sub.add_argument("--list", action="store_true", default=False, help="only print the list; open no window")
    sub.add_argument("--controller", metavar="NAME", help="FILE.py:Class, to take over a round that it drove")
    view_flag(sub, "where you see the road from (default: as you last chose)")
    sub.add_argument(
        "--out", type=file_path, metavar="DIR", help="where logs are listed from, and where a take-over's goes"
    )

    sub = command("logs", "verify", "run a log's inputs again, and compare", "logs/round.jsonl")
    sub.add_argument("log", type=file_path, metavar="LOG", help="a .jsonl or .jsonl.gz")
    sub.add_argument("--controller", metavar="NAME", help="FILE.py:Class, if a plug-in drove the round")

    sub = command("logs", "export", "turn a log into a table, a figure or a video", "logs/round.jsonl round.gif")
    sub.add_argument("log", type=file_path, metavar="LOG", help="a .jsonl or .jsonl.gz")
    sub.add_argument("file", type=file_path, metavar="FILE", help=".csv, .mat, .png, .gif or .mp4")
    sub.add_argument("--cars", action="store_true", default=False, help="a .csv with one row for each car and tick")
    view_flag(sub, "fill a video with this view (default: from the top, with the panels below)")
    sub.add_argument(
        "--all-ticks", action="store_true", default=False, help="with --cars, even if --traffic could not read so many"
    )
    sub.add_argument(
        "--width",
        type=whole_number(320, 3840),
        default=None,
        metavar="PIXELS",
        help="of a video (default: 640 for GIF, 1280 for MP4)",
    )

    sub = command(
        "batches", "reproduce", "reproduce the paper's figures and table, and test its claims", "--out results"
    )
    driving_flags(sub, "where the results go (required)", help="one more controller for Table I, beside the paper's")
    sub.add_argument(
        "--runs",
        type=whole_number(1, 10**4),
        default=10,
        metavar="N",
        help="rounds for each row (default: 10, as in the paper)",
    )
    jobs_flag(sub)

    sub = command(
        "batches", "stress", "run a controller against hostile drivers", "--controller anticipating --runs 600"
    )
    driver_flags(
        sub,
        "this driver alone (default: blocking, luring, brake-checking, tailgating, swerving and ramming)",
    )
    sub.add_argument(
        "--keep",
        type=whole_number(0, 1000),
        default=2,
        metavar="N",
        help="how many of the worst rounds to save, for each family or goal (default: 2)",
    )
    sub.add_argument("--search", action="store_true", help="look for the worst cases, instead of drawing them blindly")
    batch_flags(sub, 120, "family")
    driving_flags(sub, "where the worst rounds go (default: safemerge/logs/stress in your documents)")

    sub = command("studies", "study", "run a participant through a protocol, or resume", "--participant 007")
    sub.add_argument(
        "protocol",
        nargs="?",
        default="paper",
        metavar="PROTOCOL",
        help="paper (default), blind-comparison, pair, or a YAML file",
    )
    sub.add_argument("--participant", required=True, metavar="ID", help="letters, digits, - and _")
    sub.add_argument(
        "--with", dest="other", default=None, metavar="ID", help="the second person, in a protocol for pairs"
    )
    driver_flags(sub, "pilot with no window; `role` uses each round's scripted type")
    driving_flags(
        sub,
        "the study's folder (default: safemerge/studies/NAME in your documents)",
        action="append",
        dest="plugins",
        help="for conditions that name none; also each plug-in that the protocol names",
    )

    sub = command(
        "studies", "report", "make a page, a CSV, a workbook and a LaTeX table from logs", "my-study --out report.html"
    )
    sub.add_argument("paths", nargs="+", type=file_path, metavar="PATH", help="studies, folders of logs, or logs")
    sub.add_argument("--out", required=True, type=file_path, metavar="FILE.html", help="the other files go beside it")
    sub.add_argument(
        "--max-pauses", type=whole_number(0, 1000), default=None, metavar="N", help="leave out rounds with more pauses"
    )
    sub.add_argument(
        "--min-pace",
        type=share,
        default=0.0,
        metavar="SHARE",
        help="leave out rounds with a second slower than this share of real time, such as 0.9",
    )
    jobs_flag(sub)

    settings_flags(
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
