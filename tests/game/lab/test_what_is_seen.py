"""What a participant can see, hear and feel."""

import json
import shutil
from dataclasses import replace
from typing import NamedTuple
from unittest.mock import Mock
from zlib import crc32

import pytest
from drives import FIXTURES

from controllers.decision import Intervention
from controllers.paper.ellipses import Barriers
from game.lab.study import sitting
from game.lab.study.enrolment import enrolled
from game.lab.study.protocol import load_protocol
from game.lab.study.request import Request
from game.lab.study.resuming import design_in_force
from game.records.listing import list_logs
from game.records.reader import read_log
from game.sim.realtime import RealTime
from game.ui.drawing.picture import BRIEFS, Picture
from game.ui.drawing.scene import draw_drive
from game.ui.drawing.track import Track
from game.ui.drawing.voice import Voice, voice_for
from game.ui.feedback import Feedback
from game.ui.screens import ending
from game.ui.screens.drive import DriveScreen, Rules
from game.ui.screens.rating import RatingScreen


class Shown(NamedTuple):
    rules: Rules
    voice: Voice


def request(path):
    return Request(*load_protocol(str(path)), {}, (), None, {}, None, BRIEFS | {"merger": "Get in."})


@pytest.fixture
def sit(player, tmp_path):
    """Take a new participant as far as the first round's countdown, and return the text of the page before it."""

    def begin(keys, conditions="{roles: [aggressive]}"):
        folder = tmp_path / f"study-{len(list(tmp_path.iterdir()))}"
        (path := tmp_path / "mine.yaml").write_text(f"{{conditions: {conditions}, {keys}}}")
        with enrolled(request(path).design(), folder, "p", scripted=False) as participant:
            sitting.Sitting(player.app, participant).advance()
        player.tap("return")
        page = player.texts()
        player.tap("return")
        return page

    return begin


@pytest.fixture
def shown_by(sit, monkeypatch):
    def rules(keys):
        monkeypatch.setattr(sitting, "DriveScreen", drive := Mock(return_value=None))
        sit(keys)
        _, spec, rules = drive.call_args.args
        return Shown(rules, voice_for(spec.people, person_in_c=spec.person_in_c))

    return rules


def perceived(player, shown, settings, frames):
    """Return a checksum of some of the pictures, and every sound and rumble."""
    rules, voice = shown
    track, senses, pictures = Track(settings, frames, rules.veil), Mock(), []
    feedback = Feedback(senses, senses, voice.you)
    picture = Picture("free", "", overlays=rules.overlays, viewpoint=rules.viewpoint, voice=voice)
    for frame in frames[::10]:
        feedback.driving(track, track.at(frame.t), rules.overlays)
    for frame in frames[::70]:
        canvas = player.app.window.fresh_canvas()
        draw_drive(canvas, track, track.at(frame.t), picture)
        pictures.append(crc32(canvas.surface.get_buffer().raw))
    return pictures, senses.mock_calls


def other_ellipses(settings, frames):
    return replace(settings, safety=replace(settings.safety, headway=1.5)), frames


def other_barriers(settings, frames):
    """All but b_CH."""
    return settings, [
        each._replace(barriers=Barriers(each.barriers[0], 9, -5, 9), lowest=Barriers(each.lowest[0], 9, -5, 9))
        for each in frames
    ]


def other_margin(settings, frames):
    return settings, [each._replace(barriers=each.barriers._replace(merger_human=-5.0)) for each in frames]


def other_controller(settings, frames):
    guarded = (Intervention("C", "ahead", "U"),)
    return settings, [each._replace(feasible=not each.feasible, held_by="CH", guarded=guarded) for each in frames]


def other_outcome(settings, frames):
    return settings, [each._replace(t_f=1.0, side="ahead") if each.t_f else each for each in frames]


