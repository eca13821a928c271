"""Each of two players takes a device, by pressing a button on it."""

from collections.abc import Callable
from time import perf_counter

import pygame

from game.ui import theme
from game.ui.canvas import Box, Canvas
from game.ui.input.hands import Hands, Pair, usual_sources
from game.ui.screen import BACK, Command, Host, Screen
from game.ui.widgets import pedals, title

_TO_SEE = 1.0  # [s] from the second player's press to going on
_CARDS = Box(40, 110, 588, 300), Box(652, 110, 588, 300)


class JoiningScreen(Screen):
    def __init__(
        self,
        app: Host,
        done: Callable[[Pair], object],
        leave: Callable[[], object],
        names: tuple[str, str] = ("Player 1", "Player 2"),
        seats: tuple[str, str] = ("begins in C, the green car", "begins in H, the red car"),
        terms: str = "",
    ) -> None:
        """seats go under the names, and terms under both."""
        super().__init__(app)
        self.pair = Pair(app.devices, names, bound=False)
        self._done, self._leave, self._seats, self._terms = done, leave, seats, terms
        self._claimed = 0.0

    def event(self, event: pygame.event.Event) -> bool:
        if claimed := self.pair.claim(event):
            self._claimed = perf_counter()
            self.app.sound.play("count")
        return claimed

    def update(self, now: float) -> None:
        if not self.pair.lacking and now - self._claimed > _TO_SEE:
            self._done(self.pair)

    def _start(self) -> None:
        self.pair.fill_in()
        self._done(self.pair)

    def commands(self) -> list[Command]:
        return [
            Command("start with these", ("return", "space", "pad-start"), self._start),
            Command("back", BACK, self._leave),
        ]

    def draw(self, canvas: Canvas) -> None:
        title(canvas, "Two players", "Each of you: press one of your driving keys, or a button on your pad")
        for player, box in enumerate(_CARDS):
            self._draw_card(canvas, box, player)
        canvas.paragraph(self._terms, (44, 456), 1190, 19)
        self.button(canvas, Box(40, 606, 226, 52), "Start", self._start, main=True)
        self.button(canvas, Box(276, 606, 170, 52), "Back", self._leave)

    def _draw_card(self, canvas: Canvas, box: Box, player: int) -> None:
        hands, left, room = self.pair.hands[player], box.x + 32, box.width - 64
        canvas.fill(box, theme.PANEL, 14)
        canvas.text(self.pair.names[player], (left, box.y + 48), 32, bold=True, within=room)
        canvas.text(self._seats[player], (left, box.y + 90), 18, theme.MUTED, within=room)
        if player in self.pair.lacking:
            taken = self.pair.hands[1 - player].sources
            usual = Hands(
                self.app.devices, [each for each in usual_sources(self.app.devices)[player] if each not in taken]
            )
            canvas.text("Press a key or a button", (left, box.y + 164), 26, theme.AMBER)
            canvas.text(f"such as {usual.describe()}" * bool(usual.sources), (left, box.y + 206), 18, theme.MUTED)
        else:
            canvas.text(f"✔ {hands.describe()}", (left, box.y + 164), 26, theme.GREEN, within=room)
            pedals(canvas, Box(left + 48, box.y + 212, 220, 54), *hands.read())
