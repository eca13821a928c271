import re

import numpy as np
import pygame
import pytest
from drives import drive, spec
from PIL import Image

from controllers.decision import Intervention, Plan
from controllers.road import FAR, Closure, Roadway
from game import load_settings
from game.drivers.moves import Move, Moves
from game.drivers.steering import DeviceInput
from game.records.reader import read_log
from game.records.rounds import Round
from game.sim.frame import Contact, Run
from game.ui import theme
from game.ui.canvas import Box, Canvas
from game.ui.drawing.cast import signals
from game.ui.drawing.marks import drawn_ellipses, planned_path
from game.ui.drawing.notices import Notice, closing_warning
from game.ui.drawing.overlay_names import PRESETS
from game.ui.drawing.panels import held_by_words
from game.ui.drawing.picture import Picture
from game.ui.drawing.preview import draw_start
from game.ui.drawing.scene import draw_drive, draw_ending
from game.ui.drawing.sheet import ROAD
from game.ui.drawing.sites import ORANGE, is_ramp
from game.ui.drawing.track import Track
from game.ui.drawing.voice import ONLOOKER
from game.ui.figure import write_png
from game.ui.screens.replay import marks
from game.ui.video import write_gif
from game.ui.views.above.closures import draw_closures
from game.ui.views.above.road import DUSK, Overhead, draw_road


def begun(scenario, overrides=None):
    running = Round(spec("steady", "idm", scenario=scenario, overrides=overrides))
    return running.settings, running.frames[0]


def held(settings, frame, seconds, first=None):
    """A track of one frame, with some changes in its second tick only."""
    frames = [frame._replace(t=tick * settings.simulation.tick) for tick in range(settings.ticks(seconds) + 1)]
    frames[1] = frames[1]._replace(**(first or {}))
    return Track(settings, frames)


class Reader(Canvas):
    def __init__(self):
        super().__init__(pygame.Surface((1280, 720)))
        self.words, self.places = "", {}

    def text(self, text, *arguments, **options):
        self.words += text + "\n"
        self.places[text] = arguments[0]
        return super().text(text, *arguments, **options)


def shown(track, t=0.0, **picture):
    canvas = Reader()
    draw_drive(canvas, track, track.at(t), Picture("free", "", **picture))
    return canvas


def traffic(*cars):
    return Moves(0.0, [Move(x, y, 0.0, v, 4.5, 1.8, f"T{number}") for number, (x, y, v) in enumerate(cars, 1)])


@pytest.mark.parametrize("lanes", range(1, 7))
def test_every_lane_is_in_view(lanes):
    road = load_settings().road
    view = Overhead(ROAD, road, 0.0, lanes)
    low, high = Roadway(lanes, road.lane_width).edges
    assert ROAD.y + 30 < view.place(0, high)[1] < view.place(0, low)[1] < ROAD.bottom - 30


def test_only_an_outer_lane_without_an_end_is_a_ramp():
    road = Roadway(3, 4.0, (Closure(0, -FAR, 0), Closure(0, 300, 900), Closure(1, 5, FAR), Closure(2, 0, 99)))
    assert [is_ramp(road, lane) for lane in range(3)] == [True, False, False]


def test_roadworks_are_announced_drawn_and_warned_of():
    settings, frame = begun("roadworks", {"scenario.density": 0})

    def at(x, y):
        return shown(held(settings, frame._replace(human=frame.human._replace(x=x, y=y)), 0.1))

    def cones(canvas):
        return (pygame.surfarray.array3d(canvas.surface)[:, 190:300] == ORANGE).all(axis=2).any()

    assert "roadworks 250 m" in at(12, 0).words
    assert "roadworks" not in at(0, 0).words  # It is over 250 m away.
    assert "ROADWORKS 100 m" in at(150, 0).words
    assert (cones(at(150, 0)), cones(at(250, 0))) == (False, True)
    assert "Closing on a closed lane" in at(220, 4).words
    assert "Closing" not in at(220, 0).words


