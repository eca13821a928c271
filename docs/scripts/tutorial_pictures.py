"""Draws the tutorial's pictures with the game's own code, from the rounds that the tutorial runs. Needs no display."""

import re
from contextlib import chdir
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import pygame
from PIL import Image

from game.cli import main
from game.records.reader import Log, read_log
from game.ui.canvas import HEIGHT, WIDTH, Canvas
from game.ui.drawing.overlay_names import PRESETS
from game.ui.drawing.picture import logged_picture
from game.ui.drawing.scene import draw_drive
from game.ui.drawing.track import Track
from game.ui.views.viewpoint import ViewName, Viewpoint

DOCS = Path(__file__).resolve().parents[1]


def simulated(folder: str, *flags: str) -> Log:
    main(["simulate", "--out", folder, *flags])
    return read_log(next(Path(folder).iterdir()))


def still(log: Log, t: float, view: ViewName, overlays: str = "road", car: str = "H") -> Image.Image:
    surface, track = pygame.Surface((WIDTH, HEIGHT)), Track(log.settings, log.frames)
    picture = logged_picture(log.header, log.settings)
    picture = replace(picture, foot=16, viewpoint=Viewpoint(view, follows=car), overlays=PRESETS[overlays])
    draw_drive(Canvas(surface), track, track.at(t), picture)
    return Image.frombytes("RGB", surface.get_size(), pygame.image.tobytes(surface, "RGB"))


def save(name: str, *stills: Image.Image) -> None:
    """Save them side by side."""
    sheet = Image.new("RGB", (len(stills) * (WIDTH + 8) - 8, HEIGHT), "white")
    for place, each in enumerate(stills):
        sheet.paste(each, (place * (WIDTH + 8), 0))
    sheet.thumbnail((1600, HEIGHT))
    sheet.save(DOCS / "images" / f"tutorial-{name}.jpg", quality=82)


def draw() -> None:
    page = (DOCS / "tutorial.md").read_text("utf-8")
    first = simulated("logs", "--driver", "hesitant")
    save("drive", still(first, 0.8, "chase"))
    save("lab", still(first, 7.5, "top", "all"))

    Path("mine.py").write_text(re.findall(r"```python\n(.*?)```", page, re.DOTALL)[0], "utf-8")
    main(re.findall(r"^safemerge (stress .*)", page, re.MULTILINE)[0].split())
    found = next(Path("worst").glob("*/contact-1.yaml")).with_suffix("")
    flags = ("--scenario", f"{found}.yaml", "--driver", f"{found}.py:Driver", "--controller", "mine.py:Mine")
    bare, guarded = simulated("bare", *flags), simulated("guarded", *flags, "--guard")
    save("guard", *(still(log, bare.frames[-1].t, "top", car="C") for log in (bare, guarded)))


if __name__ == "__main__":
    with TemporaryDirectory() as scratch, chdir(scratch):
        draw()
