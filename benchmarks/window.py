"""Times the real window: frames, the delay from a key to its effect, and the launch. Needs a display.

With --drawing it only compares what a frame costs to draw in each view, and needs none. With --views it stops once
each view has been played with 40 cars.
"""

import gc
import random
import subprocess
import sys
import tempfile
import threading
from dataclasses import replace
from functools import partial
from pathlib import Path
from statistics import median
from time import perf_counter, process_time, sleep
from unittest.mock import patch

import numpy as np

from controllers.roles import HUMAN, MERGER
from game import load_settings
from game.records.drivers import find_driver
from game.records.rounds import Round, RoundSpec
from game.settings.model import Settings
from game.sim.catalog import PERSON_IN_C, find_controller
from game.ui.app import App
from game.ui.canvas import HEIGHT, WIDTH, Canvas
from game.ui.drawing.detail import LEVELS
from game.ui.drawing.overlay_names import PRESETS
from game.ui.drawing.picture import Picture
from game.ui.drawing.scene import draw_drive
from game.ui.drawing.together import draw_both
from game.ui.drawing.track import Moment, Track
from game.ui.drawing.voice import Voice
from game.ui.input.hands import Pair
from game.ui.preferences import Preferences
from game.ui.screens.drive import DriveScreen, Rules
from game.ui.screens.pair_drive import PairDriveScreen, Seating
from game.ui.views.viewpoint import VIEWS, ViewName, Viewpoint

# isort: split
import pygame

LAUNCH = """
import os, pygame
from game.cli import main
pygame.display.flip = lambda: os._exit(0)
main([])
"""


class Stopwatch(App):
    """Plays one round while a thread works the steering key, and notes when each frame was shown.

    With the controller "person", two players drive.
    """

    def __init__(self, settings: Settings, controller: str, view: ViewName = "chase") -> None:
        super().__init__(Preferences(muted=True, view=view))
        self.shown: list[float] = []
        self.costs: list[float] = []
        self.delays: list[float] = []
        self._pressed: float | None = None
        self._moment: Moment | None = None
        at, flip = Track.at, pygame.display.flip

        def flipped() -> None:
            flip()
            self._flipped()

        def watched(track: Track, t: float) -> Moment:
            self._moment = at(track, t)
            return self._moment

        with (
            tempfile.TemporaryDirectory() as folder,
            patch.object(Track, "at", watched),
            patch("pygame.display.flip", flipped),
        ):
            two, rules = controller == PERSON_IN_C.label, Rules(lambda _: self.quit(), self.quit)
            spec = RoundSpec(settings, 0, PERSON_IN_C if two else find_controller(controller), out=Path(folder))
            self.drive = (
                PairDriveScreen(self, spec, rules, Seating(Pair(self.devices)))
                if two
                else DriveScreen(self, spec, rules)
            )
            self.run(self._begin)

    def _begin(self) -> None:
        self.show(self.drive)
        threading.Thread(target=self._tap, daemon=True).start()

    def _tap(self) -> None:
        while self.screen:
            sleep(random.uniform(0.2, 0.3))
            for kind in (pygame.KEYDOWN, pygame.KEYUP) * bool(self.shown):
                if self.screen:
                    self._pressed = perf_counter() if kind == pygame.KEYDOWN else None
                    pygame.event.post(pygame.event.Event(kind, scancode=pygame.KSCAN_LEFT))
                    sleep(0.1)

    def draw(self) -> None:
        began = perf_counter()
        super().draw()
        self.costs += [perf_counter() - began] * bool(self.shown)

    def _flipped(self) -> None:
        now, moment = perf_counter(), self._moment
        if moment and moment.tick:
            self.shown.append(now)
            if self._pressed and moment.frame.device_input and moment.frame.device_input.steer:
                self.delays.append(now - self._pressed)
                self._pressed = None

    def summary(self) -> str:
        gaps, running = 1000 * np.diff(self.shown), self.drive.thread.round
        pace = running.frames[-1].t / (self.shown[-1] - self.shown[0]) if running else 0.0
        delay = median(self.delays or [np.nan])  # On a busy machine, every tap may be over before its frame.
        return (
            f"{pace:.2f}× real time, {1000 / gaps.mean():.1f} frames/s, {(gaps <= 20).mean():.1%} within 20 ms "
            f"(99th percentile {np.percentile(gaps, 99):.1f} ms), drawing {1000 * median(self.costs):.1f} ms, "
            f"key to frame {1000 * delay:.0f} ms, {self.governor.level} levels of detail shed"
        )


