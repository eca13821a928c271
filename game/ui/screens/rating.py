"""One question of a study, answered on a scale."""

from collections.abc import Callable
from functools import partial
from time import perf_counter

import pygame

from game.ui import theme
from game.ui.app import App
from game.ui.canvas import WIDTH, Box, Canvas
from game.ui.input.hands import Hands
from game.ui.screen import CONFIRM, Command, Screen
from game.ui.screens.message import PREVIOUS, draw_progress


class RatingScreen(Screen):
    """Nothing is chosen at first, so that pressing on cannot give an answer, and no default sways one."""

    def __init__(
        self,
        app: App,
        question: str,
        scale: range,
        ends: tuple[str, str],
        answer: Callable[[int, float], object],
        progress: tuple[int, int],
        *,
        chosen: int | None = None,
        back: Callable[[], object] | None = None,
        asked: str = "",
        others: Hands | None = None,
    ) -> None:
        """answer gets the value, and the time [s] that it took. chosen is an earlier answer to this very question.

        In a pair, asked names whose question it is, and others are the other person's hands.
        """
        super().__init__(app)
        self.question, self._scale, self._ends = question, scale, ends
        self._answer, self._back, self._progress = answer, back, progress
        self._chosen, self._asked, self._others = chosen, asked, others
        self._shown: float | None = None  # [s] when it was first drawn

    def event(self, event: pygame.event.Event) -> bool:
        """The other person's pad gives no answer. The keyboard is everybody's, since it is needed whole."""
        if theirs := bool(self._others and event.type != pygame.KEYDOWN and self._others.made(event)):
            self.app.devices.stop_repeating()
        return theirs

    def _choose(self, value: int) -> None:
        self._chosen = min(max(value, self._scale[0]), self._scale[-1])

    def _move(self, step: int) -> None:
        self._choose(self._scale[len(self._scale) // 2] if self._chosen is None else self._chosen + step)

    def _confirm(self) -> None:
        if self._chosen is not None and self._shown is not None:
            self._answer(self._chosen, perf_counter() - self._shown)

    def commands(self) -> list[Command]:
        typed = self._scale if set(self._scale) <= set(range(10)) else ()  # Else typing 10 would choose 0.
        return [
            Command("choose", (), None, "← →"),
            Command("", ("left",), partial(self._move, -1)),
            Command("", ("right",), partial(self._move, 1)),
            *(Command("", (f"{value}",), partial(self._choose, value)) for value in typed),
            Command("confirm", CONFIRM, self._confirm),
            *([Command("previous question", PREVIOUS, self._back)] if self._back else []),
            Command("stop for now", ("escape",), self.app.quit),
        ]

    def draw(self, canvas: Canvas) -> None:
        if self._shown is None:
            self._shown = perf_counter()
        draw_progress(canvas, self._progress)
        if self._asked:
            canvas.text(f"For {self._asked} alone", (WIDTH / 2, 92), 20, theme.AMBER, "centre", bold=True)
        size = 28 if len(canvas.wrapped(self.question, 28, 1100)) <= 4 else 20
        top = 290 - 1.45 * size * len(canvas.wrapped(self.question, size, 1100))
        canvas.paragraph(self.question, (WIDTH / 2, top), 1100, size, align="centre")
        left = WIDTH / 2 - 48 * len(self._scale)
        for place, value in enumerate(self._scale):
            chosen = value == self._chosen
            box = Box(left + 96 * place + 8, 320 - 8 * chosen, 80, 80 + 16 * chosen)
            self.button(
                canvas, box, f"[ {value} ]" if chosen else f"{value}", partial(self._choose, value), main=chosen
            )
        out = max(WIDTH / 2 - left - 48, 110)  # from the middle, to the centre of each end's label
        for label, side in zip(self._ends, (-1, 1), strict=True):
            canvas.paragraph(label, (WIDTH / 2 + side * out, 436), 200, 17, theme.MUTED, "centre")
        if self._chosen is not None:
            self.button(canvas, Box(WIDTH / 2 - 100, 560, 200, 48), "Confirm", self._confirm, main=True)
        if self._back:
            self.button(canvas, Box(200, 560, 200, 48), "Previous question", self._back)
