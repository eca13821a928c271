"""pygame is shared with other environments, which close it when they please. A failure here can crash Python."""

import subprocess
import sys
from textwrap import dedent

import pytest

pytest.importorskip("gymnasium")

PRELUDE = """
import gymnasium, pygame, game.envs

def shown(name="safemerge/Merge-v0", mode="human"):
    env = gymnasium.make(name, render_mode=mode)
    env.reset(seed=0)
    env.render()
    return env

def colours():
    return len(set(pygame.image.tobytes(pygame.display.get_surface(), "RGB")[::7]))
"""


def run(code):
    done = subprocess.run([sys.executable, "-c", PRELUDE + dedent(code)], capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr


def test_drawing_survives_whatever_others_quit():
    run("""
        from game.ui import fonts
        pixels, window = shown(mode="rgb_array"), shown()
        for module in (pygame, pygame.font, pygame.display):
            for again in (False, True):
                for env in (pixels, window):
                    module.quit()
                    if again:
                        pygame.init()
                    env.step((1, 1))
                    picture = env.render()
                    assert (colours() if picture is None else len(set(picture[::4, ::4].tobytes()))) > 50
        for text in ("i", "ii"):
            pygame.quit()
            pygame.init()
            assert fonts.width_of(text, 15, False) > 0
        pygame.quit()
        window.close()
    """)


def test_the_window_stays_for_as_long_as_any_environment_draws_in_it():
    run("""
        first, second = shown(), shown("safemerge/Human-v0")
        first.close()
        assert colours() > 50
        second.step((0, 0))
        second.close()
        assert pygame.display.get_surface() is None

        for names in (("CartPole-v1", "safemerge/Merge-v0"), ("safemerge/Merge-v0", "CartPole-v1")):
            envs = {name: shown(name) for name in names}
            envs["safemerge/Merge-v0"].close()
            envs["CartPole-v1"].step(0)
            envs["CartPole-v1"].close()

        first, second = shown(), shown()
        pygame.event.post(pygame.event.Event(pygame.QUIT))
        first.step((0, 0))
        second.step((0, 0))
        assert pygame.display.get_surface() is None
    """)
