"""The menu's choice of constants, and where it must not reach."""

from argparse import Namespace

import pytest
from drives import SHORT, spec
from player import settings_with

from game import load_settings
from game.cli.playing import session_for
from game.records.reader import read_log
from game.settings.loading import has_table_one, to_yaml
from game.ui.screens.own_table import OwnTableScreen
from game.ui.screens.result import ResultScreen
from game.ui.session import Session

PICK = ("up", "up", "right")


def test_the_preset_drives_free_play_on_a_page_of_its_own_but_not_the_highway(player):
    session = player.session()
    session.options()
    highway = session.choices.highway_spec
    player.tap(*PICK, "return")
    assert read_log(player.reach(ResultScreen).driven.log).settings == load_settings("table-1", SHORT)
    assert session.choices.highway_spec == highway
    session.own_table()
    assert [name for name, _ in player.reach(OwnTableScreen).pages] == ["event-triggered, scenario paper, table-1"]
    session.options()
    player.tap("left")
    assert session.choices.spec.settings == load_settings((), SHORT)


def test_it_is_as_the_flag_in_every_scenario(player):
    choices = player.session({"safety.gain": 2}).choices
    for scenario in choices.scenarios:
        choices.choose(scenario=scenario, constants="table-1")
        assert choices.spec.settings == load_settings("table-1", {"safety.gain": 2}, scenario=scenario)


@pytest.mark.parametrize(("overrides", "recalled"), [({}, True), ({"safety.gain": 2}, False)])
def test_it_is_remembered_unless_the_command_line_gives_settings(player, overrides, recalled):
    player.session().choices.choose(constants="table-1")
    first = spec(None, overrides=overrides)
    session = Session(player.app, first, player.folder, None, None, settings_with(overrides))
    assert session.choices.spec.settings == first.settings  # as with `play --role`
    session.recall(scenario=True)
    assert session.choices.spec.settings == (load_settings("table-1") if recalled else first.settings)


def test_a_start_that_it_refuses_is_said_and_the_choice_is_not_made(player):
    session = player.session({"scenario.partner.x": 22, "scenario.human.x": -10})
    session.options()
    player.tap(*PICK)
    assert "Not with table-1" in player.texts()
    assert session.choices.constants == "default"


@pytest.mark.parametrize(("config", "shown"), [("table-1", "table-1"), ((), "default")])
def test_a_config_that_fixes_the_constants_leaves_one_true_choice(player, tmp_path, config, shown):
    (path := tmp_path / "all.yaml").write_text(to_yaml(settings := load_settings(config)))
    unset = dict.fromkeys(("scenario", "set", "guard", "guardian", "duration", "controller", "seed", "view"))
    first = spec(None)
    first = type(first)(settings, 0, first.controller, None)
    choices = session_for(Namespace(config=[path], out=tmp_path, **unset), first).choices
    assert choices.all_constants == [choices.constants] == [shown]
    assert has_table_one(choices.spec.settings) == (shown == "table-1")
