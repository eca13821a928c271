"""A log as GIF or MP4, drawn by the game's own code. It needs no display."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import pygame
from PIL import Image

from game.errors import InputError
from game.progress import with_progress
from game.records.reader import Log
from game.ui.canvas import HEIGHT, WIDTH, Canvas
from game.ui.drawing.overlay_names import PRESETS
from game.ui.drawing.picture import logged_picture
from game.ui.drawing.scene import draw_drive
from game.ui.drawing.track import Track
from game.ui.views.viewpoint import ViewName, Viewpoint

_GIF_RATE, _MP4_RATE = 20, 50  # [frames/s] GIF counts time in hundredths of a second.
_LEGIBLE = 1000  # [pixels] A narrower view is drawn larger and shrunk, or its small type would break up.
_GIF_PIXELS = 1_500_000_000  # Pillow holds every frame of a GIF in memory.
# The game draws in sRGB. Untagged, a player guesses the matrix from the picture's size, and the colours shift.
_COLOUR_TAGS = {"colorspace": "bt709", "color_primaries": "bt709", "color_trc": "iec61966-2-1", "color_range": "tv"}


def _size(width: int) -> tuple[int, int]:
    return width // 2 * 2, round(width * HEIGHT / WIDTH / 2) * 2  # H.264 needs even sides.


def _count(log: Log, rate: int) -> int:
    return max(round(log.frames[-1].t * rate), 1)


def _images(log: Log, width: int, count: int, view: ViewName | None) -> Iterator[Image.Image]:
    """Yield frames that are evenly spaced in time. The last is the end of the drive."""
    size, finer = _size(width), 2 if view and width < _LEGIBLE else 1
    surface, track = pygame.Surface((finer * size[0], finer * size[1])), Track(log.settings, log.frames)
    picture = replace(logged_picture(log.header, log.settings), foot=16)
    if view:
        picture.viewpoint, picture.overlays = Viewpoint(view), PRESETS["road"]
    for index in range(count):
        draw_drive(Canvas(surface), track, track.at(track.duration * (index + 1) / count), picture)
        yield Image.frombytes("RGB", surface.get_size(), pygame.image.tobytes(surface, "RGB")).reduce(finer)


def write_gif(log: Log, path: Path, width: int, view: ViewName | None = None) -> None:
    count, (width, height) = _count(log, _GIF_RATE), _size(width)
    if count * width * height > _GIF_PIXELS:
        raise InputError("this drive is too long for a GIF of that size; use a smaller --width, or .mp4")
    # One palette for all frames, with no dithering, lets each frame store only what changed.
    sheet = Image.new("RGB", (width, 8 * height))
    for row, image in enumerate(_images(log, width, 8, view)):
        sheet.paste(image, (0, row * height))
    palette = sheet.quantize(255 if view else 96, Image.Quantize.FASTOCTREE)
    frames = (
        image.quantize(palette=palette, dither=Image.Dither.NONE)
        for image in with_progress(_images(log, width, count, view), count, "frames")
    )
    next(frames).save(path, "GIF", save_all=True, append_images=frames, duration=1000 // _GIF_RATE, loop=0)


def write_mp4(log: Log, path: Path, width: int, view: ViewName | None = None) -> None:
    try:
        import av
    except ImportError:
        raise InputError('MP4 needs an extra: in the project\'s folder, run pip install ".[video]"') from None
    count = _count(log, _MP4_RATE)
    with path.open("wb") as file, av.open(file, "w", format="mp4") as container:
        stream = container.add_stream("h264", _MP4_RATE, options={"crf": "20", "preset": "veryfast", **_COLOUR_TAGS})
        stream.width, stream.height = _size(width)
        stream.pix_fmt = "yuv420p"
        for image in with_progress(_images(log, width, count, view), count, "frames"):
            frame = av.VideoFrame.from_image(image)  # type: ignore[no-untyped-call]
            # The limited range is the default. Asking for it by name makes PyAV 12 give the full one.
            container.mux(stream.encode(frame.reformat(format="yuv420p", dst_colorspace="ITU709")))
        container.mux(stream.encode(None))
