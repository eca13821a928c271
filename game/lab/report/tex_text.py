"""Any text as ASCII LaTeX that pdflatex sets with no package, and with its own fonts."""

import re
import unicodedata

from anyascii import anyascii

from game.errors import one_line

_ESCAPES = str.maketrans(
    {character: f"\\{character}" for character in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "[": "{[}", "]": "{]}", "*": "{*}"}
    | {"`": r"{`}"}  # After ! or ? it would turn them upside down.
)


def _pairs(words: str) -> dict[str, str]:
    """Read words that are each a character and then the name of its command."""
    return {word[0]: "\\" + word[1:] for word in words.split()}


_TEXT = _pairs(
    "ßss æae ÆAE œoe ŒOE øo ØO łl ŁL ıi ȷj ¡textexclamdown ¿textquestiondown –textendash —textemdash …dots "
    "‘textquoteleft ’textquoteright “textquotedblleft ”textquotedblright"
)
_MATH = _pairs(
    "αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi πpi ρrho σsigma "
    "ςvarsigma τtau υupsilon φvarphi χchi ψpsi ωomega ϵepsilon ϑvartheta ϕphi µmu "
    "ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega "
    "±pm ∓mp ×times ÷div ·cdot •bullet ≤leq ≥geq ≠neq ≈approx ≡equiv ∼sim ∝propto ∞infty ∂partial ∇nabla ∆Delta "
    "∫int ∑sum ∏prod √surd ∈in ∀forall ∃exists ∩cap ∪cup ⊂subset ∅emptyset ¬neg ⊥perp ‖| ℓell ★star "
    "←leftarrow →rightarrow ↑uparrow ↓downarrow ↔leftrightarrow ⇒Rightarrow ⇐Leftarrow ⇔Leftrightarrow "
    "§mathsection ¶mathparagraph †dagger ‡ddagger £mathsterling"
) | {"−": "-", "°": r"^\circ", "′": "'", "ο": "o"}
_MATH |= {greek: rf"\mathrm{{{latin}}}" for greek, latin in zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧ", "ABEZHIKMNOPTX", strict=True)}
_ABOVE = {  # a combining accent's command in text, and in mathematics
    "\u0300": ("`", "grave"),
    "\u0301": ("'", "acute"),
    "\u0302": ("^", "hat"),
    "\u0303": ("~", "tilde"),
    "\u0304": ("=", "bar"),
    "\u0306": ("u", "breve"),
    "\u0307": (".", "dot"),
    "\u0308": ('"', "ddot"),
    "\u030a": ("r", "mathring"),
    "\u030b": ("H", "ddot"),
    "\u030c": ("v", "check"),
}
_BELOW = {"\u0323": "d", "\u0326": "c", "\u0327": "c", "\u0328": "c", "\u0331": "b"}  # A cedilla stands in for hooks.
_STROKE = "\u0338"  # It negates, so it must not be dropped as an unknown accent is.
_SHIFTS = {"<super>": "^", "<sub>": "_"}


def escaped(text: str) -> str:
    """Keep accents, Greek and common symbols. Spell the rest in Latin letters: Жук as Zhuk, 北京 as BeiJing."""
    letters = re.findall(r".[\u0300-\u036f]*", unicodedata.normalize("NFC", one_line(text)))
    return "".join(map(_letter, letters))


def _letter(letter: str) -> str:
    """letter is one character, with any combining accents."""
    base, *marks = list(unicodedata.normalize("NFD", letter))
    above = [_ABOVE[mark] for mark in marks if mark in _ABOVE]
    if letter in _MATH:
        return f"${_MATH[letter]}$"
    if _STROKE in marks:
        return rf"$\not{_MATH[base]}$" if base in _MATH else _code(letter[0])
    if base in _MATH:
        return _in_math(_MATH[base], above)
    if not (base.isascii() or base in _TEXT):
        return _spelled(letter[0])
    if not (marks and base.isalpha()):
        return f"{{{_TEXT[base]}}}" if base in _TEXT else base.translate(_ESCAPES)
    plain = f"\\{base}" if above and base in "ij" else _TEXT.get(base, base)
    if len(above) > 1:  # Only mathematics can stack them.
        return _in_math(rf"\mbox{{{plain}}}", above)
    for command in [each for each, _ in above] + [_BELOW[mark] for mark in marks if mark in _BELOW]:
        plain = f"\\{command}{{{plain}}}"
    return f"{{{plain}}}"


def _in_math(symbol: str, above: list[tuple[str, str]]) -> str:
    for _, command in above:
        symbol = f"\\{command}{{{symbol}}}"
    return f"${symbol}$"


def _spelled(character: str) -> str:
    spelling = anyascii(character).translate(_ESCAPES)
    shift = _SHIFTS.get(unicodedata.decomposition(character).partition(" ")[0])
    if shift and spelling:
        return rf"${{}}{shift}{{\mbox{{\scriptsize {spelling}}}}}$"
    silent = unicodedata.category(character) in ("Mn", "Mc", "Me", "Lm", "Ll", "Lu", "Sk", "Cf")
    return spelling or ("" if silent else _code(character))


def _code(character: str) -> str:
    return f"(U+{ord(character):04X})"
