"""The report's table: one row a log, whatever became of it."""

from controllers.paper.ellipses import BARRIER_NAMES
from controllers.planning.reading import Reading
from game.lab.report.digest import Digest, Digests
from game.lab.report.pools import Pool
from game.lab.spreadsheet import as_csv, as_workbook

COLUMNS = (
    *("log", "status", "pool", "scripted", "study", "participant", "step", "block", "repeat", "created"),
    *("role", "controller", "scenario", "driver", "device", "seed", "outcome", "t_f", "energy"),
    *(f"min_b_{pair}" for pair in BARRIER_NAMES),
    *(f"min_b_manoeuvre_{pair}" for pair in BARRIER_NAMES),
    *("qp_solves", "qp_infeasible", "event_limit_ticks", "violation_while_feasible"),
    *("peak_lateral_accel", "duration", "contact_blame", "outside_guarantee"),
    *(f"read_{kind}" for kind in Reading._fields),
    "problem",
)
# These follow the ratings, so that a script which counts the columns of safemerge 0.1 finds them where they were.
_LATER_COLUMNS = ("revision", "referee", "min_b_traffic", "guard_time", "min_ttc", "peak_jerk", "imposed_braking")
_OF_AN_ANSWER = ("answered", "answer_seconds", "answer_changes")


def tidy_csv(digests: Digests, pools: list[Pool]) -> str:
    return as_csv(*_table(digests, pools))


def tidy_workbook(digests: Digests, pools: list[Pool]) -> bytes:
    return as_workbook("rounds", *_table(digests, pools))


def _table(digests: Digests, pools: list[Pool]) -> tuple[list[str], list[list[object]]]:
    """Return the columns' names, and the rows."""
    pool_of = {each.path: pool.number for pool in pools for each in pool.rounds}
    rows = [_row(each) | {"pool": pool_of.get(each.path)} for each in digests.rounds]
    rows += [{"log": str(path), "status": "unreadable", "problem": why} for path, why in digests.unreadable]
    questions = sorted({rating.question for each in digests.rounds for rating in each.ratings})
    columns = [*COLUMNS, *(f"rating_{name}" for name in questions), *_LATER_COLUMNS]
    columns += [f"{what}_{name}" for name in questions for what in _OF_AN_ANSWER]
    columns.append("guard_revision")
    return columns, [[row.get(name) for name in columns] for row in rows]


def _row(digest: Digest) -> dict[str, object]:
    header, result, place = digest.header, digest.result, digest.header.study
    row: dict[str, object] = {
        "log": str(digest.path),
        "status": digest.status,
        "scenario": digest.settings.scenario.name,
        "participant": digest.participant,
        "device": "+".join(result.devices) or header.device,
        "contact_blame": result.contact.blame if result.contact else None,
        "problem": result.error,
    }
    row |= {name: getattr(header, name) for name in ("scripted", "created", "role", "controller", "driver", "seed")}
    row |= {"revision": header.revision, "referee": header.referee, "guard_revision": header.guard}
    row |= {name: getattr(result, name) for name in (*COLUMNS, *_LATER_COLUMNS) if name in result.__struct_fields__}
    if place:
        row |= {"study": place.name, "step": place.step, "block": place.block, "repeat": place.repeat}
    for prefix, numbers in (("min_b", result.min_b), ("min_b_manoeuvre", result.min_b_manoeuvre)):
        row |= {f"{prefix}_{pair}": value for pair, value in numbers.items()}
    row |= {f"read_{kind}": (result.reading or {}).get(kind) for kind in Reading._fields}
    for rating in digest.ratings:
        row[f"rating_{rating.question}"] = rating.value
        about = rating.answered, rating.seconds, len(rating.replaced)
        row |= {f"{what}_{rating.question}": value for what, value in zip(_OF_AN_ANSWER, about, strict=True)}
    return row
