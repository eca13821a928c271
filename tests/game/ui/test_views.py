"""The three views, judged by their pixels."""

from math import radians, tan

import numpy as np
import pygame
import pytest
from drives import spec

from controllers.decision import Intervention, Plan
from controllers.roles import HUMAN, MERGER
from game.drivers.moves import Move, Moves
from game.records.reader import read_log
from game.records.rounds import Round
from game.sim.frame import Contact
from game.ui import fonts, theme
from game.ui.canvas import Box, Canvas
from game.ui.drawing import instruments
from game.ui.drawing.detail import LEVELS, LEVELS_WHEN_LARGE, Governor
from game.ui.drawing.notices import Notice
from game.ui.drawing.overlay_names import PRESETS
from game.ui.drawing.picture import Picture
from game.ui.drawing.scene import draw_drive
from game.ui.drawing.sites import ORANGE
from game.ui.drawing.stage import stage_of
from game.ui.drawing.track import Track
from game.ui.drawing.voice import Voice
from game.ui.views.chase import chase_camera
from game.ui.views.driver import driver_camera
from game.ui.views.top import overhead
from game.ui.views.viewpoint import VIEWS, Viewpoint

SIZE = (1280, 720)
CAMERAS = {"chase": chase_camera, "driver": driver_camera}
INNER_MIRROR, LEFT_MIRROR, RIGHT_MIRROR = np.s_[460:820, 12:110], np.s_[14:204, 448:560], np.s_[1076:1266, 448:560]
GAUGE = np.s_[14:334, 568:672]


def still(*cars, scenario=None, overrides=None, **changes):
    """Return the first instant of a round, with traffic at (ahead of H, left of H), and whatever else a Move takes."""
    running = Round(spec("steady", "idm", scenario=scenario, overrides=overrides))
    frame = running.frames[0]
    x, y, *_ = frame.human
    usual = {"v": 20.0, "length": 4.5, "width": 1.8}
    moves = [
        Move(x + ahead, y + left, 0.0, **usual | dict(*more), name=f"T{number}")
        for number, (ahead, left, *more) in enumerate(cars)
    ]
    changes = {name: change(frame) if callable(change) else change for name, change in changes.items()}
    return Track(running.settings, [frame._replace(traffic=Moves(0.0, moves), **changes)])


def alone(*cars):
    """Return H with nobody about but this traffic."""
    far = {"merger": lambda frame: frame.merger._replace(x=frame.human.x + 2000.0), "partner": None, "slow": None}
    return still(*cars, overrides={"scenario.lanes": 3}, **far)


class Reader(Canvas):
    def __init__(self, size):
        super().__init__(pygame.Surface(size))
        self.words = []

    def text(self, text, *arguments, **options):
        self.words.append(text)
        return super().text(text, *arguments, **options)


def drawn(track, view, t=0.0, size=SIZE, overlays=PRESETS["road"], detail=LEVELS[0], **viewpoint):
    picture = Picture("free", "", overlays=overlays, viewpoint=Viewpoint(view, **viewpoint), detail=detail)
    draw_drive(canvas := Reader(size), track, track.at(t), picture)
    return canvas


def pixels(*arguments, **options):
    return pygame.surfarray.array3d(drawn(*arguments, **options).surface).astype(int)


def changed(first, second, view, **options):
    return abs(pixels(first, view, **options) - pixels(second, view, **options)).max(axis=2) > 8


def count(image, colour, within=30):
    return int((abs(image - colour).max(axis=2) < within).sum())


def camera_of(track, view, t=0.0, **viewpoint):
    picture = Picture("free", "", viewpoint=Viewpoint(view, **viewpoint))
    return CAMERAS[view](stage_of(track, track.at(t), picture), SIZE)


@pytest.fixture(scope="module")
def merged(merged_log):
    log = read_log(merged_log)
    return Track(log.settings, log.frames)


@pytest.mark.parametrize("view", VIEWS)
@pytest.mark.parametrize("size", [(640, 360), (1000, 900), (1700, 560)])
def test_the_road_fills_a_window_of_any_shape_under_the_figures(view, size):
    canvas = drawn(still(), view, size=size)
    image = pygame.surfarray.array3d(canvas.surface).astype(int)
    assert image.shape[:2] == size
    assert count(image, theme.BACKGROUND, 1) < 0.02 * size[0] * size[1]
    for edge in (image[0], image[-1], image[:, 0]):
        assert edge.max() > 60
    assert len(np.unique(image[::4, ::4].reshape(-1, 3), axis=0)) > 300
    assert {"Your role: free", "0.0 s", "SAFETY MARGIN  b_CH", "km/h"} <= set(canvas.words)


