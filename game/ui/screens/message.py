"""Pages of text with one way on: instructions, a break, a farewell."""

from collections.abc import Callable
from math import ceil
from time import perf_counter

from game.ui import theme
from game.ui.app import App
from game.ui.canvas import WIDTH, Box, Canvas
from game.ui.screen import BACK, CONFIRM, Command, Screen
from game.ui.widgets import meter

PREVIOUS = ("backspace", "pad-b")

_LINES = 12  # on a page
_TEXT_WIDTH, _SIZE = 880, 21
_GUARD = 0.35  # [s] so that a double press skips no page. Only a drive is followed by a lull.


def draw_progress(canvas: Canvas, progress: tuple[int, int] | None) -> None:
    if progress:
        done, total = progress
        meter(canvas, Box(200, 44, 720, 8), done / total, theme.GREEN)
        canvas.text(f"{done} of {total} rounds done", (1080, 48), 14, theme.MUTED, "right")


class MessageScreen(Screen):
    def __init__(
        self,
        app: App,
        heading: str,
        text: str,
        onward: Command,
        leave: Callable[[], object] | None = None,
        *,
        progress: tuple[int, int] | None = None,
        wait: float = 0.0,
    ) -> None:
        """wait [s] must pass before the way on opens."""
        super().__init__(app)
        self.heading, self.text = heading, text
        self._onward, self._leave, self._progress = onward, leave, progress
        self._opens = perf_counter() + max(wait, _GUARD)
        self._page, self._pages = 0, 1

    def _next(self) -> None:
        if self._page + 1 < self._pages:
            self._page += 1
        elif perf_counter() >= self._opens and self._onward.action:
            self._onward.action()

    def _previous(self) -> None:
        self._page = max(self._page - 1, 0)

    @property
    def _label(self) -> str:
        return "read on" if self._page + 1 < self._pages else self._onward.label

    def commands(self) -> list[Command]:
        leave = [Command("stop for now", BACK[:1], self._leave)] if self._leave else [Command("", BACK[:1], self._next)]
        back = [Command("previous page", (*PREVIOUS, "left", "pageup"), self._previous)] if self._page else []
        return [Command(self._label, CONFIRM, self._next), *back, *leave]

    def draw(self, canvas: Canvas) -> None:
        draw_progress(canvas, self._progress)
        left = (WIDTH - _TEXT_WIDTH) / 2
        canvas.text(self.heading, (left, 140), 36, bold=True, within=_TEXT_WIDTH)
        lines = canvas.wrapped(self.text, _SIZE, _TEXT_WIDTH)
        self._pages = ceil(len(lines) / _LINES)
        shown = lines[self._page * _LINES :][:_LINES]
        for row, line in enumerate(shown):
            canvas.text(line, (left, 210 + 31 * row), _SIZE)
        box, remaining = Box(left, 230 + 31 * max(len(shown), 3), 240, 48), self._opens - perf_counter()
        if self._page:
            self.button(
                canvas, Box(left + _TEXT_WIDTH - 180, box.centre[1] - 24, 180, 48), "Previous page", self._previous
            )
        if remaining > _GUARD:
            canvas.text(f"You can go on in {ceil(remaining)} s.", (left, box.centre[1]), _SIZE, theme.MUTED)
        else:
            self.button(canvas, box, self._label.capitalize(), self._next, main=True)
