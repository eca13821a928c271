"""Table I as LaTeX, with no package needed."""

from collections.abc import Iterator, Sequence

from game.lab.report.pools import Pool
from game.lab.report.tex_text import escaped
from game.records.table_one import PAPER

FIRST_LINE = "% Table I, made by safemerge report"

_SYMBOLS = {"t_f [s]": "$t_f$ [s]", "lowest b_CH": r"$\min b_{CH}$"}
_NOTE = (
    r"Mean $\pm$ standard deviation over the merges. "
    r"Our energy is $\int \frac{1}{2} u_C^2 \, dt$; the paper's may be another quantity."
)


def _line(condition: Sequence[str], figures: Sequence[str]) -> str:
    numbers = ("--" if cell == "–" else "$" + cell.replace("±", r"\pm") + "$" for cell in figures)
    return " & ".join([*map(escaped, condition), *numbers]) + r" \\"


def _table(pool: Pool) -> Iterator[str]:
    caption = escaped(" ".join([pool.title.partition(" ")[2] + ".", *pool.remarks()]))
    yield from (r"\begin{table}", r"\centering", rf"\caption{{{caption} {_NOTE}}}")
    yield r"\footnotesize\setlength{\tabcolsep}{3pt}"  # Else nine columns run off the page.
    headings = [_SYMBOLS.get(each, each.capitalize()) for each in pool.headings()]
    yield rf"\begin{{tabular}}{{{'l' * len(pool.factors)}{'r' * len(headings)}}}"
    yield from (r"\hline", " & ".join([*map(str.capitalize, pool.factors), *headings]) + r" \\", r"\hline")
    groups = pool.cells()
    for cell, rounds in groups.items():
        yield _line(cell, pool.figures(rounds))
    yield r"\hline"
    for role, row in PAPER.items():
        if pool.has_human and any(role == own for own, *_ in groups):
            yield _line((role, "Li, Cassandras and Xiao", "")[: len(pool.factors)], row.cells())
    yield from (r"\hline", r"\end{tabular}", r"\end{table}", "")


def latex_tables(pools: list[Pool]) -> str:
    return "\n".join([FIRST_LINE, *(line for pool in pools for line in _table(pool))]) + "\n"
