"""The result card."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from game.play.breaches import first_breach
from game.records.table_one import ENERGY_CAVEAT, PAPER
from game.records.wording import (
    abort_words,
    breach_words,
    cause_words,
    cautions,
    contact_words,
    headline,
    hurried_words,
    reading_words,
)
from game.sim.frame import Result
from game.ui import theme
from game.ui.canvas import WIDTH, Box, Canvas
from game.ui.drawing.margins import margin_text
from game.ui.drawing.scene import draw_ending
from game.ui.screen import BACK, CONFIRM, Command, Host, Screen
from game.ui.screens.drive import Driven
from game.ui.screens.replay import Why
from game.ui.widgets import medal, table_row

_CARD = Box(16, 328, WIDTH - 32, 344)
_RIGHT = 700  # where the figures and the buttons begin

Action = Callable[[], object]
Remark = tuple[str, theme.Colour]


class Standing(NamedTuple):
    """How a scored round went. It takes the place of the comparison with the paper."""

    headline: str
    colour: theme.Colour
    label: str  # of the score
    score: str
    lines: list[Remark]
    medal: str | None = None
    lesson: str = ""
    onward: Command | None = None
    hint: str = ""


class ResultScreen(Screen):
    """It takes the place of the panels, so that the road still shows how the round ended."""

    def __init__(
        self,
        app: Host,
        driven: Driven,
        again: Action,
        replay: Callable[[Why | None], object] | None,
        leave: Command,
        standing: Standing | None = None,
    ) -> None:
        """replay is given the moment to show, or None to play from the start."""
        super().__init__(app)
        self.driven, self.standing = driven, standing
        self._again, self._replay, self._leave = again, replay, leave
        track, contact = driven.track, driven.result and driven.result.contact
        self._breach = first_breach(track.settings, track.frames) if track else None
        if contact and hurried_words(contact) and (breach := self._breach) and breach.mover == "H":
            # Running up to that car broke its ellipse too, which is no more the player's fault than the contact.
            self._breach = None if breach.how == "closed" and breach.owner in contact.cars else breach
        self._course = (track.settings, track.frames) if track else (driven.spec.settings, [])
        self._headline = headline(driven.result, *self._course)
        self._moment: Why | None = None
        if contact:
            self._moment = Why(contact.t, cause_words(contact) or contact_words(contact, human="you"))
        elif self._breach:
            what_happened, *_ = breach_words(self._breach, driven.spec.settings.sensing).split(". ")
            self._moment = Why(self._breach.t, what_happened)

    def _replays(self) -> list[Command]:
        if not self._replay:
            return []
        whole = Command("replay", ("v", "pad-x"), partial(self._replay, None))
        if self._moment is None:
            return [whole]
        return [Command("see why", ("b", "pad-lb"), partial(self._replay, self._moment)), whole]

    def _onward(self) -> list[Command]:
        return [self.standing.onward] if self.standing and self.standing.onward else []

    def commands(self) -> list[Command]:
        return [
            Command("another go", CONFIRM, self._again),
            Command("", ("r", "pad-y"), self._again, instant=True),
            *self._replays(),
            *self._onward(),
            self._leave._replace(presses=BACK),
        ]

    def draw(self, canvas: Canvas) -> None:
        driven, result, standing = self.driven, self.driven.result, self.standing
        if track := driven.track:
            draw_ending(canvas, track, driven.picture, _CARD.y - 8)
        canvas.fill(_CARD, theme.PANEL, 14)
        left = _CARD.x + 30
        words, colour = standing[:2] if standing else (self._headline, _colour_of(result))
        canvas.text(words, (left, _CARD.y + 42), 28, colour, bold=True, within=_RIGHT - left - 20)
        self._draw_remarks(canvas, Box(left, _CARD.y + 82, 620, 228))
        if standing:
            _draw_standing(canvas, standing)
        elif result and not driven.error:
            self._draw_figures(canvas, result)

        where = f"Saved as {driven.log}" if driven.log else "No log was saved."
        canvas.text(_ending(canvas, where, _CARD.width - 60), (left, _CARD.bottom - 20), 13, theme.MUTED)
        buttons = [Command("another go", (), self._again), *self._replays()[:1], *self._onward(), self._leave]
        pitch = 540 / max(len(buttons), 3)
        for place, (label, _, action, *_) in enumerate(buttons):
            if action:
                box = Box(_RIGHT + pitch * place, _CARD.bottom - 84, pitch - 10, 44)
                self.button(canvas, box, label.capitalize(), action, main=not place)

    def _draw_remarks(self, canvas: Canvas, box: Box) -> None:
        """Use smaller type if there is much to say, since none of it may be left out."""
        remarks, y = self._remarks(), box.y
        for size in (15, 14, 13, 12, 11):
            if sum(1.4 * size * len(canvas.wrapped(text, size, box.width)) + 6 for text, _ in remarks) <= box.height:
                break
        for text, colour in remarks:
            y = canvas.paragraph(text, (box.x, y), box.width, size, colour) + 6

    def _remarks(self) -> list[Remark]:
        driven, result, standing = self.driven, self.driven.result, self.standing
        remarks = [(driven.error, theme.RED)] if driven.error else []
        if result:
            if contact := result.contact:
                why = "" if hurried_words(contact) else cause_words(contact)
                remarks.append((f"{contact_words(contact, human='you')} {why}".strip(), theme.TEXT))
            elif standing and result.distance is None:  # The medal has taken the headline.
                when = "" if result.t_f is None else f" at {result.t_f:.1f} s"
                remarks.append((f"{self._headline}{when}.", theme.TEXT))
            if short := abort_words(result, *self._course):
                remarks.append((short, theme.TEXT))
            if self._breach:
                remarks.append((breach_words(self._breach, driven.spec.settings.sensing), theme.TEXT))
            if result.reading and not (driven.error or standing):
                remarks.append((reading_words(driven.spec.role, result), theme.TEXT))
            if warnings := cautions(result):
                remarks.append((f"⚠ {' '.join(warnings)}".replace(" -", " −"), theme.AMBER))
            elif not (driven.error or result.contact):
                remarks.append(("✔ Every barrier stayed at or above zero.", theme.MUTED))
            if result.guard_time:
                who = "The guardian or the guard" if driven.spec.settings.guard.guardian else "The guard"
                remarks.append((f"{who} changed a control for {result.guard_time:.2f} s in all.", theme.MUTED))
        if standing and standing.lesson:
            remarks.append((standing.lesson, theme.BLUE))
        if standing and standing.hint:
            remarks.append((f"Try this: {standing.hint}", theme.GREEN))
        return remarks + [(f"⚠ {driven.log_problem}", theme.AMBER)] * bool(driven.log_problem)

    def _draw_figures(self, canvas: Canvas, result: Result) -> None:
        role = self.driven.spec.role
        paper = PAPER.get(role) if self.driven.spec.settings.scenario.is_the_papers_kind else None
        before, overall = result.min_b_manoeuvre["CH"], result.min_b["CH"]
        rows: list[tuple[str, str, object]] = [
            ("C ended up", result.side or "–", paper and f"{paper.ahead} ahead, {paper.behind} behind"),
            ("merge time t_f", "–" if result.t_f is None else f"{result.t_f:.1f} s", paper and f"{paper.t_f} s"),
            ("energy", f"{result.energy:.1f}", paper and paper.energy),
        ]
        if before is not None and overall is not None:
            rows.append(("lowest b_CH to t_f", margin_text(before), paper and paper.lowest))
            if overall < before:  # The paper's figure stops at t_f, but a round goes on.
                rows.append(("lowest b_CH after", margin_text(overall), None))
        if result.min_b_traffic is not None:
            rows.append(("lowest b, traffic", margin_text(result.min_b_traffic), None))
        edges = (700, 870, 1010, 1240)
        headings = ("", "this round", f"the paper, {role}" if paper else "")
        table_row(canvas, headings, edges, _CARD.y + 44, 14, theme.MUTED)
        for row, (name, ours, theirs) in enumerate(rows):
            y = _CARD.y + 78 + min(32, 160 / len(rows)) * row
            canvas.fill(Box(edges[0], y - 16, edges[-1] - edges[0] - 10, 1), theme.RAISED)
            table_row(canvas, (name, "", str(theirs or "")), edges, y, 16, theme.MUTED)
            canvas.text(ours, (edges[1], y), 20, bold=True)
        if paper:
            canvas.text(ENERGY_CAVEAT, (edges[0], _CARD.y + 234), 12, theme.MUTED)


def _colour_of(result: Result | None) -> theme.Colour:
    if not result or result.outcome in ("collision", "interrupted"):
        return theme.RED
    return theme.AMBER if result.t_f is None or cautions(result) else theme.GREEN


def _draw_standing(canvas: Canvas, standing: Standing) -> None:
    canvas.text(standing.label, (_RIGHT, _CARD.y + 34), 15, theme.MUTED)
    canvas.text(standing.score, (_RIGHT, _CARD.y + 74), 44, bold=True, within=420)
    if standing.medal:
        medal(canvas, (_CARD.right - 78, _CARD.y + 62), 42, standing.medal)
    for row, (text, colour) in enumerate(standing.lines):
        y = _CARD.y + 126 + min(27, 130 / len(standing.lines)) * row
        canvas.text(text, (_RIGHT, y), 16, colour, within=_CARD.right - _RIGHT - 20)


def _ending(canvas: Canvas, text: str, width: float) -> str:
    """Shorten a path at its start, since its end says most."""
    while canvas.text_width(text, 13) > width and len(text) > 8:
        text = "…" + text[6:]
    return text
