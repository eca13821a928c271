"""Calibrates one device by asking."""

from collections.abc import Callable

from game.ui import theme
from game.ui.app import App
from game.ui.canvas import WIDTH, Box, Canvas, Point
from game.ui.input.calibration import PROMPTS, Calibration
from game.ui.input.pad import Pad
from game.ui.input.profiles import profile_file
from game.ui.preferences import store
from game.ui.screen import Command, Screen
from game.ui.widgets import meter, title


def draw_raw(canvas: Canvas, pad: Pad, at: Point) -> None:
    """Draw a device's first eight axes, and name the buttons that are down."""
    for axis in range(min(pad.axes, 8)):
        x, y = at[0] + 144 * (axis % 4), at[1] + 22 * (axis // 4)
        canvas.text(f"axis {axis}", (x, y), 12, theme.MUTED)
        meter(canvas, Box(x + 44, y - 4, 86, 8), (pad.raw.get(("axis", axis), 0.0) + 1) / 2, theme.BLUE)
    down = ", ".join(str(number) for (kind, number), level in sorted(pad.raw.items()) if kind == "button" and level)
    canvas.text(f"buttons down: {down or 'none'}", (at[0], at[1] + 46), 12, theme.MUTED, within=560)


class CalibrateScreen(Screen):
    def __init__(self, app: App, pad: Pad, leave: Callable[[], object]) -> None:
        super().__init__(app)
        self._pad, self._leave = pad, leave
        self.calibration = Calibration(pad.name)

    def update(self, now: float) -> None:
        pad = self._pad
        if pad.instance not in self.app.devices.pads:
            self._leave()
            return
        self.calibration.observe(pad.raw_now(), now)
        if self.calibration.action is None:
            pad.profile = self.calibration.profile()
            self.app.toast(store(profile_file(pad.guid), pad.profile) or f"Saved the profile of {pad.name}")
            self._leave()

    def commands(self) -> list[Command]:
        # Any of the device's own buttons may be an answer, so only Select is taken for cancelling.
        return [Command("cancel", ("escape", "pad-back"), self._leave)]

    def draw(self, canvas: Canvas) -> None:
        calibration = self.calibration
        title(canvas, "Calibrate", self._pad.name)
        canvas.text(f"Step {calibration.step} of {len(PROMPTS)}", (WIDTH / 2, 220), 17, theme.MUTED, "centre")
        canvas.text(PROMPTS.get(calibration.action or "", ""), (WIDTH / 2, 276), 32, align="centre", bold=True)
        advice = "Move only that one, and bring it back to where it rests."
        colour = theme.AMBER if calibration.complaint else theme.MUTED
        canvas.text(calibration.complaint or advice, (WIDTH / 2, 332), 17, colour, "centre")
        canvas.fill(Box(336, 400, 608, 100), theme.PANEL, 12)
        draw_raw(canvas, self._pad, (356, 426))