def test_c_signals_towards_its_target_until_it_arrives():
    left, right = begun("on-ramp")[1], begun("roadworks")[1]
    assert [signals(frame)["C"] for frame in (left, right, right._replace(t_f=1.0))] == [1, -1, 0]


def test_traffic_colours_only_the_ellipse_that_it_is_in_and_is_warned_of():
    settings, frame = begun("paper")
    frame = frame._replace(traffic=traffic((frame.partner.x + 10, 4.0, 29.0), (frame.human.x + 15, 4.0, 20.0)))
    partner, merger = (each.barrier for each in drawn_ellipses(settings.safety, frame))
    assert partner < 0 < merger
    assert "Closing on the car ahead: 10 m" in closing_warning(settings, frame, settings.roadway()).text


def test_one_tick_of_the_guard_a_contact_or_a_broken_barrier_can_be_read_under_every_preset():
    settings, frame = begun("on-ramp", {"guard.guardian": True})
    first = {
        "guarded": (Intervention("C", "across", "H"), Intervention("H", "edge", "")),
        "contacts": (Contact(0.01, ("T1", "T2"), "traffic"),),
        "lowest_traffic": -3.0,
    }
    track = held(settings, frame, 4.0, first)
    told = (
        "Guard keeps C clear of you (alongside)",
        "Guardian keeps you clear of the road's edge",
        "Contact between T1 and T2",
        "UNSAFE: a car of the traffic was inside",
    )
    for overlays in PRESETS.values():
        words = shown(track, 0.6, overlays=overlays).words
        assert all(each in words for each in (*told, "disturbances are off"))
    assert not any(each in shown(track, 4.0).words for each in told)


def test_what_holds_c_back_is_in_words():
    assert list(map(held_by_words, ("CT4", "guard", None))) == ["traffic (T4)", "the guard", "nothing"]


def test_a_gap_in_traffic_is_where_the_path_ends_as_seen_from_that_gap():
    frame = begun("on-ramp")[1]._replace(plan=Plan("traffic", ((1.0, 40.0, 2.0), (2.0, 62.0, 4.0), (3.0, 84.0, 4.0))))
    assert planned_path(frame)[-1] == pytest.approx((84 - 3 * 22, 4))


def test_c_jumps_to_another_car_and_old_frames_are_not_needed():
    settings, frame = begun("highway")
    other = frame.merger._replace(x=frame.merger.x + 40)
    track = held(settings, frame, 35.0, {"merger": other})
    assert track.at(0.5 * settings.simulation.tick).frame.merger == frame.merger
    before = pygame.surfarray.array3d(shown(track, 35.0).surface)
    track.frames[: settings.ticks(5.0)] = [None] * settings.ticks(5.0)
    assert np.array_equal(before, pygame.surfarray.array3d(shown(track, 35.0).surface))


def test_each_merge_is_marked():
    frame = begun("highway")[1]
    assert marks([frame._replace(t_f=t_f) for t_f in (None, 1.0, 1.0, None, 4.0)])["merge"] == [1, 4]


def test_a_goal_takes_the_briefs_place():
    words = shown(held(*begun("paper"), 0.1), goal=("Let C in", 0.5)).words
    assert "Let C in" in words
    assert "Drive as you like" not in words


def test_the_preview_shows_who_is_there():
    canvas = Reader()
    draw_start(canvas, Box(0, 104, 1280, 196), load_settings(scenario="roadworks"))
    assert "you" in canvas.words
    assert "roadworks" in canvas.words


def test_a_round_with_only_c_and_traffic_is_drawn_and_exported(tmp_path):
    overrides = {"scenario.human": "absent", "scenario.merger.v": 0, "manoeuvre.time_limit": 0.3}
    log = read_log(drive(None, "idm", scenario="jam", overrides=overrides, out=tmp_path).path)
    track = Track(log.settings, log.frames)
    words = shown(track, 0.2, ghost=track).words
    assert all(each in words for each in ("Watching C", "— traffic", "ghost"))
    assert not any(each in words for each in ("b_CH", "C–H", "inf\n", "nan"))
    write_png(log, tmp_path / "a.png")
    write_gif(log, tmp_path / "a.gif", 320)
    with Image.open(tmp_path / "a.png") as figure, Image.open(tmp_path / "a.gif") as video:
        assert (figure.size, video.n_frames) == ((1440, 1800), 6)


