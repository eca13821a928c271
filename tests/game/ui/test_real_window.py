"""The real command, in a real X window, with real key presses."""

import os
import shutil
import signal
import subprocess
import sys
import time

import numpy as np
import pytest
from drives import COMMAND, ROOT, wait_for
from PIL import ImageGrab
from virtual_pad import LEFT_TRIGGER, RIGHT_TRIGGER, START, X

from game.records.listing import list_logs
from game.records.reader import read_log
from game.records.verify import verify
from game.ui import theme

WITH_PADS = ROOT / "tests" / "support" / "with_pads.py"


class Desktop:
    def __init__(self, display):
        self.display = display
        self.environment = {**os.environ, "DISPLAY": display}
        del self.environment["SDL_VIDEODRIVER"]
        self.game = None

    def launch(self, *arguments, pads=False):
        self.game = subprocess.Popen(
            [*([sys.executable, WITH_PADS] if pads else COMMAND), *map(str, arguments)],
            env=self.environment,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
        )
        self.do("mousemove", "640", "30")

    def do(self, *arguments):
        subprocess.run(["xdotool", *arguments], env=self.environment, check=True)

    def pads(self, *lines):
        print(*lines, sep="\n", file=self.game.stdin, flush=True)

    def shows(self, colour, box):
        """Wait until a part of the screen is mostly one colour."""

        def there():
            assert self.game.poll() is None, self.game.communicate()
            pixels = np.asarray(ImageGrab.grab(box, xdisplay=self.display), dtype=int)
            return (abs(pixels - colour).max(axis=2) < 40).mean() > 0.6

        wait_for(there)


@pytest.fixture
def desktop():
    if not (shutil.which("Xvfb") and shutil.which("xdotool")):
        if os.environ.get("SAFEMERGE_NEEDS_XVFB"):
            pytest.fail("Xvfb and xdotool are required here")
        pytest.skip("needs Xvfb and xdotool, which are not installed")
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1280x720x24", "-nolisten", "tcp", "-noreset"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        found = Desktop(f":{server.stdout.readline().strip()}")
        yield found
        if found.game:
            found.game.kill()
            found.game.communicate()
        server.terminate()


DRIVE_BUTTON, AGAIN_BUTTON = (150, 370, 255, 430), (705, 592, 720, 626)
START_BUTTON, GO_ON_BUTTON, LOST_PAD = (50, 612, 110, 650), (566, 380, 600, 412), (400, 445, 880, 451)


def test_a_whole_round_by_keyboard(desktop, tmp_path):
    desktop.launch("--out", tmp_path, "--seed", 3, "--set", "manoeuvre.run_on=0.5")
    desktop.shows(theme.GREEN, DRIVE_BUTTON)
    desktop.do("key", "Return", "keydown", "Up")
    desktop.shows(theme.GREEN, AGAIN_BUTTON)
    desktop.do("keyup", "Up", "sleep", "1.5", "key", "Escape")  # once the lull after the drive is over
    desktop.shows(theme.GREEN, DRIVE_BUTTON)
    desktop.do("key", "Escape", "key", "Return")
    assert desktop.game.communicate(timeout=60) == ("", "")
    assert desktop.game.returncode == 0
    (entry,) = list_logs(tmp_path)
    log = read_log(entry.path)
    assert (log.header.role, log.header.device, log.result.outcome) == ("aggressive", "keyboard", "behind")
    assert log.frames[300].human.v > 33
    assert verify(log).message.endswith("largest difference 0")


@pytest.mark.parametrize(("how", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, 0)])
def test_ctrl_c_and_closing_end_a_round_cleanly(desktop, tmp_path, how, status):
    desktop.launch("play", "--role", "free", "--out", tmp_path)
    path = wait_for(lambda: next((each for each in tmp_path.glob("*.jsonl") if each.stat().st_size > 20_000), None))
    desktop.game.send_signal(how)  # SDL turns SIGTERM into the event that the close button makes.
    assert "Traceback" not in desktop.game.communicate(timeout=60)[1]
    log = read_log(path)
    assert (desktop.game.returncode, log.complete, log.result.outcome) == (status, True, "interrupted")


