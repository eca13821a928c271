"""A person in C: what they are told, the controllers beside them, and the ways in."""

import re
from dataclasses import replace

import pytest
from drives import SHORT, drive, hands, spec

from game import load_log
from game.drivers.steering import HANDS_OFF, DeviceInput
from game.records.listing import list_logs
from game.records.reader import read_log
from game.records.rivals import RIVALS, Rivals, rematch
from game.records.rounds import Round
from game.records.verify import verify
from game.records.wording import one_liner
from game.sim.catalog import PERSON_IN_C
from game.ui.drawing.overlay_names import PRESETS
from game.ui.drawing.track import Track
from game.ui.feedback import Feedback
from game.ui.screens.drive import Driven
from game.ui.screens.replay import ReplayScreen
from game.ui.screens.result import ResultScreen

GAS, LEFT = DeviceInput(throttle=1.0), DeviceInput(steer=1.0)
OF_A_CONTROLLER = re.compile(r"QP|controller|feasible|automated car|CAV C|[Yy]our role|You played")


def in_c(driver="aggressive", overrides=SHORT, **more):
    return replace(spec(driver, overrides=overrides, **more), controller=PERSON_IN_C, merger_device="keyboard")


def held(round_spec, keys):
    running = Round(round_spec)
    while not running.finished:
        running.step(HANDS_OFF, keys)
    running.close()
    return running


def watch(player, path):
    session = player.session()
    session.library(path.parent)
    player.tap("return", "space")
    return player.reach(ReplayScreen)


def test_from_the_menu_to_a_card_with_the_controllers_figures(player):
    player.session().menu()
    player.tap("left", "left", "return", "right", "return")
    assert "You drive C" in (player.driving() and player.texts())
    player.key("up", True)
    card = player.reach(ResultScreen)
    player.until(lambda: card.banner.rivals.done)
    header = read_log(card.driven.log).header
    assert (header.people, header.driver, header.merger_device) == (("C",), "hesitant", "keyboard")
    assert card.driven.track.frames[-1].merger_input == GAS
    texts = player.texts()
    for name in RIVALS:
        theirs = drive("hesitant", name, header.seed, SHORT).result
        assert card.banner.results[name] == theirs
        assert f"{theirs.energy:.1f}" in texts
    assert "You never got in" in texts
    assert len(list_logs(player.folder)) == 1


def test_the_controllers_drive_a_little_at_a_time():
    rivals = Rivals(in_c())
    for _ in range(10):
        rivals.work(0.0)
    assert [len(running.frames) for running in rivals.rounds.values()] == [5, 5]


@pytest.mark.parametrize("view", ["top", "chase", "driver"])
def test_a_crash_is_told_to_the_person_in_c_with_no_word_of_a_controller(player, view):
    player.app.preferences.view, player.app.preferences.overlays = view, "all"
    round_spec = in_c("steady", {"manoeuvre.time_limit": 9, "scenario.slow.x": 45}, out=player.folder)
    running = held(round_spec, GAS)
    replay, said = watch(player, running.path), []
    for t in (0.3, 1.5, replay.track.duration):
        replay.t = t
        said.append(player.texts())
    assert "Closing on U" in said[0]
    assert "U is inside your safety ellipse" in said[1]
    driven = Driven(round_spec, replay.track, running.result, None, running.path, None, replay._picture)
    player.app.show(ResultScreen(player.app, driven, print, print, replay.commands()[0]))
    said.append(player.texts())
    player.tap("tab")
    said.append(player.texts())
    assert "You ran into U from behind" in said[3]
    assert "This one was your doing" in said[4]
    assert "your ellipse broke" in said[4]
    assert "This one was C's doing" in one_liner(running.result)
    assert not OF_A_CONTROLLER.findall(" ".join(said))


