"""The commands that read one log with no window: verify and export."""

import sys
from argparse import Namespace
from collections.abc import Callable
from contextlib import redirect_stdout
from functools import partial
from pathlib import Path

from game.cli.options import note
from game.errors import InputError, reason, shown
from game.places import replacing
from game.records import tables
from game.records.cars_table import ticks_between_rows, write_cars
from game.records.reader import Log, read_log
from game.records.verify import verify as verify_log
from game.sim.catalog import find_controller
from game.ui.views.viewpoint import ViewName

_FORMATS = (".csv", ".mat", ".png", ".gif", ".mp4")


def _read(path: Path) -> Log:
    log = read_log(path)
    if log.result.outcome == "interrupted":
        note(f"{path.name} was interrupted at {log.result.duration:g} s")
    return log


def verify(args: Namespace) -> int:
    log = _read(args.log)
    with redirect_stdout(sys.stderr):  # What a plug-in prints is no result.
        verdict = verify_log(log, find_controller(args.controller) if args.controller else None)
    print(verdict.message)
    return 0 if verdict.agrees else 1


def _writer(suffix: str, width: int | None, view: ViewName | None) -> Callable[[Log, Path], None]:
    if suffix in (".csv", ".mat"):
        return tables.write_csv if suffix == ".csv" else tables.write_mat
    if suffix == ".png":
        from game.ui.figure import write_png

        return write_png
    from game.ui import video

    return (
        partial(video.write_gif, width=width or 640, view=view)
        if suffix == ".gif"
        else partial(video.write_mp4, width=width or 1280, view=view)
    )


def _cars_writer(log: Log, *, all_ticks: bool) -> Callable[[Log, Path], None]:
    every = 1 if all_ticks else ticks_between_rows(log)
    if every > 1:
        period = every * log.settings.simulation.tick
        note(
            f"each car has a row every {period:g} s, so that --traffic can read the table; --all-ticks writes them all"
        )
    return partial(write_cars, every=every)


def export(args: Namespace) -> int:
    target: Path = args.file
    suffix = target.suffix.lower()
    if suffix not in _FORMATS:
        raise InputError(f"cannot export to {shown(target.name)}; its name must end in one of {', '.join(_FORMATS)}")
    if args.cars and suffix != ".csv":
        raise InputError(f"--cars writes a table, so {shown(target.name)} must end in .csv")
    if args.view and suffix not in (".gif", ".mp4"):
        raise InputError(f"--view is for a video, so {shown(target.name)} must end in .gif or .mp4")
    log = _read(args.log)
    if target.exists() and target.samefile(args.log):
        raise InputError(f"{target}: that is the log itself; export to another file")
    write = _cars_writer(log, all_ticks=args.all_ticks) if args.cars else _writer(suffix, args.width, args.view)
    try:
        with replacing(target) as draft:
            write(log, draft)
    except OSError as error:
        raise InputError(f"{target}: cannot be written: {reason(error)}") from None
    print(target)
    return 0