@pytest.mark.parametrize("view", VIEWS)
@pytest.mark.parametrize("size", [(1, 1), (40, 700), (700, 30)])
def test_a_window_too_small_to_use_is_still_painted(view, size):
    assert pixels(still((15, 0)), view, size=size, overlays=PRESETS["all"]).any()


@pytest.mark.parametrize("view", CAMERAS)
@pytest.mark.parametrize("ahead", [12, 25, 50, 100, 160])
def test_a_car_is_seen_at_any_distance_where_perspective_puts_it(view, ahead):
    empty, camera = alone(), camera_of(alone(), view)
    human = empty.frames[0].human
    depth = human.x + ahead - 2.25 - camera.x
    columns, rows = np.nonzero(changed(empty, alone((ahead, 0)), view, strip=False, overlays=frozenset()))
    metre = camera.focal / depth
    assert columns.min() == pytest.approx(640 - (human.y + 0.9 - camera.y) * metre, abs=0.15 * metre + 2)
    assert rows.max() == pytest.approx(camera.horizon + camera.height * metre, abs=0.15 * metre + 2)
    assert len(rows) > metre**2


@pytest.mark.parametrize("degrees", [50, 75, 100])
def test_the_field_of_view_is_the_stated_one(degrees):
    columns, _ = np.nonzero(changed(alone(), alone((32.25, 4)), "driver", strip=False, field_of_view=degrees))
    left_of_the_eye = 4 + 0.9 - 0.36
    assert 640 - columns.min() == pytest.approx(640 * left_of_the_eye / 30 / tan(radians(degrees / 2)), abs=4)


@pytest.mark.parametrize("view", CAMERAS)
def test_the_ellipse_lies_on_the_road_where_the_barrier_is_zero(view):
    track = still(merger=lambda frame: frame.merger._replace(x=frame.human.x + 30.0, v=25.0))
    camera, merger = camera_of(track, view), track.frames[0].merger
    with_it, without = (pixels(track, view, overlays=frozenset(shown)) for shown in (["ellipses"], []))
    for along, across in ((-0.6, 0.0), (-0.48, 0.06)):  # in seconds of C's speed
        x, y = map(round, camera.pixel(*camera.relative(merger.x + 25 * along, merger.y + 25 * across)))
        near = np.s_[x - 2 : x + 3, y - 2 : y + 3]
        assert (count(with_it[near], theme.BLUE, 50) > 0, count(without[near], theme.BLUE, 50)) == (True, 0)


@pytest.mark.parametrize("view", VIEWS)
def test_the_plan_the_guard_the_lamps_and_a_truck_show_in_every_view(view):
    plain, (x, y, _, v) = still(), still().frames[0].human
    path = tuple((t, x + 14 + v * t + 2 * t, y * t / 3) for t in (1.0, 2.0, 3.0))
    planned = still(plan=Plan("ahead", path))
    assert count(pixels(planned, view), theme.GREEN) > count(pixels(plain, view), theme.GREEN) + 30
    frames = [plain.frames[0], plain.frames[0]._replace(t=0.01, guarded=(Intervention(MERGER, "behind", HUMAN),))]
    guarded = pixels(Track(plain.settings, frames), view, 0.01)[:, 200:560]
    assert count(guarded, theme.VIOLET) > count(pixels(plain, view)[:, 200:560], theme.VIOLET) + 20
    looks = ({}, {"accel": -3.0}, {"signal": 1}, {"signal": -1}, {"length": 14.0, "width": 2.5})
    usual, braking, left, right, truck = (pixels(alone((20, 0, look)), view, overlays=frozenset()) for look in looks)
    assert (braking - usual)[..., 0].sum() > 3000
    sides = [np.argwhere((each - usual)[..., 0] > 40).mean(axis=0) for each in (left, right)]
    across = int(view == "top")
    assert sides[0][across] < sides[1][across] - 15
    assert (truck != usual).any(axis=2).sum() > 5000


