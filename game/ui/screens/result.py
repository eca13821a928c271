"""The result card."""

from collections.abc import Callable
from dataclasses import replace

from game.records.table_one import ENERGY_CAVEAT, PAPER
from game.records.wording import cautions, contact_words, headline, reading_words
from game.sim.frame import Result
from game.ui import theme
from game.ui.canvas import HEIGHT, WIDTH, Box, Canvas
from game.ui.drawing.margins import margin_text
from game.ui.drawing.scene import draw_drive
from game.ui.screen import BACK, CONFIRM, Command, Host, Screen
from game.ui.screens.drive import Driven
from game.ui.widgets import table_row

_CARD = Box(16, 328, WIDTH - 32, 344)

Action = Callable[[], object]


class ResultScreen(Screen):
    """It lies over the panels, so that the road still shows how the round ended."""

    def __init__(self, app: Host, driven: Driven, again: Action, replay: Action | None, leave: Command) -> None:
        super().__init__(app)
        self.driven, self._again, self._replay, self._leave = driven, again, replay, leave

    def commands(self) -> list[Command]:
        replay = [Command("watch the replay", ("v", "pad-x"), self._replay)] if self._replay else []
        return [
            Command("another go", CONFIRM, self._again),
            Command("", ("r", "pad-y"), self._again, instant=True),
            *replay,
            self._leave._replace(presses=BACK),
        ]

    def draw(self, canvas: Canvas) -> None:
        driven, result = self.driven, self.driven.result
        if track := driven.track:
            draw_drive(canvas, track, track.at(track.duration), replace(driven.picture, badge="", notices=[]))
        canvas.fill(Box(0, _CARD.y - 8, WIDTH, HEIGHT - _CARD.y + 8), theme.BACKGROUND)
        canvas.fill(_CARD, theme.PANEL, 14)
        left = _CARD.x + 30
        colour = theme.RED
        if result and result.outcome not in ("collision", "interrupted"):
            colour = theme.AMBER if result.t_f is None or cautions(result) else theme.GREEN
        canvas.text(headline(result), (left, _CARD.y + 42), 28, colour, bold=True)
        y = _CARD.y + 86
        for text, colour in self._remarks():
            y = canvas.paragraph(text, (left, y), 600, 15, colour) + 6
        if result and not driven.error:
            self._draw_figures(canvas, result)

        where = f"Saved as {driven.log}" if driven.log else "No log was saved."
        canvas.text(_ending(canvas, where, _CARD.width - 60), (left, _CARD.bottom - 20), 13, theme.MUTED)
        buttons = [
            ("Another go", self._again),
            ("Watch the replay", self._replay),
            (self._leave.label.capitalize(), self._leave.action),
        ]
        for place, (label, action) in enumerate(buttons):
            if action:
                self.button(canvas, Box(700 + 180 * place, _CARD.bottom - 84, 170, 44), label, action, main=not place)

    def _remarks(self) -> list[tuple[str, theme.Colour]]:
        driven, result = self.driven, self.driven.result
        remarks = [(driven.error, theme.RED)] if driven.error else []
        if result:
            if result.contact:
                remarks.append((contact_words(result.contact, human="you"), theme.TEXT))
            if not driven.error:
                remarks.append((reading_words(driven.spec.role, result), theme.TEXT))
            warnings = cautions(result)
            remarks += [(f"⚠ {warning}".replace(" -", " −"), theme.AMBER) for warning in warnings]
            if not warnings and not driven.error:
                remarks.append(("✔ All four barriers stayed at or above zero.", theme.MUTED))
        return remarks + [(f"⚠ {driven.log_problem}", theme.AMBER)] * bool(driven.log_problem)

    def _draw_figures(self, canvas: Canvas, result: Result) -> None:
        role = self.driven.spec.role
        paper = PAPER.get(role)
        rows = [
            ("C ended up", result.side or "–", paper and f"{paper.ahead} ahead, {paper.behind} behind"),
            ("merge time t_f", "–" if result.t_f is None else f"{result.t_f:.1f} s", paper and f"{paper.t_f} s"),
            ("energy", f"{result.energy:.1f}", paper and paper.energy),
            ("lowest b_CH to t_f", margin_text(result.min_b_manoeuvre["CH"]), paper and paper.lowest),
        ]
        if result.min_b["CH"] < result.min_b_manoeuvre["CH"]:  # The paper's figure stops at t_f, but a round goes on.
            rows.append(("lowest b_CH after", margin_text(result.min_b["CH"]), None))
        edges = (700, 870, 1010, 1240)
        headings = ("", "this round", f"the paper, {role}" if paper else "")
        table_row(canvas, headings, edges, _CARD.y + 44, 14, theme.MUTED)
        for row, (name, ours, theirs) in enumerate(rows):
            y = _CARD.y + 78 + 32 * row
            canvas.fill(Box(edges[0], y - 16, edges[-1] - edges[0] - 10, 1), theme.RAISED)
            table_row(canvas, (name, "", str(theirs or "")), edges, y, 16, theme.MUTED)
            canvas.text(ours, (edges[1], y), 20, bold=True)
        if paper:
            canvas.text(ENERGY_CAVEAT, (edges[0], _CARD.y + 234), 12, theme.MUTED)


def _ending(canvas: Canvas, text: str, width: float) -> str:
    """Shorten a path at its start, since its end says most."""
    while canvas.text_width(text, 13) > width and len(text) > 8:
        text = "…" + text[6:]
    return text
