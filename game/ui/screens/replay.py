"""Watches a log, with a timeline."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import pairwise
from math import inf
from time import perf_counter
from typing import NamedTuple

import pygame

from controllers.roles import HUMAN, MERGER
from game.records.reader import Log
from game.records.rivals import Rivals, rematch
from game.sim.frame import Frame
from game.ui import theme
from game.ui.canvas import Box, Canvas, Kept
from game.ui.drawing.margins import headline_margin
from game.ui.drawing.notices import Notice
from game.ui.drawing.picture import logged_picture
from game.ui.drawing.scene import draw_drive
from game.ui.drawing.track import Track
from game.ui.looking import chosen_viewpoint, view_commands
from game.ui.screen import BACK, Command, Host, Screen
from game.ui.screens.banners import SLICE

_SPEEDS = (0.1, 0.25, 0.5, 1.0, 2.0, 4.0)
_LEAP, _LEAD_IN = 1.0, 1.5  # [s]
_SIGNS = {
    "closest approach": ("◆", theme.AMBER),
    "infeasible QP": ("✖", theme.RED),
    "merge": ("✔", theme.GREEN),
    "contact": ("✸", theme.TEXT),
}


class Why(NamedTuple):
    """A moment to be shown, and what to see in it."""

    t: float  # [s]
    words: str


def marks(frames: list[Frame]) -> dict[str, list[int]]:
    """Return the ticks of each kind of mark. The closest approach is b_CH's, or with no H that of any barrier."""
    lows = [headline_margin(frame)[2] for frame in frames]
    steps = list(enumerate(pairwise(frames), 1))
    return {
        "closest approach": [lows.index(min(lows))] if min(lows) < inf else [],
        "infeasible QP": [tick for tick, (before, now) in steps if before.feasible and not now.feasible],
        "merge": [tick for tick, (before, now) in steps if before.t_f is None and now.t_f is not None],
        "contact": [tick for tick, (_, now) in steps if now.contacts],
    }


