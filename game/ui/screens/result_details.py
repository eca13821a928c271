"""The back of the result card: the round in the field's words, and its figures beside the paper's."""

from typing import NamedTuple, Protocol

from game.play.breaches import Breach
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
from game.ui.screen import Command
from game.ui.screens.drive import Driven
from game.ui.widgets import medal, table_row

DETAILS = Box(16, 328, WIDTH - 32, 344)
_RIGHT = 700  # where the figures begin

Remark = tuple[str, theme.Colour]


class Banner(Protocol):
    """What fills a band above the card."""

    def work(self) -> None:
        """Called several times a frame."""

    def draw(self, canvas: Canvas, box: Box) -> None: ...


class Standing(NamedTuple):
    """How a scored round went. It takes the place of the comparison with the paper."""

    sentence: str
    colour: theme.Colour
    label: str  # of the score
    score: str
    lines: list[Remark]  # among the details
    note: Remark | None = None  # how it stands among the player's bests
    step: str = ""  # what to do next
    medal: str | None = None  # empty if there was one to win, and it was not won
    lesson: str = ""
    onward: Command | None = None
    again: str = "another go"
    banner: Banner | None = None


def draw_details(canvas: Canvas, driven: Driven, standing: Standing | None, breach: Breach | None) -> None:
    left = DETAILS.x + 30
    _draw_remarks(canvas, Box(left, DETAILS.y + 40, 620, 270), _remarks(driven, standing, breach))
    if standing:
        _draw_standing(canvas, standing)
    elif driven.result and not driven.error:
        _draw_figures(canvas, driven, driven.result)
    where = f"Saved as {driven.log}" if driven.log else "No log was saved."
    canvas.text(_ending(canvas, where, DETAILS.width - 60), (left, DETAILS.bottom - 20), 13, theme.MUTED)


def _draw_remarks(canvas: Canvas, box: Box, remarks: list[Remark]) -> None:
    """Use smaller type if there is much to say, since none of it may be left out."""
    y = box.y
    for size in range(16, 10, -1):
        if sum(1.4 * size * len(canvas.wrapped(text, size, box.width)) + 6 for text, _ in remarks) <= box.height:
            break
    for text, colour in remarks:
        y = canvas.paragraph(text, (box.x, y), box.width, size, colour) + 6


def _remarks(driven: Driven, standing: Standing | None, breach: Breach | None) -> list[Remark]:
    result, settings, (you, person_in_c) = driven.result, driven.spec.settings, driven.picture.voice
    course = (driven.track.settings, driven.track.frames) if driven.track else (settings, [])
    remarks = [(driven.error, theme.RED)] if driven.error else []
    if standing and standing.lesson:
        remarks.append((standing.lesson, theme.BLUE))
    if result:
        if contact := result.contact:
            why = "" if hurried_words(contact, you) else cause_words(contact, you)
            remarks.append((f"{contact_words(contact, you)} {why}".strip(), theme.TEXT))
        elif result.distance is None:
            when = "" if result.t_f is None else f" at {result.t_f:.1f} s"
            remarks.append((f"{headline(result, *course, you)}{when}.", theme.TEXT))
        if short := abort_words(result, *course, you):
            remarks.append((short, theme.TEXT))
        if breach:
            remarks.append((breach_words(breach, settings.sensing, you, person_in_c=person_in_c), theme.TEXT))
        if result.reading and not (driven.error or standing or person_in_c):
            remarks.append((reading_words(driven.spec.role, result), theme.TEXT))
        if warnings := cautions(result):
            remarks.append((f"⚠ {' '.join(warnings)}".replace(" -", " −"), theme.AMBER))
        elif not (driven.error or result.contact):
            remarks.append(("✔ Every barrier stayed at or above zero.", theme.MUTED))
        if result.guard_time:
            who = "The guardian or the guard" if settings.guard.guardian else "The guard"
            remarks.append((f"{who} changed a control for {result.guard_time:.2f} s in all.", theme.MUTED))
    return remarks + [(f"⚠ {driven.log_problem}", theme.AMBER)] * bool(driven.log_problem)


def _draw_figures(canvas: Canvas, driven: Driven, result: Result) -> None:
    role = driven.spec.role
    as_the_paper = driven.spec.settings.scenario.is_the_papers_kind and not driven.spec.person_in_c
    paper = PAPER.get(role) if as_the_paper else None
    before, overall = result.min_b_manoeuvre["CH"], result.min_b["CH"]
    rows: list[tuple[str, str, object]] = [
        (
            driven.picture.voice.say("{C} ended up"),
            result.side or "–",
            paper and f"{paper.ahead} ahead, {paper.behind} behind",
        ),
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
    table_row(canvas, headings, edges, DETAILS.y + 44, 14, theme.MUTED)
    for row, (name, ours, theirs) in enumerate(rows):
        y = DETAILS.y + 78 + min(32, 160 / len(rows)) * row
        canvas.fill(Box(edges[0], y - 16, edges[-1] - edges[0] - 10, 1), theme.RAISED)
        table_row(canvas, (name, "", str(theirs or "")), edges, y, 16, theme.MUTED)
        canvas.text(ours, (edges[1], y), 20, bold=True)
    if paper:
        canvas.text(ENERGY_CAVEAT, (edges[0], DETAILS.y + 234), 12, theme.MUTED)


def _draw_standing(canvas: Canvas, standing: Standing) -> None:
    canvas.text(standing.label, (_RIGHT, DETAILS.y + 34), 15, theme.MUTED)
    canvas.text(standing.score, (_RIGHT, DETAILS.y + 74), 44, bold=True, within=420)
    if standing.medal:
        medal(canvas, (DETAILS.right - 78, DETAILS.y + 62), 42, standing.medal)
    for row, (text, colour) in enumerate(standing.lines):
        y = DETAILS.y + 126 + min(27, 130 / len(standing.lines)) * row
        canvas.text(text, (_RIGHT, y), 16, colour, within=DETAILS.right - _RIGHT - 20)


def _ending(canvas: Canvas, text: str, width: float) -> str:
    """Shorten a path at its start, since its end says most."""
    while canvas.text_width(text, 13) > width and len(text) > 8:
        text = "…" + text[6:]
    return text
