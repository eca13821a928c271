"""The real command, in a real X window, with real key presses."""

import os
import shutil
import signal
import subprocess

import numpy as np
import pytest
from drives import COMMAND, wait_for
from PIL import ImageGrab

from game.records.listing import list_logs
from game.records.reader import read_log
from game.records.verify import verify
from game.ui import theme


class Desktop:
    def __init__(self, display):
        self.display = display
        self.environment = {**os.environ, "DISPLAY": display}
        del self.environment["SDL_VIDEODRIVER"]
        self.game = None

    def launch(self, *arguments):
        self.game = subprocess.Popen(
            [*COMMAND, *map(str, arguments)],
            env=self.environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
        )
        self.do("mousemove", "640", "30")

    def do(self, *arguments):
        subprocess.run(["xdotool", *arguments], env=self.environment, check=True)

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


DRIVE_BUTTON, AGAIN_BUTTON = (215, 380, 400, 430), (705, 592, 720, 626)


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
