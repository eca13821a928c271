"""How the picture speaks of H: as "you" to the person who drives it, and by its letter otherwise."""

from typing import NamedTuple


class Voice(NamedTuple):
    name: str
    is_: str
    whose: str

    def say(self, words: str) -> str:
        """Fill in {H}, {H_is} and {Hs} in words of our own."""
        return words.format(H=self.name, H_is=f"{self.name} {self.is_}", Hs=self.whose)


PLAYER, ONLOOKER = Voice("you", "are", "Your"), Voice("H", "is", "H's")
