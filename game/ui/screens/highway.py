"""The way onto the endless highway, and the best runs."""

from typing import NamedTuple

from game.errors import one_line
from game.play.highway_score import MERGE_POINTS, ROLE_POINTS
from game.ui import theme
from game.ui.bests import RUNS_KEPT, Best
from game.ui.canvas import Box, Canvas
from game.ui.choices import Choices
from game.ui.preferences import HIGHWAYS
from game.ui.screen import Command, Host
from game.ui.screens.options import OptionsScreen, Row
from game.ui.widgets import table_row, title

TERMS = (
    f"Score 1 for each metre, {MERGE_POINTS} for each car that gets in, and up to {ROLE_POINTS} more if you played "
    "your role. Keep moving, and steer round slow traffic: a touch ends the run."
)

_PREMISE = f"Automated cars keep needing your lane, and the traffic thickens as you go. {TERMS}"
_HEADINGS, _EDGES = ("", "score", "km", "role", "controller", "date"), (20, 46, 130, 196, 316, 480, 600)


class Runs(NamedTuple):
    """Each list has the best first."""

    current: list[Best]
    old: list[Best]  # scored by an earlier rule


class HighwayScreen(OptionsScreen):
    way = HIGHWAYS

    def __init__(self, app: Host, choices: Choices, buttons: list[Command], unaided: Runs, aided: Runs) -> None:
        super().__init__(app, choices, buttons)
        self._tables = {"Your best runs": unaided, "With the guardian": aided}

    def rows(self) -> list[Row]:
        return [self.role_row(), self.controller_row(), self.guard_row()]

    def draw(self, canvas: Canvas) -> None:
        title(canvas, "The endless highway")
        canvas.paragraph(_PREMISE, (40, 88), 1190, 15, theme.MUTED)
        for place, (name, runs) in enumerate(self._tables.items()):
            _draw_runs(canvas, Box(24 + 622 * place, 130, 610, 236), name, runs)
        self.draw_options(canvas)


def _draw_runs(canvas: Canvas, box: Box, name: str, runs: Runs) -> None:
    canvas.fill(box, theme.PANEL, 12)
    canvas.text(name, (box.x + 20, box.y + 26), 18, bold=True)
    if runs.old:
        words = f"† under the old rules, where your best was {runs.old[0].score:,.0f}"
        canvas.text(words, (box.right - 20, box.y + 27), 13, theme.MUTED, "right")
    elif not runs.current:
        canvas.text("No runs yet", box.centre, 16, theme.MUTED, "centre")
        return
    edges = [box.x + edge for edge in _EDGES]
    table_row(canvas, _HEADINGS, edges, box.y + 58, 13, theme.MUTED)
    for place, run in enumerate((runs.current + runs.old)[:RUNS_KEPT], 1):
        rank, ink = (str(place), theme.TEXT) if place <= len(runs.current) else ("†", theme.MUTED)
        figures = (rank, f"{run.score:,.0f}", f"{(run.distance or 0.0) / 1000:.2f}")
        cells = (*figures, *map(one_line, (run.role, run.controller, run.date)))
        table_row(canvas, cells, edges, box.y + 58 + 30 * place, colour=ink)