def launch() -> float:
    began = perf_counter()
    subprocess.run([sys.executable, "-c", LAUNCH], check=True, stdout=subprocess.DEVNULL)
    return perf_counter() - began


def forty_cars() -> Settings:
    """Return four lanes with 40 cars besides C and H, all within 130 m."""
    cars = [{"x": -30 + 13 * place, "lane": lane, "v": 5} for lane in range(4) for place in range(11)]
    cars = [car for car in cars if car["x"] != 22]
    scenario = {"lanes": 4, "density": 0, "cars": cars, "merger.x": 22, "human.x": 22}
    return load_settings((), {f"scenario.{key}": value for key, value in scenario.items()}, scenario="jam")


def drawing_cost(track: Track, picture: Picture, second: int) -> float:
    """Return the CPU time of a frame, over half a second that is drawn as live play does [s]."""
    surface = pygame.Surface((WIDTH, HEIGHT))
    halves = [replace(picture, voice=Voice(car, True), kept={}) for car in (MERGER, HUMAN)]
    draw = partial(draw_both, halves=halves) if picture.voice.person_in_c else draw_drive
    draw(Canvas(surface), track, track.at(second), picture)  # The others have displaced its scenery.
    gc.disable()
    began = process_time()
    for frame in range(30):
        draw(Canvas(surface), track, track.at(second + frame / 60), picture)
    gc.enable()
    return (process_time() - began) / 30


def drawing_costs() -> None:
    """Draw each view by turns, and compare the CPU time with that of the panelled sheet."""
    pictures = {"panels": Picture("free", "", kept={})}
    for view in VIEWS:
        for shed in (0,) if view == "top" else (0, 2, 4):
            picture = Picture("free", "", "", PRESETS["road"], kept={}, viewpoint=Viewpoint(view), detail=LEVELS[shed])
            pictures[name := view + f", {shed} levels shed" * bool(shed)] = picture
            pictures[f"{name}, two players"] = replace(picture, voice=Voice(None, True), kept={})
    for world, settings in (("four cars", load_settings()), ("40 cars", forty_cars())):
        running = Round(RoundSpec(settings, 0, find_controller("idm"), find_driver("idm")))
        while running.frames[-1].t < 5.0 and not running.finished:
            running.step()
        track = Track(running.settings, running.frames)
        costs = np.median([[drawing_cost(track, each, second) for each in pictures.values()] for second in range(5)], 0)
        for name, cost in zip(pictures, costs, strict=True):
            print(f"drawing {world}, {name}: {1000 * cost:.1f} ms, {cost / costs[0]:.2f}×")


if __name__ == "__main__":
    drawing_costs()
    if "--drawing" in sys.argv:
        sys.exit()
    for view in VIEWS:
        print(f"{view} view, anticipating, 40 cars: {Stopwatch(forty_cars(), 'anticipating', view).summary()}")
        print(f"{view} view, two players, 40 cars: {Stopwatch(forty_cars(), PERSON_IN_C.label, view).summary()}")
    if "--views" in sys.argv:
        sys.exit()
    print(f"launch to the menu's first frame: {median(launch() for _ in range(5)):.2f} s")
    for config, name in (((), "event-triggered"), (("paper",), "event-triggered"), ((), "anticipating")):
        settings = load_settings(config, {"manoeuvre.run_on": 10})
        print(f"{name} {' '.join(config)}: {Stopwatch(settings, name).summary()}")
    long = {"manoeuvre.time_limit": 180, "manoeuvre.run_on": 180, "scenario.human.x": -200}
    costs = np.array_split(Stopwatch(load_settings((), long), "event-triggered").costs, 10)
    print(
        f"drawing in the last tenth of a 3-minute round: {np.median(costs[-1]) / np.median(costs[1]):.2f}× the second"
    )
