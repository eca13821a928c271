"""Who drives what, in which order, on which seeds."""

from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

from game.lab.study.choices import StudyChoices
from game.lab.study.protocol import Protocol
from game.settings.model import Settings
from game.sim.catalog import NamedController
from game.ui.views.viewpoint import ViewName

_SEEDS_EACH = 10_000  # More than a participant can have rounds.


class Condition(NamedTuple):
    role: str
    controller: str
    scenario: str
    view: ViewName
    in_c: int  # of a pair, the one who drives C: 0 for the first named, and 1 for the other


class Step(NamedTuple):
    number: int  # from 1
    block: int  # from 1; 0 for practice
    repeat: int  # from 1
    condition: Condition
    seed: int


def balanced_order(count: int, enrolment: int) -> list[int]:
    """Return a row of Williams's Latin square, for the participant who enrolled as this number, from 1.

    Each condition comes in each place, and straight after each other one, equally often: over `count`
    participants if that is even, and over twice as many, half of them in reverse, if it is odd.
    """
    row = (enrolment - 1) % (count * (1 + count % 2))
    order = [(row + ((place + 1) // 2 if place % 2 else -(place // 2))) % count for place in range(count)]
    return order[::-1] if row >= count else order


@dataclass(frozen=True, slots=True)
class Design:
    """A protocol as it is in force, with all that it names looked up."""

    protocol: Protocol
    controllers: dict[str, NamedController]  # by label
    settings: dict[str, Settings]  # by the scenario's name
    choices: StudyChoices  # that led to it

    def blocks(self, enrolment: int) -> list[Condition]:
        protocol = self.protocol
        seats = (0, 1) if protocol.as_ == "both" else (0,)
        names = product(protocol.conditions.roles, self.controllers, self.settings, protocol.views, seats)
        conditions = [Condition(*each) for each in names]
        return [conditions[index] for index in balanced_order(len(conditions), enrolment)]

    def steps(self, enrolment: int) -> list[Step]:
        """Practice is in the first block's condition, but goes through the views and seats in turn.

        A seed does not depend on the controller, the view or the seats.
        """
        protocol, blocks = self.protocol, self.blocks(enrolment)
        first = protocol.seed + _SEEDS_EACH * enrolment
        pairs: list[tuple[str, str]] = list(product(protocol.conditions.roles, self.settings))
        practised = [each for each in blocks if each[:3] == blocks[0][:3]]
        rounds = [(0, each + 1, practised[each % len(practised)], first + each) for each in range(protocol.practice)]
        for block, condition in enumerate(blocks, 1):
            base = first + protocol.practice + protocol.repeats * pairs.index((condition.role, condition.scenario))
            rounds += [(block, repeat + 1, condition, base + repeat) for repeat in range(protocol.repeats)]
        return [Step(number, *each) for number, each in enumerate(rounds, 1)]
