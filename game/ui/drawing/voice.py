"""How the picture speaks of C and H: as "you" to the person who drives one, and by their letters otherwise."""

from typing import NamedTuple

from controllers.roles import HUMAN, MERGER, Drivable


class Voice(NamedTuple):
    you: Drivable | None  # the car of whoever is spoken to
    person_in_c: bool = False  # Then there is no controller to speak of.

    @property
    def audience(self) -> tuple[Drivable, ...]:
        """The cars whose drivers are warned."""
        return (self.you,) if self.you else (MERGER, HUMAN) if self.person_in_c else (HUMAN,)

    def name(self, car: str) -> str:
        return "you" if car == self.you else car

    def say(self, words: str) -> str:
        """Fill in {H}, {H_is}, {H_has} and {Hs}, and the same for C, in words of our own."""
        forms: dict[str, str] = {}
        for car in (HUMAN, MERGER):
            yours, its = ("you", "you are", "you have", "your"), (car, f"{car} is", f"{car} has", f"{car}'s")
            forms |= dict(
                zip((car, f"{car}_is", f"{car}_has", f"{car}s"), yours if car == self.you else its, strict=True)
            )
        return words.format_map(forms)

    def begin(self, words: str) -> str:
        """As say, at the start of a sentence."""
        said = self.say(words)
        return said[:1].upper() + said[1:]


PLAYER, ONLOOKER = Voice(HUMAN), Voice(None)


def voice_for(people: tuple[Drivable, ...], *, person_in_c: bool) -> Voice:
    """Two people who share a picture are both spoken of by their cars' letters."""
    return Voice(people[0] if len(people) == 1 else None, person_in_c)
