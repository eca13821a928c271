"""The errors that reach a user as one line."""

import re

# Controls, line breaks, what cannot be encoded, and the marks that would turn the rest of a line round.
_NOT_TEXT = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


class InputError(ValueError):
    """A bad argument or input file. The message names the cause; the command exits with status 2."""

    def __init__(self, message: str) -> None:
        super().__init__(one_line(message))


class PluginError(RuntimeError):
    """A user's controller or driver failed. The message names it; the command exits with status 1."""

    def __init__(self, message: str) -> None:
        super().__init__(one_line(message))


def one_line(text: str) -> str:
    """Return text with line breaks and control characters made into spaces. Joiners and the like are spelling."""
    return _NOT_TEXT.sub(" ", text).strip()


def shown(value: object) -> str:
    """Quote a user's value in a message, cut short if it is long."""
    text = str(value)
    return repr(text if len(text) <= 40 else text[:37] + "...")


def suggestion(word: str, choices: list[str]) -> str:
    """Return the end of a message about an unknown word: the nearest choice, or all of them."""
    from difflib import get_close_matches

    near = get_close_matches(word[:100], choices, n=1) or get_close_matches(word[:100].lower(), choices, n=1)
    return f"did you mean '{near[0]}'?" if near else f"expected one of {', '.join(choices)}"


def reason(error: OSError) -> str:
    """Return the system's words for a failure, without its number or path."""
    return (error.strerror or str(error)).lower()


def described(error: Exception) -> str:
    """Return one line for any failure. Ours explain themselves; any other is named too."""
    ours = isinstance(error, InputError | PluginError)
    return str(error) if ours else one_line(f"{type(error).__name__}: {error}")