def test_the_engine_and_the_rumble_are_those_of_c(player, monkeypatch):
    running = held(in_c("conservative", {"manoeuvre.time_limit": 1.5, "scenario.slow.x": 45}), GAS)
    track, heard, felt = Track(running.settings, running.frames), [], []
    monkeypatch.setattr(player.app.sound, "engine", lambda speed, _: heard.append(speed))
    monkeypatch.setattr(player.app.devices, "rumble", lambda *how: felt.append(how))
    for you in "HC":
        Feedback(player.app.sound, player.app.devices, you).driving(track, track.at(1.5), PRESETS["road"])
        assert bool(felt) == (you == "C")
    assert heard == [running.frames[-1].human.v, running.frames[-1].merger.v]


def test_the_replay_shows_the_controllers_ghosts_until_told_not_to(player):
    player.app.preferences.view = "top"
    watch(player, held(in_c(out=player.folder), HANDS_OFF).path)
    player.until(lambda: all(name in player.texts() for name in RIVALS))
    player.tap("i")
    assert RIVALS[0] not in player.texts()


def test_from_a_replay_a_person_drives_c_against_the_recorded_h(player):
    first = drive(hands(lambda t: DeviceInput(brake=t)), seed=5, overrides=SHORT, out=player.folder)
    watch(player, first.path)
    player.tap("j")
    driven = player.reach(ResultScreen).driven
    assert [frame.human for frame in driven.track.frames] == [frame.human for frame in first.frames]
    assert read_log(driven.log).header.driver == first.path.name


def test_a_take_over_gives_back_c_and_the_script_goes_on_as_it_would_have(player):
    first = held(in_c("hesitant", {"manoeuvre.time_limit": 2.5}, out=player.folder), HANDS_OFF)
    watch(player, first.path).t = 2.0
    player.tap("t")
    driven = player.reach(ResultScreen).driven
    assert [frame.human for frame in driven.track.frames] == [frame.human for frame in first.frames]
    log = read_log(driven.log)
    assert (log.header.people, log.header.parent.tick) == (("C",), 200)
    assert verify(log).agrees
    assert rematch(log).driver.label == "hesitant"


def test_such_rounds_are_listed_as_such_and_stay_out_of_your_table(player):
    held(in_c(out=player.folder), LEFT)
    held(in_c(None, out=player.folder, device="gamepad"), LEFT)
    drivers = {entry.cells()[2:4] for entry in list_logs(player.folder)}
    assert drivers == {("aggressive", "person, keyboard"), ("gamepad", "person, keyboard")}
    player.session().own_table()
    assert "no finished rounds yet" in player.texts()


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--as merger --controller idm", "cannot go with --controller"),
        ("--as both --driver steady", "cannot go with --driver"),
        ("--as merger --scenario highway", "C passes from car to car"),
        ("--as both --set scenario.human=absent", "no H for the second player"),
        ("--as merger --traffic synthetic --car 1", "--traffic puts you in H"),
        ("--as merger --challenge stall-it", "you drive H"),
        ("--as both --challenge beat-the-clock", "you drive C"),
        ("--challenge beat-the-clock --driver steady", "fixes who drives H"),
        ("--challenge beat-the-clock --controller idm", "cannot go with --controller"),
    ],
)
def test_flags_that_make_no_sense_together(cli, flags, words):
    cli("play", *flags.split()).refused(words)


def test_such_a_round_is_verified_and_exported(cli, tmp_path):
    path = held(in_c(overrides={"manoeuvre.time_limit": 0.3}, out=tmp_path), LEFT).path
    assert cli("verify", path).out.startswith("agrees")
    cli("verify", path, "--controller", "idm").refused("a person drove C")
    assert load_log(path)["steer_C"][-1] == 1
    for name in ("c.csv", "c.mat", "c.png", "c.gif"):
        cli("export", path, tmp_path / name)
        assert (tmp_path / name).stat().st_size


def test_the_brief_says_which_way_to_go(player):
    right = {
        "scenario.merger.y": 4,
        "scenario.target_lane": 0,
        "scenario.partner": "absent",
        "scenario.human": "absent",
    }
    for overrides, side in ((SHORT, "left"), (SHORT | right | {"scenario.slow": "absent"}, "right")):
        player.session().merging.drive(in_c(overrides=overrides))
        assert f"the lane on your {side}" in player.texts()
