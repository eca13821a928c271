"""The list of challenges, with medals and bests, beside what the chosen one asks."""

from collections.abc import Callable
from functools import partial

from controllers.roles import MERGER
from game.play.challenges import Challenge
from game.play.goals import MEDALS
from game.ui import theme
from game.ui.bests import Bests
from game.ui.canvas import Box, Canvas
from game.ui.drawing.preview import draw_start
from game.ui.drawing.voice import PLAYER, Voice
from game.ui.screen import BACK, CONFIRM, Command, Host, Screen
from game.ui.widgets import medal, title

_ROWS, _PITCH, _TOP = 17, 34.5, 84
_DETAIL = Box(500, _TOP, 756, _ROWS * _PITCH)


class ChallengesScreen(Screen):
    def __init__(
        self,
        app: Host,
        challenges: list[Challenge],
        bests: Bests,
        chosen: Challenge | None,
        drive: Callable[[Challenge], object],
        leave: Callable[[], object],
    ) -> None:
        """With none chosen, it opens at the first that has no medal."""
        super().__init__(app)
        self._challenges, self._bests, self._drive, self._leave = challenges, bests, drive, leave
        self._medals = [each.goal.medal_for(best.score) if (best := bests.of(each)) else None for each in challenges]
        unwon = self._medals.index(None) if None in self._medals else 0
        self._index = challenges.index(chosen) if chosen else unwon

    @property
    def chosen(self) -> Challenge:
        return self._challenges[self._index]

    def _choose(self, index: int) -> None:
        self._index = index % len(self._challenges)

    def commands(self) -> list[Command]:
        return [
            Command("choose", (), None, "↑ ↓"),
            Command("", ("up", "wheel-up"), partial(self._choose, self._index - 1)),
            Command("", ("down", "wheel-down"), partial(self._choose, self._index + 1)),
            Command("drive", (*CONFIRM, "pad-start"), partial(self._drive, self.chosen)),
            Command("menu", BACK, self._leave),
        ]

    def draw(self, canvas: Canvas) -> None:
        won = ", ".join(f"{self._medals.count(name)} {name}" for name in reversed(MEDALS))
        title(canvas, "Challenges", f"{won}, of {len(self._challenges)}")
        first = max(min(self._index - _ROWS // 2, len(self._challenges) - _ROWS), 0)
        for index, challenge in list(enumerate(self._challenges))[first : first + _ROWS]:
            box, chosen = Box(24, _TOP + _PITCH * (index - first), 464, _PITCH - 3), index == self._index
            if (
                self.clickable(box, partial(self._drive, challenge) if chosen else partial(self._choose, index))
                or chosen
            ):
                canvas.fill(box, theme.RAISED if chosen else theme.PANEL, 8)
            y, best = box.centre[1], self._bests.of(challenge)
            medal(canvas, (box.x + 24, y), 13, self._medals[index])
            canvas.text(challenge.title, (box.x + 50, y), 17, bold=chosen, within=290 if best else 205)
            score = challenge.goal.scored.text(best.score) if best else self._bests.earlier_words(challenge)
            canvas.text(score, (box.right - 12, y), 15 if best else 13, theme.MUTED, "right")
        self._draw_detail(canvas, self.chosen)

    def _draw_detail(self, canvas: Canvas, challenge: Challenge) -> None:
        box, goal, left = _DETAIL, challenge.goal, _DETAIL.x + 26
        canvas.fill(box, theme.PANEL, 12)
        canvas.text(challenge.title, (left, box.y + 36), 26, bold=True, within=box.width - 52)
        against = challenge.controller + " with the guard" * challenge.settings.guard.enabled
        if challenge.driver:
            against = f"{challenge.driver}, with you in C"
        setting = f"against {against}  ·  scenario {challenge.settings.scenario.name}"
        canvas.text(setting, (left, box.y + 68), 14, theme.MUTED, within=box.width - 52)
        draw_start(
            canvas,
            Box(box.x, box.y + 90, box.width, 164),
            challenge.settings,
            Voice(MERGER, True) if challenge.driver else PLAYER,
        )
        with canvas.clipped(Box(box.x, box.y + 262, box.width, 90)):
            canvas.paragraph(challenge.brief, (left, box.y + 292), box.width - 52, 19)
        canvas.text(f"Scored by {goal.scored.label}", (left, box.y + 366), 14, theme.MUTED)
        for row, name in enumerate(reversed(MEDALS)):
            medal(canvas, (left + 13, box.y + 400 + 34 * row), 13, name)
            canvas.text(f"{name} {goal.threshold_text(name)}", (left + 38, box.y + 400 + 34 * row), 16)
        if conditions := goal.conditions():
            canvas.text("For any medal", (left + 330, box.y + 366), 14, theme.MUTED)
        for row, words in enumerate(conditions):
            y = box.y + 400 + min(28, 120 / len(conditions)) * row
            canvas.text(f"• {words}", (left + 330, y), 16, within=380)
        self.button(canvas, Box(left, box.bottom - 68, 200, 46), "Drive", partial(self._drive, challenge), main=True)
        best, earlier = self._bests.of(challenge), self._bests.earlier_words(challenge)
        lines = [f"Your best, {goal.scored.text(best.score)}, drives beside you as a ghost."] if best else []
        lines += [f"Your best under its {earlier}"] * bool(earlier)
        for row, words in enumerate(lines):
            y = box.bottom - 45 + 22 * row - 11 * (len(lines) - 1)
            canvas.text(words, (left + 222, y), 14, theme.MUTED, within=490)
