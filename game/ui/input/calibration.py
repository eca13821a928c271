"""Finds a device's profile by asking for one movement at a time. It sees only numbers."""

from game.ui.input.profiles import Binding, Levels, Profile, Source

PROMPTS = {
    "left": "Turn or push fully left, then let go",
    "right": "Turn or push fully right, then let go",
    "gas": "Press the accelerator all the way, then let go",
    "brake": "Press the brake all the way, then let go",
}

_MOVED, _BACK, _STILL = 0.3, 0.15, 0.03  # of an axis that spans −1 to 1
_SETTLING = 0.5  # [s]


class Calibration:
    """Each answer is a movement out and back. Its rest is where it ends, not where it began.

    That is because a pedal reads 0 until it first moves, and only then jumps to its real rest at −1 or +1.
    """

    def __init__(self, name: str) -> None:
        self._name = name
        self._bindings: dict[str, Binding] = {}
        self._ranges: dict[Source, tuple[float, float]] = {}
        self._start: Levels = {}
        self._first: Levels = {}  # each one's first reading that was not its start
        self._last: Levels = {}
        self._still_since = 0.0
        self.complaint = ""

    @property
    def action(self) -> str | None:
        """What is being asked for, or None at the end."""
        return next((action for action in PROMPTS if action not in self._bindings), None)

    @property
    def step(self) -> int:
        return len(self._bindings) + 1

    def profile(self) -> Profile:
        left, right, gas, brake = (self._bindings[action] for action in PROMPTS)
        return Profile(name=self._name, left=left, right=right, gas=gas, brake=brake)

    def observe(self, levels: Levels, now: float) -> None:
        if not (action := self.action):
            return
        self._start = self._start or dict(levels)
        for source, level in levels.items():
            low, high = self._ranges.get(source, (level, level))
            self._ranges[source] = min(low, level), max(high, level)
            if abs(level - self._start[source]) > _STILL:
                self._first.setdefault(source, level)
            if abs(level - self._last.get(source, level + 1.0)) > _STILL:
                self._last[source], self._still_since = level, now
        if now - self._still_since >= _SETTLING and (binding := self._answer(levels, action)):
            self._accept(action, binding)
            self._start, self._first = dict(levels), {}
            self._ranges = {source: (level, level) for source, level in levels.items()}

    def _answer(self, levels: Levels, action: str) -> Binding | None:
        """Return the axis that went farthest and has come back, or else such a button."""
        best, farthest = None, _MOVED
        for source, rest in levels.items():
            low, high = self._ranges[source]
            full = low if rest - low > high - rest else high
            travel = abs(full - rest) if source[0] == "axis" else 1.01 * _MOVED * abs(full - rest)
            if travel > farthest and self._is_back(source, rest, full, action):
                best, farthest = Binding(*source, round(rest, 3), round(full, 3)), travel
        return best

    def _is_back(self, source: Source, level: float, full: float, action: str) -> bool:
        start = self._start[source]
        if abs(level - start) < _BACK:
            return True
        if action in ("left", "right"):
            return abs(level) < _BACK  # It was already turned when the question came.
        # A pedal that woke up: it is back at the end where its first real reading was, after going past halfway.
        woke = abs(start) < _STILL and self._first.get(source, 0.0) * level > 0.0
        return woke and abs(level) > 0.8 and full * level < -0.2

    def _accept(self, action: str, binding: Binding) -> None:
        for other, taken in self._bindings.items():
            same_way = (taken.full > taken.rest) == (binding.full > binding.rest)
            if (taken.kind, taken.number) == (binding.kind, binding.number) and same_way:
                self.complaint = f"That is already '{other}'. Try again."
                return
        self._bindings[action], self.complaint = binding, ""
