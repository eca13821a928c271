"""Keeps the complaints of SDL's C libraries off the terminal."""

import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress


@contextmanager
def stderr_muted() -> Iterator[None]:
    """With no sound card ALSA writes a page of errors, and with no display so does Wayland. We say it in a line."""
    with ExitStack() as undo:
        with suppress(OSError):  # There may be no stderr at all.
            saved, nowhere = os.dup(2), os.open(os.devnull, os.O_WRONLY)
            undo.callback(os.close, saved)
            undo.callback(os.close, nowhere)
            undo.callback(os.dup2, saved, 2)
            os.dup2(nowhere, 2)
        yield
