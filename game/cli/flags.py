"""The flags that several commands share."""

import argparse
from collections.abc import Callable
from pathlib import Path
from typing import Any

from game.errors import shown
from game.settings.text import parse_number
from game.ui.views.viewpoint import VIEWS

_CONTROLLERS = "event-triggered (default), anticipating, time-driven, time-driven-known, idm, or FILE.py:Class"
DRIVERS = (
    "aggressive, hesitant, conservative, steady, random, random-paper, idm; a family of `stress`, such as "
    "blocking; a recorded drive (FILE.csv, .txt or .xlsx); a log; or FILE.py:Class"
)


def whole_number(low: int, high: int) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if not (text.isascii() and text.isdigit() and len(text) < 20 and low <= int(text) <= high):
            raise argparse.ArgumentTypeError(f"expected a whole number from {low} to {high:,}, found {shown(text)}")
        return int(text)

    return parse


def _number(text: str) -> float:
    if (number := parse_number(text)) is None:
        raise argparse.ArgumentTypeError(f"expected a number, found {shown(text)}")
    return number


def share(text: str) -> float:
    if not 0.0 <= (number := _number(text)) <= 1.0:
        raise argparse.ArgumentTypeError(f"expected a number from 0 to 1, found {shown(text)}")
    return number


def file_path(text: str) -> Path:
    if not text:
        raise argparse.ArgumentTypeError("expected a path, found nothing")
    return Path(text).expanduser() if text.startswith(("~/", "~\\")) else Path(text)


def settings_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--config",
        action="append",
        metavar="NAME_OR_FILE",
        help="settings to lay over the defaults; `paper`, `table-1` and `comfort` are bundled; repeatable",
    )
    add(
        "--scenario",
        metavar="NAME_OR_FILE",
        help="the road and the start: paper, random, on-ramp, roadworks, jam, wide, highway and more, or a YAML file",
    )
    add("--set", action="append", metavar="KEY=VALUE", help="one setting, such as safety.gain=2; repeatable")
    add("--guard", action="store_true", help="put the guard under the controller; anticipating always has it")
    add("--guardian", action="store_true", help="put the guard under H's driver, person or script")
    add("--duration", type=_number, metavar="S", help="the time limit of the merge, or the length of an endless run")


def driving_flags(parser: argparse.ArgumentParser, out: str, **controller: Any) -> None:
    parser.add_argument("--controller", metavar="NAME", **{"help": _CONTROLLERS, **controller})
    settings_flags(parser)
    parser.add_argument("--seed", type=whole_number(0, 10**15), metavar="N", help="round i uses N + i")
    parser.add_argument("--out", type=file_path, metavar="DIR", help=out)


def driver_flags(parser: argparse.ArgumentParser, help: str) -> None:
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


def round_flags(parser: argparse.ArgumentParser, traffic: str) -> None:
    """Add the flags that put another kind of round in the scenario's place."""
    add = parser.add_mutually_exclusive_group().add_argument
    add("--challenge", metavar="NAME_OR_FILE", help="one that `safemerge challenges` lists, or a YAML file")
    add("--traffic", type=file_path, metavar="FILE", help=f"recorded traffic, or `synthetic`: {traffic}")


def view_flag(parser: argparse.ArgumentParser, help: str) -> None:
    parser.add_argument("--view", choices=VIEWS, help=help)


def jobs_flag(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--jobs",
        type=whole_number(0, 1024),
        metavar="N",
        help="worker processes; 0 is one a core (default: that, if there is enough to do)",
    )


def batch_flags(parser: argparse.ArgumentParser, runs: int, json: str) -> None:
    parser.add_argument(
        "--runs", type=whole_number(1, 10**8), default=runs, metavar="N", help=f"rounds in all (default: {runs})"
    )
    jobs_flag(parser)
    parser.add_argument("--dask", metavar="ADDRESS", help="run on the Dask cluster with this scheduler")
    parser.add_argument("--json", action="store_true", help=f"print one JSON object a line for each {json}")
