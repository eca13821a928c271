"""On any layout no key does two things, every shortcut has a key, and the hints name it."""

from string import ascii_lowercase

import pygame
import pytest

from game.drivers.steering import DeviceInput
from game.ui.input import keyboard
from game.ui.input.keyboard import SCHEMES, Keyboard
from game.ui.input.layout import CHARACTERS, current_layout
from game.ui.screen import Command, Screen
from game.ui.screens.drive import DriveScreen

LONG = {"manoeuvre.time_limit": 300, "manoeuvre.run_on": 300}
POSITIONS = [*"qwertyuiopasdfghjkl", "semicolon", *"zxcvbnm", "comma", "period", "slash"]
LAYOUTS = {
    name: dict(zip(POSITIONS, characters, strict=False))
    for name, characters in {
        "us": "qwertyuiopasdfghjkl;zxcvbnm,./",
        "colemak": "qwfpgjluy;arstdhneiozxcvbkm,./",
        "dvorak": "',.pyfgcrlaoeuidhtns;qjkxbmwvz",
        "azerty": "azertyuiopqsdfghjklmwxcvbn,;:!",
        "russian": "",  # It has no Latin letters.
    }.items()
}
REBOUND = {"gas": ["r"], "brake": ["m"], "left": ["t"], "right": ["comma"]}


def use(player, monkeypatch, layout):
    monkeypatch.setattr(keyboard, "current_layout", lambda: LAYOUTS[layout])
    player.post(pygame.KEYMAPCHANGED)


class Shortcuts(Screen):
    def __init__(self, app, names):
        super().__init__(app)
        self.names, self.pressed = names, []

    def commands(self):
        return [Command(f"<{name}>", (name,), lambda name=name: self.pressed.append(name)) for name in self.names]

    def draw(self, canvas):
        pass


@pytest.mark.parametrize("bindings", [SCHEMES["car"], REBOUND], ids=["usual", "rebound"])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_even_a_screen_with_every_shortcut_has_one_key_for_each_and_none_drives(monkeypatch, layout, bindings):
    monkeypatch.setattr(keyboard, "current_layout", lambda: LAYOUTS[layout])
    keys = Keyboard(bindings)
    placed = keys.place(CHARACTERS)
    assert {name: keys.press_at(position, CHARACTERS) for name, position in placed.items()} == {
        n: n for n in CHARACTERS
    }
    assert not set(placed.values()) & set("wasd").union(*bindings.values())
    assert [keys.press_at(position, CHARACTERS) for position in "wasd"] == ["up", "left", "down", "right"]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_key_that_the_bar_names_is_the_one_that_works(player, monkeypatch, layout):
    use(player, monkeypatch, layout)
    player.app.show(screen := Shortcuts(player.app, ["r", "s", "d", "z", "c", "comma"]))
    words, printed = player.texts().split(), LAYOUTS[layout] or LAYOUTS["us"]
    for name in screen.names:
        hint = words[words.index(f"<{name}>") - 1].lower()
        player.tap(next(position for position, character in printed.items() if character == hint))
    assert screen.pressed == screen.names
    assert words[words.index("<c>") - 1] == "C"


def test_on_colemak_r_brakes_and_p_restarts(player, monkeypatch):
    use(player, monkeypatch, "colemak")
    player.session(LONG).drive()
    first = player.screen
    player.key("s", True)
    assert (player.screen, first.thread.input) == (first, DeviceInput(brake=1.0))
    assert "P restart" in player.texts()
    player.tap("r")
    assert isinstance(player.screen, DriveScreen)
    assert player.screen is not first


def test_on_azerty_only_the_key_marked_m_mutes_and_the_driving_keys_are_named_as_marked(player, monkeypatch):
    use(player, monkeypatch, "azerty")
    player.session().devices()
    assert "↑  or  Z" in player.texts()
    player.tap("m")
    assert not player.app.sound.muted
    player.tap("semicolon")
    assert player.app.sound.muted


def test_a_key_that_is_rebound_to_drive_gives_up_its_shortcut(player):
    session = player.session(LONG)
    session.devices()
    player.tap("down", "return", "m")
    session.drive()
    player.key("m", True)
    assert (player.screen.thread.input, player.app.sound.muted) == (DeviceInput(throttle=1.0), False)
    assert "P sound" in player.texts()
    player.tap("p")
    assert player.app.sound.muted


@pytest.mark.parametrize(
    ("stored", "changed"),
    [
        ({"gas": ["kp_8"], "brake": ["kp2"]}, {"gas": ["Num 8"], "brake": ["Num 2"]}),
        ({"brake": ["w", "space", "no such key"]}, {"gas": ["↑"], "brake": ["W"]}),
        ({"gas": ["i"], "brake": ["i"]}, {"gas": ["↑", "W"], "brake": ["↓", "S"]}),
    ],
)
def test_edited_bindings_never_give_a_key_two_jobs(stored, changed):
    keys = Keyboard(stored)
    assert {action: [keys.label(position) for position in keys.bindings[action]] for action in changed} == changed


def test_the_number_pad_and_the_top_row_give_digits_whatever_is_printed_there(player, monkeypatch):
    monkeypatch.setattr(keyboard, "current_layout", lambda: dict(zip("1234567890", "&é\"'(-è_çà", strict=True)))
    player.post(pygame.KEYMAPCHANGED)
    player.app.show(screen := Shortcuts(player.app, list("0123456789")))
    player.tap(*(f"kp_{digit}" for digit in screen.names), *screen.names)
    assert screen.pressed == 2 * screen.names
    assert "2 <2>" in player.texts()


def test_the_layout_is_read_from_sdl(player):
    assert current_layout().items() >= {"comma": ",", **{letter: letter for letter in ascii_lowercase}}.items()