def test_a_newcomer_who_holds_the_gas_and_heeds_the_warning_late_sees_a_safe_merge():
    running = Round(spec(None, "event-triggered"))
    settings = running.settings
    warned = [None] * settings.ticks(0.25)
    while not running.finished:
        warned.append(closing_warning(settings, running.frames[-1], settings.roadway()))
        running.step(DeviceInput(0.0, 1.0, 0.0) if warned.pop(0) else DeviceInput(1.0, 0.0, 0.0))
    result = running.close()
    assert (result.outcome, result.violated, result.infeasible) == ("behind", False, False)


@pytest.mark.parametrize("radius", [0, 4])
def test_a_box_that_begins_off_the_sheet_ends_where_it_should(radius):
    canvas = Reader()
    canvas.fill(Box(-30, -30, 50, 50), theme.RED, radius)
    red = (pygame.surfarray.array3d(canvas.surface) == theme.RED).all(axis=2)
    assert np.argwhere(red).max(axis=0).tolist() == [19, 19]


def test_an_onlooker_is_never_told_that_h_is_you():
    settings, frame = begun("paper", {"guard.guardian": True, "sensing.delay": 0.1})
    frame = frame._replace(held_by="CH", barriers=frame.barriers._replace(merger_human=-1.0))
    track = held(settings, frame, 0.1)
    assert len(re.findall(r"(?i)\byour?\b", shown(track).words)) >= 8
    words = shown(track, voice=ONLOOKER, brief="A role's brief is quoted as it is.").words
    assert "H is inside C's safety ellipse" in words
    assert not re.search(r"(?i)\byour?\b|[{}]", words)


def test_grave_notices_hide_no_lane_of_a_wide_road():
    track = held(*begun("on-ramp"), 0.1)
    plain, alarmed = (shown(track, notices=[Notice("grave", True)] * count) for count in (0, 2))
    lanes = pygame.Rect(10, 154, 1260, 178)
    assert alarmed.words.count("grave") == 2
    assert len({pygame.image.tobytes(each.surface.subsurface(lanes), "RGB") for each in (plain, alarmed)}) == 1


def test_a_run_says_what_a_merge_paid_and_when_the_next_begins():
    settings, frame = begun("highway")

    def after(run, role, t=1.0):
        track, canvas = held(settings, frame._replace(run=run), 3.0), Reader()
        track.frames[0] = frame
        draw_drive(canvas, track, track.at(t), Picture(role, ""))
        return canvas.words

    assert "★ C got in: +50  ·  driving hesitant: +120\n" in after(Run(195.0, 25.7, 1, 1), "hesitant")
    assert "★ C got in: +50\n" in after(Run(75.0, 25.7, 1, 1), "free")
    given_up = after(Run(275.0, 25.7, 0, 2), "aggressive")
    assert "★ driving aggressive: +250\n" in given_up
    assert "A new C needs your lane. Get past it" in given_up
    frame = frame._replace(target=frame.target + 4.0)
    assert "A new C is changing lane\n" in after(Run(25.0, 25.7, 0, 2), "conservative")
    for quiet in (after(Run(25.0, 25.7, 0, 1), "free"), after(Run(275.0, 25.7, 0, 2), "aggressive", 3.0)):
        assert not re.search("★|A new C", quiet)


def test_the_markers_of_cars_out_of_view_cover_no_car_marker_or_label():
    settings, frame = begun("paper")
    far = frame._replace(partner=frame.partner._replace(x=200.0), slow=frame.partner._replace(x=300.0))
    places = shown(held(settings, far, 0.1)).places
    first, second = (y for text, (_, y) in places.items() if text.endswith("▶"))
    assert abs(first - second) >= 26
    near = frame._replace(partner=frame.partner._replace(x=held(settings, frame, 0.1).at(0).camera + 45))
    words = shown(held(settings, near, 0.1)).words
    assert ("▶" in words, "KEEP OUT" in words) == (True, False)


