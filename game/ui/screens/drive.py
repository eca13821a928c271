"""The countdown and the drive."""

import gc
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from math import ceil
from pathlib import Path
from time import perf_counter
from typing import NamedTuple

from controllers.paper.solver import installed_solvers
from controllers.roles import HUMAN, MERGER, Drivable
from game.drivers.steering import HANDS_OFF
from game.play.goals import Dare
from game.records.format import SCRIPTED
from game.records.rounds import Round, RoundSpec
from game.sim.frame import Result
from game.sim.realtime import RealTime
from game.ui import theme
from game.ui.canvas import Box, Canvas, Kept
from game.ui.drawing.briefing import draw_briefing
from game.ui.drawing.notices import Notice
from game.ui.drawing.picture import BRIEFS, MERGERS_BRIEF, Picture, caption_for
from game.ui.drawing.scene import draw_drive
from game.ui.drawing.sheet import ROAD
from game.ui.drawing.track import Moment, Track
from game.ui.drawing.veil import NO_VEIL, Veil
from game.ui.drawing.voice import voice_for
from game.ui.feedback import Feedback
from game.ui.input.devices import LOST, Devices
from game.ui.input.hands import Hands
from game.ui.input.keyboard import ACTIONS
from game.ui.looking import chosen_viewpoint, view_commands
from game.ui.screen import BACK, CONFIRM, MUTE, Command, Host, Screen
from game.ui.views.viewpoint import Viewpoint
from game.ui.widgets import meter

_BEAT, _QUICK_BEAT = 0.7, 0.25  # [s] for each of 3, 2, 1
_LONG_WAIT = 1.0  # [s]
_TO_READ = 1.7  # times as long, when there are terms to read
_STEER = "steer: the car's left is up the screen"

Progress = Callable[[], tuple[str, float]]  # a line for the driver, and how full its meter is


class Driven(NamedTuple):
    """A round that is over."""

    spec: RoundSpec
    track: Track | None  # None if it could not even begin
    result: Result | None
    error: str | None
    log: Path | None
    log_problem: str | None
    picture: Picture


@dataclass(frozen=True, slots=True)
class Rules:
    """What surrounds a round: free play, a take-over, or a study."""

    done: Callable[[Driven], object]
    leave: Callable[[], object]
    leave_label: str = "menu"
    restart: Callable[[], object] | None = None
    overlays: frozenset[str] | None = None  # None lets the player choose
    caption: str | None = None  # in place of the controller's name
    ghost: Track | None = None
    brief: str | None = None  # in place of the role's usual one
    quick: bool = False  # a short countdown
    terms: str | None = None  # under the brief, during the countdown
    progress: Callable[[Round], Progress] | None = None
    title: str | None = None  # in place of the role
    medals: tuple[tuple[str, float], ...] = ()  # each with its place on the meter of progress
    dares: frozenset[Dare] = frozenset()
    scored_on_leaving: bool = False  # Leaving ends the round as its own end would.
    left: Callable[[Driven], object] | None = None  # in place of done, if the screen goes first, as with the window
    viewpoint: Viewpoint | None = None  # None lets the player choose
    panelled: bool = False  # the panelled sheet, in place of any view
    veil: Veil = NO_VEIL


class _AbandonedError(Exception):
    """Stops a take-over that is still catching up, once the player has left."""


