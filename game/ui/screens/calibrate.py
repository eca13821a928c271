"""Calibrates a pad, or a wheel and its pedals, by asking."""

from collections.abc import Callable

from msgspec.structs import replace

from game.ui import theme
from game.ui.canvas import WIDTH, Box, Canvas
from game.ui.input.calibration import PROMPTS, Calibration
from game.ui.input.pad import Pad
from game.ui.input.profiles import Profile
from game.ui.screen import Command, Host, Screen
from game.ui.widgets import meter, title


def draw_pad(canvas: Canvas, pad: Pad, box: Box, remark: str, colour: theme.Colour) -> None:
    """Draw a device's name and first eight axes, and name the buttons that are down."""
    canvas.fill(box, theme.PANEL, 12)
    canvas.text(pad.name, (box.x + 20, box.y + 22), 15, within=570)
    canvas.text(remark, (box.x + 20, box.y + 44), 13, colour, within=570)
    at = box.x + 20, box.y + 70
    for axis in range(min(pad.axes, 8)):
        x, y = at[0] + 144 * (axis % 4), at[1] + 22 * (axis // 4)
        canvas.text(f"axis {axis}", (x, y), 12, theme.MUTED)
        meter(canvas, Box(x + 44, y - 4, 86, 8), (pad.raw.get(("axis", axis), 0.0) + 1) / 2, theme.BLUE)
    down = ", ".join(str(number) for (kind, number), level in sorted(pad.raw.items()) if kind == "button" and level)
    canvas.text(f"buttons down: {down or 'none'}", (at[0], at[1] + 46), 12, theme.MUTED, within=560)


class CalibrateScreen(Screen):
    """It listens to every device, and each that gives an answer gets a profile."""

    def __init__(self, app: Host, leave: Callable[[], object]) -> None:
        super().__init__(app)
        self._leave = leave
        self.calibration = Calibration()

    def update(self, now: float) -> None:
        pads, calibration = self.app.devices.pads, self.calibration
        if not pads or calibration.bindings().keys() - pads.keys():
            self._leave()
            self.app.toast("A device was unplugged, so nothing was calibrated")
            return
        calibration.observe({instance: pad.raw_now() for instance, pad in pads.items()}, now)
        if calibration.action is None:
            self._leave()
            self.app.toast(self._save())

    def _save(self) -> str:
        names, problems = [], []
        for instance, bindings in self.calibration.bindings().items():
            pad = self.app.devices.pads[instance]
            names.append(pad.name)
            problems.append(pad.adopt(replace(Profile(name=pad.name), **bindings)))
            if problems[-1]:
                self.app.save(pad.save_profile)
        return next(filter(None, problems), f"Saved the calibration of {' and '.join(names)}")

    def commands(self) -> list[Command]:
        # Any of the device's own buttons may be an answer, so only Select is taken for cancelling.
        return [Command("cancel", ("escape", "pad-back"), self._leave)]

    def draw(self, canvas: Canvas) -> None:
        calibration = self.calibration
        title(canvas, "Calibrate", "The wheel and the pedals may be separate devices.")
        canvas.text(f"Step {calibration.step} of {len(PROMPTS)}", (WIDTH / 2, 150), 17, theme.MUTED, "centre")
        canvas.text(PROMPTS.get(calibration.action or "", ""), (WIDTH / 2, 206), 32, align="centre", bold=True)
        advice = "Move only that one, and bring it back to where it rests."
        colour = theme.AMBER if calibration.complaint else theme.MUTED
        canvas.text(calibration.complaint or advice, (WIDTH / 2, 262), 17, colour, "centre")
        pads, answered = list(self.app.devices.pads.values())[:4], calibration.bindings()
        left = 336 if len(pads) == 1 else 24
        for place, pad in enumerate(pads):
            box = Box(left + 624 * (place % 2), 330 + 150 * (place // 2), 608, 134)
            actions = ", ".join(answered.get(pad.instance, ()))
            draw_pad(canvas, pad, box, f"✔ {actions}" if actions else "", theme.GREEN)
