"""Sorts rounds into pools that may be averaged together, and compares controllers within one."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, replace
from functools import partial
from itertools import combinations
from pathlib import PurePath
from statistics import fmean
from typing import NamedTuple, TypeVar

from game.drivers.plugins import is_plugin
from game.lab.estimates import Estimate, mean
from game.lab.report.digest import Digest
from game.lab.study.files import Rating
from game.records.format import SUFFIXES
from game.records.rounds import ROLES
from game.records.table_one import HEADINGS, merged, row_of
from game.settings.loading import SCENARIOS, bundled_names, default_settings, load_settings
from game.settings.model import Settings
from game.settings.schema import as_tree, differences

Key = TypeVar("Key", bound=Hashable)
Measure = Callable[[Digest], float | None]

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


def cells(rounds: Iterable[Digest]) -> dict[tuple[str, str], list[Digest]]:
    """Return the rounds of each role and controller, with the roles in the paper's order."""
    groups = grouped(rounds, lambda each: (each.header.role, each.controller))
    return dict(sorted(groups.items(), key=lambda item: ((*ROLES, item[0][0]).index(item[0][0]), item[0])))


def values(rounds: Iterable[Digest], measure: Measure) -> list[float]:
    return [value for value in map(measure, rounds) if value is not None]


@dataclass(frozen=True, slots=True)
class Pool:
    """Scored rounds with the same settings and scenario, driven either all by people or all by scripts."""

    number: int
    rounds: list[Digest]

    @property
    def title(self) -> str:
        first = self.rounds[0]
        who = "Scripted drivers" if first.header.scripted else "People"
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
        known = name in bundled_names(SCENARIOS) and not _recorded(self.rounds[0])
        usual = load_settings(scenario=name) if known else replace(default_settings(), scenario=settings.scenario)
        return differences(as_tree(usual), as_tree(settings))

    def remarks(self) -> list[str]:
        """Return all that sets it apart, and all that it mixes."""
        remarks = [f"Against the default settings: {'; '.join(changes)}."] if (changes := self.changes()) else []
        if any(each.result.outside_guarantee for each in self.rounds):
            remarks.append("H was measured with noise or delay, which is outside the guarantee.")
        if _recorded(self.rounds[0]):
            remarks.append("These are recorded drives, so H's speed at the start differs from one to the next.")
        if len(versions := {each.header.versions.get("safemerge", "?") for each in self.rounds}) > 1:
            remarks.append(f"This pools logs from safemerge {', '.join(sorted(versions))}.")
        if revised := sorted(
            {each.header.controller for each in self.rounds if each.controller != each.header.controller}
        ):
            remarks.append(f"The logs span revisions of {', '.join(revised)}; each counts as a controller of its own.")
        if drivers := sorted({each.header.driver for each in self.rounds if each.header.driver is not None}):
            more = f" and {len(drivers) - 8} more" if len(drivers) > 8 else ""
            remarks.append(f"No person drove these rounds. The drivers were {', '.join(drivers[:8])}{more}.")
        return remarks

    def questions(self) -> dict[str, Measure]:
        """Return a measure for each question. One asked in other words, or on another scale, is another."""
        asked = dict.fromkeys(_question(rating) for each in self.rounds for rating in each.ratings)
        return {question: partial(_rating, question) for question in asked}


def _question(rating: Rating) -> str:
    return f"{rating.question}: {rating.text} ({rating.low} to {rating.high}, after a {rating.after})"


def _rating(question: str, digest: Digest) -> float | None:
    return next((each.value for each in digest.ratings if _question(each) == question), None)


def _recorded(digest: Digest) -> bool:
    if digest.header.driver_kind:
        return digest.header.driver_kind == "recording"
    # safemerge 0.1 stored only a name, and took any file that was no plug-in and no log for a recorded drive.
    name = (digest.header.driver or "").lower()
    return bool(PurePath(name).suffix) and not is_plugin(name) and not name.endswith((*SUFFIXES, ".gz"))


def _likeness(digest: Digest) -> tuple[bool, bool, Settings]:
    """Each recorded drive has a start of its own, so for those only the scenario's name counts."""
    settings, recorded = digest.settings, _recorded(digest)
    if recorded:
        settings = replace(settings, scenario=replace(default_settings().scenario, name=settings.scenario.name))
    return digest.header.scripted, recorded, settings


def pools_of(rounds: Iterable[Digest]) -> list[Pool]:
    groups = grouped((each for each in rounds if each.status == "scored"), _likeness)
    ordered = sorted(groups.items(), key=lambda item: (item[0][0], -len(item[1])))
    return [Pool(number, members) for number, (_, members) in enumerate(ordered, 1)]


def by_participant(rounds: Iterable[Digest]) -> dict[str, list[Digest]]:
    return dict(sorted(grouped((each for each in rounds if each.participant), lambda each: each.participant).items()))


def participant_means(rounds: Iterable[Digest], measure: Measure) -> list[float]:
    return [fmean(found) for own in by_participant(rounds).values() if (found := values(own, measure))]


class Comparison(NamedTuple):
    first: str
    second: str
    role: str
    measure: str
    participants: int
    difference: Estimate  # the first less the second


def comparisons(pool: Pool) -> list[Comparison]:
    """Compare each pair of controllers within participants, so that one person is one observation.

    A participant's difference is the mean, over the roles in which they have a value for both controllers,
    of the difference between their two means.
    """
    measures = {**MEASURES, "share merged": lambda each: float(merged(each.result)), **pool.questions()}
    people = [cells(own) for own in by_participant(pool.rounds).values()]
    roles = list(dict.fromkeys(role for role, _ in cells(pool.rounds)))
    role_sets = {"all": roles} | {role: [role] for role in roles if len(roles) > 1}
    found = []
    for first, second in combinations(sorted({each.controller for each in pool.rounds}), 2):
        for label, chosen in role_sets.items():
            for name, measure in measures.items():
                gaps = [gap for own in people if (gap := _gap(own, chosen, first, second, measure)) is not None]
                if gaps:
                    found.append(Comparison(first, second, label, name, len(gaps), mean(gaps)))
    return found


def _gap(
    own: dict[tuple[str, str], list[Digest]], roles: list[str], first: str, second: str, measure: Measure
) -> float | None:
    pairs = ([values(own.get((role, controller), ()), measure) for controller in (first, second)] for role in roles)
    gaps = [fmean(one) - fmean(other) for one, other in pairs if one and other]
    return fmean(gaps) if gaps else None
