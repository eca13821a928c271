"""The progress bar of every long job."""

import sys
from collections.abc import Iterable
from typing import TypeVar

from tqdm import tqdm

T = TypeVar("T")


def with_progress(items: Iterable[T], total: int, unit: str) -> Iterable[T]:
    """Count items on stderr, once they have taken a second. Into a file or a pipe it writes seldom."""
    interval = 0.2 if sys.stderr.isatty() else 2.0
    return tqdm(
        items, total=total, unit=f" {unit}", file=sys.stderr, delay=1.0, mininterval=interval, disable=total < 2
    )


def print_result(line: str) -> None:
    """Print to stdout without tearing a bar that shares the terminal."""
    if sys.stdout.isatty():
        tqdm.write(line, file=sys.stdout)
    else:
        print(line, flush=True)
