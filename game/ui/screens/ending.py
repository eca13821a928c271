"""The last instant of a study's round, held so that the participant sees what they are about to rate."""

from collections.abc import Callable
from dataclasses import replace
from time import perf_counter

from game.records.wording import touched_words
from game.ui import theme
from game.ui.canvas import Canvas
from game.ui.drawing.notices import Notice
from game.ui.screen import Host, Screen
from game.ui.screens.drive import Driven, DriveScreen


class EndingScreen(Screen):
    """It keeps the round's view and overlays, and lays no blame. No key cuts it short, so all see it for as long."""

    is_drive = True  # The hands may still be driving when it ends.

    def __init__(
        self, app: Host, drive: DriveScreen, driven: Driven, seconds: float, onward: Callable[[], object]
    ) -> None:
        super().__init__(app)
        self._drive, self._track, self._seconds, self._onward = drive, driven.track, seconds, onward
        contact = driven.result and driven.result.contact
        notice = (
            Notice(f"✖ {touched_words(contact, driven.picture.voice.you)}")
            if contact
            else Notice("End of the round", plate=theme.TEXT)
        )
        picture = driven.picture
        self._picture = replace(picture, badge="", notices=[notice], overlays=picture.overlays - {"warning"})
        self._shown: float | None = None  # [s] when it was first drawn

    def update(self, now: float) -> None:
        if self._shown is not None and now - self._shown >= self._seconds:
            self._onward()

    def draw(self, canvas: Canvas) -> None:
        if self._track:
            self._drive.draw_road(canvas, self._track, self._track.at(self._track.duration), self._picture)
        if self._shown is None:
            self._shown = perf_counter()
