"""Keys, pads, flags and protocols all reach the view that they name."""

import json
import shutil

import gymnasium
import numpy as np
import pygame
import pytest
import virtual_pad
from drives import FIXTURES
from PIL import Image

from game import InputError
from game.lab.study.enrolment import enrolled
from game.lab.study.protocol import load_protocol
from game.lab.study.request import Request
from game.lab.study.sitting import Sitting
from game.ui import theme
from game.ui.drawing.picture import BRIEFS
from game.ui.preferences import preferences_file
from game.ui.screens.drive import DriveScreen

MERGE = "game.envs:safemerge/Merge-v0"
CONDITIONS = "conditions: {roles: [aggressive], controllers: [idm]}\n"
LONG = {"manoeuvre.time_limit": 300, "manoeuvre.run_on": 300}


def view_in(image):
    """Tell a picture's view by its top edge and its foot. It is indexed by row and column."""
    height, width, _ = image.shape
    red, green, blue = np.median(image[height // 200, : width // 2].astype(int), axis=0)
    if abs(np.array([red, green, blue]) - theme.BACKGROUND).max() < 10:
        return "panels"
    if blue > green > red:
        return "driver" if np.median(image[-2]) < 45 else "chase"
    return "top" if green > blue + 20 else None


def on_screen():
    return view_in(pygame.surfarray.array3d(pygame.display.get_surface()).swapaxes(0, 1))


def test_a_new_player_is_behind_the_car_and_a_key_or_a_pad_goes_round_the_views(player):
    player.session(LONG).drive()
    player.driving()
    assert on_screen() == "chase"
    player.tap("v")
    assert on_screen() == json.loads(preferences_file().read_text())["view"] == "driver"
    pad = player.plug()
    player.push(pad, virtual_pad.RB)
    assert on_screen() == "top"


def test_the_pause_states_the_field_of_view_and_sets_it_and_the_cameras_motion(player):
    player.session(LONG).drive()
    player.driving()
    player.tap("v", "space", "right", "k")
    assert all(words in player.texts() for words in ("field of view 80°", "camera motion off"))
    stored = json.loads(preferences_file().read_text())
    assert (stored["field_of_view"], stored["camera_motion"]) == (80, False)


@pytest.mark.parametrize("view", [None, "top", "chase", "driver"])
def test_an_export_and_an_environment_show_the_view_that_is_named(cli, short_log, tmp_path, view):
    assert cli("export", short_log, tmp_path / "a.gif", "--width", 320, *["--view", view] * bool(view)).status == 0
    with Image.open(tmp_path / "a.gif") as gif:
        assert view_in(np.asarray(gif.convert("RGB"))) == (view or "panels")
    env = gymnasium.make(MERGE, render_mode="rgb_array", view=view)
    env.reset(seed=0)
    assert view_in(env.render()) == (view or "panels")


def test_a_view_that_cannot_be_had_is_refused(cli, short_log, tmp_path):
    cli("export", short_log, tmp_path / "a.png", "--view", "chase").refused("--view", ".gif")
    with pytest.raises(InputError, match="top, chase or driver"):
        gymnasium.make(MERGE, view="side")
    for text, words in (("view: side", "chase"), ("field_of_view: 5", "40"), ("view: chase\nlayout: panels", "layout")):
        (path := tmp_path / "mine.yaml").write_text(CONDITIONS + text)
        cli("study", path, "--participant", "a", "--driver", "role", "--out", tmp_path / "s").refused(words)


def in_a_round_of(player, protocol, folder, name, *, scripted=False):
    """Return what a participant sees, before and after trying to change it."""
    design = Request(*load_protocol(str(protocol)), {}, (), None, {}, None, BRIEFS).design()
    with enrolled(design, folder, name, scripted=scripted) as participant:
        Sitting(player.app, participant).advance()
        player.until(lambda: isinstance(player.screen, DriveScreen) or player.tap("3", "return"))
        player.driving()
        seen = on_screen()
        player.tap("v")
        seen = seen, on_screen()
        player.app.quit()
    return seen


@pytest.mark.parametrize(("text", "view"), [("repeats: 1", "top"), ("view: driver\nstrip: false", "driver")])
def test_a_protocol_fixes_the_view(player, tmp_path, text, view):
    (path := tmp_path / "mine.yaml").write_text(CONDITIONS + text)
    assert in_a_round_of(player, path, tmp_path / "s", "p1") == (view, view)
    assert load_protocol(str(path))[0].viewpoint(view).strip == (view == "top")


def test_a_study_from_an_earlier_release_resumes_with_the_panels_that_it_had(player, tmp_path):
    folder = shutil.copytree(FIXTURES / "study-0.2.0", tmp_path / "s")
    assert in_a_round_of(player, folder / "protocol.yaml", folder, "007", scripted=True) == ("panels", "panels")


def test_the_note_on_the_drivers_view_goes_with_that_view(player, short_log):
    player.folder.mkdir(exist_ok=True)
    shutil.copy(short_log, player.folder)
    player.session().library()
    player.tap("return", "v")
    assert "− and = change that" in player.texts()
    player.tap("v")
    assert "The driver's view" not in player.texts()