def test_cs_gap_is_named_only_if_it_is_chosen_and_no_car_is_on_the_name():
    settings, frame = begun("paper")

    def picture(gap, x):
        plan = Plan(gap, ((1.0, x + frame.human.v, 4.0),))
        return shown(held(settings, frame._replace(plan=plan), 0.1))

    ahead = frame.human.x + 15
    assert ["C's gap" in picture("ahead", x).words for x in (ahead, frame.human.x + 2)] == [True, False]
    roads = [picture("none", x).surface.subsurface(ROAD) for x in (ahead, ahead - 40)]
    assert len({pygame.image.tobytes(road, "RGB") for road in roads}) == 1


def test_the_verge_of_a_closed_ramp_cuts_no_bush():
    settings = load_settings(scenario="highway")
    roadway, plain, closed = settings.roadway(), Reader(), Reader()
    view = Overhead(ROAD, settings.road, 100.0, roadway.lanes)
    for canvas in (plain, closed):
        draw_road(canvas, view)
    draw_closures(closed, view, roadway)
    before, after = (pygame.surfarray.array3d(each.surface).astype(int) for each in (plain, closed))
    leafy = (before[..., 1] > DUSK.grass[1] + 10) & (before[..., 1] > before[..., 2] + 10) & (before[..., 0] < 60)
    assert leafy.any()
    assert np.array_equal(before[leafy], after[leafy])


def test_an_ending_shows_the_lowest_lane_and_gives_no_advice():
    settings, frame = begun("highway")
    frame = frame._replace(human=frame.human._replace(x=1030.0, y=0.0), traffic=traffic((1040.0, 0.0, 0.0)))
    track, canvas = held(settings, frame, 0.1), Reader()
    assert "Closing" in shown(track).words
    draw_ending(canvas, track, Picture("free", ""), 320)
    assert "Closing" not in canvas.words
    pixels = pygame.surfarray.array3d(canvas.surface)
    assert (pixels[:, 320:] == theme.BACKGROUND).all()
    red = (pixels[:, 100:, 0] > 200) & (pixels[:, 100:, 1] < 110)
    _, lane = Overhead(Box(0, 0, 1280, 320), settings.road, 0.0, track.roadway.lanes).place(0.0, 0.0)
    assert 100 + np.argwhere(red)[:, 1].mean() == pytest.approx(lane, abs=4)


def test_the_longest_notice_does_not_cover_the_guardians():
    track = held(*begun("paper", {"guard.guardian": True}), 0.1)
    longest = Notice("✖ NO SAFE CONTROL: the QP is infeasible, so both CAVs are on the fallback rule", True)
    inks = [pygame.surfarray.array3d(shown(track, notices=each).surface)[:, 56:96] for each in ([], [longest])]
    plain, alarmed = ((abs(each.astype(int) - theme.VIOLET) < 30).all(axis=2).sum() for each in inks)
    assert plain == alarmed > 0


def test_a_cav_whose_pairs_differ_has_an_ellipse_of_each_size_with_its_own_barrier():
    settings, frame = begun("paper")
    assert [each.barrier for each in drawn_ellipses(settings.safety, frame)] == [
        min(frame.barriers[1:3]),
        min(frame.barriers[::3]),
    ]
    settings, frame = begun("paper", {"safety.pairs": {"UC": {"clearance": 0.15}, "1H": {"gain": 2}}})
    assert [(each.owner, each.size.clearance, *each[2:]) for each in drawn_ellipses(settings.safety, frame)] == [
        (frame.partner, 0.1, min(frame.barriers[1:3]), True),
        (frame.merger, 0.1, frame.barriers.merger_human, True),
        (frame.merger, 0.15, frame.barriers.slow_merger, False),
    ]
