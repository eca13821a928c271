"""The report's one self-contained page."""

from collections import Counter
from collections.abc import Iterator
from statistics import fmean

from controllers.planning.reading import Reading
from game.lab.estimates import Estimate, mean
from game.lab.report import charts
from game.lab.report.digest import Digest, Digests
from game.lab.report.markup import document, element, folded, image, table
from game.lab.report.pools import Pool, by_participant, cells, comparisons, grouped, participant_means, values
from game.records.table_one import ENERGY_CAVEAT, PAPER
from game.records.wording import cautions, contact_words, reading_of
from game.version import __version__

_MOST_CHARTED = 6  # pools


def _interval(estimate: Estimate) -> str:
    return "needs two participants" if estimate.low is None else f"{estimate.low:.2f} to {estimate.high:.2f}"


def page(digests: Digests, pools: list[Pool]) -> str:
    parts = [element("h1", "safemerge report"), *_accounts(digests, pools)]
    for pool in pools:
        parts += [element("h2", pool.title), *(element("p", remark) for remark in pool.remarks())]
        for section in (_table_one, _comparisons, _ratings, _readings, _figures, _participants):
            parts += section(pool)
    parts.append(element("p", f"Made by safemerge {__version__}."))
    return document("safemerge report", parts)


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
    yield element("p", f"Logs found: {total}. Unreadable: {len(digests.unreadable)}.")
    yield table(("driven by", "participants", "logs", *kinds), rows)
    yield element("p", "Games, and interrupted, practice, taken-over and duplicate rounds, have no part below.")
    if len(pools) > 1:
        yield element(
            "p", f"The rest differ in settings, scenario or who drove, so they are shown in {len(pools)} parts."
        )
    yield from (element("p", problem) for problem in digests.problems)
    listed = [(path, "unreadable", why) for path, why in digests.unreadable]
    listed += [(each.path, *words) for each in digests.rounds if (words := _irregular(each))]
    if listed:
        summary = f"Left out, not merged, or with a negative barrier or an infeasible QP: {len(listed)}"
        yield folded(summary, table(("log", "what", "details"), listed), opened=len(listed) <= 6)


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
    yield element("h3", "Table I")
    yield table(("role", "controller", *_row_headings(pool)), rows, paper)
    yield element(
        "p",
        "Merge time and energy are the mean ± standard deviation over the rounds that merged with no contact. The "
        f"margin is the lowest in any round, up to the merge. The last two columns count rounds. {ENERGY_CAVEAT}",
    )


def _comparisons(pool: Pool) -> Iterator[str]:
    if len({each.controller for each in pool.rounds}) < 2:
        return
    yield element("h3", "Controllers compared")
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
        yield element(
            "p", "No participant of a study drove against two of these controllers, so there is no interval to give."
        )
        return
    yield table(("difference", "role", "measure", "participants", "mean", "95% interval"), rows)
    yield element(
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
        yield element("h3", "Ratings")
        yield table(("question", "role", "controller", "participants", "mean of their means", "95% interval"), rows)


def _readings(pool: Pool) -> Iterator[str]:
    if not pool.has_human:
        return
    kinds = (*Reading._fields, "no type")
    counts: dict[str, Counter[str]] = {}
    for (role, _), rounds in cells(pool.rounds).items():
        verdicts = (reading_of(each.result).verdict() for each in rounds)
        counts.setdefault(role, Counter()).update(verdict[0] if verdict else "no type" for verdict in verdicts)
    yield element("h3", "How the driving was read")
    rows = ([role, *(count[kind] for kind in kinds)] for role, count in counts.items())
    yield table(("role asked for", *(f"looked {kind}" for kind in kinds)), rows)
    yield element("p", "Rounds, by the type that the motion fitted with a probability above one half.")


def _figures(pool: Pool) -> Iterator[str]:
    if pool.number > _MOST_CHARTED:
        yield element(
            "p", f"Only the first {_MOST_CHARTED} parts have figures. Report on these logs alone to get theirs."
        )
        return
    groups = cells(pool.rounds)
    yield element("h3", "Distributions")
    yield image(charts.distributions(groups), "Merge time, energy and lowest margin of every round")
    yield element("p", "A dot is a round. The box spans the quartiles, and the bar is the median.")
    if len(groups) > charts.MOST_CELLS:
        yield element("p", f"The figures show the first {charts.MOST_CELLS} of the {len(groups)} rows of Table I.")
    yield element("h3", "Barriers")
    yield image(charts.barrier_chart(groups), "The barriers against time")
    yield element(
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
        yield element("h3", f"Each {who}")
        listing = table(
            (who, "role", "controller", *_row_headings(pool), *(each.partition(":")[0] for each in questions)), rows
        )
        yield folded(f"Rows: {len(rows)}", listing, opened=len(rows) <= 40)