@pytest.mark.parametrize("view", VIEWS)
def test_roadworks_are_signed_and_coned_off_in_every_view(view):
    start = still(scenario="roadworks").roadway.closed[0].start

    def orange(before):
        track = still(scenario="roadworks", human=lambda frame: frame.human._replace(x=start - before))
        return count(pixels(track, view, strip=False), ORANGE)

    assert (orange(900), orange(120) > 300, orange(10) > 100) == (0, True, True)


def test_a_truck_behind_does_not_veil_the_chase_view():
    seen = changed(alone(), alone((-15, 0, {"length": 16.0, "width": 2.5})), "chase", strip=False)
    assert seen[INNER_MIRROR].sum() == seen.sum() > 3000


def test_each_mirror_shows_its_own_side_as_a_mirror_does():
    for left, own, other in ((4, LEFT_MIRROR, RIGHT_MIRROR), (-4, RIGHT_MIRROR, LEFT_MIRROR)):
        seen = changed(alone(), alone((-22, left)), "driver")
        assert (seen[own].sum() > 300, seen[other].sum()) == (True, 0)
        for inner in (seen[INNER_MIRROR], changed(alone(), alone((-22, left)), "chase")[INNER_MIRROR]):
            assert np.sign(180 - np.nonzero(inner)[0].mean()) == np.sign(left)


def test_a_car_in_the_blind_spot_is_on_the_strip_unless_that_is_off():
    beside = alone((0.5, 4))
    assert not changed(alone(), beside, "driver", strip=False).any()
    assert count(pixels(beside, "driver"), theme.AMBER) > count(pixels(alone(), "driver"), theme.AMBER) + 50


@pytest.mark.parametrize("view", CAMERAS)
def test_the_camera_is_steady_although_h_trembles_and_its_motion_can_be_off(merged, view):
    frames = merged.frames[::2]
    moving, fixed = ([camera_of(merged, view, each.t, camera_motion=on) for each in frames] for on in (True, False))
    for seen, true in (("x", "x"), ("y", "y"), ("yaw", "theta")):
        jolts = np.diff([getattr(camera, seen) for camera in moving], 2).std()
        assert jolts < np.diff([getattr(frame.human, true) for frame in frames], 2).std() / 4, seen
    assert len({(camera.yaw, camera.horizon) for camera in moving}) > 1
    assert len({(camera.yaw, camera.horizon) for camera in fixed}) == 1


@pytest.mark.parametrize("view", VIEWS)
def test_a_view_of_either_car_goes_into_any_part_of_the_window(merged, view):
    def half(canvas, car):
        draw_drive(canvas, merged, merged.at(1.0), Picture("free", "", viewpoint=Viewpoint(view, car)))
        return pygame.surfarray.array3d(canvas.surface).astype(int)

    canvas = Reader(SIZE)
    canvas.spread()
    right = half(part := canvas.part(Box(640, 0, 640, 720)), MERGER)
    assert (pygame.surfarray.array3d(canvas.surface)[:640] == theme.BACKGROUND).all()
    assert f"{merged.at(1.0).frame.merger.v:.1f} m/s" in canvas.words
    by_itself = half(canvas.on(pygame.Surface((640, 720)), part.scale), MERGER)
    assert (abs(right - by_itself).max(axis=2) > 24).mean() < 0.0005
    left = half(canvas.part(Box(0, 0, 640, 720)), HUMAN)
    assert (abs(right - left).max(axis=2) > 24).mean() > 0.02


@pytest.mark.parametrize("view", VIEWS)
def test_when_another_pairs_barrier_breaks_the_gauge_says_which_and_is_not_blue(view):
    safe, broken = still(), still(barriers=lambda frame: frame.barriers._replace(partner_human=-120.0))
    words = drawn(broken, view).words
    assert {"✖ UNSAFE: you and CAV 1  b_1H", "−120"} <= set(words)
    assert not any("SAFETY MARGIN" in each for each in words)
    assert any(each.startswith("you and C: b_CH") for each in words)
    calm, alarmed = pixels(safe, view)[GAUGE], pixels(broken, view)[GAUGE]
    assert (count(calm, theme.ALARM, 50), count(alarmed, theme.ALARM, 50) > 20_000) == (0, True)
    assert count(alarmed, theme.BLUE) == 0
    assert not any(each.startswith("you   b_CH") for each in words)


