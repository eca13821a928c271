"""What stands above the card when a person has driven C: the controllers' figures, or two players' tally."""

from collections.abc import Callable
from typing import NamedTuple

from controllers.roles import Drivable
from game.play.match import Fate
from game.records.rivals import RIVALS, Rivals
from game.records.rounds import RoundSpec
from game.records.table_one import merged
from game.sim.frame import Result
from game.ui import theme
from game.ui.canvas import Box, Canvas
from game.ui.drawing.cast import ROLE_COLOURS
from game.ui.drawing.margins import margin_text

SLICE = 0.004  # [s] for which the controllers drive, between two looks at the devices


class Column(NamedTuple):
    heading: str
    value: Callable[[Result], float | None]
    text: Callable[[float], str]
    best: Callable[[list[float]], float] = min


COLUMNS = (
    Column("time to get in", lambda result: result.t_f, "{:.2f} s".format),
    Column("energy", lambda result: result.energy, "{:.1f}".format),
    Column("lowest b_CH", lambda result: result.min_b["CH"], margin_text, max),
    Column("comfort: sideways", lambda result: result.peak_lateral_accel, "{:.1f} m/s²".format),
    Column("comfort: jerk", lambda result: result.peak_jerk, "{:.0f} m/s³".format),
)
_NAME, _OUTCOME, _FIGURES, _PITCH = 36, 210, 470, 152  # [units] where the columns begin


def _clean(result: Result) -> bool:
    return merged(result) and not result.violated


def _outcome(result: Result) -> str:
    words = {"collision": "contact", "aborted": "never got in", "interrupted": "stopped", "merged": "got in"}
    broken = ", ellipse broken" * (result.violated and not result.contact)
    return words.get(result.outcome, f"{result.outcome} {'of ' * (result.outcome == 'ahead')}H") + broken


class Comparison:
    """The best figure of each kind is marked, among the drives that got in with every ellipse whole."""

    def __init__(self, spec: RoundSpec, result: Result) -> None:
        self._own, self.rivals = result, Rivals(spec)

    def work(self) -> None:
        self.rivals.work(SLICE)

    @property
    def results(self) -> dict[str, Result | None]:
        rounds = self.rivals.rounds
        return {"you": self._own} | {name: rounds[name].result if name in rounds else None for name in RIVALS}

    def draw(self, canvas: Canvas, box: Box) -> None:
        results, top = self.results, box.y + 18
        canvas.text("On the same start and seed", (box.x + _NAME, top), 13, theme.MUTED)
        for row, (name, result) in enumerate(results.items(), 1):
            canvas.text(name, (box.x + _NAME, top + 26 * row), 17, bold=row == 1)
            words = _outcome(result) if result else self.rivals.failures.get(name, "driving…")
            ink = theme.TEXT if result and _clean(result) else theme.AMBER if result else theme.MUTED
            room = _FIGURES - _OUTCOME if result else box.width - _OUTCOME
            canvas.text(words, (box.x + _OUTCOME, top + 26 * row), 16, ink, within=room - 10)
        for place, column in enumerate(COLUMNS):
            x = box.x + _FIGURES + _PITCH * place
            canvas.text(column.heading, (x, top), 13, theme.MUTED)
            values = [(row, each, column.value(each)) for row, each in enumerate(results.values(), 1) if each]
            fair = [value for _, each, value in values if value is not None and _clean(each)]
            best = column.text(column.best(fair)) if fair and self.rivals.done else None
            for row, result, value in values:
                text = "–" if value is None else column.text(value)
                leads = text == best and _clean(result)
                canvas.text(text + " ★" * leads, (x, top + 26 * row), 17, theme.GREEN if leads else theme.TEXT)


class Scoreboard(NamedTuple):
    names: tuple[str, str]
    cars: tuple[Drivable, Drivable]  # in the round just driven
    fates: dict[Drivable, Fate]
    tally: str

    def work(self) -> None:
        """It has nothing to work out."""

    def draw(self, canvas: Canvas, box: Box) -> None:
        canvas.text(self.tally, box.centre, 56, align="centre", bold=True)
        for side, name, car in zip((-1, 1), self.names, self.cars, strict=True):
            x, (won, why), room = box.centre[0] + 360 * side, self.fates[car], 480
            canvas.text(f"{name}, in {car}", (x, box.y + 38), 24, ROLE_COLOURS[car], "centre", bold=True, within=room)
            ink = theme.TEXT if won else theme.MUTED
            canvas.text(f"{'✔ +1' if won else '✖'}   {why}", (x, box.y + 80), 19, ink, "centre", within=room)
