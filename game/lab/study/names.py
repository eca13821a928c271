"""Which words, in any script, can name a participant, a question or a folder."""

import unicodedata

# Persian and the Indic scripts spell with the two joiners, and Mongolian with its vowel separator.
_INVISIBLE = "\u200c\u200d\u180e"
# Catalan's and Japanese's middle dots, Tibetan's tsheg, and Hebrew's geresh, gershayim and maqaf
_WITHIN_WORDS = "-\u00b7\u30fb\u0f0b\u05f3\u05f4\u05be"


def in_a_word(character: str) -> bool:
    """A combining mark, such as a vowel sign, is a letter too."""
    return character.isalnum() or character in f"_{_WITHIN_WORDS}{_INVISIBLE}" or _is_mark(character)


def is_name(text: str) -> bool:
    return 0 < len(text) <= 40 and (text[0].isalnum() or text[0] == "_") and all(map(in_a_word, text))


def as_seen(name: str) -> str:
    """Return what is left of a name without its case, and without what may not show on a screen."""
    shown = (each for each in name if each not in _INVISIBLE and "VARIATION SELECTOR" not in unicodedata.name(each, ""))
    return "".join(shown).casefold()


def _is_mark(character: str) -> bool:
    return unicodedata.category(character).startswith("M")
