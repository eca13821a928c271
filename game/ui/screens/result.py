"""The result card: one plain sentence, the medal and the next step. The details are a key away."""

from collections.abc import Callable
from functools import partial

from game.play.breaches import first_breach
from game.records.wording import (
    breach_words,
    cause_words,
    cautions,
    contact_words,
    hurried_words,
    plain_sentence,
    reading_of,
)
from game.sim.frame import Result
from game.ui import theme
from game.ui.canvas import Box, Canvas
from game.ui.drawing.picture import BRIEFS
from game.ui.drawing.scene import draw_ending
from game.ui.screen import BACK, CONFIRM, Command, Host, Screen
from game.ui.screens.drive import Driven
from game.ui.screens.replay import Why
from game.ui.screens.result_details import DETAILS, Banner, Remark, Standing, draw_details
from game.ui.widgets import medal

_CARD = Box(16, 432, DETAILS.width, 240)
_BUTTONS = Box(700, 588, 540, 44)
_BAND = 116  # [units]

Action = Callable[[], object]


class ResultScreen(Screen):
    """It leaves room above it, so that the road still shows how the round ended."""

    def __init__(
        self,
        app: Host,
        driven: Driven,
        again: Action,
        replay: Callable[[Why | None], object] | None,
        leave: Command,
        standing: Standing | None = None,
        onward: Command | None = None,
        banner: Banner | None = None,
    ) -> None:
        """replay is given the moment to show, or None to play from the start."""
        super().__init__(app)
        self.driven, self.standing, self.banner = driven, standing, banner
        self._again, self._replay, self._leave = again, replay, leave
        self._onward = standing.onward if standing else onward
        track, contact = driven.track, driven.result and driven.result.contact
        self._breach = first_breach(track.settings, track.frames) if track else None
        you = driven.picture.voice.you
        if contact and hurried_words(contact, you) and (breach := self._breach) and breach.mover == you:
            # Running up to that car broke its ellipse too, which is no more the player's fault than the contact.
            self._breach = None if breach.how == "closed" and breach.owner in contact.cars else breach
        course = (track.settings, track.frames) if track else (driven.spec.settings, [])
        self.sentence = standing.sentence if standing else plain_sentence(driven.result, *course, self._breach, you)
        self._moment: Why | None = None
        if contact:
            self._moment = Why(contact.t, cause_words(contact, you) or contact_words(contact, you))
        elif self._breach:
            what_happened, *_ = breach_words(self._breach, driven.spec.settings.sensing, you).split(". ")
            self._moment = Why(self._breach.t, what_happened)

    def _replays(self) -> list[Command]:
        if not self._replay:
            return []
        whole = Command("replay", ("v", "pad-x"), partial(self._replay, None))
        if self._moment is None:
            return [whole]
        return [Command("see why", ("b", "pad-lb"), partial(self._replay, self._moment)), whole]

    def _steps(self) -> list[Command]:
        """Return the ways on. Confirming takes the first, which after a gold is the next challenge."""
        again, onward = (
            Command(self.standing.again if self.standing else "another go", ("r", "pad-y"), self._again),
            self._onward,
        )
        if onward and self.standing and self.standing.medal == "gold":
            return [onward._replace(presses=CONFIRM + onward.presses), again]
        return [again._replace(presses=CONFIRM), *filter(None, [onward])]

    def _turn_over(self) -> None:
        self.app.preferences.details = not self.app.preferences.details
        self.app.remember()

    def commands(self) -> list[Command]:
        more = "lesson and details" if self.standing and self.standing.lesson else "details"
        return [
            Command("", ("r", "pad-y"), self._again, instant=True),
            *self._steps(),
            *self._replays(),
            Command("less" if self.app.preferences.details else more, ("tab", "pad-back"), self._turn_over),
            self._leave._replace(presses=BACK),
        ]

    def update(self, now: float) -> None:
        if self.banner:
            self.banner.work()

    def draw(self, canvas: Canvas) -> None:
        driven, detailed = self.driven, self.app.preferences.details
        card = DETAILS if detailed else _CARD
        band = Box(card.x, card.y - 8 - _BAND, card.width, _BAND)
        if track := driven.track:
            draw_ending(canvas, track, driven.picture, (band if self.banner else card).y - 8)
        if self.banner:
            canvas.fill(band, theme.PANEL, 14)
            self.banner.draw(canvas, band)
        canvas.fill(card, theme.PANEL, 14)
        if detailed:
            draw_details(canvas, driven, self.standing, self._breach)
        else:
            self._draw_front(canvas)
        first, *others = self._steps()
        buttons = [first, *self._replays()[:1], *others, self._leave]
        pitch = _BUTTONS.width / max(len(buttons), 3)
        for place, (label, _, action, *_) in enumerate(buttons):
            if action:
                box = _BUTTONS._replace(x=_BUTTONS.x + pitch * place, width=pitch - 10)
                self.button(canvas, box, label.capitalize(), action, main=not place)

    def _draw_front(self, canvas: Canvas) -> None:
        standing, left = self.standing, _CARD.x + 36
        if standing and standing.medal is not None:
            medal(canvas, (left + 52, _CARD.y + 84), 52, standing.medal or None)
            left += 134
        room, colour = _CARD.right - 30 - left, standing.colour if standing else _colour_of(self.driven.result)
        size = next((size for size in (30, 26, 22) if canvas.text_width(self.sentence, size, bold=True) <= room), 18)
        canvas.text(self.sentence, (left, _CARD.y + 52), size, colour, bold=True, within=room)
        with canvas.clipped(_CARD._replace(height=_BUTTONS.y - _CARD.y - 4)):
            step, ink = (self.driven.error, theme.RED) if self.driven.error else (self._next_step(), theme.TEXT)
            size = 20 if len(canvas.wrapped(step, 20, room)) <= 2 else 14
            canvas.paragraph(step, (left, _CARD.y + 100), room, size, ink)
        y = _BUTTONS.centre[1] - 10 * (len(notes := self._notes()) - 1)
        for text, ink in notes:
            y = canvas.paragraph(text, (_CARD.x + 36, y), _BUTTONS.x - _CARD.x - 56, 15, ink)

    def _next_step(self) -> str:
        result, role = self.driven.result, self.driven.spec.role
        if self.standing:
            return self.standing.step
        if self._moment and self._replay:
            return "Next: see why, in slow motion, and then have another go."
        if self.driven.spec.person_in_c:
            return "Next: watch the replay, with the controllers' ghosts beside you." * bool(
                self.banner and self._replay
            )
        verdict = reading_of(result).verdict() if result and result.reading else None
        if result and result.reading and role != "free" and not (verdict and verdict[0] == role):
            return f"Try this, as your role is {role}: {BRIEFS.get(role, '')}"
        return "Next: try the challenges, and win a medal." if self._onward else ""

    def _notes(self) -> list[Remark]:
        """However plain the card, it does not hide that the guarantee lapsed or that the log is lost."""
        result, standing, problem = self.driven.result, self.standing, self.driven.log_problem
        dares, lapses = self.driven.picture.dares, []
        if result and result.violated and "breach" not in dares and "ellipse" not in self.sentence:
            lapses.append("A safety ellipse was broken.")
        if result and result.infeasible and "infeasible" not in dares and "safe move" not in self.sentence:
            lapses.append("At times the automated cars had no safe move.")
        notes = [standing.note] if standing and standing.note else []
        return notes + [(f"⚠ {words}", theme.AMBER) for words in (" ".join(lapses), problem) if words]


def _colour_of(result: Result | None) -> theme.Colour:
    if not result or result.outcome in ("collision", "interrupted"):
        return theme.RED
    return theme.AMBER if result.t_f is None or cautions(result) else theme.GREEN
