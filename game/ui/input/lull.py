"""The moment after a drive, in which the hands are still driving and so must not answer the next screen."""

_AT_LEAST, _STILL_FOR, _AT_MOST = 0.5, 0.35, 1.5  # [s]
_DRIVING = ("up", "down", "left", "right")


class Lull:
    """It lasts a little longer while the steering is still being tapped, but never so long as to seem broken."""

    def __init__(self, now: float) -> None:
        self._until, self._limit = now + _AT_LEAST, now + _AT_MOST

    def swallows(self, press: str | None, now: float) -> bool:
        if now >= min(self._until, self._limit):
            return False
        if press in _DRIVING or (press or "").isdigit():  # Some drive with the number pad.
            self._until = max(self._until, now + _STILL_FOR)
        return True
