from pathlib import Path

import matplotlib
import numpy as np
import pygame
import pytest
from drives import SHORT, drive, start
from PIL import ImageFont

from game import InputError, load_settings
from game.records.reader import read_log
from game.ui import fonts, theme
from game.ui.canvas import Canvas
from game.ui.drawing.margins import margin_text
from game.ui.drawing.marks import ellipse_outline
from game.ui.drawing.notices import closing_warning, safety_notices
from game.ui.drawing.picture import Picture
from game.ui.drawing.scene import draw_drive
from game.ui.drawing.sheet import ROAD
from game.ui.drawing.track import Track
from game.ui.views.above.road import Overhead


@pytest.fixture(scope="module")
def track(merged_log):
    log = read_log(merged_log)
    return Track(log.settings, log.frames)


def picture(track, t, size=(1280, 720)):
    surface = pygame.Surface(size)
    draw_drive(Canvas(surface), track, track.at(t), Picture("free", "caption"))
    return pygame.surfarray.array3d(surface).astype(int)


def where(pixels, colour):
    return np.argwhere(abs(pixels - colour).max(axis=2) < 12)


def test_the_ellipse_is_drawn_where_the_barrier_is_zero(track):
    moment = track.at(2.0)
    car, view = moment.frame.merger, Overhead(ROAD, track.settings.road, moment.camera)
    outline = np.array([view.place(*point) for point in ellipse_outline(track.settings.safety, car)])
    assert outline[0] == pytest.approx(view.place(car.x + 0.6 * car.v, car.y))
    assert outline[18] == pytest.approx(view.place(car.x, car.y + 0.1 * car.v))
    x, y = outline[45].round().astype(int)
    assert len(where(picture(track, 2.0)[x - 2 : x + 3, y - 2 : y + 3], theme.AMBER))


@pytest.mark.parametrize("size", [(960, 540), (1920, 1080), (3840, 2160), (2560, 1080), (800, 1000)])
def test_at_any_size_all_is_in_place_and_drawn_at_full_resolution(track, size):
    scale = min(size[0] / 1280, size[1] / 720)
    pixels, corner = picture(track, 1.0, size), (np.array(size) - np.array((1280, 720)) * scale) / 2
    panels = (np.argwhere((pixels == theme.PANEL).all(axis=2)) - corner) / scale
    assert panels[panels[:, 1] > 400].max(axis=0) == pytest.approx((1264, 672), abs=3)
    moment = track.at(1.0)
    expected = Overhead(ROAD, track.settings.road, moment.camera).place(*moment.frame.human[:2])
    top, bottom = (round(corner[1] + y * scale) for y in (150, 215))
    red = where(pixels[:, top:bottom], theme.RED)
    assert ((red.max(axis=0) + red.min(axis=0)) / 2 + (0, top) - corner) / scale == pytest.approx(expected, abs=5)
    assert abs(np.diff(pixels[:, round(corner[1] + 468 * scale)], axis=0)).max() > 150  # A stretched edge is soft.


def test_the_font_is_the_one_installed_with_it(monkeypatch):
    monkeypatch.setattr(pygame.font, "SysFont", None)
    dejavu = ImageFont.truetype(str(Path(matplotlib.get_data_path(), "fonts", "ttf", "DejaVuSans.ttf")), 100)
    assert fonts.width_of("safemerge", 100, False) == pytest.approx(dejavu.getlength("safemerge"), rel=0.01)


def test_letters_that_the_font_lacks_are_found_and_another_font_can_be_used(tmp_path):
    assert fonts.lacking("Привет, café\n你好") == "你好"
    with pytest.raises(InputError, match="cannot be read as a font"):
        fonts.use(tmp_path / "none.ttf")
    try:
        fonts.use(Path(matplotlib.get_data_path(), "fonts", "ttf", "DejaVuSansMono.ttf"))
        assert fonts.width_of("iii", 100, False) == pytest.approx(fonts.width_of("mmm", 100, False), abs=2)
    finally:
        fonts.use(None)


def test_a_negative_margin_never_prints_as_zero():
    assert [margin_text(value) for value in (-0.004, -12.3, 0.2, 1252.8)] == ["−0.004", "−12", "0", "1253"]


def test_a_dip_below_zero_between_two_ticks_is_still_announced():
    running = drive(overrides=SHORT)
    frames = [
        frame._replace(lowest=frame.lowest._replace(merger_human=-0.5)) if frame.t > 0.5 else frame
        for frame in running.frames
    ]
    dipped = Track(running.settings, frames)
    assert not safety_notices(dipped, dipped.at(0.5))
    assert "you were inside C's safety ellipse (b_CH fell to −0.5)" in safety_notices(dipped, dipped.at(0.6))[0].text


def test_the_warning_is_for_closing_on_the_car_ahead(track):
    def warning(**cars):
        frame = track.frames[0]._replace(**{k: getattr(start(**cars), k) for k in cars})
        return closing_warning(load_settings(), frame, track.roadway)

    assert "Closing on CAV 1" in warning(human=(25, 4, 0, 35)).text
    assert warning(human=(25, 4, 0, 29)) is None
    assert "Closing on U" in warning(human=(35, 0, 0, 30)).text


def test_the_camera_is_smoother_than_h_which_is_drawn_near_where_it_is(track):
    moments = [track.at(frame.t) for frame in track.frames[::5]]
    true = np.array([frame.human.x for frame in track.frames[::5]])
    assert np.diff([moment.camera for moment in moments], 2).std() < np.diff(true, 2).std() / 5
    assert abs(true - [moment.frame.human.x for moment in moments]).max() <= 0.25 + 1e-9


def test_past_an_ellipses_tail_the_warning_gives_the_gap_to_the_car(track):
    first, settings = track.frames[0], load_settings()

    def warning(behind):
        human = first.human._replace(x=first.partner.x - behind, v=35.0)
        return closing_warning(settings, first._replace(human=human), track.roadway).text

    assert "Closing on CAV 1's ellipse: 5 m" in warning(settings.safety.headway * first.partner.v + 5)
    assert "Closing on CAV 1: 6 m" in warning(settings.vehicle.length + 6)