@pytest.mark.skipif(not shutil.which("setxkbmap"), reason="needs setxkbmap, which is not installed")
def test_on_a_real_colemak_keyboard_r_only_brakes_and_p_restarts(desktop, tmp_path):
    desktop.do("key", "Shift_L")  # xdotool's keyboard takes up a layout only once it has been used.
    subprocess.run(["setxkbmap", "us", "-variant", "colemak"], env=desktop.environment, check=True)
    desktop.launch("--out", tmp_path, "--set", "manoeuvre.time_limit=300", "--set", "manoeuvre.run_on=300")
    desktop.shows(theme.GREEN, DRIVE_BUTTON)
    desktop.do("key", "Return", "keydown", "r")
    first = wait_for(lambda: next((each for each in tmp_path.glob("*.jsonl") if each.stat().st_size > 20_000), None))
    desktop.do("keyup", "r", "key", "p")
    wait_for(lambda: len(list(tmp_path.glob("*.jsonl"))) == 2)
    assert read_log(first).frames[1].device_input.brake == 1


def test_the_window_can_be_resized(desktop):
    desktop.launch()
    desktop.shows(theme.GREEN, DRIVE_BUTTON)
    desktop.do("search", "--class", "safemerge", "windowsize", "960", "540")
    desktop.shows(theme.GREEN, tuple(round(0.75 * each) for each in DRIVE_BUTTON))


def finished_logs(folder, count):
    """Wait for so many rounds to end, and return them, oldest first."""
    wait_for(lambda: sum(entry.summary is not None for entry in list_logs(folder)) == count, lambda: time.sleep(0.2))
    return [read_log(entry.path) for entry in reversed(list_logs(folder)) if entry.summary]


def test_a_person_merges_in_c_by_keyboard(desktop, tmp_path):
    alone = ("--set", "scenario.human.x=-80", "--set", "manoeuvre.run_on=0.3")
    desktop.launch("play", "--as", "merger", "--driver", "steady", "--view", "driver", "--out", tmp_path, *alone)
    wait_for(lambda: list(tmp_path.glob("*.jsonl")))
    desktop.do("keydown", "Left")
    desktop.shows(theme.GREEN, AGAIN_BUTTON)
    (log,) = finished_logs(tmp_path, 1)
    assert (log.header.people, log.header.merger_device, log.result.outcome) == (("C",), "keyboard", "ahead")
    assert verify(log).message.endswith("largest difference 0")


def test_two_players_on_one_keyboard_swap_seats(desktop, tmp_path):
    desktop.launch("play", "--as", "both", "--out", tmp_path, "--view", "top", "--set", "manoeuvre.time_limit=0.5")
    desktop.shows(theme.GREEN, START_BUTTON)
    desktop.do("keydown", "w", "keydown", "Down")
    desktop.shows(theme.GREEN, AGAIN_BUTTON)
    desktop.do("sleep", "1.6", "key", "Return")
    first, second = (log.frames[-1] for log in finished_logs(tmp_path, 2))
    assert first.merger_input == second.device_input == (1, 0, 0)
    assert first.device_input == second.merger_input == (0, 1, 0)


def test_two_players_with_a_pad_each_and_one_that_is_lost(desktop, tmp_path):
    desktop.launch("play", "--as", "both", "--out", tmp_path, "--set", "manoeuvre.time_limit=2.5", pads=True)
    desktop.shows(theme.GREEN, START_BUTTON)
    desktop.pads("plug", "plug", *(f"{pad} button {X} {down}" for pad in (0, 1) for down in (1, 0)))
    desktop.pads(
        *(f"{pad} axis {axis} {level}" for pad, axis in enumerate((LEFT_TRIGGER, RIGHT_TRIGGER)) for level in (-1, 1))
    )
    wait_for(lambda: any(each.stat().st_size > 10_000 for each in tmp_path.glob("*.jsonl")))
    desktop.pads("1 unplug")
    desktop.shows(theme.AMBER, LOST_PAD)
    desktop.do("keydown", "s")
    desktop.shows(theme.GREEN, GO_ON_BUTTON)
    desktop.pads(f"0 button {START} 1")
    (log,) = finished_logs(tmp_path, 1)
    assert (log.header.merger_device, log.header.device, len(log.result.pauses)) == ("gamepad", "gamepad", 1)
    assert [(frame.merger_input, frame.device_input) for frame in (log.frames[1], log.frames[-1])] == [
        ((1, 0, 0), (0, 1, 0)),
        ((0, 1, 0), (0, 1, 0)),
    ]
    assert verify(log).message.endswith("largest difference 0")
