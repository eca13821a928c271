"""Finds profiles by asking for one movement at a time, on whichever device. It sees only numbers."""

from game.ui.input.profiles import Binding, Levels, Source

PROMPTS = {
    "left": "Turn or push fully left, then let go",
    "right": "Turn or push fully right, then let go",
    "gas": "Press the accelerator all the way, then let go",
    "brake": "Press the brake all the way, then let go",
}

_MOVED, _BACK, _STILL = 0.3, 0.15, 0.03  # of an axis that spans −1 to 1
_SETTLING = 0.5  # [s]

_Input = tuple[int, Source]  # a device, and one of its axes or buttons
_Answer = tuple[int, Binding]


class Calibration:
    """Each answer is a movement out and back. Its rest is where it ends, not where it began.

    That is because a pedal reads 0 until it first moves, and only then jumps to its real rest at −1 or +1.
    """

    def __init__(self) -> None:
        self.answers: dict[str, _Answer] = {}
        self._ranges: dict[_Input, tuple[float, float]] = {}
        self._start: dict[_Input, float] = {}
        self._first: dict[_Input, float] = {}  # each one's first reading that was not its start
        self._last: dict[_Input, float] = {}
        self._still_since: dict[int, float] = {}  # by device, so that a jittery one holds up no other
        self.complaint = ""

    @property
    def action(self) -> str | None:
        """What is being asked for, or None at the end."""
        return next((action for action in PROMPTS if action not in self.answers), None)

    @property
    def step(self) -> int:
        return len(self.answers) + 1

    def bindings(self) -> dict[int, dict[str, Binding]]:
        """Return, for each device that has answered, the actions that are on it."""
        found: dict[int, dict[str, Binding]] = {}
        for action, (device, binding) in self.answers.items():
            found.setdefault(device, {})[action] = binding
        return found

    def observe(self, devices: dict[int, Levels], now: float) -> None:
        if not (action := self.action):
            return
        levels = {(device, source): level for device, own in devices.items() for source, level in own.items()}
        self._start = levels | self._start  # A device may be plugged in halfway.
        for source, level in levels.items():
            low, high = self._ranges.get(source, (level, level))
            self._ranges[source] = min(low, level), max(high, level)
            if abs(level - self._start[source]) > _STILL:
                self._first.setdefault(source, level)
            if abs(level - self._last.get(source, level + 1.0)) > _STILL:
                self._last[source], self._still_since[source[0]] = level, now
        answer = self._answer(levels, action)
        if answer and now - self._still_since[answer[0]] >= _SETTLING:
            self._accept(action, *answer)
            self._start, self._first = dict(levels), {}
            self._ranges = {source: (level, level) for source, level in levels.items()}

    def _answer(self, levels: dict[_Input, float], action: str) -> _Answer | None:
        """Return the axis that went farthest and has come back, or else such a button."""
        best, farthest = None, _MOVED
        for source, rest in levels.items():
            device, (kind, number) = source
            low, high = self._ranges[source]
            full = low if rest - low > high - rest else high
            travel = abs(full - rest) if kind == "axis" else 1.01 * _MOVED * abs(full - rest)
            if travel > farthest and self._is_back(source, rest, full, action):
                best, farthest = (device, Binding(kind, number, round(rest, 3), round(full, 3))), travel
        return best

    def _is_back(self, source: _Input, level: float, full: float, action: str) -> bool:
        start = self._start[source]
        if abs(level - start) < _BACK:
            return True
        if action in ("left", "right"):
            return abs(level) < _BACK  # It was already turned when the question came.
        # A pedal that woke up: it is back at the end where its first real reading was, after going past halfway.
        woke = abs(start) < _STILL and self._first.get(source, 0.0) * level > 0.0
        return woke and abs(level) > 0.8 and full * level < -0.2

    def _accept(self, action: str, device: int, binding: Binding) -> None:
        for other, (owner, taken) in self.answers.items():
            same_way = (taken.full > taken.rest) == (binding.full > binding.rest)
            if (owner, taken.kind, taken.number) == (device, binding.kind, binding.number) and same_way:
                self.complaint = f"That is already '{other}'. Try again."
                return
        self.answers[action], self.complaint = (device, binding), ""
