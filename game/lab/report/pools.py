"""Sorts rounds into pools that may be averaged together, and each pool into its conditions."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, replace
from functools import partial
from statistics import fmean
from typing import TypeVar

from controllers.roles import HUMAN, MERGER
from game.lab.report.digest import Digest
from game.lab.report.driving import LABELS
from game.lab.study.files import Rating
from game.records.revisions import is_recorded_drive
from game.records.rounds import ROLES
from game.records.table_one import HEADINGS, merged, row_of
from game.settings.loading import SCENARIOS, bundled_names, default_settings, load_settings
from game.settings.model import Settings
from game.settings.schema import as_tree, differences

Key = TypeVar("Key", bound=Hashable)
Measure = Callable[[Digest], float | None]
Cells = dict[tuple[str, ...], list[Digest]]  # by role, controller and perhaps view

MEASURES: dict[str, Measure] = {
    "t_f [s]": lambda each: each.result.t_f if merged(each.result) else None,
    "energy": lambda each: each.result.energy if merged(each.result) else None,
    "lowest b_CH": lambda each: each.result.min_b_manoeuvre["CH"],
}


def grouped(rounds: Iterable[Digest], key: Callable[[Digest], Key]) -> dict[Key, list[Digest]]:
    groups: dict[Key, list[Digest]] = {}
    for each in rounds:
        groups.setdefault(key(each), []).append(each)
    return groups


def values(rounds: Iterable[Digest], measure: Measure) -> list[float]:
    return [value for value in map(measure, rounds) if value is not None]


@dataclass(frozen=True, slots=True)
class Pool:
    """Scored rounds with the same settings and scenario, driven all by people or all by scripts, in the same seats."""

    number: int
    rounds: list[Digest]
    by_view: bool  # whether its studies' rounds differ in their view

    @property
    def factors(self) -> tuple[str, ...]:
        return ("role", "controller", "view")[: 2 + self.by_view]

    def cells(self, rounds: Iterable[Digest] | None = None) -> Cells:
        """Sort its rounds, or some of them, by condition, with the roles in the paper's order."""
        count = len(self.factors)
        groups = grouped(
            rounds or self.rounds, lambda each: (each.header.role, each.controller, each.view or "–")[:count]
        )
        return dict(sorted(groups.items(), key=lambda item: ((*ROLES, item[0][0]).index(item[0][0]), item[0])))

    @property
    def seats(self) -> list[str]:
        """Those of the drivers whose own measures it gives."""
        return [car for car in self.rounds[0].seats if car in self.rounds[0].driving]

    @property
    def unit(self) -> str:
        """What gives one observation."""
        return "pair" if len(self.rounds[0].seats) > 1 else "participant"

    @property
    def title(self) -> str:
        first = self.rounds[0]
        who = "Scripted drivers" if first.scripted else "People"
        who += "" if first.seats == (HUMAN,) else f" in {' and '.join(first.seats)}"
        changed = ", changed settings" if self.changes() else ""
        return f"{self.number}. {who}, scenario {first.settings.scenario.name}{changed}"

    @property
    def has_human(self) -> bool:
        return self.rounds[0].settings.scenario.human != "absent"

    def headings(self) -> tuple[str, ...]:
        """Return those of Table I. With no H to be ahead of or behind, one column counts the merges."""
        return HEADINGS if self.has_human else ("merged", *HEADINGS[2:])

    def figures(self, rounds: list[Digest]) -> list[str]:
        """Return the text under each heading, for some of its rounds."""
        figures = row_of(each.result for each in rounds).cells()
        return figures if self.has_human else [str(sum(merged(each.result) for each in rounds)), *figures[2:]]

    def changes(self) -> list[str]:
        """Return how its settings differ from the defaults, and from the bundled scenario of that name, if any."""
        settings = self.rounds[0].settings
        name = settings.scenario.name
        known = name in bundled_names(SCENARIOS) and not is_recorded_drive(self.rounds[0].header)
        usual = load_settings(scenario=name) if known else replace(default_settings(), scenario=settings.scenario)
        return differences(as_tree(usual), as_tree(settings))

    def remarks(self) -> list[str]:
        """Return all that sets it apart, and all that it mixes."""
        remarks = [f"Against the default settings: {'; '.join(changes)}."] if (changes := self.changes()) else []
        if any(each.result.outside_guarantee for each in self.rounds):
            remarks.append("H was measured with noise or delay, which is outside the guarantee.")
        if is_recorded_drive(self.rounds[0].header):
            remarks.append("These are recorded drives, so H's speed at the start differs from one to the next.")
        if len(versions := {each.header.versions.get("safemerge", "?") for each in self.rounds}) > 1:
            remarks.append(f"This pools logs from safemerge {', '.join(sorted(versions))}.")
        if revised := sorted(
            {each.header.controller for each in self.rounds if each.controller != each.header.controller}
        ):
            remarks.append(f"The logs span revisions of {', '.join(revised)}; each counts as a controller of its own.")
        if drivers := sorted({each.header.driver for each in self.rounds if each.header.driver is not None}):
            more = f" and {len(drivers) - 8} more" if len(drivers) > 8 else ""
            whom = "these rounds. The drivers" if self.rounds[0].scripted else "H. Its drivers"
            remarks.append(f"No person drove {whom} were {', '.join(drivers[:8])}{more}.")
        if self.rounds[0].scripted and MERGER in self.seats:
            remarks.append("IDM stood in for the person in C.")
        if not self.by_view and len(views := {each.view for each in self.rounds if each.view}) > 1:
            remarks.append(f"This pools the views {', '.join(sorted(views))}.")
        if flagged := sum(each.flagged for each in self.rounds):
            remarks.append(f"Of its {len(self.rounds)} rounds, those paused or slowed: {flagged}.")
        return remarks

    def questions(self) -> dict[str, Measure]:
        """Return a measure for each question. One asked in other words, or on another scale, is another."""
        asked = dict.fromkeys(_question(rating) for each in self.rounds for rating in each.ratings)
        return {question: partial(_rating, question) for question in asked}

    def driving(self, car: str) -> dict[str, Measure]:
        return {label: partial(_driving, car, place) for place, label in enumerate(LABELS)}


