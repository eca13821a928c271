"""The report's one self-contained page."""

from collections import Counter
from collections.abc import Iterator
from statistics import fmean, stdev

from controllers.planning.reading import Reading
from controllers.roles import HUMAN
from game.lab.estimates import Estimate, mean
from game.lab.report import charts
from game.lab.report.comparing import comparisons
from game.lab.report.digest import SLOW, Digest, Digests
from game.lab.report.markup import document, element, folded, image, table
from game.lab.report.pools import MEASURES, Pool, by_participant, grouped, participant_means, values
from game.records.table_one import ENERGY_CAVEAT, PAPER
from game.records.wording import cautions, contact_words, reading_of
from game.version import __version__

_MOST_CHARTED = 6  # pools
_LEGEND = "A dot is a round, and a cross one that is flagged. The box spans the quartiles, and the bar is the median."


def _number(value: float, measure: str) -> str:
    return f"{value:.{3 if measure.endswith('[m]') else 2}f}"  # A car wanders by centimetres.


def _estimate(estimate: Estimate, measure: str, unit: str) -> tuple[str, str]:
    value, *ends = (_number(each, measure) for each in estimate if each is not None)
    return value, " to ".join(ends) or f"needs two {unit}s"


def page(digests: Digests, pools: list[Pool]) -> str:
    parts = [element("h1", "safemerge report"), *_accounts(digests, pools)]
    for pool in pools:
        parts += [element("h2", pool.title), *(element("p", remark) for remark in pool.remarks())]
        for section in (_table_one, _comparisons, _ratings, _drivers, _readings, _figures, _participants):
            parts += section(pool)
    parts.append(element("p", f"Made by safemerge {__version__}."))
    return document("safemerge report", parts)


def _accounts(digests: Digests, pools: list[Pool]) -> Iterator[str]:
    outcomes: set[str] = {each.result.outcome for each in digests.rounds}
    without_human = sorted(outcomes & {"merged", "finished"})
    kinds = ("ahead", "behind", *without_human, "aborted", "collision")
    kinds += ("interrupted", "practice", "taken-over", "duplicate")
    kinds += tuple(sorted({each.status for each in digests.rounds} & {"game", "paused", "slowed"}))
    rows = []
    for scripted, rounds in sorted(grouped(digests.rounds, lambda each: each.scripted).items()):
        count: Counter[str] = Counter(
            each.result.outcome if each.status == "scored" else each.status for each in rounds
        )
        names = {name for each in rounds for name in each.pair.values() or [each.participant] if name}
        people = "–" if scripted else len(names)
        rows.append(["scripts" if scripted else "people", people, len(rounds), *(count[kind] for kind in kinds)])
    total = len(digests.rounds) + len(digests.unreadable)
    yield element("p", f"Logs found: {total}. Unreadable: {len(digests.unreadable)}.")
    yield table(("driven by", "participants", "logs", *kinds), rows)
    yield element("p", "Games, and interrupted, practice, taken-over and duplicate rounds, have no part below.")
    yield from (element("p", line) for line in _pauses_and_pace(digests))
    if len(pools) > 1:
        yield element(
            "p", f"The rest differ in settings, scenario or who drove, so they are shown in {len(pools)} parts."
        )
    yield from (element("p", problem) for problem in digests.problems)
    listed = [(path, "unreadable", why) for path, why in digests.unreadable]
    listed += [(each.path, *words) for each in digests.rounds if (words := _irregular(each))]
    if listed:
        summary = f"Left out, paused, slowed, not merged, or with a negative barrier or an infeasible QP: {len(listed)}"
        yield folded(summary, table(("log", "what", "details"), listed), opened=len(listed) <= 6)


def _pauses_and_pace(digests: Digests) -> Iterator[str]:
    most, least = digests.limits
    rules = [f"more than {most} pauses" if most else "a pause"] * (most is not None)
    if rules := rules + [f"a second slower than {least:g} of real time"] * bool(least):
        yield f"Nor have rounds with {', or '.join(rules)}."
    scored = [each for each in digests.rounds if each.status == "scored"]
    if flagged := sum(each.flagged for each in scored):
        yield (
            f"Kept, but flagged for a pause or for a second slower than {SLOW:g} of real time: {flagged}. "
            f"To leave them out, add --max-pauses 0 --min-pace {SLOW:g}."
        )
    if unknown := sum(each.pauses is None for each in scored):
        yield f"Kept, though their logs do not tell of pauses or pace: {unknown}."


