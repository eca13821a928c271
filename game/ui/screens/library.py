"""The list of logs."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from game.records.listing import COLUMNS, list_logs
from game.ui import theme
from game.ui.canvas import WIDTH, Box, Canvas
from game.ui.screen import BACK, CONFIRM, Command, Host, Screen
from game.ui.widgets import table_row, title

_ROWS, _PITCH, _TOP = 15, 34, 136
_HEADINGS = ("date", "scenario", "role", "driver", "controller", "outcome", "t_f", "lowest b_CH")
_EDGES = (44, 234, 374, 554, 684, 854, 1034, 1134, 1250)


class LibraryScreen(Screen):
    def __init__(
        self, app: Host, folder: Path, watch: Callable[[Path, Screen], object], leave: Callable[[], object]
    ) -> None:
        super().__init__(app)
        self._folder, self._watch, self._leave = folder, watch, leave
        self._chosen = self._first = 0

    def enter(self) -> None:
        self.entries = list_logs(self._folder)
        self._move(0)

    def _move(self, step: int) -> None:
        self._chosen = max(min(self._chosen + step, len(self.entries) - 1), 0)
        self._first = min(max(self._first, self._chosen - _ROWS + 1), self._chosen)

    def _open(self, index: int) -> None:
        if self.entries:
            self._chosen = index
            self._watch(self.entries[index].path, self)

    def commands(self) -> list[Command]:
        return [
            Command("choose", (), None, "↑ ↓"),
            Command("", ("up", "wheel-up"), partial(self._move, -1)),
            Command("", ("down", "wheel-down"), partial(self._move, 1)),
            Command("newer", ("left", "pageup"), partial(self._move, -_ROWS)),
            Command("older", ("right", "pagedown"), partial(self._move, _ROWS)),
            Command("watch", CONFIRM, partial(self._open, self._chosen)),
            Command("back", BACK, self._leave),
        ]

    def draw(self, canvas: Canvas) -> None:
        title(canvas, "Replays", str(self._folder))
        if not self.entries:
            canvas.text(
                "No logs yet. Every round that you drive will be here.", (WIDTH / 2, 320), 20, theme.MUTED, "centre"
            )
            return
        table_row(canvas, _HEADINGS, _EDGES, _TOP - _PITCH, 14, theme.MUTED)
        for index in range(self._first, min(self._first + _ROWS, len(self.entries))):
            entry, y = self.entries[index], _TOP + _PITCH * (index - self._first)
            box = Box(24, y - _PITCH / 2 + 1, WIDTH - 48, _PITCH - 2)
            hovered = self.clickable(box, partial(self._open, index))
            if hovered or index == self._chosen:
                canvas.fill(box, theme.RAISED if index == self._chosen else theme.PANEL, 8)
            troubled = entry.outcome in ("collision", "unreadable") or (entry.lowest or 0.0) < 0.0
            cells = dict(zip(COLUMNS, entry.cells(), strict=True))
            table_row(
                canvas, [cells[name] for name in _HEADINGS], _EDGES, y, 15, theme.AMBER if troubled else theme.TEXT
            )
        where = f"{self._chosen + 1} of {len(self.entries)}:  {self.entries[self._chosen].path.name}"
        canvas.text(where, (44, 654), 13, theme.MUTED, within=WIDTH - 88)