def _question(rating: Rating) -> str:
    seat = f", in {rating.seat}" if rating.seat else ""
    return f"{rating.question}{seat}: {rating.text} ({rating.low} to {rating.high}, after a {rating.after})"


def _rating(question: str, digest: Digest) -> float | None:
    return next((each.value for each in digest.ratings if _question(each) == question), None)


def _driving(car: str, place: int, digest: Digest) -> float | None:
    return digest.driving[car][place]


def _likeness(digest: Digest) -> tuple[bool, tuple[str, ...], bool, Settings]:
    """Each recorded drive has a start of its own, so for those only the scenario's name counts."""
    settings, recorded = digest.settings, is_recorded_drive(digest.header)
    if recorded:
        settings = replace(settings, scenario=replace(default_settings().scenario, name=settings.scenario.name))
    return digest.scripted, digest.seats, recorded, settings


def pools_of(rounds: Iterable[Digest]) -> list[Pool]:
    groups = grouped((each for each in rounds if each.status == "scored"), _likeness)
    ordered = sorted(groups.values(), key=lambda members: (members[0].scripted, -len(members)))
    return [
        Pool(number, members, by_view=len({each.view for each in members if each.participant}) > 1)
        for number, members in enumerate(ordered, 1)
    ]


def by_participant(rounds: Iterable[Digest]) -> dict[str, list[Digest]]:
    return dict(sorted(grouped((each for each in rounds if each.participant), lambda each: each.participant).items()))


def participant_means(rounds: Iterable[Digest], measure: Measure) -> list[float]:
    return [fmean(found) for own in by_participant(rounds).values() if (found := values(own, measure))]