def _irregular(digest: Digest) -> tuple[str, str] | None:
    result = digest.result
    details = [contact_words(result.contact)] if result.contact else []
    details += [result.error] if result.error else []
    details += [f"Paused at {t:.1f} s, for {seconds:.1f} s." for t, seconds in result.pauses or () if digest.pauses]
    if digest.slowed or digest.status == "slowed":
        details.append(f"It slowed to {digest.slowest_pace:g} of real time.")
    if result.detail_shed:
        details.append(f"It was drawn with less detail, down to step {result.detail_shed}.")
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
    cells = pool.cells()
    for role in dict.fromkeys(role for role, *_ in cells):
        rows += [[*cell, *_row(pool, members)] for cell, members in cells.items() if cell[0] == role]
        if role in PAPER and pool.has_human:
            paper.append(len(rows))
            rows.append([role, "the paper", *[""] * pool.by_view, 10, *PAPER[role].cells(), "", ""])
    yield element("h3", "Table I")
    yield table((*pool.factors, *_row_headings(pool)), rows, paper)
    yield element(
        "p",
        "Merge time and energy are the mean ± standard deviation over the rounds that merged with no contact. The "
        f"margin is the lowest in any round, up to the merge. The last two columns count rounds. {ENERGY_CAVEAT}",
    )


def _comparisons(pool: Pool) -> Iterator[str]:
    unit = pool.unit
    for place, factor in enumerate(pool.factors[1:], 1):
        if len({cell[place] for cell in pool.cells()}) < 2:
            continue
        yield element("h3", f"{factor.capitalize()}s compared")
        rows = [
            (f"{first} − {second}", role, measure, count, *_estimate(difference, measure, unit))
            for first, second, role, measure, count, difference in comparisons(pool, factor)
        ]
        if not rows:
            yield element("p", f"No {unit} of a study met two of these {factor}s, so there is no interval to give.")
            continue
        headings = "difference", "role", "measure", f"{unit}s", "mean", "95% interval"
        yield table(headings, [row for row in rows if row[1] == "all"])
        if by_role := [row for row in rows if row[1] != "all"]:
            yield folded("The same for each role", table(headings, by_role), opened=False)
        yield element(
            "p",
            f"Each {unit} gives one difference between their own means; the interval is Student's t over {unit}s, "
            "uncorrected for the number of rows. Merge time and energy cover merges only: read them with the share "
            "merged.",
        )


def _ratings(pool: Pool) -> Iterator[str]:
    rows = [
        (question, *cell, len(means), *_estimate(mean(means), question, pool.unit))
        for question, measure in pool.questions().items()
        for cell, rounds in pool.cells().items()
        if (means := participant_means(rounds, measure))
    ]
    if rows:
        yield element("h3", "Ratings")
        yield table(("question", *pool.factors, f"{pool.unit}s", "mean of their means", "95% interval"), rows)


def _drivers(pool: Pool) -> Iterator[str]:
    cells, in_a_study = pool.cells(), all(each.participant for each in pool.rounds)
    unit, observed = (pool.unit, participant_means) if in_a_study else ("round", values)
    for car in pool.seats:
        measures = pool.driving(car)
        rows = [
            [*cell, *(_spread(observed(own, each), name) for name, each in measures.items())]
            for cell, own in cells.items()
        ]
        yield element("h3", f"The driver of {car}")
        yield table((*pool.factors, *measures), rows)
        yield element("p", f"Mean ± standard deviation over {unit}s, with how many had the measure in brackets.")
        if pool.number <= _MOST_CHARTED:
            yield image(charts.distributions(cells, measures), f"The measures of {car}'s driver in every round")
            yield element("p", _LEGEND)


def _spread(found: list[float], measure: str) -> str:
    deviation = f" ± {_number(stdev(found), measure)}" if len(found) > 1 else ""
    return f"{_number(fmean(found), measure)}{deviation} ({len(found)})" if found else "–"


def _readings(pool: Pool) -> Iterator[str]:
    if HUMAN not in pool.seats:
        return
    kinds = (*Reading._fields, "no type")
    counts: dict[str, Counter[str]] = {}
    for (role, *_), rounds in pool.cells().items():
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
    groups = pool.cells()
    yield element("h3", "Distributions")
    yield image(charts.distributions(groups, MEASURES), "Merge time, energy and lowest margin of every round")
    yield element("p", _LEGEND)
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
        for cell, rounds in pool.cells(own).items()
    ]
    if rows:
        who = "pilot" if pool.rounds[0].scripted else pool.unit
        yield element("h3", f"Each {who}")
        listing = table(
            (who, *pool.factors, *_row_headings(pool), *(each.partition(":")[0] for each in questions)), rows
        )
        yield folded(f"Rows: {len(rows)}", listing, opened=len(rows) <= 40)
