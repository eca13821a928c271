"""How finely the road is drawn, and the choice of that by how long drawing takes. No level hides a car or a mark."""

from statistics import median
from typing import NamedTuple

_BUDGET, _WHEN_SLOWED = 0.011, 0.006  # [s] for a frame's drawing, and that while the game cannot keep up
_ROOM = 0.6  # of the budget, below which the next finer level would fit
_FRAMES, _PATIENCE = 15, 12  # frames to a verdict, and verdicts in a row before detail comes back
_RESPITE = 7  # verdicts for which one hiccup still counts as running slow


class Detail(NamedTuple):
    mirror_rate: int = 60  # [frames/s]
    smooth: bool = True  # the edges of cars
    scenery: bool = True  # fields, lamps, and the asphalt's texture
    thinning: int = 1  # One tree in so many is drawn.
    coarseness: int = 1  # the picture's pixels to one that is drawn, each way


LEVELS = (
    Detail(),
    Detail(30),
    Detail(20, smooth=False),
    Detail(20, smooth=False, scenery=False, thinning=2),
    Detail(20, smooth=False, scenery=False, thinning=4, coarseness=2),
)
# In a large window it is the pixels that cost, and there are some to spare.
LEVELS_WHEN_LARGE = (
    *LEVELS[:2],
    *(each._replace(coarseness=2) for each in LEVELS[1:3]),
    LEVELS[-1]._replace(coarseness=3),
)
_LARGE = 2_500_000  # [pixels]


class Governor:
    """Sheds detail quickly, and takes it back slowly, so that the picture does not flicker between two levels."""

    def __init__(self) -> None:
        self.level = 0
        self._costs: list[float] = []
        self._easy, self._patience, self._respite = 0, _PATIENCE, 0
        self._restored = False  # The last change was to more detail.

    def detail(self, size: tuple[int, int]) -> Detail:
        return (LEVELS_WHEN_LARGE if size[0] * size[1] > _LARGE else LEVELS)[self.level]

    def note(self, seconds: float, *, slowed: bool = False) -> None:
        """Take in how long a frame took to draw, and whether the game is running slow."""
        self._costs.append(seconds)
        if len(self._costs) < _FRAMES:
            return
        cost, self._costs = median(self._costs), []
        self._easy = self._easy + 1 if cost < _ROOM * _BUDGET and not slowed else 0
        self._respite -= 1
        if cost > (_WHEN_SLOWED if slowed and self._respite <= 0 else _BUDGET):
            self._patience *= 2 if self._restored else 1  # It was taken back too soon.
            self.level, self._respite, self._restored = min(self.level + 1, len(LEVELS) - 1), _RESPITE, False
        elif self.level and self._easy >= self._patience:
            self.level, self._easy, self._restored = self.level - 1, 0, True