@pytest.mark.parametrize(
    ("keys", "change"),
    [
        ("overlays: [warning]", other_ellipses),
        ("overlays: [warning, margin, notices], view: driver", other_ellipses),
        ("overlays: [warning], as: merger", other_ellipses),
        ("overlays: [margin]", other_barriers),
        ("overlays: [margin, notices], as: merger", other_barriers),
        ("overlays: [warning, notices], view: chase", other_margin),
        ("blind: true", other_controller),
        ("show_results: false, overlays: [margin]", other_outcome),
    ],
)
def test_a_change_in_what_is_hidden_changes_no_pixel_sound_or_rumble(player, shown_by, merged_log, keys, change):
    log = read_log(merged_log)
    drives = (log.settings, log.frames), change(log.settings, log.frames)
    shown = shown_by(keys)
    assert perceived(player, shown, *drives[0]) == perceived(player, shown, *drives[1])
    shown = shown_by(f"{keys}, presentation: 1")
    assert perceived(player, shown, *drives[0]) != perceived(player, shown, *drives[1])


def test_with_no_ellipses_a_car_is_still_warned_of_and_the_brief_names_none(player, sit, shown_by, merged_log):
    log, shown = read_log(merged_log), shown_by("overlays: [warning]")
    frames = [each._replace(partner=each.human._replace(x=each.human.x + 12, v=10.0)) for each in log.frames[:20]]
    assert "play('warning')" in str(perceived(player, shown, log.settings, frames)[1])
    assert shown.rules.brief == "Speed up past C."
    assert "Stay out of the ellipses" in sit("overlays: [ellipses]")


CRASH = "settings: {scenario: {partner: absent, cars: [{x: 25, lane: 1, v: 0}]}}, questions: [{name: q, text: Q}]"


def test_a_crash_stays_on_the_screen_for_the_protocols_time_whatever_is_pressed(player, sit, monkeypatch, tmp_path):
    monkeypatch.setattr(ending, "perf_counter", lambda: 1e12)
    sit(f"{CRASH}, ending: 3.5, overlays: []", "{views: [driver]}")
    screen = player.reach(ending.EndingScreen)
    player.tap("return", "escape", "space")
    assert "touched" in player.texts()
    screen.update(1e12 + 3.4)
    assert player.screen is screen
    screen.update(1e12 + 3.6)
    assert isinstance(player.screen, RatingScreen)
    (entry,) = list_logs(tmp_path)
    assert (entry.outcome, entry.header.view, entry.summary.views) == ("collision", "driver", ("driver",))
    assert entry.summary.pauses == ()


@pytest.mark.parametrize(("view", "shed"), [("driver", 4), ("top", 0)])
def test_the_log_tells_how_much_detail_a_slow_machine_shed(player, sit, monkeypatch, tmp_path, view, shed):
    player.app.governor.level = 4
    monkeypatch.setattr(player.app.governor, "note", Mock())
    sit(CRASH, f"{{views: [{view}]}}")
    player.reach(ending.EndingScreen)
    (entry,) = list_logs(tmp_path)
    assert entry.summary.detail_shed == shed


@pytest.mark.parametrize("blind", [False, True])
def test_a_blind_study_does_not_say_that_its_controller_slows_the_game(player, sit, monkeypatch, blind):
    monkeypatch.setattr(RealTime, "slowed", property(lambda _: True, lambda *_: None), raising=False)
    sit(f"blind: {blind}")
    player.driving()
    assert ("running slow" in player.texts()) != blind


@pytest.mark.parametrize("fixture", ["study-1", "study-0.2.0"])
def test_a_released_study_resumes_with_what_its_participants_saw(player, tmp_path, fixture):
    folder = shutil.copytree(FIXTURES / fixture, tmp_path / "study")
    for _ in range(2):  # The first time stores the keys that it lacked.
        design, _ = design_in_force(request(folder / "protocol.yaml"), folder / "pilot")
        with enrolled(design, folder / "pilot", "new", scripted=False) as participant:
            stored = json.loads((folder / "pilot/study.json").read_text())["protocol"]
        assert [stored[key] for key in ("view", "layout", "presentation", "ending")] == ["top", "panels", 1, 0]
    settings = {
        name: replace(each, manoeuvre=replace(each.manoeuvre, time_limit=0.1)) for name, each in design.settings.items()
    }
    participant.design = replace(design, settings=settings)
    sitting.Sitting(player.app, participant).advance()
    player.tap("return", "return")
    drive = player.reach(DriveScreen)
    player.until(lambda: player.screen is not drive)
    assert not isinstance(player.screen, ending.EndingScreen)
