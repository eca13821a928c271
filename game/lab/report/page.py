"""The report's one self-contained page. All text reaches it through _text, which escapes it."""

from base64 import b64encode
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from html import escape
from statistics import fmean

from controllers.planning.reading import Reading
from game.errors import one_line
from game.lab.estimates import Estimate, mean
from game.lab.report import charts
from game.lab.report.digest import Digest, Digests
from game.lab.report.pools import Pool, by_participant, cells, comparisons, grouped, participant_means, values
from game.records.table_one import ENERGY_CAVEAT, PAPER
from game.records.wording import cautions, contact_words, reading_of
from game.version import __version__

_MOST_CHARTED = 6  # pools
_STYLE = """
body { font: 15px/1.5 system-ui, sans-serif; color: #1b202a; background: #fff }
body { max-width: 1100px; margin: 2em auto; padding: 0 1em }
h2 { margin-top: 2.2em; padding-top: .6em; border-top: 2px solid #1b202a }
h3 { margin: 1.8em 0 .3em }
p { margin: .4em 0; color: #48505e; overflow-wrap: anywhere }
div { overflow-x: auto }
table { border-collapse: collapse; margin: .6em 0; font-variant-numeric: tabular-nums }
th, td { padding: .25em 1.1em .25em 0; text-align: left; border-bottom: 1px solid #dde3ea }
th { border-bottom-color: #1b202a; font-size: 13px; vertical-align: bottom }
td { white-space: nowrap; font-size: 14px }
td.long { white-space: normal; overflow-wrap: anywhere; min-width: 14em }
tr.paper { color: #68707e; font-style: italic }
img { max-width: 100% }
summary { cursor: pointer; margin: .4em 0 }
""".strip()


def _text(tag: str, text: object) -> str:
    line = one_line(str(text))
    wrapping = ' class="long"' if tag == "td" and len(line) > 40 else ""
    return f"<{tag}{wrapping}>{escape(line)}</{tag}>"


def _table(headings: Sequence[str], rows: Iterable[Sequence[object]], paper: Sequence[int] = ()) -> str:
    """paper gives the places of rows that are the paper's."""
    head = "".join(_text("th", heading) for heading in headings)
    head = head.replace("t_f", "t<sub>f</sub>").replace("b_CH", "b<sub>CH</sub>")
    body = "\n".join(
        ('<tr class="paper">' if place in paper else "<tr>") + "".join(_text("td", cell) for cell in row) + "</tr>"
        for place, row in enumerate(rows)
    )
    return f"<div><table><thead><tr>{head}</tr></thead><tbody>\n{body}\n</tbody></table></div>"


def _folded(summary: str, content: str, *, opened: bool) -> str:
    return f"<details{' open' * opened}>{_text('summary', summary)}{content}</details>"


def _image(png: bytes, description: str) -> str:
    return f'<img alt="{escape(description)}" src="data:image/png;base64,{b64encode(png).decode()}">'


def _interval(estimate: Estimate) -> str:
    return "needs two participants" if estimate.low is None else f"{estimate.low:.2f} to {estimate.high:.2f}"


def page(digests: Digests, pools: list[Pool]) -> str:
    parts = [_text("h1", "safemerge report"), *_accounts(digests, pools)]
    for pool in pools:
        parts += [_text("h2", pool.title), *(_text("p", remark) for remark in pool.remarks())]
        for section in (_table_one, _comparisons, _ratings, _readings, _figures, _participants):
            parts += section(pool)
    parts.append(_text("p", f"Made by safemerge {__version__}."))
    head = '<meta charset="utf-8"><meta name="viewport" content="width=device-width">'
    head += f"<title>safemerge report</title><style>{_STYLE}</style>"
    return f'<!doctype html>\n<html lang="en"><head>{head}</head><body>\n' + "\n".join(parts) + "\n</body></html>\n"


def _accounts(digests: Digests, pools: list[Pool]) -> Iterator[str]:
    outcomes: set[str] = {each.result.outcome for each in digests.rounds}
    without_human = sorted(outcomes & {"merged", "finished"})
    kinds = ("ahead", "behind", *without_human, "aborted", "collision")
    kinds += ("interrupted", "practice", "taken-over", "duplicate")
    kinds += ("game",) * any(each.status == "game" for each in digests.rounds)
    rows = []
    for scripted, rounds in sorted(grouped(digests.rounds, lambda each: each.header.scripted).items()):
        count: Counter[str] = Counter(
            each.result.outcome if each.status == "scored" else each.status for each in rounds
        )
        people = "–" if scripted else len(by_participant(rounds))
        rows.append(["scripts" if scripted else "people", people, len(rounds), *(count[kind] for kind in kinds)])
    total = len(digests.rounds) + len(digests.unreadable)
    yield _text("p", f"Logs found: {total}. Unreadable: {len(digests.unreadable)}.")
    yield _table(("driven by", "participants", "logs", *kinds), rows)
    yield _text("p", "Games, and interrupted, practice, taken-over and duplicate rounds, have no part below.")
    if len(pools) > 1:
        yield _text(
            "p", f"The rest differ in settings, scenario or who drove, so they are shown in {len(pools)} parts."
        )
    yield from (_text("p", problem) for problem in digests.problems)
    listed = [(path, "unreadable", why) for path, why in digests.unreadable]
    listed += [(each.path, *words) for each in digests.rounds if (words := _irregular(each))]
    if listed:
        summary = f"Left out, not merged, or with a negative barrier or an infeasible QP: {len(listed)}"
        yield _folded(summary, _table(("log", "what", "details"), listed), opened=len(listed) <= 6)