class ReplayScreen(Screen):
    def __init__(
        self,
        app: Host,
        log: Log,
        leave: Callable[[], object],
        take_over: Callable[["ReplayScreen"], object],
        why: Why | None = None,
        merge_against: Callable[["ReplayScreen"], object] | None = None,
    ) -> None:
        """With a why, it plays the lead-up to that moment at half speed, and pauses on it."""
        super().__init__(app)
        self.log, self.track = log, Track(log.settings, log.frames)
        self._leave, self._take_over = leave, take_over
        self.t, self.speed, self.playing = 0.0, 1.0, True
        self._then: float | None = None
        self._dragging = False
        self._kept: Kept = {}
        self._timeline = Box(150, 644, 980, 28)  # It moves with the window's edges.
        self._marks = marks(log.frames)
        self._picture, self._why = logged_picture(log.header, log.settings), why
        self._merge_against = merge_against if log.frames[0].human and not log.settings.scenario.endless else None
        self._rivals = Rivals(rematch(log)) if log.header.person_in_c else None
        self._ghosts: dict[str, Track] = {}
        self._ghosts_shown = len(log.header.people) < 2 and not why
        self._follows: str | None = MERGER if len(log.header.people) == 2 else None
        self._until = self.track.duration  # [s] where playing stops
        if why:
            self._seek(log.settings.ticks(why.t - _LEAD_IN))
            # One tick on, since the moment lies within a tick and shows in the frame that ends it.
            self._until = min(why.t + log.settings.simulation.tick, self.track.duration)
            self.speed, self.playing = 0.5, True

    @property
    def tick(self) -> int:
        return self.track.at(self.t).tick

    def enter(self) -> None:
        self._then = None

    def update(self, now: float) -> None:
        if self.playing and self._then is not None:
            self.t = min(self.t + self.speed * (now - self._then), self._until)
            self.playing = self.t < self._until
        self._then = now
        if (rivals := self._rivals) and self._ghosts_shown:
            rivals.work(SLICE)
            for name, running in rivals.rounds.items():
                if name not in self._ghosts:
                    self._ghosts[name] = Track(running.settings, running.frames)

    def _toggle_ghosts(self) -> None:
        self._ghosts_shown = not self._ghosts_shown

    def _change_car(self) -> None:
        self._follows = HUMAN if self._follows == MERGER else MERGER

    def _about_c(self) -> list[Command]:
        """With a person in C no QP runs, so its key is free."""
        against = (
            [Command("drive C", ("j", "pad-l3"), partial(self._merge_against, self))] if self._merge_against else []
        )
        if not self._rivals:
            return [Command("infeasible", ("i", "pad-back"), partial(self._jump, "infeasible QP")), *against]
        other = [Command("other car", ("o", "pad-start"), self._change_car)] * bool(self._follows)
        return [Command("ghosts", ("i", "pad-back"), self._toggle_ghosts), *other, *against]

    def _seek(self, tick: int) -> None:
        self.t, self.playing = self.log.frames[min(max(tick, 0), len(self.log.frames) - 1)].t, False
        self._until = self.track.duration

    def _step(self, ticks: int) -> None:
        self._seek(self.tick + ticks)

    def _arrow(self, direction: int) -> None:
        """Step a tick while paused, and leap while playing."""
        playing = self.playing
        self._step(direction * (self.log.settings.ticks(_LEAP) if playing else 1))
        self.playing = playing

    def _toggle(self) -> None:
        if self.playing:
            self._seek(self.tick)
        else:
            self._until = self.track.duration
            self.t, self.playing = self.t if self.t < self.track.duration else 0.0, True

    def _change_speed(self, step: int) -> None:
        self.speed = _SPEEDS[min(max(_SPEEDS.index(self.speed) + step, 0), len(_SPEEDS) - 1)]

    def _jump(self, mark: str) -> None:
        if ticks := self._marks[mark]:
            self._seek(next((tick for tick in ticks if tick > self.tick), ticks[0]))
        else:
            self.app.toast(f"This round has no {mark}")

    def _hand_over(self) -> None:
        self._seek(self.tick)
        if self.log.frames[0].human is None and not self.log.header.person_in_c:
            self.app.toast("This round has no H to take over")
        elif self.tick == len(self.log.frames) - 1 and self.log.result.outcome != "interrupted":
            self.app.toast("The round is over here. Go back a little to take over")
        else:
            self._take_over(self)

    def commands(self) -> list[Command]:
        contact_presses = ("x",) if self._follows else ("x", "pad-start")  # A pad has no button left for both.
        return [
            Command("pause" if self.playing else "play", ("space", "return", "pad-a"), self._toggle),
            Command("leap" if self.playing else "step", (), None, "← →"),
            Command("speed", (), None, "↑ ↓"),
            Command("closest", ("c", "pad-lb"), partial(self._jump, "closest approach")),
            Command("merge", ("g", "pad-rb"), partial(self._jump, "merge")),
            Command("contact" * bool(self._marks["contact"]), contact_presses, partial(self._jump, "contact")),
            *self._about_c(),
            Command("take over", ("t", "pad-y"), self._hand_over),
            *view_commands(self.app, how="− and = change that"),
            Command("lab", ("tab", "pad-x"), self.app.cycle_overlays),
            Command("back", BACK, self._leave),
            Command("", ("left",), partial(self._arrow, -1)),
            Command("", ("right",), partial(self._arrow, 1)),
            Command("", ("comma", "wheel-up"), partial(self._step, -1)),
            Command("", ("period", "wheel-down"), partial(self._step, 1)),
            Command("", ("up",), partial(self._change_speed, 1)),
            Command("", ("down",), partial(self._change_speed, -1)),
            Command("", ("home",), partial(self._seek, 0)),
            Command("", ("end",), partial(self._seek, len(self.log.frames))),
        ]

    def event(self, event: pygame.event.Event) -> bool:
        mouse = self.app.mouse
        if event.type == pygame.MOUSEBUTTONDOWN and event.button == pygame.BUTTON_LEFT and mouse:
            self._dragging = self._timeline._replace(x=self._timeline.x - 8, width=self._timeline.width + 16).holds(
                mouse
            )
        elif event.type == pygame.MOUSEBUTTONUP:
            self._dragging = False
        if self._dragging and mouse and hasattr(event, "pos"):
            self._seek(round((mouse[0] - self._timeline.x) / self._timeline.width * (len(self.log.frames) - 1)))
            return True
        return False

    def draw(self, canvas: Canvas) -> None:
        badge = "REPLAY, interrupted" if self.log.result.outcome == "interrupted" else "REPLAY"
        picture = replace(self._picture, badge=badge, overlays=self.app.overlays, foot=90)
        canvas.spread()
        picture.viewpoint = chosen_viewpoint(self.app)._replace(follows=self._follows)
        picture.kept = self._kept if self.playing else None
        picture.rivals = tuple(self._ghosts.items()) * self._ghosts_shown
        picture.detail = self.app.governor.detail(canvas.surface.get_size())
        if self._why and self._why.t - _LEAD_IN - _LEAP <= self.t <= self._why.t + _LEAP:
            picture.notices, picture.overlays = [Notice(self._why.words)], picture.overlays - {"warning"}
        moment, began = self.track.at(self.t), perf_counter()
        draw_drive(canvas, self.track, moment, picture)
        self.app.governor.note(perf_counter() - began)

        right = canvas.box.right
        self._timeline = Box(150, canvas.box.bottom - 76, right - 300, 28)
        canvas.glass(Box(10, self._timeline.y - 8, right - 20, 40))
        y = self._timeline.centre[1]
        self.button(canvas, Box(16, y - 14, 40, 28), "❚❚" if self.playing else "▶", self._toggle)
        canvas.text(f"{self.t:.2f} s", (134, y), 15, align="right")
        self.button(canvas, Box(right - 132, y - 14, 28, 28), "−", partial(self._change_speed, -1))
        canvas.text(f"{self.speed:g}×", (right - 74, y), 15, align="centre")
        self.button(canvas, Box(right - 44, y - 14, 28, 28), "+", partial(self._change_speed, 1))
        here = self._x(self.t)
        canvas.fill(Box(self._timeline.x, y - 3, self._timeline.width, 6), theme.RAISED, 3)
        canvas.fill(Box(self._timeline.x, y - 3, here - self._timeline.x, 6), theme.MUTED, 3)
        for mark, (sign, colour) in _SIGNS.items():
            for x in {round(self._x(self.log.frames[tick].t) / 4) * 4 for tick in self._marks[mark]}:
                canvas.text(sign, (x, y - 12), 13, colour, "centre")
        canvas.dot((here, y), 8, theme.TEXT)

    def _x(self, t: float) -> float:
        return self._timeline.x + self._timeline.width * t / (self.track.duration or 1.0)
