"""The report's table: one row a log, whatever became of it, and for a pair's one for each person."""

from controllers.paper.ellipses import BARRIER_NAMES
from controllers.planning.reading import Reading
from controllers.roles import HUMAN, MERGER
from game.lab.report.digest import Digest, Digests
from game.lab.report.driving import Driving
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
# Scripts may count columns, so a new one only ever goes at the end. These follow the ratings.
_LATER_COLUMNS = ("revision", "referee", "min_b_traffic", "guard_time", "min_ttc", "peak_jerk", "imposed_braking")
_OF_AN_ANSWER = ("answered", "answer_seconds", "answer_changes")
_OF_A_DRIVER = (*(f"driver_{name}" for name in Driving._fields), "view", "pauses", "slowest_pace", "detail_shed")
_PREFIXES = {HUMAN: "", MERGER: "merger_"}


def tidy_csv(digests: Digests, pools: list[Pool]) -> str:
    return as_csv(*_table(digests, pools))


def tidy_workbook(digests: Digests, pools: list[Pool]) -> bytes:
    return as_workbook("rounds", *_table(digests, pools))


def _table(digests: Digests, pools: list[Pool]) -> tuple[list[str], list[list[object]]]:
    """Return the columns' names, and the rows."""
    pool_of = {each.path: pool.number for pool in pools for each in pool.rounds}
    rows = [
        _row(each) | _person(each, seat) | {"pool": pool_of.get(each.path)}
        for each in digests.rounds
        for seat in each.pair or each.seats[:1]
    ]
    rows += [{"log": str(path), "status": "unreadable", "problem": why} for path, why in digests.unreadable]
    questions = sorted({rating.question for each in digests.rounds for rating in each.ratings})
    columns = [*COLUMNS, *(f"rating_{name}" for name in questions), *_LATER_COLUMNS]
    columns += [f"{what}_{name}" for name in questions for what in _OF_AN_ANSWER]
    columns += ["guard_revision", *_OF_A_DRIVER]
    if any(MERGER in each.driving for each in digests.rounds):
        columns += [*(f"merger_{name}" for name in (*_OF_A_DRIVER, "device")), "seat", "pair"]
    return columns, [[row.get(name) for name in columns] for row in rows]


def _row(digest: Digest) -> dict[str, object]:
    header, result, place = digest.header, digest.result, digest.header.study
    row: dict[str, object] = {
        "log": str(digest.path),
        "status": digest.status,
        "scenario": digest.settings.scenario.name,
        "scripted": digest.scripted,
        "device": header.device,
        "merger_device": header.merger_device,
        "contact_blame": result.contact.blame if result.contact else None,
        "problem": result.error,
    }
    row |= {name: getattr(header, name) for name in ("created", "role", "controller", "driver", "seed")}
    row |= {"revision": header.revision, "referee": header.referee, "guard_revision": header.guard}
    row |= {name: getattr(result, name) for name in (*COLUMNS, *_LATER_COLUMNS) if name in result.__struct_fields__}
    if result.devices and len(header.people) == 1:  # Of two people, a log does not tell who used which.
        row[f"{_PREFIXES[header.people[0]]}device"] = "+".join(result.devices)
    if place:
        row |= {"study": place.name, "step": place.step, "block": place.block, "repeat": place.repeat}
    for prefix, numbers in (("min_b", result.min_b), ("min_b_manoeuvre", result.min_b_manoeuvre)):
        row |= {f"{prefix}_{pair}": value for pair, value in numbers.items()}
    row |= {f"read_{kind}": (result.reading or {}).get(kind) for kind in Reading._fields}
    seen = digest.view, digest.pauses, digest.slowest_pace, result.detail_shed
    row |= zip(_OF_A_DRIVER[-len(seen) :], seen, strict=True)
    for car, driving in digest.driving.items():
        row |= {_PREFIXES[car] + name: value for name, value in zip(_OF_A_DRIVER, (*driving, *seen), strict=True)}
    return row


def _person(digest: Digest, seat: str) -> dict[str, object]:
    """Return who had a seat, and their answers."""
    row: dict[str, object] = {"participant": digest.pair.get(seat, digest.participant)}
    row |= {
        "seat": "+".join(digest.seats) if not digest.pair else seat,
        "pair": digest.participant if digest.pair else None,
    }
    for rating in (each for each in digest.ratings if each.seat in (None, seat)):
        row[f"rating_{rating.question}"] = rating.value
        about = rating.answered, rating.seconds, len(rating.replaced)
        row |= {f"{what}_{rating.question}": value for what, value in zip(_OF_AN_ANSWER, about, strict=True)}
    return row