def _irregular(digest: Digest) -> tuple[str, str] | None:
    result = digest.result
    details = [contact_words(result.contact)] if result.contact else []
    details += [result.error] if result.error else []
    details += cautions(result)
    if digest.status == "scored" and result.outcome != "aborted" and not details:
        return None
    return result.outcome if digest.status == "scored" else digest.status, " ".join(details)


def _row(pool: Pool, rounds: list[Digest]) -> list[object]:
    results = [each.result for each in rounds]
    return [
        len(rounds),
        *pool.figures(rounds),
        sum(r.violated for r in results),
        sum(r.infeasible for r in results),
    ]


def _row_headings(pool: Pool) -> tuple[str, ...]:
    return "rounds", *pool.headings(), "any b < 0", "infeasible QP"


def _table_one(pool: Pool) -> Iterator[str]:
    rows: list[list[object]] = []
    paper = []
    for role, rounds in grouped(
        (each for cell in cells(pool.rounds).values() for each in cell), lambda each: each.header.role
    ).items():
        rows += [[*cell, *_row(pool, members)] for cell, members in cells(rounds).items()]
        if role in PAPER and pool.has_human:
            paper.append(len(rows))
            rows.append([role, "the paper", 10, *PAPER[role].cells(), "", ""])
    yield _text("h3", "Table I")
    yield _table(("role", "controller", *_row_headings(pool)), rows, paper)
    yield _text(
        "p",
        "Merge time and energy are the mean ± standard deviation over the rounds that merged with no contact. The "
        f"margin is the lowest in any round, up to the merge. The last two columns count rounds. {ENERGY_CAVEAT}",
    )


def _comparisons(pool: Pool) -> Iterator[str]:
    if len({each.controller for each in pool.rounds}) < 2:
        return
    yield _text("h3", "Controllers compared")
    rows = [
        (
            f"{each.first} − {each.second}",
            each.role,
            each.measure,
            each.participants,
            f"{each.difference.value:.2f}",
            _interval(each.difference),
        )
        for each in comparisons(pool)
    ]
    if not rows:
        yield _text(
            "p", "No participant of a study drove against two of these controllers, so there is no interval to give."
        )
        return
    yield _table(("difference", "role", "measure", "participants", "mean", "95% interval"), rows)
    yield _text(
        "p",
        "Each participant gives one difference between their own means; the interval is Student's t over participants, "
        "uncorrected for the number of rows. Merge time and energy cover merges only: read them with the share merged.",
    )


def _ratings(pool: Pool) -> Iterator[str]:
    rows = [
        (question, *cell, len(means), f"{fmean(means):.2f}", _interval(mean(means)))
        for question, measure in pool.questions().items()
        for cell, rounds in cells(pool.rounds).items()
        if (means := participant_means(rounds, measure))
    ]
    if rows:
        yield _text("h3", "Ratings")
        yield _table(("question", "role", "controller", "participants", "mean of their means", "95% interval"), rows)


def _readings(pool: Pool) -> Iterator[str]:
    if not pool.has_human:
        return
    kinds = (*Reading._fields, "no type")
    counts: dict[str, Counter[str]] = {}
    for (role, _), rounds in cells(pool.rounds).items():
        verdicts = (reading_of(each.result).verdict() for each in rounds)
        counts.setdefault(role, Counter()).update(verdict[0] if verdict else "no type" for verdict in verdicts)
    yield _text("h3", "How the driving was read")
    rows = ([role, *(count[kind] for kind in kinds)] for role, count in counts.items())
    yield _table(("role asked for", *(f"looked {kind}" for kind in kinds)), rows)
    yield _text("p", "Rounds, by the type that the motion fitted with a probability above one half.")


def _figures(pool: Pool) -> Iterator[str]:
    if pool.number > _MOST_CHARTED:
        yield _text(
            "p", f"Only the first {_MOST_CHARTED} parts have figures. Report on these logs alone to get theirs."
        )
        return
    groups = cells(pool.rounds)
    yield _text("h3", "Distributions")
    yield _image(charts.distributions(groups), "Merge time, energy and lowest margin of every round")
    yield _text("p", "A dot is a round. The box spans the quartiles, and the bar is the median.")
    if len(groups) > charts.MOST_CELLS:
        yield _text("p", f"The figures show the first {charts.MOST_CELLS} of the {len(groups)} rows of Table I.")
    yield _text("h3", "Barriers")
    yield _image(charts.barrier_chart(groups), "The barriers against time")
    yield _text(
        "p",
        f"The margin between C and H in each round (at most the {charts.MOST_CURVES} lowest), and each other "
        "barrier in the round in which it fell lowest. Safe at or above zero.",
    )


def _participants(pool: Pool) -> Iterator[str]:
    questions = pool.questions()
    rows = [
        [
            name,
            *cell,
            *_row(pool, rounds),
            *(f"{fmean(given):.1f}" if (given := values(rounds, each)) else "–" for each in questions.values()),
        ]
        for name, own in by_participant(pool.rounds).items()
        for cell, rounds in cells(own).items()
    ]
    if rows:
        who = "pilot" if pool.rounds[0].header.scripted else "participant"
        yield _text("h3", f"Each {who}")
        table = _table(
            (who, "role", "controller", *_row_headings(pool), *(each.partition(":")[0] for each in questions)), rows
        )
        yield _folded(f"Rows: {len(rows)}", table, opened=len(rows) <= 40)
