"""Turns logs into one page, a tidy table as CSV and as a workbook, and a LaTeX table."""

from pathlib import Path

from game.errors import InputError
from game.lab.report.digest import NO_LIMITS, Digests, Limits, digest_all
from game.lab.report.latex import FIRST_LINE, latex_tables
from game.lab.report.page import page
from game.lab.report.pools import pools_of
from game.lab.report.tidy import COLUMNS, tidy_csv, tidy_workbook
from game.lab.report.together import cannot_write, write_together
from game.lab.spreadsheet import is_our_workbook
from game.lab.workers import Workers
from game.records.listing import find_logs
from game.records.writer import check_folder


def write_report(
    places: list[Path], target: Path, workers: Workers, limits: Limits = NO_LIMITS
) -> tuple[list[Path], Digests]:
    """Return the files written, and what they were made from."""
    if target.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"--out: expected a name that ends in .html, found {target.name or target}")
    for place in places:
        if not place.exists():
            raise InputError(f"{place}: no such file or folder")
    if not (paths := find_logs(places)):
        raise InputError(f"there are no logs in {', '.join(map(str, places))}")
    check_folder(target.parent)
    files = [target, target.with_suffix(".csv"), target.with_suffix(".tex")]
    _refuse_foreign(files[1], ",".join(COLUMNS[:3]))
    _refuse_foreign(files[2], FIRST_LINE)
    digests = digest_all(paths, workers, limits)
    if not digests.rounds:
        raise InputError("no log could be read; {}: {}".format(*digests.unreadable[0]))
    pools = pools_of(digests.rounds)
    workbook = target.with_suffix(".xlsx")
    texts = page(digests, pools), tidy_csv(digests, pools), latex_tables(pools)
    contents = {path: text.encode() for path, text in zip(files, texts, strict=True)}
    if _is_free(workbook):
        contents[workbook] = tidy_workbook(digests, pools)
    else:  # No refusal: people save the CSV under this very name, and their next report must still be made.
        digests.problems.append(f"{workbook} is yours, or you have edited it, so no workbook was written")
    write_together(contents)
    return list(contents), digests


def _is_free(workbook: Path) -> bool:
    try:
        return not workbook.exists() or is_our_workbook(workbook)
    except OSError as error:
        raise cannot_write(workbook, error) from None


def _refuse_foreign(path: Path, beginning: str) -> None:
    """The user named only the page, so a file beside it may be their own: a paper, or their data."""
    try:
        with path.open("rb") as file:
            found = file.read(len(beginning))
    except FileNotFoundError:
        return
    except OSError as error:
        raise cannot_write(path, error) from None
    if found != beginning.encode():
        raise InputError(f"{path} is not from an earlier report, and would be overwritten; choose another --out")