@pytest.mark.parametrize("pair", ["merger_human", "partner_human"])
def test_a_breach_that_a_challenge_asks_for_is_shown_and_is_no_alarm(pair):
    track = still(barriers=lambda frame: frame.barriers._replace(**{pair: -120.0}))
    picture = Picture("free", "", viewpoint=Viewpoint("chase"), dares=frozenset({"breach"}))
    draw_drive(canvas := Reader(SIZE), track, track.at(0.0), picture)
    assert "−120" in canvas.words
    assert "unsafe:" not in " ".join(canvas.words).lower()
    assert count(pygame.surfarray.array3d(canvas.surface).astype(int)[GAUGE], theme.ALARM, 50) == 0


def test_a_picture_that_two_players_share_marks_the_crash_of_either_and_tags_the_car_that_it_follows():
    before = still()
    (first,), t = before.frames, before.settings.simulation.tick
    crash = first._replace(t=t, contacts=(Contact(t, (MERGER, "U"), "merger"),))
    track = Track(before.settings, [first, crash])

    def staged(you, follows=None):
        picture = Picture("free", "", voice=Voice(you, True), viewpoint=Viewpoint("top", follows))
        return stage_of(track, track.at(t), picture)

    assert [len(staged(you).bursts) for you in (MERGER, HUMAN, None)] == [1, 0, 1]
    assert [staged(None, car).tags[0][0][0][0] for car in (MERGER, HUMAN)] == [MERGER, HUMAN]


@pytest.mark.parametrize("view", VIEWS)
def test_with_no_overlays_a_broken_barrier_leaves_no_trace(view):
    broken = still(barriers=lambda frame: frame.barriers._replace(merger_human=-120.0))
    assert changed(still(), broken, view).any()
    assert not changed(still(), broken, view, overlays=frozenset()).any()


@pytest.mark.parametrize("detail", {*LEVELS[1:], *LEVELS_WHEN_LARGE[1:]})
def test_no_level_of_detail_hides_a_car(detail):
    seen = changed(alone(), alone((60, 0), (-25, 0)), "driver", detail=detail)
    assert min(seen[600:700, 250:350].sum(), seen[INNER_MIRROR].sum()) > 200


def test_a_slow_machine_sheds_detail_at_once_and_takes_it_back_slowly():
    governor = Governor()

    def after(frames, seconds, **slowed):
        for _ in range(frames):
            governor.note(seconds, **slowed)
        return LEVELS.index(governor.detail(SIZE))

    assert (after(600, 0.008), after(1, 0.5), after(29, 0.008)) == (0, 0, 0)  # One late frame is no reason.
    assert after(90, 0.008, slowed=True) == 1  # That is as long as the game says so after one hiccup.
    assert after(30, 0.008, slowed=True) == 2
    assert after(60, 0.03) == len(LEVELS) - 1
    assert after(120, 0.002) == len(LEVELS) - 1
    assert after(600, 0.002) == 0
    assert (after(15, 0.03), after(300, 0.002), after(60, 0.002)) == (1, 1, 0)  # Now it waits twice as long.


def test_text_that_fits_on_the_sheet_is_whole_in_a_window_of_any_size(monkeypatch):
    room, shown = Reader(SIZE).text_width("Two players", 27, bold=True) + 1, set()
    monkeypatch.setattr(fonts, "rendered", lambda text, *_: shown.add(text) or pygame.Surface((1, 1)))
    for width in range(640, 2000, 32):
        Reader((width, width * 9 // 16)).text("Two players", (0, 0), 27, bold=True, within=room)
    assert shown == {"Two players"}


def test_from_the_top_three_notices_cover_neither_the_lab_nor_a_lane(monkeypatch):
    levels, track = [], still()
    monkeypatch.setattr(instruments, "draw_notice", lambda _, notice, centre, size: levels.append(centre[1]))
    picture = Picture("free", "", notices=[Notice("a")] * 3, viewpoint=Viewpoint("top"))
    draw_drive(canvas := Reader(SIZE), track, track.at(0.0), picture)
    clear, stage = instruments.clear_box(canvas, track, picture), stage_of(track, track.at(0.0), picture)
    _, edge = overhead(stage, clear).place(0.0, stage.roadway.edges[0])
    assert edge + 15 < levels[1] < levels[2] < clear.bottom - 15
