"""The tutorial's commands and code, run in order as they are printed, give the output that it shows."""

import re
import shlex
import shutil
import sys
from glob import glob
from itertools import count
from pathlib import Path

from drives import ROOT

from game.ui.app import App

PAGE = (ROOT / "docs" / "tutorial.md").read_text("utf-8")


def close_each_window_soon(monkeypatch):
    """Return the names of the screens that were drawn."""
    draw, frames, drawn = App.draw, count(1), set()

    def draw_and_close(app):
        draw(app)
        drawn.add(type(app.screen).__name__)
        if next(frames) % 3 == 0:
            app.quit()

    monkeypatch.setattr(App, "draw", draw_and_close)
    return drawn


def shell(cli, line):
    """Run one line, expanding * as a shell does, and return what it printed."""
    program, *words = (each for word in shlex.split(line) for each in (glob(word) if "*" in word else [word]))  # noqa: PTH207
    if program == "cp":
        assert words[:-1]
        for file in words[:-1]:
            shutil.copy(file, words[-1])
        return ""
    done = cli(*words)
    assert (program, done.status) == ("safemerge", 0), done
    return done.out


def test_it_runs_as_printed(cli, capsys, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    drawn, printed, compared = close_each_window_soon(monkeypatch), "", 0
    for language, block in re.findall(r"```(\w+)\n(.*?)```", PAGE, re.DOTALL):
        if language == "sh":
            printed = "".join(shell(cli, line) for line in block.splitlines())
        elif language == "python" and (named := re.match(r"# (\w+\.py)\n", block)):
            Path(named[1]).write_text(block, "utf-8")
        elif language == "python":
            exec(block, {})
            printed = capsys.readouterr().out
            del sys.modules["mine"]
        else:
            pattern = ".*".join(map(re.escape, block.rstrip().split("…")))
            assert re.search(f"^{pattern}$", printed, re.MULTILINE), f"The tutorial shows\n{block}but got\n{printed}"
            compared += 1
    assert (compared, drawn) == (6, {"DriveScreen", "ReplayScreen"})
