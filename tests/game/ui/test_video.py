import av
import numpy as np
import pytest
from PIL import Image

from game.records.reader import read_log
from game.ui import theme, video

COLOURS = np.array([theme.RED, theme.GREEN, theme.BLUE, theme.BACKGROUND, (255, 255, 255)], np.uint8)


def test_an_mp4_says_its_colour_space_and_decodes_by_it_to_the_colours_drawn(short_log, tmp_path, monkeypatch):
    bars = Image.fromarray(COLOURS[None]).resize((320, 180), Image.Resampling.NEAREST)
    monkeypatch.setattr(video, "_images", lambda log, width, count, view: [bars] * count)
    video.write_mp4(read_log(short_log), tmp_path / "a.mp4", 320)
    with av.open(tmp_path / "a.mp4") as file:
        codec, frame = file.streams.video[0].codec_context, next(file.decode(video=0))
        # In H.273's numbers: BT.709's matrix and primaries, sRGB's curve. FFmpeg's 1 is the limited range.
        assert (codec.colorspace, codec.color_primaries, codec.color_trc, codec.color_range) == (1, 1, 13, 1)
    first_rows = (np.frombuffer(plane, np.uint8)[: plane.width] for plane in frame.planes)
    y, cb, cr = (row.reshape(len(COLOURS), -1)[:, 16].astype(float) for row in first_rows)
    # BT.709 by hand, so that the library cannot undo a mistake of its own.
    luma = (y - 16) / 219
    red, blue = luma + 1.5748 * (cr - 128) / 224, luma + 1.8556 * (cb - 128) / 224
    green = (luma - 0.2126 * red - 0.0722 * blue) / 0.7152
    assert 255 * np.column_stack([red, green, blue]) == pytest.approx(COLOURS, abs=3)
