"""The countdown and the drive of two people, who share the top view, and have half of the screen each in the others."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import pygame

from controllers.roles import HUMAN, MERGER, Drivable
from game.records.rounds import RoundSpec
from game.ui import theme
from game.ui.canvas import Box, Canvas, Kept
from game.ui.drawing.cast import ROLE_COLOURS
from game.ui.drawing.picture import BRIEFS, MERGERS_BRIEF, Picture, shared_brief, with_side
from game.ui.drawing.together import draw_both, have_parted
from game.ui.drawing.track import Moment, Track
from game.ui.drawing.voice import Voice
from game.ui.feedback import Feedback
from game.ui.input.hands import Pair
from game.ui.screen import Command, Host
from game.ui.screens.drive import DriveScreen, Rules
from game.ui.widgets import pill

_COLOURS = {MERGER: "green", HUMAN: "red"}


class Seating(NamedTuple):
    pair: Pair
    in_c: int = 0  # the player who drives C: 0 or 1
    mergers_brief: str = MERGERS_BRIEF  # H's is in the rules.
    shared_brief: str = ""  # in the picture that they share

    @property
    def cars(self) -> tuple[Drivable, Drivable]:
        """The first player's, and the second's."""
        return (HUMAN, MERGER) if self.in_c else (MERGER, HUMAN)


class PairDriveScreen(DriveScreen):
    def __init__(self, app: Host, spec: RoundSpec, rules: Rules, seating: Seating) -> None:
        """The rules' title heads a shared picture, and their terms go under the briefs."""
        hands = dict(zip(seating.cars, seating.pair.hands, strict=True))
        super().__init__(app, replace(spec, device=hands[HUMAN].kind, merger_device=hands[MERGER].kind), rules)
        self._hands = {**hands}
        self._feedback = [Feedback(app.sound, each, car, leads=car == MERGER) for car, each in hands.items()]
        self._pair, self._cars, self._shared_brief = seating.pair, seating.cars, seating.shared_brief
        self._briefs = {
            MERGER: with_side(seating.mergers_brief, spec.settings),
            HUMAN: rules.brief or BRIEFS.get(spec.role, ""),
        }
        self._kept_by_half: list[Kept] = [{}, {}]
        self._parted = False

    def update(self, now: float) -> None:
        if self._pair.lacking and not self.paused:  # It went while another screen was up.
            self._pause(True)
        super().update(now)

    def event(self, event: pygame.event.Event) -> bool:
        return self._pair.claim(event)

    def commands(self) -> list[Command]:
        return [each for each in super().commands() if each.label != "go on" or not self._pair.lacking]

    def _controls(self) -> list[tuple[str, str]]:
        return [(hands.describe(), name) for hands, name in zip(self._pair.hands, self._pair.names, strict=True)]

    def _drivers(self) -> tuple[str, str]:
        names = dict(zip(self._cars, self._pair.names, strict=True))
        return names[MERGER], names[HUMAN]

    def _picture(self) -> Picture:
        picture, names = super()._picture(), tuple(zip(self._cars, self._pair.names, strict=True))
        brief = self._shared_brief or shared_brief(picture.role)
        return replace(picture, title=picture.title or "Two players", brief=brief, names=names)

    def draw_road(self, canvas: Canvas, track: Track, moment: Moment, picture: Picture) -> None:
        own = partial(replace, picture, names=())
        halves = [
            own(voice=Voice(car, True), title=f"{name}: you drive {car}", brief=self._briefs[car], kept=kept)
            for car, name, kept in zip(self._cars, self._pair.names, self._kept_by_half, strict=True)
        ]
        halves[self._cars.index(MERGER)].goal = None  # Like the rules' brief, their progress is H's.
        self._parted = have_parted(moment.frame, had=self._parted)
        draw_both(canvas, track, moment, picture, halves, parted=self._parted)

    def _draw_pause(self, canvas: Canvas, road: Box) -> None:
        super()._draw_pause(canvas, road)
        middle, level = road.centre
        for row, player in enumerate(self._pair.lacking):
            words = f"{self._pair.names[player]}'s pad is gone. Press a button on a pad, or a driving key, that is free"
            pill(canvas, words, (middle, level + 100 + 44 * row), theme.AMBER, 18, theme.BACKGROUND)

    def _draw_brief(self, canvas: Canvas) -> None:
        middle, terms = canvas.box.centre[0], self._rules.terms or ""
        card = Box(middle - 636, 4, 1272, 168 + 28 * bool(terms))
        canvas.fill(card, theme.PANEL, 10)
        canvas.dot((middle, card.y + 86), 50, theme.BACKGROUND)
        canvas.text(str(min(self._count, 3)), (middle, card.y + 86), 64, theme.AMBER, "centre", bold=True)
        for left, car, name, hands in zip(
            (card.x + 24, middle + 76), self._cars, self._pair.names, self._pair.hands, strict=True
        ):
            heading = f"{name}: {car}, the {_COLOURS[car]} car"
            canvas.text(heading, (left, card.y + 30), 22, ROLE_COLOURS[car], bold=True, within=526)
            with canvas.clipped(Box(left, card.y + 48, 530, 88)):
                canvas.paragraph(self._briefs[car], (left, card.y + 68), 526, 18)
            controls = "     ".join(f"{key}  {does}" for key, does in hands.controls())
            canvas.text(controls, (left, card.y + 148), 16, theme.MUTED, within=526)
        canvas.text(terms, (middle, card.bottom - 18), 16, theme.AMBER, "centre", within=card.width - 48)