class DriveScreen(Screen):
    is_drive = True

    def __init__(self, app: Host, spec: RoundSpec, rules: Rules) -> None:
        super().__init__(app)
        if MERGER in spec.people and spec.merger_device == SCRIPTED:
            spec = replace(spec, merger_device=app.devices.latest)
        self._spec, self._rules = spec, rules
        self._hands: dict[Drivable, Devices | Hands] = dict.fromkeys(spec.people, app.devices)
        self._voice = voice_for(spec.people, person_in_c=spec.person_in_c)
        self._feedback = [Feedback(app.sound, app.devices, self._voice.you or HUMAN)]
        self._track: Track | None = None
        self._progress: Progress | None = None
        self._kept: Kept = {}
        self._beat = _QUICK_BEAT if rules.quick or not spec.people else _BEAT * (_TO_READ if rules.terms else 1.0)
        self._go_at: float | None = None
        self._count = 4  # the number on show; 0 while driving
        self._caught_up = 0  # ticks, of a take-over
        self.paused = self._reported = self._left = False

    def enter(self) -> None:
        self._entered = perf_counter()
        spec = replace(self._spec, view=self._view())
        self.thread = RealTime(partial(self._built, spec), spec.settings.simulation.tick)

    def _built(self, spec: RoundSpec) -> Round:
        installed_solvers()  # Imported before the countdown, and not in the first tick.
        return Round(spec, live=True, observer=self.app.turns.give_way, caught_up=self._note_tick)

    def _note_tick(self, tick: int) -> None:
        if self._left:
            raise _AbandonedError
        self._caught_up = tick

    def exit(self) -> None:
        self._left, failed = True, self.thread.ended
        self.thread.stop()
        self._feedback[0].quiet()
        gc.enable()
        if self.thread.error and (failed or self.thread.round):
            self.app.errors.append(self.thread.error)
        if self.thread.round and self.thread.round.problem:
            self.app.errors.append(self.thread.round.problem)
        if self._rules.left and not self._reported:
            self._rules.left(self._report())

    def update(self, now: float) -> None:
        running, inputs = self.thread.round, {car: hands.read() for car, hands in self._hands.items()}
        self.thread.input, self.thread.merger_input = inputs.get(HUMAN, HANDS_OFF), inputs.get(MERGER, HANDS_OFF)
        if running and not self._track:
            self._track = Track(running.settings, running.frames, self._rules.veil)
            self._progress = self._rules.progress(running) if self._rules.progress else None
            if self._spec.takeover and now - self._entered > _LONG_WAIT:  # The hands have left the keys by now.
                self._beat = max(self._beat, _BEAT)
        if self.thread.ended:
            self._finish()
        elif self._count and self._track and not self.paused:
            self._count_down(now)
        elif running and not self.paused and self._hands:
            in_use = (hands.in_use() for hands in self._hands.values())
            running.devices = tuple(sorted(set(running.devices).union(*in_use)))
            running.views = tuple(dict.fromkeys((*running.views, self._view())))
            shed = 0 if self._view() == "top" else self.app.governor.level  # The top view has none to shed.
            running.detail_shed = max(running.detail_shed or 0, shed)

    def _count_down(self, now: float) -> None:
        self._go_at = self._go_at or now + 3 * self._beat
        count = min(max(ceil((self._go_at - now) / self._beat), 0), 3)
        if count != self._count:
            self._count = count
            self.app.sound.play("count" if count else "go")
            if not count:
                gc.disable()  # A full collection takes several frames, and a round makes no cycles.
                self.thread.set_paused(False)

    def _finish(self) -> None:
        driven = self._report()
        if driven.result and driven.result.contact:
            for feedback in self._feedback:
                feedback.contact()
        self._rules.done(driven)

    def _report(self) -> Driven:
        running, self._reported = self.thread.round, True
        result, log, problem = (running.result, running.path, running.problem) if running else (None, None, None)
        return Driven(self._spec, self._track, result, self.thread.error, log, problem, self._picture())

    def _pause(self, paused: bool) -> None:
        self.paused = paused
        self.thread.set_paused(True)
        self._go_at, self._count, self._beat = None, 4, _QUICK_BEAT
        self._feedback[0].quiet()

    def press(self, name: str) -> None:
        if name == LOST and self._hands:
            self._pause(True)
        else:
            super().press(name)

    def commands(self) -> list[Command]:
        rules, pause = self._rules, partial(self._pause, True)
        if self.paused:
            commands = [Command("go on", ("space", *CONFIRM, "pad-start"), partial(self._pause, False))]
        else:
            hints = [Command(does, (), None, name) for name, does in self._controls()]
            commands = [*hints, Command("pause", ("space", "pad-start"), pause)]
        if rules.restart:
            commands.append(Command("restart", ("r", "pad-y"), rules.restart))
        if rules.viewpoint is None and not rules.panelled:
            how = "← → change that" if self.paused else "Pause to change that"
            commands += view_commands(self.app, how=how, paused=self.paused, pad=("pad-rb",))
        if rules.overlays is None:
            commands.append(Command("lab", ("tab", "pad-x"), self.app.cycle_overlays))
        if self.app.sound_is_optional:
            commands.append(Command("sound", (MUTE,), self.app.toggle_mute))
        if self.paused:
            scored = rules.scored_on_leaving and self._track and self._track.duration
            leave = self.thread.stop if scored and not self.thread.stalled else rules.leave
            return [*commands, Command(rules.leave_label, (*BACK, "pad-back"), leave)]
        # A round that cannot be restarted must not be lost to one stray key.
        at_once = rules.restart or not self._hands
        return [
            *commands,
            Command(rules.leave_label if at_once else "", ("escape", "pad-back"), rules.leave if at_once else pause),
        ]

    def _controls(self) -> list[tuple[str, str]]:
        """Return the names of the driving controls, each with what it does."""
        devices = self.app.devices
        if not self._hands:
            return []
        if devices.latest == "gamepad" and any(pad.profile for pad in devices.pads.values()):
            return [("Gas, brake, steer", "as calibrated")]  # It may be a wheel, with no triggers.
        gas, brake, left, right = (devices.keyboard.label(devices.keyboard.bindings[action][0]) for action in ACTIONS)
        names = ("RT", "LT", "Stick") if devices.latest == "gamepad" else (gas, brake, f"{left} {right}")
        return list(zip(names, ("gas", "brake", "steer"), strict=True))

    def _viewpoint(self) -> Viewpoint | None:
        return None if self._rules.panelled else self._rules.viewpoint or chosen_viewpoint(self.app)

    def _view(self) -> str:
        return (self._viewpoint() or Viewpoint()).view

    def _drivers(self) -> tuple[str, str]:
        """Return who drives C and who H, or on what device."""
        spec, device = self._spec, self.app.devices.latest
        return device if MERGER in spec.people else spec.controller.label, spec.driver.label if spec.driver else device

    def _picture(self) -> Picture:
        spec, rules, thread = self._spec, self._rules, self.thread
        problem = thread.round.problem if thread.round else None
        notices = []
        if thread.stalled:
            notices.append(Notice("✖ The controller has stalled. You can still leave, or close the window", True))
        elif thread.slowed and not rules.veil.controller:  # It would tell a costly controller from a cheap one.
            notices.append(Notice("This machine cannot keep up, so the game is running slow"))
        if problem:
            notices.append(Notice(f"Not recording: {problem}"))
        voice, drivers = self._voice, self._drivers()
        caption = caption_for(*drivers, spec.settings, voice)
        if rules.caption:  # It may be there to hide who drives the other car.
            caption = f"{rules.caption}  ·  {drivers[voice.you != MERGER]}" if len(spec.people) < 2 else rules.caption
        overlays = self.app.overlays if rules.overlays is None else rules.overlays
        badge, goal = "REC" if spec.out and not problem else "", self._progress() if self._progress else None
        picture = Picture(spec.role, caption, badge, overlays, rules.ghost, notices, rules.brief, dares=rules.dares)
        return replace(
            picture, goal=goal, voice=voice, title=rules.title, medals=rules.medals, viewpoint=self._viewpoint()
        )

    def draw(self, canvas: Canvas) -> None:
        if not self._rules.panelled:
            canvas.spread()
        road = canvas.box if canvas.is_spread else ROAD
        if track := self._track:
            began, governor = perf_counter(), self.app.governor
            picture = replace(self._picture(), kept=self._kept, detail=governor.detail(canvas.surface.get_size()))
            moment = track.at(track.duration - self.thread.lead())
            self.draw_road(canvas, track, moment, picture)
            governor.note(perf_counter() - began, slowed=self.thread.slowed)
            for feedback in self._feedback * (not self._count):
                feedback.driving(track, moment, picture.overlays, picture.dares)
        else:
            self._draw_wait(canvas, road)
        if self.paused:
            self._draw_pause(canvas, road)
        elif self._count and (self._track or not self._spec.takeover):
            self._draw_brief(canvas)

    def _draw_wait(self, canvas: Canvas, road: Box) -> None:
        takeover, (middle, level) = self._spec.takeover, road.centre
        if not (takeover and takeover.tick):
            canvas.text("Getting the round ready…", road.centre, 20, theme.MUTED, "centre")
            return
        done, whole = (takeover.log.frames[tick].t for tick in (self._caught_up, takeover.tick))
        canvas.text("Catching up with the replay…", (middle, level - 44), 26, align="centre", bold=True)
        meter(canvas, Box(middle - 260, level - 6, 520, 12), done / whole, theme.GREEN)
        words = f"{done:.0f} of {whole:.0f} s. A countdown comes before you drive."
        canvas.text(words, (middle, level + 36), 16, theme.MUTED, "centre")

    def draw_road(self, canvas: Canvas, track: Track, moment: Moment, picture: Picture) -> None:
        draw_drive(canvas, track, moment, picture)

    def _draw_pause(self, canvas: Canvas, road: Box) -> None:
        canvas.dim(road)
        middle, level = road.centre
        canvas.text("Paused", (middle, level - 35), 44, align="centre", bold=True)
        # Going on stays in the middle, whatever else there is.
        places = {"go on": 0, "restart": -1, self._rules.leave_label: 1}
        for label, _, action, *_ in self.commands():
            if action and label in places:
                box = Box(middle - 80 + 180 * places[label], level + 15, 160, 42)
                self.button(canvas, box, label.capitalize(), action, main=not places[label])

    def _draw_brief(self, canvas: Canvas) -> None:
        spec, rules = self._spec, self._rules
        brief = f"You are the red car. {rules.brief or BRIEFS.get(spec.role, '')}"
        if self._voice.you == MERGER:
            brief = f"You are the green car, C. {rules.brief or MERGERS_BRIEF}"
        elif spec.driver:
            brief = f"{spec.driver.label} drives the red car."
        view = self._view()
        if view == "driver" and self._hands:
            brief = brief.replace("You are the ", "You are in the ", 1)
        controls = [(name, does.replace("steer", _STEER) if view == "top" else does) for name, does in self._controls()]
        draw_briefing(canvas, min(self._count, 3), brief, rules.terms or "", controls)
